/** A domain cut into small triangles, over which sizes are integrated and sites are scattered. */
import { nextEdge, triangleOf } from "../../geometry/delaunay.ts";
import { boundsOf } from "../../geometry/points.ts";
import { indicesWhere } from "../../lists.ts";
import { edgeKey, joined } from "../domain/curves.ts";
import { asEdges, partition } from "../domain/partition.ts";
import type { Layout } from "./layout.ts";

/** A length at each of some flat points. */
export type Sizes = (points: Float64Array) => Float64Array;

/** Triangles as rows of SCRAP numbers: three corners, the face of the layout, and area / size². */
export const SCRAP = 8,
  FACE = 6,
  MASS = 7;

/** The layout's triangles, with a lattice of about `count` points added where it clears the sides, against needles. */
function scrapsOf(layout: Layout, count: number): Float64Array {
  const { min, max } = boundsOf(layout.points, 2),
    width = max[0] - min[0],
    height = max[1] - min[1],
    lattice: number[] = [];
  const step = Math.max(Math.sqrt((width * height) / count), width / count, height / count, 100 * layout.tolerance);
  for (let j = 0.5; j * step < height; j++) {
    for (let i = j % 2 < 1 ? 0.5 : 1; i * step < width; i++) {
      const x = min[0] + i * step,
        y = min[1] + j * step;
      if (layout.faceAt(x, y) >= 0 && layout.sidesNear(x, y, step / 4).length === 0) lattice.push(x, y);
    }
  }
  const isNew = (p: number): boolean => 2 * p >= layout.points.length;
  const { points, triangles, faceOf, labels } = partition(
    joined(layout.points, lattice),
    asEdges(layout.sides),
    1,
    isNew,
  );
  const inside = indicesWhere(faceOf.length, (t) => labels[faceOf[t]][0] > 0),
    scraps = new Float64Array(SCRAP * inside.length);
  // Both triangulations have the same faces, and the sides tell which is which.
  const names = new Int32Array(labels.length),
    own = layout.faces,
    beside = new Map<number, number>();
  own.segmentOf.forEach(
    (side, e) =>
      side >= 0 && beside.set(edgeKey(own.triangles[e], own.triangles[nextEdge(e)]), own.faceOf[triangleOf(e)]),
  );
  triangles.forEach((a, e) => (names[faceOf[triangleOf(e)]] ||= beside.get(edgeKey(a, triangles[nextEdge(e)])) ?? 0));
  inside.forEach((t, i) => {
    for (let k = 0; k < 6; k++) scraps[SCRAP * i + k] = points[2 * triangles[3 * t + (k >> 1)] + (k & 1)];
    scraps[SCRAP * i + FACE] = names[faceOf[t]];
  });
  return scraps;
}

export function centresOf(scraps: Float64Array): Float64Array {
  const centres = new Float64Array((2 * scraps.length) / SCRAP);
  for (let i = 0; i < centres.length; i++) {
    const at = SCRAP * (i >> 1) + (i & 1);
    centres[i] = scraps[at] + (scraps[at + 2] - scraps[at] + (scraps[at + 4] - scraps[at])) / 3;
  }
  return centres;
}

export function areaOf(s: Float64Array, at: number): number {
  return Math.abs((s[at + 2] - s[at]) * (s[at + 5] - s[at + 1]) - (s[at + 3] - s[at + 1]) * (s[at + 4] - s[at])) / 2;
}

/** The squared length of the side opposite a corner, which is 0, 2 or 4. */
function squaredSide(s: Float64Array, at: number, corner: number): number {
  const a = at + ((corner + 2) % 6),
    b = at + ((corner + 4) % 6);
  return (s[a] - s[b]) ** 2 + (s[a + 1] - s[b + 1]) ** 2;
}

function widestCorner(s: Float64Array, at: number): number {
  const first = squaredSide(s, at, 0),
    second = squaredSide(s, at, 2),
    third = squaredSide(s, at, 4);
  return first >= second && first >= third ? 0 : second >= third ? 2 : 4;
}

/** Cuts the scrap at `at` through its longest side, and writes a share of it at `to`, and the rest after that. */
export function split(scraps: Float64Array, at: number, share: number, parts: Float64Array, to: number): void {
  const corner = widestCorner(scraps, at),
    a = (corner + 2) % 6,
    b = (corner + 4) % 6;
  for (let k = 0; k < SCRAP; k++) parts[to + k] = parts[to + SCRAP + k] = scraps[at + k];
  for (let k = 0; k < 2; k++)
    parts[to + b + k] = parts[to + SCRAP + a + k] =
      scraps[at + a + k] + share * (scraps[at + b + k] - scraps[at + a + k]);
}

/** The halves of the scraps at some offsets. */
export function halve(scraps: Float64Array, offsets: readonly number[]): Float64Array {
  const halves = new Float64Array(2 * SCRAP * offsets.length);
  offsets.forEach((at, i) => split(scraps, at, 0.5, halves, 2 * SCRAP * i));
  return halves;
}

/** Cuts the domain into scraps about as large as `count` cells, whose sizes need only be in proportion. */
export function shred(layout: Layout, sizes: Sizes, count: number): { scraps: Float64Array; mass: number } {
  const done: Float64Array[] = [],
    most = SCRAP * (8 * count + 16 * layout.inside.length + 50_000);
  let mass = 0,
    length = 0;
  for (let scraps = scrapsOf(layout, Math.ceil(count / 4)); scraps.length > 0;) {
    const size = sizes(centresOf(scraps)),
      coarse: number[] = [];
    let total = mass,
      kept = 0;
    for (let i = 0; i < size.length; i++) total += scraps[SCRAP * i + MASS] = areaOf(scraps, SCRAP * i) / size[i] ** 2;
    const fine = new Float64Array(scraps.length),
      mayGrow = length + scraps.length < most;
    for (let i = 0, at = 0; i < size.length; i++, at += SCRAP) {
      const widest = Math.max((8 * size[i] ** 2 * total) / count, 1e6 * layout.tolerance ** 2);
      if (mayGrow && squaredSide(scraps, at, widestCorner(scraps, at)) > widest) coarse.push(at);
      else {
        for (let k = 0; k < SCRAP; k++) fine[kept++] = scraps[at + k];
        mass += scraps[at + MASS];
      }
    }
    done.push(fine.subarray(0, kept));
    length += kept;
    scraps = halve(scraps, coarse);
  }
  const scraps = new Float64Array(length);
  done.reduce((at, part) => (scraps.set(part, at), at + part.length), 0);
  return { scraps, mass };
}
