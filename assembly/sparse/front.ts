// Multifrontal LU (Duff and Reid 1984): each panel is a dense front, which passes what it leaves on to its parent.
import { Doubles, Ints } from "../dense/arrays";
import { addScaled } from "../dense/products";
import { scratch } from "../dense/scratch";
import { sub } from "../dense/simd";
import { multiplyStrips } from "../dense/tile";
import { Matrix } from "./matrix";
import { Factor } from "./panels";

/** The pivots between two updates of the rest of the front. */
const BLOCK = 32;
/** A pivot is at least this share of its column's largest entry. */
const THRESHOLD = 0.05;

@unmanaged
export class Front {
  size: i32;
  /** The leading rows to which no later front adds, and the leading columns that may yet give a pivot. */
  completeRows: i32;
  candidates: i32;
  /** Numbers in the order of elimination, and the place in the front of each such number. */
  rows: Ints;
  columns: Ints;
  rowPlaces: Ints;
  columnPlaces: Ints;
  /** By columns, with three spare rows and columns for whole tiles. */
  entries: Doubles;

  @inline column(j: i32): Doubles {
    return this.entries.from(j * (this.size + 3));
  }
}

/** `labels` has the front's rows and then its columns, and `places` two entries per row of the matrix. */
export function openFront(
  front: Front,
  size: i32,
  complete: i32,
  labels: Ints,
  places: Ints,
  n: i32,
  entries: Doubles,
): void {
  front.size = size;
  front.completeRows = front.candidates = complete;
  front.rows = labels;
  front.columns = labels.from(size);
  front.rowPlaces = places;
  front.columnPlaces = places.from(n);
  front.entries = entries;
  entries.fill((size + 3) * (size + 3), 0);
  for (let k = 0; k < size; k++) {
    front.rowPlaces[front.rows[k]] = k;
    front.columnPlaces[front.columns[k]] = k;
  }
}

/** Copies in the panel's rows and columns of the scaled matrix. `pattern` is that of A + Aᵀ. */
export function loadFront(
  front: Front,
  factor: Factor,
  panel: i32,
  matrix: Matrix,
  pattern: Matrix,
  rowScales: Doubles,
  columnScales: Doubles,
): void {
  for (let k = factor.columns[panel]; k < factor.columns[panel + 1]; k++) {
    const i = factor.order[k];
    for (let p = matrix.offsets[i]; p < matrix.offsets[i + 1]; p++) {
      const j = matrix.indices[p],
        later = factor.rank[j];
      if (later >= k)
        front.column(front.columnPlaces[later])[front.rowPlaces[k]] = rowScales[i] * matrix.values[p] * columnScales[j];
    }
    for (let p = pattern.offsets[i]; p < pattern.offsets[i + 1]; p++) {
      const j = pattern.indices[p],
        later = factor.rank[j];
      if (later > k)
        front.column(front.columnPlaces[k])[front.rowPlaces[later]] =
          rowScales[j] * matrix.entry(j, i) * columnScales[i];
    }
  }
}

/** Adds what a child of `size` rows left after its pivots. */
export function addRemainder(front: Front, labels: Ints, size: i32, pivots: i32, remainder: Doubles): void {
  const count = size - pivots,
    rows = labels.from(pivots),
    columns = rows.from(size),
    places = front.rowPlaces;
  for (let j = 0; j < count; j++) {
    const target = front.column(front.columnPlaces[columns[j]]),
      source = remainder.from(j * count);
    for (let i = 0; i < count; i++) target[places[rows[i]]] += source[i];
  }
}

/** Swaps two rows or two columns, whose entries are `step` apart. */
function swapLines(a: Doubles, b: Doubles, step: i32, size: i32, labels: Ints, i: i32, j: i32): void {
  for (let k = 0; k < size * step; k += step) {
    const kept = a[k];
    a[k] = b[k];
    b[k] = kept;
  }
  const label = labels[i];
  labels[i] = labels[j];
  labels[j] = label;
}

/** @inline */
function largestAt(column: Doubles, first: i32, last: i32): i32 {
  let best = first;
  for (let i = first + 1; i < last; i++) if (abs(column[i]) > abs(column[best])) best = i;
  return best;
}

/**
 * Takes up to a block of pivots from `first` on, and returns where they end. A column without a good pivot among the
 * complete rows is put off until the parent's front. If column k has nothing above `floor`, the result is −1 − k.
 */
export function takePivots(front: Front, first: i32, floor: f64): i32 {
  const size = front.size,
    trial = scratch(size);
  let k = first;
  while (k < front.candidates && k < first + BLOCK) {
    trial.copy(front.column(k), size);
    for (let j = first; j < k; j++) addScaled(trial.from(j + 1), -trial[j], front.column(j).from(j + 1), size - j - 1);
    const best = largestAt(trial, k, front.completeRows),
      pivot = trial[best],
      largest = abs(trial[largestAt(trial, k, size)]);
    if (!(largest > floor)) return -1 - k;
    if (abs(pivot) < THRESHOLD * largest) {
      front.candidates--;
      swapLines(front.column(k), front.column(front.candidates), 1, size, front.columns, k, front.candidates);
      continue;
    }
    const column = front.column(k),
      reciprocal = 1 / pivot;
    column.copy(trial, size);
    if (best != k) swapLines(front.entries.from(k), front.entries.from(best), size + 3, size, front.rows, k, best);
    for (let i = ++k; i < size; i++) column[i] *= reciprocal;
  }
  return k;
}

/** Applies the pivots from `first` to `last` to the columns from `start` to `end`, in strips of four. */
export function updateFront(front: Front, first: i32, last: i32, start: i32, end: i32): void {
  const depth = last - first,
    height = front.size - last;
  const lower = scratch((height + 3) * depth),
    upper = scratch(4 * depth),
    tile = scratch(16);
  for (let k = 0; k < depth; k++) {
    const column = front.column(first + k).from(last);
    for (let i = 0; i < height; i += 4) lower.from(i * depth + 4 * k).copy(column.from(i), 4);
  }
  for (let j = start; j < end; j += 4) {
    for (let c = 0; c < 4; c++) {
      const column = front.column(j + c).from(first);
      for (let k = 0; k < depth; k++) {
        upper[4 * k + c] = column[k];
        addScaled(column.from(k + 1), -column[k], front.column(first + k).from(first + k + 1), depth - k - 1);
      }
    }
    for (let i = 0; i < height; i += 4) {
      multiplyStrips(tile, lower.from(i * depth), upper, depth);
      for (let c = 0; c < 4; c++) {
        const target = front.column(j + c).from(last + i);
        target.setPair(0, sub(target.pair0, tile.from(4 * c).pair0));
        target.setPair(2, sub(target.pair1, tile.from(4 * c).pair1));
      }
    }
  }
}

/** `kept` gets the pivots' whole columns, and then the rest of their rows, column by column. */
export function closeFront(front: Front, pivots: i32, kept: Doubles, remainder: Doubles): void {
  const size = front.size,
    count = size - pivots;
  for (let j = 0; j < pivots; j++) kept.from(j * size).copy(front.column(j), size);
  for (let j = 0; j < count; j++) {
    kept.from(pivots * (size + j)).copy(front.column(pivots + j), pivots);
    remainder.from(j * count).copy(front.column(pivots + j).from(pivots), count);
  }
}
