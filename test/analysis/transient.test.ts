import { describe, expect, it } from "vitest";
import * as P from "../../src/index.ts";
import { heapBytesInUse } from "../../src/wasm/heap.ts";

const square = P.box({ min: [0, 0], max: [1, 1] }),
  cube = P.box({ min: [0, 0, 0], max: [1, 1, 1] });
const grid = (n) => P.gridMesh({ domain: square, divisions: n });
const polygons = P.voronoiMesh({ domain: square, cells: 12, seed: 1 }),
  solids = P.voronoiMesh({ domain: cube, cells: 8, seed: 1 });
const heat = P.diffusion(),
  held = [{ on: "boundary", value: 0 }];

describe("heat", () => {
  it.each([
    ...[
      P.vem(),
      P.vem({ order: 3 }),
      P.wachspress(),
      P.meanValue(),
      P.laplace(),
      P.harmonic(),
      P.maxEntropy(),
      P.serendipity(),
      P.zipped({ order: 2 }),
      P.directSerendipity({ order: 2 }),
      P.naturalNeighbor(),
      P.naturalNeighbor({ interpolant: "farin" }),
    ].map((element) => [element.type, 2, element, polygons]),
    ...[P.lagrange(), P.spline(), P.voronoiDifferences()].map((element) => [element.type, 2, element, grid(4)]),
    ...[P.vem(), P.harmonic()].map((element) => [element.type, 3, element, solids]),
  ])("%s in %iD follows a field that is linear in space and time", (_, __, element, mesh) => {
    const { solution } = P.solveTransient({
      mesh,
      element,
      physics: heat,
      exact: "(1 + x - 2*y + z) * (1 + t)",
      manufactured: true,
      end: 0.1,
      steps: 2,
    });
    expect(solution.errors().l2).toBeLessThan(1e-8);
  });

  it.each([
    ["crankNicolson", (z) => (1 - z / 2) / (1 + z / 2)],
    ["backwardEuler", (z) => 1 / (1 + z)],
  ])("%s has its own factor of decay", (scheme, factor) => {
    const { solution } = P.solveTransient({
      mesh: polygons,
      physics: P.diffusion({ reaction: 6, capacity: 2 }),
      initial: 1,
      end: 1,
      steps: 4,
      scheme,
    });
    expect(solution.evaluate([0.3, 0.6])[0]).toBeCloseTo(factor(0.75) ** 4, 12);
  });

  it.each([
    ["crankNicolson", 2],
    ["backwardEuler", 1],
  ])("%s has order %i with coefficients that change, and so have the reactions", (scheme, order) => {
    const physics = P.diffusion({ conductivity: "1 + t", capacity: "2 + sin(t)" });
    const [coarse, fine] = [16, 32].map((steps) => {
      const boundary = [
        { on: "left", value: "exact" },
        { on: ["top", "bottom", "right"], flux: "exact" },
      ];
      const { solution } = P.solveTransient({
        mesh: grid(2),
        element: P.vem({ order: 2 }),
        physics,
        boundary,
        exact: "exp(t) * (1 + x + x^2)",
        manufactured: true,
        end: 1,
        steps,
        scheme,
      });
      return [solution.errors().l2, Math.abs(solution.reaction("left")[0] + 2 * Math.E)];
    });
    for (const k of [0, 1]) expect(Math.log2(coarse[k] / fine[k])).toBeCloseTo(order, 0.5);
  });

  it("factors again only when a function has changed the matrix", () => {
    const run = (conductivity) =>
      P.solveTransient({
        mesh: polygons,
        physics: P.diffusion({ conductivity, source: (x, y, z, t) => t }),
        boundary: held,
        end: 1,
        steps: 6,
        scheme: "crankNicolson",
      });
    expect(run((x) => 1 + x).factorizations).toBe(1);
    const jumping = run((x, y, z, t) => (t < 0.5 ? 1 : 3));
    expect(jumping.factorizations).toBe(2);
    expect(jumping.solution.evaluate([0.5, 0.5])[0]).toBeCloseTo(
      run("t < 0.5 ? 1 : 3").solution.evaluate([0.5, 0.5])[0],
      12,
    );
  });

  it("calms a sudden start with damped steps", () => {
    const boundary = [{ on: "left", value: 1 }],
      problem = { mesh: grid([40, 1]), physics: heat, boundary, end: 0.5, steps: 10, dampedSteps: 2 };
    const series = 1 - (4 / Math.PI) * Math.exp(-(Math.PI ** 2) / 8) * Math.sin(Math.PI / 80);
    const { solution, factorizations } = P.solveTransient(problem);
    expect(solution.evaluate([0.025, 0.5])[0]).toBeCloseTo(series, 3);
    expect(factorizations).toBe(1);
  });

  it("starts from a solution, and holds no more memory at the last step than at the first", () => {
    const problem = { mesh: polygons, physics: P.diffusion({ source: () => 1 }), boundary: held },
      steady = P.solve(problem),
      bytes = [];
    const { solution } = P.solveTransient({
      ...problem,
      initial: steady,
      end: 1,
      steps: 50,
      onStep: () => bytes.push(heapBytesInUse()),
    });
    expect(solution.evaluate([0.5, 0.5])[0]).toBeCloseTo(steady.evaluate([0.5, 0.5])[0], 12);
    expect(solution.reaction("boundary")[0]).toBeCloseTo(-1, 10);
    expect([bytes.length, bytes[50]]).toEqual([51, bytes[1]]);
  });

  it("refuses what it cannot step", () => {
    const run = (options) => () => P.solveTransient({ mesh: polygons, physics: heat, end: 1, steps: 2, ...options });
    expect(run({ element: P.directMixed() })).toThrow(/directMixed solves steady/);
    expect(run({ initialVelocity: 1 })).toThrow(/for solids and plates/);
    expect(run({ initial: "exact" })).toThrow(/no exact solution/);
    expect(run({ physics: P.diffusion({ conductivity: "0.5 - t" }) })).toThrow(
      /step 1, to t = 0.5: diffusion.conductivity/,
    );
  });
});

