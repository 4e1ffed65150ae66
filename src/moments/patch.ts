/** Curved parts of a solid's surface. Each becomes a rational tensor-product B-spline. */
import { PolytopalError } from "../errors.ts";
import { flatten, pick, type Points } from "../geometry/points.ts";
import { sequence } from "../lists.ts";
import { anything, checked, listOf, oneOf, optional, points as pointsOption, type Shape } from "../options.ts";
import type { Rule } from "../space/rules.ts";
import { momentsKernels } from "../wasm/generated/moments.ts";
import { Arena } from "../wasm/heap.ts";

export interface BezierTriangle {
  readonly type: "bezierTriangle";
  /** For degree n: p(n,0,0), p(n−1,1,0), p(n−1,0,1), p(n−2,2,0), …, p(0,0,n). The corners run counter-clockwise from outside. */
  readonly points: Points;
  /** Positive; they make it rational. */
  readonly weights?: ArrayLike<number>;
}

export interface SplinePatch {
  readonly type: "spline";
  /** Rows of control points. u runs from row to row and v along each, and ∂/∂u × ∂/∂v points outwards. */
  readonly points: readonly Points[];
  /** Those of u and of v, whose lengths give the degrees. Default: a single Bézier span. */
  readonly knots?: readonly [ArrayLike<number>, ArrayLike<number>];
  /** Positive, in rows like the points; they make it a NURBS patch. */
  readonly weights?: readonly ArrayLike<number>[];
}

export type Patch = BezierTriangle | SplinePatch;

interface Direction {
  readonly knots: readonly number[];
  readonly degree: number;
  /** The ends of the spans. */
  readonly breaks: readonly number[];
}

export interface Spline {
  /** [row][column][w x, w y, w z, w] */
  readonly net: Float64Array;
  readonly u: Direction;
  readonly v: Direction;
  readonly isRational: boolean;
  /** How errors name its sides: at the last u, the last v, the first u and the first v. */
  readonly sides: readonly string[];
}

/** u from, u to, v from, v to */
export type Box = readonly [number, number, number, number];

const shape: Shape<{ type: unknown; points: unknown; knots?: unknown; weights?: unknown }> = {
  type: oneOf("bezierTriangle", "spline"),
  points: pointsOption,
  knots: optional(listOf(anything, 2, 2)),
  weights: optional(pointsOption),
};

function refuse(place: string, cause: string): never {
  throw new PolytopalError("invalid-input", `${place} ${cause}`);
}

function directionOf(place: string, count: number, given?: ArrayLike<number>): Direction {
  const knots = given ? [...flatten(place, given, 1)] : Array.from({ length: 2 * count }, (_, k) => Number(k >= count));
  const degree = knots.length - count - 1;
  if (degree < 1 || degree >= count)
    refuse(place, `has ${knots.length} knots; ${count} control points need from ${count + 2} to ${2 * count}`);
  const falling = knots.findIndex((knot, k) => knot < knots[k - 1]),
    breaks = [...new Set(knots.slice(degree, count + 1))];
  if (falling >= 0) refuse(`${place}[${falling}]`, "is less than the knot before it");
  if (breaks.length < 2) refuse(place, "has no span of any length");
  return { knots, degree, breaks };
}

/** Homogeneous control points, relative to a point. */
function weighted(
  place: string,
  row: string,
  points: Points,
  weights: ArrayLike<number> | undefined,
  origin: ArrayLike<number>,
): number[][] {
  const flat = flatten(`${place}.points${row}`, points, 3),
    count = flat.length / 3;
  const scales = weights ? flatten(`${place}.weights${row}`, weights, 1) : new Float64Array(count).fill(1);
  if (scales.length !== count || scales.some((w) => w <= 0))
    refuse(`${place}.weights${row}`, `must be ${count} positive numbers`);
  return Array.from(scales, (w, a) => [...[0, 1, 2].map((k) => w * (flat[3 * a + k] - origin[k])), w]);
}

function elevated(curve: number[][], count: number): number[][] {
  const n = curve.length;
  if (n === count) return curve;
  const blend = (i: number): number[] =>
    curve[0].map((_, k) => (i / n) * (curve[i - 1]?.[k] ?? 0) + (1 - i / n) * (curve[i]?.[k] ?? 0));
  return elevated(
    Array.from({ length: n + 1 }, (_, i) => blend(i)),
    count,
  );
}

