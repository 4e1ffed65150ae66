/** The plot under the picture: an analysis's own history, or the same problem on coarser meshes. */
import { type Chart, plotChart, type ProblemFile, type Summary } from "polytopal";
import { solveInWorker, type WorkerOptions, type WorkerRun } from "polytopal/worker";
import { byId, digits } from "../dom.ts";
import { refined } from "./problem.ts";

const COARSER = [2 ** -0.5, 2 ** -1, 2 ** -1.5];

export function showChart(note: string, chart?: Chart): void {
  byId("chart").replaceChildren(
    ...(chart ? [new DOMParser().parseFromString(plotChart(chart), "image/svg+xml").documentElement] : []),
  );
  byId("chart").firstElementChild?.setAttribute("aria-label", `${chart?.yLabel} against ${chart?.xLabel}`);
  byId("chart-note").textContent = note;
}

/** What is followed from mesh to mesh where the exact solution is not known. */
function watched(run: WorkerRun): [name: string, value: number] {
  const { eigenvalues, probes } = run.summary;
  if (eigenvalues) return ["lowest eigenvalue", eigenvalues[0]];
  if (probes.length > 0) return ["size of the value at the probe", Math.hypot(...[probes[0].value].flat())];
  const [[name, { values }]] = run.dataset().pointData;
  return [`largest ${name}`, values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0)];
}

/** The runs are ordered from fine to coarse. */
function showLevels(runs: readonly WorkerRun[]): void {
  const [fine, coarse] = [runs[0].summary, runs[runs.length - 1].summary],
    xLabel = "unknowns";
  if (!fine.errors) {
    const points = runs.map((run) => [run.summary.unknowns, watched(run)[1]] as const);
    return showChart("The same problem on coarser meshes.", {
      xLabel,
      yLabel: watched(runs[0])[0],
      series: [{ name: fine.element.type, points }],
    });
  }
  const series = (["relativeL2", "relativeH1"] as const).map((norm) => {
    const error = ({ errors }: Summary): number => errors?.[norm] ?? NaN;
    const rate =
      (fine.mesh.dimension * Math.log(error(coarse) / error(fine))) / Math.log(fine.mesh.cells / coarse.mesh.cells);
    return {
      name: `${norm.slice(-2)}, rate ${digits(rate, 2)}`,
      points: runs.map(({ summary }) => [summary.unknowns, error(summary)] as const),
    };
  });
  showChart("Errors on this mesh and coarser ones. Rates are in the cell size.", {
    xLabel,
    yLabel: "relative error",
    logarithmic: true,
    series,
  });
}

export async function showConvergence(problem: ProblemFile, run: WorkerRun, options: WorkerOptions): Promise<void> {
  byId("chart-title").textContent = run.chart && !run.summary.adaptive ? "History" : "Convergence";
  if (run.chart) return showChart("", run.chart);
  if (!refined(problem.mesh, 1)) return showChart("This mesh has no size to vary, so there is no sequence to plot.");
  const runs = [run];
  showChart("Solving on coarser meshes…");
  for (const factor of COARSER) {
    // A mesh that is too coarse for its domain or conditions is left out.
    const level = await solveInWorker({ ...problem, mesh: refined(problem.mesh, factor) }, options).catch(
      () => undefined,
    );
    if (options.signal?.aborted) return;
    if (level && level.summary.mesh.cells < runs[runs.length - 1].summary.mesh.cells) runs.push(level);
  }
  if (runs.length > 1) showLevels(runs);
  else showChart("There is no coarser mesh to compare with.");
}
