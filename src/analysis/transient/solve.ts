import * as z from "zod/mini";
import { PolytopalError, withPlace } from "../../errors.ts";
import { callback, checked, either, integer, oneOf, optional, positive, type Shape } from "../../options.ts";
import { type Components, componentsOption } from "../../physics/exact.ts";
import { Arena } from "../../wasm/heap.ts";
import { buildModel, type Model, type Problem, problemShape } from "../model.ts";
import { NonlinearStepper } from "../nonlinear/motion.ts";
import { Solution } from "../solution.ts";
import { Conservation } from "../volumes/conserve.ts";
import { getInitialHistory, initialData } from "./initial.ts";
import { advanceSdirk, SDIRK_GAMMA } from "./sdirk.ts";
import { Stepper } from "./stepper.ts";

/** The state after a step. Its solutions are copies, and may be kept. */
export interface TransientState {
  /** The number of steps taken. */
  readonly step: number;
  readonly time: number;
  readonly solution: Solution;
  /** For solids and plates. */
  readonly velocity?: Solution;
  /** How often the steps' matrix was factored so far: once, unless it changes with time or its mass had to be lumped. */
  readonly factorizations: number;
}

export interface TransientOptions {
  /** The last time. The first is 0. */
  readonly end: number;
  /** How many, all of one length. */
  readonly steps: number;
  /**
   * `sdirk2`, the default for diffusion and only for that, is of second order and does not ring. `crankNicolson`, the
   * default for solids and plates, is of second order and keeps energy. `backwardEuler` is of first order and damps.
   */
  readonly scheme?: "sdirk2" | "crankNicolson" | "backwardEuler";
  /** How many of the first steps are taken as shorter steps of backward Euler, to calm a sudden start. Default 0. */
  readonly dampedSteps?: number;
  /** The solution at t = 0: a field, `"exact"`, or a solution on any mesh that covers this one. Default 0, or `"exact"` if manufactured. */
  readonly initial?: Components | Solution;
  /** The same for the velocity of a solid or plate. */
  readonly initialVelocity?: Components | Solution;
  /** Called for the initial state and after each step. */
  readonly onStep?: (state: TransientState) => void;
}

/** What a problem file can say. */
export const transientShape: Shape<Omit<TransientOptions, "onStep">> = {
  end: positive,
  steps: integer(1, 10_000_000),
  scheme: optional(oneOf("sdirk2", "crankNicolson", "backwardEuler")),
  dampedSteps: optional(integer(0)),
  initial: optional(componentsOption),
  initialVelocity: optional(componentsOption),
};
const state = optional(
  either("a number, an expression, a function, a list of them or a solution", componentsOption, z.instanceof(Solution)),
);
const shape: Shape<Problem & TransientOptions> = {
  ...problemShape,
  ...transientShape,
  initial: state,
  initialVelocity: state,
  onStep: optional(callback),
};

/** The τ of each scheme's solves, as a fraction of the step. */
const THETAS = { sdirk2: SDIRK_GAMMA, crankNicolson: 0.5, backwardEuler: 1 };

function transientModel(problem: Problem): Model {
  const model = buildModel(problem, "transient");
  if (model.basis.flux)
    throw new PolytopalError(
      "unsupported",
      `${model.element.type} solves steady problems only; for a transient use vem, or controlVolumes for fluxes that balance`,
    );
  return model;
}

/** The residual of a step, which holds at t + θ Δt. */
interface ResidualSample {
  readonly time: number;
  readonly compute: () => Float64Array;
}

/** Extrapolates the residuals of the last two steps, the later one first, to `time`. */
function extrapolateResidual([last, previous]: readonly ResidualSample[], time: number): Float64Array {
  const values = last.compute();
  if (!previous || time === last.time) return values;
  const earlier = previous.compute();
  const fraction = (time - last.time) / (last.time - previous.time);
  return values.map((value, i) => value + fraction * (value - earlier[i]));
}

