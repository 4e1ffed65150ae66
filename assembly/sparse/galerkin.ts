// The coarse matrix Pᵀ A P, one aggregate's rows at a time, so that A P is never stored.
import { Doubles, Ints } from "../dense/arrays";
import { releaseScratch, scratch, scratchMark } from "../dense/scratch";
import { addMultiple, Floats, Transfer } from "./level";
import { Matrix } from "./matrix";
import { openTally, Tally } from "./tally";

/** @inline */
function widen(target: Doubles, transfer: Transfer, p: i32, k: i32): void {
  for (let a = 0; a < k; a++) target[a] = transfer.values[p * k + a];
}

/** An aggregate's k rows of Pᵀ A, as k numbers per column. */
function restrictMatrix(matrix: Matrix, restriction: Transfer, aggregate: i32, k: i32, places: Ints): Tally {
  const start = restriction.offsets[aggregate],
    end = restriction.offsets[aggregate + 1],
    indices = matrix.indices,
    values = matrix.values;
  let room = 0;
  for (let q = start; q < end; q++)
    room += matrix.offsets[restriction.indices[q] + 1] - matrix.offsets[restriction.indices[q]];
  const tally = openTally(places, min(room, matrix.rows), k),
    entry = scratch(k);
  for (let q = start; q < end; q++) {
    const i = restriction.indices[q],
      rowEnd = matrix.offsets[i + 1];
    if (k == 1) tally.addRow<Doubles>(indices, values, matrix.offsets[i], rowEnd, restriction.values[q]);
    else {
      widen(entry, restriction, q, k);
      for (let p = matrix.offsets[i]; p < rowEnd; p++) addMultiple(tally.sumsOf(indices[p]), values[p], entry, k);
    }
  }
  return tally;
}

/** Those rows times P, as a block of k by k for each aggregate. */
function prolongRows(rows: Tally, prolongator: Transfer, aggregateCount: i32, k: i32, places: Ints): Tally {
  let room = 0;
  for (let m = 0; m < rows.count; m++)
    room += prolongator.offsets[rows.keys[m] + 1] - prolongator.offsets[rows.keys[m]];
  const tally = openTally(places, min(room, aggregateCount), k * k),
    entry = scratch(k);
  for (let m = 0; m < rows.count; m++) {
    const j = rows.keys[m],
      column = rows.sumsAt(m);
    const start = prolongator.offsets[j],
      end = prolongator.offsets[j + 1];
    if (k == 1) tally.addRow<Floats>(prolongator.indices, prolongator.values, start, end, column[0]);
    else {
      for (let p = start; p < end; p++) {
        const block = tally.sumsOf(prolongator.indices[p]);
        widen(entry, prolongator, p, k);
        for (let a = 0; a < k; a++) addMultiple(block.from(a * k), column[a], entry, k);
      }
    }
  }
  return tally;
}

/**
 * Writes these aggregates' rows one after the other, and each one's length. Returns the number of entries, or −1 if
 * it is above the capacity. `places` has an entry for each fine row and each aggregate.
 */
export function galerkinRows(
  matrix: Matrix,
  prolongator: Transfer,
  restriction: Transfer,
  aggregateCount: i32,
  k: i32,
  places: Ints,
  lengths: Ints,
  indices: Ints,
  values: Doubles,
  capacity: i32,
  first: i32,
  last: i32,
): i32 {
  const mark = scratchMark();
  let p = 0;
  for (let aggregate = first; aggregate < last; aggregate++) {
    releaseScratch(mark);
    const blocks = prolongRows(
      restrictMatrix(matrix, restriction, aggregate, k, places),
      prolongator,
      aggregateCount,
      k,
      places.from(matrix.rows),
    );
    if (p + blocks.count * k * k > capacity) return -1;
    blocks.keys.sort(blocks.count);
    for (let a = 0; a < k; a++) {
      const row = aggregate * k + a;
      lengths[row] = blocks.count * k;
      for (let m = 0; m < blocks.count; m++) {
        const other = blocks.keys[m],
          block = blocks.sumsAt(blocks.places[other]);
        for (let b = 0; b < k; b++, p++) {
          indices[p] = other * k + b;
          // The row of a dependent motion is empty, and any diagonal entry will do.
          values[p] = other * k + b == row && block[a * k + b] == 0 ? 1 : block[a * k + b];
        }
      }
    }
  }
  return p;
}