/** With barycentric coordinates (1 − u, u (1 − v), u v), a triangle's rows are Bézier curves in v, of rising degree. */
function triangleRows(place: string, patch: BezierTriangle, origin: ArrayLike<number>): number[][][] {
  const net = weighted(place, "", patch.points, patch.weights, origin),
    count = (Math.sqrt(8 * net.length + 1) - 1) / 2;
  if (!Number.isInteger(count) || count < 2)
    refuse(`${place}.points`, `has ${net.length} points; a Bézier triangle has 3, 6, 10, 15, …`);
  if ("knots" in patch) refuse(`${place}.knots`, 'needs the type "spline"');
  return Array.from({ length: count }, (_, s) =>
    elevated(net.slice((s * (s + 1)) / 2, ((s + 1) * (s + 2)) / 2), count),
  );
}

function splineRows(place: string, { points, weights }: SplinePatch, origin: ArrayLike<number>): number[][][] {
  if (weights && weights.length !== points.length)
    refuse(`${place}.weights`, `must have ${points.length} rows, as the points have`);
  const rows = Array.from(points, (row, i) => weighted(place, `[${i}]`, row, weights?.[i], origin));
  if (rows.length < 2 || rows.some((row) => row.length < 2 || row.length !== rows[0].length))
    refuse(`${place}.points`, "must be two or more rows, each of the same two or more points");
  return rows;
}

/** Checks a patch, and moves it so that `origin` is at zero. */
export function splineOf(place: string, patch: Patch, origin: ArrayLike<number>): Spline {
  checked(place, shape, patch);
  const isSpline = patch.type === "spline",
    rows = isSpline ? splineRows(place, patch, origin) : triangleRows(place, patch, origin);
  const knots = isSpline ? patch.knots : undefined;
  return {
    net: Float64Array.from(rows.flat(2)),
    u: directionOf(`${place}.knots[0]`, rows.length, knots?.[0]),
    v: directionOf(`${place}.knots[1]`, rows[0].length, knots?.[1]),
    isRational: patch.weights !== undefined,
    sides: (isSpline
      ? ["at the last u", "at the last v", "at the first u", "at the first v"]
      : [
          "between its last two corners",
          "from its last corner to its first",
          "at its first corner",
          "between its first two corners",
        ]
    ).map((side) => `the edge of ${place} ${side}`),
  };
}

export function listControlPoints({ net }: Spline): number[] {
  return [...net.map((x, i) => x / net[i | 3]).filter((_, i) => i % 4 < 3)];
}

/** The same surface with the opposite normal, by exchanging u and v. */
export function reverseSpline(spline: Spline): Spline {
  const { net, u, v, sides } = spline;
  const rowCount = u.knots.length - u.degree - 1;
  const columnCount = net.length / (4 * rowCount);
  const order = sequence(rowCount * columnCount).map((i) => (i % rowCount) * columnCount + Math.floor(i / rowCount));
  return { ...spline, net: pick(net, 4, order), u: v, v: u, sides: sides.map((_, side) => sides[side ^ 1]) };
}

export function spansOf({ u, v }: Spline): Box[] {
  return u.breaks
    .slice(1)
    .flatMap((to, i) => v.breaks.slice(1).map((top, j): Box => [u.breaks[i], to, v.breaks[j], top]));
}

/** [u][v][x, ∂x/∂u, ∂x/∂v], in the arena. */
export function sampleSpline(
  arena: Arena,
  { net, u, v }: Spline,
  us: readonly number[],
  vs: readonly number[],
): Float64Array {
  const samples = arena.doubles(9 * us.length * vs.length),
    [rows, columns] = [u, v].map(({ knots, degree }) => knots.length - degree - 1);
  momentsKernels().samplePatch(
    arena.doublesOf(net),
    rows,
    columns,
    arena.doublesOf(u.knots),
    u.degree,
    arena.doublesOf(v.knots),
    v.degree,
    arena.doublesOf(us),
    us.length,
    arena.doublesOf(vs),
    vs.length,
    samples,
  );
  return samples;
}

export interface Cubature {
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

/** The rule for ∫ f x · n over a box of a patch, from a line rule in each direction. */
export function coneRule(
  spline: Spline,
  [u0, u1, v0, v1]: Box,
  { weights: gauss, coordinates: [places] }: Rule,
): Cubature {
  using arena = new Arena();
  const samples = sampleSpline(
    arena,
    spline,
    places.map((t) => u0 + t * (u1 - u0)),
    places.map((t) => v0 + t * (v1 - v0)),
  );
  const points = arena.doubles(samples.length / 3),
    weights = arena.doubles(samples.length / 9);
  momentsKernels().weighCone(samples, arena.doublesOf(gauss), gauss.length, (u1 - u0) * (v1 - v0), points, weights);
  return { points: points.slice(), weights: weights.slice() };
}
