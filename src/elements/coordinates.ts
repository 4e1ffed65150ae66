import { PolytopalError } from "../errors.ts";
import { outlineOf } from "../geometry/outline.ts";
import { flatten, type Points } from "../geometry/points.ts";
import { between, callback, checked, either, flag, integer, oneOf, optional, type Shape } from "../options.ts";
import { checkBeta, type Family, METHODS, type Prior, PRIORS } from "./families.ts";
import { polygonCoordinates } from "./polygon-coordinates.ts";
import { isPolyhedron, type Polyhedron, polyhedronCoordinates } from "./solid/coordinates.ts";

/** A smooth function of the distance r from a point to a vertex. */
export type RadialFunction = (r: number, vertex: number) => number;

export interface BarycentricOptions {
  /** Default `meanValue`. */
  readonly method?: Family | "threePoint";
  /** Whether to compute gradients too. Default false. */
  readonly gradients?: boolean;
  /**
   * Default 1. Order 2 reproduces quadratics, with a function for each vertex and then for the edge that starts at each:
   * the signed functions of `maxEntropy`, or the serendipity functions of any other method.
   */
  readonly order?: number;
  /** For `maxEntropy`. Default `edge`. A function must be positive, and serves order 1. */
  readonly prior?: Prior | RadialFunction;
  /** Of the Gaussian prior exp(−β r² / diameter²). Default 1. */
  readonly beta?: number;
  /** The f of `threePoint`: 1 gives Wachspress, r mean value and r² discrete harmonic coordinates. */
  readonly weight?: RadialFunction;
}

export interface BarycentricResult {
  /** [point][vertex] */
  readonly values: Float64Array;
  /** [point][vertex][axis]; empty unless asked for. */
  readonly gradients: Float64Array;
  /** For `maxEntropy` of order 2: the mean number of Newton steps per point. */
  readonly iterations?: number;
}

const shape: Shape<BarycentricOptions> = {
  method: optional(oneOf(...METHODS)),
  gradients: optional(flag),
  order: optional(integer(1, 2)),
  prior: optional(
    either(`one of ${PRIORS.map((name) => `"${name}"`).join(", ")} or a function`, oneOf(...PRIORS), callback),
  ),
  beta: optional(between(0, 50)),
  weight: optional(callback),
};

function checkOptions(options: BarycentricOptions): void {
  const { method, prior, weight, order } = checked("barycentric", shape, options);
  const refuse = (cause: string): never => {
    throw new PolytopalError("invalid-input", `barycentric.${cause}`);
  };
  if (prior && method !== "maxEntropy") refuse('prior needs the method "maxEntropy"');
  if (typeof prior === "function" && order === 2) refuse("prior must be a name at order 2");
  if (weight && method !== "threePoint") refuse('weight needs the method "threePoint"');
  if (!weight && method === "threePoint") refuse("weight is missing; threePoint needs a function of the distance");
  checkBeta("barycentric", options);
}

/** A clean Float64Array is read in place, since a copy of a million points costs as much as their coordinates. */
function planePoints(points: Points): Float64Array {
  if (!(points instanceof Float64Array) || points.length % 2 !== 0) return flatten("points", points, 2);
  for (let i = 0; i < points.length; i++) if (!Number.isFinite(points[i])) return flatten("points", points, 2);
  return points;
}

/**
 * Generalised barycentric coordinates of points in a polygon or on its boundary; `meanValue` takes points outside too.
 * The vertices may run either way. If the last repeats the first, its coordinate is 0. A polyhedron, given as
 * `{ vertices, faces }`, has `meanValue` and `wachspress` coordinates, inside and on its surface.
 */
export function barycentric(
  polygon: Points | Polyhedron,
  points: Points,
  options: BarycentricOptions = {},
): BarycentricResult {
  checkOptions(options);
  if (isPolyhedron(polygon)) return polyhedronCoordinates(polygon, points, options);
  return polygonCoordinates(outlineOf("polygon", polygon), planePoints(points), options);
}
