// The passes of a multigrid cycle. The smoother is Gauss–Seidel inside a block of rows and Jacobi between blocks.
import { Doubles, Ints } from "../dense/arrays";
import { Transfer } from "./level";
import { Matrix } from "./matrix";

/** Per row: where its diagonal entry is stored, and how many of its entries lie before and after its block. */
@unmanaged
class Split {
  diagonal: i32;
  before: i32;
  after: i32;
}

/** @inline */
function splitAt(splits: Ints, row: i32): Split {
  return changetype<Split>(splits.from(3 * row));
}

/**
 * Writes the rows' splits, and the smoother's weights. They are 1 / A_ii, but less where the entries outside the block
 * would make the sweeps diverge (Baker, Falgout, Kolev and Yang 2011). `scales` is 1 / √A_ii.
 */
export function prepareSweeps(
  matrix: Matrix,
  scales: Doubles,
  splits: Ints,
  weights: Doubles,
  first: i32,
  last: i32,
): void {
  const indices = matrix.indices,
    values = matrix.values;
  for (let i = first; i < last; i++) {
    const split = splitAt(splits, i);
    let outside: f64 = 0,
      p = matrix.offsets[i],
      q = matrix.offsets[i + 1] - 1;
    for (; indices[p] < first; p++) outside += abs(values[p]) * scales[indices[p]];
    for (; indices[q] >= last; q--) outside += abs(values[q]) * scales[indices[q]];
    split.diagonal = matrix.seek(i, i);
    split.before = p - matrix.offsets[i];
    split.after = matrix.offsets[i + 1] - 1 - q;
    weights[i] = (scales[i] * scales[i]) / max(1, 0.5 + 0.7 * outside * scales[i]);
  }
}

/** A forward sweep from x = 0, which needs only the lower triangle. */
export function sweepForward(
  matrix: Matrix,
  splits: Ints,
  weights: Doubles,
  b: Doubles,
  x: Doubles,
  first: i32,
  last: i32,
): void {
  for (let i = first; i < last; i++) {
    const split = splitAt(splits, i);
    x[i] = weights[i] * (b[i] - matrix.partTimes(matrix.offsets[i] + split.before, split.diagonal, x));
  }
}

/** r = b − A x after that sweep, from the entries that it left out. */
export function sweptResidual(
  matrix: Matrix,
  splits: Ints,
  weights: Doubles,
  x: Doubles,
  r: Doubles,
  first: i32,
  last: i32,
): void {
  for (let i = first; i < last; i++) {
    const split = splitAt(splits, i),
      start = matrix.offsets[i];
    const before = split.before > 0 ? matrix.partTimes(start, start + split.before, x) : 0;
    r[i] = x[i] / weights[i] - before - matrix.partTimes(split.diagonal, matrix.offsets[i + 1], x);
  }
}

/** A backward sweep from `start` to x; returns b · x. */
export function sweepBackward(
  matrix: Matrix,
  splits: Ints,
  weights: Doubles,
  b: Doubles,
  start: Doubles,
  x: Doubles,
  first: i32,
  last: i32,
): f64 {
  let product: f64 = 0;
  for (let i = last - 1; i >= first; i--) {
    const split = splitAt(splits, i),
      upper = split.diagonal + 1,
      end = matrix.offsets[i + 1] - split.after;
    const after = split.after > 0 ? matrix.partTimesBackwards(end, end + split.after, start) : 0;
    const swept = matrix.partTimesBackwards(upper, end, x);
    const value =
      start[i] + weights[i] * (b[i] - after - matrix.partTimesBackwards(matrix.offsets[i], upper, start) - swept);
    x[i] = value;
    product += b[i] * value;
  }
  return product;
}

/** coarse = Pᵀ fine, for these aggregates. */
export function restrict(restriction: Transfer, k: i32, fine: Doubles, coarse: Doubles, first: i32, last: i32): void {
  const indices = restriction.indices,
    values = restriction.values;
  for (let aggregate = first; aggregate < last; aggregate++) {
    for (let a = 0; a < k; a++) {
      let sum: f64 = 0;
      for (let p = restriction.offsets[aggregate], end = restriction.offsets[aggregate + 1]; p < end; p++)
        sum += values[p * k + a] * fine[indices[p]];
      coarse[aggregate * k + a] = sum;
    }
  }
}

/** result = x + P coarse */
export function prolong(
  prolongator: Transfer,
  k: i32,
  coarse: Doubles,
  x: Doubles,
  result: Doubles,
  first: i32,
  last: i32,
): void {
  const indices = prolongator.indices,
    values = prolongator.values;
  for (let i = first; i < last; i++) {
    const start = prolongator.offsets[i],
      end = prolongator.offsets[i + 1];
    let sum = x[i];
    if (k == 1) for (let p = start; p < end; p++) sum += values[p] * coarse[indices[p]];
    else
      for (let p = start; p < end; p++)
        for (let a = 0; a < k; a++) sum += values[p * k + a] * coarse[indices[p] * k + a];
    result[i] = sum;
  }
}
