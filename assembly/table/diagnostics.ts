import { Doubles } from "../dense/arrays";
import { dot } from "../dense/products";
import { releaseScratch, scratchMark } from "../dense/scratch";
import { cellPolygon } from "../geometry/polygon";
import { Batch } from "./batch";
import { Status } from "./status";

/**
 * Per cell, the Frobenius norms of E = K N − R and of Nᵀ E (Manzini, Russo and Sukumar 2014), where K is the table's
 * matrix, row a of N is vertex a, and row a of R is ∮ φ_a n.
 */
export function measureConsistency(batch: Batch, forces: Doubles, energies: Doubles): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i),
      polygon = cellPolygon(batch.cells, table.cell),
      n = polygon.size;
    let force: f64 = 0,
      energy: f64 = 0;
    for (let k = 0; k < 2; k++) {
      let alongX: f64 = 0,
        alongY: f64 = 0;
      for (let a = 0; a < n; a++) {
        const flux = polygon.area * (k == 0 ? polygon.meanGradientX(a) : polygon.meanGradientY(a));
        const defect = dot(table.matrix.from(a * n), k == 0 ? polygon.x : polygon.y, n) - flux;
        force += defect * defect;
        alongX += polygon.x[a] * defect;
        alongY += polygon.y[a] * defect;
      }
      energy += alongX * alongX + alongY * alongY;
    }
    forces[table.cell] = sqrt(force);
    energies[table.cell] = sqrt(energy);
    releaseScratch(mark);
  }
  return Status.Done;
}
