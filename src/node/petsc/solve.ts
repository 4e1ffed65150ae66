import { mkdtempDisposableSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { buildModel, type Problem, problemShape } from "../../analysis/model.ts";
import { staticShape } from "../../analysis/nonlinear/loading.ts";
import { PartedSystem } from "../../analysis/parts.ts";
import type { Solution } from "../../analysis/solution.ts";
import { solve as solveInHeap } from "../../analysis/static.ts";
import { stopwatch } from "../../analysis/stopwatch.ts";
import { conserved } from "../../analysis/volumes/conserve.ts";
import { PolytopalError } from "../../errors.ts";
import { checked } from "../../options.ts";
import { ENTRY_ERROR } from "../../sparse/refine.ts";
import { formatPercentage, MAX_ERROR } from "../../sparse/scaled.ts";
import { type PetscOptions, petscOptionsOf } from "../../sparse/solver.ts";
import { fileError } from "../files.ts";
import { type PetscSettings, runDriver, settingsShape } from "./launch.ts";

/** The assumed relative error of the matrix entries after static condensation, which loses digits to cancellation. */
const CONDENSED_ENTRY_ERROR = 64 * Number.EPSILON;

function writeParts(
  folder: string,
  system: PartedSystem,
  { ranks = 1, tolerance = 1e-11, maxIterations = 2000 }: PetscOptions,
): void {
  const { equation, problem } = system.model,
    { components, isDefinite } = equation;
  system.parts.forEach((part, k) => {
    problem.onProgress?.({ phase: "assemble", fraction: k / system.parts.length });
    const { offsets, ...arrays } = system.assemble(part),
      lengths = offsets.slice(1).map((end, i) => end - offsets[i]);
    for (const [name, array] of Object.entries({ ...arrays, lengths, motions: system.motions(part) }))
      writeFileSync(join(folder, `${k}.${name}`), array);
  });
  const { space } = system.model.basis;
  const motions = equation.freeMotions(problem.mesh.bounds.min).length;
  writeFileSync(
    join(folder, "system.json"),
    JSON.stringify({
      rows: system.rows,
      parts: system.parts.length,
      ranks,
      components,
      motions,
      isDefinite,
      entryError: space.sharedCount < space.nodeCount ? CONDENSED_ENTRY_ERROR : ENTRY_ERROR,
      tolerance,
      maxIterations,
    }),
  );
}

function readSolution(folder: string, ranks: number): { x: Float64Array; iterations: number; residual: number } {
  const report = JSON.parse(readFileSync(join(folder, "report.json"), "utf8")) as {
    iterations: number;
    residual: string;
    failure: string | null;
    roundOffError?: string;
  };
  const { iterations, failure } = report,
    residual = Number(report.residual);
  // A method that is no solver, such as one sweep of a preconditioner, reports success too.
  if (failure || !(residual < 0.1)) {
    throw new PolytopalError(
      "not-converged",
      `petsc: the solve stopped at a residual of ${residual.toExponential(1)} after ${iterations} iterations${failure ? ` (${failure})` : ""}; try other PETSc options`,
    );
  }
  const roundOffError = Number(report.roundOffError ?? 0);
  if (!(roundOffError <= MAX_ERROR))
    throw new PolytopalError(
      "singular",
      `petsc: round-off in double precision may change the solution or its fluxes by ${formatPercentage(roundOffError)}; subtract a common offset from the prescribed values, reduce the contrast between coefficients or the slenderness, or use the solver auto, which refines its solution`,
    );
  const bytes = Buffer.concat(
    Array.from({ length: ranks }, (_, rank) => readFileSync(join(folder, `${rank}.solution`))),
  );
  return { x: new Float64Array(Uint8Array.from(bytes.subarray(0, bytes.length & ~7)).buffer), iterations, residual };
}

function solveOnPetsc(problem: Problem, options: PetscOptions, settings: PetscSettings): Solution {
  const lap = stopwatch(),
    { ranks = 1 } = options,
    parent = resolve(settings.workFolder ?? (process.env.POLYTOPAL_WORK_FOLDER || tmpdir()));
  try {
    using directory = mkdtempDisposableSync(join(parent, "polytopal-"));
    const folder = directory.path;
    runDriver(folder, ranks, settings, true);
    const model = buildModel({ ...problem, solver: undefined }, "distributed"),
      system = new PartedSystem(model, ranks, true);
    writeParts(folder, system, options);
    const assemble = lap();
    problem.onProgress?.({ phase: "solve", fraction: 0 });
    runDriver(folder, ranks, settings);
    const { x, ...report } = readSolution(folder, ranks);
    return conserved({
      model,
      coefficients: system.coefficients(x),
      solver: { type: "petsc", ...report },
      seconds: { assemble, solve: lap() },
    });
  } catch (error) {
    throw error instanceof Error && "syscall" in error
      ? fileError("external", parent, "use it for PETSc's work folder", error)
      : error;
  }
}

/** Like `solve` of the main entry point, and also takes `solver: { type: "petsc", ranks }` for linear problems. */
export function solve(problem: Parameters<typeof solveInHeap>[0], settings: PetscSettings = {}): Solution {
  const options = petscOptionsOf(problem?.solver);
  if (!options) return solveInHeap(problem);
  const { physics } = checked("", { ...problemShape, ...staticShape }, problem);
  if (typeof problem.steps === "object" || physics.isNonlinear)
    throw new PolytopalError("unsupported", "petsc is for linear problems, without a load path; use the solver auto");
  return solveOnPetsc(problem, options, checked("petsc", settingsShape, settings));
}
