/** Makes touching facets conform: welds their vertices, splits their edges, and in 3D overlays their faces. */
import { turn } from "../../geometry/polygon.ts";
import { minus, norm, plus, pointAt, type Vector } from "../../geometry/vector.ts";
import { DisjointSets } from "../../lists.ts";
import { joined } from "../domain/curves.ts";
import type { Contacts, FacetPair } from "./contact.ts";
import { FacetFrame } from "./facet-frame.ts";
import { edgeKey, insertVertices, type Splits, splitFacet } from "./hanging-nodes.ts";
import { type Edge, getEdges, intersectRings, subtractRings } from "./overlay.ts";
import { replaceFacets, type Revision } from "./revise.ts";
import type { Side, Surface } from "./surface.ts";

/** The current ring of each touching facet. */
type Rings = ReadonlyMap<Side, readonly number[]>;

/** A new vertex at which two or more edges cross. */
interface Crossing {
  readonly vertex: number;
  readonly point: Vector;
  readonly edges: Edge[];
}

/** Returns how far each vertex of `sides` may move without collapsing an edge or a cell, and −1 for other vertices. */
function getSnapTolerances(surface: Surface, sides: readonly Side[]): Float64Array {
  const tolerances = new Float64Array(surface.thicknessAt.length).fill(-1);
  for (const { ring } of sides)
    for (const vertex of ring) tolerances[vertex] = Math.min(surface.slack, 0.25 * surface.thicknessAt[vertex]);
  for (const { ring } of sides)
    for (const edge of getEdges(ring))
      for (const vertex of edge) tolerances[vertex] = Math.min(tolerances[vertex], 0.25 * surface.distance(...edge));
  return tolerances;
}

function weldVertices(surface: Surface, tolerances: Float64Array): DisjointSets {
  const welds = new DisjointSets(tolerances.length);
  tolerances.forEach((tolerance, vertex) => {
    if (tolerance < 0) return;
    for (const other of surface.cornersNear([vertex], tolerance))
      if (surface.distance(vertex, other) <= Math.min(tolerance, tolerances[other])) welds.join(vertex, other);
  });
  return welds;
}

/** Finds the vertices of `rings` that lie on their edges. A face receives a vertex once, in its nearest edge. */
function findVerticesOnEdges(surface: Surface, rings: Rings, tolerances: Float64Array, welds: DisjointSets): Splits {
  const edges = new Map<number, { edge: Edge; faces: Set<number>[] }>();
  for (const ring of rings.values()) {
    const face = new Set(ring);
    for (const edge of getEdges(ring)) edges.getOrInsert(edgeKey(...edge), { edge, faces: [] }).faces.push(face);
  }
  const candidates = [...edges].flatMap(([key, { edge, faces }]) => {
    const [start, end] = edge.toSorted((a, b) => a - b);
    const length = surface.distance(start, end);
    const margin = Math.min(surface.slack, 0.25 * surface.thicknessAt[start], 0.25 * surface.thicknessAt[end]);
    return surface.cornersNear(edge, 2 * margin).flatMap((vertex) => {
      if (welds.find(vertex) !== vertex) return [];
      const [position, distance] = surface.place(start, end, vertex);
      const isOnEdge = distance <= Math.min(margin, tolerances[vertex], position, length - position);
      return isOnEdge ? [{ key, vertex, position, distance, faces }] : [];
    });
  });
  const accepted = [];
  for (const candidate of candidates.sort((a, b) => a.distance - b.distance)) {
    if (candidate.faces.some((face) => face.has(candidate.vertex))) continue;
    for (const face of candidate.faces) face.add(candidate.vertex);
    accepted.push(candidate);
  }
  const splits: Splits = new Map();
  for (const { key, vertex } of accepted.sort((a, b) => a.position - b.position))
    splits.getOrInsert(key, []).push(vertex);
  return splits;
}

/** Returns the fraction of the edge `uv[0 … 4)` at which the edge `uv[4 … 8)` crosses it, or undefined. */
function findCrossingFraction(uv: Float64Array): number | undefined {
  const startOffset = turn(uv, 2, 3, 0);
  const endOffset = turn(uv, 2, 3, 1);
  const isCrossing = startOffset * endOffset < 0 && turn(uv, 0, 1, 2) * turn(uv, 0, 1, 3) < 0;
  return isCrossing ? startOffset / (startOffset - endOffset) : undefined;
}

