import type { Mesh } from "../mesh/mesh.ts";
import { checked, integer, kind, type Kind, optional, type Shape } from "../options.ts";
import type { Basis } from "../space/basis.ts";
import { edgeTrace, lagrangeFunctions } from "../space/edge-trace.ts";
import { lobattoRule } from "../space/lobatto.ts";
import { uploadRule } from "../space/rules.ts";
import { numberNodes } from "../space/space.ts";
import { barycentricKernels } from "../wasm/generated/barycentric.ts";
import { vemKernels } from "../wasm/generated/vem.ts";
import type { Element } from "./element.ts";
import { needsFewVertices, polynomialCount } from "./high-order.ts";
import { polygonRule } from "./integration.ts";
import { solidVemBasis } from "./solid/vem.ts";

export interface VemOptions {
  /** From 1 to 6. Default 1. */
  readonly order?: number;
}

const shape: Shape<VemOptions> = { order: optional(integer(1, 6)) };

function linearBasis(mesh: Mesh): Basis {
  const space = numberNodes(mesh, { vertex: 1 });
  return {
    mesh,
    space,
    order: 1,
    isVirtual: true,
    trace: edgeTrace(mesh, space),
    tabulate(arena, purpose) {
      const [, rule] = polygonRule(arena, purpose, 1);
      return (batch) => barycentricKernels().tabulateLinearVem.job(batch, rule);
    },
  };
}

/** Values at the edges' Lobatto points, and moments inside each cell, of which the first is the mean. */
function higherBasis(mesh: Mesh, order: number): Basis {
  const lobatto = lobattoRule(order + 1),
    edgePlaces = lobatto.coordinates[0].slice(1, -1),
    moments = polynomialCount(order - 2);
  const space = numberNodes(mesh, { vertex: 1, edge: order - 1, cell: moments, edgePlaces });
  return {
    mesh,
    space: {
      ...space,
      constantPart: (node) => Number(node < space.sharedCount || (node - space.sharedCount) % moments === 0),
    },
    order,
    isVirtual: true,
    trace: edgeTrace(mesh, space, lagrangeFunctions([0, 1, ...edgePlaces])),
    tabulate(arena, purpose) {
      const [, rule] = polygonRule(arena, purpose, order, { degree: 2 * order - 2 }),
        edgeRule = uploadRule(arena, lobatto);
      return (batch) => vemKernels().tabulateVem.job(batch, rule, edgeRule);
    },
  };
}

/** Virtual elements, which take every mesh. */
export function vem(options: VemOptions = {}): Element {
  const { order = 1 } = checked("vem", shape, options);
  if (order > 1)
    return {
      type: "vem",
      order,
      dimensions: [2],
      objection: needsFewVertices(order === 2 ? 400 : Math.floor(400 / order), order),
      discretise: (mesh) => higherBasis(mesh, order),
    };
  return {
    type: "vem",
    order,
    dimensions: [2, 3],
    discretise: (mesh) => (mesh.dimension === 3 ? { ...solidVemBasis(mesh), isVirtual: true } : linearBasis(mesh)),
  };
}

export const vemKind: Kind<Element> = kind("vem", shape, vem);
