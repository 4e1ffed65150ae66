/** Integrals of monomials by homogeneous integration (Chin and Sukumar 2020). */
import { PolytopalError } from "../errors.ts";
import { pick } from "../geometry/points.ts";
import { countOf, type Lists } from "../lists.ts";
import { type Mesh, meshOption } from "../mesh/mesh.ts";
import { findEdges } from "../mesh/polyhedra.ts";
import { check, checked, group, integer, optional, points, type Shape } from "../options.ts";
import { lineRule } from "../space/rules.ts";
import { momentsKernels } from "../wasm/generated/moments.ts";
import { Arena } from "../wasm/heap.ts";
import { coneRule, spansOf, type Spline } from "./patch.ts";
import { type Body, bodyOf, inSpace, pointOf, type Region } from "./region.ts";

export interface MomentOptions {
  /** The point from which x, y and z are measured. Default 0. */
  readonly origin?: ArrayLike<number>;
  /** Gauss points per direction on each span of a patch. By default polynomial patches are exact, and rational ones converged. */
  readonly quadrature?: { readonly points?: number };
}

export interface MassProperties {
  /** For a polygon, its area. */
  readonly volume: number;
  readonly centroid: number[];
  /** The inertia tensor about the centroid at a density of 1: 3 × 3, by rows. A polygon is a sheet in the plane z = 0. */
  readonly inertia: Float64Array;
}

export interface MeshMoments {
  /** [cell][monomial] */
  readonly cells: Float64Array;
  /** [facet][monomial], by length in the plane and by area in space. */
  readonly facets: Float64Array;
  /** [edge][monomial]. In the plane the edges are the facets. */
  readonly edges: Float64Array;
  /** The two vertices of each edge. */
  readonly edgeVertices: Int32Array;
}

const MAX_DEGREE = 100;
const MAX_POINTS = 400;
const shape: Shape<MomentOptions> = {
  origin: optional(points),
  quadrature: optional(group({ points: optional(integer(1, MAX_POINTS)) })),
};

function monomialCount(dimension: number, degree: number): number {
  return ((degree + 1) * (degree + 2) * (dimension === 2 ? 3 : degree + 3)) / 6;
}

/** The exponents of the monomials in the order of {@link moments}: by degree, and then x², xy, xz, y², yz, z². */
export function monomialExponents(dimension: 2 | 3, degree: number): number[][] {
  check("monomialExponents: dimension", integer(2, 3), dimension);
  check("monomialExponents: degree", integer(0, MAX_DEGREE), degree);
  const withSum = (sum: number, count: number): number[][] =>
    count === 1
      ? [[sum]]
      : Array.from({ length: sum + 1 }, (_, rest) =>
          withSum(rest, count - 1).map((tail) => [sum - rest, ...tail]),
        ).flat();
  return Array.from({ length: degree + 1 }, (_, sum) => withSum(sum, dimension)).flat();
}

/** Calls a kernel on a few items at a time, so that the engine can optimise it on the way. */
function inSlices(total: number, call: (first: number, count: number) => void): void {
  for (let first = 0; first < total; first += 512) call(first, Math.min(512, total - first));
}

function upload(arena: Arena, { offsets, items }: Lists): [Int32Array, Int32Array] {
  return [arena.intsOf(offsets), arena.intsOf(items)];
}

/** ∫ f x · n over a patch, where f is measured from `−shift`. */
function patchSums(spline: Spline, degree: number, shift: readonly number[], count: number): Float64Array {
  using arena = new Arena();
  const sums = arena.doubles(monomialCount(3, degree)),
    rule = lineRule(2 * count - 1);
  for (const box of spansOf(spline)) {
    const { points, weights } = coneRule(spline, box, rule);
    using each = new Arena();
    momentsKernels().addPointMoments(
      degree,
      each.doublesOf(points),
      each.doublesOf(weights),
      weights.length,
      each.doublesOf(shift),
      sums,
    );
  }
  return sums.slice();
}

