import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { SparseMatrix } from "../../src/index.ts";
import { dense, expectClose, expectError } from "../support/numbers.ts";
import { matrixOf, scattered } from "./matrices.ts";

describe("SparseMatrix", () => {
  it("adds up triplets into ascending rows", () => {
    const property = fc.property(scattered, ([n, entries]) => {
      const expected = new Float64Array(n * n),
        matrix = matrixOf(n, entries);
      for (const [i, j, value] of entries) expected[i * n + j] += value;
      expectClose(dense(matrix).flat(), expected, 0);
      const places = [...Array(n).keys()].flatMap((i) =>
        [...matrix.indices.subarray(matrix.offsets[i], matrix.offsets[i + 1])].map((j) => i * n + j),
      );
      expect(places).toEqual([...new Set(entries.map(([i, j]) => i * n + j))].sort((a, b) => a - b));
    });
    fc.assert(property, { seed: 5, numRuns: 40 });
  });

  it("sorts compressed rows, and leaves the caller's arrays alone", () => {
    const indices = Int32Array.of(2, 0, 2, 1),
      matrix = SparseMatrix.fromCompressedRows({ columns: 3, offsets: [0, 3, 4], indices, values: [1, 2, 3, 4] });
    expect(dense(matrix)).toEqual([
      [2, 0, 4],
      [0, 4, 0],
    ]);
    expect([...indices]).toEqual([2, 0, 2, 1]);
  });

  it("names what is wrong with its input", () => {
    expectError(
      () => matrixOf(2, [[0, 2, 1]]),
      "invalid-input",
      "columnIndices[0] must be a whole number from 0 to 1, not 2",
    );
    expectError(() => matrixOf(2, [[1, 0, NaN]]), "invalid-input", /row 1 .* NaN in column 0/);
    const compressed = (offsets: number[]) => () =>
      SparseMatrix.fromCompressedRows({ offsets, indices: [0, 1], values: [1, 1] });
    expectError(compressed([1, 2, 3]), "invalid-input", /must run from 0/);
    expectError(compressed([0, 2, 1, 2]), "invalid-input", /offsets\[2\]/);
  });
});
