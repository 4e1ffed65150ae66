import { type StaticOptions, staticShape } from "../analysis/nonlinear/loading.ts";
import type { Problem } from "../analysis/model.ts";
import { type LoadStep, type Solution, solutionOption } from "../analysis/solution.ts";
import { solve } from "../analysis/static.ts";
import { check } from "../options.ts";
import type { Chart, Series } from "../plot/chart.ts";
import type { AnalysisKind, Outcome } from "./analysis.ts";

/** Force against displacement, along each axis on which a condition does much of the work. A pressure may have no resultant. */
function workingSeries({ loadSteps, components, model: { problem } }: Solution): Series[] {
  const candidates = (problem.boundary ?? []).flatMap(({ on, pressure }, k) =>
    Array.from({ length: pressure === undefined ? components : 0 }, (_, c) => {
      const points = loadSteps.map(
        ({ boundaries }) => [boundaries[k].displacement[c], boundaries[k].force[c]] as const,
      );
      const work = points.reduce((most, [u, force]) => Math.max(most, Math.abs(u * force)), 0);
      return { name: `${[on ?? `boundary[${k}]`].flat().join(", ")}, ${"xyz"[c]}`, points, work };
    }),
  );
  const most = Math.max(...candidates.map(({ work }) => work));
  return candidates
    .filter(({ work }) => work > most / 100)
    .map(({ name, points }) => ({ name, points: [[0, 0], ...points] }));
}

function factorSeries(steps: readonly LoadStep[]): Series {
  return {
    name: "load factor",
    points: [[0, 0], ...steps.map(({ t, maxDisplacement }) => [maxDisplacement, t] as const)],
  };
}

/** The load–displacement curve of a nonlinear solution, for `plotChart`. */
export function loadChart(solution: Solution): Chart {
  check("solution", solutionOption, solution);
  const series = workingSeries(solution);
  if (series.length > 0) return { xLabel: "displacement", yLabel: "force", series };
  return { xLabel: "largest displacement", yLabel: "load factor t", series: [factorSeries(solution.loadSteps)] };
}

function run(problem: Problem, options: StaticOptions): Outcome {
  const solution = solve({ ...problem, ...options }),
    { loadSteps } = solution;
  return loadSteps.length === 0 ? { solution } : { solution, summary: { loadSteps }, chart: loadChart(solution) };
}

export const staticAnalysis: AnalysisKind = { type: "static", shape: staticShape, run };
