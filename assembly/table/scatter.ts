// Cell systems into the global one. `equations` gives each unknown its row, or −1 if its value is fixed.
import { Doubles, Ints } from "../dense/arrays";
import { dot } from "../dense/products";
import { releaseScratch, scratch, scratchInts, scratchMark } from "../dense/scratch";
import { Matrix } from "../sparse/matrix";
import { Batch } from "./batch";
import { unknownOf } from "./condense";
import { Table } from "./table";

/** Lists a table's free unknowns by ascending row, and moves the fixed ones' terms to its vector. Returns how many are free. @inline */
function separateFree(
  table: Table,
  components: i32,
  equations: Ints,
  fixed: Doubles,
  rows: Ints,
  locals: Ints,
  vector: Doubles,
): i32 {
  const n = table.size * components,
    nodes = table.nodes;
  let free = 0;
  for (let a = 0, local = 0; a < table.size; a++) {
    for (let c = 0; c < components; c++, local++) {
      const unknown = nodes[a] * components + c,
        row = equations[unknown];
      if (row >= 0) {
        let at = free++;
        for (; at > 0 && rows[at - 1] > row; at--) {
          rows[at] = rows[at - 1];
          locals[at] = locals[at - 1];
        }
        rows[at] = row;
        locals[at] = local;
      } else if (fixed.exists && fixed[unknown] != 0) {
        for (let i = 0; i < n; i++) vector[i] -= table.matrix[i * n + local] * fixed[unknown];
      }
    }
  }
  return free;
}

/** Rows are dealt to the threads in blocks, scattered by a multiplicative hash. @inline */
function laneOf(row: i32, lanes: i32): i32 {
  return <i32>((((<u32>(row >> 5) * 0x9e3779b1) >> 16) * <u32>lanes) >> 16);
}

/** @inline */
function hasRowOf(table: Table, components: i32, equations: Ints, lane: i32, lanes: i32): bool {
  for (let a = 0; a < table.size; a++) {
    for (let c = 0; c < components; c++)
      if (laneOf(equations[table.nodes[a] * components + c], lanes) == lane) return true;
  }
  return false;
}

/** The position of a column in an ascending row, from p on. Up to `last`, four are compared at a time. @inline */
function skipSmaller(indices: Ints, from: i32, last: i32, column: i32): i32 {
  let p = from;
  for (; p <= last; p += 4) {
    const equal = i32x4.bitmask(i32x4.eq(indices.four(p), i32x4.splat(column)));
    if (equal != 0) return p + ctz(equal);
  }
  while (indices[p] < column) p++;
  return p;
}

/**
 * Adds `factor` times each cell's matrix and vector; the matrix, the load and the fixed values may each be absent.
 * Of several threads each takes its own blocks of rows, so that every entry is summed in the order of the cells.
 */
export function scatter(
  batch: Batch,
  components: i32,
  equations: Ints,
  fixed: Doubles,
  factor: f64,
  matrix: Matrix,
  load: Doubles,
  lane: i32,
  lanes: i32,
): void {
  let largest = 0;
  for (let item = 0; item < batch.count; item++) largest = max(largest, batch.table(item).size * components);
  const rows = scratchInts(largest),
    locals = scratchInts(largest),
    vector = scratch(largest);
  for (let item = 0; item < batch.count; item++) {
    const table = batch.table(item),
      n = table.size * components;
    if (lanes > 1 && !hasRowOf(table, components, equations, lane, lanes)) continue;
    for (let i = 0; i < n; i++) vector[i] = table.vector[i];
    const free = separateFree(table, components, equations, fixed, rows, locals, vector);
    for (let i = 0; i < free; i++) {
      const row = rows[i];
      if (laneOf(row, lanes) != lane) continue;
      if (load.exists) load[row] += factor * vector[locals[i]];
      if (changetype<usize>(matrix) == 0) continue;
      const entries = table.matrix.from(locals[i] * n),
        indices = matrix.indices,
        values = matrix.values;
      for (let j = 0, p = matrix.offsets[row], last = matrix.offsets[row + 1] - 4; j < free; j++) {
        p = skipSmaller(indices, p, last, rows[j]);
        values[p] += factor * entries[locals[j]];
      }
    }
  }
}

/** Adds K u − f of each cell to `residual`, which like u has an entry for every unknown. */
export function scatterResidual(batch: Batch, components: i32, solution: Doubles, residual: Doubles): void {
  const mark = scratchMark();
  for (let item = 0; item < batch.count; item++) {
    const table = batch.table(item),
      n = table.size * components,
      u = scratch(n);
    for (let i = 0; i < n; i++) u[i] = solution[unknownOf(table, components, i)];
    for (let i = 0; i < n; i++)
      residual[unknownOf(table, components, i)] += dot(table.matrix.from(i * n), u, n) - table.vector[i];
    releaseScratch(mark);
  }
}
