import type { Problem } from "../analysis/model.ts";
import { type ModesOptions, modesShape, solveModes } from "../analysis/modes.ts";
import type { Solution } from "../analysis/solution.ts";
import type { Dataset } from "../mesh/dataset.ts";
import type { AnalysisKind, Outcome } from "./analysis.ts";

/** The first mode's fields, and every mode's shape as `mode1`, `mode2`, … */
function modesDataset(modes: readonly Solution[]): Dataset {
  const datasets = modes.map((mode) => mode.dataset()),
    { name } = modes[0].model.equation;
  const shapes = datasets.flatMap(({ pointData }, k) =>
    [...pointData].filter(([key]) => key === name).map(([, array]) => [`mode${k + 1}`, array] as const),
  );
  return { ...datasets[0], pointData: new Map([...datasets[0].pointData, ...shapes]), pictured: "mode1" };
}

function run(problem: Problem, options: ModesOptions): Outcome {
  const { eigenvalues, frequencies, modes } = solveModes({ ...problem, ...options });
  const summary = {
    eigenvalues: [...eigenvalues],
    ...(problem.physics.type !== "diffusion" && { frequencies: [...frequencies] }),
    reactions: [],
  };
  return { solution: modes[0], summary, dataset: () => modesDataset(modes) };
}

export const modesAnalysis: AnalysisKind = { type: "modes", shape: modesShape, run };
