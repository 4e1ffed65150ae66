/** Finds the parts of an interface that the signs of a level set at the vertices do not show. */
import Flatbush from "flatbush";
import { evaluateFields, type Field } from "../../expression/field.ts";
import { distance, distanceToSegment } from "../../geometry/polygon.ts";
import { DisjointSets, indicesWhere, listAt, sequence } from "../../lists.ts";
import { boxAround, joined } from "../domain/curves.ts";
import type { Mesh } from "../mesh.ts";
import { type ChordCut, listRingWith, rebuilt } from "./chord-cut.ts";
import { findOutliers, listSegments, listTriangles } from "./search.ts";

const BEAM_WIDTH = 8192;
/** The interface may stray from a chord by this fraction of its length, and by this fraction of a region's area. */
const MAX_SAGITTA = 1 / 32;
const MAX_AREA_ERROR = 1e-3;
/** At a corner of the interface, refinement ends with chords whose square is this fraction of the region's area. */
const MIN_CHORD_SQUARE = 1e-5;
/** A level below this fraction of the levels at the vertices of a cell or an edge is round-off. */
const LEVEL_ROUND_OFF = 1e-12;

/** Adds a vertex to each edge along which the level set takes a sign that neither end has. */
export function insertHiddenVertices(mesh: Mesh, field: Field): Mesh {
  const levels = evaluateFields([field], mesh.vertices, 2);
  const ends = mesh.facets.items;
  const sums = Float64Array.from(
    { length: mesh.facetCount },
    (_, facet) => levels[ends[2 * facet]] + levels[ends[2 * facet + 1]],
  );
  const isUncrossed = (facet: number): boolean => levels[ends[2 * facet]] * levels[ends[2 * facet + 1]] > 0;
  const extrema = new Map<number, [excess: number, x: number, y: number]>();
  findOutliers(listSegments(mesh, indicesWhere(mesh.facetCount, isUncrossed)), {
    field,
    time: 0,
    beamWidth: BEAM_WIDTH,
    computeExcess: (facet, level) =>
      Math.max(0, -level * Math.sign(sums[facet]) - LEVEL_ROUND_OFF * Math.abs(sums[facet])),
    onOutlier(facet, excess, _, x, y) {
      if (excess > (extrema.get(facet)?.[0] ?? 0)) extrema.set(facet, [excess, x, y]);
    },
  });
  const added = new Map(extrema.keys().map((facet, k) => [facet, mesh.vertexCount + k]));
  const vertices = joined(
    mesh.vertices,
    [...extrema.values()].flatMap(([, x, y]) => [x, y]),
  );
  const cells = Array.from({ length: mesh.cellCount }, (_, cell) => [cell, listRingWith(mesh, cell, added)] as const);
  return rebuilt(mesh, vertices, cells, added);
}

/** For each facet of the seam, the distance from it within which the sign may be wrong. */
function computeTolerances({ mesh, sides, seam }: ChordCut): Float64Array {
  const { facetCells } = mesh;
  const components = new DisjointSets(mesh.cellCount);
  for (let facet = 0; facet < mesh.facetCount; facet++) {
    const [a, b] = [facetCells[2 * facet], facetCells[2 * facet + 1]];
    if (sides[a] === sides[b]) components.join(a, b);
  }
  const areas = new Float64Array(mesh.cellCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) areas[components.find(cell)] += mesh.cellMeasure(cell);
  return Float64Array.from(seam, (facet) => {
    const [a, b] = listAt(mesh.facets, facet);
    const length = distance(mesh.vertices, a, b);
    const area = Math.min(
      areas[components.find(facetCells[2 * facet])],
      areas[components.find(facetCells[2 * facet + 1])],
    );
    return length ** 2 < MIN_CHORD_SQUARE * area
      ? length
      : Math.min(MAX_SAGITTA * length, (MAX_AREA_ERROR * area) / length);
  });
}

/** Returns a test of whether a disk lies within the tolerance of a facet of the seam. */
function createSeamTest(cut: ChordCut): (x: number, y: number, radius: number) => boolean {
  const { mesh, seam } = cut;
  if (seam.length === 0) return () => false;
  const tolerances = computeTolerances(cut);
  const chords = Array.from(seam, (facet) => ({
    a: mesh.facets.items[2 * facet],
    b: mesh.facets.items[2 * facet + 1],
  }));
  const index = new Flatbush(chords.length);
  // Boxes cannot follow a slanted chord closely, so the search ends at a wider margin than a thin region's tolerance.
  const margins = chords.map(({ a, b }, k) => Math.max(tolerances[k], MAX_SAGITTA * distance(mesh.vertices, a, b)));
  chords.forEach((chord, k) => index.add(...boxAround(mesh.vertices, chord, margins[k])));
  index.finish();
  return (x, y, radius) =>
    index
      .search(x, y, x, y)
      .some(
        (k) =>
          distanceToSegment(mesh.vertices, chords[k].a, chords[k].b, x, y) + radius <=
          (radius > 0 ? margins : tolerances)[k],
      );
}

/** The cells in which the level set has the other side's sign, away from the seam. */
export function findUnresolvedCells(cut: ChordCut, field: Field): number[] {
  const { mesh, sides } = cut;
  const levels = evaluateFields([field], mesh.vertices, 2);
  const roundOffs = sides.map(
    (_, cell) =>
      LEVEL_ROUND_OFF * listAt(mesh.cells, cell).reduce((max, vertex) => Math.max(max, Math.abs(levels[vertex])), 0),
  );
  const unresolved = new Set<number>();
  findOutliers(listTriangles(mesh, sequence(mesh.cellCount)), {
    field,
    time: 0,
    beamWidth: BEAM_WIDTH,
    // Only the sign counts, so that the search of a cell ends at its first point of the wrong sign.
    computeExcess: (cell, level) => Number(!unresolved.has(cell) && (sides[cell] ? -level : level) > roundOffs[cell]),
    isExempt: createSeamTest(cut),
    onOutlier: (cell) => unresolved.add(cell),
  });
  return [...unresolved];
}
