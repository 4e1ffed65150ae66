import type { Problem } from "../analysis/model.ts";
import type { Solution } from "../analysis/solution.ts";
import type { Points } from "../geometry/points.ts";
import type { Dataset } from "../mesh/dataset.ts";
import type { Option } from "../options.ts";
import type { Chart } from "../plot/chart.ts";
import type { RunOptions } from "./run.ts";
import type { Summary } from "./summary.ts";

export interface Outcome {
  /** What probes, reactions and errors are taken from. */
  readonly solution: Solution;
  /** The analysis's own part of the summary. */
  readonly summary?: Partial<Summary>;
  /** What is written and drawn, if it is more than the solution. */
  readonly dataset?: () => Dataset;
  readonly chart?: Chart;
}

export interface Context extends RunOptions {
  readonly probes: Points;
}

/** An analysis as a problem file names it. */
export interface AnalysisKind {
  readonly type: string;
  readonly shape: Readonly<Record<string, Option>>;
  readonly run: (problem: Problem, options: never, context: Context) => Outcome;
  /** If it has steps in time: its options for cells smaller by a factor, with an element of this order. */
  readonly refined?: (options: never, factor: number, order: number) => object;
}
