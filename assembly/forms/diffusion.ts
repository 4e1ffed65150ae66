import { Doubles } from "../dense/arrays";
import { addScaled, dot, multiplySymmetric, multiplyTransposed } from "../dense/products";
import { releaseScratch, scratch, scratchMark, scratchZeros } from "../dense/scratch";
import { addMul, dot2, mul, splat } from "../dense/simd";
import { Batch } from "../table/batch";
import { Status } from "../table/status";
import { Table } from "../table/table";
import { addLoad, addMass, meanOf, weighted, weightedRows } from "./terms";

/** The fields, in order. The conductivity is one field, or a tensor row by row. */
export const REACTION = 0,
  SOURCE = 1,
  CONDUCTIVITY = 2;

/** Whether the tensor that starts at the given field is symmetric with positive leading minors at every point. */
export function isPositiveTensor(batch: Batch, table: Table, firstField: i32): bool {
  const d = table.dimension,
    k = scratch(9);
  for (let q = 0; q < table.count; q++) {
    k[2] = k[5] = k[6] = k[7] = 0;
    k[8] = 1;
    for (let i = 0; i < d; i++)
      for (let j = 0; j < d; j++) k[3 * i + j] = batch.field(firstField + i * d + j).at(table, q);
    const skew = abs(k[1] - k[3]) + abs(k[2] - k[6]) + abs(k[5] - k[7]),
      minor = k[0] * k[4] - k[1] * k[1];
    const determinant = minor * k[8] - k[0] * k[5] * k[5] - k[4] * k[2] * k[2] + 2 * k[1] * k[2] * k[5];
    if (!(k[0] > 0 && minor > 0 && determinant > 0 && skew <= 1e-12 * (k[0] + k[4]))) return false;
  }
  return true;
}

/** w K ∇φ for each function, laid out like the gradients. */
function tensorFluxes(batch: Batch, table: Table): Doubles {
  const d = table.dimension,
    stride = table.stride,
    fluxes = scratchZeros(table.size * d * stride);
  for (let i = 0; i < d; i++) {
    for (let j = 0; j < d; j++) {
      const entry = batch.field(CONDUCTIVITY + i * d + j);
      if (entry.isZero) continue;
      const weights = weighted(table, entry);
      for (let a = 0; a < table.size; a++) {
        const flux = fluxes.from((a * d + i) * stride),
          gradient = table.gradient(a, j);
        for (let q = 0; q < stride; q += 2) flux.addPair(q, mul(weights.pair(q), gradient.pair(q)));
      }
    }
  }
  return fluxes;
}

/** The mean of tr K / d over the cell, which scales the stabilisation. */
export function meanConductivity(batch: Batch, table: Table, isTensor: bool): f64 {
  const diagonal = isTensor ? table.dimension : 1;
  let sum: f64 = 0;
  for (let i = 0; i < diagonal; i++) {
    const entry = batch.field(CONDUCTIVITY + i * (diagonal + 1));
    sum += entry.isConstant ? entry.at(table, 0) : meanOf(table, weighted(table, entry));
  }
  return sum / <f64>diagonal;
}

function setStiffness(batch: Batch, table: Table, isTensor: bool): void {
  const n = table.size,
    d = table.dimension;
  const fluxes = isTensor
    ? tensorFluxes(batch, table)
    : weightedRows(table.gradients, n * d, weighted(table, batch.field(CONDUCTIVITY)), table.stride);
  if (table.testGradients.exists) multiplyTransposed(table.matrix, table.testGradients, n, fluxes, n, d * table.stride);
  else multiplySymmetric(table.matrix, table.gradients, fluxes, n, d * table.stride);
  if (table.stabilisation.exists)
    addScaled(table.matrix, meanConductivity(batch, table, isTensor), table.stabilisation, n * n);
}

/** k (w ∇φ_a · ∇φ_b + S_ab). With a single point, the vectors run across the functions instead. */
function setOnePointStiffness(table: Table, conductivity: f64): void {
  const n = table.size,
    slopes = scratch(3 * n),
    gx = slopes,
    gy = gx.from(n),
    gz = gy.from(n),
    k = splat(conductivity),
    w = table.weights.twice(0);
  for (let a = 0; a < n; a++) {
    gx[a] = table.gradient(a, 0)[0];
    gy[a] = table.gradient(a, 1)[0];
    gz[a] = table.dimension == 3 ? table.gradient(a, 2)[0] : 0;
  }
  for (let a = 0; a < n; a++) {
    const row = table.matrix.from(a * n),
      rest = table.stabilisation.from(a * n),
      x = gx.twice(a),
      y = gy.twice(a),
      z = gz.twice(a);
    // The last pair of an odd row overlaps the one before.
    for (let next = 0; next < n; next += 2) {
      const b = min(next, n - 2);
      row.setPair(b, mul(k, addMul(rest.pair(b), w, addMul(dot2(x, y, gx.pair(b), gy.pair(b)), z, gz.pair(b)))));
    }
  }
}

/**
 * The fraction of the reaction's matrix that is lumped: 1 − 1 / Da, where the cell's Damköhler number Da = c Σ hᵢ² / 6 Kᵢᵢ is
 * above 1. On a rectangle that keeps the reaction from outweighing diffusion between neighbors, which would overshoot.
 */
function getLumpedFraction(batch: Batch, table: Table, isTensor: bool): f64 {
  const s = table.stride;
  const volume = table.volume();
  let sum: f64 = 0;
  for (let axis = 0; axis < table.dimension; axis++) {
    const x = table.coordinate(axis);
    const mean = dot(table.weights, x, s) / volume;
    const variance = dot(weightedRows(x, 1, table.weights, s), x, s) / volume - mean * mean;
    const conductivity = batch.field(CONDUCTIVITY + (isTensor ? axis * (table.dimension + 1) : 0));
    sum += (2 * variance) / meanOf(table, weighted(table, conductivity));
  }
  return max<f64>(0, 1 - 1 / (sum * meanOf(table, weighted(table, batch.field(REACTION)))));
}

/** ∫ K ∇u · ∇v + c u v = ∫ f v. `mayLump` needs DOFs that are the values at the vertices. */
export function diffusionForm(batch: Batch, isTensor: bool, mayLump: bool): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i);
    if (isTensor && !isPositiveTensor(batch, table, CONDUCTIVITY)) return batch.fail(i, Status.NotPositive);
    batch.openSystem(table, 1);
    if (table.count == 1 && !isTensor && table.stabilisation.exists)
      setOnePointStiffness(table, batch.field(CONDUCTIVITY).at(table, 0));
    else setStiffness(batch, table, isTensor);
    if (!batch.field(REACTION).isZero)
      addMass(table, 1, batch.field(REACTION), mayLump ? getLumpedFraction(batch, table, isTensor) : 0);
    if (!batch.field(SOURCE).isZero) addLoad(table, 1, 0, weighted(table, batch.field(SOURCE)));
    releaseScratch(mark);
  }
  return Status.Done;
}
