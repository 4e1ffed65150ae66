/** Orients the shells of a surface: one inside an odd number of others bounds a cavity, and any other a solid. */
import Flatbush from "flatbush";
import { orient2d } from "robust-predicates";
import { formatPoint, PolytopalError } from "../errors.ts";
import { boundsOf, diagonalOf } from "../geometry/points.ts";
import { fanAbout } from "../geometry/polyhedron.ts";
import { cross, dot, minus, norm, plus, pointAt, type Vector } from "../geometry/vector.ts";
import { countOf, listAt } from "../lists.ts";
import { Arena } from "../wasm/heap.ts";
import type { Surface } from "./closed.ts";
import { reverseSpline, sampleSpline, type Spline } from "./patch.ts";
import { findShells } from "./shells.ts";

type Triangle = readonly Vector[];

interface Shell {
  readonly parts: readonly number[];
  /** Relative to the apex. They only approximate a patch. */
  readonly triangles: readonly Triangle[];
  readonly isCurved: boolean;
  readonly signedVolume: number;
}

/** The most triangles of a shell that are sampled. */
const MAX_SAMPLED_TRIANGLES = 256;
/** Sample points lie this fraction of a shell's size inside it, so that shells may touch. */
const SAMPLE_DEPTH = 1e-5;
/** The subdivisions of a patch in each direction: at most this many, and fewer if there are many patches. */
const MAX_DIVISIONS = 48;
const PATCH_QUAD_BUDGET = 50_000;

function tessellateSpline(spline: Spline, divisions: number): Triangle[] {
  using arena = new Arena();
  const [us, vs] = [spline.u, spline.v].map(({ breaks }) => {
    const perSpan = Math.max(4, Math.ceil(divisions / (breaks.length - 1)));
    return breaks.flatMap((end, k) =>
      k === 0
        ? end
        : Array.from({ length: perSpan }, (_, i) => end - ((end - breaks[k - 1]) * (perSpan - 1 - i)) / perSpan),
    );
  });
  const samples = sampleSpline(arena, spline, us, vs);
  const getPoint = (i: number, j: number): Vector => pointAt(samples, 3 * (i * vs.length + j));
  return us.slice(1).flatMap((_, i) =>
    vs.slice(1).flatMap((__, j) => [
      [getPoint(i, j), getPoint(i + 1, j), getPoint(i + 1, j + 1)],
      [getPoint(i, j), getPoint(i + 1, j + 1), getPoint(i, j + 1)],
    ]),
  );
}

function tessellateShell({ vertices, faces, splines, apex }: Surface, parts: readonly number[]): Shell {
  const faceCount = countOf(faces);
  const divisions = Math.min(MAX_DIVISIONS, Math.sqrt(PATCH_QUAD_BUDGET / splines.length));
  const triangles = parts.flatMap((part) => {
    if (part >= faceCount) return tessellateSpline(splines[part - faceCount], divisions);
    const ring = listAt(faces, part);
    return ring.length > 3
      ? fanAbout(vertices, ring, apex)
      : [Array.from(ring, (v) => minus(pointAt(vertices, v), apex))];
  });
  const [[origin]] = triangles;
  const signedVolume = triangles.reduce(
    (sum, [a, b, c]) => sum + dot(minus(a, origin), cross(minus(b, a), minus(c, a))) / 6,
    0,
  );
  return { parts, triangles, isCurved: parts.some((part) => part >= faceCount), signedVolume };
}

/** The sign with which the ray from `point` along +z crosses a triangle, or 0. Ties are broken as if the ray were moved. */
function computeCrossing(triangle: Triangle, point: Vector): number {
  const [first, ...others] = triangle.map((a, k) => {
    const b = triangle[(k + 1) % 3];
    return Math.sign(-orient2d(a[0], a[1], b[0], b[1], point[0], point[1]) || a[1] - b[1] || b[0] - a[0]);
  });
  if (others.some((side) => side !== first)) return 0;
  const [a, b, c] = triangle;
  return first * dot(minus(a, point), cross(minus(b, a), minus(c, a))) > 0 ? first : 0;
}

