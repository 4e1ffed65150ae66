import type { Problem } from "../analysis/model.ts";
import {
  solveTransient,
  type TransientOptions,
  transientShape,
  type TransientState,
} from "../analysis/transient/solve.ts";
import { flatten } from "../geometry/points.ts";
import type { Dataset } from "../mesh/dataset.ts";
import type { AnalysisKind, Context, Outcome } from "./analysis.ts";
import { everyOption, History, type HistoryOptions, probeNames } from "./history.ts";

/** The solution's fields, and any velocity. */
function datasetOf({ solution, velocity }: TransientState): Dataset {
  const fields = solution.dataset(),
    rates = velocity?.dataset().pointData.get(solution.model.equation.name);
  return rates ? { ...fields, pointData: new Map([...fields.pointData, ["velocity", rates]]) } : fields;
}

function run(problem: Problem, { every, ...options }: TransientOptions & HistoryOptions, context: Context): Outcome {
  const { end, steps } = options,
    { dimension } = problem.mesh,
    probes = flatten("probes", context.probes, dimension);
  let history: History | undefined;
  const onStep = (state: TransientState): void => {
    const { step, time, solution } = state;
    history ??= new History(context, probeNames(probes, dimension, solution.components), every);
    history.record(
      step,
      steps,
      time,
      () => solution.evaluate(probes),
      () => datasetOf(state),
    );
  };
  const last = solveTransient({ ...problem, ...options, ...((probes.length > 0 || context.onFrame) && { onStep }) });
  return {
    solution: last.solution,
    summary: { transient: { end, steps, factorizations: last.factorizations } },
    dataset: () => datasetOf(last),
    chart: history?.chart(last.solution.model.equation.name),
  };
}

/** Steps so short that their error falls as the mesh's L2 error does, but no faster than the cube of the cell size. */
function refined(options: TransientOptions, factor: number, order: number): TransientOptions {
  const power = Math.min(3, (order + 1) / (options.scheme === "backwardEuler" ? 1 : 2));
  return { ...options, steps: Math.max(1, Math.round(options.steps * factor ** power)) };
}

export const transientAnalysis: AnalysisKind = {
  type: "transient",
  shape: { ...transientShape, every: everyOption },
  run,
  refined,
};
