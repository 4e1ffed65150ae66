import { LoadStepError } from "../analysis/nonlinear/solve.ts";
import { extensionOf } from "../io/read-mesh.ts";
import { writeWhole } from "../node/files.ts";
import { writeResultFile } from "../node/output.ts";
import { plotChart } from "../plot/chart.ts";
import { loadChart } from "../problem/static.ts";

/** result.vtu becomes result.last-converged.vtu. A series has only the one state. */
function markedName(path: string): string {
  const extension = extensionOf(path);
  return `${path.slice(0, -extension.length)}.last-converged${extension === ".pvd" ? ".vtu" : extension}`;
}

/** Runs a task. If a load step fails, the last converged state is written under names that say so, and the error lists them. */
export function keepingLastConverged<T>(out: readonly string[], chart: string | undefined, task: () => T): T {
  try {
    return task();
  } catch (error) {
    if (!(error instanceof LoadStepError)) throw error;
    const solution = error.lastConverged;
    const keep = (path: string, write: (name: string) => unknown): void => {
      try {
        write(markedName(path));
        error.message += `\nthe last converged state is in ${markedName(path)}`;
      } catch (cause) {
        error.message += `\nthe last converged state is not written: ${(cause as Error).message}`;
      }
    };
    for (const path of out) keep(path, (name) => writeResultFile(name, solution));
    if (chart && solution.loadSteps.length > 0) keep(chart, (name) => writeWhole(name, plotChart(loadChart(solution))));
    throw error;
  }
}
