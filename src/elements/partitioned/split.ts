/** Splits a polygon into few, roughly convex macro-cells, by cuts from its reflex corners. */
import { distance, signedArea } from "../../geometry/polygon.ts";
import { angleAt, at, clearance, cornerAngle, type Plan } from "./plan.ts";

/** A corner up to this angle can stay in a macro-cell. */
const NEARLY_STRAIGHT = (195 * Math.PI) / 180;
/** Crossings within this share of a cut's ends are contacts. */
const TOUCH = 1e-9;

/** Where the line from p along (dx, dy) meets that of side k: as a multiple of the direction, and as a share of the side. */
function meeting(
  xy: Float64Array,
  ring: readonly number[],
  k: number,
  p: number,
  dx: number,
  dy: number,
): [number, number] {
  const a = ring[k],
    b = at(ring, k + 1);
  const ex = xy[2 * b] - xy[2 * a],
    ey = xy[2 * b + 1] - xy[2 * a + 1],
    ax = xy[2 * a] - xy[2 * p],
    ay = xy[2 * a + 1] - xy[2 * p + 1];
  return [(ax * ey - ay * ex) / (dx * ey - dy * ex), (ax * dy - ay * dx) / (dx * ey - dy * ex)];
}

/** How good the cut between two corners is: wide angles, no reflex ones left, and short. −∞ if it leaves the ring. */
function merit(xy: Float64Array, ring: readonly number[], i: number, j: number): number {
  const p = ring[i],
    q = ring[j],
    length = distance(xy, p, q);
  const angles = [
    [i, q],
    [j, p],
  ].flatMap(([k, other]) => {
    const first = angleAt(xy, ring[k], at(ring, k + 1), other);
    return [first, cornerAngle(xy, ring, k) - first];
  });
  const isBlocked = (_: number, k: number): boolean => {
    const [along, share] = meeting(xy, ring, k, p, xy[2 * q] - xy[2 * p], xy[2 * q + 1] - xy[2 * p + 1]);
    return along > TOUCH && along < 1 - TOUCH && share > -TOUCH && share < 1 + TOUCH;
  };
  if (length === 0 || Math.min(...angles) < TOUCH || ring.some(isBlocked)) return -Infinity;
  const cured =
    Number(cornerAngle(xy, ring, j) > NEARLY_STRAIGHT) - angles.filter((angle) => angle > NEARLY_STRAIGHT).length;
  return Math.log(Math.min(...angles, Math.PI / 4)) + cured - 0.25 * Math.log(length);
}

/** The ring with a new corner at `place`, where the bisector at corner i meets the boundary, and the call that adds it to the plan. */
function bisected(
  plan: Plan,
  ring: readonly number[],
  i: number,
): { xy: Float64Array; ring: number[]; place: number; accept: () => void } | undefined {
  const { xy } = plan,
    p = ring[i],
    next = at(ring, i + 1);
  const heading = Math.atan2(xy[2 * next + 1] - xy[2 * p + 1], xy[2 * next] - xy[2 * p]) + cornerAngle(xy, ring, i) / 2;
  const [hit] = ring
    .map((_, k) => [k, ...meeting(xy, ring, k, p, Math.cos(heading), Math.sin(heading))])
    .filter(
      ([k, along, share]) =>
        along > 0 && share > 0.1 && share < 0.9 && angleAt(xy, ring[k], at(ring, k + 1), p) < Math.PI,
    )
    .sort((a, b) => a[1] - b[1]) as (number[] | undefined)[];
  if (!hit) return undefined;
  const [k, , t] = hit,
    a = ring[k],
    b = at(ring, k + 1),
    edge = plan.edgeUnder(a, b);
  if (!edge) return undefined;
  const [x, y] = [0, 1].map((axis) => xy[2 * a + axis] + t * (xy[2 * b + axis] - xy[2 * a + axis]));
  return {
    xy: Float64Array.of(...xy, x, y),
    ring: ring.toSpliced(k + 1, 0, xy.length / 2),
    place: k + 1,
    accept: () =>
      plan.add(x, y, { from: edge.from, to: edge.to, share: edge.share + t * (edge.endShare - edge.share) }),
  };
}

function halves(ring: readonly number[], i: number, j: number): number[][] {
  const low = Math.min(i, j),
    high = Math.max(i, j);
  return [ring.slice(low, high + 1), [...ring.slice(high), ...ring.slice(0, low + 1)]];
}

/** The two parts of the best cut from corner i, if there is one. Other things being equal, it ends at a corner. */
function cutFrom(plan: Plan, ring: readonly number[], i: number): number[][] | undefined {
  const isBeside = (j: number): boolean => (j - i + 1 + ring.length) % ring.length <= 2;
  const merits = ring.map((_, j) => (isBeside(j) ? -Infinity : merit(plan.xy, ring, i, j))),
    best = Math.max(...merits);
  const other = bisected(plan, ring, i);
  if (other) {
    const start = i + Number(other.place <= i);
    if (merit(other.xy, other.ring, start, other.place) > best + 0.2) {
      other.accept();
      return halves(other.ring, start, other.place);
    }
  }
  return best > -Infinity ? halves(ring, i, merits.indexOf(best)) : undefined;
}

/** Fills in the plan's macro-cells. False if a part is left that no cut divides. */
export function splitIntoMacroCells(plan: Plan): boolean {
  const open = [[...plan.ring]];
  for (const ring of open) {
    const { xy } = plan;
    const angles = ring.map((_, k) => cornerAngle(xy, ring, k)),
      widest = Math.max(...angles);
    const perimeter = ring.reduce((sum, p, k) => sum + distance(xy, p, at(ring, k + 1)), 0);
    if (widest <= NEARLY_STRAIGHT && clearance(xy, ring) > (0.5 * signedArea(xy, ring)) / perimeter) {
      plan.macroCells.push(ring);
      continue;
    }
    const parts = cutFrom(plan, ring, angles.indexOf(widest));
    if (!parts || open.length > 8 * plan.ring.length) return false;
    open.push(...parts);
  }
  return true;
}
