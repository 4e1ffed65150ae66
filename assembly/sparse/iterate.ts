// The passes of an iterative solver, each over the rows from `first` to `last`.
import { Doubles } from "../dense/arrays";
import { dot } from "../dense/products";
import { addMul, mul, splat, subMul, total } from "../dense/simd";
import { Matrix } from "./matrix";

/** y = A x; returns x · y. */
export function multiplyRows(matrix: Matrix, x: Doubles, y: Doubles, first: i32, last: i32): f64 {
  let product: f64 = 0;
  for (let i = first; i < last; i++) {
    const entry = matrix.rowTimes(i, x);
    y[i] = entry;
    product += entry * x[i];
  }
  return product;
}

/** y = A x; returns x · y. */
export function multiply(matrix: Matrix, x: Doubles, y: Doubles): f64 {
  return multiplyRows(matrix, x, y, 0, matrix.rows);
}

/** r = scale · b − A x; returns r · r. */
export function residualRows(
  matrix: Matrix,
  scale: f64,
  b: Doubles,
  x: Doubles,
  r: Doubles,
  first: i32,
  last: i32,
): f64 {
  let sum: f64 = 0;
  for (let i = first; i < last; i++) {
    const entry = scale * b[i] - matrix.rowTimes(i, x);
    r[i] = entry;
    sum += entry * entry;
  }
  return sum;
}

export function dotRows(a: Doubles, b: Doubles, first: i32, last: i32): f64 {
  return dot(a.from(first), b.from(first), last - first);
}

/** Returns Σ A_ii x_i². */
export function diagonalEnergy(matrix: Matrix, x: Doubles, first: i32, last: i32): f64 {
  let sum: f64 = 0;
  for (let i = first; i < last; i++) sum += matrix.entry(i, i) * x[i] * x[i];
  return sum;
}

/** Writes `factor` times the largest term of each row of A x, with the sign of x: the residual that rounding A can cause. */
export function largestTerms(matrix: Matrix, x: Doubles, factor: f64, terms: Doubles, first: i32, last: i32): void {
  for (let i = first; i < last; i++) {
    let largest: f64 = 0;
    for (let p = matrix.offsets[i]; p < matrix.offsets[i + 1]; p++)
      largest = max(largest, abs(matrix.values[p] * x[matrix.indices[p]]));
    terms[i] = copysign(factor * largest, x[i]);
  }
}

/** Writes |A_ii|. */
export function copyDiagonal(matrix: Matrix, diagonal: Doubles, first: i32, last: i32): void {
  for (let i = first; i < last; i++) diagonal[i] = abs(matrix.entry(i, i));
}

/** Writes 1 / A_ii; returns the first row where A_ii is not positive, or −1. */
export function invertDiagonal(matrix: Matrix, reciprocals: Doubles, first: i32, last: i32): i32 {
  for (let i = first; i < last; i++) {
    const diagonal = matrix.entry(i, i);
    if (!(diagonal > 0)) return i;
    reciprocals[i] = 1 / diagonal;
  }
  return -1;
}

// The rest read whole pairs, so `first` is even and their vectors are padded with a zero to an even length.

/** x += α p and r −= α q; returns r · r. */
export function advance(alpha: f64, p: Doubles, q: Doubles, x: Doubles, r: Doubles, first: i32, last: i32): f64 {
  const step = splat(alpha);
  let sum = splat(0);
  for (let i = first; i < last; i += 2) {
    const residual = subMul(r.pair(i), step, q.pair(i));
    x.addPair(i, mul(step, p.pair(i)));
    r.setPair(i, residual);
    sum = addMul(sum, residual, residual);
  }
  return total(sum);
}

/** z = D r; returns r · z. */
export function scaleEntries(diagonal: Doubles, r: Doubles, z: Doubles, first: i32, last: i32): f64 {
  let sum = splat(0);
  for (let i = first; i < last; i += 2) {
    const scaled = mul(diagonal.pair(i), r.pair(i));
    z.setPair(i, scaled);
    sum = addMul(sum, r.pair(i), scaled);
  }
  return total(sum);
}

/** p = z + β p */
export function redirect(beta: f64, z: Doubles, p: Doubles, first: i32, last: i32): void {
  const factor = splat(beta);
  for (let i = first; i < last; i += 2) p.setPair(i, addMul(z.pair(i), factor, p.pair(i)));
}
