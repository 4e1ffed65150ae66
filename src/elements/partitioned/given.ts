/** Takes the user's own macro-cells into a plan, and checks that they fill the polygon. */
import { formatPoint, PolytopalError } from "../../errors.ts";
import { flatten, type Points } from "../../geometry/points.ts";
import { centroid, distance, distanceToSegment, signedArea, turn } from "../../geometry/polygon.ts";
import { sequence } from "../../lists.ts";
import { footOf, pointAt } from "../../mesh/domain/curves.ts";
import { angleAt, at, clearance, cornerAngle, type Plan } from "./plan.ts";

/**
 * The plan's point at (x, y), added if it is new. (dx, dy) points into the macro-cell from there, which tells the two
 * faces of a slit apart.
 */
function pointOf(plan: Plan, [x, y]: readonly number[], [dx, dy]: readonly number[], tolerance: number): number {
  const { ring, extras } = plan,
    n = ring.length,
    here = plan.xy.length / 2,
    inward = here + 1;
  const xy = Float64Array.of(...plan.xy, x, y, x + dx, y + dy);
  const [vertex] = [...ring.keys()]
    .filter(
      (k) => distance(xy, k, here) <= tolerance && angleAt(xy, k, at(ring, k + 1), inward) < cornerAngle(xy, ring, k),
    )
    .sort((a, b) => distance(xy, a, here) - distance(xy, b, here)) as (number | undefined)[];
  if (vertex !== undefined) return ring[vertex];
  const k = ring.findIndex((a, k) => {
    const b = at(ring, k + 1);
    return distanceToSegment(xy, a, b, x, y) <= tolerance && turn(xy, a, b, inward) > 0 && plan.hasEdge(a, b);
  });
  const [from, to] = k < 0 ? [-1, -1] : [ring[k], at(ring, k + 1)];
  const known = extras.findIndex(
    (extra, e) => extra.from === from && extra.to === to && distance(xy, n + e, here) <= tolerance,
  );
  return known >= 0 ? n + known : plan.add(x, y, { from, to, share: k < 0 ? 0 : footOf(xy, { a: from, b: to }, x, y) });
}

/** `origin` is the polygon's first vertex, and `place` names the partition in errors. */
export function takeMacroCells(
  place: string,
  plan: Plan,
  origin: ArrayLike<number>,
  macroCells: readonly Points[],
): void {
  const refuse = (cause: string): never => {
    throw new PolytopalError("invalid-input", `${place}${cause}`);
  };
  const extent = Math.max(...plan.xy.map(Math.abs)),
    area = signedArea(plan.xy, plan.ring);
  const tolerance = 1e-9 * extent + 8 * Number.EPSILON * Math.hypot(origin[0], origin[1]);
  macroCells.forEach((points, m) => {
    const xy = flatten(`${place}[${m}]`, points, 2).map((value, i) => value - origin[i & 1]),
      ring = [...sequence(xy.length / 2)];
    if (signedArea(xy, ring) < 0) ring.reverse();
    if (ring.length < 3 || !(clearance(xy, ring) > 0))
      refuse(`[${m}] must be a polygon whose centroid sees all its sides; split it further`);
    const centre = centroid(xy, ring);
    plan.macroCells.push(
      ring.map((p) =>
        pointOf(
          plan,
          pointAt(xy, p),
          centre.map((c, axis) => c - xy[2 * p + axis]),
          tolerance,
        ),
      ),
    );
  });
  const twins = plan.twins(),
    show = (p: number): string => formatPoint(pointAt(plan.xy, p).map((value, axis) => value + origin[axis]));
  let side = 0;
  plan.macroCells.forEach((ring, m) =>
    ring.forEach((p, k) => {
      if (twins[side++] < 0 && !plan.edgeUnder(p, at(ring, k + 1)))
        refuse(
          `[${m}]: the side from ${show(p)} to ${show(at(ring, k + 1))} is neither shared with another macro-cell nor on one edge of the cell; list every vertex along it`,
        );
    }),
  );
  const total = plan.macroCells.reduce((sum, ring) => sum + signedArea(plan.xy, ring), 0);
  if (!(Math.abs(total - area) <= 1e-6 * area)) refuse(` covers an area of ${total}, but the cell has ${area}`);
}
