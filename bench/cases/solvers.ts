import { assemble, type AssembledSystem, diffusion } from "../../src/index.ts";
import { analyse } from "../../src/sparse/analyse.ts";
import { CgSolver } from "../../src/sparse/cg.ts";
import { CholeskyFactors } from "../../src/sparse/cholesky.ts";
import { uploadMatrix } from "../../src/sparse/matrix.ts";
import { plainCg } from "../baseline/cg.ts";
import { factorDiagonal, plainFactor } from "../baseline/cholesky.ts";
import type { Comparison } from "../harness.ts";
import { squareMesh } from "./elements.ts";

export function poissonSystem(cells: number): AssembledSystem {
  return assemble({
    mesh: squareMesh(cells),
    physics: diffusion({ source: 1 }),
    boundary: [{ on: "boundary", value: 0 }],
  });
}

export const cholesky: Comparison = {
  name: "cholesky",
  description: "numeric factorisation of a Poisson matrix of about 200,000 unknowns",
  prepare(arena) {
    const { stiffness, coordinates } = poissonSystem(107_000),
      system = { matrix: uploadMatrix(arena, stiffness), coordinates, isDefinite: true };
    const analysis = analyse(arena, system.matrix, coordinates),
      factors = new CholeskyFactors(arena, analysis),
      { order, rank, columns, rowOffsets, entryOffsets, panels, rows } = analysis.layout;
    const layout = {
      order: order.slice(),
      rank: rank.slice(),
      columns: columns.slice(),
      rowOffsets: rowOffsets.slice(),
      entryOffsets: entryOffsets.slice(),
      panels: panels.slice(),
      rows: rows.slice(),
    };
    const entries = new Float64Array(analysis.entryCount);
    return {
      ours: () => factors.factor(system),
      baseline: () => plainFactor(layout, stiffness, entries),
      answers: () => [factorDiagonal(layout, factors.entries), factorDiagonal(layout, entries)],
    };
  },
};

export const cg: Comparison = {
  name: "cg",
  description: "Jacobi-preconditioned CG to 1e-10 on a Poisson matrix of about 40,000 unknowns",
  prepare(arena) {
    const { stiffness, load } = poissonSystem(21_000),
      b = arena.doublesOf(load),
      x = arena.doubles(load.length);
    const solver = new CgSolver(
      arena,
      { matrix: uploadMatrix(arena, stiffness), isDefinite: true },
      { tolerance: 1e-10, preconditioner: "jacobi" },
    );
    let expected = load;
    return {
      tolerance: 1e-8,
      ours: () => void solver.solve(b, x),
      baseline: () => void (expected = plainCg(stiffness, load, 1e-10)),
      answers: () => [x, expected],
    };
  },
};
