import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cholesky, lu, SparseMatrix } from "../../src/index.ts";
import { analyse } from "../../src/sparse/analyse.ts";
import { CholeskyFactors } from "../../src/sparse/cholesky.ts";
import { uploadMatrix } from "../../src/sparse/matrix.ts";
import { prepareSolver } from "../../src/sparse/solver.ts";
import { heapBytesInUse, Arena } from "../../src/wasm/heap.ts";
import { withThreads } from "../../src/wasm/threads.ts";
import { dense, expectClose, expectError } from "../support/numbers.ts";
import { backwardError, definite, type Entry, lattice, matrixOf, scattered, waves } from "./matrices.ts";

function solveOnce(factor: typeof lu, matrix: SparseMatrix, b: ArrayLike<number>, coordinates?: number[]) {
  const factored = factor(matrix, { coordinates });
  try {
    return factored.solve(b);
  } finally {
    factored.dispose();
  }
}

/** L as dense rows in the matrix's own numbering, read from the panels. */
function lowerFactor(matrix: SparseMatrix, coordinates?: Float64Array) {
  using arena = new Arena();
  const system = { matrix: uploadMatrix(arena, matrix), isDefinite: true };
  const factors = new CholeskyFactors(arena, analyse(arena, system.matrix, coordinates));
  factors.factor(system);
  const { order, columns, rowOffsets, entryOffsets, rows, panels } = factors.analysis.layout;
  const lower = Array.from(order, () => new Float64Array(order.length));
  panels.forEach((panel, column) => {
    const width = columns[panel + 1] - columns[panel],
      k = column - columns[panel];
    for (let i = k; i < rowOffsets[panel + 1] - rowOffsets[panel]; i++) {
      const entry = factors.entries[entryOffsets[panel] + (i & ~3) * width + 4 * k + (i & 3)];
      lower[order[rows[rowOffsets[panel] + i]]][column] = i === k ? 1 / entry : entry;
    }
  });
  return lower;
}

const entriesOf = (matrix: SparseMatrix, coordinates?: number[]) => {
  using arena = new Arena();
  return analyse(arena, uploadMatrix(arena, matrix), coordinates && new Float64Array(coordinates)).entryCount;
};

