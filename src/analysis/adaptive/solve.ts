import type { Mesh } from "../../mesh/mesh.ts";
import { checkRefinable, leastArea } from "../../mesh/refine/refine.ts";
import { splitCells } from "../../mesh/refine/split.ts";
import { formatPoint, PolytopalError } from "../../errors.ts";
import { between, checked, flag, integer, oneOf, optional, type Shape } from "../../options.ts";
import { type Problem, problemShape } from "../model.ts";
import { type StaticOptions, staticShape } from "../nonlinear/loading.ts";
import { findDistortedCell } from "../nonlinear/fallback.ts";
import { LoadStepError } from "../nonlinear/solve.ts";
import type { ErrorNorms } from "../norms.ts";
import type { Solution } from "../solution.ts";
import { solve } from "../static.ts";
import { WarningLog } from "../warnings.ts";
import { listVaryingData } from "./data.ts";
import { type Marking, MARKINGS, markCells } from "./mark.ts";
import { materialForceEstimate } from "./material-force.ts";
import { estimateOscillation, type Oscillation } from "./oscillation.ts";
import { type Estimate, residualEstimate } from "./residual.ts";

export interface AdaptiveOptions extends StaticOptions {
  /** Stops when the estimated error is this share of the solution's size. Default 0.01, or 0 with `maxUnknowns`. */
  readonly tolerance?: number;
  /** No mesh with more unknowns is solved, unless it is the first. Default 500,000. */
  readonly maxUnknowns?: number;
  /** The most refinements. Default 40. */
  readonly maxSteps?: number;
  /** `residual` (the default) estimates the error in the energy norm; `materialForce` is for solids, nonlinear ones too. */
  readonly estimator?: "residual" | "materialForce";
  /** Whether the estimate includes the loads and materials that the mesh does not resolve. Default true. */
  readonly oscillation?: boolean;
  /** `bulk` (the default) splits the worst cells that hold `fraction` of the squared error; `maximum`, those above `fraction` of the worst. */
  readonly marking?: Marking;
  /** Default 0.8 for `bulk` and 0.5 for `maximum`. */
  readonly fraction?: number;
  /** Whether a side may have only one hanging node. Default true. */
  readonly balance?: boolean;
}

export interface AdaptiveStep {
  readonly cells: number;
  readonly unknowns: number;
  readonly estimate: number;
  readonly relativeEstimate: number;
  /** The true errors, if the problem has `exact`. */
  readonly errors?: ErrorNorms;
}

export interface AdaptiveResult {
  /** On the last mesh. */
  readonly solution: Solution;
  /** Each cell's share of the estimate, whose squares sum to its square. */
  readonly indicators: Float64Array;
  readonly history: readonly AdaptiveStep[];
  /** The limit that ended the run. `precision` means that the cells to split are as small as their coordinates allow, or would fold over. */
  readonly stoppedBy: "tolerance" | "maxUnknowns" | "maxSteps" | "precision";
}

export const adaptiveShape: Shape<AdaptiveOptions> = {
  ...staticShape,
  tolerance: optional(between(0, 1)),
  maxUnknowns: optional(integer(1)),
  maxSteps: optional(integer(0, 1000)),
  estimator: optional(oneOf("residual", "materialForce")),
  oscillation: optional(flag),
  marking: optional(oneOf(...MARKINGS)),
  fraction: optional(between(0.01, 1)),
  balance: optional(flag),
};
const shape: Shape<Problem & AdaptiveOptions> = { ...problemShape, ...adaptiveShape };

function estimateOf(solution: Solution, estimator: AdaptiveOptions["estimator"]): Estimate {
  if (estimator === "materialForce") return materialForceEstimate(solution);
  const { basis, equation } = solution.model;
  return equation.estimate?.(basis, solution.coefficients) ?? residualEstimate(solution);
}

const computeSum = (values: Float64Array): number => values.reduce((a, b) => a + b);

/** The oscillation in the norm of an estimator whose `scale` is given, which need not be the energy norm. */
function computeScaledOscillation(solution: Solution, scale: number, shouldSearch: boolean): Oscillation {
  const { data, computeEnergy } = listVaryingData(solution);
  const { squares, hiddenSum } = estimateOscillation(solution, data, shouldSearch);
  const energy = data.length > 0 ? computeEnergy() : 0;
  const factor = energy > 0 && scale > 0 ? scale / energy : 1;
  return { squares: squares.map((square) => factor * square), hiddenSum: factor * hiddenSum };
}

