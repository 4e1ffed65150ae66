import { releaseScratch, scratchMark, scratchZeros } from "../dense/scratch";
import { addMul, mul, neg } from "../dense/simd";
import { Batch } from "../table/batch";
import { Status } from "../table/status";
import { addLoad } from "./terms";

/** What the fields of a load are. */
export const enum Load {
  /** g itself, a field per component. */
  Direct,
  /** g = −p n */
  Pressure,
  /** g = σ n, with σ row by row. */
  Tensor,
}

/** ∫ g · v on facets, or with a direct load on cells. */
export function loadForm(batch: Batch, components: i32, load: Load): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i),
      n = table.size * components,
      d = table.dimension;
    batch.openSystem(table, components);
    table.matrix.fill(n * n, 0);
    for (let c = 0; c < components; c++) {
      const weights = scratchZeros(table.stride);
      for (let q = 0; q < table.stride; q += 2) {
        let g = weights.pair(q);
        if (load == Load.Direct) g = batch.field(c).pair(table, q);
        else if (load == Load.Pressure) g = neg(mul(batch.field(0).pair(table, q), table.normal(c).pair(q)));
        else for (let k = 0; k < d; k++) g = addMul(g, batch.field(c * d + k).pair(table, q), table.normal(k).pair(q));
        weights.setPair(q, mul(g, table.weights.pair(q)));
      }
      addLoad(table, components, c, weights);
    }
    releaseScratch(mark);
  }
  return Status.Done;
}
