import { describe, expect, test } from "vitest";
import * as P from "../../src/index.ts";
import { conformance } from "../support/conformance.ts";
import { mapped, planeFamilies, unitCube, unitSquare } from "../support/meshes.ts";

const grid = (divisions) => P.gridMesh({ domain: unitSquare, divisions });
const graded = (n) => mapped(grid(n), ([x, y]) => [0.5 * x * (1 + x), y]);
const families = {
  squares: grid,
  graded,
  turned: (n) => mapped(graded(n), ([x, y]) => [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y]),
};
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const METHODS = ["postProcessed", "finiteVolume"] as const;

conformance("controlVolumes", P.controlVolumes(), { families });
conformance("controlVolumes by finite volumes", P.controlVolumes({ method: "finiteVolume" }), {
  families,
  isContinuous: true,
  flux: { valueDegree: 1, fluxDegree: 1, patchDegree: 2 },
});

describe("control volumes", () => {
  const createRoughProblem = (t = "0") => ({
    mesh: graded(4).withTags({ regions: { clay: "y > 0.5" } }),
    physics: P.diffusion({
      conductivity: [
        ["2 + x", 0.5],
        [0.5, 1],
      ],
      reaction: "y",
      source: `x < 0.3 ? 5 : sin(9*y + ${t})`,
      capacity: "1 + x",
      regions: { clay: { conductivity: 0.01 } },
    }),
    boundary: [
      { on: "left", value: `y + ${t}` },
      { on: "top", flux: "exp(3*x)" },
      { on: "right", robin: { coefficient: 2, ambient: "y" } },
      { at: [1, 0], force: 1 },
    ],
  });

  test.each(METHODS)("%s balances under every kind of data, at rest and in time", (method) => {
    const element = P.controlVolumes({ method });
    const problem = { ...createRoughProblem("t"), element };
    expect(largest(P.solve({ ...createRoughProblem(), element }).massBalance())).toBeLessThan(1e-11);
    for (const options of [{ scheme: "backwardEuler" }, { scheme: "crankNicolson", dampedSteps: 1 }, {}])
      expect(
        largest(
          P.solveTransient({ ...problem, ...options, initial: "x * y", end: 0.3, steps: 3 }).solution.massBalance(),
        ),
      ).toBeLessThan(1e-11);
  });

  test("the Galerkin solution does not", () => {
    expect(
      largest(P.solve({ ...createRoughProblem(), element: P.controlVolumes({ method: "galerkin" }) }).massBalance()),
    ).toBeGreaterThan(1e-3);
  });

  test("the solution's own flux balances around a vertex", () => {
    const solution = P.solve({
      mesh: grid(2),
      element: P.controlVolumes(),
      physics: P.diffusion({ source: "6*x^2" }),
      boundary: [{ on: "boundary", value: 0 }],
    });
    // The volume is [1/3, 2/3]². Each half side gets the Gauss rule of three points.
    const places = [-1, 1].flatMap((half) =>
      [-1, 0, 1].map((k) => [0.5 + (half + k * Math.sqrt(0.6)) / 12, (k ? 5 : 8) / 108]),
    );
    let outflow = 0;
    for (const [s, weight] of places)
      for (const [at, sign] of [
        [1 / 3, -1],
        [2 / 3, 1],
      ])
        outflow += weight * sign * (solution.flux([at, s])[0] + solution.flux([s, at])[1]);
    expect(outflow).toBeCloseTo((2 * (8 / 27 - 1 / 27)) / 3, 11);
  });

  test.each([
    [1 / 2, 1.29292],
    [1 / 2, 4 / 3],
    [1 / 2, 4.3408],
    [2 / 5, 2.31777],
    [2 / 5, 9.34211],
    [1 / 3, 2.95532],
    [1 / 3, 3],
    [1 / 3, 16.1075],
    [1 / 3, 4],
  ])("α = %f stays accurate at the aspect ratio %f", (alpha, ratio) => {
    const mesh = mapped(grid(4), ([x, y]) => [ratio * x, y]);
    const problem = (method, t) => ({
      mesh,
      element: P.controlVolumes({ alpha, method }),
      physics: P.diffusion(),
      exact: `sin(3*x/${ratio} + y) * exp(y - ${t})`,
      manufactured: true,
    });
    for (const [run, t] of [
      [P.solve, "0"],
      ...["sdirk2", "crankNicolson"].map((scheme) => [
        (given) => P.solveTransient({ ...given, scheme, end: 0.1, steps: 12 }).solution,
        "t",
      ]),
    ]) {
      const solution = run(problem("postProcessed", t));
      expect(largest(solution.massBalance())).toBeLessThan(1e-11);
      expect(solution.errors().h1).toBeLessThan(4 * run(problem("galerkin", t)).errors().h1);
    }
  });

  test("refuses other cells, and finite volumes for solids", () => {
    expect(() =>
      P.solve({ ...createRoughProblem(), mesh: planeFamilies.quadrilaterals(2), element: P.controlVolumes() }),
    ).toThrow(/cell 0 is not a rectangle/);
    expect(() =>
      P.solve({
        mesh: grid(1),
        physics: P.elasticity({ young: 1, poisson: 0 }),
        element: P.controlVolumes({ method: "finiteVolume" }),
      }),
    ).toThrow(/solves diffusion/);
  });
});

