/** The supplements of the direct elements (Arbogast and Wang 2023), and the quadrature that follows them. */
import { PolytopalError } from "../errors.ts";
import { sizeAt } from "../lists.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { integer, oneOf, optional, type Shape } from "../options.ts";
import { triangleRule, uploadRule } from "../space/rules.ts";
import type { Arena } from "../wasm/heap.ts";

/** In the order of Supplement in assembly/basis/supplements.ts. */
export const SUPPLEMENTS = ["rational", "vertexFan", "centroidFan", "midpoint", "trisection"] as const;

/** The cost of a cell grows with the sixth power of its vertices. */
export const MOST_VERTICES = 14;

export interface SupplementOptions {
  /**
   * What the functions beyond the polynomials are made of: rational functions, linear ones on a fan of triangles, or
   * ramps along the edges that end at `midpoint` or `trisection` width. Default `centroidFan`.
   */
  readonly supplement?: (typeof SUPPLEMENTS)[number];
  /** For ramps, the p from 1 to 4 for which they are in H^p. Default 1. */
  readonly smoothness?: number;
}

export const supplementShape: Shape<SupplementOptions> = {
  supplement: optional(oneOf(...SUPPLEMENTS)),
  smoothness: optional(integer(1, 4)),
};

/** The kind and the smoothness, as a kernel takes them. */
export type Supplement = readonly [kind: number, smoothness: number];

export function supplementOf(call: string, { supplement = "centroidFan", smoothness }: SupplementOptions): Supplement {
  if (smoothness !== undefined && supplement !== "midpoint" && supplement !== "trisection")
    throw new PolytopalError(
      "invalid-input",
      `${call}.smoothness applies only to the supplements "midpoint" and "trisection"`,
    );
  return [SUPPLEMENTS.indexOf(supplement), smoothness ?? 1];
}

/** The degree of the functions of an order on each piece of a cell. Rational ones count as three above their traces. */
export function pieceDegree([kind, smoothness]: Supplement, order: number, vertices: number): number {
  if (vertices === 3) return order;
  return Math.max(order, vertices - 2) + (SUPPLEMENTS[kind] === "rational" ? 3 : smoothness);
}

/** For each number of vertices that a cell has, the address of the triangle rule of the given degree. */
export function rulesByVertices(arena: Arena, mesh: Mesh, degreeFor: (vertices: number) => number): Int32Array {
  const rules = arena.ints(MOST_VERTICES + 1);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const vertices = sizeAt(mesh.cells, cell);
    rules[vertices] ||= uploadRule(arena, triangleRule(degreeFor(vertices)));
  }
  return rules;
}
