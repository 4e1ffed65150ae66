/** Cuts each cell of a 2D mesh along one chord, between the edges on which a level set changes sign. */
import { boundsOf, diagonalOf, pick, toleranceOf } from "../../geometry/points.ts";
import { convexity, signedArea, triangulate, turn } from "../../geometry/polygon.ts";
import { indicesWhere, listAt, listsOf, transpose } from "../../lists.ts";
import { Mesh } from "../mesh.ts";
import { connectPolygons } from "../polygons.ts";
import { inheritLabels } from "./inherit.ts";

export interface ChordCut {
  readonly mesh: Mesh;
  /** Per cell, 0 on the negative side and 1 on the positive side. */
  readonly sides: readonly number[];
  /** The facets between the sides. */
  readonly seam: Int32Array;
}

/** A crossing this near to a vertex, as a share of its edge, is the vertex. */
const ROUND_OFF = 1e-9;
/** The farthest that a vertex moves along an edge. */
const LONGEST_MOVE = 0.3;

export type Levels = (points: ArrayLike<number>) => Float64Array;

const along = (xy: Float64Array, a: number, b: number, t: number): number[] =>
  [0, 1].map((k) => xy[2 * a + k] + t * (xy[2 * b + k] - xy[2 * a + k]));

/** For each facet whose ends have opposite signs, how far along it the level set vanishes, by bisection. */
function crossings(
  { facets, facetCount }: Mesh,
  xy: Float64Array,
  signs: Float64Array,
  levels: Levels,
): Map<number, number> {
  const { items } = facets,
    crossed = [...indicesWhere(facetCount, (facet) => signs[items[2 * facet]] * signs[items[2 * facet + 1]] < 0)];
  let places = crossed.map(() => 0.5);
  for (let step = 0.25; crossed.length > 0 && step > Number.EPSILON / 4; step /= 2) {
    const found = levels(crossed.flatMap((facet, k) => along(xy, items[2 * facet], items[2 * facet + 1], places[k])));
    places = places.map((t, k) => t + step * Math.sign(found[k]) * signs[items[2 * crossed[k]]]);
  }
  return new Map(crossed.map((facet, k) => [facet, places[k]]));
}

/** The mesh with new rings, each with its parent cell, and with the given new vertex on some facets. */
export function rebuilt(
  mesh: Mesh,
  xy: Float64Array,
  cells: readonly (readonly [parent: number, ring: ArrayLike<number>])[],
  added = new Map<number, number>(),
): Mesh {
  const topology = connectPolygons(listsOf(cells.map(([, ring]) => ring)), xy.length / 2);
  return inheritLabels(
    new Mesh(2, xy, topology),
    mesh,
    Int32Array.from(cells, ([parent]) => parent),
    (facet) => {
      const [a, b] = listAt(mesh.facets, facet),
        middle = added.get(facet);
      return middle === undefined
        ? [[a, b]]
        : [
            [a, middle],
            [middle, b],
          ];
    },
  );
}

/** A cell's ring with the vertex that `added` gives for each of some facets. */
export function listRingWith(mesh: Mesh, cell: number, added: ReadonlyMap<number, number>): number[] {
  const facets = listAt(mesh.cellFacets, cell);
  return [...listAt(mesh.cells, cell)].flatMap((vertex, k) => [vertex, added.get(facets[k]) ?? []].flat());
}

/** Replaces each cell by the rings that `divide` returns for its ring. */
export function divideCells(mesh: Mesh, divide: (ring: number[]) => number[][]): Mesh {
  const cells = Array.from({ length: mesh.cellCount }, (_, cell) =>
    divide([...listAt(mesh.cells, cell)]).map((ring) => [cell, ring] as const),
  ).flat();
  return cells.length === mesh.cellCount ? mesh : rebuilt(mesh, mesh.vertices, cells);
}

export function listEars(xy: Float64Array, ring: readonly number[]): number[][] {
  const corners = triangulate(xy, ring);
  return Array.from({ length: corners.length / 3 }, (_, t) => corners.slice(3 * t, 3 * t + 3));
}

