/** A single polygon, as a user gives it. */
import { PolytopalError } from "../errors.ts";
import { sequence } from "../lists.ts";
import { boundsOf, flatten, pick, type Points } from "./points.ts";
import { orientation, signedArea } from "./polygon.ts";

export interface Outline {
  /** Flat and counter-clockwise, times `scale`. */
  readonly corners: Float64Array;
  /** The power of two that brings the polygon's size near 1. */
  readonly scale: number;
  /** The user's number of each corner. */
  readonly numbers: Int32Array;
  /** How many vertices the user listed, with the last one of a closed ring. */
  readonly listed: number;
}

/** Two edges that cross, by their first vertices. Edges are swept from the left, so that few pairs are tried. */
function findCrossing(xy: Float64Array): number[] | undefined {
  const n = xy.length / 2,
    next = (a: number): number => (a + 1) % n;
  const left = (a: number): number => Math.min(xy[2 * a], xy[2 * next(a)]);
  const straddles = (a: number, b: number): boolean =>
    orientation(xy, a, next(a), b) * orientation(xy, a, next(a), next(b)) < 0;
  const edges = sequence(n).sort((a, b) => left(a) - left(b));
  for (let i = 0; i < n; i++) {
    const a = edges[i],
      right = Math.max(xy[2 * a], xy[2 * next(a)]);
    for (let j = i + 1; j < n && left(edges[j]) <= right; j++) {
      const b = edges[j];
      if (next(a) !== b && next(b) !== a && straddles(a, b) && straddles(b, a)) return [Math.min(a, b), Math.max(a, b)];
    }
  }
  return undefined;
}

/** Checks a simple polygon, which may run either way and may repeat its first vertex at the end. */
export function outlineOf(place: string, polygon: Points): Outline {
  const refuse = (cause: string): never => {
    throw new PolytopalError("invalid-input", `${place} ${cause}`);
  };
  const flat = flatten(place, polygon, 2),
    listed = flat.length / 2;
  const isSame = (a: number, b: number): boolean => flat[2 * a] === flat[2 * b] && flat[2 * a + 1] === flat[2 * b + 1];
  const n = listed > 1 && isSame(0, listed - 1) ? listed - 1 : listed;
  if (n < 3) refuse(`has ${n} vertices, and needs 3 or more`);
  for (let a = 0; a < n; a++)
    if (isSame(a, (a + 1) % n)) refuse(`has vertex ${a} and vertex ${a + 1} at the same place; remove one`);
  const { min, max } = boundsOf(flat, 2),
    size = Math.max(max[0] - min[0], max[1] - min[1]);
  const scale = 2 ** Math.min(1000, -Math.round(Math.log2(size))),
    scaled = flat.subarray(0, 2 * n).map((x) => x * scale);
  const numbers = sequence(n),
    area = signedArea(scaled, numbers),
    crossing = findCrossing(scaled);
  if (crossing) refuse(`crosses itself: the edges from vertex ${crossing[0]} and from vertex ${crossing[1]} meet`);
  if (!(Math.abs(area) > 1e-14)) refuse("has no area");
  if (area < 0) numbers.subarray(1).reverse();
  return { corners: pick(scaled, 2, numbers), scale, numbers, listed };
}
