/** Trims a Voronoi diagram to a domain, by laying the cells near its sides over them. */
import { nextEdge, previousEdge, triangleOf } from "../../geometry/delaunay.ts";
import { pick } from "../../geometry/points.ts";
import { convexity, distance, distanceToPolygon } from "../../geometry/polygon.ts";
import { countOf, indicesWhere, listAt } from "../../lists.ts";
import { arrange } from "../domain/arrange.ts";
import { edgeKey, joined, pointAt } from "../domain/curves.ts";
import { type Border, type Partition, partition } from "../domain/partition.ts";
import { settleOnSides, type Walls, wallBetween, wallsOf } from "./finish.ts";
import type { Layout } from "./layout.ts";
import type { CutDiagram } from "./lloyd.ts";

/** A simple polygon in one region. One for each site has that site's number, and the rest have −1. */
export interface Piece {
  ring: number[];
  readonly label: number;
  readonly site: number;
}

/** The cells that the sides reach, and their neighbours, trimmed. */
export interface Band {
  /** The layout's points come first. */
  readonly points: Float64Array;
  readonly pieces: Piece[];
  readonly walls: Walls;
  /** The sites whose cells the pieces replace. */
  readonly sites: Int32Array;
  /** The point that each vertex of the diagram has become, or −1. */
  readonly pointOf: Int32Array;
}

/** Well below the most vertices that a cell may have. */
const LONGEST_RING = 1024;

function bandSites({ cells, vertices, cuts }: CutDiagram): Int32Array {
  const isNear = new Uint8Array(vertices.length / 2),
    { offsets, items } = cells;
  for (const site of cuts.keys()) for (const vertex of listAt(cells, site)) isNear[vertex] = 1;
  return indicesWhere(countOf(cells), (site) => {
    for (let p = offsets[site]; p < offsets[site + 1]; p++) if (isNear[items[p]]) return true;
    return false;
  });
}

/** Grows a polygon from a triangle, within its face. It never meets itself, so a hole or a slit leaves triangles over. */
function grow({ triangles, halfedges, segmentOf }: Partition, first: number, isTaken: Uint8Array): number[] {
  const front = [3 * first, 3 * first + 1, 3 * first + 2],
    next = new Map(front.map((e) => [triangles[e], triangles[nextEdge(e)]]));
  isTaken[first] = 1;
  for (const e of front) {
    const twin = halfedges[e],
      apex = triangles[previousEdge(twin)];
    if (segmentOf[e] >= 0 || isTaken[triangleOf(twin)] || next.has(apex) || next.size >= LONGEST_RING) continue;
    isTaken[triangleOf(twin)] = 1;
    next.set(triangles[e], apex).set(apex, triangles[twin]);
    front.push(nextEdge(twin), previousEdge(twin));
  }
  const ring = [triangles[3 * first]];
  while (ring.length < next.size) ring.push(next.get(ring[ring.length - 1]) ?? -1);
  return ring;
}

/** Each site's own piece grows from the triangle nearest to it. */
function piecesOf(faces: Partition, sites: Float64Array): Piece[] {
  const { points, triangles, faceOf, labels } = faces,
    isTaken = new Uint8Array(faceOf.length);
  const kept = indicesWhere(faceOf.length, (t) => labels[faceOf[t]].every((label) => label > 0));
  const nearest = new Map<number, { t: number; away: number }>();
  for (const t of kept) {
    const site = labels[faceOf[t]][1] - 1,
      away = distanceToPolygon(points, triangles.subarray(3 * t, 3 * t + 3), ...pointAt(sites, site));
    if (away < (nearest.get(site)?.away ?? Infinity)) nearest.set(site, { t, away });
  }
  const pieceAt = (t: number, site: number): Piece => ({
    ring: grow(faces, t, isTaken),
    label: labels[faceOf[t]][0],
    site,
  });
  const pieces = [...nearest].map(([site, { t }]) => pieceAt(t, site));
  for (const t of kept) if (!isTaken[t]) pieces.push(pieceAt(t, -1));
  return pieces;
}

