import { PolytopalError } from "../../errors.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { checked, integer, kind, type Kind, oneOf, optional, type Shape } from "../../options.ts";
import type { Basis } from "../../space/basis.ts";
import { type Element, needsConvex } from "../element.ts";
import { needsFewVertices } from "../high-order.ts";
import { MOST_VERTICES, supplementOf, type SupplementOptions, SUPPLEMENTS, supplementShape } from "../supplements.ts";
import { hexahedronBasis, hexahedronObjection, SOLID_SUPPLEMENTS, type SolidSupplement } from "./hexahedra.ts";
import { polygonBasis } from "./polygons.ts";
import { type MixedSpace, SPACES } from "./solid-spaces.ts";

export interface DirectMixedOptions extends Pick<SupplementOptions, "smoothness"> {
  /** The index r, from 0 to 5: the degree of the normal flux on a facet. The flux converges at order r + 1. Default 1. */
  readonly order?: number;
  /**
   * u has degree r in the `full` space (the default), and r − 1 in the `reduced` one. On hexahedra, `rt`, `bddf` and
   * `abf` are the classical mapped spaces, which lose accuracy on distorted cells.
   */
  readonly space?: MixedSpace;
  /** `hybrid` (the default) leaves a definite system on the facets; `conforming` has the same solution, and needs LU. */
  readonly form?: "hybrid" | "conforming";
  /**
   * On polygons, as for `directSerendipity`. On hexahedra, `simple` (the default for order 0), `symmetric` (the default
   * for order 1), `nonSymmetric` (order 1) or `general`.
   */
  readonly supplement?: SupplementOptions["supplement"] | SolidSupplement;
}

const shape: Shape<DirectMixedOptions> = {
  order: optional(integer(0, 5)),
  space: optional(oneOf(...SPACES)),
  form: optional(oneOf("hybrid", "conforming")),
  ...supplementShape,
  supplement: optional(oneOf(...SUPPLEMENTS, ...SOLID_SUPPLEMENTS)),
};

function refuse(message: string): never {
  throw new PolytopalError("invalid-input", `directMixed.${message}`);
}

/** Mixed elements for steady diffusion, whose flux balances in every cell, on convex polygons and flat-faced hexahedra. */
export function directMixed(options: DirectMixedOptions = {}): Element {
  const { order = 1, space = "full", form, supplement, smoothness } = checked("directMixed", shape, options);
  const isMapped = space !== "full" && space !== "reduced",
    solid = SOLID_SUPPLEMENTS.find((name) => name === supplement),
    plane = SUPPLEMENTS.find((name) => name === supplement);
  if (space === "reduced" && order === 0) refuse("order must be 1 or more for the reduced space");
  if (space === "bddf" && order !== 1) refuse("order must be 1 for bddf");
  if (space === "abf" && order > 2) refuse("order must be 2 or less for abf");
  if (isMapped && supplement) refuse(`supplement does not apply to ${space}`);
  if (solid && solid !== "general" && order !== Number(solid !== "simple"))
    refuse(`supplement "${solid}" is not for order ${order}; use "general"`);
  const ofPolygons = supplementOf("directMixed", { supplement: plane, smoothness }),
    polygonObjection = needsFewVertices(MOST_VERTICES, order, needsConvex(true));
  const discretise = (mesh: Mesh): Basis => {
    if (mesh.dimension === 2 ? isMapped || solid : plane)
      refuse(
        `${isMapped ? "space" : "supplement"} "${supplement ?? space}" is only for ${plane ? "polygons" : "hexahedra"}`,
      );
    return mesh.dimension === 2
      ? polygonBasis(mesh, order, order - Number(space === "reduced"), ofPolygons, form === "conforming")
      : hexahedronBasis(
          mesh,
          order,
          space,
          solid ?? (order < 2 ? SOLID_SUPPLEMENTS[order] : "general"),
          form === "conforming",
        );
  };
  return {
    type: "directMixed",
    order,
    discretise: (mesh) => ({ ...discretise(mesh), elementOrder: order }),
    dimensions: [2, 3],
    objection: (mesh, cell) => (mesh.dimension === 2 ? polygonObjection : hexahedronObjection)(mesh, cell),
  };
}

export const directMixedKind: Kind<Element> = kind("directMixed", shape, directMixed);
