import { Doubles } from "../dense/arrays";
import { Batch } from "./batch";
import { Status } from "./status";

/** Writes sampled shape functions as [point][node] and, if wanted, [point][node][axis], for a mesh of one cell. */
export function exportShapes(batch: Batch, values: Doubles, gradients: Doubles): Status {
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i),
      n = table.size,
      d = table.dimension;
    for (let q = 0; q < table.count; q++) {
      const at = (batch.sampleOffsets[i] + q) * n;
      for (let a = 0; a < n; a++) {
        values[at + table.nodes[a]] = table.value(a)[q];
        if (gradients.exists)
          for (let k = 0; k < d; k++) gradients[(at + table.nodes[a]) * d + k] = table.gradient(a, k)[q];
      }
    }
  }
  return Status.Done;
}
