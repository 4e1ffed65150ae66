import type { SparseMatrix } from "../../src/index.ts";

/** Conjugate gradients with Jacobi's preconditioner, with its vector passes fused. */
export function plainCg(
  { rows: n, offsets, indices, values }: SparseMatrix,
  b: Float64Array,
  tolerance: number,
): Float64Array {
  const [x, p, q, reciprocals] = [0, 1, 2, 3].map(() => new Float64Array(n)),
    r = b.slice();
  let squared = 0,
    current = 0;
  for (let i = 0; i < n; i++) {
    for (let k = offsets[i]; k < offsets[i + 1]; k++) if (indices[k] === i) reciprocals[i] = 1 / values[k];
    squared += r[i] * r[i];
    current += r[i] * r[i] * reciprocals[i];
  }
  for (let previous = Infinity, goal = tolerance * tolerance * squared; squared > goal;) {
    let curvature = 0;
    for (let i = 0, beta = current / previous; i < n; i++) p[i] = r[i] * reciprocals[i] + beta * p[i];
    for (let i = 0; i < n; i++) {
      let sum = 0;
      for (let k = offsets[i], end = offsets[i + 1]; k < end; k++) sum += values[k] * p[indices[k]];
      q[i] = sum;
      curvature += sum * p[i];
    }
    const alpha = (previous = current) / curvature;
    squared = current = 0;
    for (let i = 0; i < n; i++) {
      const residual = (r[i] -= alpha * q[i]);
      x[i] += alpha * p[i];
      squared += residual * residual;
      current += residual * residual * reciprocals[i];
    }
  }
  return x;
}
