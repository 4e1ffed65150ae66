/** Newton's method with a line search, for one step. */
import { PolytopalError } from "../../errors.ts";
import { computeDotProduct } from "../../sparse/vectors.ts";
import { largestSize } from "../../sparse/scaled.ts";
import { Arena } from "../../wasm/heap.ts";
import type { Model } from "../model.ts";
import type { Equilibrium } from "./equilibrium.ts";

const TOLERANCE = 1e-10,
  MAX_ITERATIONS = 30,
  MAX_TRIALS = 6;
/** The largest error that round-off in the last correction may leave, relative to the displacement. */
const MAX_ROUND_OFF_ERROR = 1e-4;
/** The share of its first slope with which the energy may rise at the end of a move. */
const OVERSHOOT = 0.5;

export interface NewtonResult {
  /** The imbalance after each iteration. */
  readonly residuals: number[];
  /** Whether a correction pointed up the energy, which takes an indefinite tangent. */
  readonly hasAscended: boolean;
}

/** Whether a smaller step might avoid the error. */
export function isSetback(error: unknown): error is PolytopalError {
  return error instanceof PolytopalError && (error.code === "not-converged" || error.code === "singular");
}

function cellOf({ basis, equation }: Model, unknown: number): number {
  const { offsets, items } = basis.space.cellNodes,
    place = items.indexOf(Math.floor(unknown / equation.components));
  return offsets.findIndex((offset) => offset > place) - 1;
}

/**
 * Moves along the correction that was found at `origin`: all the way, unless a cell inverts or the energy's slope at the end is above `limit`.
 * `descent` is its fall at the start. Leaves the state evaluated.
 */
function search(
  state: Equilibrium,
  time: number,
  origin: Float64Array,
  correction: Float64Array,
  descent: number,
  limit: number,
): void {
  const {
    displacement,
    assembler: { unknowns },
  } = state;
  for (let trial = 1, length = 1, moved = 0; ; trial++) {
    for (let row = 0; row < unknowns.length; row++) displacement[unknowns[row]] += (length - moved) * correction[row];
    moved = length;
    try {
      state.evaluate(time, { earlier: origin });
      const rise = -computeDotProduct(correction, state.load);
      if (rise <= limit || trial === MAX_TRIALS) return;
      length *= Math.max(0.2, descent / (descent + rise));
    } catch (error) {
      if (!isSetback(error) || trial === MAX_TRIALS) throw error;
      length /= 2;
    }
  }
}

/**
 * Iterates from the last converged state, plus `guess` if there is one.
 * Prescribed values enter through the first solve, so that the cells next to them are not crushed. A slender body that
 * turns is stretched by every other correction, so the line search compares with the two latest slopes, not the last.
 */
export function findEquilibrium(state: Equilibrium, time: number, guess?: Float64Array): NewtonResult {
  const {
      displacement,
      gap,
      constraints,
      assembler: { unknowns },
    } = state,
    start = state.converged.coefficients;
  displacement.set(guess ? start.map((value, i) => value + guess[i]) : start);
  const target = displacement.slice();
  constraints.setValues(target, time);
  const closeGap = (): void => {
    constraints.isFixed.forEach((isFixed, i) => isFixed && (displacement[i] = target[i]));
    gap.fill(0);
  };
  target.forEach((value, i) => (gap[i] = value - displacement[i]));
  if (gap.every((lack, i) => Math.abs(lack) <= 1e-9 * Math.abs(target[i] - start[i])) || unknowns.length === 0)
    closeGap();
  using arena = new Arena();
  const correction = arena.doubles(unknowns.length),
    origin = arena.doublesOf(start),
    residuals: number[] = [];
  let hasAscended = false;
  state.evaluate(time, { earlier: origin });
  for (let iteration = 0, earlier = 0; ; iteration++) {
    const hasGap = gap.some(Boolean),
      { ratio, unknown } = state.imbalance();
    if (iteration > 0) residuals.push(ratio);
    // In a slender body, an inexact correction leaves unbalanced forces that are no larger than round-off.
    const isAccurate =
      state.correctionError * largestSize(correction) <= MAX_ROUND_OFF_ERROR * largestSize(displacement);
    if (!hasGap && ratio <= TOLERANCE && isAccurate) return { residuals, hasAscended };
    if (iteration === MAX_ITERATIONS || ratio === Infinity)
      throw new PolytopalError(
        "not-converged",
        `Newton's method does not converge, and the forces are least in balance at cell ${cellOf(state.model, unknown)}`,
      );
    try {
      state.solve(correction);
    } catch (error) {
      if (isSetback(error))
        error.message = `the forces are out of balance at cell ${cellOf(state.model, unknown)}, and ${error.message}`;
      throw error;
    }
    const descent = computeDotProduct(correction, state.load),
      isFree = hasGap || descent <= 0 || (iteration === 0 && !guess);
    hasAscended ||= !hasGap && descent < 0;
    origin.set(displacement);
    if (hasGap) closeGap();
    search(state, time, origin, correction, descent, isFree ? Infinity : OVERSHOOT * Math.max(descent, earlier));
    earlier = hasGap ? 0 : descent;
  }
}
