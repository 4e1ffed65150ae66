/** Iterative refinement for every solver, and the estimate of the error that round-off leaves in a solution. */
import { sparseKernels } from "../wasm/generated/sparse.ts";
import { Arena } from "../wasm/heap.ts";
import { AndersonAcceleration } from "./anderson.ts";
import type { ErrorNorms } from "./error-norms.ts";
import { largestSize, type ScaledProblem } from "./scaled.ts";
import type { ResidualFunction } from "./system.ts";
import { addScaled } from "./vectors.ts";

/** A relative correction below this ends the refinement. */
const CONVERGENCE_TOLERANCE = 1e-9;
/** A step is stagnant if its correction is above this fraction of the smallest one so far. */
const MAX_CONTRACTION = 0.5;
const MAX_STAGNANT_STEPS = 4;
const MAX_STEPS = 30;
const LARGE_CHANGE = 0.1;
/** The ratio of the error in the forces to the last correction, which is about 10 in a beam. */
const CORRECTION_SAFETY_FACTOR = 10;
/** Round-off is negligible while its estimated relative effect on the values and the fluxes is below this. */
export const NEGLIGIBLE_ERROR = 1e-6;
/** The assumed relative error of the largest term of each row of A x, if nothing more is known about the entries of A. */
export const ENTRY_ERROR = 2 * Number.EPSILON;

/** Overwrites `vector` with an approximation of A⁻¹ `vector`. */
export type InverseOperator = (vector: Float64Array) => void;

/** Writes an estimate of the error that rounding the entries of A causes in A x. */
function estimateProductError({ blocks, system }: ScaledProblem, x: Float64Array, error: Float64Array): void {
  blocks.run((first, last) =>
    sparseKernels().largestTerms.job(system.matrix.address, x, ENTRY_ERROR, error, first, last),
  );
}

/** Returns an estimate of the error that rounding the entries of A causes in `x`, relative to the range of `x`. */
export function estimateSensitivity(
  problem: ScaledProblem,
  norms: ErrorNorms,
  x: Float64Array,
  applyInverse: InverseOperator,
): number {
  using arena = new Arena();
  const change = arena.doubles(x.length);
  estimateProductError(problem, x, change);
  applyInverse(change);
  return norms.getRelativeChange(change, x);
}

/** Calls `evaluate`, which works with the unscaled right-hand side, for vectors of the scaled problem. */
function evaluateScaled(evaluate: ResidualFunction, scale: number, ...vectors: Parameters<ResidualFunction>): void {
  const multiply = (factor: number): void => {
    for (const vector of vectors) for (let row = 0; row < vector.length; row++) vector[row] *= factor;
  };
  // The scale is a power of two, so this is exact.
  multiply(1 / scale);
  evaluate(...vectors);
  multiply(scale);
}

/** Corrects `x` with the residual of the matrix, and returns an estimate of its error relative to its largest entry. */
export function refineWithMatrix(problem: ScaledProblem, x: Float64Array, applyInverse: InverseOperator): number {
  using arena = new Arena();
  const correction = arena.doubles(x.length);
  const solveAndMeasure = (): number => {
    applyInverse(correction);
    return largestSize(correction) / largestSize(x);
  };
  let change = Infinity;
  for (let step = 0; step < MAX_STEPS && change > CONVERGENCE_TOLERANCE; step++) {
    const previousChange = change;
    problem.residual(x, correction);
    change = solveAndMeasure();
    addScaled(x, 1, correction);
    if (change > MAX_CONTRACTION * previousChange) break;
  }
  // Corrections converge only if rounding the residual has little effect, and then so has rounding the entries.
  if (change <= CONVERGENCE_TOLERANCE) return change;
  estimateProductError(problem, x, correction);
  return Math.max(change, solveAndMeasure());
}

/**
 * Corrects `x` with the residual that `evaluate` gives, until the corrections are within the error of that residual.
 * Returns an estimate of the relative error in `x` and in its differences.
 */
function refineWithFunction(
  problem: ScaledProblem,
  evaluate: ResidualFunction,
  norms: ErrorNorms,
  x: Float64Array,
  applyInverse: InverseOperator,
): number {
  using arena = new Arena();
  const [zero, correction, roundOff] = [0, 1, 2].map(() => arena.doubles(x.length));
  const solveAndMeasure = (vector: Float64Array): number => {
    applyInverse(vector);
    return norms.getRelativeChange(vector, x);
  };
  const acceleration = new AndersonAcceleration();
  let change = Infinity;
  let minChange = Infinity;
  let roundOffError = 0;
  let stagnantSteps = 0;
  for (let step = 1; ; step++) {
    evaluateScaled(evaluate, problem.scale, x, zero, correction, roundOff);
    // The estimate is out of date only after a large change in x.
    if (change * acceleration.amplification > LARGE_CHANGE) roundOffError = solveAndMeasure(roundOff);
    change = solveAndMeasure(correction);
    stagnantSteps = change < MAX_CONTRACTION * minChange ? 0 : stagnantSteps + 1;
    minChange = Math.min(minChange, change);
    const isStagnant = stagnantSteps > (change < NEGLIGIBLE_ERROR ? 0 : MAX_STAGNANT_STEPS);
    if (!(change > Math.max(CONVERGENCE_TOLERANCE, roundOffError)) || isStagnant || step === MAX_STEPS) break;
    acceleration.extrapolate(correction);
    addScaled(x, 1, correction);
  }
  evaluateScaled(evaluate, problem.scale, x, correction, zero, roundOff);
  addScaled(x, 1, correction);
  return acceleration.amplification * (change <= roundOffError ? roundOffError : CORRECTION_SAFETY_FACTOR * change);
}

/** Refines `x` with the most accurate residual that the system has, and returns an estimate of its relative error. */
export function refineSolution(
  problem: ScaledProblem,
  norms: ErrorNorms,
  x: Float64Array,
  applyInverse: InverseOperator,
): number {
  const { evaluateResidual } = problem.system;
  return evaluateResidual
    ? refineWithFunction(problem, evaluateResidual, norms, x, applyInverse)
    : refineWithMatrix(problem, x, applyInverse);
}
