import { describe, expect, test } from "vitest";
import { computeResidualWithoutRobin } from "../../src/analysis/residual.ts";
import { Solution } from "../../src/analysis/solution.ts";
import * as P from "../../src/index.ts";
import { summariseReactions } from "../../src/problem/summary.ts";
import { unitCube, unitSquare } from "../support/meshes.ts";
import { expectClose } from "../support/numbers.ts";

const mesh = P.gridMesh({ domain: unitSquare, divisions: 4 });
const COEFFICIENTS = [1e-3, 1, 1e3, 1e8, 1e20, 1e30];

/** Returns the summary's reactions, flat. */
function listReactions(solution: P.Solution): number[] {
  return summariseReactions(solution).flatMap(({ value }) => value);
}

describe.each([
  { name: "vem", element: P.vem() },
  { name: "vem of order 3", element: P.vem({ order: 3 }) },
  { name: "serendipity", element: P.serendipity() },
  { name: "farin", element: P.naturalNeighbor({ interpolant: "farin" }) },
  { name: "hybrid mixed", element: P.directMixed() },
  { name: "conforming mixed", element: P.directMixed({ form: "conforming" }) },
  { name: "dpg", element: P.dpg() },
  { name: "controlVolumes", element: P.controlVolumes() },
  { name: "finiteVolume", element: P.controlVolumes({ method: "finiteVolume" }) },
])("reactions with $name", ({ element }) => {
  function solveHeat(boundary: P.BoundaryCondition[], source = 0): P.Solution {
    return P.solve({ mesh, element, physics: P.diffusion({ source }), boundary });
  }

  test.each(COEFFICIENTS)("carry off a source at a Robin coefficient of %d", (coefficient) => {
    const solution = solveHeat([{ on: ["left", "right"], robin: { coefficient, ambient: 20 } }], 8);
    expectClose([...solution.reaction("left"), ...listReactions(solution)], [-4, -8], 1e-8);
  });

  test.each([1e-12, ...COEFFICIENTS])(
    "are exact at corners for a linear field and a coefficient of %d",
    (coefficient) => {
      const u = "20 + x + 2*y";
      const solution = solveHeat([
        { on: "bottom", value: u },
        { on: "right", robin: { coefficient, ambient: `${u} + ${1 / coefficient}` } },
        { on: "top", robin: { coefficient, ambient: `${u} + ${2 / coefficient}` } },
        { on: "left", flux: -1 },
      ]);
      expectClose(listReactions(solution), [-2, 1, 2], 1e-8);
      expectClose(solution.reaction({ where: "x == 1 && y < 0.5" }), [0.5], 1e-8);
    },
  );

  test("keep their digits under a very soft Robin condition", () => {
    const solution = solveHeat([
      { on: "left", value: 21 },
      { on: "right", robin: { coefficient: 1e-12, ambient: 20 } },
    ]);
    expect(solution.reaction("right")[0] / 1e-12).toBeCloseTo(-1, 2);
  });

  test.each([1, 1e20])("split between two Robin conditions of about %d on one face", (coefficient) => {
    const solution = solveHeat([
      { on: "left", flux: 4 },
      { on: "right", robin: { coefficient, ambient: 20 } },
      { on: "right", robin: { coefficient: 3 * coefficient, ambient: 20 } },
    ]);
    expectClose(listReactions(solution), [-1, -3], 1e-9);
  });

  test("of a soft Robin condition go into a stiff one on the same face", () => {
    const solution = solveHeat([
      { on: "left", flux: 4 },
      { on: "right", robin: { coefficient: 1e20, ambient: 20 } },
      { on: "right", robin: { coefficient: 2, ambient: 25 } },
    ]);
    expectClose(listReactions(solution), [-14, 10], 1e-9);
  });

  test("leave out a flux on the same facets", () => {
    // u = 1.5 x
    const solution = solveHeat([
      { on: "left", value: 0 },
      { on: "right", flux: 3 },
      { on: "right", robin: { coefficient: 1 } },
    ]);
    expectClose([...listReactions(solution), ...solution.reaction("right")], [-1.5, -1.5, -1.5], 1e-9);
  });

  test("belong to the last value on a facet, which overrides a Robin condition and bears a flux", () => {
    const solution = solveHeat([
      { on: ["left", "right"], value: 5 },
      { on: "right", value: 7 },
      { on: ["left", "top"], robin: { coefficient: "x == 0 ? 1e20 : 0" } },
      { on: ["left", "bottom"], flux: "x == 0 ? 3 : 0" },
    ]);
    expectClose(listReactions(solution), [-5, 2, 0], 1e-9);
  });
});

