/** The iterative solver as users call it. */
import { PolytopalError } from "../errors.ts";
import type { Points } from "../geometry/points.ts";
import { checked, integer, optional, points, type Shape } from "../options.ts";
import { Arena } from "../wasm/heap.ts";
import { CgSolver, type IterationOptions, iterationShape } from "./cg.ts";
import { isChainedDiagonallyDominant } from "./dominance.ts";
import { rowCoordinates, uploadSquare, uploadVector } from "./input.ts";
import type { SparseMatrix } from "./matrix.ts";
import { MAX_COMPONENTS, uniformNodes } from "./near-null-space.ts";
import type { Motions } from "./system.ts";

export interface ConjugateGradientOptions extends IterationOptions {
  /** The unknowns of each node, which are consecutive rows. Default 1. */
  readonly components?: number;
  /** A point for each row. With as many components as dimensions, they give multigrid a solid's rotations. */
  readonly coordinates?: Points;
}

export interface ConjugateGradientResult {
  readonly x: Float64Array;
  readonly iterations: number;
  /** |b − A x| / |b|, computed afresh from x. */
  readonly residual: number;
}

const shape: Shape<ConjugateGradientOptions> = {
  ...iterationShape,
  components: optional(integer(1, MAX_COMPONENTS)),
  coordinates: optional(points),
};
/** The axes that each rotation turns into each other. */
const PLANES = [
  [0, 1],
  [1, 2],
  [2, 0],
];

/** A translation for each component and, for a solid, its rotations about the first node. */
function rigidMotions(arena: Arena, rows: number, components: number, coordinates?: Float64Array): Motions {
  const planes = coordinates?.length === rows * components ? PLANES.slice(0, (components * (components - 1)) / 2) : [];
  const count = components + planes.length,
    values = arena.doubles(rows * count);
  for (let row = 0; row < rows; row++) {
    const kind = row % components;
    values[row * count + kind] = 1;
    for (let m = 0; coordinates && m < planes.length; m++) {
      const [a, b] = planes[m],
        other = a + b - kind;
      if (kind === a || kind === b)
        values[row * count + components + m] =
          (kind === a ? -1 : 1) * (coordinates[row * components + other] - coordinates[other]);
    }
  }
  return { count, values, components, ...uniformNodes(arena, rows, components) };
}

/** Solves A x = b for a symmetric positive definite matrix, of which both triangles are stored. */
export function conjugateGradient(
  source: SparseMatrix,
  b: ArrayLike<number>,
  options: ConjugateGradientOptions = {},
): ConjugateGradientResult {
  const { components = 1 } = checked("conjugateGradient", shape, options);
  using arena = new Arena();
  const matrix = uploadSquare(arena, source),
    { rows } = matrix,
    coordinates = rowCoordinates(options.coordinates, rows);
  if (rows % components !== 0)
    throw new PolytopalError(
      "invalid-input",
      `the matrix has ${rows} rows, which is no multiple of ${components} components`,
    );
  const load = uploadVector(arena, "b", b, rows),
    x = arena.doubles(rows);
  const system = {
    matrix,
    isDefinite: false,
    mayBeSingular: !isChainedDiagonallyDominant(matrix),
    motions: (work: Arena) => rigidMotions(work, rows, components, coordinates),
  };
  const { iterations, residual } = new CgSolver(arena, system, options).solve(load, x);
  return { x: x.slice(), iterations, residual };
}
