/** Points that see the whole of a polygon (Berrone et al. 2025). All are relative to the ring's first vertex. */
import type { Ring } from "./polygon.ts";

type Point = [x: number, y: number];

/** An edge's half-plane, x · normal ≤ offset. */
interface Side {
  readonly x: number;
  readonly y: number;
  readonly offset: number;
  readonly length: number;
}

const PARALLEL = 1e-7;

const cross = (a: Side, b: Side): number => a.x * b.y - a.y * b.x;
const depth = (side: Side, x: number, y: number): number => side.offset - side.x * x - side.y * y;

function sidesOf(xy: Float64Array, ring: Ring): Side[] {
  const sides: Side[] = [],
    origin = 2 * ring[0];
  for (let k = 0; k < ring.length; k++) {
    const a = 2 * ring[k],
      b = 2 * ring[(k + 1) % ring.length],
      dx = xy[b] - xy[a],
      dy = xy[b + 1] - xy[a + 1];
    const length = Math.sqrt(dx * dx + dy * dy),
      x = dy / length,
      y = -dx / length;
    sides.push({ x, y, length, offset: x * (xy[a] - xy[origin]) + y * (xy[a + 1] - xy[origin + 1]) });
  }
  return sides;
}

/** Counter-clockwise by direction, with only the tightest of each. */
function byDirection(sides: readonly Side[]): Side[] {
  // Rises with the angle, and is cheaper.
  const angle = ({ x, y }: Side): number => (y < 0 ? -1 : 1) * (1 - x / (Math.abs(x) + Math.abs(y)));
  const isSame = (a: Side, b: Side): boolean => Math.abs(a.x - b.x) + Math.abs(a.y - b.y) < PARALLEL;
  const kept: Side[] = [];
  for (const side of sides) {
    const twin = kept.findIndex((other) => isSame(side, other));
    if (twin < 0) {
      let at = kept.length;
      for (; at > 0 && angle(kept[at - 1]) > angle(side); at--) kept[at] = kept[at - 1];
      kept[at] = side;
    } else if (side.offset < kept[twin].offset) kept[twin] = side;
  }
  return kept;
}

/** How far three sides must move inwards to meet in a point. */
function meetingDepth(a: Side, b: Side, c: Side): number {
  return (
    (cross(b, c) * a.offset + cross(c, a) * b.offset + cross(a, b) * c.offset) /
    ((b.x - a.x) * (c.y - b.y) - (b.y - a.y) * (c.x - b.x))
  );
}

/** The middle of the stretch through a point, along a side, that keeps a distance from all sides. */
function middleAlong(along: Side, sides: readonly Side[], [x, y]: Point, radius: number): Point {
  let low = -Infinity,
    high = Infinity;
  for (const side of sides) {
    const rate = cross(along, side),
      room = (depth(side, x, y) - radius) / rate;
    if (rate > PARALLEL) high = Math.min(high, room);
    if (rate < -PARALLEL) low = Math.max(low, room);
  }
  return [x - (along.y * (low + high)) / 2, y + (along.x * (low + high)) / 2];
}

/**
 * The centre of the largest disc in the polygon's kernel, and of several the middle one. It solves the linear program
 * by moving all sides inwards, and dropping each as it shrinks to nothing, until the whole does.
 */
export function inscribedCentre(xy: Float64Array, ring: Ring): Point {
  const sides = byDirection(sidesOf(xy, ring));
  for (let n = sides.length; n >= 3; n--) {
    let first = 0,
      radius = Infinity;
    for (let k = 0; k < n; k++) {
      const meeting = meetingDepth(sides[(k || n) - 1], sides[k], sides[k + 1 < n ? k + 1 : 0]);
      if (meeting < radius) {
        first = k;
        radius = meeting;
      }
    }
    const a = sides[(first || n) - 1],
      b = sides[first],
      c = sides[(first + 1) % n];
    if (n === 3 || cross(c, a) > -PARALLEL / 2) {
      const other = cross(a, b) > cross(b, c) ? a : c,
        p = b.offset - radius,
        r = other.offset - radius,
        determinant = cross(b, other);
      const centre: Point = [(p * other.y - r * b.y) / determinant, (r * b.x - p * other.x) / determinant];
      return Math.abs(cross(c, a)) < PARALLEL && n > 3 ? middleAlong(a, sides, centre, radius) : centre;
    }
    sides.copyWithin(first, first + 1).pop();
  }
  return leastSquaresCentre(xy, ring);
}

/** The point with the least sum of squared areas of the triangles to the edges. It may be outside the kernel. */
export function leastSquaresCentre(xy: Float64Array, ring: Ring): Point {
  let xx = 0,
    mixed = 0,
    yy = 0,
    loadX = 0,
    loadY = 0;
  for (const { x, y, offset, length } of sidesOf(xy, ring)) {
    const weight = length * length;
    xx += weight * x * x;
    mixed += weight * x * y;
    yy += weight * y * y;
    loadX += weight * x * offset;
    loadY += weight * y * offset;
  }
  const determinant = xx * yy - mixed * mixed;
  return [(loadX * yy - loadY * mixed) / determinant, (loadY * xx - loadX * mixed) / determinant];
}

/** Whether a point sees every edge from inside, and none edge-on. */
export function seesAllEdges(xy: Float64Array, ring: Ring, [x, y]: Point): boolean {
  const sides = sidesOf(xy, ring);
  let twiceArea = 0,
    perimeter = 0;
  for (const { offset, length } of sides) {
    twiceArea += offset * length;
    perimeter += length;
  }
  return sides.every((side) => depth(side, x, y) > (1e-6 * twiceArea) / perimeter);
}
