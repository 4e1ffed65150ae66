/** The recurrence of preconditioned conjugate gradients. */
import { PolytopalError } from "../errors.ts";
import { sparseKernels } from "../wasm/generated/sparse.ts";
import type { Arena } from "../wasm/heap.ts";
import { RowBlocks } from "./blocks.ts";
import { EXPECTED_PASSES, type Preconditioner } from "./jacobi.ts";
import { largestAt, largestSize } from "./scaled.ts";
import { rowName, type System } from "./system.ts";

export interface IterationLimits {
  /** Returns the limit for a run, given the fraction of the required digits that it has gained. */
  readonly getMaxIterations: (progress: number) => number;
  /** Returns whether to fail the first run before that limit. */
  readonly givesUp: (iterations: number, progress: number) => boolean;
}

export interface StoppingTest {
  /** The factor by which |r| must decrease. Default 1. */
  readonly reduction?: number;
  /** An additional condition, which is evaluated once |r| is small enough. */
  readonly isConverged?: () => boolean;
  /** For x that starts at 0: xᵀ A x / xᵀ D x below this, where D is the diagonal of A, shows that A is singular. */
  readonly minRayleighQuotient?: number;
}

/** The reduction that progress is measured against if a run gives none. */
const TYPICAL_REDUCTION = 1e-6;

/** All vectors are in the heap, with a zero after their last row. */
export class CgIteration {
  /** The residual, which the caller sets before each run. */
  readonly r: Float64Array;
  /** M⁻¹ r for the preconditioner M, whenever `isConverged` is called. */
  readonly z: Float64Array;
  /** The iterations of all runs. */
  count = 0;
  /** The smallest pᵀ A p / pᵀ M p so far, and at most 1. It estimates the smallest eigenvalue of M⁻¹ A from above. */
  minEigenvalue = 1;
  /** The factor by which the current run has reduced √(rᵀ M⁻¹ r). */
  energyReduction = 1;
  private readonly p: Float64Array;
  private readonly blocks: RowBlocks;
  private readonly system: System;
  private readonly precondition: Preconditioner;
  private readonly limits: IterationLimits;

  constructor(arena: Arena, system: System, precondition: Preconditioner, limits: IterationLimits) {
    const { rows, indices } = system.matrix;
    this.r = arena.doubles(rows + 1);
    this.z = arena.doubles(rows + 1);
    this.p = arena.doubles(rows + 1);
    this.blocks = new RowBlocks(rows, indices.length, EXPECTED_PASSES);
    this.system = system;
    this.precondition = precondition;
    this.limits = limits;
  }

  /** Adds A⁻¹ r to `x`, to the accuracy that `test` requires. */
  run(x: Float64Array, test: StoppingTest): void {
    const kernels = sparseKernels();
    const { r, z, p, blocks, limits } = this;
    const { address } = this.system.matrix;
    const { reduction, isConverged, minRayleighQuotient } = test;
    const isFirstRun = this.count === 0;
    const initialSquaredNorm = blocks.sum((first, last) => kernels.dotRows.job(r, r, first, last));
    let residual = 1;
    let initialProduct = 0;
    let previousProduct = Infinity;
    // xᵀ A x if x starts at 0, and pᵀ M p, by their recurrences.
    let energy = 0;
    let directionNorm = 0;
    for (let iterations = 0; ; iterations++) {
      const isReduced = reduction === undefined || residual <= reduction;
      if (isReduced && !isConverged) return;
      const product = this.precondition(r, z);
      if (product === 0 && largestSize(z) * largestSize(r) === 0) return;
      initialProduct ||= product;
      this.energyReduction = Math.sqrt(product / initialProduct);
      if (isReduced && isConverged?.()) return;
      const progress = Math.log(this.energyReduction) / Math.log(reduction ?? TYPICAL_REDUCTION);
      if (iterations >= limits.getMaxIterations(progress) || (isFirstRun && limits.givesUp(iterations, progress)))
        throw this.createStallError(residual, "use cholesky, or raise maxIterations");

      const beta = product / previousProduct;
      blocks.run((first, last) => kernels.redirect.job(beta, z, p, first, last));
      // From here on, z holds A p.
      const curvature = blocks.sum((first, last) => kernels.multiplyRows.job(address, p, z, first, last));
      if (!(curvature > 0 && product > 0)) throw this.createSingularError(p);
      const step = product / curvature;
      const squaredNorm = blocks.sum((first, last) => kernels.advance.job(step, p, z, x, r, first, last));
      energy += step * product;
      if (minRayleighQuotient) {
        const diagonalEnergy = blocks.sum((first, last) => kernels.diagonalEnergy.job(address, x, first, last));
        if (energy < minRayleighQuotient * diagonalEnergy) throw this.createSingularError(x);
      }
      residual = Math.sqrt(squaredNorm / initialSquaredNorm);
      directionNorm = product + beta * beta * directionNorm;
      this.minEigenvalue = Math.min(this.minEigenvalue, curvature / directionNorm);
      previousProduct = product;
      this.count++;
    }
  }

  createStallError(residual: number, remedy: string): PolytopalError {
    return new PolytopalError(
      "not-converged",
      `cg stalled at a residual of ${residual.toExponential(1)} after ${this.count} iterations; ${remedy}`,
    );
  }

  private createSingularError(nullVector: Float64Array): PolytopalError {
    return new PolytopalError(
      "singular",
      `cg found in iteration ${this.count + 1} that the matrix is singular or not positive definite, most of all at ${rowName(this.system, largestAt(nullVector))}`,
    );
  }
}
