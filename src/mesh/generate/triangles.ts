import { triangleOf } from "../../geometry/delaunay.ts";
import { pick } from "../../geometry/points.ts";
import { distance } from "../../geometry/polygon.ts";
import { seededRandom } from "../../geometry/random.ts";
import { indicesWhere, transpose, uniformLists } from "../../lists.ts";
import { checked, kind, type Kind } from "../../options.ts";
import { arrange, nameCoincident } from "../domain/arrange.ts";
import { evenShares, fewestChords } from "../domain/chords.ts";
import { joined, pointAt } from "../domain/curves.ts";
import type { Outline } from "../domain/outline.ts";
import { partition } from "../domain/partition.ts";
import { outlineOf } from "../domain/plane.ts";
import type { Mesh } from "../mesh.ts";
import { finishMesh, settleOnSides, wallsOf } from "./finish.ts";
import { Layout } from "./layout.ts";
import { centroids, defaultSmoothing, diagramsOver, freeParts } from "./lloyd.ts";
import { stratifiedSites } from "./sampling.ts";
import { distinctSites, flatSites, layoutAround, type SiteOptions, siteShape } from "./sites.ts";
import { scaled, sharesBySize, type Sizing, sizingOf } from "./sizing.ts";

export type TriangleOptions = SiteOptions;

/** The area of an equilateral triangle of unit side. */
const EQUILATERAL = Math.sqrt(3) / 4;

function triangulate(layout: Layout, sites: Float64Array): Mesh {
  const sides = layout.sides.map((side, number) => ({ ...side, circle: undefined, side: number }));
  const { points, names, edges } = arrange(joined(layout.points, sites), sides, layout.tolerance);
  const { triangles, faceOf, labels } = partition(points, edges, 1, (p) => names[p] === p);
  const labelOf = (t: number): number => labels[faceOf[t]][0];
  // Each triangle is listed with its last vertex, which keeps the order of the sites.
  const lasts = faceOf.map(
    (_, t) => labelOf(t) && Math.max(triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]),
  );
  const byLast = transpose(uniformLists(lasts, 1), names.length),
    kept = byLast.items.subarray(byLast.offsets[1]);
  const items = new Int32Array(3 * kept.length).map((_, e) => triangles[3 * kept[triangleOf(e)] + (e % 3)]);
  const walls = wallsOf(edges);
  settleOnSides(layout, points, walls);
  return finishMesh(layout, points, uniformLists(items, 3), walls, (cell) => labelOf(kept[cell]));
}

/** Divides all sides such that an even number of triangles is left to make, since each inner vertex adds two. */
function layoutFor(outline: Outline, { sizes, count }: Sizing): Layout {
  for (let stretch = 1; ; stretch *= 1.2) {
    const shares = sharesBySize(outline, scaled(sizes, stretch / Math.sqrt(EQUILATERAL)), () => true);
    const layout = new Layout(outline, (_, s) => shares[s]),
      missing = count - layout.inside.length;
    if (missing < 0 && stretch < 4) continue;
    if (missing < 0 || missing % 2 === 0) return layout;
    const spacings = outline.sides.map(({ a, b, left, right }, s) =>
      left && right ? 0 : distance(outline.points, a, b) / (shares[s].length + 2),
    );
    const roomiest = spacings.reduce((best, spacing, s) => (spacing > spacings[best] ? s : best), 0);
    const ends = [0, ...shares[roomiest], 1],
      parts = ends.length - 1;
    shares[roomiest] = evenShares(parts + 1).map((share) => {
      const k = Math.floor(share * parts);
      return ends[k] + (share * parts - k) * (ends[k + 1] - ends[k]);
    });
    return new Layout(outline, (_, s) => shares[s]);
  }
}

/** The layout's points are sites too. They stay, and so do the first `fixed` sites. */
function smooth(
  layout: Layout,
  { sizes, isGraded }: Sizing,
  sites: Float64Array,
  steps: number,
  fixed = 0,
): Float64Array {
  const diagramOf = diagramsOver(layout);
  for (let step = 0; step < steps && sites.length > 0; step++) {
    const diagram = diagramOf(joined(layout.points, sites)),
      parts = freeParts(layout, diagram);
    for (let p = 0; p < layout.points.length / 2 + fixed; p++) parts.set(p, []);
    sites = centroids(diagram, parts, isGraded ? sizes : undefined).subarray(layout.points.length);
  }
  return sites;
}

/** The user's sites on the sides stay there. */
function smoothGiven(layout: Layout, sizing: Sizing, sites: Float64Array, steps: number): Float64Array {
  const corners = layout.points.length / 2,
    all = joined(layout.points, sites),
    names = nameCoincident(all, layout.tolerance);
  const others = indicesWhere(names.length, (p) => p >= corners && names[p] === p);
  const isOnSide = (p: number): boolean => layout.sidesNear(...pointAt(all, p), layout.tolerance).length > 0,
    fixed = others.filter(isOnSide);
  return smooth(layout, sizing, pick(all, 2, [...fixed, ...others.filter((p) => !isOnSide(p))]), steps, fixed.length);
}

/**
 * A constrained Delaunay triangulation of a plane domain, in which `size` is the length of an edge.
 * Without `cells`, `size` or `sites`, it has only the domain's own corners.
 */
export function triangleMesh(options: TriangleOptions): Mesh {
  const { domain, cells, size, seed = 1, smoothing } = checked("triangle", siteShape, options),
    outline = outlineOf("triangle.domain", domain);
  if (options.sites) {
    const given = flatSites("triangle", options.sites, options),
      sizing = sizingOf("triangle", outline, size, given.length, EQUILATERAL);
    const shares = sharesBySize(outline, scaled(sizing.sizes, 1 / Math.sqrt(EQUILATERAL)), ({ circle, slit }) =>
      Boolean(circle ?? slit),
    );
    const layout = layoutAround(outline, shares, given),
      { sites, warnings } = distinctSites("triangle", layout, given);
    return triangulate(layout, smoothing ? smoothGiven(layout, sizing, sites, smoothing) : sites).withLabels({
      warnings,
    });
  }
  if ((cells ?? size) === undefined)
    return triangulate(
      new Layout(outline, (side) => evenShares(side.slit ? 2 : fewestChords(outline.points, side, 32))),
      new Float64Array(),
    );
  const sizing = sizingOf("triangle", outline, size, cells, EQUILATERAL),
    layout = layoutFor(outline, sizing);
  const count = Math.max(0, Math.round((sizing.count - layout.inside.length) / 2));
  const sites = stratifiedSites(layout, sizing.sizes, count, seededRandom(seed));
  return triangulate(layout, smooth(layout, sizing, sites, smoothing ?? defaultSmoothing(count)));
}

export const triangleKind: Kind<Mesh> = kind("triangle", siteShape, triangleMesh);
