/** Problems with closed-form solutions whose matrices are ill-conditioned or singular. */
import { box, diffusion, elasticity, gridMesh, Mesh, type Problem, refineMesh, vem } from "../../src/index.ts";

export function createGrid(max: number[], divisions: number | number[]): Mesh {
  return gridMesh({ domain: box({ min: max.map(() => 0), max }), divisions });
}

interface LayerOptions {
  readonly dimension: number;
  /** Of the middle half; the outer quarters have 1. */
  readonly conductivity: number;
  readonly offset: number;
}

/** Three layers in series, with a difference of 1 between the ends, and the flux through them. */
export function createLayeredProblem({ dimension, conductivity, offset }: LayerOptions): {
  problem: Problem;
  flux: number;
} {
  const problem: Problem = {
    mesh: dimension === 2 ? createGrid([1, 1], 36) : createGrid([1, 1, 1], 12),
    physics: diffusion({ conductivity: `abs(x - 0.5) < 0.25 ? ${conductivity} : 1` }),
    boundary: [
      { on: "left", value: offset + 1 },
      { on: "right", value: offset },
    ],
  };
  return { problem, flux: 1 / (0.5 + 0.5 / conductivity) };
}

/** Two squares that share one vertex. The second one is unloaded, so the load is orthogonal to its rotation. */
export function createHingedProblem(): Problem {
  const squares = Mesh.from({
    vertices: [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
      [2, 1],
      [2, 2],
      [1, 2],
    ],
    cells: [
      [0, 1, 2, 3],
      [2, 4, 5, 6],
    ],
  });
  return {
    mesh: refineMesh({ mesh: squares, levels: 4 }),
    element: vem(),
    physics: elasticity({ young: 1e3, poisson: 0.3 }),
    boundary: [
      { where: "x == 0", clamped: true },
      { where: "y == 0", traction: [0, 1] },
    ],
  };
}