describe("motion", () => {
  it("turns a mode by the angle of the trapezoidal rule, and keeps its energy", () => {
    for (const [physics, boundary] of [
      [P.elasticity({ young: 5, poisson: 0.3, density: 2 }), [{ on: "left", clamped: true }]],
      [P.plate({ density: 1 }), [{ on: "left", clamped: true }]],
    ]) {
      const problem = { mesh: grid(3), physics, boundary },
        {
          modes: [mode],
          eigenvalues,
        } = P.solveModes({ ...problem, count: 1 });
      const omega = Math.sqrt(eigenvalues[0]),
        angle = 10 * 2 * Math.atan((omega * 0.2) / 2),
        last = (field) => field.evaluate([1, 0.5]).at(-1);
      const { solution, velocity } = P.solveTransient({ ...problem, initial: mode, end: 2, steps: 10 });
      expect(last(solution) / last(mode)).toBeCloseTo(Math.cos(angle), 5);
      expect(last(velocity) / last(mode) / omega).toBeCloseTo(-Math.sin(angle), 5);
    }
  });

  it("gives a shaken support the force of the inertia, at second order and without ringing", () => {
    const errors = [20, 40].map((steps) => {
      let worst = 0;
      const onStep = ({ step, time, solution }) => {
        if (step > 2) worst = Math.max(worst, Math.abs(solution.reaction("boundary")[0] + 3 * Math.sin(time)));
      };
      P.solveTransient({
        mesh: grid(1),
        element: P.vem(),
        physics: P.elasticity({ young: 1, poisson: 0, density: 3 }),
        boundary: [{ on: "boundary", value: ["sin(t)", 0] }],
        end: 2,
        steps,
        onStep,
      });
      return worst;
    });
    expect(errors[1]).toBeLessThan(0.005);
    expect(errors[0] / errors[1]).toBeGreaterThan(3.7);
  });

  it("follows a manufactured motion in 3D", () => {
    const exact = ["x * (1 + t)", "(y - z) * t", "2*t"];
    const { solution, velocity } = P.solveTransient({
      mesh: solids,
      physics: P.elasticity({ young: 1, poisson: 0.3, density: 1 }),
      exact,
      manufactured: true,
      end: 1,
      steps: 3,
    });
    expect(solution.errors().l2).toBeLessThan(1e-10);
    expect(velocity.errors(["x", "y - z", 2]).l2).toBeLessThan(1e-10);
  });
});

describe("the transient analysis", () => {
  const file = {
    mesh: { type: "grid", domain: { type: "box", min: [0, 0], max: [1, 1] }, divisions: 3 },
    element: { type: "vem", order: 2 },
    physics: "diffusion",
    exact: "cos(3*t) * sin(x + 2*y)",
    manufactured: true,
    analysis: { type: "transient", end: 1, steps: 5, every: 2 },
  };

  it("charts the probes, and reports them at the end", () => {
    const times = [],
      { summary, chart } = P.runProblem({ ...file, probes: [[0.5, 0.5]] }, { onFrame: (time) => times.push(time) });
    expect(times).toEqual([0, 0.4, 0.8, 1]);
    expect(chart.series[0].points).toHaveLength(6);
    expect(chart.series[0].points[5]).toEqual([1, summary.probes[0].value]);
    expect(summary.probes[0].value).toBeCloseTo(Math.cos(3) * Math.sin(1.5), 1);
  });

  it("refines the steps with the mesh", () => {
    const levels = P.convergence(file, { levels: 3 });
    expect(levels.map(({ steps }) => steps)).toEqual([5, 14, 40]);
    expect(levels[2].rates.l2).toBeCloseTo(3, 0.5);
  });
});