/** The rule that is exact for a polynomial patch; for a rational one, larger rules until two agree. */
function convergedSums(
  spline: Spline,
  place: number,
  degree: number,
  shift: readonly number[],
  size: number,
): Float64Array {
  let count = Math.ceil(((3 + degree) * Math.max(spline.u.degree, spline.v.degree)) / 2),
    sums = patchSums(spline, degree, shift, count);
  if (!spline.isRational) return sums;
  const reaches = shift.map((x) => Math.abs(x) + size);
  const scales = monomialExponents(3, degree).map((powers) =>
    powers.reduce((scale, power, k) => scale * reaches[k] ** power, size ** 3),
  );
  for (let steps = 0; steps < 2 || count < MAX_POINTS; steps++) {
    const before = sums;
    sums = patchSums(spline, degree, shift, (count = Math.ceil(1.5 * count) + 4));
    if (sums.every((sum, m) => Math.abs(sum - before[m]) <= 1e-13 * scales[m])) return sums;
  }
  throw new PolytopalError(
    "not-converged",
    `patches[${place}]: its weights differ too much for Gauss rules; insert knots`,
  );
}

/** Turns an inward surface's moments round, and refuses those that doubles cannot hold. */
function finished(body: Body, sums: Float64Array): Float64Array {
  const sign = sums[0] < 0 && !body.isCone ? -1 : 1;
  if (!sums.every(Number.isFinite))
    throw new PolytopalError("too-large", "the moments overflow; lower the degree, or give an origin near the shape");
  return Float64Array.from(sums, (sum) => sign * sum + 0);
}

function bodyMoments(body: Body, degree: number, origin: readonly number[], gaussPoints?: number): Float64Array {
  const { dimension, faces, splines } = body,
    shift = body.apex.map((x, k) => x - origin[k]),
    kernels = momentsKernels();
  using arena = new Arena();
  const sums = arena.doubles(monomialCount(dimension, degree)),
    [offsets, rings] = upload(arena, faces);
  const [vertices, from, apex] = [body.vertices, origin, body.apex].map((list) => arena.doublesOf(list));
  inSlices(countOf(faces), (first, count) =>
    kernels.addFaceMoments(dimension, degree, vertices, from, apex, offsets.subarray(first), rings, count, sums),
  );
  splines.forEach((spline, p) => {
    const part = gaussPoints
      ? patchSums(spline, degree, shift, gaussPoints)
      : convergedSums(spline, p, degree, shift, body.size);
    part.forEach((sum, m) => (sums[m] += sum));
  });
  if (dimension === 3) kernels.liftSolids(degree, arena.doublesOf(shift), 1, sums);
  return finished(body, sums);
}

/**
 * The integrals of all monomials up to a degree over a polygon or a solid. They are listed by degree, and then by
 * falling powers of x and of y: 1, x, y, x², xy, y², … in the plane, and 1, x, y, z, x², xy, xz, y², yz, z², … in space.
 */
export function moments(region: Region, degree: number, options: MomentOptions = {}): Float64Array {
  check("moments: degree", integer(0, MAX_DEGREE), degree);
  const { origin, quadrature } = checked("moments", shape, options),
    body = bodyOf("moments", region);
  return bodyMoments(body, degree, pointOf("moments.origin", origin, body.dimension), quadrature?.points);
}

/** The ten moments up to degree 2 about the apex. */
function lowMoments(body: Body): ArrayLike<number> {
  if (body.dimension === 2) {
    const [area, x, y, xx, xy, yy] = bodyMoments(body, 2, body.apex);
    return [area, x, y, 0, xx, xy, 0, yy, 0, 0];
  }
  if (body.splines.length > 0) return bodyMoments(body, 2, body.apex);
  using arena = new Arena();
  const sums = arena.doubles(10),
    vertices = arena.doublesOf(body.vertices),
    apex = arena.doublesOf(body.apex),
    [offsets, rings] = upload(arena, body.faces);
  inSlices(countOf(body.faces), (first, count) =>
    momentsKernels().addConeInertia(vertices, apex, offsets.subarray(first), rings, count, sums),
  );
  return finished(body, sums);
}

