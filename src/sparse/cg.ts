/** Preconditioned conjugate gradients: when to stop, when to refine, and when to reject the matrix. */
import { PolytopalError } from "../errors.ts";
import { seededRandom } from "../geometry/random.ts";
import { between, integer, oneOf, optional, type Shape } from "../options.ts";
import { Arena } from "../wasm/heap.ts";
import { CgIteration, type IterationLimits } from "./cg-iteration.ts";
import { ErrorNorms } from "./error-norms.ts";
import { EXPECTED_PASSES, jacobi, type Preconditioner } from "./jacobi.ts";
import { multigrid } from "./multigrid.ts";
import { getNearNullSpace } from "./near-null-space.ts";
import { estimateSensitivity, NEGLIGIBLE_ERROR, refineSolution } from "./refine.ts";
import { largestSize, ScaledProblem } from "./scaled.ts";
import { checkSymmetric } from "./symmetry.ts";
import type { PreparedSolver, SolverReport, System } from "./system.ts";

export interface IterationOptions {
  /** On |b − A x| / |b|. By default the iteration continues until the solution and its fluxes are accurate. */
  readonly tolerance?: number;
  /** Default: 1000, or up to 20,000 while the iteration converges; with Jacobi, ten times the rows if that is more. */
  readonly maxIterations?: number;
  /** Default `multigrid`. */
  readonly preconditioner?: "multigrid" | "jacobi";
}

export const iterationShape: Shape<IterationOptions> = {
  tolerance: optional(between(1e-16, 0.1)),
  maxIterations: optional(integer(1)),
  preconditioner: optional(oneOf("multigrid", "jacobi")),
};

/** The default stopping test requires all three: |b − A x| / |b|, each row's residual, and the estimated error in x. */
const DEFAULT_TOLERANCE = 1e-10;
const ROW_TOLERANCE = 1e-8;
const ERROR_TOLERANCE = 1e-6;
/** The factor by which the solve for a correction reduces its preconditioned residual, at least. */
const CORRECTION_TOLERANCE = 1e-3;
/** With an explicit `tolerance`, the solution is refined only if round-off may cause a relative error above this. */
const MAX_UNREFINED_ERROR = 1e-4;
/** The probability that the test with a random right-hand side does not detect a singular matrix. */
const MISS_PROBABILITY = 1e-3;
/** That test rejects a matrix if it finds xᵀ A x / xᵀ D x below this, where D is the diagonal of A. */
const MIN_RAYLEIGH_QUOTIENT = 1e-14;
/** By default a run may exceed the first number of iterations only at a rate that converges within the second. */
export const BASE_ITERATIONS = 1000;
const MAX_ITERATIONS = 20_000;

interface Setup {
  readonly precondition: Preconditioner;
  readonly norms: ErrorNorms;
  /** Whether the matrix is known to be nonsingular. */
  isNonsingular: boolean;
}

/** Returns whether the last step of `iteration` left `x` and the fluxes that follow from it accurate. */
function isAccurate(iteration: CgIteration, norms: ErrorNorms, x: Float64Array): boolean {
  const scale = norms.getScale(x);
  return (
    largestSize(iteration.z) <= ERROR_TOLERANCE * iteration.minEigenvalue * scale &&
    norms.getRelativeResidual(iteration.r, x, scale) <= ROW_TOLERANCE
  );
}

export class CgSolver implements PreparedSolver {
  /** Ends a solve as stalled, given its iterations and the share of the digits that they have gained. */
  givesUp: IterationLimits["givesUp"] = () => false;
  private readonly storage: Arena;
  private setup?: Setup;
  private system: System;
  private readonly options: IterationOptions;

  constructor(arena: Arena, system: System, options: IterationOptions) {
    this.system = system;
    this.options = options;
    this.storage = arena.child();
    this.refactor(system);
  }

  refactor(system: System): void {
    const { storage } = this;
    this.system = system;
    this.setup = undefined;
    storage.dispose();
    if (!system.isDefinite && !system.mayBeDefinite) checkSymmetric(system, "cg");
    using work = new Arena();
    const motions = getNearNullSpace(work, system);
    this.setup = {
      precondition:
        this.options.preconditioner === "jacobi" ? jacobi(storage, system) : multigrid(storage, system, motions),
      norms: new ErrorNorms(storage, system.matrix, motions),
      isNonsingular: !system.mayBeSingular,
    };
  }