/** Returns a function that gives the winding number about a point of each shell that encloses it. */
function createWindingCounter(shells: readonly Shell[]): (point: Vector) => Map<Shell, number> {
  const items = shells.flatMap((shell) => shell.triangles.map((triangle) => ({ shell, triangle })));
  const index = new Flatbush(items.length);
  for (const { triangle } of items) {
    const [[ax, ay], [bx, by], [cx, cy]] = triangle;
    index.add(Math.min(ax, bx, cx), Math.min(ay, by, cy), Math.max(ax, bx, cx), Math.max(ay, by, cy));
  }
  index.finish();
  return (point) => {
    const windings = new Map<Shell, number>();
    for (const i of index.search(point[0], point[1], point[0], point[1])) {
      const { shell, triangle } = items[i];
      const winding = (windings.get(shell) ?? 0) + computeCrossing(triangle, point);
      if (winding === 0) windings.delete(shell);
      else windings.set(shell, winding);
    }
    return windings;
  };
}

/** Points on both sides of a shell, in the middle of triangles and near their corners. */
function listSamplePoints({ triangles }: Shell): Vector[] {
  const sampled = triangles.filter((_, t) => t % Math.ceil(triangles.length / MAX_SAMPLED_TRIANGLES) === 0);
  const depth = SAMPLE_DEPTH * diagonalOf(boundsOf(sampled.flat(2), 3));
  return sampled.flatMap(([a, b, c]) => {
    const normal = cross(minus(b, a), minus(c, a));
    if (!(norm(normal) > 0)) return [];
    return [0.31, 0.96].flatMap((weight) => {
      const point = plus(plus(a, minus(b, a), weight), minus(c, a), 0.53 * (1 - weight));
      return [depth, -depth].map((offset) => plus(point, normal, offset / norm(normal)));
    });
  });
}

/** `surface` is closed. Each shell keeps or reverses its direction as a whole. */
export function orientByNesting(surface: Surface): Surface {
  const { faces, splines, apex } = surface;
  const faceCount = countOf(faces);
  const found = findShells(surface);
  if (found.shells.length === 1 && (found.isManifold || splines.length > 0)) return surface;
  const shells = found.shells.map((parts) => tessellateShell(surface, parts));
  shells.sort((a, b) => Math.abs(b.signedVolume) - Math.abs(a.signedVolume));
  const ranks = new Map(shells.map((shell, rank) => [shell, rank]));
  const countWindings = createWindingCounter(shells);
  const describeShell = ({ parts: [part] }: Shell): string =>
    `the shell of ${part < faceCount ? `faces[${part}]` : `patches[${part - faceCount}]`}`;
  const orientedFaces = { offsets: faces.offsets, items: faces.items.slice() };
  const orientedSplines = [...splines];
  shells.forEach((shell, rank) => {
    const samples = listSamplePoints(shell)
      .map((point) => ({ point, windings: countWindings(point) }))
      .filter(({ windings }) => windings.has(shell));
    const throwAt = (sample: { point: Vector } | undefined, cause: string): void => {
      if (sample)
        throw new PolytopalError(
          "invalid-mesh",
          `${describeShell(shell)} ${cause} near ${formatPoint(plus(sample.point, apex))}`,
        );
    };
    if (!found.isManifold && !shell.isCurved)
      throwAt(
        samples.find(({ windings }) => windings.get(shell) !== Math.sign(shell.signedVolume)),
        "is not consistently oriented, or overlaps itself,",
      );
    let isCavity = false;
    for (const other of new Set(samples.flatMap(({ windings }) => [...windings.keys()]))) {
      if ((ranks.get(other) ?? rank) >= rank) continue;
      const inside = samples.filter(({ windings }) => windings.has(other));
      // Tessellations of patches that touch may cross, so there a few samples may disagree.
      const allowedCount = shell.isCurved || other.isCurved ? samples.length / 10 : 0;
      if (Math.min(inside.length, samples.length - inside.length) > allowedCount)
        throwAt(inside[0], `is neither inside nor outside ${describeShell(other)}; they intersect`);
      if (2 * inside.length > samples.length) isCavity = !isCavity;
    }
    if (shell.signedVolume < 0 === isCavity) return;
    for (const part of shell.parts) {
      if (part < faceCount) listAt(orientedFaces, part).reverse();
      else orientedSplines[part - faceCount] = reverseSpline(splines[part - faceCount]);
    }
  });
  return { ...surface, faces: orientedFaces, splines: orientedSplines };
}
