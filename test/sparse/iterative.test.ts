import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  assemble,
  box,
  conjugateGradient,
  diffusion,
  elasticity,
  solve,
  SparseMatrix,
  vem,
  voronoiMesh,
} from "../../src/index.ts";
import { heapBytesInUse } from "../../src/wasm/heap.ts";
import { expectClose, expectError } from "../support/numbers.ts";
import { definite, lattice, matrixOf, scattered, waves } from "./matrices.ts";

const mesh = voronoiMesh({ domain: box({ min: [0, 0], max: [1, 1] }), cells: 2000, seed: 1 });
const solid = {
  mesh,
  element: vem(),
  physics: elasticity({ young: 2e11, poisson: 0.3, bodyForce: [0, -1e9] }),
  boundary: [{ on: "left", value: [0, 0] }],
};
const norm = (vector: Float64Array) => Math.sqrt(vector.reduce((sum, v) => sum + v * v, 0));

describe("conjugateGradient", () => {
  it("solves definite matrices with either preconditioner", () => {
    const property = fc.property(scattered, fc.constantFrom("jacobi", "multigrid"), ([n, entries], preconditioner) => {
      const matrix = definite(n, entries);
      expectClose(
        conjugateGradient(matrix, matrix.multiply(waves(n)), { preconditioner, tolerance: 1e-13 }).x,
        waves(n),
        1e-10,
      );
    });
    fc.assert(property, { seed: 6, numRuns: 50 });
  });

  it("reports the true residual, for loads and entries of any size", () => {
    const { matrix } = lattice(60),
      b = waves(3600);
    for (const [load, entry] of [
      [1, 1],
      [1e-200, 1],
      [1e200, 1],
      [1, 1e-200],
      [1e200, 1e200],
    ]) {
      const scaled = SparseMatrix.fromCompressedRows({ ...matrix, values: matrix.values.map((v) => v * entry) });
      const { x, iterations, residual } = conjugateGradient(
        scaled,
        b.map((v) => v * load),
        { tolerance: 1e-8 },
      );
      expect(iterations).toBeLessThanOrEqual(30);
      expect(residual).toBeLessThanOrEqual(1e-8);
      expect(norm(scaled.multiply(x).map((v, i) => v / load - b[i])) / norm(b) / residual).toBeCloseTo(1, 4);
    }
    expect(conjugateGradient(matrix, new Float64Array(3600))).toMatchObject({ iterations: 0, residual: 0 });
  });

  it("takes a diagonal matrix, which has no coarse level", () => {
    const matrix = matrixOf(
      2001,
      Array.from({ length: 2001 }, (_, i) => [i, i, i + 1]),
    );
    expectClose(conjugateGradient(matrix, matrix.multiply(waves(2001))).x, waves(2001), 1e-14);
  });

  it("needs fewer iterations for a solid when it knows the rotations", () => {
    const { stiffness, load, coordinates } = assemble(solid);
    const [rigid, plain] = [{ components: 2, coordinates }, { components: 2 }].map(
      (options) => conjugateGradient(stiffness, load, options).iterations,
    );
    expect(rigid).toBeLessThanOrEqual(25);
    expect(plain).toBeGreaterThan(rigid);
  });

  it.each(["multigrid", "jacobi"] as const)(
    "is accurate with %s under penalties and offsets of any size",
    (preconditioner) => {
      const side = 40;
      const { matrix: laplacian } = lattice(side, { free: true });
      const getExpected = (row: number): number => (3 * Math.floor(row / side)) / (side - 1);
      const property = fc.property(fc.integer({ min: 9, max: 30 }), fc.constantFrom(0, 2, 1e6), (exponent, offset) => {
        const penalties = Float64Array.from({ length: side * side }, (_, row) =>
          row < side || row >= side * (side - 1) ? 10 ** exponent : 0,
        );
        const values = laplacian.values.slice();
        penalties.forEach((penalty, row) => {
          values[laplacian.indices.indexOf(row, laplacian.offsets[row])] += penalty;
        });
        const b = penalties.map((penalty, row) => penalty * (offset + getExpected(row)));
        const { x } = conjugateGradient(SparseMatrix.fromCompressedRows({ ...laplacian, values }), b, {
          preconditioner,
        });
        expectClose(
          x,
          x.map((_, row) => offset + getExpected(row)),
          1e-6,
        );
      });
      fc.assert(property, { seed: 7, numRuns: 10 });
    },
  );

  it("is accurate in every entry when rows and columns are scaled", () => {
    const property = fc.property(scattered, fc.constantFrom("jacobi", "multigrid"), ([n, entries], preconditioner) => {
      const unscaled = definite(n, entries);
      const scales = waves(n + 1)
        .subarray(1)
        .map((value) => 2 ** Math.round(20 * value));
      const values = unscaled.values.slice();
      for (let row = 0; row < n; row++)
        for (let p = unscaled.offsets[row]; p < unscaled.offsets[row + 1]; p++)
          values[p] *= scales[row] * scales[unscaled.indices[p]];
      const b = unscaled.multiply(waves(n)).map((value, row) => value * scales[row]);
      const { x } = conjugateGradient(SparseMatrix.fromCompressedRows({ ...unscaled, values }), b, { preconditioner });
      expectClose(
        x.map((value, row) => value * scales[row]),
        waves(n),
        1e-6,
      );
    });
    fc.assert(property, { seed: 8, numRuns: 50 });
  });

  it("stops at an explicit tolerance", () => {
    const { residual } = conjugateGradient(lattice(60).matrix, waves(3600), { tolerance: 1e-3 });
    expect(residual).toBeLessThanOrEqual(1e-3);
    expect(residual).toBeGreaterThan(1e-5);
  });

  it.each(["multigrid", "jacobi"] as const)(
    "rejects a singular matrix with %s although b is in its range",
    (preconditioner) => {
      const { matrix } = lattice(40, { free: true });
      const b = matrix.multiply(waves(1600));
      expectError(() => conjugateGradient(matrix, b, { preconditioner }), "singular", /singular .* row \d+/);
    },
  );

  it("says how it failed, and leaves the heap as it was", () => {
    const { matrix } = lattice(40),
      b = waves(1600),
      before = heapBytesInUse();
    expectError(
      () => conjugateGradient(matrix, b, { preconditioner: "jacobi", maxIterations: 5 }),
      "not-converged",
      /residual of \d\.\de-\d after 5 iterations/,
    );
    expectError(
      () =>
        conjugateGradient(
          matrix,
          b.map(() => 1),
          { tolerance: 1e-16 },
        ),
      "not-converged",
      /round-off/,
    );
    expectError(
      () =>
        conjugateGradient(
          matrixOf(2, [
            [0, 0, 1],
            [1, 1, 1],
            [1, 0, 1],
          ]),
          [1, 1],
        ),
      "invalid-input",
      /not symmetric.*row 1/,
    );
    for (const preconditioner of ["jacobi", "multigrid"] as const) {
      expectError(
        () => conjugateGradient(lattice(40, { shift: -1 }).matrix, b, { preconditioner }),
        "singular",
        /not positive.* row \d+/,
      );
      expect(() =>
        conjugateGradient(
          lattice(40, { free: true }).matrix,
          b.map(() => 1),
          { preconditioner },
        ),
      ).toThrow(/singular|stalled|ill-conditioned/);
    }
    expect(heapBytesInUse()).toBe(before);
  });
});

describe("multigrid under solve", () => {
  it.each([
    ["a solid", solid],
    [
      "a solid on rollers",
      {
        ...solid,
        boundary: [
          { on: "left", value: [0, null] },
          { on: "bottom", value: [null, 0] },
        ],
      },
    ],
    [
      "cubic elements",
      { mesh, element: vem({ order: 3 }), physics: diffusion({ source: 1 }), boundary: [{ on: "left", value: 0 }] },
    ],
    [
      "jumps of 1e4",
      {
        mesh,
        physics: diffusion({ source: 1, conductivity: "sin(20*x)*sin(20*y) > 0.3 ? 1e4 : 1" }),
        boundary: [{ on: "left", value: 0 }],
      },
    ],
  ])("agrees with cholesky on %s", (_, problem) => {
    const [iterative, direct] = (["cg", "cholesky"] as const).map((solver) => solve({ ...problem, solver }));
    expect(iterative.solver.iterations).toBeLessThanOrEqual(35);
    expectClose(iterative.evaluate([0.9, 0.7]), direct.evaluate([0.9, 0.7]), 1e-8 * norm(direct.evaluate([0.9, 0.7])));
  });
});

it("auto factors small systems", () => expect(solve(solid).solver.type).toBe("cholesky"));
