// A discrete function at the points of tables. Its coefficients are stored node by node.
import { Doubles } from "../dense/arrays";
import { addScaled } from "../dense/products";
import { releaseScratch, scratchMark, scratchZeros } from "../dense/scratch";
import { Batch } from "./batch";
import { Status } from "./status";
import { Table } from "./table";

/** One component at the table's points, as the rows u, ∂u/∂x, ∂u/∂y, …, on the scratch stack. */
export function interpolate(table: Table, coefficients: Doubles, components: i32, component: i32): Doubles {
  const stride = table.stride,
    rows = scratchZeros((table.dimension + 1) * stride);
  for (let a = 0; a < table.size; a++) {
    const coefficient = coefficients[table.nodes[a] * components + component];
    addScaled(rows, coefficient, table.value(a), stride);
    addScaled(rows.from(stride), coefficient, table.gradient(a, 0), table.dimension * stride);
  }
  return rows;
}

/** Writes values as [point][component] and gradients as [point][component][axis], numbered like the samples. */
export function sampleFunction(
  batch: Batch,
  coefficients: Doubles,
  components: i32,
  values: Doubles,
  gradients: Doubles,
): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i),
      d = table.dimension;
    for (let c = 0; c < components; c++) {
      const rows = interpolate(table, coefficients, components, c);
      for (let q = 0; q < table.count; q++) {
        const at = (batch.sampleOffsets[i] + q) * components + c;
        values[at] = rows[q];
        for (let k = 0; k < d; k++) gradients[at * d + k] = rows[(k + 1) * table.stride + q];
      }
      releaseScratch(mark);
    }
  }
  return Status.Done;
}

/**
 * The fields are each component of the exact solution, followed by its gradient. Writes four integrals per cell:
 * of the squared error and its squared gradient, and the same of the exact solution.
 */
export function integrateErrors(batch: Batch, coefficients: Doubles, components: i32, integrals: Doubles): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i),
      rowCount = table.dimension + 1,
      sums = integrals.from(4 * table.cell);
    sums.fill(4, 0);
    for (let c = 0; c < components; c++) {
      const rows = interpolate(table, coefficients, components, c);
      for (let r = 0; r < rowCount; r++) {
        const exact = batch.field(c * rowCount + r),
          norm = min(r, 1);
        for (let q = 0; q < table.count; q++) {
          const value = exact.at(table, q),
            error = rows[r * table.stride + q] - value;
          sums[norm] += table.weights[q] * error * error;
          sums[2 + norm] += table.weights[q] * value * value;
        }
      }
      releaseScratch(mark);
    }
  }
  return Status.Done;
}
