/** The options that say where the sites of a Voronoi or triangle mesh lie. */
import { atan2 } from "../../geometry/angles.ts";
import { formatPoint, PolytopalError } from "../../errors.ts";
import type { Coefficient } from "../../expression/field.ts";
import { boundsOf, flatten, pick, type Points } from "../../geometry/points.ts";
import { indicesWhere } from "../../lists.ts";
import { coefficient, integer, optional, points, type Shape } from "../../options.ts";
import { nameCoincident } from "../domain/arrange.ts";
import { divide } from "../domain/chords.ts";
import {
  boxAround,
  distanceTo,
  indexPoints,
  lengthOf,
  offsetOf,
  type Point,
  pointAt,
  sweepOf,
} from "../domain/curves.ts";
import { type Domain, domainOption } from "../domain/domain.ts";
import { type Outline, resolutionOf } from "../domain/outline.ts";
import { Layout } from "./layout.ts";

export interface SiteOptions {
  readonly domain: Domain;
  /** The number of cells. */
  readonly cells?: number;
  /** The width of the cells, which may vary with position. Together with `cells`, it gives only their proportions. */
  readonly size?: Coefficient;
  /** Your own points in place of random ones: the centres of Voronoi cells, or the vertices of triangles. */
  readonly sites?: Points;
  /** The same seed gives the same mesh. Default 1. */
  readonly seed?: number;
  /**
   * Lloyd steps, each of which moves every site to its cell's centroid. Default 20, fewer for large meshes,
   * and none for `sites` or a Poisson-disk sample.
   */
  readonly smoothing?: number;
}

export const siteShape: Shape<SiteOptions> = {
  domain: domainOption,
  cells: optional(integer(1)),
  size: optional(coefficient),
  sites: optional(points),
  seed: optional(integer(0)),
  smoothing: optional(integer(0, 10_000)),
};

export function flatSites(call: string, sites: Points, { cells }: SiteOptions): Float64Array {
  const xy = flatten(`${call}.sites`, sites, 2);
  if (xy.length === 0) throw new PolytopalError("invalid-input", `${call}.sites is empty`);
  if (cells !== undefined)
    throw new PolytopalError("invalid-input", `${call}: sites decide the number of cells; leave out cells`);
  return xy;
}

/** The user's sites, checked and without repeats. */
export function distinctSites(
  call: string,
  layout: Layout,
  xy: Float64Array,
): { sites: Float64Array; warnings: string[] } {
  for (let site = 0; 2 * site < xy.length; site++) {
    const [x, y] = pointAt(xy, site);
    if (layout.faceAt(x, y) < 0 && layout.sidesNear(x, y, layout.tolerance).length === 0)
      throw new PolytopalError(
        "invalid-input",
        `${call}.sites[${site}] at ${formatPoint([x, y])} is outside the domain`,
      );
  }
  const names = nameCoincident(xy, 20 * layout.tolerance),
    kept = indicesWhere(names.length, (site) => names[site] === site);
  const repeats = names.length - kept.length,
    first = names.findIndex((name, site) => name !== site);
  const warning = `${call}.sites[${first}] repeats site ${names[first]}; ${repeats} such ${repeats > 1 ? "sites are" : "site is"} left out`;
  return { sites: pick(xy, 2, kept), warnings: repeats ? [warning] : [] };
}

/** Chords would cut off sites on or just within a circle, so arcs get a vertex beside each of those. */
export function layoutAround(outline: Outline, shares: readonly (readonly number[])[], sites: Float64Array): Layout {
  const drawing = divide(outline, (_, s) => shares[s]),
    { points: xy } = drawing,
    tolerance = resolutionOf(boundsOf(xy, 2));
  const index = outline.sides.some(({ circle }) => circle) ? indexPoints(sites) : undefined;
  return new Layout({ ...outline, ...drawing }, (side) => {
    const { circle } = side;
    if (!circle || !index) return [];
    const angleOf = ([x, y]: Point): number => atan2(y - circle.y, x - circle.x),
      gap = (100 * tolerance) / lengthOf(xy, side);
    const isCutOff = (s: number): boolean =>
      offsetOf(xy, side, ...pointAt(sites, s)) < 0 &&
      distanceTo(sites, s, circle.x, circle.y) <= circle.radius + tolerance;
    return index
      .search(...boxAround(xy, side, tolerance), isCutOff)
      .map(
        (s) =>
          ((angleOf(pointAt(sites, s)) - angleOf(pointAt(xy, side.a)) + 2 * Math.PI) % (2 * Math.PI)) /
          sweepOf(xy, side),
      )
      .sort((p, q) => p - q)
      .filter((share, k, all) => share - (all[k - 1] ?? 0) > gap && share < 1 - gap);
  });
}
