/** Takes a solid from one equilibrium on the stable branch to the next. */
import { PolytopalError } from "../../errors.ts";
import { computeDotProduct } from "../../sparse/vectors.ts";
import type { Arena } from "../../wasm/heap.ts";
import type { LoadStep } from "../solution.ts";
import { curveRecorder } from "./curve.ts";
import type { Equilibrium } from "./equilibrium.ts";
import { findEquilibrium } from "./newton.ts";
import { StabilityCheck } from "./stability.ts";

/** A step that loses stability is cut until the critical load factor has this relative accuracy. */
export const CRITICAL_LOAD_TOLERANCE = 1e-5;
/** An increment that is this many times the predicted one may belong to another branch. */
const MAX_GROWTH = 3;

export function formatLoadFactor(t: number): string {
  return `t = ${Number(t.toPrecision(6))}`;
}

export class PathFollower {
  readonly loadSteps: LoadStep[] = [];
  /** Whether an attempt has ended in an unstable state since this was last reset. */
  hasLostStability = false;
  readonly #state: Equilibrium;
  readonly #stabilityCheck: StabilityCheck;
  readonly #record: (residuals: readonly number[]) => LoadStep;
  /** ∂u/∂t over the last converged step, and that step. */
  #trend?: { readonly slope: Float64Array; readonly change: number };
  #hasFailed = false;
  #hasSoftened = false;

  constructor(arena: Arena, state: Equilibrium) {
    this.#state = state;
    this.#stabilityCheck = new StabilityCheck(arena, state);
    this.#record = curveRecorder(state);
  }

  /** Moves on to the load factor t, and returns the number of iterations. Throws, and stays, if that fails. */
  advance(t: number): number {
    const state = this.#state;
    const { coefficients: start, time } = state.converged;
    const change = t - time;
    const trend = this.#trend;
    const guess = trend && trend.change * change > 0 ? trend.slope.map((slope) => slope * change) : undefined;
    const isRetry = this.#hasFailed;
    this.#hasFailed = true;
    const { residuals, hasAscended } = findEquilibrium(state, t, isRetry ? undefined : guess);
    const increment = state.displacement.map((value, i) => value - start[i]);
    // Past an indefinite tangent, Newton's method may reach a stable state that the path does not, such as its mirror image.
    const hasJumped =
      hasAscended &&
      guess &&
      computeDotProduct(increment, increment) > MAX_GROWTH ** 2 * computeDotProduct(guess, guess);
    const isShortest = Math.abs(change) <= 2 * CRITICAL_LOAD_TOLERANCE * Math.abs(t);
    const stability = hasJumped && !isShortest ? "unstable" : this.#stabilityCheck.classify(t, residuals.length);
    if (stability === "unstable") {
      this.hasLostStability = true;
      throw new PolytopalError("not-converged", "the tangent is indefinite");
    }
    if (stability === "softening" && !this.#hasSoftened)
      state.model.warnings.add(
        `from ${formatLoadFactor(t)} on, plastic flow may localize, as in necking; where it does depends on the mesh and on imperfections`,
      );
    this.#hasSoftened ||= stability === "softening";
    this.#hasFailed = false;
    this.#trend = { slope: increment.map((value) => value / change), change };
    state.commit(t);
    this.loadSteps.push(this.#record(residuals));
    return residuals.length;
  }
}
