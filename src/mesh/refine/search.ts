/** Searches the cells or edges of a 2D mesh for small features of a coefficient, which lie between its vertices. */
import type { Expression } from "../../expression/expression.ts";
import { evaluateFields, type Field } from "../../expression/field.ts";
import { compileBounds, type Interval } from "../../expression/interval.ts";
import { pick } from "../../geometry/points.ts";
import { convexity, triangulate, turn } from "../../geometry/polygon.ts";
import { listAt } from "../../lists.ts";
import type { Mesh } from "../mesh.ts";

/** A segment or a triangle. */
export interface Simplex {
  /** The index of the facet or cell that contains it. */
  readonly owner: number;
  /** The flat coordinates of its two or three corners. */
  readonly corners: readonly number[];
  readonly measure: number;
}

export interface Search {
  readonly field: Field;
  readonly time: number;
  /** The most simplices that are bisected at each level. */
  readonly beamWidth: number;
  /** How far `value` lies outside the range expected in `owner`: 0 inside it, and monotonic on either side. */
  computeExcess(owner: number, value: number): number;
  /** Whether the disk of `radius` about (x, y) needs no search; with a radius of 0, whether the point is no outlier. */
  isExempt?(x: number, y: number, radius: number): boolean;
  /** Receives each point with an excess, and the measure of the part of `owner` that it represents. */
  onOutlier(owner: number, excess: number, measure: number, x: number, y: number): void;
}

/** The number of points at which a function is sampled, over all triangles and over all segments. */
const TRIANGLE_SAMPLE_COUNT = 2 ** 19;
const SEGMENT_SAMPLE_COUNT = 2 ** 17;
/** Small simplices get this many, as far as half the budget allows. */
const MIN_SAMPLE_COUNT = 64;
const BATCH_SIZE = 2 ** 14;
/** Bisection ends at this many halvings of the size of a cell or an edge. */
const MAX_HALVINGS = 27;
/** A simplex shrinks by this fraction, so that a jump along its boundary lies outside it. */
const INSET = 1e-9;

export function listSegments(mesh: Mesh, facets: Iterable<number>): Simplex[] {
  return Array.from(facets, (owner) => {
    const [ax, ay, bx, by] = pick(mesh.vertices, 2, listAt(mesh.facets, owner));
    return { owner, corners: [ax, ay, bx, by], measure: Math.hypot(bx - ax, by - ay) };
  });
}

export function listTriangles({ vertices, cells }: Mesh, owners: Iterable<number>): Simplex[] {
  const triangles: Simplex[] = [];
  for (const owner of owners) {
    const ring = listAt(cells, owner);
    const ears = convexity(vertices, ring) === "none" ? triangulate(vertices, ring) : undefined;
    for (let k = 0; k + 2 < ring.length; k++) {
      const [a, b, c] = ears?.slice(3 * k, 3 * k + 3) ?? [ring[0], ring[k + 1], ring[k + 2]];
      const corners = [
        vertices[2 * a],
        vertices[2 * a + 1],
        vertices[2 * b],
        vertices[2 * b + 1],
        vertices[2 * c],
        vertices[2 * c + 1],
      ];
      const measure = turn(vertices, a, b, c) / 2;
      if (measure > 0) triangles.push({ owner, corners, measure });
    }
  }
  return triangles;
}

/** Splits the longest edge. */
function bisectSimplex({ owner, corners, measure }: Simplex): Simplex[] {
  const { length } = corners;
  const getSquaredLength = (k: number): number =>
    (corners[k] - corners[(k + 2) % length]) ** 2 + (corners[k + 1] - corners[(k + 3) % length]) ** 2;
  let from = 0;
  for (let k = 2; k < length; k += 2) if (getSquaredLength(k) > getSquaredLength(from)) from = k;
  const to = (from + 2) % length;
  const midpoint = [(corners[from] + corners[to]) / 2, (corners[from + 1] + corners[to + 1]) / 2];
  return [from, to].map((k) => ({ owner, corners: corners.toSpliced(k, 2, ...midpoint), measure: measure / 2 }));
}

/** Along one axis: a point off the centroid, which a singularity at round coordinates could hit, and the inset extent. */
function projectSimplex({ corners }: Simplex, axis: number): [center: number, extent: Interval] {
  const a = corners[axis];
  const b = corners[axis + 2];
  const c = corners[axis + 4] ?? (a + b) / 2;
  const center = a + 0.3473 * (b - a) + 0.3179 * (c - a);
  const low = Math.min(a, b, c);
  const high = Math.max(a, b, c);
  return [center, [low + INSET * (center - low), high + INSET * (center - high)]];
}

