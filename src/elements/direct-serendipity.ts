import { sizeAt } from "../lists.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { checked, integer, kind, type Kind, oneOf, optional, type Shape } from "../options.ts";
import type { Basis } from "../space/basis.ts";
import { edgeTrace, hierarchicalFunctions, edgeFlags, uploadTraces } from "../space/edge-trace.ts";
import { numberNodes } from "../space/space.ts";
import { directKernels } from "../wasm/generated/direct.ts";
import { type Element, needsConvex } from "./element.ts";
import { needsFewVertices, polynomialCount } from "./high-order.ts";
import { normDegree } from "./integration.ts";
import {
  HIGHEST_SOLID_ORDER,
  isSolidSupplement,
  SOLID_SUPPLEMENTS,
  solidDirect,
  type SolidSupplement,
} from "./solid/direct.ts";
import { withSolid } from "./solid/solid.ts";
import {
  MOST_VERTICES,
  pieceDegree,
  rulesByVertices,
  type Supplement,
  supplementOf,
  type SupplementOptions,
  SUPPLEMENTS,
  supplementShape,
} from "./supplements.ts";

export interface DirectSerendipityOptions extends Omit<SupplementOptions, "supplement"> {
  /** On polygons as in {@link SupplementOptions}. On hexahedra `smooth` (the default), or piecewise polynomial on `marching` or `diamond` tetrahedra. */
  readonly supplement?: SupplementOptions["supplement"] | SolidSupplement;
  /** Which of the two alternating patterns `diamond` takes. If `odd`, vertex 0 is on a central tetrahedron. Default `even`. */
  readonly parity?: "even" | "odd";
  /** From 1 to 8, and to 6 on hexahedra. Default 2. */
  readonly order?: number;
}

const shape: Shape<DirectSerendipityOptions> = {
  order: optional(integer(1, 8)),
  ...supplementShape,
  supplement: optional(oneOf(...SUPPLEMENTS, ...SOLID_SUPPLEMENTS)),
  parity: optional(oneOf("even", "odd")),
};

function planeBasis(mesh: Mesh, order: number, supplement: Supplement): Basis {
  const bubbles = (cell: number): number => polynomialCount(order - sizeAt(mesh.cells, cell));
  const space = numberNodes(mesh, { vertex: 1, edge: order - 1, cell: bubbles, isHierarchical: true }),
    functions = hierarchicalFunctions(order);
  return {
    mesh,
    space,
    order,
    trace: edgeTrace(mesh, space, functions),
    tabulate(arena, purpose) {
      const rules = rulesByVertices(arena, mesh, (vertices) => {
        const degree = pieceDegree(supplement, order, vertices);
        if (purpose === "norms") return Math.max(2 * degree, normDegree(order));
        return purpose === "mass" ? 2 * degree : Math.max(2, 2 * degree - 2);
      });
      const edges = edgeFlags(arena, mesh),
        traces = uploadTraces(arena, functions);
      return (batch) => directKernels().tabulateDirect.job(batch, order, ...supplement, rules, edges, ...traces);
    },
  };
}

/** Polynomials and a few supplements, with the fewest unknowns for their order (Arbogast and Wang 2023), on strictly convex polygons and on hexahedra with flat faces. */
export function directSerendipity(options: DirectSerendipityOptions = {}): Element {
  const { order = 2, supplement: name, smoothness, parity } = checked("directSerendipity", shape, options),
    supplement = supplementOf("directSerendipity", {
      supplement: isSolidSupplement(name) ? undefined : name,
      smoothness,
    }),
    solid = solidDirect(order, name, parity);
  const plane: Element = {
    type: "directSerendipity",
    order,
    dimensions: [2],
    objection: needsFewVertices(MOST_VERTICES, order, needsConvex(true)),
    discretise: (mesh) => planeBasis(mesh, order, supplement),
  };
  return order > HIGHEST_SOLID_ORDER ? plane : withSolid(plane, solid);
}

export const directSerendipityKind: Kind<Element> = kind("directSerendipity", shape, directSerendipity);
