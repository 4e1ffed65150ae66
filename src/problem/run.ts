import { type CrackOptions, crackShape } from "../analysis/fracture/crack.ts";
import { type Problem, problemShape, type Progress } from "../analysis/model.ts";
import type { Solution } from "../analysis/solution.ts";
import { stopwatch } from "../analysis/stopwatch.ts";
import type { WarningHandler } from "../analysis/warnings.ts";
import { PolytopalError } from "../errors.ts";
import type { Points } from "../geometry/points.ts";
import type { Dataset } from "../mesh/dataset.ts";
import { locatePoints } from "../mesh/locate.ts";
import { anyObject, anything, check, group, integer, listOf, type Option, optional, points, text } from "../options.ts";
import type { Chart } from "../plot/chart.ts";
import { petscOptionsOf } from "../sparse/solver.ts";
import { ANALYSES } from "./analyses.ts";
import type { Outcome } from "./analysis.ts";
import { summariseCracks, withMaterialForces } from "./cracks.ts";
import type { ProblemFile } from "./parse.ts";
import { type FileReader, findKind, resolveOptions } from "./resolve.ts";
import { type Summary, summariseMesh, summariseProbes, summariseReactions } from "./summary.ts";

export interface RunOptions {
  /** Gives the content of a file that the problem names. */
  readonly readFile?: (path: string) => Uint8Array | string;
  readonly onProgress?: (progress: Progress) => void;
  /** Receives each warning. Default `console.warn`. */
  readonly onWarning?: WarningHandler;
  /** Gets the fields at each time of an analysis in time, as it goes. */
  readonly onFrame?: (time: number, dataset: Dataset) => void;
  /** @internal Solves a static problem whose solver is PETSc. */
  readonly solveOnPetsc?: (problem: Problem) => Solution;
}

export interface Run {
  readonly solution: Solution;
  readonly summary: Summary;
  /** The fields that are written and drawn. */
  dataset(): Dataset;
  /** The curve of an analysis that has one, such as the error against the unknowns. */
  readonly chart?: Chart;
  readonly title?: string;
}

/** The version of the problem file's format. */
const VERSION = 1;

export const fileShape: Readonly<Record<string, Option>> = {
  ...Object.fromEntries(Object.entries(problemShape).filter(([key]) => key !== "onProgress" && key !== "onWarning")),
  analysis: optional(anything),
  probes: optional(points),
  cracks: optional(listOf(group(crackShape))),
  title: optional(text),
  version: optional(integer(1, VERSION)),
  $schema: optional(text),
};

export const noFiles: FileReader = (path) => {
  throw new PolytopalError("invalid-input", `${path}: there is no readFile option to read it with`);
};

/** The problem that a file describes, with its mesh made or read. */
export function resolveProblem(file: ProblemFile, { readFile = noFiles, onProgress, onWarning }: RunOptions): Problem {
  // Unknown keys are reported before a large mesh is made.
  check("", group(Object.fromEntries(Object.keys(fileShape).map((key) => [key, optional(anything)]))), file);
  const resolved = Object.entries(resolveOptions("", fileShape, file, readFile)).filter(([key]) => key in problemShape);
  return { ...Object.fromEntries(resolved), onProgress, onWarning } as Problem;
}

/** Runs a problem that is given as data. */
export function runProblem(file: ProblemFile, options: RunOptions = {}): Run {
  check("the problem", anyObject, file);
  check("options", anyObject, options);
  const lap = stopwatch(),
    total = stopwatch();
  const [analysis, settings] = findKind("analysis", ANALYSES, file.analysis ?? "static");
  const resolved = resolveOptions("analysis", analysis.shape, settings, options.readFile ?? noFiles);
  options.onProgress?.({ phase: "mesh", fraction: 0 });
  const problem = resolveProblem(file, options),
    probes = (file.probes ?? []) as Points,
    meshSeconds = lap();
  if (probes.length > 0) locatePoints("probes", problem.mesh, probes);
  const outside = analysis.type === "static" && petscOptionsOf(problem.solver) && options.solveOnPetsc;
  const {
    solution,
    summary: own,
    chart,
    dataset = () => solution.dataset(),
  }: Outcome = outside
    ? { solution: outside(problem) }
    : analysis.run(problem, resolved as never, { ...options, probes });
  const cracks = file.cracks as readonly CrackOptions[] | undefined;
  const summary: Summary = {
    mesh: summariseMesh(solution.mesh),
    element: { type: solution.element.type, order: solution.element.order },
    physics: { type: problem.physics.type, assumptions: solution.model.equation.assumptions },
    unknowns: solution.unknowns,
    probes: summariseProbes(solution, probes),
    reactions: own?.reactions ?? summariseReactions(solution),
    ...(problem.exact !== undefined && { errors: solution.errors() }),
    ...(cracks && { cracks: summariseCracks(solution, cracks) }),
    ...own,
    warnings: solution.warnings,
    solver: solution.solver,
    seconds: { mesh: meshSeconds, ...solution.seconds, total: total() },
  };
  return {
    solution,
    summary,
    chart,
    title: file.title as string | undefined,
    dataset: cracks ? () => withMaterialForces(dataset(), solution) : dataset,
  };
}
