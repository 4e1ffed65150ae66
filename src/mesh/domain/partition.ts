/** The faces into which edges divide the plane, and what covers each. */
import { constrainedDelaunay, facesOf, type Triangulation, triangleOf } from "../../geometry/delaunay.ts";
import { boundsOf, diagonalOf } from "../../geometry/points.ts";
import { indicesWhere } from "../../lists.ts";
import type { Edge } from "./arrange.ts";
import { type Curve, joined } from "./curves.ts";

/** A curve of one of several drawings laid over each other, with that drawing's label on either side. Outside is 0. */
export interface Border extends Curve {
  readonly left: number;
  readonly right: number;
  /** Default 0. */
  readonly layer?: number;
}

export interface Partition extends Triangulation {
  /** The given points, and four far ones. */
  readonly points: Float64Array;
  /** The face of each triangle. */
  readonly faceOf: Int32Array;
  /** For each face, its label in each layer. */
  readonly labels: readonly Int32Array[];
}

/** Four points around everything, in no special position. */
export function farFrame(xy: Float64Array): number[] {
  const bounds = boundsOf(xy, 2),
    far = 3 * diagonalOf(bounds),
    [x, y] = bounds.min;
  return [
    x - far,
    y - far,
    x + 1.41 * far,
    y - 1.07 * far,
    x + 1.53 * far,
    y + 1.62 * far,
    x - 1.13 * far,
    y + 1.74 * far,
  ];
}

/**
 * Triangulates edges that meet only at their ends, with any further points that `isUsed` picks. A label changes by
 * left − right across each border, so that borders which coincide add up, and no point is ever tested.
 */
export function partition(
  xy: Float64Array,
  edges: readonly Edge<Border>[],
  layers: number,
  isUsed?: (p: number) => boolean,
): Partition {
  const points = joined(xy, farFrame(xy)),
    numbers = new Int32Array(points.length / 2).fill(1, -4);
  for (const { a, b } of edges) numbers[a] = numbers[b] = 1;
  const used = indicesWhere(numbers.length, (p) => numbers[p] === 1 || isUsed?.(p) === true);
  used.forEach((p, i) => (numbers[p] = i));
  const triangulation = constrainedDelaunay(
    new Float64Array(2 * used.length).map((_, i) => points[2 * used[i >> 1] + (i & 1)]),
    edges.flatMap(({ a, b }) => [numbers[a], numbers[b]]),
  );
  const { halfedges, segmentOf } = triangulation,
    triangles = triangulation.triangles.map((i) => used[i]);
  const { faceOf, count } = facesOf(triangulation),
    exits = Array.from({ length: count }, (): number[] => []);
  segmentOf.forEach((segment, e) => segment >= 0 && exits[faceOf[triangleOf(e)]].push(e));
  const labels = new Array<Int32Array>(count),
    reached = [faceOf[triangleOf(halfedges.indexOf(-1))]];
  labels[reached[0]] = new Int32Array(layers);
  for (const face of reached) {
    for (const e of exits[face]) {
      const beyond = faceOf[triangleOf(halfedges[e])];
      if (labels[beyond]) continue;
      labels[beyond] = labels[face].slice();
      for (const { a, left, right, layer = 0 } of edges[segmentOf[e]].parts)
        labels[beyond][layer] += a === triangles[e] ? right - left : left - right;
      reached.push(beyond);
    }
  }
  return { points, triangles, halfedges, segmentOf, faceOf, labels };
}

/** Sides that meet only at their ends, as edges. */
export function asEdges<C extends Curve>(sides: readonly C[]): Edge<C>[] {
  return sides.map((side) => ({ a: side.a, b: side.b, parts: [side] }));
}
