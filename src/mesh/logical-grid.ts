/** The logical orientation of a mesh of hexahedra, from its topology alone. */
import { PolytopalError } from "../errors.ts";
import { DisjointSets, listAt } from "../lists.ts";
import { hexahedronCorners } from "./hexahedra.ts";
import type { Mesh } from "./mesh.ts";
import { findEdges } from "./polyhedra.ts";

/** The corners at which the four edges along each axis start. */
const EDGE_STARTS = [
  [0, 2, 4, 6],
  [0, 1, 4, 5],
  [0, 1, 2, 3],
];

/** Gives the number of the edge from one vertex to another: even if it runs upwards in number, and else the next. */
function directedEdges(mesh: Mesh): [count: number, numberOf: (from: number, to: number) => number] {
  const { items } = findEdges(mesh.facets, mesh.vertexCount).edges,
    keys = new Float64Array(items.length / 2);
  for (let e = 0; e < keys.length; e++) keys[e] = items[2 * e] * mesh.vertexCount + items[2 * e + 1];
  const numbers = new Map(Array.from(keys.sort(), (key, e) => [key, 2 * e]));
  return [
    items.length,
    (from, to) =>
      (numbers.get(Math.min(from, to) * mesh.vertexCount + Math.max(from, to)) as number) + Number(from > to),
  ];
}

/**
 * Eight corners per cell, in a right-handed logical order in which all cells at an edge run along it the same way.
 * That exists unless a layer of cells closes on itself with a twist (Agelek et al. 2017). `call` names who needs it.
 */
export function orientHexahedra(call: string, mesh: Mesh): Int32Array {
  const [count, numberOf] = directedEdges(mesh),
    parallel = new DisjointSets(count),
    all = new Int32Array(8 * mesh.cellCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const corners = hexahedronCorners(mesh, cell);
    all.set(corners, 8 * cell);
    EDGE_STARTS.forEach((starts, axis) => {
      const [first, ...others] = starts.map((c) => numberOf(corners[c], corners[c + (1 << axis)]));
      for (const edge of others) {
        parallel.join(first, edge);
        parallel.join(first ^ 1, edge ^ 1);
      }
      if (parallel.find(first) === parallel.find(first ^ 1))
        throw new PolytopalError(
          "unsupported",
          `cell ${cell} closes a layer of cells with a twist, so the mesh has no logical orientation, which ${call} needs; use lagrange or vem`,
        );
    });
  }
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const corners = all.slice(8 * cell, 8 * cell + 8),
      [x, y, z] = [1, 2, 4].map((c) => parallel.find(numberOf(corners[0], corners[c])) & 1);
    // An odd number of reversed axes changes the hand, and swapping two changes it back.
    const order = x ^ y ^ z ? [0, 2, 1, 3, 4, 6, 5, 7] : [0, 1, 2, 3, 4, 5, 6, 7];
    all.set(
      order.map((c) => corners[c ^ (x + 2 * y + 4 * z)]),
      8 * cell,
    );
  }
  return all;
}

/** 0 or 1 for each vertex, different at the two ends of every edge, and `first` at the lowest vertex. */
export function alternateVertices(call: string, mesh: Mesh, first: number): Int32Array {
  const alike = new DisjointSets(2 * mesh.vertexCount);
  for (let facet = 0; facet < mesh.facetCount; facet++) {
    listAt(mesh.facets, facet).forEach((a, k, ring) => {
      const b = ring[(k + 1) % ring.length];
      alike.join(2 * a, 2 * b + 1);
      alike.join(2 * a + 1, 2 * b);
      if (alike.find(2 * a) === alike.find(2 * a + 1))
        throw new PolytopalError(
          "unsupported",
          `cell ${mesh.facetCells[2 * facet]} closes a ring of an odd number of cells, in which ${call} cannot alternate; use smooth or marching`,
        );
    });
  }
  return Int32Array.from({ length: mesh.vertexCount }, (_, vertex) => (alike.find(2 * vertex) & 1) ^ first);
}
