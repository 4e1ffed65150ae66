/** Checks scattered sites, and merges the repeated ones. */
import { formatPoint, PolytopalError } from "../errors.ts";
import { type Bounds, boundsOf, diagonalOf, pick, toleranceOf } from "../geometry/points.ts";
import { DisjointSets, indicesWhere, sequence } from "../lists.ts";

export interface Sites {
  readonly points: Float64Array;
  readonly bounds: Bounds;
  /** The number that the user gave each. */
  readonly numbers: Int32Array;
  /** For each of the user's sites, the first that lies at the same place. */
  readonly firsts: Int32Array;
}

/** No row of a grid lies across this direction. */
const SWEEP = [0.5, 0.3090169943749474, 0.1839397205857212];

function firstsOf(points: Float64Array, dimension: number, { min }: Bounds, tolerance: number): Int32Array {
  const count = points.length / dimension,
    keys = new Float64Array(count),
    same = new DisjointSets(count);
  for (let i = 0; i < count; i++)
    for (let k = 0; k < dimension; k++) keys[i] += SWEEP[k] * (points[i * dimension + k] - min[k]);
  const order = sequence(count).sort((a, b) => keys[a] - keys[b]);
  const areSame = (a: number, b: number): boolean =>
    min.every((_, k) => Math.abs(points[a * dimension + k] - points[b * dimension + k]) <= tolerance);
  for (let i = 1; i < count; i++) {
    for (let j = i - 1; j >= 0 && keys[order[i]] - keys[order[j]] <= tolerance; j--) {
      if (!areSame(order[i], order[j])) continue;
      same.join(order[i], order[j]);
      break;
    }
  }
  return sequence(count).map((i) => same.find(i));
}

/** The number of directions in which points spread by more than the tolerance, by Gram–Schmidt on the furthest. */
function rankOf(points: Float64Array, dimension: number, tolerance: number): number {
  const rest = points.map((x, i) => x - points[i % dimension]);
  const dot = (a: Float64Array, i: number, j: number): number => {
    let sum = 0;
    for (let k = 0; k < dimension; k++) sum += a[i + k] * rest[j + k];
    return sum;
  };
  for (let rank = 0; rank < dimension; rank++) {
    let furthest = 0,
      squared = 0;
    for (let i = 0; i < rest.length; i += dimension)
      if (dot(rest, i, i) > squared) [furthest, squared] = [i, dot(rest, i, i)];
    if (Math.sqrt(squared) <= tolerance) return rank;
    const axis = rest.slice(furthest, furthest + dimension);
    for (let i = 0; i < rest.length; i += dimension) {
      const share = dot(axis, 0, i) / squared;
      for (let k = 0; k < dimension; k++) rest[i + k] -= share * axis[k];
    }
  }
  return dimension;
}

/** Sites that agree to ten digits of their extent count as one. */
export function distinctSites(all: Float64Array, dimension: number): Sites {
  const refuse = (message: string): never => {
    throw new PolytopalError("invalid-input", message);
  };
  const bounds = boundsOf(all, dimension),
    size = diagonalOf(bounds);
  if (all.length > 0 && size !== 0 && !(size > 1e-30 && size < 1e30))
    refuse(`the sites span ${size.toPrecision(2)}; use units that bring this between 1e-30 and 1e30`);
  const firsts = firstsOf(all, dimension, bounds, toleranceOf(bounds, 1e-10));
  const numbers = indicesWhere(firsts.length, (i) => firsts[i] === i),
    points = pick(all, dimension, numbers);
  if (numbers.length <= dimension)
    refuse(`natural neighbours need at least ${dimension + 1} distinct sites, not ${numbers.length}`);
  if (rankOf(points, dimension, 4 * toleranceOf(bounds, 1e-10)) < dimension)
    refuse(
      `the sites all lie ${dimension === 2 ? "on one line" : "in one plane"}, so they enclose nothing; add one off it`,
    );
  return { points, bounds, numbers, firsts };
}

/** The rows of a table with one for each of the user's sites, less the repeats, which must agree. `name` names some sites in errors. */
export function distinctRows(
  sites: Sites,
  rows: Float64Array,
  what: string,
  name: (numbers: number[]) => string,
): Float64Array {
  const { firsts, numbers, points } = sites,
    width = rows.length / firsts.length,
    dimension = points.length / numbers.length;
  const differs = (i: number): boolean =>
    firsts[i] !== i &&
    pick(rows, width, [i]).some((value, k) => Math.abs(value - rows[firsts[i] * width + k]) > 1e-12 * Math.abs(value));
  const clashes = [...new Set(indicesWhere(firsts.length, differs).map((i) => firsts[i]))];
  if (clashes.length === 0) return pick(rows, width, numbers);
  const listed = clashes.slice(0, 5).map((first) => {
    const repeats = indicesWhere(firsts.length, (i) => i === first || (firsts[i] === first && differs(i)));
    return `${name([...repeats.subarray(0, 8)])} are at ${formatPoint(pick(points, dimension, [numbers.indexOf(first)]))} but have different ${what}`;
  });
  const more = clashes.length > 5 ? `; so it is at ${clashes.length - 5} more places` : "";
  throw new PolytopalError("invalid-input", `${listed.join("; ")}${more}; keep one at each place, or their mean`);
}