describe("cholesky", () => {
  it("has a factor that multiplies back to the matrix, under either ordering", () => {
    const property = fc.property(
      scattered,
      fc.integer({ min: 1, max: 2 }),
      fc.nat(3),
      ([n, entries], block, dimension) => {
        const matrix = definite(n, entries, block);
        const lower = lowerFactor(
          matrix,
          dimension > 0 ? waves(n * block * dimension).map((x) => Math.round(3 * x)) : undefined,
        );
        expectClose(
          lower.flatMap((a) => lower.map((b) => a.reduce((sum, v, k) => sum + v * b[k], 0))),
          dense(matrix).flat(),
          1e-12,
        );
      },
    );
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it("keeps the fill of a lattice under George's 31/4 n log2(side), and that of an arrow linear", () => {
    const { matrix, coordinates } = lattice(128),
      n = 5000;
    expect(entriesOf(matrix, coordinates)).toBeLessThan((31 / 4) * 128 ** 2 * 7);
    expect(entriesOf(matrix)).toBeLessThan((31 / 4) * 128 ** 2 * 7);
    expect(
      entriesOf(
        definite(
          n,
          Array.from({ length: n }, (_, i): Entry => [i, 0, 1]),
        ),
      ),
    ).toBeLessThan(5 * n);
  });

  it("refactors, solves several right-hand sides, and frees its memory", () => {
    solveOnce(cholesky, lattice(2).matrix, waves(4));
    const before = heapBytesInUse(),
      factored = cholesky(lattice(12).matrix),
      { matrix } = lattice(12, { shift: 3 });
    const expected = [waves(144), waves(144).reverse()];
    factored
      .refactor(matrix)
      .solve(expected.map((x) => matrix.multiply(x)))
      .forEach((x, k) => expectClose(x, expected[k], 1e-14));
    expectError(() => factored.refactor(definite(144, [])), "invalid-input", /row 0 differs/);
    expectError(() => factored.refactor(lattice(12, { shift: -3 }).matrix), "singular", /at row \d+/);
    expectError(() => factored.solve(expected[0]), "singular", /last factorisation failed/);
    expectClose(factored.refactor(matrix).solve(matrix.multiply(expected[0])), expected[0], 1e-14);
    factored[Symbol.dispose]();
    factored.dispose();
    expectError(() => factored.solve(expected[0]), "invalid-input", /disposed/);
    expect(() => cholesky(lattice(12, { shift: -3 }).matrix)).toThrow();
    expect(heapBytesInUse()).toBe(before);
  });

  it("names the row of a matrix that it cannot take", () => {
    const diagonal: Entry[] = [
      [0, 0, 2],
      [1, 1, 2],
      [2, 2, 2],
    ];
    expectError(
      () => cholesky(matrixOf(3, [...diagonal, [2, 1, 1]])),
      "invalid-input",
      /not symmetric.*row 2 has 1 in column 1/,
    );
    expectError(() => cholesky(matrixOf(3, [...diagonal, [1, 1, -3]])), "singular", /not positive definite at row 1/);
    expectError(() => cholesky(matrixOf(4, diagonal)), "singular", /row 3/);
    const spoilt = matrixOf(3, diagonal);
    spoilt.values[1] = NaN;
    expectError(() => cholesky(spoilt), "invalid-input", /row 1 .* NaN/);
    expectError(() => solveOnce(cholesky, matrixOf(3, diagonal), [1, NaN, 1]), "invalid-input", /b\[1\]/);
    expectError(() => cholesky(matrixOf(3, diagonal), { coordinates: [1, 2] }), "invalid-input", /each of the 3 rows/);
    expectClose(solveOnce(cholesky, matrixOf(3, [...diagonal, [2, 0, 0]]), [2, 4, 6]), [1, 2, 3], 1e-15);
  });
});

describe("lu", () => {
  it("solves matrices whose large entries lie off the diagonal, in rows of any scale", () => {
    const property = fc.property(scattered, fc.nat(), fc.nat(2), ([n, entries], turn, dimension) => {
      const sums = new Array(n).fill(1),
        scale = (i: number) => 10 ** ((i % 5) - 2);
      for (const [i, , value] of entries) sums[i] += Math.abs(value);
      const all = [...entries, ...sums.map((sum, i): Entry => [i, (i + turn) % n, sum])];
      const matrix = matrixOf(
        n,
        all.map(([i, j, value]): Entry => [i, j, value * scale(i)]),
      );
      expectClose(
        solveOnce(lu, matrix, matrix.multiply(waves(n)), dimension > 0 ? [...waves(n * dimension)] : undefined),
        waves(n),
        1e-13,
      );
    });
    fc.assert(property, { seed: 2, numRuns: 200 });
  });

  it("solves a saddle point and an indefinite lattice", () => {
    const side = 40,
      cells = side * side,
      entries: Entry[] = [];
    for (let i = 0; i < cells; i++) {
      [i % side > 0 ? i - 1 : -1, i - side].forEach((j, axis) => {
        const flux = cells + 2 * i + axis;
        entries.push([flux, flux, 1], [flux, i, 1]);
        if (j >= 0) entries.push([flux, j, -1]);
      });
    }
    for (const matrix of [matrixOf(3 * cells, entries, true), lattice(60, { shift: -3.99 }).matrix])
      expect(backwardError(matrix, solveOnce(lu, matrix, waves(matrix.rows)), waves(matrix.rows))).toBeLessThan(1e-15);
  });

  it("takes over from cholesky under auto while a tangent is indefinite", () => {
    using arena = new Arena();
    const systems = [0, -1.1, 1].map((shift) => ({
      matrix: uploadMatrix(arena, lattice(9, { shift }).matrix),
      isDefinite: false,
      mayBeDefinite: true,
    }));
    const solver = prepareSolver(arena, systems[0]);
    const reports = systems.map(
      (system) => (solver.refactor(system), solver.solve(arena.doublesOf(waves(81)), arena.doubles(81))),
    );
    expect(reports.map(({ type }) => type)).toEqual(["cholesky", "lu", "cholesky"]);
    for (const { residual } of reports) expect(residual).toBeLessThan(1e-13);
  });
});

describe.each([
  ["cholesky", cholesky],
  ["lu", lu],
])("%s", (_, factor) => {
  it("refuses a singular matrix of any size", () => {
    for (const side of [2, 10, 150])
      expectError(() => factor(lattice(side, { free: true }).matrix), "singular", /at row \d+/);
  });

  it("takes an empty matrix, a zero load, and loads and entries of any size", () => {
    expect(solveOnce(factor, matrixOf(0, []), [])).toHaveLength(0);
    const { matrix } = lattice(7),
      b = matrix.multiply(waves(49));
    expectClose(solveOnce(factor, matrix, new Float64Array(49)), new Float64Array(49), 0);
    for (const size of [1e-200, 1e200]) {
      const scaled = SparseMatrix.fromCompressedRows({ ...matrix, values: matrix.values.map((v) => v * size) });
      expectClose(
        solveOnce(
          factor,
          matrix,
          b.map((v) => v * size),
        ).map((v) => v / size),
        waves(49),
        1e-14,
      );
      expectClose(
        solveOnce(factor, scaled, b).map((v) => v * size),
        waves(49),
        1e-14,
      );
    }
    expectError(
      () =>
        solveOnce(
          factor,
          matrix,
          b.map(() => 1e308),
        ),
      "not-converged",
      /overflows/,
    );
  });

  it("gives the same bits, and the same failed row, on any number of threads", () => {
    const { matrix, coordinates } = lattice(factor === lu ? 200 : 120),
      b = waves(matrix.rows);
    const [one, ...others] = [1, 2, 3].map((count) =>
      withThreads(count, () => solveOnce(factor, matrix, b, coordinates)),
    );
    expect(backwardError(matrix, one, b)).toBeLessThan(1e-15);
    for (const other of others) expectClose(other, one, 0);
    const broken = lattice(60, factor === lu ? { free: true } : { shift: -0.5 }).matrix;
    const messages = [1, 3].map((count) => {
      try {
        return withThreads(count, () => factor(broken));
      } catch (error) {
        return String(error);
      }
    });
    expect(messages[0]).toMatch(/at row \d+/);
    expect(messages[1]).toBe(messages[0]);
  });
});
