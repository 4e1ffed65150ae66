import * as fc from "fast-check";
import { expect, test } from "vitest";
import {
  box,
  disk,
  gridMesh,
  type Mesh,
  polygon,
  recursiveMesh,
  sideNodeMesh,
  tilingMesh,
  union,
} from "../../src/index.ts";
import { distance } from "../../src/geometry/polygon.ts";
import { listAt } from "../../src/lists.ts";
import { cellsOf, unitCube, unitSquare } from "../support/meshes.ts";
import { expectError } from "../support/numbers.ts";
import { largestDiameter, quarterPlate } from "../support/partitioned-problems.ts";

const lengthOf = (mesh: Mesh, facets: Int32Array) =>
  facets.reduce((sum, facet) => sum + distance(mesh.vertices, ...listAt(mesh.facets, facet)), 0);
const euler = (mesh: Mesh) => mesh.vertexCount - mesh.facetCount + mesh.cellCount;

test("recursive meshes fill their domain, conform and keep to their size", () => {
  const ell = polygon({
    points: [
      [0, 0],
      [2, 0],
      [2, 1],
      [1, 1],
      [1, 2],
      [0, 2],
    ],
  });
  const domains = fc.constantFrom(
    [unitSquare, 1, 4],
    [ell, 3, 8],
    [box({ min: [1e4, 0], max: [1e4 + 10, 0.1] }), 1, 20.2],
  );
  fc.assert(
    fc.property(
      domains,
      fc.integer({ min: 15, max: 200 }),
      fc.nat(10),
      fc.nat(),
      ([domain, area, perimeter], percent, tenths, seed) => {
        const mesh = recursiveMesh({ domain, size: percent / 100, randomness: tenths / 10, seed });
        expect(mesh.measure).toBeCloseTo(area, 9);
        expect(lengthOf(mesh, mesh.boundaryFacets)).toBeCloseTo(perimeter, 9);
        expect(euler(mesh)).toBe(1);
        expect(largestDiameter(mesh)).toBeLessThanOrEqual(percent / 100 + 1e-12);
      },
    ),
    { seed: 12, numRuns: 30 },
  );
});

test("recursive meshes follow a count, a grading and a seed", () => {
  const make = (seed: number, randomness?: number) =>
    recursiveMesh({ domain: unitSquare, cells: 300, size: "1 + 4*x", seed, randomness });
  const mesh = make(1),
    left = cellsOf(mesh).filter((_, cell) => mesh.cellCentre(cell)[0] < 0.5);
  expect([300, 301]).toContain(mesh.cellCount);
  // Of ∫ dx / (1 + 4x)², five sixths lie on the left.
  expect(left.length / mesh.cellCount).toBeCloseTo(5 / 6, 1);
  expect(make(1).vertices).toEqual(mesh.vertices);
  expect(make(2).vertices).not.toEqual(mesh.vertices);
  expect(make(2, 0).vertices).toEqual(make(1, 0).vertices);
});

test("recursive meshes follow arcs, and keep tags, regions and slits", () => {
  const plate = recursiveMesh({ domain: quarterPlate, size: 0.3 });
  for (const facet of plate.boundaries.get("hole")!)
    for (const v of listAt(plate.facets, facet))
      expect(Math.hypot(plate.vertices[2 * v] - 3.5, plate.vertices[2 * v + 1])).toBeCloseTo(1.5, 9);
  expect(lengthOf(plate, plate.boundaries.get("top")!)).toBeCloseTo(8, 12);
  const cracked = box({
    min: [0, 0],
    max: [1, 1],
    slits: [
      {
        points: [
          [0, 0.2],
          [0.4, 0.2],
        ],
      },
    ],
  });
  const mesh = recursiveMesh({
    domain: union({ domains: [cracked, disk({ center: [0.6, 0.6], radius: 0.25, region: "core" })] }),
    size: 0.07,
  });
  expect(lengthOf(mesh, mesh.boundaryFacets)).toBeCloseTo(4.8, 12);
  expect(mesh.regions.get("core")!.reduce((sum, cell) => sum + mesh.cellMeasure(cell), 0) / (Math.PI / 16)).toBeCloseTo(
    1,
    1.8,
  );
});

test("L shapes use the vertices of the grid, eight each", () => {
  const mesh = tilingMesh({ domain: unitSquare, divisions: [2, 3], pattern: "lShapes" });
  expect(cellsOf(mesh).map((ring) => ring.length)).toEqual(new Array(12).fill(8));
  expect([mesh.vertexCount, euler(mesh), mesh.boundaryFacets.length]).toEqual([49, 1, 24]);
  expect(tilingMesh({ domain: unitSquare, divisions: 4, pattern: "lShapes", jitter: 0.5 }).measure).toBeCloseTo(1, 14);
});

test("side nodes go on half of the inner edges, near either end", () => {
  const grid = gridMesh({ domain: box({ min: [0, 0], max: [20, 20] }), divisions: 20 }),
    mesh = sideNodeMesh({ mesh: grid });
  const placesIn = ({ vertices }: Mesh) =>
      [...vertices.subarray(grid.vertices.length)].map((x) => x % 1).filter(Boolean),
    places = placesIn(mesh);
  expect([places.length, euler(mesh), mesh.boundaries.get("left")!.length]).toEqual([380, 1, 20]);
  expect(places.every((t) => t > 0.001 && t < 0.999)).toBe(true);
  // P(r⁸ < 0.07) is 0.51 within the limits, and half go to each end.
  for (const isNear of [(t) => t < 0.07, (t) => t > 0.93])
    expect(places.filter(isNear).length / 380).toBeCloseTo(0.26, 1);
  expect(placesIn(sideNodeMesh({ mesh: grid, share: 1, placement: "middle" }))).toEqual(new Array(760).fill(0.5));
});

test("bad options are named", () => {
  expectError(() => recursiveMesh({ domain: unitSquare }), "invalid-input", "give cells or size");
  expectError(() => recursiveMesh({ domain: unitSquare, size: 1e-6 }), "too-large", "recursive.size");
  expectError(
    () => sideNodeMesh({ mesh: gridMesh({ domain: unitCube, divisions: 1 }) }),
    "invalid-input",
    "must be plane",
  );
});
