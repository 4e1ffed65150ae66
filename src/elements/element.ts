import { convexity } from "../geometry/polygon.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { madeBy, type Option } from "../options.ts";
import type { Basis } from "../space/basis.ts";

/** A family of shape functions with its options, such as `vem()` gives. */
export interface Element {
  readonly type: string;
  /** The degree of the polynomials that it reproduces. */
  readonly order: number;
  /** @internal */
  readonly dimensions: readonly number[];
  /** @internal Whether its functions are C1, and its cell and facet tables have Hessians. */
  readonly isSmooth?: boolean;
  /** @internal Why it cannot take a cell, as in "is not convex"; undefined if it can. */
  objection?(mesh: Mesh, cell: number): string | undefined;
  /** @internal Takes a mesh that it has no objection to. */
  discretise(mesh: Mesh): Basis;
}

export const elementOption: Option = madeBy("element", "discretise");

/** The objection of an element that needs convex polygons, if `strictly` without straight angles. */
export function needsConvex(strictly: boolean): (mesh: Mesh, cell: number) => string | undefined {
  return ({ vertices, cells }, cell) => {
    const found = convexity(vertices, cells.items, cells.offsets[cell], cells.offsets[cell + 1]);
    if (found === "none") return "is not convex";
    return strictly && found === "weak" ? "has a straight angle, so it is not strictly convex" : undefined;
  };
}
