/** Follows a load path, and cuts back the steps that fail. */
import { PolytopalError } from "../../errors.ts";
import { Arena } from "../../wasm/heap.ts";
import { findFreeBodies } from "../free-bodies.ts";
import { assertNoMechanism } from "../mechanisms.ts";
import type { Model } from "../model.ts";
import type { Solution } from "../solution.ts";
import { stopwatch } from "../stopwatch.ts";
import { refuseFreeMotions } from "../zero-mean.ts";
import { Equilibrium } from "./equilibrium.ts";
import { createLinearModel, findDistortedCell, isSameStep } from "./fallback.ts";
import { loadFactors, type StaticOptions, withRampedLoads } from "./loading.ts";
import { isSetback } from "./newton.ts";
import { CRITICAL_LOAD_TOLERANCE, formatLoadFactor, PathFollower } from "./path-follower.ts";

/** The smallest share of a step that is tried. */
export const LEAST_SHARE = 2 ** -10;
/** A part of a step that took no more iterations is followed by one twice as large. */
const EASY = 6;
/** The smallest fraction of a step that loses stability, which is cut further to locate the critical load. */
const MIN_UNSTABLE_FRACTION = 2 ** -30;
/** A step that is cut below this fraction has stalled. */
const STALLED_FRACTION = 2 ** -4;

/** A step of a nonlinear analysis failed, however far it was cut back. Its code is `not-converged`. */
export class LoadStepError extends PolytopalError {
  readonly #lastConverged: Solution;
  /** The step that failed, from 1. */
  readonly step: number;

  /** @internal */
  constructor(message: string, step: number, lastConverged: Solution) {
    super("not-converged", message);
    this.step = step;
    this.#lastConverged = lastConverged;
  }

  /** The last state in equilibrium, with the curve up to it. Its `time` is its load factor. */
  get lastConverged(): Solution {
    return this.#lastConverged;
  }
}

/** Returns the run with a linear element, if order 2 has stalled at a distorted `cell` before `factors[step]` and the two agree so far. */
function tryLinearElement(
  model: Model,
  stalled: Solution,
  cell: number,
  factors: readonly number[],
  step: number,
): Solution | undefined {
  const expected = stalled.loadSteps.at(-1);
  if (!expected) return undefined;
  const path = expected.t === factors[step - 1] ? factors : factors.toSpliced(step, 0, expected.t);
  try {
    const solution = followLoadPath(createLinearModel(model), path, stopwatch());
    if (!solution.loadSteps.some((actual) => actual.t === expected.t && isSameStep(expected, actual))) return undefined;
    solution.model.warnings.add(
      `the element is of order 1, since order 2 stalls at ${formatLoadFactor(expected.t)}, with cell ${cell} severely distorted; the stresses near that cell are not resolved`,
    );
    for (const message of solution.warnings) model.warnings.add(message);
    return solution;
  } catch (error) {
    if (error instanceof LoadStepError) return undefined;
    throw error;
  }
}

function followLoadPath(model: Model, factors: readonly number[], lap: () => number): Solution {
  const { onProgress } = model.problem;
  using arena = new Arena();
  const state = new Equilibrium(arena, withRampedLoads(model, factors));
  const follower = new PathFollower(arena, state);
  const { loadSteps } = follower;
  refuseFreeMotions(model, findFreeBodies(model, state.constraints.isFixed));
  assertNoMechanism(model, state.constraints.isFixed);
  state.seconds.assemble += lap();
  let mayLowerOrder = !model.problem.element && model.element.order > 1;
  let share = 1;
  for (const [step, to] of factors.entries()) {
    const from = state.converged.time;
    const name = `step ${step + 1} of ${factors.length}`;
    follower.hasLostStability = false;
    for (let done = 0; done < 1;) {
      onProgress?.({ phase: name, fraction: done });
      const reach = Math.min(1, done + share);
      try {
        if (follower.advance(reach === 1 ? to : from + reach * (to - from)) <= EASY) share = Math.min(1, 2 * share);
        done = reach;
      } catch (error) {
        if (!isSetback(error)) throw error;
        share = (reach - done) / 2;
        const stalled = mayLowerOrder && share < STALLED_FRACTION ? state.solution({ loadSteps }) : undefined;
        const cell = stalled && findDistortedCell(stalled);
        if (stalled && cell !== undefined) {
          mayLowerOrder = false;
          const solution = tryLinearElement(model, stalled, cell, factors, step);
          if (solution) return solution;
        }
        const { time } = state.converged;
        const { hasLostStability } = follower;
        const isCriticalLoadVague =
          hasLostStability && share * Math.abs(to - from) > CRITICAL_LOAD_TOLERANCE * Math.abs(time);
        if (share >= (isCriticalLoadVague ? MIN_UNSTABLE_FRACTION : LEAST_SHARE)) continue;
        const message = hasLostStability
          ? `${name} finds no stable state beyond the critical load factor ${formatLoadFactor(time)}, where the body buckles or collapses; lower the load, or add an imperfection, such as a small side load, to follow the buckling`
          : `${name} fails beyond ${formatLoadFactor(time)}: ${error.message}; the load may be more than the body can carry; lower it, prescribe a displacement instead, or improve the mesh there`;
        throw new LoadStepError(message, step + 1, state.solution({ loadSteps }));
      }
    }
  }
  onProgress?.({ phase: `step ${factors.length} of ${factors.length}`, fraction: 1 });
  return state.solution({ loadSteps });
}

export function solveNonlinear(model: Model, steps: StaticOptions["steps"], lap: () => number): Solution {
  return followLoadPath(model, loadFactors(steps), lap);
}
