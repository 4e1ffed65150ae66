import { PolytopalError } from "../../errors.ts";
import { boundsOf } from "../../geometry/points.ts";
import { checked, finite, kind, type Kind, listOf, optional, positive, type Shape, text } from "../../options.ts";
import type { Domain } from "./domain.ts";
import { resolutionOf, ringSides } from "./outline.ts";
import { planeDomain, type PlaneOptions, planeShape, UNNAMED } from "./plane.ts";

export interface DiskOptions extends PlaneOptions {
  /** Default the origin. */
  readonly center?: readonly number[];
  readonly radius: number;
  /** The tag of its rim. */
  readonly tag?: string;
}

const shape: Shape<DiskOptions> = {
  center: optional(listOf(finite, 2, 2)),
  radius: positive,
  tag: optional(text),
  ...planeShape,
};

/** A disk. A mesh puts vertices on its circle, as far apart as the cells there are wide. */
export function disk(options: DiskOptions): Domain {
  const { center: [x, y] = [0, 0], radius, tag } = checked("disk", shape, options);
  const points = Float64Array.of(x + radius, y, x, y + radius, x - radius, y, x, y - radius),
    circle = { x, y, radius };
  if (!(radius > 100 * resolutionOf(boundsOf(points, 2))))
    throw new PolytopalError("invalid-input", `disk.radius ${radius} is too small for the precision of its center`);
  const sides = ringSides(4, false, () => tag).map((side) => ({ ...side, circle }));
  return planeDomain("disk", { points, sides, regions: UNNAMED }, options);
}

export const diskKind: Kind<Domain> = kind("disk", shape, disk);
