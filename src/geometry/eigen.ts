import { eigenKernels } from "../wasm/generated/eigen.ts";
import { Arena } from "../wasm/heap.ts";

export interface DenseEigenpair {
  readonly value: number;
  readonly vector: Float64Array;
}

/** The eigenpairs of a small symmetric matrix, ascending. */
export function denseEigenpairs(n: number, entry: (i: number, j: number) => number): DenseEigenpair[] {
  using arena = new Arena();
  const matrix = arena.doubles(n * n),
    vectors = arena.doubles(n * n);
  for (let i = 0; i < n; i++) for (let j = 0; j <= i; j++) matrix[i * n + j] = matrix[j * n + i] = entry(i, j);
  eigenKernels().diagonalise(matrix, n, vectors);
  return Array.from({ length: n }, (_, i) => ({
    value: matrix[i * n + i],
    vector: vectors.slice(i * n, (i + 1) * n),
  })).sort((a, b) => a.value - b.value);
}
