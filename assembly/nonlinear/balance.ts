// What Newton's method reads from the tables, besides their scatter.
import { Doubles, Ints } from "../dense/arrays";
import { dot, sumAbsoluteProducts } from "../dense/products";
import { releaseScratch, scratchMark } from "../dense/scratch";
import { Batch } from "../table/batch";
import { Status } from "../table/status";
import { localValues } from "./kinematics";

export function countPoints(batch: Batch, counts: Ints): Status {
  for (let i = 0; i < batch.count; i++) counts[batch.table(i).cell] = batch.table(i).count;
  return Status.Done;
}

/** Turns a linear form's f into f − K u. */
export function subtractResponse(batch: Batch, displacement: Doubles): void {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i),
      n = table.size * table.dimension,
      u = localValues(table, displacement);
    for (let r = 0; r < n; r++) table.vector[r] -= dot(table.matrix.from(r * n), u, n);
    releaseScratch(mark);
  }
}

/**
 * Adds to four sums for each unknown: the unbalanced force, the sizes of its parts, |K| |u|, which bounds what rounding
 * u does to it, and the size of the diagonal.
 */
export function tallyForces(
  batch: Batch,
  factor: f64,
  displacement: Doubles,
  residual: Doubles,
  gross: Doubles,
  noise: Doubles,
  diagonal: Doubles,
): void {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i),
      d = table.dimension,
      n = table.size * d,
      u = localValues(table, displacement);
    for (let a = 0, r = 0; a < table.size; a++) {
      for (let c = 0; c < d; c++, r++) {
        const unknown = table.nodes[a] * d + c;
        residual[unknown] -= factor * table.vector[r];
        gross[unknown] += factor * abs(table.vector[r]);
        noise[unknown] += factor * sumAbsoluteProducts(table.matrix.from(r * n), u, n);
        diagonal[unknown] += factor * abs(table.matrix[r * n + r]);
      }
    }
    releaseScratch(mark);
  }
}
