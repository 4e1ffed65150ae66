/** Which unknowns the supports fix, and to what. Unknown `node · components + c` is component c at a node. */
import { PolytopalError } from "../errors.ts";
import { evaluateFields } from "../expression/field.ts";
import { pick } from "../geometry/points.ts";
import type { Support } from "../physics/boundary.ts";
import type { Basis, FacetInterpolation } from "../space/basis.ts";
import type { Model } from "./model.ts";

export function nodeAtVertex({ basis, element }: Model, vertex: number): number {
  const node = basis.space.vertexNode(vertex);
  if (node < 0)
    throw new PolytopalError(
      "unsupported",
      `${element.type} has no unknowns at vertices; use on or where instead of at`,
    );
  return node;
}

/** One interpolation for each facet of a support, or for its vertex. */
export function interpolationsOf(model: Model, { facets, vertex, slopes }: Support): FacetInterpolation[] {
  const { mesh, trace }: Basis = model.basis;
  if (vertex < 0)
    return Array.from(facets, (facet) => (slopes && trace.slopes?.[slopes](facet)) ?? trace.interpolate(facet));
  return [{ nodes: [nodeAtVertex(model, vertex)], points: pick(mesh.vertices, mesh.dimension, [vertex]) }];
}

export class Constraints {
  /** 1 for each fixed unknown. Nodes that no cell uses count as fixed at 0. */
  readonly isFixed: Uint8Array;
  private readonly interpolations: FacetInterpolation[][];
  private readonly model: Model;

  constructor(model: Model) {
    this.model = model;
    const { components } = model.equation,
      { nodeCount, cellNodes } = model.basis.space;
    const isFixed = (this.isFixed = new Uint8Array(nodeCount * components).fill(1));
    for (let p = 0; p < cellNodes.items.length; p++)
      for (let c = 0; c < components; c++) isFixed[cellNodes.items[p] * components + c] = 0;
    this.interpolations = model.boundary.supports.map((support) => interpolationsOf(model, support));
    model.boundary.supports.forEach(({ values }, s) => {
      for (const { nodes } of this.interpolations[s]) {
        for (let a = 0; a < nodes.length; a++)
          for (let c = 0; c < components; c++) if (values[c]) isFixed[nodes[a] * components + c] = 1;
      }
    });
  }

  /** Writes the fixed unknowns' values at a time, and leaves the others alone. */
  setValues(unknowns: Float64Array, time = 0): void {
    const { components } = this.model.equation,
      { dimension } = this.model.basis.mesh;
    this.model.boundary.supports.forEach(({ values }, s) => {
      const allPoints: number[] = [];
      for (const { points } of this.interpolations[s])
        for (let k = 0; k < points.length; k++) allPoints.push(points[k]);
      values.forEach((value, c) => {
        if (!value) return;
        const data = evaluateFields([value], allPoints, dimension, time);
        let first = 0;
        for (const { nodes, points, weights } of this.interpolations[s]) {
          const count = points.length / dimension;
          for (let a = 0; a < nodes.length; a++) {
            let coefficient = weights ? 0 : data[first + a];
            for (let q = 0; weights && q < count; q++) coefficient += weights[a * count + q] * data[first + q];
            unknowns[nodes[a] * components + c] = coefficient;
          }
          first += count;
        }
      });
    });
  }
}
