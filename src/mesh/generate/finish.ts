/** Turns cells that fill a layout into a mesh: opens the slits, and tags sides and regions. */
import { countOf, DisjointSets, type Lists } from "../../lists.ts";
import { dropUnusedVertices } from "../compact.ts";
import type { Edge } from "../domain/arrange.ts";
import { besideChord, type Curve, edgeKey, footOf, joined, pointAt } from "../domain/curves.ts";
import type { Outline } from "../domain/outline.ts";
import { type Mesh, polygonMesh } from "../mesh.ts";

/** The sides of the layout that each vertex on one lies on. */
export type Walls = ReadonlyMap<number, readonly number[]>;

/** From the edges of an arrangement, whose parts know which side they are of. */
export function wallsOf(edges: readonly Edge<Curve & { readonly side?: number }>[]): Walls {
  const walls = new Map<number, number[]>();
  for (const { a, b, side } of edges.flatMap(({ parts }) => parts))
    if (side !== undefined) for (const p of [a, b]) walls.set(p, [...new Set(walls.get(p)).add(side)]);
  return walls;
}

/** Puts the vertices that were within the tolerance of a side right on it. */
export function settleOnSides({ points, sides }: Outline, xy: Float64Array, walls: Walls): void {
  for (const [p, [side]] of walls)
    if (2 * p >= points.length)
      xy.set(besideChord(points, sides[side], footOf(points, sides[side], ...pointAt(xy, p))), 2 * p);
}

/** The side along which two vertices lie, or −1. */
export function wallBetween(walls: Walls, a: number, b: number): number {
  return walls.get(a)?.find((side) => walls.get(b)?.includes(side)) ?? -1;
}

/** An edge of a cell that starts or ends on a side: its ends, their places in the cells' items, and the side it runs along. */
interface WallEdge {
  readonly a: number;
  readonly b: number;
  readonly from: number;
  readonly to: number;
  readonly side: number;
}

function wallEdges({ offsets, items }: Lists, walls: Walls, vertexCount: number): WallEdge[] {
  const isOnWall = new Uint8Array(vertexCount),
    edges: WallEdge[] = [];
  for (const vertex of walls.keys()) isOnWall[vertex] = 1;
  for (let cell = 0; cell + 1 < offsets.length; cell++) {
    for (let to = offsets[cell], from = offsets[cell + 1] - 1; to < offsets[cell + 1]; from = to++) {
      const a = items[from],
        b = items[to];
      if (isOnWall[a] || isOnWall[b]) edges.push({ a, b, from, to, side: wallBetween(walls, a, b) });
    }
  }
  return edges;
}

/** Gives each fan of cells around a vertex of a slit its own copy of the vertex, and returns all vertices. */
function openSlits(
  { sides }: Outline,
  vertices: Float64Array,
  items: Int32Array,
  edges: readonly WallEdge[],
): Float64Array {
  const isSlit = ({ side }: WallEdge): boolean => sides[side]?.slit !== undefined;
  const onSlit = new Set(edges.filter(isSlit).flatMap(({ a, b }) => [a, b]));
  if (onSlit.size === 0) return vertices;
  const fans = new DisjointSets(items.length),
    byEnds = new Map(edges.map((edge) => [edgeKey(edge.a, edge.b), edge]));
  for (const edge of edges) {
    const twin = byEnds.get(edgeKey(edge.b, edge.a));
    if (twin && !isSlit(edge)) fans.join(edge.from, twin.to);
  }
  const copies = new Map<number, number>(),
    added: number[] = [];
  for (const { a, from } of edges.filter(({ a }) => onSlit.has(a))) {
    const fan = fans.find(from);
    items[from] = copies.get(fan) ?? (vertices.length + added.push(...pointAt(vertices, a))) / 2 - 1;
    copies.set(fan, items[from]);
  }
  return joined(vertices, added);
}

function grouped(
  count: number,
  tagOf: (i: number) => string | undefined,
  itemOf: (i: number) => number,
): Map<string, Int32Array> {
  const groups = new Map<string, number[]>();
  for (let i = 0; i < count; i++) {
    const tag = tagOf(i);
    if (tag !== undefined && !groups.get(tag)?.push(itemOf(i))) groups.set(tag, [itemOf(i)]);
  }
  return new Map(
    [...groups].map(([tag, items]) => [
      tag,
      Int32Array.from(items)
        .sort()
        .filter((item, k, all) => item !== all[k - 1]),
    ]),
  );
}

/** Takes over the cells, which run counter-clockwise. */
export function finishMesh(
  layout: Outline,
  xy: Float64Array,
  cells: Lists,
  walls: Walls,
  labelOf: (cell: number) => number,
): Mesh {
  const { points, sides, regions } = layout,
    edges = wallEdges(cells, walls, xy.length / 2);
  const mesh = polygonMesh(
    dropUnusedVertices(openSlits(layout, xy, cells.items, edges), 2, cells.items).vertices,
    cells,
  );
  const along = edges.filter(({ side }) => side >= 0).sort((p, q) => p.side - q.side);
  const tagOf = ({ a, b, side }: WallEdge): string | undefined => {
    const { slit, tag } = sides[side],
      [start, end] = [a, b].map((vertex) => footOf(points, sides[side], ...pointAt(xy, vertex)));
    return slit ? slit[Number(start > end)] : tag;
  };
  return mesh.withLabels({
    boundaries: grouped(
      along.length,
      (i) => tagOf(along[i]),
      (i) => mesh.cellFacets.items[along[i].from],
    ),
    regions: grouped(
      regions.some((name) => name !== undefined) ? countOf(cells) : 0,
      (cell) => regions[labelOf(cell)],
      (cell) => cell,
    ),
  });
}
