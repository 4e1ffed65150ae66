import { formatPoint, PolytopalError } from "../../errors.ts";
import { boundsOf, flatten, type Points } from "../../geometry/points.ts";
import { distance, signedArea } from "../../geometry/polygon.ts";
import { sequence } from "../../lists.ts";
import {
  checked,
  either,
  group,
  kind,
  type Kind,
  listOf,
  nothing,
  type Option,
  optional,
  points,
  type Shape,
  text,
} from "../../options.ts";
import { arrange } from "./arrange.ts";
import type { Drawing } from "./chords.ts";
import { pointAt } from "./curves.ts";
import type { Domain } from "./domain.ts";
import { combine, concatenate, resolutionOf, ringSides, type Side } from "./outline.ts";
import { planeDomain, type PlaneOptions, planeShape, UNNAMED } from "./plane.ts";

/** One tag for all sides, or one for each; side k runs from point k to the next, and `null` leaves it without. */
export type SideTags = string | readonly (string | null)[];

export interface PolygonOptions extends PlaneOptions {
  /** The corners, in either direction. The last may repeat the first. */
  readonly points: Points;
  /** The corners of each hole. Its sides are tagged `"hole"`, unless it has `tags`. */
  readonly holes?: readonly (Points | { readonly points: Points; readonly tags?: SideTags })[];
  /** A list may go on with the sides of the holes. */
  readonly tags?: SideTags;
}

export const sideTagsOption: Option = optional(
  either("a tag, or a list with one for each side", text, listOf(either("a tag or null", text, nothing))),
);
const shape: Shape<PolygonOptions> = {
  points,
  holes: optional(
    listOf(
      either("a list of points, or an object with points and tags", points, group({ points, tags: sideTagsOption })),
    ),
  ),
  tags: sideTagsOption,
  ...planeShape,
};

const invalid = (message: string): PolytopalError => new PolytopalError("invalid-input", message);

function cornersOf(place: string, given: Points): Float64Array {
  const xy = flatten(place, given, 2),
    last = xy.length / 2 - 1;
  const corners = last > 0 && distance(xy, 0, last) <= resolutionOf(boundsOf(xy, 2)) ? xy.subarray(0, 2 * last) : xy;
  if (corners.length < 6) throw invalid(`${place} has ${corners.length / 2} corners; a polygon needs 3 or more`);
  return corners;
}

export function tagReader(
  place: string,
  tags: SideTags | undefined,
  count: number,
): (side: number) => string | undefined {
  if (typeof tags !== "object") return () => tags;
  if (tags.length !== count)
    throw invalid(`${place} has ${tags.length} tags for ${count} sides; give one for each side`);
  return (side) => tags[side] ?? undefined;
}

function simpleRing(place: string, xy: Float64Array, tagOf: (side: number) => string | undefined): Drawing<Side> {
  const count = xy.length / 2,
    sides = ringSides(count, signedArea(xy, sequence(count)) < 0, tagOf);
  const { points: all, edges } = arrange(
    xy,
    sides.map((side, number) => ({ ...side, number })),
    resolutionOf(boundsOf(xy, 2)),
  );
  if (all.length > xy.length) {
    const numbers = edges.filter(({ a, b }) => a === count || b === count).map(({ parts }) => parts[0].number);
    throw invalid(
      `${place} crosses itself at ${formatPoint(pointAt(all, count))}, on sides ${[...new Set(numbers)].join(" and ")}; list the corners in order around it`,
    );
  }
  if (edges.every(({ parts }) => parts.length % 2 === 0)) throw invalid(`${place} encloses no area`);
  return { points: xy, sides };
}

/** A polygon, which may have holes. */
export function polygon(options: PolygonOptions): Domain {
  const { holes = [], tags } = checked("polygon", shape, options);
  const rings = [
    { points: options.points, tags },
    ...holes.map((hole) => ({ tags: "hole", ...("points" in hole ? hole : { points: hole }) })),
  ];
  const places = rings.map((_, k) => (k ? `polygon.holes[${k - 1}]` : "polygon.points"));
  const corners = rings.map((ring, k) => cornersOf(places[k], ring.points));
  const isForAll = typeof tags === "object" && 2 * tags.length === corners.reduce((sum, xy) => sum + xy.length, 0);
  let first = 0;
  const [rim, ...inner] = corners.map((xy, k) => {
    const count = xy.length / 2,
      own = isForAll ? tags.slice(first, (first += count)) : rings[k].tags;
    return simpleRing(places[k], xy, tagReader(k ? `${places[k]}.tags` : "polygon.tags", own, count));
  });
  const drawing = combine([rim, concatenate(inner)], ([inRim, inHoles], point) => {
    if (inRim < 0 || inRim > 1 || inHoles < 0)
      throw invalid(
        `polygon.${inHoles < 0 ? "holes: a hole" : "points"} crosses itself, and winds the wrong way or twice around ${formatPoint(point)}`,
      );
    if (inHoles > 0 && inRim === 0)
      throw invalid(
        `polygon.holes: a hole reaches outside the polygon, at ${formatPoint(point)}; use difference to cut into its sides`,
      );
    return inHoles > 0 ? 0 : inRim;
  });
  return planeDomain("polygon", { ...drawing, regions: UNNAMED }, options);
}

export const polygonKind: Kind<Domain> = kind("polygon", shape, polygon);
