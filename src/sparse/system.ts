import type { Arena } from "../wasm/heap.ts";
import type { HeapMatrix } from "./matrix.ts";

/** The motions that cost little or no energy. All arrays are in the heap. */
export interface Motions {
  readonly count: number;
  /** [row][motion]. The first `components` motions each move one component. */
  readonly values: Float64Array;
  readonly components: number;
  /** Per row: the first row of its node, and its component. */
  readonly leaders: Int32Array;
  readonly kinds: Int32Array;
}

/**
 * Writes b − A (x + correction) to `residual`, more accurately than rounding that sum or the entries of A allows, and
 * an estimate of the error that remains in it to `roundOff`. All vectors are in the heap. The last call of a solve
 * passes its final solution.
 */
export type ResidualFunction = (
  x: Float64Array,
  correction: Float64Array,
  residual: Float64Array,
  roundOff: Float64Array,
) => void;

/** A matrix, and what its maker knows that helps to solve with it. */
export interface System {
  readonly matrix: HeapMatrix;
  /** Whether the matrix is symmetric and should be positive definite. */
  readonly isDefinite: boolean;
  /** For a symmetric matrix that is definite more often than not, such as a tangent: `auto` tries Cholesky before LU. */
  readonly mayBeDefinite?: boolean;
  /** Whether `auto` should factor the matrix if that fits: multigrid would be slow, or many solves are to come. */
  readonly prefersDirect?: boolean;
  /** What multigrid must keep on its coarse levels. By default, the constant. */
  readonly motions?: (arena: Arena) => Motions;
  /** Whether the matrix may be singular although it should be definite. `cg` then tests that with an additional solve. */
  readonly mayBeSingular?: boolean;
  /** For a system with one right-hand side. The solvers refine their solution with it if round-off is significant. */
  readonly evaluateResidual?: ResidualFunction;
  /**
   * For a caller that corrects the solution itself, as Newton's method does. It receives the estimated relative error
   * that round-off causes in each solution, and the limit on that error is then 50% instead of 1%.
   */
  readonly onRoundOffError?: (relativeError: number) => void;
  /** The flat position of each row. */
  readonly coordinates?: Float64Array;
  /** Names a row in errors. */
  readonly describeRow?: (row: number) => string;
}

/** How a linear system was solved. */
export interface SolverReport {
  readonly type: string;
  /** 0 for a direct solver. */
  readonly iterations: number;
  /** |b − A x| / |b| */
  readonly residual: number;
}

/** A solver that is ready for right-hand sides. It lasts as long as the arena that it was made in. */
export interface PreparedSolver {
  /** Both vectors are in the heap. */
  solve(b: Float64Array, x: Float64Array): SolverReport;
  /** Takes new values on the same pattern, in the same arrays or others, and keeps the ordering. They must last while it solves. */
  refactor(system: System): void;
}

export function rowName({ describeRow }: System, row: number): string {
  return describeRow ? describeRow(row) : `row ${row}`;
}
