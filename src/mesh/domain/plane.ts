/** What all plane domains share: a region's name, and slits. */
import { PolytopalError } from "../../errors.ts";
import { boundsOf, flatten, type Points } from "../../geometry/points.ts";
import { either, group, listOf, optional, points, type Shape, text } from "../../options.ts";
import type { Domain } from "./domain.ts";
import { combine, type Outline } from "./outline.ts";

/** A cut of no width, such as a crack. Its two faces have vertices of their own, but for a tip. */
export interface Slit {
  /** A line through two or more points. What lies outside the domain is left out. */
  readonly points: Points;
  /** The tag of both faces, or of the left and the right one. Default `"crack"`. */
  readonly tag?: string | readonly [string, string];
}

export interface PlaneOptions {
  /** Tags the cells in this domain. Meshes follow the interfaces between regions. */
  readonly region?: string;
  readonly slits?: readonly Slit[];
}

export const planeShape: Shape<PlaneOptions> = {
  region: optional(text),
  slits: optional(
    listOf(group({ points, tag: optional(either("a tag, or one for each face", text, listOf(text, 2, 2))) })),
  ),
};

function cutSlit(place: string, outline: Outline, { points: given, tag = "crack" }: Slit): Outline {
  const xy = flatten(`${place}.points`, given, 2),
    slit = typeof tag === "string" ? ([tag, tag] as const) : tag;
  const sides = Array.from({ length: Math.max(0, xy.length / 2 - 1) }, (_, a) => ({
    a,
    b: a + 1,
    left: 0,
    right: 0,
    slit,
  }));
  const cut = combine([outline, { points: xy, sides }], ([label]) => label);
  const count = ({ sides }: typeof cut): number => sides.filter((side) => side.slit).length;
  if (count(cut) === count(outline))
    throw new PolytopalError(
      "invalid-input",
      `${place} cuts nothing; it needs two points or more, and must pass through the domain`,
    );
  return { ...outline, ...cut };
}

export function planeDomain(type: string, whole: Outline, { region, slits = [] }: PlaneOptions): Domain {
  if (whole.sides.length === 0) throw new PolytopalError("invalid-input", `${type} has no area`);
  // The name goes to all that has none yet.
  const named = { ...whole, regions: whole.regions.with(1, region) };
  const isRepeated = region !== undefined && whole.regions.includes(region);
  const merged: Outline = isRepeated
    ? { ...named, ...combine([named], ([label]) => label && named.regions.indexOf(named.regions[label])) }
    : named;
  const outline = slits.reduce((cut, slit, k) => cutSlit(`${type}.slits[${k}]`, cut, slit), merged);
  return { type, dimension: 2, bounds: boundsOf(outline.points, 2), outline };
}

/** The regions of a domain in one piece, which has no name so far. */
export const UNNAMED: Outline["regions"] = [undefined, undefined];

export function outlineOf(place: string, { outline }: Domain): Outline {
  if (!outline) throw new PolytopalError("unsupported", `${place} must be plane`);
  return outline;
}
