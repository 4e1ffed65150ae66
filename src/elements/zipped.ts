import { inscribedCentre, leastSquaresCentre, seesAllEdges } from "../geometry/star.ts";
import { listAt } from "../lists.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { checked, integer, kind, type Kind, oneOf, optional, type Shape } from "../options.ts";
import type { Basis } from "../space/basis.ts";
import { edgeTrace, evenPlaces, lagrangeFunctions } from "../space/edge-trace.ts";
import { numberNodes } from "../space/space.ts";
import { zippedKernels } from "../wasm/generated/zipped.ts";
import { type Element, needsConvex } from "./element.ts";
import { type FanQuadrature, fanQuadratureOption, needsFewVertices, polynomialCount } from "./high-order.ts";
import { checkQuadrature, polygonRule } from "./integration.ts";
import { coarseNodes } from "./zipped-nodes.ts";

export interface ZippedOptions {
  /** From 1 to 6. Default 2. */
  readonly order?: number;
  /**
   * The apex of each cell's fan: the centre of the largest disc that sees all of the cell (the default), or the point
   * with the least sum of squared triangle areas, which fewer cells admit.
   */
  readonly center?: "inscribed" | "leastSquares";
  /** Default: degree 2 · order − 2, which is exact for constant coefficients. */
  readonly quadrature?: FanQuadrature;
}

const shape: Shape<ZippedOptions> = {
  order: optional(integer(1, 6)),
  center: optional(oneOf("inscribed", "leastSquares")),
  quadrature: fanQuadratureOption,
};

function zippedBasis(mesh: Mesh, order: number, centreOf: typeof inscribedCentre, degree: number): Basis {
  const { vertices, cellCount } = mesh,
    inner = polynomialCount(order - 3);
  const centres = new Float64Array(2 * cellCount),
    kept = new Int32Array(inner * cellCount),
    interiorPoints = new Float64Array(2 * kept.length);
  for (let cell = 0; cell < cellCount; cell++) {
    const ring = listAt(mesh.cells, cell),
      [x, y] = centreOf(vertices, ring),
      x0 = vertices[2 * ring[0]],
      y0 = vertices[2 * ring[0] + 1];
    centres[2 * cell] = x;
    centres[2 * cell + 1] = y;
    if (inner === 0) continue;
    const spokes = Array.from(ring, (vertex) => [vertices[2 * vertex] - x0 - x, vertices[2 * vertex + 1] - y0 - y]);
    coarseNodes(spokes, order).forEach((node, k) => {
      kept[inner * cell + k] = node.index;
      interiorPoints.set([x0 + (x + node.x), y0 + (y + node.y)], 2 * (inner * cell + k));
    });
  }
  const space = numberNodes(mesh, { vertex: 1, edge: order - 1, cell: inner });
  return {
    mesh,
    space,
    order,
    interiorPoints,
    trace: edgeTrace(mesh, space, lagrangeFunctions(evenPlaces(order))),
    tabulate(arena, purpose) {
      const [, rule] = polygonRule(arena, purpose, order, { degree }),
        fans = [arena.doublesOf(centres), arena.intsOf(kept)] as const;
      return (batch) => zippedKernels().tabulateZipped.job(batch, order, rule, ...fans);
    },
  };
}

/** Lagrange triangles on a fan, with most inner nodes tied to the others (Berrone et al. 2025), on star-shaped cells. */
export function zipped(options: ZippedOptions = {}): Element {
  const { order = 2, center = "inscribed", quadrature } = checked("zipped", shape, options),
    least = Math.max(1, 2 * order - 2);
  checkQuadrature("zipped", quadrature, least);
  const centreOf = center === "inscribed" ? inscribedCentre : leastSquaresCentre,
    concavity = needsConvex(false);
  return {
    type: "zipped",
    order,
    dimensions: [2],
    objection: needsFewVertices(Math.floor(400 / order), order, (mesh, cell) => {
      if (center === "inscribed" && !concavity(mesh, cell)) return undefined;
      const ring = listAt(mesh.cells, cell);
      if (seesAllEdges(mesh.vertices, ring, centreOf(mesh.vertices, ring))) return undefined;
      return center === "inscribed" ? "is not star-shaped" : "is not star-shaped about its least-squares centre";
    }),
    discretise: (mesh) => zippedBasis(mesh, order, centreOf, quadrature?.degree ?? least),
  };
}

export const zippedKind: Kind<Element> = kind("zipped", shape, zipped);
