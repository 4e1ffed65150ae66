/** Straight segments and circular arcs between numbered points. */
import { asin, atan2, cos, sin } from "../../geometry/angles.ts";
import Flatbush from "flatbush";
import { distance, orientation, turn } from "../../geometry/polygon.ts";

export type Point = [x: number, y: number];

export interface Circle {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
}

/** An arc runs counter-clockwise from a to b within one quadrant of its circle, so its ends span its bounding box. */
export interface Curve {
  readonly a: number;
  readonly b: number;
  readonly circle?: Circle;
}

export const pointAt = (xy: ArrayLike<number>, p: number): Point => [xy[2 * p], xy[2 * p + 1]];

export function distanceTo(xy: ArrayLike<number>, p: number, x: number, y: number): number {
  return Math.sqrt((xy[2 * p] - x) ** 2 + (xy[2 * p + 1] - y) ** 2);
}

/** The share of the way from a to b at which a point's foot lies. */
export function footOf(xy: Float64Array, { a, b }: Curve, x: number, y: number): number {
  const ex = xy[2 * b] - xy[2 * a],
    ey = xy[2 * b + 1] - xy[2 * a + 1];
  return ((x - xy[2 * a]) * ex + (y - xy[2 * a + 1]) * ey) / (ex * ex + ey * ey);
}

/** The distance from the line through a and b, positive on its left. */
export function offsetOf(xy: Float64Array, { a, b }: Curve, x: number, y: number): number {
  return (
    ((xy[2 * b] - xy[2 * a]) * (y - xy[2 * a + 1]) - (xy[2 * b + 1] - xy[2 * a + 1]) * (x - xy[2 * a])) /
    distance(xy, a, b)
  );
}

/** The point at a share of the way along the chord, and at a distance to its left. */
export function besideChord(xy: Float64Array, { a, b }: Curve, share: number, offset = 0): Point {
  const ex = xy[2 * b] - xy[2 * a],
    ey = xy[2 * b + 1] - xy[2 * a + 1],
    across = offset / distance(xy, a, b);
  return [xy[2 * a] + (share * ex - across * ey), xy[2 * a + 1] + (share * ey + across * ex)];
}

/** The angle that an arc spans. */
export function sweepOf(xy: Float64Array, { a, b, circle }: Curve): number {
  return circle ? 2 * asin(distance(xy, a, b) / (2 * circle.radius)) : 0;
}

export function lengthOf(xy: Float64Array, curve: Curve): number {
  return curve.circle ? curve.circle.radius * sweepOf(xy, curve) : distance(xy, curve.a, curve.b);
}

/** The point at a share of a curve's length. */
export function pointAlong(xy: Float64Array, curve: Curve, share: number): Point {
  if (!curve.circle) return besideChord(xy, curve, share);
  const { x, y, radius } = curve.circle;
  const angle = atan2(xy[2 * curve.a + 1] - y, xy[2 * curve.a] - x) + share * sweepOf(xy, curve);
  return [x + radius * cos(angle), y + radius * sin(angle)];
}

/** The nearest point of the curve's whole line or circle. */
export function project(xy: Float64Array, curve: Curve, x: number, y: number): Point {
  const { circle } = curve;
  if (!circle) return besideChord(xy, curve, footOf(xy, curve, x, y));
  const scale = circle.radius / Math.hypot(x - circle.x, y - circle.y);
  return [circle.x + scale * (x - circle.x), circle.y + scale * (y - circle.y)];
}

/** Whether a point is near a curve, and between its ends. */
export function liesOn(xy: Float64Array, curve: Curve, x: number, y: number, tolerance: number): boolean {
  const { a, b, circle } = curve,
    offset = offsetOf(xy, curve, x, y);
  const isNear = circle
    ? offset <= tolerance && Math.abs(Math.hypot(x - circle.x, y - circle.y) - circle.radius) <= tolerance
    : Math.abs(offset) <= tolerance;
  return isNear && Math.max(distanceTo(xy, a, x, y), distanceTo(xy, b, x, y)) < distance(xy, a, b);
}

