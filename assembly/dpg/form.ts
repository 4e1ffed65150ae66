import { Doubles } from "../dense/arrays";
import { transposed } from "../dense/combine";
import { addScaled, dot, multiplySymmetric } from "../dense/products";
import { releaseScratch, scratch, scratchMark } from "../dense/scratch";
import { scale } from "../dense/triangular";
import { conductivityRoot, resist } from "../forms/conduction";
import { CONDUCTIVITY, isPositiveTensor, meanConductivity } from "../forms/diffusion";
import { combine, gather } from "../mixed/results";
import { Batch } from "../table/batch";
import { fluxesOf } from "../table/fluxes";
import { Status } from "../table/status";
import { Table } from "../table/table";
import { cellResidual } from "./residual";
import { Residual } from "./rows";
import { Settings } from "./settings";

/** The most by which a Robin condition may outweigh the cell's own terms. */
const STIFFEST: f64 = 1000;

/**
 * Moves a tied node's column to its leaders, and appends the one row that still has the node: the tie itself. A tie
 * to û so stiff that its square would swamp the rest only gets that row, with a bounded weight.
 */
function eliminate(residual: Residual, table: Table, column: i32, tie: i32, vertices: i32, conductivity: f64): void {
  const settings = changetype<Settings>(fluxesOf(table).settings);
  const count = residual.count,
    equation = residual.newRow();
  let squares: f64 = 0,
    largest: f64 = 0,
    followsValues = false;
  for (let i = 0; i < count; i++) squares += residual.row(i)[column] * residual.row(i)[column];
  equation[column] = 1;
  equation[table.size] = settings.constants[tie];
  for (let k = settings.tieOffsets[tie]; k < settings.tieOffsets[tie + 1]; k++) {
    let leader = 0;
    while (table.nodes[leader] != settings.leaders[k]) leader++;
    equation[leader] -= settings.weights[k];
    largest = max(largest, abs(settings.weights[k]));
    if (leader < vertices) followsValues = true;
  }
  const excess = followsValues ? (largest * sqrt(squares / conductivity)) / STIFFEST : 0;
  for (let i = 0; excess <= 1 && i < count; i++)
    addScaled(residual.row(i), -residual.row(i)[column], equation, residual.width);
  scale(equation, sqrt(squares) / max(excess, 1), residual.width);
}

/** The normal equations of the residual. */
export function dpgForm(batch: Batch, isTensor: bool): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i),
      n = table.size,
      settings = changetype<Settings>(fluxesOf(table).settings);
    if (isTensor && !isPositiveTensor(batch, table, CONDUCTIVITY)) return batch.fail(i, Status.NotPositive);
    const residual = cellResidual(batch, table, isTensor);
    if (!residual.exists) return batch.fail(i, Status.Singular);
    for (let a = 0; a < n; a++) {
      const tie = settings.tieOfNode[table.nodes[a]];
      if (tie >= 0)
        eliminate(
          residual,
          table,
          a,
          tie,
          batch.cells.vertexCount(table.cell),
          meanConductivity(batch, table, isTensor),
        );
    }
    if (residual.count & 1) residual.newRow();
    const length = residual.count,
      columns = transposed(residual.row(0), residual.width, length, n + 1);
    batch.openSystem(table, 1);
    multiplySymmetric(table.matrix, columns, columns, n, length);
    for (let a = 0; a < n; a++) table.vector[a] = dot(columns.from(a * length), columns.from(n * length), length);
    releaseScratch(mark);
  }
  return Status.Done;
}

/** The error estimator: each cell's squared residual, and ∫ K⁻¹ q · q to compare it with. */
export function dpgIndicators(
  batch: Batch,
  isTensor: bool,
  coefficients: Doubles,
  squares: Doubles,
  energies: Doubles,
): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i),
      n = table.size,
      residual = cellResidual(batch, table, isTensor);
    if (!residual.exists) return batch.fail(i, Status.Singular);
    const local = gather(table, coefficients, 0, n);
    let sum: f64 = 0;
    for (let r = 0; r < residual.count; r++) {
      const left = dot(residual.row(r), local, n) - residual.row(r)[n];
      sum += left * left;
    }
    squares[table.cell] = sum;
    const fluxes = fluxesOf(table),
      length = 2 * table.stride,
      flow = scratch(length);
    resist(
      flow,
      combine(local.from(fluxes.firstVector), fluxes.vectors, fluxes.vectorCount, length),
      1,
      table,
      conductivityRoot(batch, table, isTensor),
      isTensor,
    );
    energies[table.cell] = dot(flow, flow, length);
    releaseScratch(mark);
  }
  return Status.Done;
}
