import { Doubles, Ints } from "../dense/arrays";

/** Compressed rows, with each row's columns ascending. Symmetric matrices store both triangles. */
@unmanaged
export class Matrix {
  rows: i32;
  offsets: Ints;
  indices: Ints;
  values: Doubles;

  @inline rowTimes(i: i32, x: Doubles): f64 {
    return this.partTimes(this.offsets[i], this.offsets[i + 1], x);
  }

  /** The entries stored from `start` to `end`, times x. Two sums, so that each addition need not wait for the last. */
  @inline partTimes(start: i32, end: i32, x: Doubles): f64 {
    const indices = this.indices,
      values = this.values;
    let sum = f64x2.splat(0),
      p = start;
    for (; p + 1 < end; p += 2) {
      const entries = v128.load64_lane(changetype<usize>(x.from(indices[p + 1])), x.twice(indices[p]), 1);
      sum = f64x2.add(sum, f64x2.mul(values.pair(p), entries));
    }
    const even = f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
    return p < end ? even + values[p] * x[indices[p]] : even;
  }

  /** The same from the last entry down, which memory delivers faster when the rows too are taken backwards. */
  @inline partTimesBackwards(start: i32, end: i32, x: Doubles): f64 {
    const indices = this.indices,
      values = this.values;
    let sum = f64x2.splat(0),
      p = end - 2;
    for (; p >= start; p -= 2) {
      const entries = v128.load64_lane(changetype<usize>(x.from(indices[p + 1])), x.twice(indices[p]), 1);
      sum = f64x2.add(sum, f64x2.mul(values.pair(p), entries));
    }
    const even = f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
    return p + 1 == start ? even + values[start] * x[indices[start]] : even;
  }

  /** Where row i's first column from j on is stored. */
  seek(i: i32, j: i32): i32 {
    let low = this.offsets[i];
    for (let high = this.offsets[i + 1]; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.indices[middle] < j) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  entry(i: i32, j: i32): f64 {
    const p = this.seek(i, j);
    return p < this.offsets[i + 1] && this.indices[p] == j ? this.values[p] : 0;
  }
}

export function describeMatrix(matrix: Matrix, rows: i32, offsets: Ints, indices: Ints, values: Doubles): void {
  matrix.rows = rows;
  matrix.offsets = offsets;
  matrix.indices = indices;
  matrix.values = values;
}
