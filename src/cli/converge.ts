import type { Command } from "commander";
import { withPlace } from "../errors.ts";
import { writeWhole } from "../node/files.ts";
import { readerBeside, readMeshFile, readProblemFile } from "../node/input.ts";
import { plotChart } from "../plot/chart.ts";
import { convergence, type ConvergenceLevel } from "../problem/converge.ts";
import { checkChartPath, collect, printJson, printTable, printWarning, wholeNumber, withProgress } from "./terminal.ts";

interface Flags {
  readonly levels?: number;
  readonly mesh?: readonly string[];
  readonly out?: string;
  readonly json?: boolean;
}

function chartOf(levels: readonly ConvergenceLevel[]): string {
  const series = (["l2", "h1"] as const).map((norm) => ({
    name: norm.toUpperCase(),
    points: levels.map(({ unknowns, errors }) => [unknowns, errors[norm]] as const),
  }));
  return plotChart({ xLabel: "unknowns", yLabel: "error", logarithmic: true, series });
}

function converge(path: string, { levels: count, mesh, out, json }: Flags): void {
  if (out) checkChartPath(out);
  const file = readProblemFile(path),
    meshes = mesh?.map((each) => readMeshFile(each));
  const levels = withProgress((onProgress) =>
    withPlace(path, () =>
      convergence(file, { levels: count, meshes, readFile: readerBeside(path), onProgress, onWarning: printWarning }),
    ),
  );
  if (out) writeWhole(out, chartOf(levels));
  if (json) return printJson({ levels });
  const rows = levels.map(({ cells, unknowns, size, errors, rates }) => [
    String(cells),
    String(unknowns),
    size.toPrecision(3),
    errors.l2.toExponential(3),
    rates?.l2.toFixed(2) ?? "",
    errors.h1.toExponential(3),
    rates?.h1.toFixed(2) ?? "",
  ]);
  printTable([["cells", "unknowns", "size", "L2 error", "rate", "H1 error", "rate"], ...rows]);
}

export function addConverge(program: Command): void {
  program
    .command("converge")
    .description("errors and rates over a refinement sequence")
    .argument("<problem>", "a problem with an exact solution")
    .option("--levels <n>", "how many meshes, each twice as fine (default 4)", wholeNumber(1, 12))
    .option("--mesh <file>", "use this mesh as the next level; may be repeated", collect)
    .option("--out <file.svg>", "plot the errors")
    .option("--json", "print the figures as JSON")
    .action(converge);
}
