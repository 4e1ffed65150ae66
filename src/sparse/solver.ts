import { PolytopalError } from "../errors.ts";
import { check, either, group, integer, oneOf, type Option, optional, type Shape } from "../options.ts";
import type { Arena } from "../wasm/heap.ts";
import { AutoSolver } from "./auto.ts";
import { CgSolver, type IterationOptions, iterationShape } from "./cg.ts";
import { DirectSolver } from "./direct.ts";
import type { PreparedSolver, System } from "./system.ts";

export type SolverType = "auto" | "cholesky" | "cg" | "lu";

export interface SolverOptions extends IterationOptions {
  readonly type: SolverType;
}

/** For `solve` of `polytopal/node` and the command line. */
export interface PetscOptions extends Pick<IterationOptions, "tolerance" | "maxIterations"> {
  readonly type: "petsc";
  /** The number of MPI processes. Default 1. */
  readonly ranks?: number;
}

/** A linear solver, by its name or with options. */
export type Solver = SolverType | SolverOptions | "petsc" | PetscOptions;

const types = oneOf("auto", "cholesky", "cg", "lu", "petsc");
const shape: Shape<SolverOptions & Pick<PetscOptions, "ranks">> = {
  type: types,
  ranks: optional(integer(1, 65536)),
  ...iterationShape,
};
export const solverOption: Option = either(
  '"auto", "cholesky", "cg", "lu" or "petsc", or an object with such a type',
  types,
  group(shape),
);

export function petscOptionsOf(solver: Solver | undefined): PetscOptions | undefined {
  if (typeof solver !== "object") return solver === "petsc" ? { type: solver } : undefined;
  return solver?.type === "petsc" ? solver : undefined;
}

/** Refuses what only PETSc takes. */
export function embeddedOptions(solver: Solver = "auto"): SolverOptions {
  const options = typeof solver === "string" ? { type: solver } : solver;
  if (options.type === "petsc")
    throw new PolytopalError(
      "unsupported",
      "solver: petsc serves linear static problems, from the command line or polytopal/node",
    );
  if ("ranks" in options) throw new PolytopalError("invalid-input", `solver.ranks is for petsc, not ${options.type}`);
  return options as SolverOptions;
}

export function prepareSolver(arena: Arena, system: System, solver: Solver = "auto"): PreparedSolver {
  check("solver", solverOption, solver);
  const options = embeddedOptions(solver);
  if (options.type === "auto") return new AutoSolver(arena, system, options);
  return options.type === "cg" ? new CgSolver(arena, system, options) : new DirectSolver(arena, system, options.type);
}