/** Branch and bound: a simplex is bisected while its bounds allow much more excess than its center shows. */
function searchExpression(search: Search, expression: Expression, simplices: readonly Simplex[]): void {
  const { field, time, beamWidth } = search;
  const computeBounds = compileBounds(expression);
  const maxLevel = MAX_HALVINGS * (simplices[0].corners.length / 2 - 1);
  for (let level = 0; simplices.length > 0; level++) {
    const suspects: { simplex: Simplex; x: number; y: number; maxExcess: number }[] = [];
    for (const simplex of simplices) {
      const [x, xRange] = projectSimplex(simplex, 0);
      const [y, yRange] = projectSimplex(simplex, 1);
      const [low, high] = computeBounds([xRange, yRange, [0, 0], [time, time]]);
      const maxExcess = Math.max(search.computeExcess(simplex.owner, low), search.computeExcess(simplex.owner, high));
      if (!(maxExcess > 0)) continue;
      const radius = Math.hypot(Math.max(x - xRange[0], xRange[1] - x), Math.max(y - yRange[0], yRange[1] - y));
      if (!search.isExempt?.(x, y, radius)) suspects.push({ simplex, x, y, maxExcess });
    }
    suspects.sort((a, b) => b.maxExcess * b.simplex.measure - a.maxExcess * a.simplex.measure || 0);
    const values = evaluateFields(
      [field],
      suspects.flatMap(({ x, y }) => [x, y]),
      2,
      time,
    );
    const children: Simplex[] = [];
    // Unbounded simplices have a beam of their own, or a singular line would displace all others.
    const bisectionCounts = [0, 0];
    suspects.forEach(({ simplex, x, y, maxExcess }, i) => {
      const excess = search.isExempt?.(x, y, 0) ? 0 : search.computeExcess(simplex.owner, values[i]);
      const beam = Number(maxExcess === Infinity);
      if (excess < maxExcess / 2 && level < maxLevel && bisectionCounts[beam] < beamWidth) {
        bisectionCounts[beam]++;
        children.push(...bisectSimplex(simplex));
      } else if (excess > 0) search.onOutlier(simplex.owner, excess, simplex.measure, x, y);
    });
    simplices = children;
  }
}

/** Samples at a uniform density, with the low-discrepancy sequence of the plastic number. */
function searchFunction(search: Search, simplices: readonly Simplex[]): void {
  const isTriangle = simplices[0].corners.length === 6;
  const totalMeasure = simplices.reduce((sum, { measure }) => sum + measure, 0);
  const budget = isTriangle ? TRIANGLE_SAMPLE_COUNT : SEGMENT_SAMPLE_COUNT;
  const minCount = Math.min(MIN_SAMPLE_COUNT, budget / 2 / simplices.length);
  const getSampleCount = ({ measure }: Simplex): number =>
    Math.ceil(Math.max(minCount, (budget * measure) / totalMeasure));
  const points = new Float64Array(2 * BATCH_SIZE);
  const sources: Simplex[] = [];
  const flush = (): void => {
    const values = evaluateFields([search.field], points.subarray(0, 2 * sources.length), 2, search.time);
    sources.forEach((simplex, i) => {
      const excess = search.computeExcess(simplex.owner, values[i]);
      if (excess > 0 && !search.isExempt?.(points[2 * i], points[2 * i + 1], 0))
        search.onOutlier(
          simplex.owner,
          excess,
          simplex.measure / getSampleCount(simplex),
          points[2 * i],
          points[2 * i + 1],
        );
    });
    sources.length = 0;
  };
  for (const simplex of simplices) {
    const [ax, ay, bx, by, cx = ax, cy = ay] = simplex.corners;
    const count = getSampleCount(simplex);
    for (let i = 0; i < count; i++) {
      const u = isTriangle ? 0.3 + i * 0.7548776662466927 : (i + 0.5) / count;
      const v = isTriangle ? 0.3 + i * 0.5698402909980532 : 0;
      const s = u - Math.floor(u);
      const t = v - Math.floor(v);
      // A point reflection folds the parallelogram's far half onto the triangle.
      const sign = s + t > 1 ? -1 : 1;
      const alongB = (1 - sign) / 2 + sign * s;
      const alongC = (1 - sign) / 2 + sign * t;
      points[2 * sources.length] = ax + alongB * (bx - ax) + alongC * (cx - ax);
      points[2 * sources.length + 1] = ay + alongB * (by - ay) + alongC * (cy - ay);
      if (sources.push(simplex) === BATCH_SIZE) flush();
    }
  }
  flush();
}

/** Reports where a coefficient leaves its expected range, in simplices that are all segments or all triangles. */
export function findOutliers(simplices: readonly Simplex[], search: Search): void {
  const { source } = search.field;
  if (simplices.length === 0) return;
  if (typeof source === "function") searchFunction(search, simplices);
  else searchExpression(search, source, simplices);
}