  solve(b: Float64Array, result: Float64Array): SolverReport {
    const { system, setup } = this;
    if (!setup) throw new PolytopalError("singular", "the last matrix had no preconditioner");
    if (!setup.isNonsingular) this.assertNonsingular(setup);
    const { tolerance, maxIterations } = this.options;
    using arena = new Arena();
    const problem = new ScaledProblem(system, b, EXPECTED_PASSES);
    const iteration = new CgIteration(arena, system, setup.precondition, this.getLimits(maxIterations));
    const x = arena.doubles(system.matrix.rows + 1);
    let error = 0;
    let residual = 0;
    if (problem.norm > 0) {
      residual = this.reduceResidual(problem, iteration, setup.norms, x);
      if (this.needsRefinement(problem, iteration, setup, x)) {
        error = this.refine(problem, iteration, setup.norms, x);
        residual = problem.residual(x, iteration.r);
      }
    }
    if (tolerance !== undefined && residual > tolerance)
      throw iteration.createStallError(residual, "round-off allows no less, so raise the tolerance");
    problem.accept(x, error, result);
    return { type: "cg", iterations: iteration.count, residual };
  }

  private getLimits(maxIterations?: number): IterationLimits {
    const { givesUp } = this;
    if (maxIterations !== undefined) return { getMaxIterations: () => maxIterations, givesUp };
    const baseLimit = Math.max(
      BASE_ITERATIONS,
      this.options.preconditioner === "jacobi" ? 10 * this.system.matrix.rows : 0,
    );
    return { getMaxIterations: (progress) => Math.max(baseLimit, MAX_ITERATIONS * Math.min(1, progress)), givesUp };
  }

  /** Solves for `x` from 0, and returns its true relative residual. */
  private reduceResidual(problem: ScaledProblem, iteration: CgIteration, norms: ErrorNorms, x: Float64Array): number {
    const { tolerance = DEFAULT_TOLERANCE } = this.options;
    const isDefault = this.options.tolerance === undefined;
    problem.copyLoad(iteration.r);
    iteration.run(x, {
      reduction: tolerance,
      isConverged: isDefault ? () => isAccurate(iteration, norms, x) : undefined,
    });
    // The recurrence drifts from the true residual, so it restarts from that for as long as this helps.
    for (let previous = 1; ;) {
      const residual = problem.residual(x, iteration.r);
      if (residual <= tolerance || residual >= previous / 2) return residual;
      iteration.run(x, { reduction: Math.max(tolerance / 2 / residual, 0.01) });
      previous = residual;
    }
  }

  /** Returns whether round-off may be significant in `x`. A preconditioner step, scaled by its spectrum, bounds A⁻¹. */
  private needsRefinement(problem: ScaledProblem, iteration: CgIteration, setup: Setup, x: Float64Array): boolean {
    const sensitivity =
      estimateSensitivity(problem, setup.norms, x, (vector) => {
        setup.precondition(vector, iteration.z);
        vector.set(iteration.z);
      }) / iteration.minEigenvalue;
    if (this.options.tolerance !== undefined) return !(sensitivity < MAX_UNREFINED_ERROR);
    return !(sensitivity < NEGLIGIBLE_ERROR && setup.norms.getRelativeRoundOff(x) < NEGLIGIBLE_ERROR);
  }

  /** Refines `x`, and returns an estimate of its relative error. */
  private refine(problem: ScaledProblem, iteration: CgIteration, norms: ErrorNorms, x: Float64Array): number {
    const applyInverse = (vector: Float64Array): void => {
      iteration.r.set(vector);
      vector.fill(0);
      iteration.run(vector, {
        isConverged: () => iteration.energyReduction <= CORRECTION_TOLERANCE && isAccurate(iteration, norms, x),
      });
    };
    return refineSolution(problem, norms, x, applyInverse);
  }

  /** Solves for a random right-hand side, whose component along a null vector no iteration can reduce. */
  private assertNonsingular(setup: Setup): void {
    const { rows } = this.system.matrix;
    const { diagonal } = setup.norms;
    using arena = new Arena();
    // A low `maxIterations` is meant for the caller's own right-hand side.
    const { maxIterations = 0 } = this.options;
    const limits = this.getLimits(maxIterations > BASE_ITERATIONS ? maxIterations : undefined);
    const iteration = new CgIteration(arena, this.system, setup.precondition, limits);
    const { r } = iteration;
    const random = seededRandom(1);
    for (let row = 0; row < rows; row++) r[row] = Math.sqrt(diagonal[row]) * (2 * random() - 1);
    const isConverged = (): boolean => {
      let squaredNorm = 0;
      for (let row = 0; row < rows; row++) squaredNorm += (r[row] / diagonal[row]) * r[row];
      return squaredNorm <= (MISS_PROBABILITY / 2) ** 2;
    };
    iteration.run(arena.doubles(rows + 1), { isConverged, minRayleighQuotient: MIN_RAYLEIGH_QUOTIENT });
    setup.isNonsingular = true;
  }
}
