import { Doubles, Ints } from "../dense/arrays";
import { Triangulation } from "./triangulation";

/** What is built from the coordinates φ. src/natural/scheme.ts has the same list. */
export const enum Functions {
  /** φ itself. */
  Plain,
  /** Farin's three per node: 3 I for the value, and the next two for slopes. */
  Farin,
  /** Two per node: 2 I for the value, and 2 I + 1 for the Laplacian. */
  SecondOrder,
  /** φ, and for the nodes near a crack tip a product with √r. */
  Enriched,
}

/** A family of natural-neighbour functions on a triangulation. */
@unmanaged
export class Scheme {
  mesh: Triangulation;
  functions: Functions;
  /** The share of Laplace coordinates in φ; the rest is Sibson's. */
  blend: f64;
  /** Farin, optional: per node, the gradients that its two slope unknowns stand for. Enriched: per node, its tip and the radius r₀. */
  vectors: Doubles;
  /** Enriched: the number of each node's further function, or −1. */
  extras: Ints;
}

export function describeScheme(
  scheme: Scheme,
  mesh: Triangulation,
  functions: Functions,
  blend: f64,
  vectors: Doubles,
  extras: Ints,
): void {
  scheme.mesh = mesh;
  scheme.functions = functions;
  scheme.blend = blend;
  scheme.vectors = vectors;
  scheme.extras = extras;
}
