import * as fc from "fast-check";
import { expect, test } from "vitest";
import {
  diffusion,
  disk,
  elasticity,
  gridMesh,
  laplace,
  polygon,
  quadtreeMesh,
  refineMesh,
  solveAdaptive,
  vem,
  voronoiMesh,
  wachspress,
} from "../../src/index.ts";
import { conformance } from "../support/conformance.ts";
import { cellsOf, planeFamilies, unitCube, unitSquare } from "../support/meshes.ts";
import { expectError } from "../support/numbers.ts";

conformance("laplace with stored tables", laplace({ stored: true }), {
  families: { quadtree: (n) => quadtreeMesh({ domain: unitSquare, divisions: n, where: "x + 2*y < 1.1", levels: 2 }) },
});

test("refinement keeps the area, the tags and conformity", () => {
  const choices = fc.array(fc.array(fc.nat(), { minLength: 1, maxLength: 5 }), { minLength: 1, maxLength: 5 });
  fc.assert(
    fc.property(fc.constantFrom(...Object.values(planeFamilies)), choices, fc.boolean(), (make, rounds, balance) => {
      const first = make(2).withTags({ regions: { west: "x < 0.5" } }),
        area = (each: typeof first) => each.regions.get("west")!.reduce((sum, cell) => sum + each.cellMeasure(cell), 0);
      const mesh = rounds.reduce(
        (each, cells) => refineMesh({ mesh: each, cells: cells.map((cell) => cell % each.cellCount), balance }),
        first,
      );
      expect([mesh.measure, area(mesh)]).toEqual([expect.closeTo(1, 13), expect.closeTo(area(first), 13)]);
      expect(cellsOf(mesh).every((_, cell) => mesh.cellMeasure(cell) > 1e-9)).toBe(true);
      expect([...mesh.boundaries.values()].flatMap((facets) => [...facets]).sort((a, b) => a - b)).toEqual([
        ...mesh.boundaryFacets,
      ]);
    }),
    { seed: 8, numRuns: 200 },
  );
});

test("hanging nodes are no corners: a quadtree's cells stay squares, with balance or without", () => {
  const [balanced, free] = [true, false].map((balance) =>
    quadtreeMesh({ domain: unitSquare, divisions: 2, size: "x <= 0.5 && y <= 0.5 && x > 0.4 ? 0.05 : 1", balance }),
  );
  const mostVertices = (mesh: typeof free) => Math.max(...cellsOf(mesh).map((ring) => ring.length));
  for (const mesh of [balanced, free])
    for (let cell = 0; cell < mesh.cellCount; cell++) expect(Math.log2(mesh.cellMeasure(cell)) % 2).toBe(-0);
  expect(mostVertices(balanced)).toBeLessThanOrEqual(8);
  expect(balanced.cellCount).toBeGreaterThanOrEqual(free.cellCount);
});

const lShape = polygon({
  points: [
    [0, 0],
    [1, 0],
    [1, 1],
    [-1, 1],
    [-1, -1],
    [0, -1],
  ],
});
const exact = "hypot(x, y)^(2/3) * sin(2/3 * (atan2(y, x) + (y < 0 ? 2*pi : 0)))";

test.each([1, 2])("order %i attains the optimal rate on a Voronoi L-shape", (order) => {
  const problem = {
    mesh: voronoiMesh({ domain: lShape, cells: 20 }),
    element: vem({ order }),
    physics: diffusion(),
    boundary: [{ on: "boundary", value: exact }],
    exact,
  };
  const { history, stoppedBy } = solveAdaptive({ ...problem, maxUnknowns: 5000 }),
    from = history[0],
    to = history.at(-1)!;
  expect([stoppedBy, to.unknowns <= 5000]).toEqual(["maxUnknowns", true]);
  expect(Math.log(from.errors!.h1 / to.errors!.h1) / Math.log(to.unknowns / from.unknowns)).toBeGreaterThan(
    0.9 * (order / 2),
  );
  expect(Math.abs(Math.log2(to.estimate / to.errors!.h1))).toBeLessThan(1);
});

test.each([
  [
    "flux and Robin conditions",
    diffusion({ conductivity: 3 }),
    [
      { on: "left", flux: -6 },
      { on: "right", robin: { coefficient: 2, ambient: 5 } },
    ],
  ],
  [
    "rollers and pressure",
    elasticity({ young: 2, poisson: 0.3 }),
    [
      { on: "left", value: [0, null] },
      { on: "bottom", value: [null, 0] },
      { on: "top", pressure: 1 },
    ],
  ],
])("an exact solution with %s has no estimated error", (_, physics, boundary) => {
  const { history, stoppedBy } = solveAdaptive({ mesh: planeFamilies.voronoi(4), physics, boundary, tolerance: 1e-9 });
  expect([history.length, stoppedBy]).toEqual([1, "tolerance"]);
});

test("a mesh with no free unknowns is refined until its load shows", () => {
  const { solution } = solveAdaptive({
    mesh: gridMesh({ domain: unitSquare, divisions: 1 }),
    physics: diffusion({ source: 1 }),
    boundary: [{ on: "boundary", value: 0 }],
    tolerance: 0.03,
  });
  expect(solution.evaluate([[0.5, 0.5]])[0]).toBeCloseTo(0.07367, 3);
});

test("what cannot be refined is refused", () => {
  const problem = { physics: diffusion({ source: "exp(9*x)" }), boundary: [{ on: "left", value: 0 }] };
  expectError(
    () => solveAdaptive({ ...problem, mesh: gridMesh({ domain: unitCube, divisions: 2 }) }),
    "unsupported",
    /only plane meshes/,
  );
  expectError(
    () => solveAdaptive({ ...problem, mesh: planeFamilies.voronoi(4), element: wachspress() }),
    "unsupported",
    /after refinement, cell \d+ has a straight angle/,
  );
  expectError(
    () => quadtreeMesh({ domain: disk({ center: [0, 0], radius: 1 }), divisions: 4 }),
    "invalid-input",
    /not along the lines/,
  );
});
