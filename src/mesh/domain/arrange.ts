/** Cuts curves where they meet, so that they share nothing but ends or whole edges. */
import { PolytopalError } from "../../errors.ts";
import {
  boxAround,
  crossings,
  type Curve,
  cutAt,
  edgeKey,
  footOf,
  indexCurves,
  indexPoints,
  joined,
  liesOn,
  pointAt,
  distanceTo,
} from "./curves.ts";

/** A curve of the arrangement, and the parts of the given curves that lie on it, in either direction. */
export interface Edge<C> extends Curve {
  readonly parts: C[];
}

export interface Arrangement<C> {
  /** The given points, then the crossings. */
  readonly points: Float64Array;
  /** The point that stands for each: the first of those that coincide. */
  readonly names: Int32Array;
  readonly edges: Edge<C>[];
}

/** Each cut moves a curve by up to the tolerance, which can make new crossings; two or three rounds are usual. */
const MAX_ROUNDS = 40;

/** For each point, the first one within the tolerance that stands for itself. */
export function nameCoincident(xy: Float64Array, tolerance: number, index = indexPoints(xy)): Int32Array {
  const names = new Int32Array(xy.length / 2).fill(-1);
  for (let p = 0; p < names.length; p++) {
    if (names[p] >= 0) continue;
    const [x, y] = pointAt(xy, p);
    for (const q of index.search(x - tolerance, y - tolerance, x + tolerance, y + tolerance))
      if (names[q] < 0 && distanceTo(xy, q, x, y) <= tolerance) names[q] = p;
  }
  return names;
}

function gather<C extends Curve>(curves: readonly C[], tolerance: number): Edge<C>[] {
  const byEnds = new Map<number, Edge<C>[]>();
  for (const curve of curves) {
    const { a, b, circle } = curve,
      key = edgeKey(Math.min(a, b), Math.max(a, b)),
      edges = byEnds.get(key) ?? [];
    const same = edges.find((edge) =>
      edge.circle && circle
        ? edge.a === a && Math.abs(edge.circle.radius - circle.radius) <= 2 * tolerance
        : edge.circle === circle,
    );
    if (same) same.parts.push(curve);
    else byEnds.set(key, [...edges, { a, b, circle, parts: [curve] }]);
  }
  return [...byEnds.values()].flat();
}

/** Points within the tolerance become one, and a point that near a curve cuts it. */
export function arrange<C extends Curve>(given: Float64Array, curves: readonly C[], tolerance: number): Arrangement<C> {
  for (let round = 0, points = given; round < MAX_ROUNDS; round++) {
    const xy = points,
      pointIndex = indexPoints(xy),
      names = nameCoincident(xy, tolerance, pointIndex);
    const renamed = curves.map((curve) =>
      names[curve.a] === curve.a && names[curve.b] === curve.b
        ? curve
        : { ...curve, a: names[curve.a], b: names[curve.b] },
    );
    const edges = gather(
      renamed.filter(({ a, b }) => a !== b),
      tolerance,
    );
    const cuts = edges.map((edge) =>
      pointIndex.search(
        ...boxAround(xy, edge, tolerance),
        (p) => names[p] === p && p !== edge.a && p !== edge.b && liesOn(xy, edge, xy[2 * p], xy[2 * p + 1], tolerance),
      ),
    );
    const added: number[] = [];
    if (edges.length > 0 && cuts.every((list) => list.length === 0)) {
      const index = indexCurves(xy, edges);
      edges.forEach((edge, i) => {
        for (const j of index.search(...boxAround(xy, edge, tolerance), (other) => other > i)) {
          for (const point of crossings(xy, edge, edges[j], tolerance)) {
            const p = (xy.length + added.push(...point)) / 2 - 1;
            cuts[i].push(p);
            cuts[j].push(p);
          }
        }
      });
    }
    if (cuts.every((list) => list.length === 0)) return { points, names, edges };
    const all = (points = joined(xy, added));
    curves = edges.flatMap(({ parts }, i) =>
      parts.flatMap((part) =>
        cutAt(
          part,
          cuts[i].sort((p, q) => footOf(all, part, ...pointAt(all, p)) - footOf(all, part, ...pointAt(all, q))),
        ),
      ),
    );
  }
  throw new PolytopalError("invalid-input", "the domain has details too small for the precision of its coordinates");
}