/**
 * Divides a ring until one chord separates the signs in each part. A convex one that is crossed several times is
 * divided along a diagonal that follows a strip of one sign, if there is one; any other, into triangles.
 */
function simplifyRing(xy: Float64Array, ring: number[], signs: Float64Array, levels: Levels): number[][] {
  const signed = ring.filter((vertex) => signs[vertex] !== 0);
  const runStarts = signed.filter((vertex, k) => signs[vertex] !== signs[signed.at(k - 1) ?? vertex]);
  if (runStarts.length === 0) return [ring];
  if (convexity(xy, ring) === "none") return listEars(xy, ring);
  if (runStarts.length === 2) return [ring];
  for (const [k, a] of runStarts.entries()) {
    for (const b of runStarts.slice(k + 1).filter((vertex) => signs[vertex] === signs[a])) {
      const [from, to] = [ring.indexOf(a), ring.indexOf(b)];
      const halves = [ring.slice(from, to + 1), [...ring.slice(to), ...ring.slice(0, from + 1)]];
      const followsStrip =
        halves.every((half) => signedArea(xy, half) > ROUND_OFF * signedArea(xy, ring)) &&
        levels([0.25, 0.5, 0.75].flatMap((t) => along(xy, a, b, t))).every((level) => Math.sign(level) === signs[a]) &&
        [a, b].every((vertex) => runStarts.includes(signed[(signed.indexOf(vertex) + 1) % signed.length]));
      if (followsStrip) return halves.flatMap((half) => simplifyRing(xy, half, signs, levels));
    }
  }
  return listEars(xy, ring);
}

/** A name for each facet that must keep its line, which those with the same tags share: on the boundary, tagged, or between regions. */
function fixedLines({ boundaryFacets, boundaries, regions, cellFacets, facetCells }: Mesh): Map<number, string> {
  const names = new Map(Array.from(boundaryFacets, (facet) => [facet, "boundary"]));
  const name = (facet: number, tag: string): unknown => names.set(facet, `${names.get(facet) ?? ""} ${tag}`);
  for (const [tag, facets] of boundaries) for (const facet of facets) name(facet, tag);
  for (const [tag, cells] of regions) {
    const own = new Set(cells);
    for (const cell of cells)
      for (const facet of listAt(cellFacets, cell))
        if (own.has(facetCells[2 * facet]) !== own.has(facetCells[2 * facet + 1])) name(facet, tag);
  }
  return names;
}

/** Moves the vertices that would leave a tiny triangle or a sliver onto the interface, along one of their edges. Those from `fixedFrom` on stay. */
function collapseCorners(
  mesh: Mesh,
  xy: Float64Array,
  signs: Float64Array,
  places: Map<number, number>,
  share: number,
  fixedFrom: number,
): void {
  const facetsAt = transpose(mesh.facets, mesh.vertexCount),
    cellsAt = transpose(mesh.cells, mesh.vertexCount),
    fixed = fixedLines(mesh);
  for (const vertex of new Set([...places.keys()].flatMap((facet) => [...listAt(mesh.facets, facet)]))) {
    const edges = Array.from(listAt(facetsAt, vertex), (facet) => {
      const [a, b] = listAt(mesh.facets, facet),
        t = signs[a] * signs[b] < 0 ? places.get(facet) : undefined;
      return { facet, other: a + b - vertex, reach: t === undefined ? Infinity : a === vertex ? t : 1 - t };
    }).sort((p, q) => Math.min(p.reach, 1) - Math.min(q.reach, 1));
    const cells = [...listAt(cellsAt, vertex)],
      lines = edges.filter(({ facet }) => fixed.has(facet));
    const isTiny = (cell: number): boolean => {
      const [p, q] = edges.filter(({ facet }) => listAt(mesh.cellFacets, cell).includes(facet));
      return (p.reach * q.reach * Math.abs(turn(xy, vertex, p.other, q.other))) / 2 < share * mesh.cellMeasure(cell);
    };
    // With the interface on several sides, the vertex is all that shows a thin or small inclusion.
    const isCrossed = ({ facet }: { facet: number }): boolean => places.has(facet);
    const countCrossedEdges = (cell: number): number =>
      edges.filter((edge) => isCrossed(edge) && listAt(mesh.cellFacets, cell).includes(edge.facet)).length;
    const isEnclosed = (): boolean =>
      edges.every(isCrossed) ||
      lines.filter(isCrossed).length > 1 ||
      cells.filter((cell) => countCrossedEdges(cell) === 1).length > 2;
    if (edges[0].reach < ROUND_OFF) signs[vertex] = 0;
    else if (vertex < fixedFrom && (edges[0].reach < share || cells.some(isTiny)) && !isEnclosed()) {
      const [p, q] = lines,
        { other, reach } = p ?? edges[0],
        before = xy.slice(2 * vertex, 2 * vertex + 2);
      const isOnLine =
        lines.length === 2 &&
        fixed.get(p.facet) === fixed.get(q.facet) &&
        Math.abs(turn(xy, vertex, p.other, q.other)) < ROUND_OFF * mesh.cellMeasure(cells[0]);
      if (reach > LONGEST_MOVE || (lines.length > 0 && !isOnLine)) continue;
      xy.set(along(xy, vertex, other, reach), 2 * vertex);
      if (cells.every((cell) => convexity(xy, listAt(mesh.cells, cell)) !== "none")) signs[vertex] = 0;
      else xy.set(before, 2 * vertex);
    }
  }
}

