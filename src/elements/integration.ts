import { PolytopalError } from "../errors.ts";
import { group, integer, oneOf, optional, type Shape } from "../options.ts";
import type { Purpose } from "../space/basis.ts";
import { squareRule, SYMMETRIC_SIZES, symmetricRule, triangleRule, uploadRule } from "../space/rules.ts";
import type { Arena } from "../wasm/heap.ts";

/** In the order of Integration in assembly/table/consistency.ts. */
export const INTEGRATIONS = ["plain", "corrected", "projected"] as const;
/** In the order of Pieces in assembly/quadrature/polygon.ts. */
const RULES = ["fan", "quadrangulation", "reference"] as const;

export interface Quadrature {
  /**
   * The pieces of a polygon: triangles about its centroid, quadrilaterals at its corners, or the fan of the regular
   * polygon, mapped. The last two need convex cells. Default `fan`, and `reference` for `laplace`.
   */
  readonly rule?: (typeof RULES)[number];
  /** The degree to which the rule on each piece is exact. Default: twice the order. */
  readonly degree?: number;
  /** Instead of a degree, the symmetric rule with 1, 3, 6, 7, 12, 13, 16 or 25 points on each triangle. */
  readonly points?: number;
}

export interface IntegrationOptions {
  /**
   * `projected` (the default) integrates the polynomial part of the stiffness exactly, and `corrected` shifts the
   * gradients; both pass the patch test. `plain` quadrature does not, and its error stalls on fine meshes.
   */
  readonly integration?: (typeof INTEGRATIONS)[number];
  readonly quadrature?: Quadrature;
}

export const integrationShape: Shape<IntegrationOptions> = {
  integration: optional(oneOf(...INTEGRATIONS)),
  quadrature: optional(
    group({ rule: optional(oneOf(...RULES)), degree: optional(integer(1, 63)), points: optional(integer(1, 25)) }),
  ),
};

/** The degree of the rule for error norms. */
export function normDegree(order: number): number {
  return 2 * order + 4;
}

/** Throws unless the parts of a quadrature fit together, and its degree is at least `least`. */
export function checkQuadrature(call: string, { rule, degree, points }: Quadrature = {}, least = 1): void {
  const refuse = (cause: string): never => {
    throw new PolytopalError("invalid-input", `${call}.quadrature${cause}`);
  };
  if (points !== undefined) {
    if (!SYMMETRIC_SIZES.includes(points))
      refuse(`.points must be one of ${SYMMETRIC_SIZES.join(", ")}, not ${points}`);
    if (degree !== undefined) refuse(" takes a degree or a number of points, not both");
    if (rule === "quadrangulation") refuse(".points names a triangle rule; give the quadrangulation a degree");
  }
  if ((points === undefined ? (degree ?? least) : symmetricRule(points).degree) < least)
    refuse(` must be exact to degree ${least} or more`);
}

/** The pieces and the rule's address, as a kernel takes them. */
export function polygonRule(
  arena: Arena,
  purpose: Purpose,
  order: number,
  { rule = "fan", degree = 2 * order, points }: Quadrature = {},
): [pieces: number, rule: number] {
  if (purpose === "norms")
    return [rule === "reference" ? RULES.indexOf(rule) : 0, uploadRule(arena, triangleRule(normDegree(order)))];
  const least = purpose === "mass" ? 2 * order : 0,
    named = points === undefined ? undefined : symmetricRule(points);
  const exactness = Math.max(named?.degree ?? degree, least);
  const onPiece =
    rule === "quadrangulation" ? squareRule(exactness) : named?.degree === exactness ? named : triangleRule(exactness);
  return [RULES.indexOf(rule), uploadRule(arena, onPiece)];
}
