/** Finds the boundary facets that lie against each other, other than the two faces of a crack. */
import { distanceToSegment } from "../../geometry/polygon.ts";
import { distanceToFan, fanAbout } from "../../geometry/polyhedron.ts";
import { countOf, DisjointSets } from "../../lists.ts";
import type { Contact } from "../bodies.ts";
import { FacetFrame, type Projection } from "./facet-frame.ts";
import type { Side, Surface } from "./surface.ts";

/** Facets face each other if the dot product of their normals is below this, which allows about 30°. */
const MAX_NORMAL_PRODUCT = -0.85;

/** Two facets that face each other and overlap in projection. */
export interface FacetPair extends Contact, Projection {
  /** The larger facet comes first. */
  readonly sides: readonly [Side, Side];
  /** Distances up to this count as 0. */
  readonly tolerance: number;
}

export interface Contacts {
  /** The pairs that coincide over a length or area. */
  readonly touching: readonly FacetPair[];
  /** The pairs that coincide on a sliver narrower than their tolerance. */
  readonly slivers: readonly FacetPair[];
  /** A pair on a curved interface that is open between the vertices of a facet. */
  readonly open?: FacetPair;
}

function findFacingPairs(surface: Surface, bodies: Int32Array): FacetPair[] {
  const { dimension, slack } = surface;
  const pairs: FacetPair[] = [];
  for (const large of surface.sides) {
    let frame: FacetFrame | undefined;
    for (const small of surface.findFacingSides(large, slack, MAX_NORMAL_PRODUCT)) {
      if ((small.measure - large.measure || small.facet - large.facet) > 0) continue;
      // Within one 2D body, the insertion of hanging nodes has closed every seam that is not a crack.
      if (dimension === 2 && bodies[large.cell] === bodies[small.cell]) continue;
      const size = small.measure ** (1 / (dimension - 1));
      const tolerance = Math.min(slack, 0.01 * size, 0.25 * large.thickness, 0.25 * small.thickness);
      const margin = tolerance + large.warp + small.warp;
      const [minHeight, maxHeight] = surface.getHeightRange(large, small.ring);
      if (minHeight > margin || maxHeight < -margin) continue;
      frame ??= new FacetFrame(surface, large);
      const projection = frame.projectFacet(small);
      const cells = [large.cell, small.cell].sort((a, b) => a - b);
      if (projection.measure > 0) pairs.push({ ...projection, sides: [large, small], cells, tolerance });
    }
  }
  return pairs;
}

function hasVertexPair({ sides }: FacetPair, test: (a: number, b: number) => boolean): boolean {
  return sides[0].ring.some((a) => sides[1].ring.some((b) => test(a, b)));
}

/** Returns the pairs whose gap is within tolerance. It may include the warp next to a coincident vertex. */
function selectCoincident(surface: Surface, pairs: readonly FacetPair[]): FacetPair[] {
  const candidates = pairs.filter(({ gap, tolerance, sides }) => gap <= tolerance + sides[0].warp + sides[1].warp);
  const anchored = new Set(
    candidates
      .filter(
        (pair) => pair.gap <= pair.tolerance || hasVertexPair(pair, (a, b) => surface.distance(a, b) <= pair.tolerance),
      )
      .map(({ sides }) => sides[0]),
  );
  return candidates.filter(({ sides }) => anchored.has(sides[0]));
}

/** A seam is a connected set of pairs within one body. It is a crack if it has doubled vertices or a measurable opening. */
function removeCracks(surface: Surface, pairs: readonly FacetPair[], bodies: Int32Array): FacetPair[] {
  const isInternal = ({ cells }: FacetPair): boolean => bodies[cells[0]] === bodies[cells[1]];
  const internal = pairs.filter(isInternal);
  const seams = new DisjointSets(countOf(surface.topology.facets));
  for (const { sides } of internal) seams.join(sides[0].facet, sides[1].facet);
  const getSeam = ({ sides }: FacetPair): number => seams.find(sides[0].facet);
  const doubled = new Set(
    internal.filter((pair) => hasVertexPair(pair, (a, b) => surface.areDoubles(a, b))).map(getSeam),
  );
  const closed = new Set(
    internal
      .filter(({ gap, tolerance, sides }) => gap <= surface.rounding + 1e-3 * tolerance + sides[0].warp + sides[1].warp)
      .map(getSeam),
  );
  return pairs.filter((pair) => !isInternal(pair) || (closed.has(getSeam(pair)) && !doubled.has(getSeam(pair))));
}

function getDistanceToSide(surface: Surface, { ring }: Side, vertex: number): number {
  const point = surface.pointAt(vertex);
  return surface.dimension === 2
    ? distanceToSegment(surface.vertices, ring[0], ring[1], point[0], point[1])
    : distanceToFan(fanAbout(surface.vertices, ring, point));
}

/** Finds a facet whose vertices all lie on another body while most of it does not, as a chord lies under a finer arc. */
function findOpenPair(surface: Surface, pairs: readonly FacetPair[], touching: Set<FacetPair>): FacetPair | undefined {
  const entries = pairs.flatMap((pair) =>
    pair.sides.map((side, index) => ({ side, pair, other: pair.sides[1 - index] })),
  );
  for (const [side, group] of Map.groupBy(entries, (entry) => entry.side)) {
    const open = group.find(({ pair }) => !touching.has(pair));
    const covered = group.reduce((sum, { pair }) => sum + (touching.has(pair) ? pair.measure : 0), 0);
    const isOnOtherBody = (vertex: number): boolean =>
      group.some(({ pair, other }) => getDistanceToSide(surface, other, vertex) <= pair.tolerance);
    if (open && covered < side.measure / 2 && side.ring.every(isOnOtherBody)) return open.pair;
  }
  return undefined;
}

/** `bodies` labels each cell. Coincident facets within one body are a contact only if they are not a crack. */
export function findContacts(surface: Surface, bodies: Int32Array): Contacts {
  const pairs = findFacingPairs(surface, bodies);
  const isWide = ({ width, tolerance }: FacetPair): boolean => width > tolerance;
  const wide = pairs.filter(isWide);
  const touching = removeCracks(surface, selectCoincident(surface, wide), bodies);
  const external = wide.filter(({ cells }) => bodies[cells[0]] !== bodies[cells[1]]);
  return {
    touching,
    slivers: selectCoincident(
      surface,
      pairs.filter((pair) => !isWide(pair)),
    ),
    open: findOpenPair(surface, external, new Set(touching)),
  };
}
