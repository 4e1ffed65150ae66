import { expect } from "vitest";
import { type ErrorCode, PolytopalError, type SparseMatrix } from "../../src/index.ts";

export function largestDifference(a: ArrayLike<number>, b: ArrayLike<number>): number {
  expect(a.length).toBe(b.length);
  return Array.from(a).reduce((largest, value, i) => Math.max(largest, Math.abs(value - b[i])), 0);
}

export function expectClose(actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance: number) {
  expect(largestDifference(actual, expected)).toBeLessThanOrEqual(tolerance);
}

export function expectError(call: () => unknown, code: ErrorCode, message: RegExp | string) {
  expect(call).toThrow(PolytopalError);
  expect(call).toThrow(message);
  expect(call).toThrow(expect.objectContaining({ code }));
}

export function dense({ rows, columns, offsets, indices, values }: SparseMatrix): number[][] {
  return Array.from({ length: rows }, (_, i) => {
    const row = new Array(columns).fill(0);
    for (let p = offsets[i]; p < offsets[i + 1]; p++) row[indices[p]] = values[p];
    return row;
  });
}

/** The dimension of the null space of a semidefinite matrix, by elimination with the largest pivot first. */
export function nullity(matrix: number[][], tolerance = 1e-11): number {
  const rows = matrix.map((row, i) =>
    Float64Array.from(row, (entry, j) => entry / Math.sqrt(matrix[i][i] * matrix[j][j])),
  );
  const left = new Set(rows.keys());
  while (left.size > 0) {
    const k = [...left].reduce((best, i) => (rows[i][i] > rows[best][best] ? i : best));
    if (!(rows[k][k] > tolerance)) break;
    left.delete(k);
    for (const i of left)
      for (let j = 0, factor = rows[i][k] / rows[k][k]; factor !== 0 && j < rows.length; j++)
        rows[i][j] -= factor * rows[k][j];
  }
  return left.size;
}
