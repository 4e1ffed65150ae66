import { type AdaptiveOptions, adaptiveShape, type AdaptiveStep, solveAdaptive } from "../analysis/adaptive/solve.ts";
import type { Problem } from "../analysis/model.ts";
import type { Dataset } from "../mesh/dataset.ts";
import type { Chart } from "../plot/chart.ts";
import type { AnalysisKind, Outcome } from "./analysis.ts";

function historyChart(history: readonly AdaptiveStep[]): Chart {
  const estimate = { name: "estimate", points: history.map((step) => [step.unknowns, step.relativeEstimate] as const) };
  const error = {
    name: "H1 error",
    points: history.flatMap(({ unknowns, errors }) => (errors ? [[unknowns, errors.relativeH1] as const] : [])),
  };
  return {
    xLabel: "unknowns",
    yLabel: "relative error",
    logarithmic: true,
    series: error.points.length > 0 ? [estimate, error] : [estimate],
  };
}

function run(problem: Problem, options: AdaptiveOptions): Outcome {
  const { solution, indicators, history, stoppedBy } = solveAdaptive({ ...problem, ...options });
  const dataset = (): Dataset => {
    const fields = solution.dataset();
    if (fields.mesh.cellCount !== indicators.length) return fields;
    return { ...fields, cellData: new Map([...fields.cellData, ["indicator", { components: 1, values: indicators }]]) };
  };
  return { solution, summary: { adaptive: { stoppedBy, history } }, dataset, chart: historyChart(history) };
}

export const adaptiveAnalysis: AnalysisKind = { type: "adaptive", shape: adaptiveShape, run };
