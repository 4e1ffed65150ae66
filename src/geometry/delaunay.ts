/** Constrained Delaunay triangulations. Half-edge e of triangle ⌊e / 3⌋ leaves the point `triangles[e]`. */
import Constrainautor from "@kninnug/constrainautor";
import Delaunator from "delaunator";
import { PolytopalError } from "../errors.ts";

export interface Triangulation {
  /** Three points for each triangle, counter-clockwise. Of repeated points, only one is used. */
  readonly triangles: Int32Array;
  /** The twin of each half-edge, or −1 on the convex hull. */
  readonly halfedges: Int32Array;
  /** The segment that each half-edge lies on, or −1. */
  readonly segmentOf: Int32Array;
}

export const nextEdge = (e: number): number => (e % 3 === 2 ? e - 2 : e + 1);
export const previousEdge = (e: number): number => (e % 3 === 0 ? e + 2 : e - 1);
export const triangleOf = (e: number): number => (e / 3) | 0;

/**
 * Triangulates the convex hull of flat points so that each segment, a pair of point numbers, is an edge.
 * Segments may meet only at their ends. Collinear points give no triangles.
 */
export function constrainedDelaunay(points: Float64Array, segments: ArrayLike<number> = []): Triangulation {
  // Delaunator's y axis points down.
  const delaunay = new Delaunator(points.map((value, i) => (i & 1 ? -value : value)));
  const { buffer, byteOffset, length } = delaunay.triangles,
    { halfedges } = delaunay;
  const triangles = new Int32Array(buffer, byteOffset, length),
    segmentOf = new Int32Array(length).fill(-1);
  if (segments.length === 0) return { triangles, halfedges, segmentOf };
  try {
    const constrainer = new Constrainautor(delaunay);
    for (let s = 0; s < segments.length; s += 2) constrainer.constrainOne(segments[s], segments[s + 1]);
    for (let s = 0; s < segments.length; s += 2) {
      const e = Math.abs(constrainer.findEdge(segments[s], segments[s + 1]));
      if (e === Infinity) throw new Error("A segment is no edge");
      segmentOf[e] = s / 2;
      if (halfedges[e] >= 0) segmentOf[halfedges[e]] = s / 2;
    }
  } catch (cause) {
    throw new PolytopalError(
      "invalid-mesh",
      "the boundary cannot be triangulated: its edges cross, or its points coincide",
      { cause },
    );
  }
  return { triangles, halfedges, segmentOf };
}

/** Numbers the faces into which the segments divide a triangulation, and gives that of each triangle. */
export function facesOf({ halfedges, segmentOf }: Triangulation): { faceOf: Int32Array; count: number } {
  const faceOf = new Int32Array(halfedges.length / 3).fill(-1);
  let count = 0;
  for (let first = 0; first < faceOf.length; first++) {
    if (faceOf[first] >= 0) continue;
    faceOf[first] = count;
    for (let stack = [first], t = stack.pop(); t !== undefined; t = stack.pop()) {
      for (let e = 3 * t; e < 3 * t + 3; e++) {
        if (halfedges[e] < 0 || segmentOf[e] >= 0 || faceOf[triangleOf(halfedges[e])] >= 0) continue;
        faceOf[triangleOf(halfedges[e])] = count;
        stack.push(triangleOf(halfedges[e]));
      }
    }
    count++;
  }
  return { faceOf, count };
}