/** Steps a diffusion problem, or the motion of a solid or plate, from t = 0 to `end`. Returns the last state. */
export function solveTransient(problem: Problem & TransientOptions): TransientState {
  const { end, steps, dampedSteps = 0, onStep, onProgress } = checked("", shape, problem);
  const model = transientModel(problem),
    hasInertia = problem.physics.type !== "diffusion";
  if (!hasInertia && problem.initialVelocity !== undefined)
    throw new PolytopalError("invalid-input", "initialVelocity is for solids and plates; diffusion takes only initial");
  const { scheme = hasInertia ? "crankNicolson" : "sdirk2" } = problem;
  if (hasInertia && scheme === "sdirk2")
    throw new PolytopalError(
      "invalid-input",
      `scheme "sdirk2" is for diffusion, not ${problem.physics.type}; use crankNicolson or backwardEuler`,
    );
  const initial = initialData(model, "initial", problem.initial);
  const initialVelocity = hasInertia ? initialData(model, "initialVelocity", problem.initialVelocity) : undefined;
  const history = getInitialHistory(model, problem.initial, initial);
  const theta = THETAS[scheme];
  const timeAt = (step: number): number => end * (step / steps);
  using arena = new Arena();
  onProgress?.({ phase: "assemble", fraction: 0 });
  const options = {
    tau: (theta * end) / steps,
    initial,
    initialVelocity,
    isBounded: !hasInertia && scheme !== "crankNicolson",
  };
  const stepper = problem.physics.isNonlinear
    ? new NonlinearStepper(arena, model, options, history)
    : new Stepper(arena, model, options);
  let residuals: readonly ResidualSample[] = [];
  const conservation = Conservation.of(model);
  /** Records the step between two step counts, whose last solve was at the fraction `weight` of it. */
  const recordStep = (from: number, to: number, weight: number): void => {
    const time = timeAt(from + weight * (to - from));
    const duration = timeAt(to - from);
    const compute = stepper.getResidualWithoutRobin;
    if (compute) residuals = [{ time, compute }, ...residuals.slice(0, 1)];
    if (stepper instanceof Stepper) conservation?.advance({ time, ...stepper.lastStep(weight, duration) });
  };
  const advanceTheta = (from: number, to: number, weight: number): void => {
    stepper.advance(timeAt(from), timeAt(to), weight);
    recordStep(from, to, weight);
  };
  const advance = (step: number): void => {
    if (scheme === "sdirk2" && stepper instanceof Stepper) {
      advanceSdirk(stepper, timeAt(step - 1), timeAt(step), step <= dampedSteps);
      recordStep(step - 1, step, 1);
    } else if (theta === 1 || step > dampedSteps) advanceTheta(step - 1, step, theta);
    else {
      advanceTheta(step - 1, step - 0.5, 1);
      advanceTheta(step - 0.5, step, 1);
    }
  };
  const stateAt = (step: number): TransientState => {
    const time = timeAt(step),
      [moved, moving] = stepper instanceof NonlinearStepper ? stepper.models() : [model, model],
      parts = { model: moved, time, solver: stepper.report, seconds: { ...stepper.seconds } };
    const samples = residuals;
    const own = {
      ...parts,
      coefficients: stepper.u.slice(),
      ...(samples.length > 0 && { getResidualWithoutRobin: () => extrapolateResidual(samples, time) }),
    };
    return {
      step,
      time,
      solution: conservation?.solution(own) ?? new Solution(own),
      ...(stepper.velocity && {
        velocity: new Solution({ ...parts, model: moving, coefficients: stepper.velocity.slice() }),
      }),
      factorizations: stepper.system.factorizations,
    };
  };
  onStep?.(stateAt(0));
  for (let step = 1; step <= steps; step++) {
    withPlace(`step ${step}, to t = ${Number(timeAt(step).toPrecision(6))}`, () => advance(step));
    onStep?.(stateAt(step));
    onProgress?.({ phase: "steps", fraction: step / steps });
  }
  return stateAt(steps);
}
