import { describe, expect, test } from "vitest";
import * as P from "../../src/index.ts";
import { createBox, createGrid } from "../support/boxes.ts";
import { matchError } from "../support/errors.ts";

const physics = P.diffusion();
const square = createBox([1, 1]);
const cube = createBox([1, 1, 1]);
const polygons = P.voronoiMesh({ domain: square, cells: 100 });

describe("the default scheme", () => {
  test("is of second order with data that change in time", () => {
    const [coarse, fine] = [32, 64].map(
      (steps) =>
        P.solveTransient({
          mesh: polygons,
          physics: P.diffusion({ conductivity: "0.1 + 0.1*t", capacity: "2 + sin(t)" }),
          exact: "cos(3*t) * (1 + x - 2*y)",
          manufactured: true,
          end: 2,
          steps,
        }).solution.errors().l2,
    );
    expect(Math.log2(coarse / fine)).toBeCloseTo(2, 0.5);
  });

  test("is of second order for a smooth mode, down to very short steps", () => {
    const problem = {
      mesh: polygons,
      physics,
      initial: "sin(pi*x) * sin(pi*y)",
      boundary: [{ on: "boundary", value: 0 }],
      end: 0.1,
    };
    const [coarse, fine, limit] = [8, 16, 512].map(
      (steps) => P.solveTransient({ ...problem, steps }).solution.evaluate([0.5, 0.5])[0],
    );
    expect(Math.log2((coarse - limit) / (fine - limit))).toBeCloseTo(2, 0.5);
  });

  test.each([1, 3, 20, 100])("cools a quenched bar monotonically in %i steps", (steps) => {
    const histories = [[], []];
    P.solveTransient({
      mesh: P.voronoiMesh({ domain: createBox([0.1, 0.1]), cells: 200 }),
      physics: P.diffusion({ conductivity: 45, capacity: 3.6e6 }),
      boundary: [{ on: "boundary", value: 20 }],
      initial: 800,
      end: 600,
      steps,
      onStep: ({ solution }) =>
        solution.evaluate([0.05, 0.05, 0.003, 0.05]).forEach((value, k) => histories[k].push(value)),
    });
    for (const history of histories) {
      expect(Math.min(...history)).toBeGreaterThan(20 - 0.78);
      expect(Math.max(...history.slice(1).map((value, k) => value - history[k]))).toBeLessThan(0.78);
      if (steps >= 20) expect(history.at(-1)).toBeCloseTo(20, 1);
    }
  });

  test("follows the series for a sudden temperature, and its heat flow", () => {
    const { solution, factorizations } = P.solveTransient({
      mesh: createGrid([1, 1], [40, 1]),
      physics,
      boundary: [{ on: "left", value: 1 }],
      end: 0.5,
      steps: 20,
    });
    const decay = Math.exp(-(Math.PI ** 2) / 8);
    expect(solution.evaluate([1, 0.5])[0]).toBeCloseTo(1 - (4 / Math.PI) * decay, 2);
    expect(solution.reaction("left")[0]).toBeCloseTo(2 * decay, 2);
    expect(factorizations).toBe(1);
  });

  describe.each([
    ["stretched rectangles", createGrid([1, 1], [30, 4])],
    ["random polygons", P.voronoiMesh({ domain: square, cells: 100, smoothing: 0 })],
    ["tetrahedra", P.tilingMesh({ domain: cube, divisions: 3, pattern: "tetrahedra", jitter: 0.2 })],
    ["polyhedra", P.voronoiMesh({ domain: cube, cells: 30 })],
  ])("on %s", (_, mesh) => {
    test.each([
      ["a hot patch", () => ({ boundary: [{ where: "x < 1e-6 && y < 0.5", value: 1 }] })],
      ["a later change", (end) => ({ boundary: [{ on: "left", value: `t > ${end / 2}` }] })],
      ["a Robin condition", () => ({ boundary: [{ on: "left", robin: { coefficient: 1e4, ambient: 1 } }] })],
      ["an initial jump", () => ({ initial: "x + 0.3*y < 0.5" })],
    ])("stays within the range of %s to 1%%", (_, createData) => {
      let excess = 0;
      const onStep = ({ solution }) => {
        excess = Math.max(excess, ...solution.coefficients.map((value) => Math.abs(value - 0.5) - 0.5));
      };
      for (const end of [1e-4, 1e-2, 1]) P.solveTransient({ mesh, physics, ...createData(end), end, steps: 8, onStep });
      expect(excess).toBeLessThan(0.01);
    });
  });

  test("keeps the heat of an insulated body while it limits", () => {
    const problem = { mesh: createGrid([1, 1], [30, 4]), physics };
    const { solution } = P.solveTransient({ ...problem, initial: "x < 0.5 && y < 0.5", end: 0.01, steps: 10 });
    expect(
      P.solveTransient({ ...problem, initial: solution, end: 100, steps: 10 }).solution.evaluate([0.9, 0.9])[0],
    ).toBeCloseTo(0.25, 9);
  });

  test("is not for solids", () => {
    const solid = P.elasticity({ young: 1, poisson: 0, density: 1 });
    expect(() => P.solveTransient({ mesh: polygons, physics: solid, scheme: "sdirk2", end: 1, steps: 1 })).toThrow(
      matchError("invalid-input", /is for diffusion/),
    );
  });
});

