// Linear combinations of rows: the product A B, for a B whose rows run over points.
import { Doubles } from "./arrays";
import { scratch } from "./scratch";
import { addMul, first, splat } from "./simd";

/** Entries k and k + 1, as far as they are inside the row. @inline */
function putPair(row: Doubles, k: i32, length: i32, value: v128): void {
  if (k + 1 < length) row.setPair(k, value);
  else if (k < length) row[k] = first(value);
}

/**
 * C = A B, where A is m × depth and B is depth × length. Each matrix comes with the step from one row to the next.
 * It works on tiles of 4 × 4, and may read three entries past a row of B.
 */
export function combineRows(
  c: Doubles,
  stepC: i32,
  a: Doubles,
  stepA: i32,
  b: Doubles,
  stepB: i32,
  m: i32,
  depth: i32,
  length: i32,
): void {
  for (let i = 0; i < m; i += 4) {
    // Past the end, the last row is repeated.
    const i1 = min(i + 1, m - 1),
      i2 = min(i + 2, m - 1),
      i3 = min(i + 3, m - 1);
    const a0 = a.from(i * stepA),
      a1 = a.from(i1 * stepA),
      a2 = a.from(i2 * stepA),
      a3 = a.from(i3 * stepA);
    const c0 = c.from(i * stepC),
      c1 = c.from(i1 * stepC),
      c2 = c.from(i2 * stepC),
      c3 = c.from(i3 * stepC);
    for (let k = 0; k < length; k += 4) {
      let left0 = splat(0),
        left1 = left0,
        left2 = left0,
        left3 = left0,
        right0 = left0,
        right1 = left0,
        right2 = left0,
        right3 = left0;
      for (let j = 0, row = b.from(k); j < depth; j++, row = row.from(stepB)) {
        const left = row.pair0,
          right = row.pair1;
        const f0 = a0.twice(j);
        left0 = addMul(left0, f0, left);
        right0 = addMul(right0, f0, right);
        const f1 = a1.twice(j);
        left1 = addMul(left1, f1, left);
        right1 = addMul(right1, f1, right);
        const f2 = a2.twice(j);
        left2 = addMul(left2, f2, left);
        right2 = addMul(right2, f2, right);
        const f3 = a3.twice(j);
        left3 = addMul(left3, f3, left);
        right3 = addMul(right3, f3, right);
      }
      putPair(c0, k, length, left0);
      putPair(c1, k, length, left1);
      putPair(c2, k, length, left2);
      putPair(c3, k, length, left3);
      putPair(c0, k + 2, length, right0);
      putPair(c1, k + 2, length, right1);
      putPair(c2, k + 2, length, right2);
      putPair(c3, k + 2, length, right3);
    }
  }
}

/** A B on the scratch stack, for matrices without gaps between their rows. */
export function product(a: Doubles, b: Doubles, m: i32, depth: i32, length: i32): Doubles {
  const c = scratch(m * length);
  combineRows(c, length, a, depth, b, length, m, depth, length);
  return c;
}

/** The transpose of the first `columns` columns, on the scratch stack. */
export function transposed(a: Doubles, step: i32, rows: i32, columns: i32): Doubles {
  const result = scratch(rows * columns);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) result[j * rows + i] = a[i * step + j];
  return result;
}
