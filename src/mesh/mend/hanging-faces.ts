/** Finds the coarse faces that lie against finer ones, once the edges conform. */
import { distanceToPolygon } from "../../geometry/polygon.ts";
import { vectorArea } from "../../geometry/polyhedron.ts";
import { sequence } from "../../lists.ts";
import { FacetFrame } from "./facet-frame.ts";
import { getEdges, traceLoops } from "./overlay.ts";
import { dot, type Side, type Surface } from "./surface.ts";

/** Tells whether a point lies on a face, within a limit and the face's own warp. */
function onFace(surface: Surface, side: Side, limit: number): (point: number[]) => boolean {
  const frame = new FacetFrame(surface, side);
  const uv = frame.projectRing(side.ring);
  const indices = sequence(side.ring.length);
  return (point) => {
    const [u, v, height] = frame.projectPoint(point);
    return Math.abs(height) <= limit + side.warp && distanceToPolygon(uv, indices, u, v) <= limit;
  };
}

/** For each coarse facet, the faces that take its place: the finer ones turned round, and any part that they leave free. */
export function faceTilings(surface: Surface): Map<number, ArrayLike<number>[]> {
  const tilings = new Map<number, ArrayLike<number>[]>(),
    used = new Set<Side>();
  for (const face of surface.sides.toSorted((p, q) => q.measure - p.measure)) {
    const limit = Math.min(surface.slack, 0.01 * Math.sqrt(face.measure), 0.25 * face.thickness);
    const facing = used.has(face)
      ? []
      : surface.findFacingSides(face, limit, -0.7).filter((tile) => tile.measure < face.measure && !used.has(tile));
    if (facing.length === 0) continue;
    const isOn = onFace(surface, face, limit),
      tiles = facing.filter(
        ({ centre, ring }) => isOn(centre) && ring.every((vertex) => isOn(surface.pointAt(vertex))),
      );
    if (tiles.length === 0) continue;
    const free = traceLoops([face, ...tiles].flatMap(({ ring }) => getEdges(ring)));
    const isAtSlit = free.some((loop) => loop.some((vertex) => surface.doubleOf(vertex) !== undefined));
    // A vertex on an edge of the face that the face does not list would pinch the free part to zero width.
    const isUnlisted = (vertex: number): boolean =>
      !face.ring.includes(vertex) &&
      getEdges(face.ring).some((edge) => {
        const [position, distance] = surface.place(...edge, vertex);
        return distance <= limit && position > 0 && position < surface.distance(...edge);
      });
    if (free.flat().some(isUnlisted)) continue;
    // A loop that runs backwards is a hole, which a face cannot have.
    if (
      isAtSlit ||
      free.some((loop) => !(dot(vectorArea(surface.vertices, loop), face.normal) > limit * Math.sqrt(face.measure)))
    )
      continue;
    for (const side of [face, ...tiles]) used.add(side);
    tilings.set(face.facet, [...tiles.map(({ ring }) => ring.toReversed()), ...free]);
  }
  return tilings;
}