/** Returns a function that gives each cell's squared oscillation, on the successive meshes of a run. */
function createOscillationTracker(tolerance: number): (solution: Solution, estimate: Estimate) => Float64Array {
  let hasHiddenData = true;
  let isResolved = false;
  return (solution, { squares: residuals, scale }) => {
    if (isResolved) return new Float64Array(residuals.length);
    const residualSum = computeSum(residuals);
    const targetSum = tolerance ** 2 * scale;
    // The search is costly, so it runs on the first mesh, while it finds something, and near the tolerance.
    const isNearTarget = scale === 0 || residualSum <= 25 * targetSum;
    const { squares, hiddenSum } = computeScaledOscillation(solution, scale, hasHiddenData || isNearTarget);
    hasHiddenData = hiddenSum > 0.01 * residualSum;
    isResolved = isNearTarget && computeSum(squares) < 0.01 * targetSum;
    return squares;
  };
}

/**
 * An element that took the first mesh may reject the hanging nodes of a later one. At finite strain, refinement at a
 * singular corner ends in a cell that folds over; the result is then `previous`, with a warning.
 */
function solveRefined(problem: Problem, mesh: Mesh, previous?: Solution): Solution {
  try {
    return solve({ ...problem, mesh });
  } catch (error) {
    const cell = previous && error instanceof LoadStepError ? findDistortedCell(error.lastConverged) : undefined;
    if (previous && cell !== undefined) {
      const message = `refinement ends since a finer mesh fails, with its cell at ${formatPoint(mesh.cellCentre(cell))} severely distorted`;
      problem.onWarning?.(message);
      previous.model.warnings.add(message);
      return previous;
    }
    if (mesh !== problem.mesh && error instanceof PolytopalError && error.code === "unsupported")
      error.message = `after refinement, ${error.message}`;
    throw error;
  }
}

/** Solves, estimates the error, splits the worst cells of a plane mesh, and repeats. */
export function solveAdaptive(options: Problem & AdaptiveOptions): AdaptiveResult {
  const {
    tolerance: given,
    maxUnknowns: limit,
    maxSteps = 40,
    estimator,
    oscillation = true,
    marking = "bulk",
    fraction,
    balance = true,
    ...problem
  } = checked("", shape, options);
  const tolerance = given ?? (limit === undefined ? 0.01 : 0),
    maxUnknowns = limit ?? 500_000,
    history: AdaptiveStep[] = [];
  checkRefinable(problem.mesh);
  const warnings = new WarningLog(problem.onWarning);
  const onWarning = (message: string): void => warnings.add(message);
  const target = Math.max(tolerance, 1e-12);
  const trackOscillation = oscillation ? createOscillationTracker(target) : undefined;
  let previous: AdaptiveResult | undefined;
  for (let { mesh, physics } = problem; ;) {
    const onProgress: Problem["onProgress"] = ({ phase, fraction: done }) =>
      problem.onProgress?.({ phase: `mesh ${history.length + 1}: ${phase}`, fraction: done });
    const solution = solveRefined({ ...problem, physics, onProgress, onWarning }, mesh, previous?.solution);
    if (solution === previous?.solution) return previous;
    // A run that has had to lower the default order keeps it low, and its solutions keep the warning.
    physics = solution.model.problem.physics;
    for (const message of warnings.messages) solution.model.warnings.add(message);
    const current = solution.model.basis.mesh;
    const { squares: residuals, scale } = estimateOf(solution, estimator);
    const oscillations = trackOscillation?.(solution, { squares: residuals, scale }) ?? residuals.map(() => 0);
    const squares = residuals.map((square, cell) => square + oscillations[cell]);
    const estimate = Math.sqrt(computeSum(squares));
    const relativeEstimate = estimate && Math.min(estimate / Math.sqrt(scale), Number.MAX_VALUE);
    history.push({
      cells: mesh.cellCount,
      unknowns: solution.unknowns,
      estimate,
      relativeEstimate,
      ...(problem.exact !== undefined && { errors: solution.errors() }),
    });
    const stop = (stoppedBy: AdaptiveResult["stoppedBy"]): AdaptiveResult => ({
      solution,
      indicators: squares.map(Math.sqrt),
      history,
      stoppedBy,
    });
    // A solution that is zero on a coarse mesh may only have too few unknowns to show its load.
    const isInformative = scale > 0 || computeSum(oscillations) > 0;
    if (isInformative ? relativeEstimate <= target : history.length > 2) return stop("tolerance");
    if (history.length > maxSteps) return stop("maxSteps");
    // One cell's oscillation must not be so large that it keeps all others from being marked.
    const maxOscillation = scale > 0 ? Math.max(1e-3 * scale, computeSum(residuals) / 10) : Infinity;
    const priorities = residuals.map((square, cell) => square + Math.min(oscillations[cell], maxOscillation));
    const floor = leastArea(current),
      marked = markCells(
        isInformative ? priorities : squares.map(() => 1),
        marking,
        fraction ?? (marking === "bulk" ? 0.8 : 0.5),
      );
    const chosen = marked.filter((cell) => current.cellMeasure(cell) > floor);
    if (chosen.length === 0) return stop("precision");
    previous = stop("precision");
    mesh = splitCells(current, chosen, balance);
    if (solution.element.discretise(mesh).space.nodeCount * solution.components > maxUnknowns)
      return stop("maxUnknowns");
  }
}
