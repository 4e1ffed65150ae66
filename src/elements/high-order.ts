/** What the elements of higher order on polygons share. */
import { sizeAt } from "../lists.ts";
import { group, integer, type Option, optional } from "../options.ts";
import type { Element } from "./element.ts";

type Objection = NonNullable<Element["objection"]>;

/** The dimension of the plane polynomials of a degree, which is 0 for a negative one. */
export function polynomialCount(degree: number): number {
  return degree < 0 ? 0 : ((degree + 1) * (degree + 2)) / 2;
}

/** Objects to cells with more vertices than `most`, and then as `otherwise` does. */
export function needsFewVertices(most: number, order: number, otherwise?: Objection): Objection {
  return (mesh, cell) => {
    const count = sizeAt(mesh.cells, cell);
    return count > most
      ? `has ${count} vertices, not the ${most} or fewer for order ${order}`
      : otherwise?.(mesh, cell);
  };
}

export interface FanQuadrature {
  /** The degree to which the rule on each triangle of a cell's fan is exact. */
  readonly degree?: number;
}

export const fanQuadratureOption: Option = optional(group({ degree: optional(integer(1, 40)) }));