/** The two sides of a ring that has one run of each sign, with zeros between them; or the ring if it is not crossed. */
function parts(xy: Float64Array, ring: readonly number[], signs: Float64Array): number[][] {
  const negative = ring.findIndex((vertex) => signs[vertex] < 0),
    turned = [...ring.slice(negative), ...ring.slice(0, negative)];
  const first = turned.findIndex((vertex) => signs[vertex] > 0),
    last = turned.findLastIndex((vertex) => signs[vertex] > 0);
  if (negative < 0 || first < 0) return [turned];
  const both = [[...turned.slice(last + 1), ...turned.slice(0, first)], turned.slice(first - 1, last + 2)];
  const isWiderThanRoundOff = (part: number[]): boolean => {
    const bounds = boundsOf(pick(xy, 2, part), 2);
    return signedArea(xy, part) > diagonalOf(bounds) * toleranceOf(bounds, 0);
  };
  return both.every(isWiderThanRoundOff) ? both : [turned];
}

/** `collapse` is the option of `cutMesh`, which moves only the vertices below `fixedFrom`. */
export function cutAlongChords(given: Mesh, levels: Levels, collapse: number, fixedFrom: number): ChordCut {
  const old = levels(given.vertices).map(Math.sign);
  const mesh = divideCells(given, (ring) => simplifyRing(given.vertices, ring, old, levels)),
    moved = mesh.vertices.slice();
  collapseCorners(mesh, moved, old, crossings(mesh, moved, old, levels), collapse, fixedFrom);

  const places = [...crossings(mesh, moved, old, levels)],
    added = new Map(places.map(([facet], k) => [facet, mesh.vertexCount + k]));
  const xy = new Float64Array(moved.length + 2 * places.length),
    signs = new Float64Array(xy.length / 2),
    ends = mesh.facets.items;
  xy.set(moved);
  xy.set(
    places.flatMap(([facet, t]) => along(moved, ends[2 * facet], ends[2 * facet + 1], t)),
    moved.length,
  );
  signs.set(old);
  const cells = Array.from({ length: mesh.cellCount }, (_, cell) =>
    parts(xy, listRingWith(mesh, cell, added), signs).map((part) => [cell, part] as const),
  ).flat();
  const cut = rebuilt(mesh, xy, cells, added),
    { facetCells } = cut;
  const sides = cells.map(([, ring], cell) =>
    Number((ring.reduce((sum, vertex) => sum + signs[vertex], 0) || levels(cut.cellCentre(cell))[0]) > 0),
  );
  const seam = indicesWhere(
    cut.facetCount,
    (facet) => facetCells[2 * facet + 1] >= 0 && sides[facetCells[2 * facet]] !== sides[facetCells[2 * facet + 1]],
  );
  return { mesh: cut, sides, seam };
}
