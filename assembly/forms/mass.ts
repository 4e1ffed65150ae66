import { releaseScratch, scratchMark } from "../dense/scratch";
import { mul } from "../dense/simd";
import { Batch } from "../table/batch";
import { Status } from "../table/status";
import { addLoad, addMass, weighted } from "./terms";

/**
 * ∫ ρ u · v = ∫ ρ g · v on cells or facets: the mass matrix, a Robin condition, or the L2 projection of g.
 * The fields are ρ and each component of g.
 */
export function massForm(batch: Batch, components: i32, isLumped: bool): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i),
      n = table.size * components;
    batch.openSystem(table, components);
    table.matrix.fill(n * n, 0);
    addMass(table, components, batch.field(0), isLumped ? 1 : 0);
    for (let c = 0; c < components; c++) {
      if (batch.field(1 + c).isZero) continue;
      const weights = weighted(table, batch.field(0));
      for (let q = 0; q < table.stride; q += 2)
        weights.setPair(q, mul(weights.pair(q), batch.field(1 + c).pair(table, q)));
      addLoad(table, components, c, weights);
    }
    releaseScratch(mark);
  }
  return Status.Done;
}
