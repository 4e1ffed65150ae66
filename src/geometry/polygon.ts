/** Plane polygons, each given as a ring of indices into flat points. */
import { orient2d } from "robust-predicates";

export type Ring = ArrayLike<number>;

/** An angle whose sine is below this counts as straight. */
const STRAIGHT = 1e-8;

/** Twice the signed area of a triangle. */
export function turn(xy: Float64Array, a: number, b: number, c: number): number {
  return (
    (xy[2 * b] - xy[2 * a]) * (xy[2 * c + 1] - xy[2 * a + 1]) -
    (xy[2 * b + 1] - xy[2 * a + 1]) * (xy[2 * c] - xy[2 * a])
  );
}

/** 1 for counter-clockwise, −1 for clockwise and 0 for collinear, exactly. */
export function orientation(xy: Float64Array, a: number, b: number, c: number): number {
  return -Math.sign(orient2d(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], xy[2 * c], xy[2 * c + 1]));
}

export function distance(xy: Float64Array, a: number, b: number): number {
  const dx = xy[2 * b] - xy[2 * a],
    dy = xy[2 * b + 1] - xy[2 * a + 1];
  return Math.sqrt(dx * dx + dy * dy);
}

/** The ring may be part of a longer list, which spares hot loops a view per cell. */
export function signedArea(xy: Float64Array, ring: Ring, start = 0, end = ring.length): number {
  let twice = 0;
  for (let k = start + 1; k + 1 < end; k++) twice += turn(xy, ring[start], ring[k], ring[k + 1]);
  return twice / 2;
}

export function centroid(xy: Float64Array, ring: Ring): [number, number] {
  const x0 = xy[2 * ring[0]],
    y0 = xy[2 * ring[0] + 1];
  let twice = 0,
    x = 0,
    y = 0;
  for (let k = 1; k + 1 < ring.length; k++) {
    const cross = turn(xy, ring[0], ring[k], ring[k + 1]);
    twice += cross;
    x += cross * (xy[2 * ring[k]] - x0 + (xy[2 * ring[k + 1]] - x0));
    y += cross * (xy[2 * ring[k] + 1] - y0 + (xy[2 * ring[k + 1] + 1] - y0));
  }
  return [x0 + x / (3 * twice), y0 + y / (3 * twice)];
}

export type Convexity = "strict" | "weak" | "none";

/** For a counter-clockwise ring. It is weakly convex if it has straight angles, as at a hanging node. */
export function convexity(xy: Float64Array, ring: Ring, start = 0, end = ring.length): Convexity {
  let result: Convexity = "strict";
  let upturns = 0,
    doublesBack = false;
  for (let k = start, a = ring[end - 2], b = ring[end - 1]; k < end; a = b, b = ring[k++]) {
    const ux = xy[2 * b] - xy[2 * a],
      uy = xy[2 * b + 1] - xy[2 * a + 1];
    const vx = xy[2 * ring[k]] - xy[2 * b],
      vy = xy[2 * ring[k] + 1] - xy[2 * b + 1];
    const u = Math.abs(ux) + Math.abs(uy),
      v = Math.abs(vx) + Math.abs(vy);
    const cross = ux * vy - uy * vx;
    const slack = STRAIGHT * u * v + Number.EPSILON * (Math.abs(xy[2 * b]) + Math.abs(xy[2 * b + 1])) * (u + v);
    if (cross <= slack) {
      const isForward = ux * vx + uy * vy > 0;
      if (isForward ? cross < -slack : cross <= 0) return "none";
      if (isForward) result = "weak";
      else doublesBack = true;
    }
    if (uy < -STRAIGHT * u && vy >= -STRAIGHT * v) upturns++;
  }
  // A star such as the pentagram turns left everywhere, but goes round more than once. So does a cell with a
  // slit, if round-off makes its tip a turn to the left.
  return upturns > 1 && (doublesBack || crossesItself(xy, Array.prototype.slice.call(ring, start, end)))
    ? "none"
    : result;
}

