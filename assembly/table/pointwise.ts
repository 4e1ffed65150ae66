// For integrands that the façade computes between two passes over the same tables. Points are numbered without padding.
import { Doubles } from "../dense/arrays";
import { releaseScratch, scratchMark } from "../dense/scratch";
import { Batch } from "./batch";
import { interpolate } from "./sample";

/** Appends a record for each point: its cell, weight and position, then each component's value and gradient. Returns how many. */
export function listPoints(batch: Batch, coefficients: Doubles, components: i32, records: Doubles): i32 {
  const mark = scratchMark();
  let count = 0;
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i),
      d = table.dimension,
      width = 2 + d + components * (d + 1);
    for (let c = 0; c < components; c++) {
      const rows = interpolate(table, coefficients, components, c);
      for (let q = 0; q < table.count; q++) {
        const record = records.from((count + q) * width);
        record[0] = <f64>table.cell;
        record[1] = table.weights[q];
        for (let k = 0; k < d; k++) record[2 + k] = table.origin[k] + table.coordinate(k)[q];
        for (let r = 0; r <= d; r++) record[2 + d + c * (d + 1) + r] = rows[r * table.stride + q];
      }
      releaseScratch(mark);
    }
    count += table.count;
  }
  return count;
}

/** Adds ∫ T ∇φ + b φ to each node's force, for T as [point][axis][axis] and b as [point][axis]. */
export function addNodalForces(batch: Batch, tensors: Doubles, loads: Doubles, forces: Doubles): void {
  for (let i = 0, first = 0; i < batch.count; first += batch.table(i++).count) {
    const table = batch.table(i),
      d = table.dimension;
    for (let a = 0; a < table.size; a++) {
      for (let k = 0; k < d; k++) {
        let sum: f64 = 0;
        for (let q = 0; q < table.count; q++) {
          const at = (first + q) * d + k;
          let integrand = loads[at] * table.value(a)[q];
          for (let j = 0; j < d; j++) integrand += tensors[at * d + j] * table.gradient(a, j)[q];
          sum += table.weights[q] * integrand;
        }
        forces[table.nodes[a] * d + k] += sum;
      }
    }
  }
}
