/** How well a rule integrates polynomials over a polygon (Rashid and Sadri 2012, equation 3). */
import { PolytopalError } from "../errors.ts";
import { invert } from "../geometry/dense.ts";
import { flatten, type Points } from "../geometry/points.ts";
import { centroid, signedArea } from "../geometry/polygon.ts";
import { sequence, uniformLists } from "../lists.ts";
import { orientPolygons } from "../mesh/polygons.ts";
import { check, integer, points as pointsOption } from "../options.ts";
import { triangleRule } from "./rules.ts";

export interface PlaneRule {
  readonly points: Points;
  readonly weights: ArrayLike<number>;
}

type Weighted = readonly [x: number, y: number, weight: number];

/** A rule of the given degree on the signed fan about the origin. */
function exactRule(xy: Float64Array, ring: Int32Array, degree: number): Weighted[] {
  const {
    weights,
    coordinates: [u, v],
  } = triangleRule(degree);
  return [...ring].flatMap((a, k) => {
    const b = ring[(k + 1) % ring.length],
      [ax, ay, bx, by] = [xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1]];
    return weights.map((w, q): Weighted => [
      u[q] * ax + v[q] * bx,
      u[q] * ay + v[q] * by,
      (w * (ax * by - ay * bx)) / 2,
    ]);
  });
}

const integral = (rule: readonly Weighted[], f: (x: number, y: number) => number): number =>
  rule.reduce((sum, [x, y, w]) => sum + w * f(x, y), 0);

/**
 * The largest error of a rule in the mean over a polygon, among polynomials of a degree (at most 6) whose root mean
 * square is 1. Its square is dᵀ M⁻¹ d / area, where d holds the errors for a basis and M is its Gram matrix.
 */
export function quadratureError(polygon: Points, rule: PlaneRule, degree = 3): number {
  check("degree", integer(0, 6), degree);
  check("rule.weights", pointsOption, (rule as Partial<PlaneRule> | undefined)?.weights);
  const corners = flatten("polygon", polygon, 2),
    points = flatten("rule.points", rule.points, 2),
    weights = Array.from(rule.weights);
  if (2 * weights.length !== points.length || !weights.every(Number.isFinite))
    throw new PolytopalError(
      "invalid-input",
      `rule.weights must be ${points.length / 2} finite numbers, one per point`,
    );
  const ring = sequence(corners.length / 2);
  orientPolygons(corners, uniformLists(ring, ring.length));
  const centre = centroid(corners, ring),
    area = signedArea(corners, ring);
  const exact = exactRule(
    corners.map((value, i) => value - centre[i & 1]),
    ring,
    Math.max(2, 2 * degree),
  );
  const given = weights.map((w, q): Weighted => [points[2 * q] - centre[0], points[2 * q + 1] - centre[1], w]);
  // Monomials in uncorrelated coordinates of unit variance stay independent on a thin, tilted polygon.
  const xx = integral(exact, (x) => x * x),
    tilt = integral(exact, (x, y) => x * y) / xx;
  const width = Math.sqrt(xx / area),
    height = Math.sqrt(integral(exact, (x, y) => (y - tilt * x) ** 2) / area);
  const basis = [...sequence(degree + 1)].flatMap((i) =>
    Array.from(
      sequence(degree + 1 - i),
      (j) =>
        (x: number, y: number): number =>
          (x / width) ** i * ((y - tilt * x) / height) ** j,
    ),
  );
  const errors = basis.map((f) => (integral(given, f) - integral(exact, f)) / area);
  const inverse = invert(basis.map((f) => basis.map((g) => integral(exact, (x, y) => f(x, y) * g(x, y)) / area)));
  return Math.sqrt(
    Math.abs(
      inverse.reduce((sum, row, i) => row.reduce((inner, entry, j) => inner + errors[i] * entry * errors[j], sum), 0),
    ),
  );
}
