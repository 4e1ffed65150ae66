/** ∫ f = ∮ f x · n / (dimension + degree), for any positively homogeneous f (Chin and Sukumar 2020). */
import { PolytopalError } from "../errors.ts";
import { type Coefficient, evaluateFields, field, type Field } from "../expression/field.ts";
import { pick } from "../geometry/points.ts";
import { vertexMean } from "../geometry/polyhedron.ts";
import { countOf, listAt } from "../lists.ts";
import { between, check, checked, coefficient, finite, optional, points, type Shape } from "../options.ts";
import { lineRule } from "../space/rules.ts";
import { type Box, coneRule, type Cubature, spansOf, type Spline, splineOf } from "./patch.ts";
import { type Body, bodyOf, pointOf, type Region } from "./region.ts";

export interface HomogeneousOptions {
  /** The q for which f(s x) = s^q f(x) whenever s > 0. It must be above minus the dimension. */
  readonly degree: number;
  /** The point from which f measures x, y and z. Default 0. */
  readonly origin?: ArrayLike<number>;
  /** Relative to the sum of the magnitudes of the boundary's parts. Default 1e-12. */
  readonly tolerance?: number;
}

const shape: Shape<HomogeneousOptions> = {
  degree: finite,
  origin: optional(points),
  tolerance: optional(between(1e-15, 1)),
};

const MAX_SPLITS = 20_000;
const PIECES_AT_ONCE = 256;

interface Piece {
  readonly spline: Spline;
  readonly box: Box;
}

/** The boundary, relative to the origin. An edge in the plane is drawn out into a strip of height 1. */
function boundaryOf({ dimension, vertices, faces, splines, apex }: Body, origin: readonly number[]): Spline[] {
  const moved = splines.map((spline) => ({
    ...spline,
    net: spline.net.map((x, i, net) => (i % 4 < 3 ? x + net[i | 3] * (apex[i % 4] - origin[i % 4]) : x)),
  }));
  const local = vertices.map((x, i) => x - origin[i % 3]),
    point = (v: number): number[] => [...pick(local, 3, [v])];
  const flat = Array.from({ length: countOf(faces) }, (_, f) => {
    const ring = [...listAt(faces, f)],
      sides = ring.map((a, k) => [point(a), point(ring[(k + 1) % ring.length])]);
    if (dimension === 2)
      return sides.map(
        (side) =>
          ({
            type: "spline",
            points: side.map(([x, y]) => [
              [x, y, 0],
              [x, y, 1],
            ]),
          }) as const,
      );
    const triangles =
      ring.length === 3 ? [ring.map(point)] : sides.map((side) => [vertexMean(local, 3, ring), ...side]);
    return triangles.map((corners) => ({ type: "bezierTriangle", points: corners }) as const);
  });
  return [...flat.flat().map((patch) => splineOf("face", patch, [0, 0, 0])), ...moved];
}

/** For each rule: Σ w f, Σ |w f| and Σ w. Points without weight are left out, as f may be infinite there. */
function applyRules(f: Field, rules: readonly Cubature[], dimension: number): number[][] {
  const used: number[] = [];
  for (const { points, weights } of rules)
    weights.forEach(
      (w, q) => w !== 0 && used.push(points[3 * q], points[3 * q + 1], dimension === 3 ? points[3 * q + 2] : 0),
    );
  const values = evaluateFields([f], used, 3);
  let at = 0;
  return rules.map(({ weights }) => {
    const sums = [0, 0, 0];
    for (const w of weights) {
      const term = w !== 0 ? w * values[at++] : 0;
      sums[0] += term;
      sums[1] += Math.abs(term);
      sums[2] += w;
    }
    return sums;
  });
}

function checkDegree(f: Field, degree: number, { points, weights }: Cubature, dimension: number): void {
  const near = points.map((x, i) => (i % 3 < dimension ? x : 0)).filter((_, i) => weights[Math.floor(i / 3)] !== 0);
  const [whole, part] = [1, 0.625].map((s) =>
    evaluateFields(
      [f],
      near.map((x) => s * x),
      3,
    ),
  );
  const largest = whole.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (whole.some((value, q) => Math.abs(part[q] * 0.625 ** -degree - value) > 1e-9 * largest))
    throw new PolytopalError(
      "invalid-input",
      `${f.place} is not homogeneous of degree ${degree}; integrate each term of a sum by itself`,
    );
}

function split({ spline, box: [u0, u1, v0, v1] }: Piece, dimension: number): Piece[] {
  const u = (u0 + u1) / 2,
    v = (v0 + v1) / 2,
    across =
      dimension === 2
        ? [[v0, v1]]
        : [
            [v0, v],
            [v, v1],
          ];
  return across.flatMap(([from, to]): Piece[] => [
    { spline, box: [u0, u, from, to] },
    { spline, box: [u, u1, from, to] },
  ]);
}

/**
 * The integral of a homogeneous function, such as r or 1/r, over a polygon or a solid. Only the boundary is sampled, by
 * adaptive Gauss rules, so a singularity at the origin does no harm.
 */
export function integrateHomogeneous(region: Region, f: Coefficient, options: HomogeneousOptions): number {
  const call = "integrateHomogeneous",
    { degree, tolerance = 1e-12 } = checked(call, shape, options);
  check(`${call}: the function`, coefficient, f);
  const body = bodyOf(call, region),
    { dimension } = body,
    origin = pointOf(`${call}.origin`, options.origin, dimension),
    integrand = field("the function", f);
  if (degree <= -dimension)
    throw new PolytopalError("invalid-input", `${call}.degree must be above ${-dimension}, not ${degree}`);
  if (body.isCone && body.apex.some((x, k) => x !== origin[k]))
    throw new PolytopalError("invalid-input", `${call}: the apex must be the origin`);
  const [coarse, fine] = [15, 23].map(lineRule);
  let pieces = boundaryOf(body, origin).flatMap((spline) => spansOf(spline).map((box) => ({ spline, box })));
  for (const { spline, box } of pieces.slice(0, 32))
    checkDegree(integrand, degree, coneRule(spline, box, lineRule(3)), dimension);
  let total = 0,
    volume = 0;
  for (let splits = 0, allowed = NaN; pieces.length > 0;) {
    const results: number[][] = [];
    for (let first = 0; first < pieces.length; first += PIECES_AT_ONCE) {
      const rules = pieces
        .slice(first, first + PIECES_AT_ONCE)
        .flatMap(({ spline, box }) => [coneRule(spline, box, coarse), coneRule(spline, box, fine)]);
      results.push(...applyRules(integrand, rules, dimension));
    }
    if (Number.isNaN(allowed)) allowed = (tolerance * results.reduce((sum, [, magnitude]) => sum + magnitude, 0)) / 2;
    pieces = pieces.flatMap((piece, i) => {
      const [value, , measure] = results[2 * i + 1];
      if (Math.abs(value - results[2 * i][0]) > allowed) {
        if (++splits > MAX_SPLITS)
          throw new PolytopalError(
            "not-converged",
            `${call}: the function is not smooth enough on the boundary; raise the tolerance`,
          );
        return split(piece, dimension);
      }
      total += value;
      volume += measure;
      return [];
    });
  }
  return (volume < 0 && !body.isCone ? -total : total) / (dimension + degree);
}
