import * as fc from "fast-check";
import { expect, test } from "vitest";
import { convexity } from "../../src/geometry/polygon.ts";
import { box, gridMesh, Mesh, voronoiMesh } from "../../src/index.ts";
import { locate } from "../../src/mesh/locate.ts";
import { cellsOf, planeFamilies, unitCube, unitSquare } from "../support/meshes.ts";
import { expectError } from "../support/numbers.ts";

const vertices = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
  [2, 0],
  [2, 1],
];

test("clockwise cells are turned, and the order of cells is kept", () => {
  const mesh = Mesh.from({
    vertices,
    cells: [
      [1, 2, 5, 4],
      [0, 1, 2, 3],
    ],
    boundaries: { foot: [[1, 0]] },
  });
  expect(cellsOf(mesh)).toEqual([
    [1, 4, 5, 2],
    [0, 1, 2, 3],
  ]);
  expect([mesh.facetCount, mesh.boundaryFacets.length, mesh.measure]).toEqual([7, 6, 2]);
  expect(mesh.facetCentre(mesh.boundaries.get("foot")![0])).toEqual([0.5, 0]);
});

test.each([
  [[1, 5, 4, 2], /cell 1 is tangled: two of its edges cross/],
  [[0, 1, 5], /cell 1 is tangled: it overlaps cell 0/],
  [[0, 1, 4], /cell 1 has no area/],
  [[1, 4, 9], /cell 1 uses vertex 9/],
  [[1, 4], /cell 1 has 2 vertices/],
])("the cell %j is refused by number", (cell, message) => {
  expectError(() => Mesh.from({ vertices, cells: [[0, 1, 2, 3], cell] }), "invalid-mesh", message);
});

test("the faces of polyhedra are turned outwards, and an open cell is refused", () => {
  const corners = [
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ],
    faces = [
      [0, 1, 2],
      [0, 1, 3],
      [0, 2, 3],
      [1, 2, 3],
    ];
  expect(Mesh.from({ vertices: corners, cells: [faces] }).measure).toBeCloseTo(1 / 6, 15);
  expectError(() => Mesh.from({ vertices: corners, cells: [faces.slice(1)] }), "invalid-mesh", /cell 0 is open/);
});

test("a grid of bricks has the counts and tags of its box", () => {
  const mesh = gridMesh({ domain: unitCube, divisions: [2, 3, 4] });
  expect([mesh.vertexCount, mesh.cellCount, mesh.facetCount]).toEqual([60, 24, 36 + 32 + 30]);
  expect([...mesh.boundaries.values()].map((facets) => facets.length)).toEqual([12, 12, 8, 8, 6, 6]);
  expect(mesh.measure).toBeCloseTo(1, 14);
});

test("Voronoi meshes fill their box with strictly convex cells that conform", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 300 }),
      fc.nat(),
      fc.constantFrom(0, 3),
      fc.constantFrom(0.05, 1, 7),
      (cells, seed, smoothing, width) => {
        const mesh = voronoiMesh({ domain: box({ min: [-1, 2], max: [width - 1, 3] }), cells, seed, smoothing });
        expect(mesh.cellCount).toBe(cells);
        expect(mesh.measure).toBeCloseTo(width, 12);
        expect(mesh.vertexCount - mesh.facetCount + mesh.cellCount).toBe(1);
        expect([...mesh.boundaries.values()].reduce((sum, facets) => sum + facets.length, 0)).toBe(
          mesh.boundaryFacets.length,
        );
        expect(cellsOf(mesh).every((ring) => convexity(mesh.vertices, ring) === "strict")).toBe(true);
      },
    ),
    { seed: 4, numRuns: 150 },
  );
});

test("the seed decides the mesh", () => {
  const [a, b, c] = [1, 1, 2].map((seed) => voronoiMesh({ domain: unitSquare, cells: 30, seed }).vertices);
  expect(a).toEqual(b);
  expect(a).not.toEqual(c);
});

test("each cell's centre is located in it, also in cells that do not hold their centroid", () => {
  const mesh = planeFamilies.horseshoes(3),
    cells = [...Array(mesh.cellCount).keys()];
  expect([...locate(mesh, Float64Array.from([...cells.flatMap((cell) => mesh.cellCentre(cell)), 1.001, 0.5]))]).toEqual(
    [...cells, -1],
  );
});
