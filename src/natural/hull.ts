/** The Delaunay triangulation of scattered sites. */
import { PolytopalError } from "../errors.ts";
import { constrainedDelaunay, nextEdge, previousEdge, triangleOf } from "../geometry/delaunay.ts";
import { type Bounds, diagonalOf, toleranceOf } from "../geometry/points.ts";
import { distance, turn } from "../geometry/polygon.ts";
import { indicesWhere } from "../lists.ts";
import { dotAt, makeDelaunay, type Triangles } from "./triangles.ts";

/** How far off a straight side of the hull a site may lie and still count as on it. */
export function hullTolerance(bounds: Bounds): number {
  return toleranceOf(bounds, 1e-11);
}

/** Rounded coordinates put a site off a straight side by at most these fractions of its spacing and of the sites' extent. */
const ROUNDING_PER_SPACING = 2e-3;
const ROUNDING_PER_EXTENT = 1e-4;

export interface SiteTriangles extends Triangles {
  /** How far outside the triangles a point of the sites' convex hull may lie. */
  readonly tolerance: number;
}

/** Removes the slivers that round-off or rounded coordinates leave along straight sides. */
function peel(mesh: SiteTriangles, bounds: Bounds): SiteTriangles {
  const maxDepths = new Float64Array(mesh.vertices.length / 2).fill(ROUNDING_PER_EXTENT * diagonalOf(bounds));
  mesh.triangles.forEach((site, e) => {
    const length = distance(mesh.vertices, site, mesh.triangles[nextEdge(e)]);
    maxDepths[site] = Math.min(maxDepths[site], ROUNDING_PER_SPACING * length);
  });
  const depths = new Float64Array(maxDepths.length);
  const { vertices, triangles, twins } = mesh,
    open = Array.from(indicesWhere(twins.length, (e) => twins[e] < 0));
  const isOnHull = new Set(open.map((e) => triangles[e])),
    peeled = new Set<number>();
  for (const e of open) {
    const sides = [nextEdge(e), previousEdge(e)],
      a = triangles[e],
      [b, c] = sides.map((side) => triangles[side]);
    const height = turn(vertices, a, b, c) / distance(vertices, a, b);
    const isSliver = height <= Math.max(hullTolerance(bounds), maxDepths[c]) && dotAt(vertices, c, a, b) < 0;
    if (!isSliver || isOnHull.has(c)) continue;
    depths[c] = height + Math.max(depths[a], depths[b]);
    peeled.add(triangleOf(e));
    isOnHull.add(c);
    for (const side of sides) {
      open.push(twins[side]);
      twins[twins[side]] = -1;
    }
  }
  if (peeled.size === 0) return mesh;
  const kept = indicesWhere(twins.length, (e) => !peeled.has(triangleOf(e))),
    places = new Int32Array(twins.length);
  kept.forEach((e, place) => (places[e] = place));
  return {
    tolerance: mesh.tolerance + depths.reduce((max, depth) => Math.max(max, depth)),
    vertices,
    triangles: kept.map((e) => triangles[e]),
    twins: kept.map((e) => (twins[e] < 0 ? -1 : places[twins[e]])),
  };
}

/** Takes distinct sites that are not collinear. */
export function triangulateSites(sites: Float64Array, bounds: Bounds): SiteTriangles {
  // The triangulator has an absolute tolerance; a power of 2 rescales without rounding.
  const scale = 2 ** -Math.round(Math.log2(diagonalOf(bounds)));
  const { triangles, halfedges } = constrainedDelaunay(sites.map((x) => scale * x));
  const isUsed = new Uint8Array(sites.length / 2);
  let mesh = peel({ vertices: sites, triangles, twins: halfedges, tolerance: hullTolerance(bounds) }, bounds);
  // Flips can expose slivers that lay behind others.
  if (makeDelaunay(mesh) > 0) mesh = peel(mesh, bounds);
  for (const site of mesh.triangles) isUsed[site] = 1;
  if (isUsed.includes(0))
    throw new PolytopalError("invalid-input", "the sites are too nearly repeated or collinear to be triangulated");
  return mesh;
}
