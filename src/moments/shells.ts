/** Groups the faces and patches of a closed surface into shells, each of which is closed by itself. */
import { boundsOf, pick } from "../geometry/points.ts";
import { countOf, DisjointSets, listAt } from "../lists.ts";
import { findEdges } from "../mesh/polyhedra.ts";
import { curvesOf, GAP, integrateSegment, type Surface } from "./closed.ts";
import { listControlPoints } from "./patch.ts";

/** An edge that its vertex indices do not pair with exactly one other. The parts are the faces, then the patches. */
interface OpenEdge {
  readonly part: number;
  readonly integrals: Float64Array;
}

/** Joins the faces on each edge that only two have, and lists the other edges. */
function joinFaces({ vertices, faces, apex, size }: Surface, shells: DisjointSets): OpenEdge[] {
  const { edges, facetEdges } = findEdges(faces, vertices.length / 3);
  const { offsets, items } = facetEdges;
  const useCounts = new Int32Array(countOf(edges));
  const firstFaces = new Int32Array(useCounts.length).fill(-1);
  for (const edge of items) useCounts[edge]++;
  const openEdges: OpenEdge[] = [];
  for (let face = 0; face < countOf(faces); face++) {
    for (let p = offsets[face]; p < offsets[face + 1]; p++) {
      const edge = items[p];
      if (useCounts[edge] !== 2) {
        const next = p + 1 < offsets[face + 1] ? p + 1 : offsets[face];
        const [from, to] = [p, next].map((corner) => pick(vertices, 3, [faces.items[corner]]));
        openEdges.push({ part: face, integrals: integrateSegment(from, to, apex, size) });
      } else if (firstFaces[edge] < 0) firstFaces[edge] = face;
      else shells.join(face, firstFaces[edge]);
    }
  }
  return openEdges;
}

/** The edges of the shells that are not closed yet. */
function selectUnclosed(edges: readonly OpenEdge[], shells: DisjointSets): OpenEdge[] {
  const isUnclosed = (group: readonly OpenEdge[]): boolean =>
    group[0].integrals.some((_, i) => Math.abs(group.reduce((sum, { integrals }) => sum + integrals[i], 0)) > GAP);
  return [...Map.groupBy(edges, ({ part }) => shells.find(part)).values()].filter(isUnclosed).flat();
}

/** Joins the parts whose edges are one curve in opposite directions, where at most `maxUseCount` edges coincide. */
function joinMatchingEdges(edges: readonly OpenEdge[], shells: DisjointSets, maxUseCount: number): void {
  const sorted = edges
    .filter(({ integrals }) => integrals.some((integral) => Math.abs(integral) > GAP))
    .map((edge) => ({ ...edge, key: Math.abs(edge.integrals.reduce((sum, x, i) => sum + x / (i + Math.PI), 0)) }))
    .sort((a, b) => a.key - b.key);
  const matches = sorted.map(({ part }) => [part]);
  sorted.forEach(({ key, integrals, part }, i) => {
    for (let j = i + 1; j < sorted.length && sorted[j].key - key <= 3 * GAP; j++) {
      if (![1, -1].some((sign) => integrals.every((x, k) => Math.abs(x + sign * sorted[j].integrals[k]) <= GAP)))
        continue;
      matches[i].push(sorted[j].part);
      matches[j].push(part);
    }
  });
  for (const parts of matches) if (parts.length <= maxUseCount) for (const part of parts) shells.join(parts[0], part);
}

/** Joins the shells whose bounding boxes touch, for edges that meet several shorter ones. */
function joinTouchingParts(
  { vertices, faces, splines, apex, size }: Surface,
  edges: readonly OpenEdge[],
  shells: DisjointSets,
): void {
  const listPoints = (part: number): number[] =>
    part < countOf(faces)
      ? Array.from(pick(vertices, 3, listAt(faces, part)), (x, i) => x - apex[i % 3])
      : listControlPoints(splines[part - countOf(faces)]);
  const boxes = [...new Set(edges.map(({ part }) => part))]
    .map((part) => ({ part, ...boundsOf(listPoints(part), 3) }))
    .sort((a, b) => a.min[0] - b.min[0]);
  const gap = GAP * size;
  boxes.forEach(({ part, min, max }, i) => {
    for (let j = i + 1; j < boxes.length && boxes[j].min[0] <= max[0] + gap; j++)
      if ([1, 2].every((k) => boxes[j].min[k] <= max[k] + gap && min[k] <= boxes[j].max[k] + gap))
        shells.join(part, boxes[j].part);
  });
}

export interface Shells {
  /** The parts of each shell: indices of faces, and from the face count on, of patches. */
  readonly shells: number[][];
  /** Whether every edge belongs to exactly two faces, so that each shell has one orientation. */
  readonly isManifold: boolean;
}

export function findShells(surface: Surface): Shells {
  const { faces, splines, size } = surface;
  const faceCount = countOf(faces);
  const sets = new DisjointSets(faceCount + splines.length);
  const edges = joinFaces(surface, sets).concat(
    splines.flatMap((spline, p) => curvesOf(spline, size).map(({ integrals }) => ({ part: faceCount + p, integrals }))),
  );
  for (const maxUseCount of [2, Infinity]) joinMatchingEdges(selectUnclosed(edges, sets), sets, maxUseCount);
  joinTouchingParts(surface, selectUnclosed(edges, sets), sets);
  const shells: number[][] = [];
  for (let part = 0; part < faceCount + splines.length; part++) {
    const root = sets.find(part);
    if (root === part) shells[root] = [part];
    else shells[root].push(part);
  }
  return { shells: Object.values(shells), isManifold: edges.length === 0 };
}