/** Creates a vertex wherever the edges of a pair cross. Returns the extended coordinates and the split edges. */
function findEdgeCrossings(surface: Surface, pairs: readonly FacetPair[], rings: Rings): [Float64Array, Splits] {
  const { vertices } = surface;
  const coordinates: number[] = [];
  const crossingsOfEdge = new Map<number, Crossing[]>();
  const countSharedVertices = (first: Edge, second: Edge): number => first.filter((end) => second.includes(end)).length;
  const addCrossing = (edges: Edge[], point: Vector, tolerance: number): void => {
    const lists = edges.map((edge) => crossingsOfEdge.getOrInsert(edgeKey(...edge), []));
    if (lists[0].some((crossing) => lists[1].includes(crossing))) return;
    // Edges of three bodies may cross at one point. Adjacent edges must not, since the face between them would collapse.
    const existing = lists
      .flat()
      .find(
        (crossing) =>
          norm(minus(crossing.point, point)) <= tolerance &&
          crossing.edges.every((other) => edges.every((edge) => countSharedVertices(edge, other) !== 1)),
      );
    const crossing = existing ?? { vertex: (vertices.length + coordinates.length) / 3, point, edges: [] };
    if (!existing) coordinates.push(...point);
    crossing.edges.push(...edges);
    for (const list of lists) if (!list.includes(crossing)) list.push(crossing);
  };
  for (const { sides, tolerance } of pairs) {
    const frame = new FacetFrame(surface, sides[0]);
    const [firstEdges, secondEdges] = sides.map((side) =>
      getEdges(rings.get(side) ?? []).map((edge) => ({ edge, uv: frame.projectRing(edge) })),
    );
    const uv = new Float64Array(8);
    for (const first of firstEdges) {
      uv.set(first.uv);
      for (const second of secondEdges) {
        uv.set(second.uv, 4);
        const fraction = findCrossingFraction(uv);
        if (fraction === undefined || countSharedVertices(first.edge, second.edge) > 0) continue;
        const [start, end] = first.edge.map((vertex) => pointAt(vertices, vertex));
        addCrossing([first.edge, second.edge], plus(start, minus(end, start), fraction), tolerance);
      }
    }
  }
  const splits: Splits = new Map();
  for (const [key, crossings] of crossingsOfEdge) {
    const [start] = crossings[0].edges.filter((edge) => edgeKey(...edge) === key);
    const getDistance = ({ point }: Crossing): number => norm(minus(point, pointAt(vertices, Math.min(...start))));
    splits.set(
      key,
      crossings.sort((a, b) => getDistance(a) - getDistance(b)).map(({ vertex }) => vertex),
    );
  }
  return [joined(vertices, coordinates), splits];
}

/** Returns the faces that replace each facet: its intersections with the opposite facets, and the rest. */
function overlayFaces(vertices: Float64Array, pairs: readonly FacetPair[], rings: Rings): Map<number, number[][]> {
  const intersections = new Map<Side, number[][]>();
  for (const { sides } of pairs) {
    const [first, second] = sides.map((side) => rings.get(side) ?? []);
    for (const loop of intersectRings(new FacetFrame({ vertices }, sides[0]), first, second.toReversed())) {
      intersections.getOrInsert(sides[0], []).push(loop);
      intersections.getOrInsert(sides[1], []).push(loop.toReversed());
    }
  }
  return new Map(
    [...intersections].map(([side, parts]) => [
      side.facet,
      [...parts, ...subtractRings(new FacetFrame({ vertices }, side), rings.get(side) ?? [], parts)],
    ]),
  );
}

/** `surface` is the boundary of `mesh`. Welded vertices become unused, and new ones are appended. */
export function joinContacts(mesh: Revision, surface: Surface, { touching, slivers }: Contacts): Revision {
  const sides = [...new Set(touching.flatMap((pair) => pair.sides))];
  const tolerances = getSnapTolerances(surface, sides);
  const welds = weldVertices(surface, tolerances);
  const getRings = (revise: (ring: Int32Array) => number[]): Rings =>
    new Map(sides.map((side) => [side, revise(side.ring)]));
  const weldRing = (ring: Int32Array): number[] => Array.from(ring, (vertex) => welds.find(vertex));
  const splits = findVerticesOnEdges(surface, getRings(weldRing), tolerances, welds);
  if (mesh.dimension === 2) return replaceFacets(mesh, (ring) => splitFacet(weldRing(ring), splits));

  const splitRing = (ring: Int32Array): number[] => insertVertices(weldRing(ring), splits);
  const rings = getRings(splitRing);
  const pairs = [...touching, ...slivers.filter((pair) => pair.sides.every((side) => rings.has(side)))];
  const [vertices, crossings] = findEdgeCrossings(surface, pairs, rings);
  const crossRing = (ring: Int32Array): number[] => insertVertices(splitRing(ring), crossings);
  const faces = overlayFaces(vertices, pairs, getRings(crossRing));
  return replaceFacets({ ...mesh, vertices }, (ring, facet) => faces.get(facet) ?? [crossRing(ring)]);
}
