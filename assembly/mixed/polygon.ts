// The direct mixed spaces on strictly convex polygons (Arbogast and Wang 2023): the curls of the direct serendipity
// functions of order r + 1, and x times the polynomials of degree s, which are also the scalars.
import { Frame, frameOf, polynomials, setCurls, setRadials } from "../basis/box-polynomials";
import { directSpace } from "../basis/direct";
import { Supplement, supplementsOf } from "../basis/supplements";
import { Doubles, even, Ints } from "../dense/arrays";
import { dot } from "../dense/products";
import { releaseScratch, scratch, scratchMark, scratchZeros } from "../dense/scratch";
import { scale } from "../dense/triangular";
import { cellPolygon, Polygon } from "../geometry/polygon";
import { openOnPartition } from "../quadrature/partition";
import { Rule } from "../quadrature/rule";
import { Batch } from "../table/batch";
import { correctGradients, edgeFunction } from "../table/correction";
import { Fluxes, openFluxes } from "../table/fluxes";
import { isWellConditioned } from "../table/hierarchy";
import { scratchTable } from "../table/scratch-table";
import { Status } from "../table/status";
import { join, openMoments } from "./joining";

/**
 * The moments on edge e against its Legendre polynomials, counter-clockwise. `slopes` has ∫ μ dφ/dt as [μ][φ] for the
 * edge's functions φ, since curl φ · n = dφ/dt; `tests` has weight · μ as [μ][point] on the line rule.
 */
function setEdgeMoments(
  fluxes: Fluxes,
  polygon: Polygon,
  frame: Frame,
  degree: i32,
  e: i32,
  line: Rule,
  slopes: Doubles,
  tests: Doubles,
): void {
  const order = fluxes.perFacet,
    n = fluxes.vectorCount,
    count = fluxes.scalarCount,
    stride = even(line.count);
  const x = scratchZeros(stride),
    y = scratchZeros(stride),
    values = scratch(count * stride);
  for (let q = 0; q < line.count; q++) {
    x[q] = polygon.x[e] - line.coordinate(0)[q] * polygon.normalY(e);
    y[q] = polygon.y[e] + line.coordinate(0)[q] * polygon.normalX(e);
  }
  polynomials(frame, degree, x, y, stride, values, scratch(2 * count * stride));
  const radial = (polygon.x[e] * polygon.normalX(e) + polygon.y[e] * polygon.normalY(e)) / polygon.area;
  for (let j = 0; j < order; j++) {
    const row = fluxes.moments.from((e * order + j) * n);
    for (let k = 0; k <= order; k++) {
      const a = edgeFunction(polygon, order, e, k);
      if (a > 0) row[a - 1] = slopes[j * (order + 1) + k];
    }
    for (let a = 0; a < count; a++)
      row[n - count + a] = radial * dot(values.from(a * stride), tests.from(j * line.count), line.count);
  }
}

/**
 * `order` is r + 1 and `degree` is s. The supplements, `rules`, `line` and `traces` are those of `tabulateDirect`.
 * The first vertex's curl is left out, since the vertex functions sum to 1.
 */
export function tabulateMixedPolygons(
  batch: Batch,
  order: i32,
  degree: i32,
  kind: Supplement,
  smoothness: i32,
  rules: Ints,
  line: Rule,
  traces: Doubles,
  slopes: Doubles,
  tests: Doubles,
  allSides: Ints,
  isConforming: bool,
): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const cell = batch.items[i],
      polygon = cellPolygon(batch.cells, cell),
      n = polygon.size,
      frame = frameOf(polygon, false);
    const supplements = supplementsOf(polygon, kind, smoothness),
      space = directSpace(supplements, order);
    if (changetype<usize>(space) == 0) return batch.fail(i, Status.IllConditioned);
    const table = openOnPartition(batch, i, polygon, supplements, changetype<Rule>(rules[n]), !batch.forAssembly);
    const stride = table.stride,
      x = table.coordinate(0),
      y = table.coordinate(1),
      streams = scratchTable(space.size, table.count);
    streams.points.copy(table.points, 3 * stride);
    space.fill(streams);
    if (batch.forAssembly) {
      if (!isWellConditioned(streams, n)) return batch.fail(i, Status.IllConditioned);
      if (supplements.kind == Supplement.Rational && !correctGradients(streams, polygon, order, line, traces))
        return batch.fail(i, Status.IllConditioned);
    }
    const curls = space.size - 1,
      count = frame.size(degree),
      fluxes = openFluxes(batch, table, curls + count, count);
    const gradients = scratch(2 * count * stride),
      radials = fluxes.vectors.from(2 * curls * stride),
      divergences = fluxes.divergences.from(curls * stride);
    setCurls(fluxes.vectors, streams.gradient(1, 0), curls, stride);
    polynomials(frame, degree, x, y, stride, fluxes.scalars, gradients);
    setRadials(radials, divergences, fluxes.scalars, gradients, count, x, y, stride);
    // So that every function's flux is about 1, whatever the cell's size.
    scale(radials, 1 / polygon.area, 2 * count * stride);
    scale(divergences, 1 / polygon.area, count * stride);

    const sides = allSides.from(batch.cells.vertexOffsets[cell]);
    openMoments(batch, fluxes, n, order);
    for (let e = 0; e < n; e++) {
      setEdgeMoments(fluxes, polygon, frame, degree, e, line, slopes, tests);
      for (let j = 1; sides[e] < 0 && j < order; j += 2)
        scale(fluxes.moments.from((e * order + j) * fluxes.vectorCount), -1, fluxes.vectorCount);
    }
    if (!join(batch, table, fluxes, sides, isConforming)) return batch.fail(i, Status.IllConditioned);
    releaseScratch(mark);
  }
  return Status.Done;
}
