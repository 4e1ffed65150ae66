import * as fc from "fast-check";
import { expect, test } from "vitest";
import { convexity } from "../../src/geometry/polygon.ts";
import { cutMesh, gridMesh, Mesh, tilingMesh } from "../../src/index.ts";
import { cellsOf, planeFamilies, unitSquare } from "../support/meshes.ts";
import { expectError } from "../support/numbers.ts";

const grid = gridMesh({ domain: unitSquare, divisions: 4 });

/** Checks that a cut of the unit square is a valid, conforming mesh, and that the area inside is within `tolerance`. */
function expectCut(mesh: Mesh, expectedArea: number, tolerance: number): void {
  const area = mesh.regions.get("inside")!.reduce((sum, cell) => sum + mesh.cellMeasure(cell), 0);
  expect(Math.abs(area / expectedArea - 1)).toBeLessThan(tolerance);
  const copy = Mesh.from({ vertices: mesh.vertices, cells: cellsOf(mesh) });
  expect(copy.measure).toBeCloseTo(1, 12);
  expect([copy.warnings, mesh.cellData.size]).toEqual([[], 0]);
  const sideFacets = ["left", "right", "bottom", "top"].flatMap((tag) => [...mesh.boundaries.get(tag)!]);
  expect(sideFacets.length).toBe(copy.boundaryFacets.length);
}

test.each([
  ["a disk inside one cell", "hypot(x - 0.37, y - 0.4) - 0.03", Math.PI * 0.03 ** 2, 0.015],
  ["a tiny disk", "hypot(x - 0.37, y - 0.4) - 1e-5", Math.PI * 1e-10, 0.015],
  ["a disk that crosses an edge twice", "hypot(x - 0.37, y - 0.51) - 0.05", Math.PI * 0.05 ** 2, 0.015],
  ["a disk about one vertex", "hypot(x - 0.5, y - 0.5) - 0.001", Math.PI * 1e-6, 0.015],
  ["a disk given by a condition", "hypot(x - 0.37, y - 0.4) < 0.03 ? -1 : 1", Math.PI * 0.03 ** 2, 0.015],
  ["a disk given by a function", (x, y) => Math.hypot(x - 0.37, y - 0.4) - 0.01, Math.PI * 1e-4, 0.015],
  ["a square inside one cell", "max(abs(x - 0.37), abs(y - 0.4)) - 0.03", 0.06 ** 2, 0.002],
  ["a disk beside a half plane", "min(x - 0.3, hypot(x - 0.4, y - 0.4) - 0.05)", 0.3 + Math.PI * 0.05 ** 2, 0.001],
  ["two tangent disks", "min(hypot(x - 0.3, y - 0.4), hypot(x - 0.4, y - 0.4)) - 0.05", Math.PI * 0.005, 0.015],
  ["a thin ring", "abs(hypot(x - 0.5, y - 0.5) - 0.3) - 0.001", 2 * Math.PI * 0.3 * 0.002, 0.015],
  ["a thin strip", "abs(y - 0.3 - 0.37*x) - 1e-5", 2e-5, 1e-6],
  ["a thin strip along a grid line", "abs(x - 0.5) - 1e-4", 2e-4, 1e-6],
  ["a thin strip through vertices", "abs(y - 0.25 - 0.5*x) - 1e-4", 2e-4, 1e-6],
  ["a thin strip given by a function", (x) => Math.abs(x - 0.4) - 1e-3, 2e-3, 1e-6],
])("cutMesh finds %s, and keeps the cells strictly convex", (_, levelSet, area, tolerance) => {
  const mesh = cutMesh({ mesh: grid, levelSet });
  expectCut(mesh, area, tolerance);
  expect(mesh.cellCount).toBeLessThan(3000);
  expect(cellsOf(mesh).filter((ring) => convexity(mesh.vertices, ring) !== "strict")).toEqual([]);
});

test("cutMesh finds a disk or a strip anywhere in any mesh", () => {
  const meshes = fc.constantFrom(grid, ...Object.values(planeFamilies).map((create) => create(3)));
  const position = fc.integer({ min: 15, max: 85 }).map((n) => n / 100);
  fc.assert(
    fc.property(meshes, position, position, fc.constantFrom(1e-4, 3e-3, 0.02, 0.1), (mesh, a, b, size) => {
      expectCut(cutMesh({ mesh, levelSet: `hypot(x - ${a}, y - ${b}) - ${size}` }), Math.PI * size ** 2, 0.015);
      expectCut(cutMesh({ mesh, levelSet: `abs(y - ${a} - ${b - a} * x) - ${size}` }), 2 * size, 0.002);
    }),
    { seed: 5, numRuns: 5 },
  );
});

test("cutMesh leaves no degenerate cell where strips cross in concave cells", () => {
  const mesh = tilingMesh({ domain: unitSquare, divisions: 2, pattern: "lShapes" });
  const width = 2 * 0.028972106982861;
  const levelSet = `min(abs(y - 0.351048660045978), abs(x - 0.274829392752065)) - ${width / 2}`;
  expectCut(cutMesh({ mesh, levelSet }), 2 * width - width ** 2, 0.001);
});

test("cutMesh rejects a level set that only touches zero", () => {
  expectError(() => cutMesh({ mesh: grid, levelSet: "hypot(x - 0.37, y - 0.4)" }), "invalid-input", /no negative part/);
});