describe("a stiff Robin condition reacts as a value does", () => {
  test.each([
    ["diffusion", P.diffusion({ source: 8 }), "20 + t"],
    ["elasticity", P.elasticity({ young: 50, poisson: 0.3, density: 1, bodyForce: [1, 0] }), [0.01, 0]],
    ["neoHookean", P.neoHookean({ young: 50, poisson: 0.3, density: 1, bodyForce: [1, 0] }), [0.01, 0]],
  ])("in %s", (type, physics, ambient) => {
    const [expected, actual] = [{ value: ambient }, { robin: { coefficient: 1e20, ambient } }].map(
      (condition) =>
        P.solveTransient({
          mesh: createGrid([1, 1], 4),
          physics,
          boundary: [{ on: "left", ...condition }],
          initial: type === "diffusion" ? 20 : ambient,
          end: 0.5,
          steps: 5,
        }).solution.reaction("left")[0],
    );
    expect(actual / expected).toBeCloseTo(1, 3);
  });
});

describe("a solution as the initial state", () => {
  const getInitialState = (problem) => {
    const states = [];
    P.solveTransient({ physics, end: 1, steps: 1, ...problem, onStep: ({ solution }) => states.push(solution) });
    return states[0];
  };

  test.each([
    ["other options", polygons, P.spline({ order: 3, basis: "bernstein" }), P.spline({ order: 3 })],
    ["another element", polygons, P.vem({ order: 2 }), P.zipped({ order: 3 })],
    ["another mesh", createGrid([1, 1], 3), P.directSerendipity(), P.vem({ order: 2 })],
  ])("is projected from a basis with %s", (_, mesh, from, to) => {
    const exact = "x^2 - y^2 + x*y";
    const initial = P.solve({ mesh, element: from, physics, exact, manufactured: true });
    expect(getInitialState({ mesh: polygons, element: to, initial }).errors(exact).relativeL2).toBeLessThan(1e-5);
  });

  test("must cover the mesh", () => {
    const initial = P.interpolate({ mesh: createGrid([0.5, 1], 2), value: 1 });
    expect(() => getInitialState({ mesh: polygons, initial })).toThrow(
      matchError("invalid-input", /initial: the solution does not cover/),
    );
  });

  describe("with a plastic history", () => {
    const metal = { young: 1000, poisson: 0.3, density: 1 };
    const problem = {
      mesh: createGrid([1, 1], 2),
      physics: P.plasticity({ ...metal, yieldStress: 1, hardeningStrain: 0.01 }),
      boundary: [{ on: "left", clamped: true }],
    };
    const unloaded = P.solve({
      ...problem,
      boundary: [...problem.boundary, { on: "right", traction: [2, 0] }],
      steps: [{ to: 1, steps: 4 }, 0],
    });

    test("stays at rest once unloaded", () => {
      const { solution } = P.solveTransient({ ...problem, initial: unloaded, end: 0.05, steps: 3 });
      expect(unloaded.plasticStrain([0.7, 0.4])[0]).toBeGreaterThan(1e-3);
      expect(solution.plasticStrain([0.7, 0.4])[0]).toBeCloseTo(unloaded.plasticStrain([0.7, 0.4])[0], 9);
      expect(solution.evaluate([1, 0.5])[0] / unloaded.evaluate([1, 0.5])[0]).toBeCloseTo(1, 2);
    });

    test.each([{ element: P.lagrange() }, { physics: P.neoHookean(metal) }])(
      "is an error where it cannot carry over",
      (change) => {
        expect(() => getInitialState({ ...problem, ...change, initial: unloaded })).toThrow(
          matchError("invalid-input", /plastic history/),
        );
      },
    );
  });
});

test.each([
  ["squares", createGrid([1, 1], 30)],
  ["rectangles", createGrid([1, 1], [40, 8])],
  ["polygons", polygons],
  ["hexahedra", createGrid([1, 1, 1], 6)],
])("a strong reaction does not overshoot on %s", (_, mesh) => {
  for (const reaction of [1e2, 1e3, 1e4, 1e5, 1e8]) {
    const { coefficients } = P.solve({
      mesh,
      physics: P.diffusion({ reaction, source: reaction }),
      boundary: [{ on: "boundary", value: 0 }],
    });
    expect(Math.max(...coefficients)).toBeLessThan(1.01);
  }
});

test("a strong reaction shifts the eigenvalues by itself", () => {
  const [plain, shifted] = [0, 1e5].map(
    (reaction) =>
      P.solveModes({
        mesh: polygons,
        physics: P.diffusion({ reaction }),
        boundary: [{ on: "boundary", value: 0 }],
        count: 1,
      }).eigenvalues[0],
  );
  expect(shifted - plain).toBeCloseTo(1e5, 1);
});
