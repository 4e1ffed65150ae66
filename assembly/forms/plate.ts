// Kirchhoff plates, on tables with Hessians.
import { Doubles } from "../dense/arrays";
import { addScaled, dot, multiplySymmetric, multiplyTransposed } from "../dense/products";
import { releaseScratch, scratch, scratchMark } from "../dense/scratch";
import { add, addMul, dot2, mul, splat, sub } from "../dense/simd";
import { Batch } from "../table/batch";
import { Status } from "../table/status";
import { Table } from "../table/table";
import { addLoad, weighted, weightedRows } from "./terms";

/** The fields, in order. On cells the third is the load. On facets the slope is g + G · n, from g and the two components of G. */
const RIGIDITY = 0,
  POISSON = 1,
  LOAD = 2,
  SLOPE = 2;
const PENALTY: f64 = 100;

/** The weights times D [(1 − ν) ∇∇φ + ν Δφ I], laid out like the Hessians. The entry xy is doubled, as it stands for yx too. */
function weightedMoments(batch: Batch, table: Table): Doubles {
  const stride = table.stride,
    moments = scratch(3 * table.size * stride),
    rigidity = weighted(table, batch.field(RIGIDITY));
  for (let a = 0; a < table.size; a++) {
    const moment = moments.from(3 * a * stride);
    for (let q = 0; q < stride; q += 2) {
      const d = rigidity.pair(q),
        nu = batch.field(POISSON).pair(table, q);
      const xx = table.hessian(a, 0).pair(q),
        yy = table.hessian(a, 1).pair(q),
        xy = table.hessian(a, 2).pair(q);
      moment.setPair(q, mul(d, addMul(xx, nu, yy)));
      moment.setPair(stride + q, mul(d, addMul(yy, nu, xx)));
      moment.setPair(2 * stride + q, mul(mul(d, sub(splat(1), nu)), add(xy, xy)));
    }
  }
  return moments;
}

/** ∫ D [(1 − ν) ∇∇w : ∇∇v + ν Δw Δv] = ∫ q v */
export function plateForm(batch: Batch): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i);
    batch.openSystem(table, 1);
    multiplySymmetric(table.matrix, table.hessians, weightedMoments(batch, table), table.size, 3 * table.stride);
    if (!batch.field(LOAD).isZero) addLoad(table, 1, 0, weighted(table, batch.field(LOAD)));
    releaseScratch(mark);
  }
  return Status.Done;
}

/** The inverse of a length across the cell behind a facet: the facet's own, or less where the functions are steep. */
function steepness(table: Table, slopes: Doubles): f64 {
  let length: f64 = 0,
    steepest: f64 = 0;
  for (let q = 0; q < table.count; q++) length += table.weights[q];
  for (let k = 0; k < table.size * table.stride; k++) steepest = max(steepest, abs(slopes[k]));
  return max(1 / length, 2 * steepest);
}

/**
 * Nitsche's (1971) terms for the slope ∂w/∂n = g. With m the moment about the edge and p = γ D / h:
 * ∫ p ∂ₙw ∂ₙv − m(w) ∂ₙv − m(v) ∂ₙw = ∫ g (p ∂ₙv − m(v)).
 */
export function slopeForm(batch: Batch): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i),
      n = table.size,
      stride = table.stride;
    const moments = weightedMoments(batch, table),
      slopes = scratch(n * stride),
      bending = scratch(n * stride),
      given = scratch(stride);
    for (let q = 0; q < stride; q += 2) {
      const nx = table.normal(0).pair(q),
        ny = table.normal(1).pair(q);
      given.setPair(
        q,
        add(
          batch.field(SLOPE).pair(table, q),
          dot2(nx, ny, batch.field(SLOPE + 1).pair(table, q), batch.field(SLOPE + 2).pair(table, q)),
        ),
      );
      for (let a = 0; a < n; a++) {
        const m = moments.from(3 * a * stride + q);
        slopes.setPair(a * stride + q, dot2(nx, ny, table.gradient(a, 0).pair(q), table.gradient(a, 1).pair(q)));
        bending.setPair(
          a * stride + q,
          addMul(dot2(mul(nx, nx), mul(ny, ny), m.pair(0), m.pair(stride)), mul(nx, ny), m.pair(2 * stride)),
        );
      }
    }
    const penalty = PENALTY * steepness(table, slopes),
      springs = weightedRows(slopes, n, weighted(table, batch.field(RIGIDITY)), stride),
      half = scratch(n * n);
    batch.openSystem(table, 1);
    for (let a = 0; a < n; a++)
      table.vector[a] =
        penalty * dot(springs.from(a * stride), given, stride) - dot(bending.from(a * stride), given, stride);
    addScaled(bending, -penalty / 2, springs, n * stride);
    multiplyTransposed(half, bending, n, slopes, n, stride);
    for (let a = 0; a < n; a++)
      for (let b = 0; b < n; b++) table.matrix[a * n + b] = -(half[a * n + b] + half[b * n + a]);
    releaseScratch(mark);
  }
  return Status.Done;
}
