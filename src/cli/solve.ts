import { resolve } from "node:path";
import type { Command } from "commander";
import { writeWhole } from "../node/files.ts";
import { readerBeside, runProblemFile } from "../node/input.ts";
import { lossesOf, protectInput, writerFor } from "../node/output.ts";
import { splitWords } from "../node/petsc/launch.ts";
import { isSeriesPath, SeriesWriter } from "../node/series.ts";
import type { Dataset } from "../mesh/dataset.ts";
import { plotChart } from "../plot/chart.ts";
import { reportLines } from "../problem/report.ts";
import { MAX_THREADS, setThreads } from "../wasm/threads.ts";
import { keepingLastConverged } from "./last-converged.ts";
import {
  checkChartPath,
  collect,
  printJson,
  printLines,
  printWarning,
  warn,
  wholeNumber,
  withProgress,
} from "./terminal.ts";

interface Flags {
  readonly out?: readonly string[];
  readonly chart?: string;
  readonly json?: boolean;
  readonly threads?: number;
  readonly launcher?: string;
  readonly python?: string;
  readonly petscOptions?: string;
  readonly workFolder?: string;
}

function solveFile(path: string, flags: Flags): void {
  const { out = [], chart, json, threads, python, workFolder } = flags;
  const petsc = { launcher: splitWords(flags.launcher), options: splitWords(flags.petscOptions), python, workFolder };
  if (threads) setThreads(threads);
  const files = out.filter((file) => !isSeriesPath(file)),
    writers = files.map(writerFor);
  const series = [...new Set(out.filter(isSeriesPath).map((file) => resolve(file)))].map(
    (file) => new SeriesWriter(file),
  );
  const addFrame = (time: number, dataset: Dataset): void => series.forEach((each) => each.add(time, dataset));
  const onFrame = series.length > 0 ? addFrame : undefined;
  protectInput(path, out);
  if (chart) checkChartPath(chart);
  const run = keepingLastConverged(out, chart, () =>
    withProgress((onProgress) =>
      runProblemFile(path, { readFile: readerBeside(path, out), onProgress, onWarning: printWarning, onFrame, petsc }),
    ),
  );
  if (out.length > 0) {
    const dataset = run.dataset();
    writers
      .map((write) => write({ ...run, dataset: () => dataset }))
      .forEach((content, k) => writeWhole(files[k], content));
    if (series[0]?.frames === 0) addFrame(0, dataset);
    for (const each of series) each.finish();
    warn(out.flatMap((file) => lossesOf(file, dataset)));
  }
  if (chart && run.chart) writeWhole(chart, plotChart(run.chart));
  else if (chart) warn([`${chart} is not written, since this analysis has no curve`]);
  if (json) printJson(run.summary);
  else printLines([...reportLines(run.summary), ...out.map((file) => ["wrote", file] as const)]);
}

export function addSolve(program: Command): void {
  program
    .command("solve")
    .description("solve a problem file")
    .argument("<problem>", "the problem, as JSON")
    .option("--out <file>", "write the result, in the format of the extension; may be repeated", collect)
    .option("--chart <file.svg>", "plot the history of an adaptive, nonlinear or transient run")
    .option("--threads <n>", "the most threads to use (default: one per core, up to 8)", wholeNumber(1, MAX_THREADS))
    .option("--launcher <command>", "for petsc: what starts the ranks (default: mpiexec)")
    .option("--python <path>", "for petsc: an interpreter that has petsc4py")
    .option("--petsc-options <options>", "for petsc: its own options")
    .option("--work-folder <path>", "for petsc: where the parts are written")
    .option("--json", "print the figures as JSON")
    .action(solveFile);
}
