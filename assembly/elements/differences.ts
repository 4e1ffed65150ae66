// Finite differences on Voronoi cells (Sukumar 2003), gathered triangle by triangle.
import { Doubles } from "../dense/arrays";
import { releaseScratch, scratchMark } from "../dense/scratch";
import { isPositiveTensor } from "../forms/diffusion";
import { addLoad, addMass, weighted } from "../forms/terms";
import { Batch } from "../table/batch";
import { Status } from "../table/status";
import { Table } from "../table/table";

/** The fields of the diffusion form. */
const REACTION = 0,
  SOURCE = 1,
  CONDUCTIVITY = 2;

/** Linear functions at a triangle's corners. The weights are `shares`, [cell][corner]: its parts of their Voronoi cells. */
export function tabulateCorners(batch: Batch, shares: Doubles): Status {
  for (let i = 0; i < batch.count; i++) {
    const corners = batch.cells.verticesOf(batch.items[i]),
      origin = batch.cells.point(corners[0]);
    const table = batch.open(i, 3, origin[0], origin[1], 0),
      x = table.coordinate(0),
      y = table.coordinate(1);
    for (let a = 0; a < 3; a++) {
      x[a] = batch.cells.point(corners[a])[0] - origin[0];
      y[a] = batch.cells.point(corners[a])[1] - origin[1];
      table.weights[a] = shares[3 * table.cell + a];
    }
    table.pad();
    table.values.fill(3 * table.stride, 0);
    const twiceArea = x[1] * y[2] - y[1] * x[2];
    for (let a = 0, b = 1, c = 2; a < 3; b = c, c = a++) {
      table.value(a)[a] = 1;
      table.gradient(a, 0).fill(table.stride, (y[b] - y[c]) / twiceArea);
      table.gradient(a, 1).fill(table.stride, (x[c] - x[b]) / twiceArea);
    }
  }
  return Status.Done;
}

/** −∇φ_a · K ∇φ_b, with the harmonic mean of a scalar K at a and b, or the mean of a tensor at the corners. */
function conductance(batch: Batch, table: Table, a: i32, b: i32, isTensor: bool): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < 2; i++) {
    for (let j = 0; j < 2; j++) {
      if (i != j && !isTensor) continue;
      const k = batch.field(CONDUCTIVITY + (isTensor ? 2 * i + j : 0));
      const mean = isTensor
        ? (k.at(table, 0) + k.at(table, 1) + k.at(table, 2)) / 3
        : 2 / (1 / k.at(table, a) + 1 / k.at(table, b));
      sum -= table.gradient(a, i)[0] * mean * table.gradient(b, j)[0];
    }
  }
  return sum;
}

/** The flux balance of the Voronoi cells. −area ∇φ_a · ∇φ_b is the triangle's part of a Voronoi side, over the distance from a to b. */
export function differencesForm(batch: Batch, isTensor: bool): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i),
      x = table.coordinate(0),
      y = table.coordinate(1),
      area = (x[1] * y[2] - y[1] * x[2]) / 2;
    if (isTensor && !isPositiveTensor(batch, table, CONDUCTIVITY)) return batch.fail(i, Status.NotPositive);
    batch.openSystem(table, 1);
    table.matrix.fill(9, 0);
    for (let a = 0, b = 2; a < 3; b = a++) {
      const weight = area * conductance(batch, table, a, b, isTensor);
      table.matrix[3 * a + b] = -weight;
      table.matrix[3 * b + a] = -weight;
      table.matrix[4 * a] += weight;
      table.matrix[4 * b] += weight;
    }
    if (!batch.field(REACTION).isZero) addMass(table, 1, batch.field(REACTION));
    if (!batch.field(SOURCE).isZero) addLoad(table, 1, 0, weighted(table, batch.field(SOURCE)));
    releaseScratch(mark);
  }
  return Status.Done;
}
