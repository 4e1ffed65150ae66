/** Keeps backward Euler steps of diffusion within the range of their data, for DOFs that are the values at the vertices. */
import type { HeapMatrix } from "../../sparse/matrix.ts";
import { accumulateSpuriousDrift, type DiffusionStep, widenRangeByLoads } from "./extrema.ts";
import { getRange, limitToRange, RANGE_TOLERANCE, type ValueRange } from "./limiter.ts";

/** The spurious drift at which the mass is lumped, relative to the range of the solution. */
const MAX_DRIFT = 0.005;

export class RangeGuard {
  /** The consistent mass is the more accurate, and is kept for as long as the solution is smooth on the scale of the cells. */
  isLumped: boolean;
  /** Of the values that the data have allowed so far. */
  #range: ValueRange;
  readonly #drift: Float64Array;

  constructor(initial: Float64Array, isLumped: boolean) {
    this.isLumped = isLumped;
    this.#range = getRange(initial);
    this.#drift = new Float64Array(initial.length);
  }

  /** Returns whether a step that has just been solved for must be repeated with a lumped mass. */
  switchToLumped(step: DiffusionStep): boolean {
    if (this.isLumped) return false;
    const { min, max } = getRange(
      step.start.map((value, i) => value + step.change[i]),
      this.#range,
    );
    this.isLumped = accumulateSpuriousDrift(step, this.#drift) > MAX_DRIFT * (max - min);
    return this.isLumped;
  }

  /**
   * Limits u, the end of a step with this `matrix`, since the stiffness of stretched or obtuse cells overshoots even with a
   * lumped mass. `dofToRow` is negative at the DOFs that have the `dirichletValues`.
   */
  limit(
    u: Float64Array,
    step: DiffusionStep,
    matrix: HeapMatrix,
    dirichletValues: Float64Array,
    dofToRow: Int32Array,
  ): void {
    const earlier = getRange(dirichletValues, this.#range);
    const { min, max } = getRange(u, earlier);
    const tolerance = RANGE_TOLERANCE * (max - min);
    this.#range = earlier;
    if (min >= earlier.min - tolerance && max <= earlier.max + tolerance) return;
    const allowed = widenRangeByLoads(step, earlier);
    limitToRange(matrix, u, allowed, tolerance, (dof) => dofToRow[dof] >= 0);
    this.#range = { min: Math.max(min, allowed.min), max: Math.min(max, allowed.max) };
  }
}
