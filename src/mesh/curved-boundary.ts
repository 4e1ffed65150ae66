/** Curved boundaries, which a mesh approximates by chords. */
import { cross, dot, minus, norm, unit, type Vector } from "../geometry/vector.ts";
import { DisjointSets, listAt } from "../lists.ts";
import type { Mesh } from "./mesh.ts";
import { getVertex, toVector } from "./simplices.ts";

export interface Foot {
  readonly cell: number;
  readonly point: readonly [number, number];
}

/** A boundary that turns by more at a vertex has a corner there. A circle of 12 chords turns by 0.52. */
const SHARPEST_TURN = 0.6;

/**
 * Gives the function that finds the foot of a point on the chord whose arc it may lie on. An arc that turns by θ rises
 * L θ / 8 above its chord of length L. Twice that is allowed, for uneven chords, and so nothing beside a straight side.
 */
export function chordFinder({
  vertices: xy,
  facets: { items },
  boundaryFacets,
  facetCells,
}: Mesh): (x: number, y: number) => Foot | undefined {
  const edges = Array.from(boundaryFacets, (facet) => {
    const a = items[2 * facet],
      b = items[2 * facet + 1];
    return { a, b, cell: facetCells[2 * facet], dx: xy[2 * b] - xy[2 * a], dy: xy[2 * b + 1] - xy[2 * a + 1] };
  });
  const leaving = new Map(edges.map((edge) => [edge.a, edge]));
  const turns = new Map(
    edges.map((edge) => {
      const { dx, dy } = leaving.get(edge.b) ?? edge;
      return [edge.b, Math.atan2(edge.dx * dy - edge.dy * dx, edge.dx * dx + edge.dy * dy)];
    }),
  );
  const chords = edges.flatMap((edge) => {
    const smooth = [edge.a, edge.b].map((end) => turns.get(end) ?? 0).filter((turn) => Math.abs(turn) < SHARPEST_TURN);
    const turn = smooth.length > 0 ? Math.min(...smooth) : 0;
    return turn > 0 ? [{ ...edge, turn }] : [];
  });
  return (x, y) => {
    for (const { a, cell, dx, dy, turn } of chords) {
      const px = x - xy[2 * a],
        py = y - xy[2 * a + 1],
        squared = dx * dx + dy * dy;
      const along = (px * dx + py * dy) / squared,
        height = (px * dy - py * dx) / squared;
      // The arc is a parabola over the chord; a little more lets in a vertex that is given to a few digits.
      const s = Math.min(1, Math.max(0, along)),
        slack = turn / 100;
      if (Math.abs(along - s) <= slack && height >= -slack && height <= turn * s * (1 - s) + slack)
        return { cell, point: [xy[2 * a] + s * dx, xy[2 * a + 1] + s * dy] };
    }
    return undefined;
  };
}

/** An estimate of what lies between the part of a chord next to one ridge and the curve that the chord approximates. */
export interface ChordGap {
  /** The facet of the chord at that ridge. */
  readonly facet: number;
  readonly volume: number;
  /** By how much the curve's area exceeds the chord's. */
  readonly areaExcess: number;
  /** The largest distance between them. */
  readonly depth: number;
}

/** Where two facets meet: an edge, or in the plane a vertex, which counts as a unit edge along z. */
interface Ridge {
  readonly origin: Vector;
  readonly edge: Vector;
  readonly facets: number[];
}

/** Facets that turn by less are coplanar. */
const FLAT_TURN = 1e-5;
/** Sides that are one facet wide may be chords up to this turn, that of a circle of 5 chords. */
const SHARPEST_COARSE_TURN = 1.3;
/** A side of several facets that is this much wider than its neighbor is straight beyond that width. */
const MAX_WIDTH_RATIO = 4;

function findRidges(mesh: Mesh, facets: Int32Array): Ridge[] {
  const ridges = new Map<number, Ridge>();
  for (const facet of facets) {
    listAt(mesh.facets, facet).forEach((start, k, ring) => {
      const end = mesh.dimension === 2 ? start : ring[(k + 1) % ring.length];
      const origin = getVertex(mesh, start);
      const edge = start === end ? [0, 0, 1] : minus(getVertex(mesh, end), origin);
      const key = Math.min(start, end) * mesh.vertexCount + Math.max(start, end);
      ridges.getOrInsert(key, { origin, edge, facets: [] }).facets.push(facet);
    });
  }
  return [...ridges.values()].filter((ridge) => ridge.facets.length === 2);
}

/**
 * Returns the gaps between `facets` and the smooth curve or surface through their vertices. Coplanar facets form one
 * chord. Chords of widths w₁ and w₂ that turn by θ have the curvature κ = 2 θ / (w₁ + w₂), and each misses κ w³ / 12.
 */
export function estimateChordGaps(mesh: Mesh, facets: Int32Array): ChordGap[] {
  const chords = new DisjointSets(mesh.facetCount);
  const ridges = findRidges(mesh, facets).map((ridge) => {
    const getOffset = (point: Vector): Vector => cross(minus(point, ridge.origin), unit(ridge.edge));
    const [first, second] = ridge.facets.map((facet) => getOffset(toVector(mesh.facetCentre(facet))));
    const turn = Math.atan2(norm(cross(first, second)), -dot(first, second));
    if (turn < FLAT_TURN) chords.join(ridge.facets[0], ridge.facets[1]);
    return { ...ridge, turn, getOffset };
  });
  const chordFacets = Map.groupBy(facets, (facet) => chords.find(facet));
  return ridges.flatMap(({ facets: pair, edge, turn, getOffset }) => {
    if (turn < FLAT_TURN || turn > SHARPEST_COARSE_TURN) return [];
    const measureWidth = (side: readonly number[] = []): number =>
      side
        .flatMap((facet) => [...listAt(mesh.facets, facet)])
        .reduce((width, vertex) => Math.max(width, norm(getOffset(getVertex(mesh, vertex)))), 0);
    const facetWidths = pair.map((facet) => measureWidth([facet]));
    const chordWidths = pair.map((facet) => measureWidth(chordFacets.get(chords.find(facet))));
    if (turn > SHARPEST_TURN && chordWidths.some((width, k) => width > 1.01 * facetWidths[k])) return [];
    const widths = chordWidths.map((width, k) =>
      Math.max(facetWidths[k], Math.min(width, MAX_WIDTH_RATIO * chordWidths[1 - k])),
    );
    const curvature = (2 * turn) / (widths[0] + widths[1]);
    return widths.map((width, k) => {
      const volume = (norm(edge) * curvature * width ** 3) / 24;
      // The factor is 1/2 for an arc or a cylinder, and about 5/2 for a triangulated sphere.
      const areaExcess = (mesh.dimension === 2 ? 0.5 : 2.5) * curvature * volume;
      return { facet: pair[k], volume, areaExcess, depth: (curvature * width ** 2) / 8 };
    });
  });
}