describe("transport", () => {
  const boundary = [
      { on: "left", flux: 1 },
      { on: "right", value: 0 },
    ],
    physics = P.diffusion();
  const cases = [
    ["post-processed volumes", graded(4), P.controlVolumes()],
    ["finite volumes", graded(4), P.controlVolumes({ method: "finiteVolume" })],
    ["convex cells", planeFamilies.voronoi(4), undefined],
    ["darts", planeFamilies.darts(3), undefined],
    ["hexahedra", P.gridMesh({ domain: unitCube, divisions: 2 }), undefined],
  ] as const;

  test.each(cases)("on %s keeps a constant, and accounts for all that it moves", (_, mesh, element) => {
    const problem = {
      mesh,
      element,
      boundary,
      physics: P.diffusion({ conductivity: "exp(3*x*y)", source: "x < 0.5 ? y : -y" }),
      porosity: "0.2 + 0.1*x",
      fractionalFlow: "S^1.5",
      end: 0.2,
    };
    expect(
      largest(P.solveTransport({ ...problem, initial: 0.5, inflow: 0.5 }).saturation.map((s) => s - 0.5)),
    ).toBeLessThan(1e-11);
    const { stored, injected, produced } = P.solveTransport(problem);
    expect(stored).toBeCloseTo(injected - produced, 11);
    expect(produced).toBeGreaterThan(0);
  });

  test("finds the front of Buckley and Leverett", () => {
    // The shock has S = 1/√2 and the speed (1 + √2) / 2.
    const state = P.solveTransport({
      mesh: grid([200, 1]),
      physics,
      boundary,
      fractionalFlow: (s) => s ** 2 / (s ** 2 + (1 - s) ** 2),
      end: 0.5,
    });
    const front = (1 + Math.SQRT2) / 4,
      [behind, ahead] = state.evaluate([
        [front - 0.03, 0.5],
        [front + 0.03, 0.5],
      ]);
    expect(behind).toBeCloseTo(Math.SQRT1_2, 1);
    expect(ahead).toBeLessThan(1e-3);
    expect(state.injected).toBeCloseTo(0.5, 11);
  });

  test("moves a cell per step at the CFL limit, and refuses longer steps and bad data", () => {
    const run = (options) => P.solveTransport({ mesh: grid([10, 1]), physics, boundary, end: 0.5, ...options });
    expect([...run({ steps: 5, inflow: "t < 0.2" }).saturation].map((s) => +s.toFixed(10))).toEqual([
      0, 0, 0, 1, 1, 0, 0, 0, 0, 0,
    ]);
    expect(() => run({ steps: 4 })).toThrow(/CFL.*at least 5/);
    expect(() => run({ fractionalFlow: "S * (1 - S)" })).toThrow(/falls at S = 0.5/);
    expect(() => run({ initial: 2 })).toThrow(/initial is 2, and must be from 0 to 1/);
    expect(() => run({ element: P.vem() })).toThrow(/no fluxes that balance/);
    expect(() => run({ element: P.controlVolumes({ method: "galerkin" }) })).toThrow(/galerkin lacks/);
  });

  test("runs from a problem file", () => {
    const mesh = { type: "grid", domain: { type: "box", min: [0, 0], max: [1, 1] }, divisions: 4 },
      frames = [];
    const file = {
      mesh,
      element: "controlVolumes",
      physics: "diffusion",
      boundary,
      probes: [[0.1, 0.5]],
      analysis: { type: "transport", end: 0.6, every: 1000 },
    };
    const { summary, chart, dataset } = P.runProblem(file, { onFrame: (time) => frames.push(time) });
    expect(summary.probes[0].value).toBeCloseTo(0.9, 10);
    expect(summary.probes[0].saturation).toBeCloseTo(1, 2);
    expect(summary.transport.injected).toBeCloseTo(0.6, 11);
    expect([frames, chart.series[0].points.length]).toEqual([[0, 0.6], summary.transport.steps + 1]);
    expect(P.readMesh(P.writeVtu(dataset()), { name: "a.vtu" }).measure).toBeCloseTo(1, 12);
    expect(P.plotSvg(dataset())).toContain("saturation");
  });
});
