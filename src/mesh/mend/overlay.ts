/** Intersects and subtracts coplanar faces whose edges meet only at shared vertices. */
import { triangleOf } from "../../geometry/delaunay.ts";
import { convexity, distanceToPolygon } from "../../geometry/polygon.ts";
import { sequence } from "../../lists.ts";
import { asEdges, partition } from "../domain/partition.ts";
import type { FacetFrame } from "./facet-frame.ts";

export type Edge = readonly [start: number, end: number];

export function getEdges(ring: ArrayLike<number>): Edge[] {
  return Array.from(ring, (start, index) => [start, ring[(index + 1) % ring.length]]);
}

/** Cancels opposite edges, and chains the others into loops without a repeated vertex. */
export function traceLoops(edges: readonly Edge[]): number[][] {
  const successors = new Map<number, number[]>();
  const loops: number[][] = [];
  for (const [start, end] of edges) {
    const opposite = successors.get(end) ?? [];
    if (opposite.includes(start)) opposite.splice(opposite.indexOf(start), 1);
    else successors.getOrInsert(start, []).push(end);
  }
  for (const start of successors.keys()) {
    const path = [start];
    for (let next = successors.get(start)?.pop(); next !== undefined; next = successors.get(next)?.pop()) {
      if (path.includes(next)) loops.push(path.splice(path.indexOf(next)));
      path.push(next);
    }
  }
  return loops;
}

/** Returns the components of the intersection of two rings that are counter-clockwise in `frame`. */
export function intersectRings(frame: FacetFrame, first: readonly number[], second: readonly number[]): number[][] {
  const selectInside = (ring: readonly number[], other: readonly number[], includesShared: boolean): Edge[] => {
    const uv = frame.projectRing(other);
    const indices = sequence(other.length);
    return getEdges(ring).filter(([start, end]) => {
      const index = other.indexOf(start);
      if (index >= 0 && other[(index + 1) % other.length] === end) return includesShared;
      if (index >= 0 && other.at(index - 1) === end) return false;
      const [startU, startV, endU, endV] = frame.projectRing([start, end]);
      return distanceToPolygon(uv, indices, (startU + endU) / 2, (startV + endV) / 2) === 0;
    });
  };
  return traceLoops([...selectInside(first, second, true), ...selectInside(second, first, false)]);
}

/** Returns faces that cover `ring` outside `parts`. They are triangles if the rest is non-convex or has holes. */
export function subtractRings(frame: FacetFrame, ring: readonly number[], parts: readonly number[][]): number[][] {
  const loops = traceLoops([ring, ...parts.map((part) => part.toReversed())].flatMap(getEdges));
  if (loops.every((loop) => convexity(frame.projectRing(loop), sequence(loop.length)) !== "none")) return loops;
  const vertices = [...new Set(loops.flat())];
  const indexOfVertex = new Map(vertices.map((vertex, index) => [vertex, index]));
  const borders = loops
    .flatMap((loop) => getEdges(loop.map((vertex) => indexOfVertex.get(vertex) as number)))
    .map(([a, b]) => ({ a, b, left: 1, right: 0 }));
  const { triangles, faceOf, labels } = partition(frame.projectRing(vertices), asEdges(borders), 1);
  const faces: number[][] = [];
  for (let edge = 0; edge < triangles.length; edge += 3)
    if (labels[faceOf[triangleOf(edge)]][0] > 0)
      faces.push(Array.from(triangles.subarray(edge, edge + 3), (index) => vertices[index]));
  return faces;
}
