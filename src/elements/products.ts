import { PolytopalError } from "../errors.ts";
import { flatten, type Points } from "../geometry/points.ts";
import { checked, integer, oneOf, optional, type Shape } from "../options.ts";
import { barycentric } from "./coordinates.ts";
import { FAMILIES, type Family } from "./families.ts";

export interface BarycentricProductOptions {
  /** From 1 to 12. */
  readonly degree: number;
  /** Default `meanValue`. */
  readonly method?: Family;
}

export interface BarycentricProducts {
  /** For each product, the power of each vertex's coordinate. */
  readonly powers: readonly (readonly number[])[];
  /** [point][product] */
  readonly values: Float64Array;
}

const shape: Shape<BarycentricProductOptions> = { degree: integer(1, 12), method: optional(oneOf(...FAMILIES)) };
const MOST_ENTRIES = 20_000_000;

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

/** Every list of `length` whole numbers with the given sum, the first number falling. */
function compositions(sum: number, length: number): number[][] {
  if (length === 1) return [[sum]];
  return Array.from({ length: sum + 1 }, (_, rest) =>
    compositions(rest, length - 1).map((tail) => [sum - rest, ...tail]),
  ).flat();
}

/**
 * The Bernstein–Bézier functions d! / (j₁! … jₙ!) φ₁^j₁ … φₙ^jₙ of a polygon (Floater and Lai 2016). They sum to 1 and
 * reproduce degree d, but beyond triangles they are dependent; `spline` is the basis that is taken from them.
 */
export function barycentricProducts(
  polygon: Points,
  points: Points,
  options: BarycentricProductOptions,
): BarycentricProducts {
  const { degree, method } = checked("barycentricProducts", shape, options),
    n = flatten("polygon", polygon, 2).length / 2;
  const coordinates = barycentric(polygon, points, { method }).values,
    count = coordinates.length / n;
  let products = 1;
  for (let k = 1; k <= degree; k++) products = (products * (n - 1 + k)) / k;
  if (products * Math.max(count, n) > MOST_ENTRIES)
    throw new PolytopalError(
      "too-large",
      `${n} vertices have ${products} products of degree ${degree}; lower the degree, or pass fewer points`,
    );
  const powers = compositions(degree, n),
    factors = powers.map((each) => each.reduce((factor, j) => factor / factorial(j), factorial(degree)));
  const values = Float64Array.from({ length: count * products }, (_, at) =>
    powers[at % products].reduce(
      (value, j, a) => value * coordinates[Math.floor(at / products) * n + a] ** j,
      factors[at % products],
    ),
  );
  return { powers, values };
}
