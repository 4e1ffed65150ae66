/** Divides curves, and replaces arcs by chords that cross nothing. */
import { distance } from "../../geometry/polygon.ts";
import { boxAround, type Curve, cutAt, edgeKey, indexPoints, joined, offsetOf, pointAlong, sweepOf } from "./curves.ts";

export interface Drawing<C> {
  readonly points: Float64Array;
  readonly sides: readonly C[];
}

/** The shares at which a curve is cut into so many equal parts. */
export function evenShares(parts: number): number[] {
  return Array.from({ length: Math.max(0, parts - 1) }, (_, k) => (k + 1) / parts);
}

/** The fewest chords for an arc, if its whole circle has `perCircle`; 1 for a segment. */
export function fewestChords(xy: Float64Array, curve: Curve, perCircle: number): number {
  return Math.max(1, Math.ceil((sweepOf(xy, curve) * perCircle) / (2 * Math.PI) - 0.01));
}

/** Cuts each side at ascending shares of its length. */
export function divide<C extends Curve>(
  { points, sides }: Drawing<C>,
  sharesOf: (side: C, i: number) => readonly number[],
): Drawing<C> {
  const added: number[] = [];
  const parts = sides.flatMap((side, i) =>
    cutAt(
      side,
      sharesOf(side, i).map((share) => (points.length + added.push(...pointAlong(points, side, share))) / 2 - 1),
    ),
  );
  return { points: joined(points, added), sides: parts };
}

/** Halves arcs until nothing lies between any and its chord, so that the chords bound the same faces. */
export function clearChords<C extends Curve>(drawing: Drawing<C>, tolerance: number): Drawing<C> {
  const { points: xy, sides } = drawing;
  if (!sides.some(({ circle }) => circle)) return drawing;
  const index = indexPoints(xy),
    uses = new Map<number, number>(),
    isEnd = new Uint8Array(xy.length / 2);
  const keyOf = ({ a, b }: Curve): number => edgeKey(Math.min(a, b), Math.max(a, b));
  for (const side of sides) {
    uses.set(keyOf(side), (uses.get(keyOf(side)) ?? 0) + 1);
    isEnd[side.a] = isEnd[side.b] = 1;
  }
  const next = divide(drawing, (side) => {
    const { a, b, circle } = side;
    if (!circle || distance(xy, a, b) < 8 * tolerance) return [];
    const isInTheWay = (p: number): boolean =>
      isEnd[p] === 1 &&
      p !== a &&
      p !== b &&
      offsetOf(xy, side, xy[2 * p], xy[2 * p + 1]) <= tolerance &&
      Math.hypot(xy[2 * p] - circle.x, xy[2 * p + 1] - circle.y) <= circle.radius + tolerance;
    return uses.get(keyOf(side)) !== 1 || index.search(...boxAround(xy, side), isInTheWay).length > 0 ? [0.5] : [];
  });
  return next.sides.length === sides.length ? drawing : clearChords(next, tolerance);
}
