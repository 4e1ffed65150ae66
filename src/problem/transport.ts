import type { Problem } from "../analysis/model.ts";
import {
  solveTransport,
  type TransportOptions,
  transportShape,
  type TransportState,
} from "../analysis/volumes/transport.ts";
import { flatten } from "../geometry/points.ts";
import type { AnalysisKind, Context, Outcome } from "./analysis.ts";
import { everyOption, History, type HistoryOptions, probeNames } from "./history.ts";
import { summariseProbes } from "./summary.ts";

function run(problem: Problem, { every, ...options }: TransportOptions & HistoryOptions, context: Context): Outcome {
  const { dimension } = problem.mesh,
    probes = flatten("probes", context.probes, dimension);
  const history = new History(context, probeNames(probes, dimension, 1), every);
  const onStep = ({ step, steps, time, evaluate, dataset }: TransportState): void =>
    history.record(step, steps, time, () => evaluate(probes), dataset);
  const last = solveTransport({ ...problem, ...options, ...((probes.length > 0 || context.onFrame) && { onStep }) });
  const { pressure, steps, courant, stored, injected, produced, evaluate, dataset } = last;
  return {
    solution: pressure,
    summary: {
      probes: summariseProbes(pressure, probes).map((probe) => ({ ...probe, saturation: evaluate(probe.point)[0] })),
      transport: { end: options.end, steps, courant, stored, injected, produced },
    },
    dataset,
    chart: history.chart("saturation"),
  };
}

function refined(options: TransportOptions, factor: number): TransportOptions {
  return { ...options, steps: options.steps && Math.ceil(options.steps * factor - 1e-9) };
}

export const transportAnalysis: AnalysisKind = {
  type: "transport",
  shape: { ...transportShape, every: everyOption },
  run,
  refined,
};
