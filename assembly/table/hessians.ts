import { Doubles } from "../dense/arrays";
import { addScaled } from "../dense/products";
import { releaseScratch, scratchMark, scratchZeros } from "../dense/scratch";
import { Batch } from "./batch";
import { Status } from "./status";

/** A scalar function's Hessians as [point][xx, yy, xy], numbered like the samples. The tables must have them. */
export function sampleHessians(batch: Batch, coefficients: Doubles, hessians: Doubles): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i),
      rows = scratchZeros(3 * table.stride);
    for (let a = 0; a < table.size; a++)
      addScaled(rows, coefficients[table.nodes[a]], table.hessian(a, 0), 3 * table.stride);
    for (let q = 0; q < table.count; q++)
      for (let k = 0; k < 3; k++) hessians[3 * (batch.sampleOffsets[i] + q) + k] = rows[k * table.stride + q];
    releaseScratch(mark);
  }
  return Status.Done;
}
