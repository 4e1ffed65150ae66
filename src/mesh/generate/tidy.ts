/** Mends the trimmed cells along the sides of a domain, without changing its shape. */
import { convexity, crossesItself, distance, distanceToSegment, signedArea } from "../../geometry/polygon.ts";
import { pointAt, project } from "../domain/curves.ts";
import type { Layout } from "./layout.ts";
import type { Band, Piece } from "./trim.ts";

export interface TidyOptions {
  /** Whether cells outside the band use a point. */
  readonly isPinned: (p: number) => boolean;
  /** The length below which an edge at a point is collapsed. */
  readonly shortest: (p: number) => number;
  /** Whether longer edges are collapsed too, where that makes a cell convex. */
  readonly mends: boolean;
}

/** Checks on a ring take quadratic time, so longer ones are left as they are. */
const LONGEST_CHECKED = 100;

/** The corners at which a ring goes straight on or turns right. */
function flawsOf(xy: Float64Array, ring: readonly number[]): number[] {
  if (convexity(xy, ring) === "strict") return [];
  return ring.filter((b, k) => {
    const a = ring[(k || ring.length) - 1],
      c = ring[(k + 1) % ring.length];
    return 2 * signedArea(xy, [a, b, c]) <= 1e-5 * distance(xy, a, b) * distance(xy, b, c);
  });
}

function isSimple(xy: Float64Array, ring: readonly number[], tolerance: number): boolean {
  const n = ring.length;
  if (n < 3 || n > LONGEST_CHECKED || signedArea(xy, ring) <= 0) return false;
  const touches = (p: number, i: number): boolean =>
    ring.some(
      (a, k) =>
        k !== i &&
        (k + 1) % n !== i &&
        distanceToSegment(xy, a, ring[(k + 1) % n], xy[2 * p], xy[2 * p + 1]) < tolerance / 2,
    );
  return !ring.some(touches) && !crossesItself(xy, ring);
}

/** Changes the band's rings and points in place. */
export function tidy(
  layout: Layout,
  { points: xy, pieces, walls }: Band,
  { isPinned, shortest, mends }: TidyOptions,
): void {
  const owners = Array.from({ length: xy.length / 2 }, (): Piece[] => []),
    corners = layout.points.length / 2;
  for (const piece of pieces) for (const p of piece.ring) owners[p].push(piece);
  const countFlaws = (rings: readonly number[][]): number =>
    rings.reduce((sum, ring) => sum + flawsOf(xy, ring).length, 0);
  const areSimple = (rings: readonly number[][]): boolean =>
    rings.every((ring) => isSimple(xy, ring, layout.tolerance));

  /** Moves a point onto its neighbour, if the cells then have at least `gain` fewer flaws. */
  const collapse = (dropped: number, kept: number, gain: number): boolean => {
    if (dropped < corners || isPinned(dropped) || walls.get(dropped)?.some((side) => !walls.get(kept)?.includes(side)))
      return false;
    const around = owners[dropped];
    const rings = around.map(({ ring }) =>
      ring.map((p) => (p === dropped ? kept : p)).filter((p, k, all) => p !== all[(k + 1) % all.length]),
    );
    if (countFlaws(rings) > countFlaws(around.map(({ ring }) => ring)) - gain) return false;
    // A point that merely lies on a straight side can go from a ring of any length.
    const isIdle = around.length === 1 && walls.has(dropped) && rings[0].length >= 3;
    if (!isIdle && !areSimple(rings)) return false;
    around.forEach((piece, k) => (piece.ring = rings[k]));
    [owners[kept], owners[dropped]] = [[...new Set([...owners[kept], ...around])], []];
    return true;
  };

  const tidyOnce = ({ ring }: Piece): boolean => {
    const flaws = flawsOf(xy, ring);
    const edges = ring
      .map((a, k) => [a, ring[(k + 1) % ring.length]])
      .filter((ends) => ends.some((p) => walls.has(p) || flaws.includes(p)));
    return edges
      .sort(([a, b], [c, d]) => distance(xy, a, b) - distance(xy, c, d))
      .some(([a, b]) => {
        const isShort = distance(xy, a, b) < shortest(a),
          isFlawed = flaws.includes(a) || flaws.includes(b);
        const isLone = (p: number): boolean => walls.has(p) && owners[p].length === 1;
        return [
          [a, b],
          [b, a],
        ].some(([p, q]) => (isShort || (isFlawed && (mends || isLone(p)))) && collapse(p, q, Number(!isShort)));
      });
  };

  /** Moves a point from a chord onto its arc, if the cells are no worse for it. */
  const bend = (p: number, side: number): void => {
    const before = pointAt(xy, p),
      rings = owners[p].map(({ ring }) => ring),
      flaws = countFlaws(rings);
    xy.set(project(xy, layout.sides[side], ...before), 2 * p);
    if (countFlaws(rings) > flaws || !areSimple(rings)) xy.set(before, 2 * p);
  };

  for (let pass = 0; pass < 2; pass++) for (const piece of pieces) while (tidyOnce(piece));
  for (const [p, [side, other]] of walls)
    if (p >= corners && other === undefined && layout.sides[side].circle) bend(p, side);
}
