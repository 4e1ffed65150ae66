import { expect } from "vitest";
import { convexity } from "../../src/geometry/polygon.ts";
import { listAt } from "../../src/lists.ts";
import { box, difference, disk, intersection, type Mesh, polygon, union } from "../../src/index.ts";

export const lengthOf = (mesh: Mesh, facets: Iterable<number>) =>
  [...facets].reduce((sum, facet) => {
    const [a, b] = listAt(mesh.facets, facet),
      xy = mesh.vertices;
    return sum + Math.hypot(xy[2 * a] - xy[2 * b], xy[2 * a + 1] - xy[2 * b + 1]);
  }, 0);

export const notConvex = (mesh: Mesh) =>
  Array.from({ length: mesh.cellCount }, (_, cell) => cell).filter(
    (cell) => convexity(mesh.vertices, listAt(mesh.cells, cell)) !== "strict",
  );

/**
 * Hard domains, scaled and moved, with their area, the length of their boundary and their Euler number (parts less holes).
 * A gap, an overlap or a hanging node changes one of the three.
 */
// prettier-ignore
export function hardDomains(scale = 1, shift = 0) {
  const at = (x: number, y: number) => [shift + scale * x, 2 * shift + scale * y];
  const ring = (...xy: number[]) => xy.flatMap((x, i) => (i % 2 ? [] : [at(x, xy[i + 1])]));
  const rectangle = (x: number, y: number, X: number, Y: number, more = {}) => box({ min: at(x, y), max: at(X, Y), ...more });
  const round = (x: number, y: number, radius: number, more = {}) => disk({ center: at(x, y), radius: scale * radius, ...more });
  const square = ring(0, 0, 1, 0, 1, 1, 0, 1), { PI, SQRT2, hypot } = Math;
  const star = Array.from({ length: 14 }, (_, k) => at((k % 2 ? 0.25 : 1) * Math.cos((k * PI) / 7), (k % 2 ? 0.25 : 1) * Math.sin((k * PI) / 7)));
  return {
    ell: { domain: polygon({ points: ring(0, 0, 0, 2, 1, 2, 1, 1, 2, 1, 2, 0, 0, 0) }), area: 3, length: 8, euler: 1 },
    needle: { domain: polygon({ points: ring(0, 0, 1, 0, 1, 0.01) }), area: 0.005, length: 1.01 + hypot(1, 0.01), euler: 1 },
    notch: { domain: polygon({ points: ring(0, 0, 1, 0, 1, 1, 0, 1, 0, 0.501, 0.7, 0.5, 0, 0.499) }), area: 0.9993, length: 3.998 + 2 * hypot(0.7, 0.001), euler: 1 },
    star: { domain: polygon({ points: star }), area: 1.75 * Math.sin(PI / 7), length: 14 * Math.sqrt(1.0625 - 0.5 * Math.cos(PI / 7)), euler: 1 },
    thinWall: { domain: polygon({ points: square, holes: [ring(1e-4, 0.2, 0.5001, 0.2, 0.5001, 0.7, 1e-4, 0.7)] }), area: 0.75, length: 6, euler: 0 },
    pinhole: { domain: polygon({ points: square, holes: [ring(0.4, 0.4, 0.401, 0.4, 0.4, 0.401)] }), area: 1 - 5e-7, length: 4.002 + 0.001 * SQRT2, euler: 0 },
    steps: { domain: union({ domains: [rectangle(0, 0, 1, 1), rectangle(1, 0.5, 2, 1), rectangle(0.5, 0, 1.5, 0.5)] }), area: 1.75, length: 6, euler: 1 },
    islands: { domain: difference({ domains: [rectangle(0, 0, 3, 1), rectangle(1, 0, 1.5, 1)] }), area: 2.5, length: 9, euler: 2 },
    layers: { domain: union({ domains: [rectangle(0, 0, 2, 1, { region: "a" }), polygon({ points: ring(0.5, 0, 2, 0, 2, 1, 1.2, 1), region: "b" })] }), area: 2, length: 6, euler: 1 },
    inclusion: { domain: union({ domains: [rectangle(0, 0, 1, 1, { region: "a" }), round(0.5, 0.5, 0.25, { region: "b" })] }), area: 1, length: 4, euler: 1 },
    edgeCrack: { domain: rectangle(0, 0, 1, 2, { slits: [{ points: ring(-1, 1, 0.5, 1) }] }), area: 2, length: 7, euler: 1 },
    kinkedCrack: { domain: rectangle(0, 0, 1, 1, { slits: [{ points: ring(0.2, 0.3, 0.5, 0.3, 0.8, 0.7) }] }), area: 1, length: 5.6, euler: 0 },
    disk: { domain: round(0, 0, 1), area: PI, length: 2 * PI, euler: 1, isCurved: true },
    plate: { domain: difference({ domains: [rectangle(0, 0, 4, 4), round(0, 0, 1)] }), area: 16 - PI / 4, length: 14 + PI / 2, euler: 1, isCurved: true },
    crescent: { domain: difference({ domains: [round(0, 0, 1), round(0.3, 0.4, 0.4999)] }), area: PI * (1 - 0.4999 ** 2), length: 2 * PI * 1.4999, euler: 0, isCurved: true },
    lens: { domain: intersection({ domains: [round(0, 0, 1), round(0.6, 0.8, 1)] }), area: (2 * PI) / 3 - Math.sqrt(0.75), length: (4 * PI) / 3, euler: 1, isCurved: true },
    pore: { domain: difference({ domains: [rectangle(0, 0, 1, 1), round(0.3, 0.6, 0.004)] }), area: 1 - PI * 0.004 ** 2, length: 4 + 0.008 * PI, euler: 0, isCurved: true },
  };
}

export function expectToFill(mesh: Mesh, { area, length, euler, isCurved = false }, scale = 1, shift = 0) {
  // Chords of a twelfth of a circle miss 4.5% of its area, and 1.1% of its length.
  const tolerance = isCurved ? 0.07 : 1e-12 + (100 * Number.EPSILON * shift) / scale / area;
  expect(Math.abs(mesh.measure / scale ** 2 / area - 1)).toBeLessThan(tolerance);
  expect(Math.abs(lengthOf(mesh, mesh.boundaryFacets) / scale / length - 1)).toBeLessThan(isCurved ? 0.012 : tolerance);
  expect(mesh.vertexCount - mesh.facetCount + mesh.cellCount).toBe(euler);
}
