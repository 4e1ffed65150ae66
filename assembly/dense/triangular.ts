// Cholesky factors and triangular solves. Matrices are stored by rows, and only the lower triangle of L is read.
import { Doubles } from "./arrays";
import { addScaled, dot } from "./products";

/** @inline */
export function scale(row: Doubles, factor: f64, length: i32): void {
  for (let k = 0; k + 1 < length; k += 2) row.setPair(k, f64x2.mul(row.pair(k), f64x2.splat(factor)));
  if (length & 1) row[length - 1] *= factor;
}

/** A = L Lᵀ in the lower triangle of A. False if a pivot is not above `tolerance` times its diagonal entry. */
export function factorCholesky(a: Doubles, n: i32, tolerance: f64): bool {
  for (let i = 0; i < n; i++) {
    const row = a.from(i * n);
    for (let j = 0; j < i; j++) row[j] = (row[j] - dot(row, a.from(j * n), j)) / a[j * n + j];
    const pivot = row[i] - dot(row, row, i);
    if (!(pivot > tolerance * abs(row[i]))) return false;
    row[i] = sqrt(pivot);
  }
  return true;
}

/** B becomes L⁻¹ B, where B is n × columns. */
export function solveLower(l: Doubles, n: i32, b: Doubles, columns: i32): void {
  for (let i = 0; i < n; i++) {
    const row = b.from(i * columns);
    for (let k = 0; k < i; k++) addScaled(row, -l[i * n + k], b.from(k * columns), columns);
    scale(row, 1 / l[i * n + i], columns);
  }
}

/** B becomes L⁻ᵀ B. */
export function solveLowerTransposed(l: Doubles, n: i32, b: Doubles, columns: i32): void {
  for (let i = n - 1; i >= 0; i--) {
    const row = b.from(i * columns);
    for (let k = i + 1; k < n; k++) addScaled(row, -l[k * n + i], b.from(k * columns), columns);
    scale(row, 1 / l[i * n + i], columns);
  }
}

/** B becomes (L Lᵀ)⁻¹ B. */
export function solveCholesky(l: Doubles, n: i32, b: Doubles, columns: i32): void {
  solveLower(l, n, b, columns);
  solveLowerTransposed(l, n, b, columns);
}
