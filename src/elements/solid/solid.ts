import { PolytopalError } from "../../errors.ts";
import type { Element } from "../element.ts";

/** What an element does on polyhedra. */
export interface Solid extends Pick<Element, "objection" | "discretise"> {
  /** An option that was given, and that has a meaning in only one dimension. */
  readonly only?: readonly [dimension: number, option: string];
}

/** One element for both dimensions. */
export function withSolid(plane: Element, solid: Solid): Element {
  return {
    ...plane,
    dimensions: [...plane.dimensions, 3],
    objection: (mesh, cell) => (mesh.dimension === 3 ? solid : plane).objection?.(mesh, cell),
    discretise(mesh) {
      const [dimension, option] = solid.only ?? [mesh.dimension];
      if (dimension !== mesh.dimension)
        throw new PolytopalError(
          "invalid-input",
          `${plane.type}.${option} is for ${dimension}D meshes, and this one is ${mesh.dimension}D`,
        );
      return (dimension === 3 ? solid : plane).discretise(mesh);
    },
  };
}
