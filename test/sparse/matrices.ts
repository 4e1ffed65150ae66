import * as fc from "fast-check";
import { SparseMatrix } from "../../src/index.ts";

export type Entry = [row: number, column: number, value: number];

export function matrixOf(rows: number, entries: Entry[], symmetric = false) {
  const [rowIndices, columnIndices, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
  return SparseMatrix.fromTriplets({ rows, rowIndices, columnIndices, values, symmetric });
}

/** The Laplacian of a square lattice, held at its rim unless `free`. */
export function lattice(side: number, { free = false, shift = 0 } = {}) {
  const entries: Entry[] = [],
    coordinates: number[] = [];
  for (let i = 0; i < side * side; i++) {
    const [x, y] = [i % side, Math.floor(i / side)];
    coordinates.push(x, y);
    entries.push([i, i, shift + (free ? 0 : 4)]);
    for (const j of [x > 0 ? i - 1 : -1, y > 0 ? i - side : -1].filter((j) => j >= 0))
      entries.push([i, j, -1], [i, i, Number(free)], [j, j, Number(free)]);
  }
  return { matrix: matrixOf(side * side, entries, true), coordinates };
}

export const waves = (length: number) => Float64Array.from({ length }, (_, i) => Math.sin(i * i + 1));

/** |b − A x| / (|A| |x| + |b|), in the maximum norm. */
export function backwardError(matrix: SparseMatrix, x: Float64Array, b: ArrayLike<number>) {
  const largest = (vector: ArrayLike<number>) => Array.from(vector).reduce((a, v) => Math.max(a, Math.abs(v)), 0);
  const sizes = SparseMatrix.fromCompressedRows({ ...matrix, values: matrix.values.map(Math.abs) });
  const norm = largest(sizes.multiply(x.map(() => 1)));
  return largest(matrix.multiply(x).map((v, i) => v - b[i])) / (norm * largest(x) + largest(b));
}

/** A size, and entries anywhere. */
export const scattered = fc.integer({ min: 1, max: 90 }).chain((n) =>
  fc.tuple(
    fc.constant(n),
    fc.array(
      fc.tuple(
        fc.nat(n - 1),
        fc.nat(n - 1),
        fc.integer({ min: -99, max: 99 }).map((v) => v / 37),
      ),
      { maxLength: 5 * n, size: "max" },
    ),
  ),
);

/** Definite, since its diagonal dominates. Each node has `block` rows with one pattern. */
export function definite(n: number, entries: Entry[], block = 1) {
  const all: Entry[] = Array.from({ length: n * block }, (_, i) => [i, i, 1]);
  for (const [i, j, value] of [...entries, ...all.slice(0, n)])
    for (let a = i * block; a < (i + 1) * block; a++)
      for (let b = j * block; b < (j + 1) * block; b++)
        all.push([a, b, value], [a, a, Math.abs(value)], [b, b, Math.abs(value)]);
  return matrixOf(n * block, all, true);
}
