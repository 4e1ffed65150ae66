// The scaling before an LU factorisation, and solves with its closed fronts. Vectors are in the order of elimination.
import { Doubles, Ints } from "../dense/arrays";
import { addScaled } from "../dense/products";
import { Matrix } from "./matrix";

/** A power of two near 1 / √x, by which scaling is exact; 1 for 0. */
function inverseRoot(x: f64): f64 {
  const exponent = <i64>(reinterpret<u64>(x) >> 52) - 1023;
  return x > 0 ? reinterpret<f64>((1023 - (exponent >> 1)) << 52) : 1;
}

/** One step of Ruiz's (2001) scaling towards a largest entry of 1 in every row and column. True if it changed a scale. */
export function equilibrate(matrix: Matrix, rowScales: Doubles, columnScales: Doubles, largestInColumn: Doubles): bool {
  let changed = false;
  largestInColumn.fill(matrix.rows, 0);
  for (let i = 0; i < matrix.rows; i++) {
    let largest: f64 = 0;
    for (let p = matrix.offsets[i]; p < matrix.offsets[i + 1]; p++) {
      const j = matrix.indices[p],
        size = abs(rowScales[i] * matrix.values[p] * columnScales[j]);
      if (size > largest) largest = size;
      if (size > largestInColumn[j]) largestInColumn[j] = size;
    }
    rowScales[i] *= inverseRoot(largest);
    changed = changed || inverseRoot(largest) != 1;
  }
  for (let j = 0; j < matrix.rows; j++) {
    columnScales[j] *= inverseRoot(largestInColumn[j]);
    changed = changed || inverseRoot(largestInColumn[j]) != 1;
  }
  return changed;
}

/** A closed front, as four integers. */
@unmanaged
class Closed {
  size: i32;
  pivots: i32;
  labels: Ints;
  entries: Doubles;
}

/** y ← L⁻¹ y, for the fronts from `first` to `last`. `local` has room for any front's rows. */
export function solveLower(fronts: Ints, y: Doubles, local: Doubles, first: i32, last: i32): void {
  for (let f = first; f < last; f++) {
    const front = changetype<Closed>(fronts.from(4 * f)),
      size = front.size,
      rows = front.labels;
    for (let i = 0; i < size; i++) local[i] = y[rows[i]];
    for (let k = 0; k < front.pivots; k++)
      addScaled(local.from(k + 1), -local[k], front.entries.from(k * size + k + 1), size - k - 1);
    for (let i = 0; i < size; i++) y[rows[i]] = local[i];
  }
}

/** x = U⁻¹ y, for the fronts from `last` − 1 down to `first`. */
export function solveUpper(fronts: Ints, y: Doubles, x: Doubles, local: Doubles, first: i32, last: i32): void {
  for (let f = last - 1; f >= first; f--) {
    const front = changetype<Closed>(fronts.from(4 * f)),
      size = front.size,
      pivots = front.pivots,
      columns = front.labels.from(size);
    for (let i = 0; i < pivots; i++) local[i] = y[front.labels[i]];
    for (let j = pivots; j < size; j++)
      addScaled(local, -x[columns[j]], front.entries.from(pivots * (size + j - pivots)), pivots);
    for (let k = pivots - 1; k >= 0; k--) {
      const column = front.entries.from(k * size),
        value = local[k] / column[k];
      x[columns[k]] = value;
      addScaled(local, -value, column, k);
    }
  }
}