/** The volume, centroid and inertia of a solid or polygon, as accurate far from the origin as near it. */
export function massProperties(region: Region): MassProperties {
  const body = bodyOf("massProperties", region),
    sums = lowMoments(body),
    volume = sums[0];
  if (!(Math.abs(volume) > 1e-15 * body.size ** body.dimension))
    throw new PolytopalError("invalid-mesh", "the surface encloses no volume");
  const mean = [1, 2, 3].map((m) => sums[m] / volume);
  const spread = [4, 5, 6, 5, 7, 8, 6, 8, 9].map((m, at) => sums[m] - volume * mean[Math.floor(at / 3)] * mean[at % 3]);
  return {
    volume,
    centroid: mean.slice(0, body.dimension).map((x, k) => body.apex[k] + x),
    inertia: Float64Array.from(spread, (entry, at) =>
      at % 4 === 0 ? spread[(at + 4) % 12] + spread[(at + 8) % 12] : 0 - entry,
    ),
  };
}

/** The moments of every cell, facet and edge of a mesh, in the order of {@link moments}. Shared ones are computed once. */
export function meshMoments(mesh: Mesh, degree: number, options: Pick<MomentOptions, "origin"> = {}): MeshMoments {
  check("meshMoments: mesh", meshOption, mesh);
  check("meshMoments: degree", integer(0, MAX_DEGREE), degree);
  const { dimension } = mesh,
    isSolid = dimension === 3,
    width = monomialCount(dimension, degree),
    kernels = momentsKernels();
  const origin = pointOf(
    "meshMoments.origin",
    checked("meshMoments", { origin: shape.origin }, options).origin,
    dimension,
  );
  const { edges, facetEdges } = isSolid
    ? findEdges(mesh.facets, mesh.vertexCount)
    : { edges: mesh.facets, facetEdges: mesh.cellFacets };
  const polygons = isSolid ? mesh.facets : mesh.cells,
    firsts = mesh.cells.offsets.subarray(0, -1).map((start) => mesh.cells.items[start]);
  using arena = new Arena();
  const frame = [
    dimension,
    degree,
    arena.doublesOf(isSolid ? mesh.vertices : inSpace(mesh.vertices)),
    arena.doublesOf(origin),
  ] as const;
  const [ofEdges, ofPolygons, ofSolids] = [countOf(edges), countOf(polygons), isSolid ? mesh.cellCount : 0].map(
    (count) => arena.doubles(count * width),
  );
  const [offsets, rings] = upload(arena, polygons),
    [ends, sides, facetCells, apexes] = [edges.items, facetEdges.items, mesh.facetCells, firsts].map((list) =>
      arena.intsOf(list),
    );
  inSlices(countOf(edges), (first, count) =>
    kernels.edgeMoments(...frame, ends.subarray(2 * first), count, ofEdges.subarray(first * width)),
  );
  inSlices(countOf(polygons), (first, count) =>
    kernels.faceMoments(
      ...frame,
      offsets.subarray(first),
      rings,
      sides,
      count,
      ofEdges,
      ofPolygons.subarray(first * width),
      facetCells.subarray(2 * first),
      apexes,
      ofSolids,
    ),
  );
  if (isSolid)
    kernels.liftSolids(
      degree,
      arena.doublesOf(pick(mesh.vertices, 3, firsts).map((x, i) => x - origin[i % 3])),
      mesh.cellCount,
      ofSolids,
    );
  const [cells, facets] = isSolid ? [ofSolids, ofPolygons] : [ofPolygons, ofEdges];
  return { cells: cells.slice(), facets: facets.slice(), edges: ofEdges.slice(), edgeVertices: edges.items.slice() };
}