/** The outline of two rings that meet along one run of edges, none of them a wall, and nowhere else. */
function fuse(first: readonly number[], second: readonly number[], walls: Walls): number[] | undefined {
  const places = new Map(second.map((p, k) => [p, k])),
    n = first.length,
    m = second.length;
  const isShared = first.map((p, k) => second[((places.get(first[(k + 1) % n]) ?? NaN) + 1) % m] === p);
  const run = isShared.filter(Boolean).length,
    start = isShared.findIndex((shared, k) => shared && !isShared[(k + n - 1) % n]);
  if (first.filter((p) => places.has(p)).length !== run + 1 || n + m > 2 * LONGEST_RING) return undefined;
  if (first.some((p, k) => isShared[k] && wallBetween(walls, p, first[(k + 1) % n]) >= 0)) return undefined;
  const from = places.get(first[start]) ?? 0;
  return [
    ...Array.from({ length: n - run }, (_, k) => first[(start + run + k) % n]),
    ...Array.from({ length: m - run }, (_, k) => second[(from + k) % m]),
  ];
}

/** Joins each piece that has no site to a neighbour: one that stays convex, or else the one along its longest edge. */
function adoptOrphans(points: Float64Array, pieces: readonly Piece[], walls: Walls): Piece[] {
  const owners = new Map<number, Piece>();
  const own = (piece: Piece): void =>
    piece.ring.forEach((p, k, ring) => owners.set(edgeKey(p, ring[(k + 1) % ring.length]), piece));
  const adopt = (orphan: Piece): boolean => {
    const offers = orphan.ring.flatMap((p, k, ring) => {
      const q = ring[(k + 1) % ring.length],
        host = owners.get(edgeKey(q, p)),
        fused = host && fuse(host.ring, ring, walls);
      return fused
        ? [{ host, fused, isConvex: Number(convexity(points, fused) !== "none"), length: distance(points, p, q) }]
        : [];
    });
    if (offers.length === 0) return false;
    const [{ host, fused }] = offers.sort((p, q) => q.isConvex - p.isConvex || q.length - p.length);
    [host.ring, orphan.ring] = [fused, []];
    own(host);
    return true;
  };
  pieces.forEach(own);
  for (let isBusy = true; isBusy;) isBusy = pieces.filter((piece) => piece.site < 0 && adopt(piece)).length > 0;
  return pieces.filter(({ ring }) => ring.length > 0);
}

/** The neighbours of the cut cells are only listed, unless round-off puts a vertex on one of their edges. */
export function trim(layout: Layout, diagram: CutDiagram, overlaid = new Set(diagram.cuts.keys())): Band {
  const { cells, neighbours, vertices } = diagram,
    sites = bandSites(diagram);
  const pointOf = new Int32Array(vertices.length / 2).fill(-1),
    used: number[] = [],
    borders: (Border & { side?: number })[] = [];
  const add = (v: number): number =>
    pointOf[v] < 0 ? (pointOf[v] = layout.points.length / 2 + used.push(v) - 1) : pointOf[v];
  for (const site of overlaid) {
    for (let next = cells.offsets[site], end = cells.offsets[site + 1], p = end - 1; next < end; p = next++) {
      const other = overlaid.has(neighbours[p]) ? neighbours[p] : -1;
      if (other < site)
        borders.push({ a: add(cells.items[p]), b: add(cells.items[next]), left: site + 1, right: other + 1, layer: 1 });
    }
  }
  const sides = layout.sides.map(({ a, b, left, right }, side) => ({ a, b, left, right, layer: 0, side }));
  const { points, names, edges } = arrange(
    joined(layout.points, pick(vertices, 2, used)),
    [...sides, ...borders],
    layout.tolerance,
  );
  const countOpen = (list: readonly Border[]): number =>
    list.filter(({ layer, right }) => layer === 1 && right === 0).length;
  if (overlaid.size < sites.length && countOpen(edges.flatMap(({ parts }) => parts)) !== countOpen(borders))
    return trim(layout, diagram, new Set(sites));
  for (const v of used) pointOf[v] = names[pointOf[v]];
  const pieces = piecesOf(partition(points, edges, 2), diagram.sites),
    more: number[] = [],
    walls = wallsOf(edges);
  for (const site of sites.filter((each) => !overlaid.has(each))) {
    const ring = [...listAt(cells, site)].map((v) =>
      pointOf[v] < 0 ? (pointOf[v] = (points.length + more.push(...pointAt(vertices, v))) / 2 - 1) : pointOf[v],
    );
    pieces.push({ ring, label: layout.labelAt(...pointAt(diagram.sites, site)), site });
  }
  const all = joined(points, more);
  settleOnSides(layout, all, walls);
  return { points: all, pieces: adoptOrphans(all, pieces, walls), walls, sites, pointOf };
}
