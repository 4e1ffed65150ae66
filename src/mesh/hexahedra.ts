/** Hexahedral cells in logical order: corner i + 2j + 4k is the image of (i, j, k) in the unit cube. */
import { cross, dot, minus, norm, pointAt } from "../geometry/vector.ts";
import { sizeAt } from "../lists.ts";
import type { Mesh } from "./mesh.ts";
import { outwardFaces } from "./solid-cells.ts";

/** The corners of each side, counter-clockwise from outside: low and high u, then v, then w. */
export const HEXAHEDRON_SIDES: readonly (readonly number[])[] = [
  [0, 4, 6, 2],
  [1, 3, 7, 5],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 2, 3, 1],
  [4, 5, 7, 6],
];

export function isHexahedron({ cells, cellFacets, facets }: Mesh, cell: number): boolean {
  if (sizeAt(cells, cell) !== 8 || sizeAt(cellFacets, cell) !== 6) return false;
  for (let p = cellFacets.offsets[cell]; p < cellFacets.offsets[cell + 1]; p++)
    if (sizeAt(facets, cellFacets.items[p]) !== 4) return false;
  return true;
}

/** The vertex at each corner, right-handed, as `logicalCorners` in the kernels gives them. */
export function hexahedronCorners(mesh: Mesh, cell: number): number[] {
  const [base, ...others] = outwardFaces(mesh, cell),
    start = mesh.facetCells[2 * mesh.cellFacets.items[mesh.cellFacets.offsets[cell]]] === cell ? 0 : 3;
  const lower = [0, 3, 1, 2].map((k) => base[(start + k) % 4]),
    corners = [...lower, ...lower];
  for (const ring of others) {
    ring.forEach((vertex, k) => {
      if (lower.includes(vertex) && !lower.includes(ring[(k + 1) % 4]))
        corners[4 + lower.indexOf(vertex)] = ring[(k + 1) % 4];
    });
  }
  return corners;
}

/**
 * The shape regularity of Arbogast and Wang (2023): the least diameter of the spheres inscribed in the eight corner
 * tetrahedra, over the cell's diameter. A cube has 0.244, and a cell with an inverted corner less than 0.
 */
export function hexahedronRegularity(xyz: Float64Array, corners: readonly number[]): number {
  const points = corners.map((vertex) => pointAt(xyz, vertex));
  const diameter = Math.max(...points.flatMap((p) => points.map((q) => norm(minus(p, q)))));
  const spheres = points.map((point, c) => {
    const [a, b, d] = [1, 2, 4].map((bit) => minus(points[c ^ bit], point)),
      hand = (c ^ (c >> 1) ^ (c >> 2)) & 1 ? -1 : 1;
    const surface = norm(cross(a, b)) + norm(cross(b, d)) + norm(cross(d, a)) + norm(cross(minus(b, a), minus(d, a)));
    return (2 * hand * dot(a, cross(b, d))) / surface;
  });
  return Math.min(...spheres) / diameter;
}
