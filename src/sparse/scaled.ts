/** What all solvers share: a right-hand side scaled to order 1, so that no norm overflows, and the check of the answer. */
import { PolytopalError } from "../errors.ts";
import { sparseKernels } from "../wasm/generated/sparse.ts";
import { RowBlocks } from "./blocks.ts";
import { rowName, type System } from "./system.ts";

/** The estimated relative error above which a solution is rejected. */
export const MAX_ERROR = 1e-2;
/** The same for a caller that corrects the solution itself. */
const MAX_CORRECTED_ERROR = 0.5;

/** The place of the entry that is largest in size, or of the first NaN. */
export function largestAt(vector: Float64Array): number {
  let best = 0;
  for (let i = 0, largest = 0; i < vector.length; i++) {
    if (Math.abs(vector[i]) <= largest) continue;
    if (Number.isNaN(vector[i])) return i;
    largest = Math.abs(vector[(best = i)]);
  }
  return best;
}

export function largestSize(vector: Float64Array): number {
  return Math.abs(vector[largestAt(vector)] ?? 0);
}

export function formatPercentage(fraction: number): string {
  return fraction < 1 ? `${Number((100 * fraction).toPrecision(2))}%` : "100% or more";
}

function overflow(): PolytopalError {
  return new PolytopalError(
    "not-converged",
    "the solution overflows; use units in which the coefficients are nearer to 1",
  );
}

/** A x = scale · b, where the scale is a power of two. */
export class ScaledProblem {
  readonly blocks: RowBlocks;
  readonly scale: number;
  /** Of the scaled right-hand side. */
  readonly norm: number;
  readonly system: System;
  private readonly b: Float64Array;

  constructor(system: System, b: Float64Array, passes: number) {
    this.system = system;
    this.b = b;
    const { rows, indices } = system.matrix,
      largest = largestSize(b.subarray(0, rows));
    if (!Number.isFinite(largest)) throw overflow();
    const scale = (this.scale = 2 ** -Math.max(-1000, Math.floor(Math.log2(largest || 1))));
    let sum = 0;
    for (let i = 0; i < rows; i++) sum += (scale * b[i]) ** 2;
    this.norm = Math.sqrt(sum);
    this.blocks = new RowBlocks(rows, indices.length, passes);
  }

  copyLoad(target: Float64Array): void {
    const { b, scale } = this;
    for (let i = 0, { rows } = this.system.matrix; i < rows; i++) target[i] = scale * b[i];
  }

  /** Writes the residual, and returns its relative norm. */
  residual(x: Float64Array, r: Float64Array): number {
    const squared = this.blocks.sum((first, last) =>
      sparseKernels().residualRows.job(this.system.matrix.address, this.scale, this.b, x, r, first, last),
    );
    if (!Number.isFinite(squared)) throw overflow();
    return squared === 0 ? 0 : Math.sqrt(squared) / this.norm;
  }

  /** x · A x, for a solution x. */
  private energy(x: Float64Array): number {
    const { b, scale } = this;
    let sum = 0;
    for (let i = 0, { rows } = this.system.matrix; i < rows; i++) sum += scale * b[i] * x[i];
    return sum;
  }

  /** The share of a solution's energy that rounding the entries of a definite matrix can change. */
  roundingError(x: Float64Array): number {
    const gross = this.blocks.sum((first, last) =>
      sparseKernels().diagonalEnergy.job(this.system.matrix.address, x, first, last),
    );
    const energy = this.energy(x);
    return gross === 0 ? 0 : ((Number.EPSILON / 2) * gross) / Math.abs(energy);
  }

  /** Writes the solution for the caller's b, unless its estimated relative error is too large. */
  accept(x: Float64Array, error: number, result: Float64Array): void {
    const { system, scale } = this,
      { rows } = system.matrix,
      worst = largestAt(x.subarray(0, rows));
    if (rows > 0 && !Number.isFinite(x[worst] / scale)) throw overflow();
    if (!(error <= (system.onRoundOffError ? MAX_CORRECTED_ERROR : MAX_ERROR))) {
      throw new PolytopalError(
        "singular",
        `the matrix is so ill-conditioned that round-off in double precision may change the solution by ${formatPercentage(error)}; the solution is largest at ${rowName(system, worst)}`,
      );
    }
    system.onRoundOffError?.(error);
    for (let i = 0; i < rows; i++) result[i] = x[i] / scale;
  }
}
