import { PolytopalError } from "../errors.ts";
import { needsConvex, type Element } from "./element.ts";

/** In the order of Family in assembly/basis/recipe.ts. */
export const FAMILIES = ["wachspress", "meanValue", "maxEntropy", "laplace", "harmonic", "discreteHarmonic"] as const;
/** Those, and the one that needs a function of the caller's. */
export const METHODS = [...FAMILIES, "threePoint"] as const;
/** In the order of Prior in assembly/basis/recipe.ts. */
export const PRIORS = ["edge", "edgeProduct", "uniform", "gaussian"] as const;

/** A kind of generalised barycentric coordinates. */
export type Family = (typeof FAMILIES)[number];

/**
 * The prior weights of maximum entropy. The first two are built on a distance to each edge, |s| + |r| − |edge| or
 * s · r + |s| |r| for the vectors s and r to its ends, and take any simple polygon.
 */
export type Prior = (typeof PRIORS)[number];

export type Demand = "simple" | "convex" | "strictly convex";

/** The polygons on which a family is defined and has the right trace. */
export function demandOf(method: (typeof METHODS)[number], prior: unknown = "edge", order = 1): Demand {
  if (method === "maxEntropy")
    return order === 2 || prior === "edge" || prior === "edgeProduct" ? "simple" : "strictly convex";
  if (method === "meanValue" || method === "harmonic") return "simple";
  return method === "laplace" ? "convex" : "strictly convex";
}

/** An element's objection to the cells that do not meet a demand. */
export function objectionTo(demand: Demand): Element["objection"] {
  return demand === "simple" ? undefined : needsConvex(demand === "strictly convex");
}

export function checkBeta(call: string, { prior, beta }: { readonly prior?: unknown; readonly beta?: number }): void {
  if (beta !== undefined && prior !== "gaussian")
    throw new PolytopalError("invalid-input", `${call}.beta needs the prior "gaussian"`);
}
