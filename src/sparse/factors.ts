/** Solves with the factors of a matrix, and refines the solution where round-off requires it. */
import { Arena } from "../wasm/heap.ts";
import { ErrorNorms } from "./error-norms.ts";
import { getNearNullSpace } from "./near-null-space.ts";
import { estimateSensitivity, NEGLIGIBLE_ERROR, refineSolution, refineWithMatrix } from "./refine.ts";
import { ScaledProblem } from "./scaled.ts";
import type { SolverReport, System } from "./system.ts";

export interface Factors {
  readonly type: "cholesky" | "lu";
  /** Whether the factorisation is backward stable, and no pivot came near round-off. */
  readonly isStable: boolean;
  factor(system: System): void;
  /** x = A⁻¹ b, where x may be b. */
  substitute(b: Float64Array, x: Float64Array): void;
}

/** Refines `x` if necessary, and returns an estimate of its relative error. */
function improveSolution(factors: Factors, problem: ScaledProblem, x: Float64Array): number {
  const { system } = problem;
  const applyInverse = (vector: Float64Array): void => factors.substitute(vector, vector);
  const isRoundOffNegligible = factors.isStable && problem.roundingError(x) < NEGLIGIBLE_ERROR;
  const error = isRoundOffNegligible ? 0 : refineWithMatrix(problem, x, applyInverse);
  if (!system.evaluateResidual) return error;
  using arena = new Arena();
  const norms = new ErrorNorms(arena, system.matrix, getNearNullSpace(arena, system));
  const isAccurate =
    error < NEGLIGIBLE_ERROR &&
    norms.getRelativeRoundOff(x) < NEGLIGIBLE_ERROR &&
    estimateSensitivity(problem, norms, x, applyInverse) < NEGLIGIBLE_ERROR;
  return isAccurate ? error : refineSolution(problem, norms, x, applyInverse);
}

export function solveFactored(factors: Factors, system: System, b: Float64Array, result: Float64Array): SolverReport {
  using arena = new Arena();
  const problem = new ScaledProblem(system, b, 1);
  const [x, r] = [0, 1].map(() => arena.uninitialised<Float64Array>(Float64Array, system.matrix.rows));
  problem.copyLoad(x);
  factors.substitute(x, x);
  const error = problem.norm === 0 ? 0 : improveSolution(factors, problem, x);
  const residual = problem.residual(x, r);
  problem.accept(x, error, result);
  return { type: factors.type, iterations: 0, residual };
}
