import { Doubles, Ints } from "../dense/arrays";
import { dot, multiplySymmetric, multiplyTransposed } from "../dense/products";
import { releaseScratch, scratch, scratchMark, scratchZeros } from "../dense/scratch";
import { solveDense } from "../dense/solve";
import { conductivityRoot, resist } from "../forms/conduction";
import { CONDUCTIVITY, isPositiveTensor, REACTION, SOURCE } from "../forms/diffusion";
import { weighted, weightedRows } from "../forms/terms";
import { Batch } from "../table/batch";
import { Fluxes, fluxesOf } from "../table/fluxes";
import { Status } from "../table/status";
import { Table } from "../table/table";

/** Writes factor times a block into a symmetric matrix of size n, at (top, left) and at its mirror image. */
function putBlock(
  matrix: Doubles,
  n: i32,
  top: i32,
  left: i32,
  factor: f64,
  block: Doubles,
  rows: i32,
  columns: i32,
): void {
  for (let i = 0; i < rows; i++)
    for (let j = 0; j < columns; j++)
      matrix[(top + i) * n + left + j] = matrix[(left + j) * n + top + i] = factor * block[i * columns + j];
}

/** ∫ w div ψ, as [w][ψ]. */
function divergenceMoments(table: Table, fluxes: Fluxes): Doubles {
  const block = scratch(fluxes.scalarCount * fluxes.vectorCount),
    scalars = weightedRows(fluxes.scalars, fluxes.scalarCount, table.weights, table.stride);
  multiplyTransposed(block, scalars, fluxes.scalarCount, fluxes.divergences, fluxes.vectorCount, table.stride);
  return block;
}

/** ∫ K⁻¹ ψ · ψ′ */
function resistanceMatrix(batch: Batch, table: Table, fluxes: Fluxes, isTensor: bool): Doubles {
  const n = fluxes.vectorCount,
    length = table.dimension * table.stride,
    rows = scratch(n * length),
    block = scratch(n * n);
  resist(rows, fluxes.vectors, n, table, conductivityRoot(batch, table, isTensor), isTensor);
  multiplySymmetric(block, rows, rows, n, length);
  return block;
}

/**
 * For the multiplier λ, the flux q and the scalar u, tested with μ, ψ and w:
 *   −⟨q · n, μ⟩ = 0,   −⟨λ, ψ · n⟩ − (K⁻¹ q, ψ) + (u, div ψ) = 0,   (div q, w) + (c u, w) = (f, w).
 * Eliminating q and u leaves a definite matrix for λ, to which conditions add as they do for any element.
 */
export function mixedForm(batch: Batch, isTensor: bool): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i),
      fluxes = fluxesOf(table),
      n = table.size,
      stride = table.stride;
    const vectors = fluxes.vectorCount,
      scalars = fluxes.scalarCount,
      atVectors = fluxes.firstVector,
      atScalars = fluxes.firstScalar;
    if (isTensor && !isPositiveTensor(batch, table, CONDUCTIVITY)) return batch.fail(i, Status.NotPositive);
    batch.openSystem(table, 1);
    const matrix = table.matrix,
      source = weighted(table, batch.field(SOURCE));
    matrix.fill(n * n, 0);
    for (let a = 0; a < atVectors; a++)
      putBlock(matrix, n, a, atVectors, -1, fluxes.moments.from(fluxes.multiplierRows[a] * vectors), 1, vectors);
    putBlock(matrix, n, atVectors, atVectors, -1, resistanceMatrix(batch, table, fluxes, isTensor), vectors, vectors);
    putBlock(matrix, n, atScalars, atVectors, 1, divergenceMoments(table, fluxes), scalars, vectors);
    if (!batch.field(REACTION).isZero) {
      const mass = scratch(scalars * scalars),
        rows = weightedRows(fluxes.scalars, scalars, weighted(table, batch.field(REACTION)), stride);
      multiplySymmetric(mass, fluxes.scalars, rows, scalars, stride);
      putBlock(matrix, n, atScalars, atScalars, 1, mass, scalars, scalars);
    }
    for (let a = 0; a < scalars; a++)
      table.vector[atScalars + a] = dot(fluxes.scalars.from(a * stride), source, stride);
    releaseScratch(mark);
  }
  return Status.Done;
}

/**
 * The commuting projection of a vector field v, for the hybrid form: the nearest flux with the moments of v on the
 * facets and of div v inside. The fields are a unit conductivity's, with div v as the source, and then v. On entry the
 * multipliers' coefficients hold the moments along each facet's own normal.
 */
export function projectCells(batch: Batch, facetOffsets: Ints, sides: Ints, coefficients: Doubles): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i),
      fluxes = fluxesOf(table),
      d = table.dimension,
      stride = table.stride;
    // The facets' moments already fix that of the divergence against the first scalar, which is 1.
    const vectors = fluxes.vectorCount,
      outer = fluxes.firstVector,
      inner = fluxes.scalarCount - 1,
      n = vectors + outer + inner;
    const matrix = scratchZeros(n * n),
      known = scratchZeros(n),
      gram = resistanceMatrix(batch, table, fluxes, false),
      unit = 1 / gram[0];
    putBlock(matrix, n, 0, 0, unit, gram, vectors, vectors);
    putBlock(matrix, n, vectors, 0, 1, fluxes.moments, outer, vectors);
    putBlock(matrix, n, vectors + outer, 0, 1, divergenceMoments(table, fluxes).from(vectors), inner, vectors);
    for (let k = 0; k < d; k++) {
      const component = weighted(table, batch.field(CONDUCTIVITY + 1 + k));
      for (let a = 0; a < vectors; a++)
        known[a] += unit * dot(fluxes.vectors.from((a * d + k) * stride), component, stride);
    }
    for (let a = 0; a < outer; a++)
      known[vectors + a] =
        (sides[facetOffsets[table.cell] + a / fluxes.perFacet] < 0 ? -1 : 1) * coefficients[table.nodes[a]];
    const divergence = weighted(table, batch.field(SOURCE));
    for (let a = 0; a < inner; a++)
      known[vectors + outer + a] = dot(fluxes.scalars.from((a + 1) * stride), divergence, stride);
    if (!solveDense(matrix, n, known, 1)) return batch.fail(i, Status.Singular);
    for (let a = 0; a < vectors; a++) coefficients[table.nodes[outer + a]] = known[a];
    releaseScratch(mark);
  }
  return Status.Done;
}
