/** Removes short edges from a solid Voronoi diagram. Vertices on the boundary stay on their walls. */
import { seesFace, vertexMean } from "../../../geometry/polyhedron.ts";
import { dot, minus, plus, pointAt } from "../../../geometry/vector.ts";
import {
  countOf,
  DisjointSets,
  IntBuffer,
  ListBuilder,
  listAt,
  type Lists,
  sequence,
  transpose,
} from "../../../lists.ts";
import type { Diagram } from "./diagram.ts";

/** The facets of each cell, from the two cells of each facet. */
export function facetsOfCells(facetCells: Int32Array, cellCount: number): Lists {
  const { offsets, items } = transpose(
    { offsets: sequence(facetCells.length / 2 + 1, 2), items: facetCells.map((cell) => (cell < 0 ? cellCount : cell)) },
    cellCount + 1,
  );
  return { offsets: offsets.slice(0, -1), items: items.slice(0, offsets[cellCount]) };
}

/** The edges below the length that their facet allows, some of them more than once. */
function shortEdges(
  { vertices: xyz, facets: { offsets, items } }: Diagram,
  limitOf: (facet: number) => number,
): [a: number, b: number, squared: number][] {
  const edges: [number, number, number][] = [];
  for (let facet = 0; facet + 1 < offsets.length; facet++) {
    for (
      let p = offsets[facet], a = items[offsets[facet + 1] - 1], limit = limitOf(facet) ** 2;
      p < offsets[facet + 1];
      a = items[p++]
    ) {
      const b = items[p],
        squared =
          (xyz[3 * a] - xyz[3 * b]) ** 2 +
          (xyz[3 * a + 1] - xyz[3 * b + 1]) ** 2 +
          (xyz[3 * a + 2] - xyz[3 * b + 2]) ** 2;
      if (squared < limit) edges.push([a, b, squared]);
    }
  }
  return edges;
}

function renamedRing(ring: Int32Array, nameOf: (vertex: number) => number): number[] {
  return Array.from(ring, nameOf).filter((name, k, names) => name !== names[(k + 1) % names.length]);
}

/** Faces that are left with fewer than three vertices go. */
function renamed(diagram: Diagram, nameOf: (vertex: number) => number): Diagram {
  const facets = new ListBuilder(),
    facetCells = new IntBuffer();
  for (let facet = 0; facet < countOf(diagram.facets); facet++) {
    const ring = renamedRing(listAt(diagram.facets, facet), nameOf);
    if (ring.length < 3) continue;
    facets.add(ring);
    for (let side = 0; side < 2; side++) facetCells.push(diagram.facetCells[2 * facet + side]);
  }
  return { ...diagram, facets: facets.finish(), facetCells: facetCells.finish() };
}

/** Merges the ends of negligible edges, all at once. */
export function weld(diagram: Diagram): Diagram {
  const { vertices, walls, negligible, facetCells } = diagram,
    edges = shortEdges(diagram, (facet) => negligible[facetCells[2 * facet]]);
  if (edges.length === 0) return diagram;
  const same = new DisjointSets(vertices.length / 3);
  for (const [a, b] of edges) same.join(a, b);
  for (const [vertex, own] of [...walls]) {
    const name = same.find(vertex),
      known = walls.get(name) ?? [];
    if (own.length > known.length) vertices.copyWithin(3 * name, 3 * vertex, 3 * vertex + 3);
    walls.set(name, [...new Set([...known, ...own])]);
  }
  return renamed(diagram, (vertex) => same.find(vertex));
}

/** Whether outward faces make a closed surface with V − E + F = 2 that its vertex mean sees whole, as each face's does. */
function isSound(xyz: Float64Array, faces: readonly number[][]): boolean {
  const corners = faces.flat(),
    vertices = [...new Set(corners)];
  if (faces.length < 4 || vertices.length - corners.length / 2 + faces.length !== 2) return false;
  const centre = vertexMean(xyz, 3, vertices);
  return faces.every((ring) => new Set(ring).size === ring.length && seesFace(xyz, ring, centre));
}

/** Collapses edges below `shortest` to their midpoints, the shortest first, where every cell stays sound. That warps faces. */
export function collapse(diagram: Diagram, shortest: number): Diagram {
  const edges = shortEdges(diagram, () => shortest)
    .filter(([a, b]) => a < b)
    .sort((p, q) => p[2] - q[2] || p[0] - q[0]);
  if (edges.length === 0) return diagram;
  const { vertices: xyz, facets, facetCells, walls, negligible } = diagram,
    names = sequence(xyz.length / 3);
  const cellFacets = facetsOfCells(facetCells, negligible.length),
    vertexFacets = transpose(facets, names.length),
    merged = new Map<number, number[]>();
  const nameOf = (vertex: number): number => (names[vertex] === vertex ? vertex : nameOf(names[vertex]));
  const cellsAt = (vertex: number): number[] =>
    merged.get(vertex) ??
    [...listAt(vertexFacets, vertex)].flatMap((facet) => [facetCells[2 * facet], facetCells[2 * facet + 1]]);
  const facesOf = (cell: number): number[][] =>
    Array.from(listAt(cellFacets, cell), (facet) => {
      const ring = renamedRing(listAt(facets, facet), nameOf);
      return facetCells[2 * facet] === cell ? ring : ring.reverse();
    }).filter((ring) => ring.length >= 3);
  const canFollow = (dropped: number, kept: number): boolean =>
    (walls.get(dropped) ?? []).every((wall) => walls.get(kept)?.includes(wall));
  const tryCollapse = (kept: number, dropped: number): void => {
    const before = pointAt(xyz, kept),
      span = minus(pointAt(xyz, dropped), before);
    if (kept === dropped || dot(span, span) >= shortest ** 2) return;
    const cells = [...new Set([...cellsAt(kept), ...cellsAt(dropped)])].filter((cell) => cell >= 0);
    if (canFollow(kept, dropped)) xyz.set(plus(before, span, 0.5), 3 * kept);
    names[dropped] = kept;
    if (cells.every((cell) => isSound(xyz, facesOf(cell)))) merged.set(kept, cells);
    else {
      names[dropped] = dropped;
      xyz.set(before, 3 * kept);
    }
  };
  for (const edge of edges) {
    const a = nameOf(edge[0]),
      b = nameOf(edge[1]);
    if (canFollow(b, a)) tryCollapse(a, b);
    else if (canFollow(a, b)) tryCollapse(b, a);
  }
  return renamed(diagram, nameOf);
}
