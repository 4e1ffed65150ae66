import { describe, expect, it } from "vitest";
import {
  box,
  conjugateGradient,
  diffusion,
  elasticity,
  gridMesh,
  lagrange,
  solve,
  type SparseMatrix,
  voronoiMesh,
} from "../../src/index.ts";
import { uploadMatrix } from "../../src/sparse/matrix.ts";
import { prepareSolver } from "../../src/sparse/solver.ts";
import { Arena } from "../../src/wasm/heap.ts";
import { withThreads } from "../../src/wasm/threads.ts";
import { lattice, waves } from "../sparse/matrices.ts";
import { expectClose } from "../support/numbers.ts";

describe("multigrid", () => {
  const square = box({ min: [0, 0], max: [1, 1] }),
    cube = box({ min: [0, 0, 0], max: [1, 1, 1] });
  const solver = { type: "cg", tolerance: 1e-8 } as const;
  const poisson = { physics: diffusion({ source: 1 }), boundary: [{ on: "boundary", value: 0 }], solver };

  it.each([100, 1000])("solves Poisson's equation on a grid of %i squared in at most 30 iterations", (side) => {
    const solution = solve({ ...poisson, mesh: gridMesh({ domain: square, divisions: [side, side] }) });
    expect(solution.solver.iterations).toBeLessThanOrEqual(30);
    // The double sine series gives 0.07367135 at the centre.
    expectClose(solution.evaluate([0.5, 0.5]), [0.07367135], 0.2 / side ** 2);
  });

  it.each([
    ["Voronoi cells", () => ({ ...poisson, mesh: voronoiMesh({ domain: square, cells: 30_000 }) })],
    [
      "cells stretched 30:1",
      () => ({
        ...poisson,
        element: lagrange(),
        mesh: gridMesh({ domain: box({ min: [0, 0], max: [30, 1] }), divisions: [150, 150] }),
      }),
    ],
    [
      "a solid of Voronoi cells",
      () => ({
        mesh: voronoiMesh({ domain: cube, cells: 600 }),
        physics: elasticity({ young: 1, poisson: 0.3, bodyForce: [0, 1, 0] }),
        boundary: [{ on: "left", value: [0, 0, 0] }],
        solver,
      }),
    ],
  ])("needs at most 30 iterations on %s", (_, problem) =>
    expect(solve(problem()).solver.iterations).toBeLessThanOrEqual(30),
  );

  it("gives the same bits on any number of threads", () => {
    const { matrix } = lattice(410),
      b = waves(matrix.rows);
    const [one, ...others] = [1, 2, 3].map((count) =>
      withThreads(count, () => conjugateGradient(matrix, b, { tolerance: 1e-8 })),
    );
    expect(one.iterations).toBeLessThanOrEqual(30);
    for (const other of others) expectClose(other.x, one.x, 0);
  });
});

describe("auto", () => {
  /** Points on a line in space make a lattice look like a solid, whose factor would be costly. */
  const solveAsSolid = (matrix: SparseMatrix, count: number, options = {}, prefersDirect = false) => {
    using arena = new Arena();
    const coordinates = Float64Array.from(
      { length: 3 * matrix.rows },
      (_, k) => [((k / 3) | 0) % 300, (k / 900) | 0, 0][k % 3],
    );
    const solver = prepareSolver(
      arena,
      { matrix: uploadMatrix(arena, matrix), coordinates, isDefinite: true, prefersDirect },
      { type: "auto", ...options },
    );
    return Array.from(
      { length: count },
      () => solver.solve(arena.doublesOf(waves(matrix.rows)), arena.doubles(matrix.rows)).type,
    );
  };
  const { matrix } = lattice(300);

  it("iterates on large ones, until the solves have cost as much as a factor", () => {
    const types = solveAsSolid(matrix, 30, { tolerance: 1e-12 });
    expect([types[0], types[29]]).toEqual(["cg", "cholesky"]);
  });

  it("factors when cg fails or would be slow", () => {
    expect(solveAsSolid(matrix, 1, { maxIterations: 2 })).toEqual(["cholesky"]);
    expect(solveAsSolid(matrix, 1, {}, true)).toEqual(["cholesky"]);
  });
});