/** Where a circle meets the line through `foot`, its point nearest the centre, with the unit direction (ux, uy). */
function cutCircle(circle: Circle, [x, y]: Point, ux: number, uy: number, isTangent: boolean): Point[] {
  if (isTangent) return [[x, y]];
  const half = Math.sqrt(circle.radius ** 2 - (x - circle.x) ** 2 - (y - circle.y) ** 2);
  return half > 0
    ? [
        [x - half * ux, y - half * uy],
        [x + half * ux, y + half * uy],
      ]
    : [];
}

/** Where a circle meets the whole line or circle of a curve. */
function meetCircle(xy: Float64Array, circle: Circle, curve: Curve, tolerance: number): Point[] {
  const { a, b, circle: other } = curve,
    { x, y, radius } = circle;
  if (!other) {
    const length = distance(xy, a, b),
      isTangent = Math.abs(Math.abs(offsetOf(xy, curve, x, y)) - radius) <= tolerance;
    return cutCircle(
      circle,
      project(xy, curve, x, y),
      (xy[2 * b] - xy[2 * a]) / length,
      (xy[2 * b + 1] - xy[2 * a + 1]) / length,
      isTangent,
    );
  }
  const apart = Math.hypot(other.x - x, other.y - y),
    ux = (other.x - x) / apart,
    uy = (other.y - y) / apart;
  if (apart <= tolerance) return [];
  const along = (apart ** 2 + radius ** 2 - other.radius ** 2) / (2 * apart);
  const isTangent = [radius + other.radius, Math.abs(radius - other.radius)].some(
    (touching) => Math.abs(apart - touching) <= tolerance,
  );
  const reach = isTangent ? Math.sign(along) * radius : along;
  return cutCircle(circle, [x + reach * ux, y + reach * uy], -uy, ux, isTangent);
}

/** The points at which two curves cross or touch, other than their ends. */
export function crossings(xy: Float64Array, p: Curve, q: Curve, tolerance: number): Point[] {
  const circle = p.circle ?? q.circle;
  if (!circle) {
    if (orientation(xy, p.a, p.b, q.a) * orientation(xy, p.a, p.b, q.b) >= 0) return [];
    if (orientation(xy, q.a, q.b, p.a) * orientation(xy, q.a, q.b, p.b) >= 0) return [];
    const before = Math.abs(turn(xy, q.a, q.b, p.a)),
      after = Math.abs(turn(xy, q.a, q.b, p.b));
    return [besideChord(xy, p, before / (before + after) || 0)];
  }
  const found = meetCircle(xy, circle, p.circle ? q : p, tolerance);
  // A shared end is one of these points, however far round-off has moved it.
  for (const end of [p.a, p.b].filter((each) => each === q.a || each === q.b))
    found.sort((u, v) => distanceTo(xy, end, ...u) - distanceTo(xy, end, ...v)).shift();
  return found.filter((point) => liesOn(xy, p, ...point, tolerance) && liesOn(xy, q, ...point, tolerance));
}

export function boxAround(xy: Float64Array, { a, b }: Curve, margin = 0): [number, number, number, number] {
  const ax = xy[2 * a],
    ay = xy[2 * a + 1],
    bx = xy[2 * b],
    by = xy[2 * b + 1];
  return [Math.min(ax, bx) - margin, Math.min(ay, by) - margin, Math.max(ax, bx) + margin, Math.max(ay, by) + margin];
}

export function indexCurves(xy: Float64Array, curves: readonly Curve[]): Flatbush {
  const index = new Flatbush(curves.length);
  for (const curve of curves) index.add(...boxAround(xy, curve));
  index.finish();
  return index;
}

export function indexPoints(xy: Float64Array): Flatbush {
  const index = new Flatbush(xy.length / 2);
  for (let i = 0; i < xy.length; i += 2) index.add(xy[i], xy[i + 1]);
  index.finish();
  return index;
}

/** Flat points followed by more. */
export function joined(first: Float64Array, more: ArrayLike<number>): Float64Array {
  const all = new Float64Array(first.length + more.length);
  all.set(first);
  all.set(more, first.length);
  return all;
}

/** The parts of a curve between points that lie on it in order. */
export function cutAt<C extends Curve>(curve: C, points: readonly number[]): C[] {
  if (points.length === 0) return [curve];
  return [curve.a, ...points].map((a, k) => ({ ...curve, a, b: points[k] ?? curve.b }));
}

/** One number for a directed edge. */
export const edgeKey = (a: number, b: number): number => a * 2 ** 26 + b;
