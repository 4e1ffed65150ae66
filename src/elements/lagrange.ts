/** The classical elements, against which the polygonal ones are measured. */
import { sizeAt } from "../lists.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { checked, group, integer, kind, type Kind, optional, type Shape } from "../options.ts";
import type { Basis } from "../space/basis.ts";
import { edgeTrace, evenPlaces, lagrangeFunctions } from "../space/edge-trace.ts";
import { squareRule, triangleRule, uploadRule } from "../space/rules.ts";
import { numberNodes } from "../space/space.ts";
import { lagrangeKernels } from "../wasm/generated/lagrange.ts";
import { type Element, needsConvex } from "./element.ts";
import { normDegree } from "./integration.ts";
import { solidLagrangeBasis, solidLagrangeObjection } from "./solid/lagrange.ts";

export interface LagrangeOptions {
  /** Default 1. Higher orders need triangles. */
  readonly order?: number;
  /** The degree of the rule, where it is to be above the default of 2 × order − 1. Quadrilaterals take at least 2 × 2 points. */
  readonly quadrature?: { readonly degree?: number };
}

const shape: Shape<LagrangeOptions> = {
  order: optional(integer(1, 20)),
  quadrature: optional(group({ degree: optional(integer(1, 63)) })),
};

function planeBasis(mesh: Mesh, order: number, degree: number): Basis {
  const space = numberNodes(mesh, {
    vertex: 1,
    edge: order - 1,
    cell: order > 2 ? ((order - 1) * (order - 2)) / 2 : 0,
  });
  return {
    mesh,
    space,
    order,
    trace: edgeTrace(mesh, space, lagrangeFunctions(evenPlaces(order))),
    tabulate(arena, purpose) {
      const exactness = Math.max(
        degree,
        { stiffness: 2 * order - 1, mass: 2 * order, norms: normDegree(order), samples: 1 }[purpose],
      );
      const triangle = uploadRule(arena, triangleRule(exactness)),
        square = uploadRule(arena, squareRule(Math.max(3, exactness)));
      return (batch) => lagrangeKernels().tabulateLagrange.job(batch, order, triangle, square);
    },
  };
}

function objection(order: number): (mesh: Mesh, cell: number) => string | undefined {
  const convex = needsConvex(true);
  return (mesh, cell) => {
    if (mesh.dimension === 3) return solidLagrangeObjection(mesh, cell);
    const size = sizeAt(mesh.cells, cell);
    if (size === 3) return undefined;
    if (order > 1) return "is not a triangle";
    return size === 4 ? convex(mesh, cell) : "is not a triangle or a quadrilateral";
  };
}

/** Lagrange triangles of any order. At order 1 they mix with bilinear quadrilaterals, and in space are tetrahedra and trilinear hexahedra. */
export function lagrange(options: LagrangeOptions = {}): Element {
  const { order = 1, quadrature } = checked("lagrange", shape, options);
  return {
    type: "lagrange",
    order,
    dimensions: order === 1 ? [2, 3] : [2],
    objection: objection(order),
    discretise: (mesh) =>
      mesh.dimension === 3
        ? solidLagrangeBasis(mesh, quadrature?.degree)
        : planeBasis(mesh, order, quadrature?.degree ?? 1),
  };
}

export const lagrangeKind: Kind<Element> = kind("lagrange", shape, lagrange);