/** Whether the shorter of two edges lies on the line of the longer, but for the round-off of their coordinates. */
function areInLine(xy: Float64Array, a: number, b: number, c: number, d: number): boolean {
  if (distance(xy, a, b) < distance(xy, c, d)) return areInLine(xy, c, d, a, b);
  const size = Math.max(...[a, b, c, d].map((p) => Math.abs(xy[2 * p]) + Math.abs(xy[2 * p + 1])));
  return [c, d].every((p) => Math.abs(turn(xy, a, b, p)) <= 8 * Number.EPSILON * size * distance(xy, a, b));
}

/** Whether two edges cross. Edges that only touch, as those of a slit do, do not. */
export function crossesItself(xy: Float64Array, ring: Ring): boolean {
  const n = ring.length;
  for (let i = 0; i < n; i++) {
    const a = ring[i],
      b = ring[(i + 1) % n];
    for (let j = i + 2; j < n; j++) {
      const c = ring[j],
        d = ring[(j + 1) % n];
      if (
        orientation(xy, a, b, c) * orientation(xy, a, b, d) < 0 &&
        orientation(xy, c, d, a) * orientation(xy, c, d, b) < 0 &&
        !areInLine(xy, a, b, c, d)
      )
        return true;
    }
  }
  return false;
}

export function distanceToSegment(xy: Float64Array, a: number, b: number, x: number, y: number): number {
  const ex = xy[2 * b] - xy[2 * a],
    ey = xy[2 * b + 1] - xy[2 * a + 1];
  const px = x - xy[2 * a],
    py = y - xy[2 * a + 1];
  const t = Math.max(0, Math.min(1, (px * ex + py * ey) / (ex * ex + ey * ey) || 0));
  return Math.sqrt((px - t * ex) ** 2 + (py - t * ey) ** 2);
}

/** Zero inside. */
export function distanceToPolygon(xy: Float64Array, ring: Ring, x: number, y: number): number {
  let inside = false,
    least = Infinity;
  for (let k = 0, a = ring[ring.length - 1]; k < ring.length; a = ring[k++]) {
    const b = ring[k],
      ay = xy[2 * a + 1] - y,
      by = xy[2 * b + 1] - y;
    if (ay > 0 !== by > 0 && (xy[2 * a] - x) * by > (xy[2 * b] - x) * ay === by > ay) inside = !inside;
    least = Math.min(least, distanceToSegment(xy, a, b, x, y));
  }
  return inside ? 0 : least;
}

function isEar(xy: Float64Array, ring: number[], a: number, b: number, c: number): boolean {
  const isCorner = (p: number): boolean => [a, b, c].some((corner) => distance(xy, p, corner) === 0);
  const slack = -1e-10 * turn(xy, a, b, c);
  return (
    turn(xy, a, b, c) > STRAIGHT * distance(xy, a, b) * distance(xy, b, c) &&
    !ring.some(
      (p) => turn(xy, a, b, p) >= slack && turn(xy, b, c, p) >= slack && turn(xy, c, a, p) >= slack && !isCorner(p),
    )
  );
}

/** Triangles of a counter-clockwise ring, as flat triples, by clipping the ear with the shortest diagonal first. */
export function triangulate(xy: Float64Array, ring: Ring): number[] {
  const left = Array.from(ring);
  const triangles: number[] = [];
  while (left.length >= 3) {
    const ears = left.map((b, k): [number, number, number] => [
      left[(k || left.length) - 1],
      b,
      left[(k + 1) % left.length],
    ]);
    const byDiagonal = ears.toSorted((p, q) => distance(xy, p[0], p[2]) - distance(xy, q[0], q[2]));
    const ear = byDiagonal.find((each) => isEar(xy, left, ...each)) ?? byDiagonal[0];
    triangles.push(...ear);
    left.splice(ears.indexOf(ear), 1);
  }
  return triangles;
}

/** The centroid if it is inside, and else the centre of the largest triangle. */
export function interiorPoint(xy: Float64Array, ring: Ring): [number, number] {
  const centre = centroid(xy, ring);
  if (distanceToPolygon(xy, ring, ...centre) === 0) return centre;
  const triangles = triangulate(xy, ring);
  let best = 0;
  for (let t = 3; t < triangles.length; t += 3)
    if (signedArea(xy, triangles, t, t + 3) > signedArea(xy, triangles, best, best + 3)) best = t;
  return centroid(xy, triangles.slice(best, best + 3));
}
