/** A plane domain as its exact boundary, and how several are combined into one. */
import { triangleOf } from "../../geometry/delaunay.ts";
import { type Bounds, boundsOf, diagonalOf, pick } from "../../geometry/points.ts";
import { centroid } from "../../geometry/polygon.ts";
import { arrange } from "./arrange.ts";
import { clearChords, divide, type Drawing, evenShares, fewestChords } from "./chords.ts";
import { type Point } from "./curves.ts";
import { type Border, partition } from "./partition.ts";

/** A piece of the boundary, of an interface between regions, or of a slit. */
export interface Side extends Border {
  readonly tag?: string;
  /** The tags of a slit's left and right face. */
  readonly slit?: readonly [string, string];
}

/** Its sides meet only at their ends. */
export interface Outline extends Drawing<Side> {
  /** The name of the region with each label. Label 0 is outside. */
  readonly regions: readonly (string | undefined)[];
}

/** How near two points of a domain may be before they count as one. */
export function resolutionOf(bounds: Bounds): number {
  return 1e-9 * diagonalOf(bounds) + 32 * Number.EPSILON * Math.max(...[...bounds.min, ...bounds.max].map(Math.abs));
}

/** Several drawings with their points numbered in turn. */
export function concatenate(drawings: readonly Drawing<Side>[], layerOf = (k: number): number => k): Drawing<Side> {
  const points = new Float64Array(drawings.reduce((sum, drawing) => sum + drawing.points.length, 0));
  let count = 0;
  const sides = drawings.flatMap((drawing, k) => {
    const first = count;
    points.set(drawing.points, 2 * first);
    count += drawing.points.length / 2;
    return drawing.sides.map((side) => ({ ...side, a: first + side.a, b: first + side.b, layer: layerOf(k) }));
  });
  return { points, sides };
}

/** The sides of a closed ring, with label 1 inside. */
export function ringSides(count: number, isClockwise: boolean, tagOf: (side: number) => string | undefined): Side[] {
  return Array.from({ length: count }, (_, a) => ({
    a,
    b: (a + 1) % count,
    left: Number(!isClockwise),
    right: Number(isClockwise),
    tag: tagOf(a),
  }));
}

/** An interface keeps its tag only if no boundary has it, so that a condition on `"right"` stays on the outside. */
function withoutSharedTags(sides: readonly Side[]): Side[] {
  const isOuter = ({ left, right }: Side): boolean => left === 0 || right === 0;
  const outer = new Set(sides.filter(isOuter).map(({ tag }) => tag));
  return sides.map((side) => (isOuter(side) || !outer.has(side.tag) ? side : { ...side, tag: undefined }));
}

/**
 * Lays drawings over each other. `labelOf` gives the label of a face from its label in each, and is shown a point in it.
 * Where sides coincide, the first that has a tag gives it.
 */
export function combine(
  drawings: readonly Drawing<Side>[],
  labelOf: (labels: Int32Array, point: Point) => number,
): Drawing<Side> {
  const all = concatenate(drawings),
    tolerance = resolutionOf(boundsOf(all.points, 2));
  const { points, edges } = arrange(all.points, all.sides, tolerance);
  const numbered = { points, sides: edges.map((edge, number) => ({ ...edge, number })) };
  const chords = clearChords(
    divide(numbered, (edge) => evenShares(fewestChords(points, edge, 16))),
    tolerance,
  );
  const faces = partition(
    chords.points,
    chords.sides.map(({ a, b, parts, number }) => ({
      a,
      b,
      parts: parts.map((part) => ({ ...part, a: part.a === edges[number].a ? a : b })),
    })),
    drawings.length,
  );
  const labels: number[] = [],
    beside = edges.map(() => [0, 0]);
  faces.segmentOf.forEach((chord, e) => {
    if (chord < 0) return;
    const t = triangleOf(e),
      face = faces.faceOf[t],
      { a, number } = chords.sides[chord];
    labels[face] ??= labelOf(faces.labels[face], centroid(faces.points, faces.triangles.subarray(3 * t, 3 * t + 3)));
    beside[number][Number(faces.triangles[e] !== a)] = labels[face];
  });
  const kept = new Map<number, number>(),
    keep = (p: number): number => kept.get(p) ?? kept.set(p, kept.size).size - 1;
  const sides = edges.flatMap(({ a, b, circle, parts }, i): Side[] => {
    const [left, right] = beside[i],
      cut = left && right ? parts.find(({ slit }) => slit) : undefined;
    if (left === right && !cut) return [];
    const slit = cut?.slit && (cut.a === a ? cut.slit : ([cut.slit[1], cut.slit[0]] as const));
    const tagged = parts.filter(({ tag }) => tag !== undefined).sort((p, q) => (p.layer ?? 0) - (q.layer ?? 0));
    return [{ a: keep(a), b: keep(b), circle, left, right, tag: tagged[0]?.tag, slit }];
  });
  return { points: pick(points, 2, [...kept.keys()]), sides: withoutSharedTags(sides) };
}
