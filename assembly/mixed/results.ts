// What is read off a solution that has a flux of its own. The fields start with those of the diffusion form.
import { Doubles, Ints } from "../dense/arrays";
import { addScaled, dot } from "../dense/products";
import { releaseScratch, scratch, scratchMark, scratchZeros } from "../dense/scratch";
import { solveDense } from "../dense/solve";
import { CONDUCTIVITY, meanConductivity, REACTION, SOURCE } from "../forms/diffusion";
import { Batch } from "../table/batch";
import { fluxesOf } from "../table/fluxes";
import { Status } from "../table/status";
import { Table } from "../table/table";

/** The coefficients of `count` of a table's functions. */
export function gather(table: Table, coefficients: Doubles, first: i32, count: i32): Doubles {
  const local = scratch(count);
  for (let a = 0; a < count; a++) local[a] = coefficients[table.nodes[first + a]];
  return local;
}

/** Σ local · rows */
export function combine(local: Doubles, rows: Doubles, count: i32, length: i32): Doubles {
  const sum = scratchZeros(length);
  for (let a = 0; a < count; a++) addScaled(sum, local[a], rows.from(a * length), length);
  return sum;
}

function scalarAt(table: Table, coefficients: Doubles): Doubles {
  const fluxes = fluxesOf(table),
    count = fluxes.scalarCount;
  return combine(gather(table, coefficients, fluxes.firstScalar, count), fluxes.scalars, count, table.stride);
}

/** Per cell, ∫ f − c u and the mean conductivity; and for mixed elements the flux out through each of its facets. */
export function balanceCells(
  batch: Batch,
  isTensor: bool,
  coefficients: Doubles,
  facetOffsets: Ints,
  supplies: Doubles,
  conductivities: Doubles,
  outflows: Doubles,
): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i),
      fluxes = fluxesOf(table),
      count = fluxes.vectorCount;
    const u = scalarAt(table, coefficients),
      local = gather(table, coefficients, fluxes.firstVector, count);
    let supply: f64 = 0;
    for (let q = 0; q < table.count; q++)
      supply += table.weights[q] * (batch.field(SOURCE).at(table, q) - batch.field(REACTION).at(table, q) * u[q]);
    supplies[table.cell] = supply;
    conductivities[table.cell] = meanConductivity(batch, table, isTensor);
    for (let k = 0; k < fluxes.facetCount; k++)
      outflows[facetOffsets[table.cell] + k] = dot(fluxes.moments.from(k * fluxes.perFacet * count), local, count);
    releaseScratch(mark);
  }
  return Status.Done;
}

/** Adds the squares of an error and of the exact value to a pair of sums that lie two apart. @inline */
function addSquares(sums: Doubles, weight: f64, error: f64, exact: f64): void {
  sums[0] += weight * error * error;
  sums[2] += weight * exact * exact;
}

/**
 * The last fields are the exact solution and its gradient. Writes what `integrateErrors` does, with −K⁻¹ q for the
 * gradient, and the same four for the flux and its divergence, which should be f − c u.
 */
export function integrateFluxErrors(
  batch: Batch,
  isTensor: bool,
  coefficients: Doubles,
  integrals: Doubles,
  fluxIntegrals: Doubles,
): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i),
      fluxes = fluxesOf(table),
      d = table.dimension,
      stride = table.stride;
    const local = gather(table, coefficients, fluxes.firstVector, fluxes.vectorCount);
    const u = scalarAt(table, coefficients),
      flux = combine(local, fluxes.vectors, fluxes.vectorCount, d * stride),
      divergence = combine(local, fluxes.divergences, fluxes.vectorCount, stride);
    const sums = integrals.from(4 * table.cell),
      fluxSums = fluxIntegrals.from(4 * table.cell);
    const exact = CONDUCTIVITY + (isTensor ? d * d : 1),
      tensor = scratch(9),
      error = scratch(3);
    sums.fill(4, 0);
    fluxSums.fill(4, 0);
    for (let q = 0; q < table.count; q++) {
      const weight = table.weights[q],
        value = batch.field(exact).at(table, q);
      const supply = batch.field(SOURCE).at(table, q) - batch.field(REACTION).at(table, q) * value;
      addSquares(sums, weight, u[q] - value, value);
      addSquares(fluxSums.from(1), weight, divergence[q] - supply, supply);
      for (let k = 0; k < d; k++) {
        let wanted: f64 = 0;
        for (let j = 0; j < d; j++) {
          tensor[k * d + j] =
            isTensor || j == k ? batch.field(CONDUCTIVITY + (isTensor ? k * d + j : 0)).at(table, q) : 0;
          wanted -= tensor[k * d + j] * batch.field(exact + 1 + j).at(table, q);
        }
        error[k] = flux[k * stride + q] - wanted;
        addSquares(fluxSums, weight, error[k], wanted);
      }
      if (!solveDense(tensor, d, error, 1)) return batch.fail(i, Status.NotPositive);
      for (let k = 0; k < d; k++) addSquares(sums.from(1), weight, error[k], batch.field(exact + 1 + k).at(table, q));
    }
    releaseScratch(mark);
  }
  return Status.Done;
}

/** Writes the flux's divergence, numbered like the samples. */
export function sampleDivergence(batch: Batch, coefficients: Doubles, values: Doubles): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i),
      fluxes = fluxesOf(table),
      count = fluxes.vectorCount;
    const local = gather(table, coefficients, fluxes.firstVector, count);
    values.from(batch.sampleOffsets[i]).copy(combine(local, fluxes.divergences, count, table.stride), table.count);
    releaseScratch(mark);
  }
  return Status.Done;
}

/** Writes each table's matrix and then its vector. All tables have one size. */
export function exportSystems(batch: Batch, systems: Doubles): Status {
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i),
      n = table.size,
      system = systems.from(table.cell * n * (n + 1));
    system.copy(table.matrix, n * n);
    system.from(n * n).copy(table.vector, n);
  }
  return Status.Done;
}