describe("reactions", () => {
  test.each([P.vem(), P.directMixed(), P.controlVolumes()])(
    "of a stiff Robin side match those of a value with $type",
    (element) => {
      const [actual, expected] = [{ robin: { coefficient: 1e20, ambient: 20 } }, { value: 20 }].map((condition) => {
        const boundary = [
          { on: "left", ...condition },
          { on: "bottom", value: "20 + x" },
        ];
        return P.solve({ mesh, element, physics: P.diffusion({ source: 8 }), boundary });
      });
      expectClose(listReactions(actual), listReactions(expected), 1e-9);
      expectClose(actual.evaluate([0.1, 0.4]), expected.evaluate([0.1, 0.4]), 1e-9);
    },
  );

  test.each([P.vem(), P.dpg(), P.controlVolumes()])("balance where the data jump at a corner with $type", (element) => {
    const boundary = [
      { on: "left", robin: { coefficient: 1e20, ambient: 20 } },
      { on: "bottom", value: 0 },
    ];
    const [left, bottom] = listReactions(P.solve({ mesh, element, physics: P.diffusion({ source: 8 }), boundary }));
    expect(left + bottom).toBeCloseTo(-8, 8);
    // The exact inflow is about 20 (2 / π) ln(1e20) = 586, of which a coarse mesh resolves a part.
    expect(left).toBeGreaterThan(0);
    expect(left).toBeLessThan(586);
  });

  test("of a stiff Robin condition close the control volumes", () => {
    const boundary = [{ on: "left", robin: { coefficient: 1e20, ambient: 20 } }];
    const solution = P.solve({ mesh, element: P.controlVolumes(), physics: P.diffusion({ source: 8 }), boundary });
    expect(Math.max(...solution.massBalance().map(Math.abs))).toBeLessThan(1e-10);
    expect(P.fluxNetwork(solution).openings.fluxes.reduce((sum, flux) => sum + flux)).toBeCloseTo(8, 9);
  });

  test.each([P.vem(), P.dpg()])("of the only fixed vertex take the whole source with $type", (element) => {
    const boundary = [
      { at: [0, 0], value: 1 },
      { at: [0, 0], value: 0 },
    ];
    const solution = P.solve({ mesh, element, physics: P.diffusion({ source: 8 }), boundary });
    expectClose([...listReactions(solution), ...solution.reaction({ at: [0, 0] })], [0, -8, -8], 1e-8);
  });

  test("of sides with one value condition are exact for a linear field", () => {
    const polygons = P.voronoiMesh({ domain: unitSquare, cells: 30 });
    const solution = P.solve({
      mesh: polygons,
      physics: P.diffusion(),
      boundary: [{ on: "boundary", value: "x + 2*y" }],
    });
    expectClose(
      ["left", "right", "bottom", "top"].map((side) => solution.reaction(side)[0]),
      [-1, 1, -2, 2],
      1e-10,
    );
  });

  test("include the storage term of a given rate", () => {
    // At u = 20 and u̇ = −3, the capacity releases the 6 that the sink takes, so nothing crosses the boundary.
    const { model, solver, seconds } = P.solve({
      mesh,
      element: P.vem(),
      physics: P.diffusion({ capacity: 2, source: -6 }),
      boundary: [{ on: ["left", "right"], robin: { coefficient: 1e20, ambient: 20 } }],
    });
    const coefficients = new Float64Array(mesh.vertexCount).fill(20);
    const rate = new Float64Array(mesh.vertexCount).fill(-3);
    const getResidualWithoutRobin = (): Float64Array => computeResidualWithoutRobin(model, coefficients, 0, rate);
    const solution = new Solution({ model, solver, seconds, coefficients, getResidualWithoutRobin });
    expectClose(solution.reaction("left"), [0], 1e-10);
  });
});

describe("reactions of solids", () => {
  const material = { young: 2e5, poisson: 0.3 };
  const overlapping = [
    { on: "left", clamped: true },
    { on: "left", value: [0, null] },
    { at: [0, 0], value: [0, 0] },
    { on: "right", traction: [1, 2] },
  ];

  test("go to the last condition on each component", () => {
    const solution = P.solve({ mesh, element: P.vem(), physics: P.elasticity(material), boundary: overlapping });
    expectClose(listReactions(solution), [0, -2, -1, 0, 0, 0], 1e-9);
    expectClose(solution.reaction("left"), [-1, -2], 1e-9);
  });

  test("are counted once in load steps", () => {
    const { loadSteps } = P.solve({
      mesh,
      element: P.vem(),
      physics: P.neoHookean(material),
      boundary: overlapping,
      steps: 2,
    });
    for (const { t, boundaries } of loadSteps)
      expectClose(
        boundaries.flatMap(({ force }) => force),
        [0, -2 * t, -t, 0, 0, 0, t, 2 * t],
        1e-7,
      );
    expect(loadSteps).toHaveLength(2);
  });

  test.each([100, 1e20])("of a foundation of stiffness %d balance each load step", (coefficient) => {
    const boundary = [
      { on: "left", robin: { coefficient, ambient: [0.01, 0.01] } },
      { on: "bottom", value: [null, 0.01] },
      { on: "right", traction: [1, 0] },
    ];
    const physics = P.neoHookean({ young: 100, poisson: 0.3 });
    const { loadSteps } = P.solve({ mesh, element: P.vem(), physics, boundary, steps: 2 });
    expectClose(
      loadSteps.flatMap(({ boundaries }) => boundaries.map(({ force }) => force[0])),
      [-0.5, 0, 0.5, -1, 0, 1],
      1e-8,
    );
  });

  test.each([1, 1e6, 1e12, 1e25])("of a foundation of stiffness %d carry the load beside rollers", (coefficient) => {
    for (const solid of [mesh, P.voronoiMesh({ domain: unitCube, cells: 20 })]) {
      const pad = (x: number | null, y: number | null): (number | null)[] => [x, y, y].slice(0, solid.dimension);
      const solution = P.solve({
        mesh: solid,
        element: P.vem(),
        physics: P.elasticity({ young: 2e5, poisson: 0 }),
        boundary: [
          { on: "left", robin: { coefficient, ambient: new Array<number>(solid.dimension).fill(0.01) } },
          { where: "y == 0", value: pad(null, 0.01) },
          { on: "right", pressure: 7 },
        ],
      });
      expectClose(listReactions(solution), [...pad(7, 0), ...pad(0, 0)].map(Number), 1e-7);
    }
  });
});
