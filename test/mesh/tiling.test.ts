import { expect, test } from "vitest";
import { convexity } from "../../src/geometry/polygon.ts";
import { box, tilingMesh } from "../../src/index.ts";
import { cellsOf, unitSquare } from "../support/meshes.ts";

const patterns = ["quadrilaterals", "triangles", "trapezoids", "darts", "honeycomb", "hexagons", "octagons"] as const;
const shapes = (mesh) => [...new Set(cellsOf(mesh).map((ring) => convexity(mesh.vertices, ring)))].sort();

test.each(patterns)("%s fill their box and conform", (pattern) => {
  const domain = box({ min: [-1, 2], max: [2, 4] });
  for (const divisions of [1, 2, 5, [8, 3]]) {
    for (const distortion of [{}, { jitter: 0.5 }, { wave: 0.05 }, { skew: 0.8 }]) {
      const mesh = tilingMesh({ domain, divisions, pattern, ...distortion });
      expect(mesh.measure).toBeCloseTo(6, 12);
      expect(mesh.vertexCount - mesh.facetCount + mesh.cellCount).toBe(1);
      expect([...mesh.boundaries.values()].flatMap((facets) => [...facets])).toHaveLength(mesh.boundaryFacets.length);
    }
    expect(shapes(tilingMesh({ domain, divisions, pattern }))).toEqual(
      pattern === "darts" ? ["none", "strict"] : ["strict"],
    );
  }
});

test.each([
  ["quadrilaterals", { wave: 0.1 }],
  ["quadrilaterals", { jitter: 0.25 }],
  ["quadrilaterals", { skew: 0.9 }],
  ["hexagons", { wave: 0.1 }],
  ["honeycomb", { wave: 0.05 }],
  ["trapezoids", { jitter: 0.2 }],
] as const)("%s with %o are strictly convex", (pattern, distortion) => {
  for (const divisions of [5, 10, 20, 40])
    expect(shapes(tilingMesh({ domain: unitSquare, divisions, pattern, ...distortion }))).toEqual(["strict"]);
});

test("the families have their published sizes", () => {
  // Manzini, Russo and Sukumar (2014), Table 5: 2n² + 4n + 4 vertices.
  expect(tilingMesh({ domain: unitSquare, divisions: 10, pattern: "hexagons", wave: 0.1 }).vertexCount).toBe(244);
  // Sukumar (2013): 3m² + 4m + 1 vertices and midpoints, and cells of equal area.
  const trapezoids = tilingMesh({ domain: unitSquare, divisions: 4, pattern: "trapezoids" });
  expect(trapezoids.vertexCount + trapezoids.facetCount).toBe(65);
  expect([...trapezoids.vertices.subarray(4, 8)]).toEqual([1 / 4, 1 / 3, 0, 1 / 6]);
});
