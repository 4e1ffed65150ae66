import { PolytopalError } from "../../errors.ts";
import {
  between,
  byName,
  callback,
  checked,
  either,
  flag,
  kind,
  type Kind,
  optional,
  type Shape,
} from "../../options.ts";
import type { Element } from "../element.ts";
import { needsFewVertices } from "../high-order.ts";
import { macroCellsOption, partitionedBasis, type PartitionedOptions } from "./basis.ts";

/** Each cell takes a dense solve, with a few unknowns per vertex. */
const MAX_VERTICES = 200;

const shape: Shape<PartitionedOptions> = {
  centralCell: optional(flag),
  inset: optional(between(0.1, 0.9)),
  smoothness: optional(between(0.1, 0.9)),
  wideAngle: optional(between(90, 180)),
  partition: optional(either("a function, or lists of macro-cells by cell number", callback, byName(macroCellsOption))),
};

/**
 * Partitioned elements (Rashid and Sadri 2012), whose functions are linear on each of a few quadrature cells.
 * They need no stabilisation, and take any polygon: not convex, slit, with holes or with nearly coincident vertices.
 */
export function partitioned(options: PartitionedOptions = {}): Element {
  const { centralCell, inset } = checked("partitioned", shape, options);
  if (centralCell === false && inset !== undefined)
    throw new PolytopalError(
      "invalid-input",
      "partitioned.inset places the central cell, so it cannot go with centralCell: false",
    );
  return {
    type: "partitioned",
    order: 1,
    dimensions: [2],
    objection: needsFewVertices(MAX_VERTICES, 1),
    discretise: (mesh) => partitionedBasis(mesh, options),
  };
}

export const partitionedKind: Kind<Element> = kind("partitioned", shape, partitioned);
