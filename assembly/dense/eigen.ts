import { Doubles } from "./arrays";
import { addScaled, dot } from "./products";

/** (x, y) ← (c x − s y, s x + c y), for n entries a stride apart. */
function rotate(x: Doubles, y: Doubles, n: i32, stride: i32, c: f64, s: f64): void {
  for (let k = 0; k < n * stride; k += stride) {
    const first = x[k],
      second = y[k];
    x[k] = c * first - s * second;
    y[k] = s * first + c * second;
  }
}

/**
 * Diagonalises a symmetric n × n matrix in place by Jacobi's rotations, which find small eigenvalues to high relative
 * accuracy. Row i of `vectors` becomes the eigenvector of diagonal entry i.
 */
export function diagonalise(a: Doubles, n: i32, vectors: Doubles): void {
  vectors.fill(n * n, 0);
  for (let i = 0; i < n; i++) vectors[i * n + i] = 1;
  for (let sweep = 0, changed = true; changed && sweep < 60; sweep++) {
    changed = false;
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        const off = a[p * n + q];
        if (abs(off) <= 1e-16 * sqrt(abs(a[p * n + p])) * sqrt(abs(a[q * n + q]))) continue;
        const theta = (a[q * n + q] - a[p * n + p]) / (2 * off),
          t = copysign<f64>(1, theta) / (abs(theta) + sqrt(1 + theta * theta));
        const c = 1 / sqrt(1 + t * t);
        rotate(a.from(p * n), a.from(q * n), n, 1, c, t * c);
        rotate(a.from(p), a.from(q), n, n, c, t * c);
        rotate(vectors.from(p * n), vectors.from(q * n), n, 1, c, t * c);
        a[p * n + q] = 0;
        a[q * n + p] = 0;
        changed = true;
      }
    }
  }
}

/** products = V x, where V has `count` rows of length n. */
export function rowProducts(rows: Doubles, count: i32, n: i32, x: Doubles, products: Doubles): void {
  for (let i = 0; i < count; i++) products[i] = dot(rows.from(i * n), x, n);
}

/** y += factor Vᵀ c */
export function addRows(rows: Doubles, count: i32, n: i32, coefficients: Doubles, factor: f64, y: Doubles): void {
  for (let i = 0; i < count; i++) addScaled(y, factor * coefficients[i], rows.from(i * n), n);
}
