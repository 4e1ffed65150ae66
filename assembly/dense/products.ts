// Products of small dense matrices, stored by rows.
import { Doubles } from "./arrays";
import { addMul, splat, total } from "./simd";

/** @inline */
export function dot(a: Doubles, b: Doubles, length: i32): f64 {
  let sum = splat(0);
  for (let k = 0; k + 1 < length; k += 2) sum = addMul(sum, a.pair(k), b.pair(k));
  return total(sum) + (length & 1 ? a[length - 1] * b[length - 1] : 0);
}

/** Σ |aₖ bₖ| @inline */
export function sumAbsoluteProducts(a: Doubles, b: Doubles, length: i32): f64 {
  let sum = splat(0);
  for (let k = 0; k + 1 < length; k += 2) sum = addMul(sum, f64x2.abs(a.pair(k)), f64x2.abs(b.pair(k)));
  return total(sum) + (length & 1 ? abs(a[length - 1] * b[length - 1]) : 0);
}

/** y += factor x @inline */
export function addScaled(y: Doubles, factor: f64, x: Doubles, length: i32): void {
  const both = splat(factor);
  for (let k = 0; k + 1 < length; k += 2) y.setPair(k, addMul(y.pair(k), both, x.pair(k)));
  if (length & 1) y[length - 1] += factor * x[length - 1];
}

/** C = A Bᵀ, where A has m rows and B has n, all of the same even length. */
export function multiplyTransposed(c: Doubles, a: Doubles, m: i32, b: Doubles, n: i32, length: i32): void {
  multiplyInTiles(c, a, m, b, n, length, false);
}

/** C = A Bᵀ for a product known to be symmetric, such as G (W G)ᵀ: half the work. The rows' length is even. */
export function multiplySymmetric(c: Doubles, a: Doubles, b: Doubles, n: i32, length: i32): void {
  multiplyInTiles(c, a, n, b, n, length, true);
  for (let i = 1; i < n; i++) for (let j = 0; j < i; j++) c[j * n + i] = c[i * n + j];
}

/** Two rows of A against two of B at a time; an odd last row is paired with itself. */
function multiplyInTiles(c: Doubles, a: Doubles, m: i32, b: Doubles, n: i32, length: i32, lowerOnly: bool): void {
  for (let i = 0; i < m; i += 2) {
    const i1 = min(i + 1, m - 1);
    const a0 = a.from(i * length),
      a1 = a.from(i1 * length);
    for (let j = 0, columns = lowerOnly ? i + 1 : n; j < columns; j += 2) {
      const j1 = min(j + 1, n - 1);
      const b0 = b.from(j * length),
        b1 = b.from(j1 * length);
      let c00 = splat(0),
        c01 = c00,
        c10 = c00,
        c11 = c00;
      for (let k = 0; k < length; k += 2) {
        const x0 = a0.pair(k),
          x1 = a1.pair(k),
          y0 = b0.pair(k),
          y1 = b1.pair(k);
        c00 = addMul(c00, x0, y0);
        c01 = addMul(c01, x0, y1);
        c10 = addMul(c10, x1, y0);
        c11 = addMul(c11, x1, y1);
      }
      c[i * n + j] = total(c00);
      c[i * n + j1] = total(c01);
      c[i1 * n + j] = total(c10);
      c[i1 * n + j1] = total(c11);
    }
  }
}
