import { Doubles } from "./arrays";
import { addScaled } from "./products";

export function swapRows(matrix: Doubles, width: i32, i: i32, j: i32): void {
  for (let k = 0; k < width; k++) {
    const kept = matrix[i * width + k];
    matrix[i * width + k] = matrix[j * width + k];
    matrix[j * width + k] = kept;
  }
}

/**
 * Solves A X = B by Gaussian elimination with row pivoting. A is n × n and is destroyed; B is n × columns and
 * becomes X. False if a pivot vanishes.
 */
export function solveDense(a: Doubles, n: i32, b: Doubles, columns: i32): bool {
  for (let k = 0; k < n; k++) {
    let pivot = k;
    for (let i = k + 1; i < n; i++) if (abs(a[i * n + k]) > abs(a[pivot * n + k])) pivot = i;
    if (!(abs(a[pivot * n + k]) > 0)) return false;
    if (pivot != k) {
      swapRows(a, n, k, pivot);
      swapRows(b, columns, k, pivot);
    }
    for (let i = k + 1; i < n; i++) {
      const factor = -a[i * n + k] / a[k * n + k];
      if (factor == 0) continue;
      addScaled(a.from(i * n + k + 1), factor, a.from(k * n + k + 1), n - k - 1);
      addScaled(b.from(i * columns), factor, b.from(k * columns), columns);
    }
  }
  for (let i = n - 1; i >= 0; i--) {
    const row = b.from(i * columns);
    for (let k = i + 1; k < n; k++) addScaled(row, -a[i * n + k], b.from(k * columns), columns);
    const scale = 1 / a[i * n + i];
    for (let j = 0; j < columns; j++) row[j] *= scale;
  }
  return true;
}
