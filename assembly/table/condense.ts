// Static condensation. Nodes from `sharedNodes` on belong to one cell, and come last in its table.
import { Doubles, none } from "../dense/arrays";
import { addScaled } from "../dense/products";
import { releaseScratch, scratch, scratchMark } from "../dense/scratch";
import { solveDense } from "../dense/solve";
import { scale } from "../dense/triangular";
import { Batch } from "./batch";
import { Status } from "./status";
import { Table } from "./table";

function sharedSize(table: Table, sharedNodes: i32): i32 {
  let size = table.size;
  while (size > 0 && table.nodes[size - 1] >= sharedNodes) size--;
  return size;
}

/**
 * Solves with a block whose unknowns may have different units. Each row is first divided by the root of the pivot that
 * the rows above would leave it, so that the choice of pivots does not depend on the units.
 */
function solveScaled(block: Doubles, m: i32, b: Doubles, columns: i32): bool {
  const factors = scratch(m);
  for (let i = 0; i < m; i++) {
    const row = block.from(i * m);
    let pivot = abs(row[i]);
    for (let j = 0; j < i; j++) pivot += row[j] * factors[j] * (row[j] * factors[j]);
    factors[i] = pivot > 0 ? 1 / sqrt(pivot) : 1;
    scale(row, factors[i], m);
    scale(b.from(i * columns), factors[i], columns);
  }
  return solveDense(block, m, b, columns);
}

/** X = K_ii⁻¹ [K_is | f_i], for n unknowns of which the first s are shared; absent if K_ii is singular. */
function interiorResponse(table: Table, n: i32, s: i32): Doubles {
  const m = n - s,
    block = scratch(m * m),
    response = scratch(m * (s + 1));
  for (let i = 0; i < m; i++) {
    const row = table.matrix.from((s + i) * n);
    block.from(i * m).copy(row.from(s), m);
    response.from(i * (s + 1)).copy(row, s);
    response[i * (s + 1) + s] = table.vector[s + i];
  }
  return solveScaled(block, m, response, s + 1) ? response : none<Doubles>();
}

/** Replaces each cell's system by [K_ss | f_s] − K_si X, and shrinks its table to the shared nodes. */
export function condense(batch: Batch, components: i32, sharedNodes: i32): Status {
  const mark = scratchMark();
  for (let item = 0; item < batch.count; item++) {
    const table = batch.table(item),
      n = table.size * components,
      s = sharedSize(table, sharedNodes) * components;
    if (s == n) continue;
    const response = interiorResponse(table, n, s),
      reduced = scratch(s + 1);
    if (!response.exists) return batch.fail(item, Status.Singular);
    for (let i = 0; i < s; i++) {
      const row = table.matrix.from(i * n);
      reduced.copy(row, s);
      reduced[s] = table.vector[i];
      for (let k = s; k < n; k++) addScaled(reduced, -row[k], response.from((k - s) * (s + 1)), s + 1);
      table.matrix.from(i * s).copy(reduced, s);
      table.vector[i] = reduced[s];
    }
    table.size = s / components;
    releaseScratch(mark);
  }
  return Status.Done;
}

/** Completes a solution that is known at the shared nodes: u_i = K_ii⁻¹ (f_i − K_is u_s). */
export function recoverInterior(batch: Batch, components: i32, sharedNodes: i32, solution: Doubles): Status {
  const mark = scratchMark();
  for (let item = 0; item < batch.count; item++) {
    const table = batch.table(item),
      n = table.size * components,
      s = sharedSize(table, sharedNodes) * components;
    if (s == n) continue;
    const block = scratch((n - s) * (n - s)),
      interior = scratch(n - s);
    for (let i = s; i < n; i++) {
      const row = table.matrix.from(i * n);
      block.from((i - s) * (n - s)).copy(row.from(s), n - s);
      interior[i - s] = table.vector[i];
      for (let j = 0; j < s; j++) interior[i - s] -= row[j] * solution[unknownOf(table, components, j)];
    }
    if (!solveScaled(block, n - s, interior, 1)) return batch.fail(item, Status.Singular);
    for (let i = s; i < n; i++) solution[unknownOf(table, components, i)] = interior[i - s];
    releaseScratch(mark);
  }
  return Status.Done;
}

/** The global number of a table's unknown. */
export function unknownOf(table: Table, components: i32, local: i32): i32 {
  return table.nodes[local / components] * components + (local % components);
}
