import { PolytopalError } from "../../errors.ts";
import { checked, kind, type Kind, point, type Shape } from "../../options.ts";
import type { Domain } from "./domain.ts";
import { ringSides } from "./outline.ts";
import { planeDomain, type PlaneOptions, planeShape, UNNAMED } from "./plane.ts";
import { type SideTags, sideTagsOption, tagReader } from "./polygon.ts";

export interface BoxOptions extends PlaneOptions {
  readonly min: readonly number[];
  readonly max: readonly number[];
  /** Other tags for the sides of a rectangle, in the order left, right, bottom, top. */
  readonly tags?: SideTags;
}

const shape: Shape<BoxOptions> = { min: point, max: point, tags: sideTagsOption, ...planeShape };

/** The low and high side of each axis in turn. */
export const BOX_SIDES = ["left", "right", "bottom", "top", "back", "front"] as const;

/** A rectangle or brick. Its sides are tagged `left right bottom top`, and `back front` for low and high z. */
export function box(options: BoxOptions): Domain {
  const { min, max, tags, region, slits = [] } = checked("box", shape, options);
  if (min.length !== max.length || min.some((low, k) => !(low < max[k]))) {
    throw new PolytopalError(
      "invalid-input",
      `box: min [${min.join(", ")}] must be below max [${max.join(", ")}] on every axis`,
    );
  }
  const isPlain = tags === undefined && region === undefined && slits.length === 0;
  if (min.length === 3) {
    if (!isPlain) throw new PolytopalError("unsupported", "box: only a rectangle takes tags, a region or slits");
    return { type: "box", dimension: 3, bounds: { min: [...min], max: [...max] }, isPlainBox: true };
  }
  const points = Float64Array.of(min[0], min[1], max[0], min[1], max[0], max[1], min[0], max[1]);
  const tagOf = tagReader("box.tags", tags ?? BOX_SIDES.slice(0, 4), 4),
    sides = ringSides(4, false, (side) => tagOf([2, 1, 3, 0][side]));
  return { ...planeDomain("box", { points, sides, regions: UNNAMED }, options), isPlainBox: isPlain };
}

export const boxKind: Kind<Domain> = kind("box", shape, box);
