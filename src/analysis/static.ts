import { PolytopalError } from "../errors.ts";
import { checked, type Shape } from "../options.ts";
import { downloadMatrix, type HeapMatrix, type SparseMatrix } from "../sparse/matrix.ts";
import { prepareSolver } from "../sparse/solver.ts";
import { Arena } from "../wasm/heap.ts";
import { Assembler, massTerms, stiffnessTerms } from "./assembler.ts";
import { CellResidual } from "./cell-residual.ts";
import { Constraints } from "./constraints.ts";
import { assertForceAccuracy } from "./force-accuracy.ts";
import { findFreeBodies } from "./free-bodies.ts";
import { assertNoMechanism } from "./mechanisms.ts";
import { buildModel, type Model, type Problem, problemShape } from "./model.ts";
import { type StaticOptions, staticShape } from "./nonlinear/loading.ts";
import { solveNonlinear } from "./nonlinear/solve.ts";
import type { Solution } from "./solution.ts";
import { stopwatch } from "./stopwatch.ts";
import { conserved } from "./volumes/conserve.ts";
import { FloatingBodies, refuseFreeMotions } from "./zero-mean.ts";

interface LinearSystem {
  readonly assembler: Assembler;
  readonly matrix: HeapMatrix;
  readonly load: Float64Array;
  /** An entry per unknown, set at the fixed ones. */
  readonly values: Float64Array;
}

function assembleLinear(arena: Arena, model: Model, constraints: Constraints, condense: boolean): LinearSystem {
  const assembler = new Assembler(arena, model, { isFixed: constraints.isFixed, condense });
  const values = arena.doubles(constraints.isFixed.length),
    matrix = assembler.newMatrix(),
    load = arena.doubles(matrix.rows);
  constraints.setValues(values);
  assembler.add(stiffnessTerms(model), { matrix, load, fixed: values }, (fraction) =>
    model.problem.onProgress?.({ phase: "assemble", fraction }),
  );
  assembler.addPointLoads(load);
  return { assembler, matrix, load, values };
}

export function solveLinear(model: Model, lap: () => number = stopwatch()): Solution {
  const { solver: choice, onProgress } = model.problem,
    constraints = new Constraints(model);
  const free = findFreeBodies(model, constraints.isFixed);
  refuseFreeMotions(model, free);
  assertNoMechanism(model, constraints.isFixed);
  using arena = new Arena();
  const { assembler, matrix, load, values } = assembleLinear(arena, model, constraints, true);
  const assembleSeconds = lap(),
    x = arena.doubles(matrix.rows);
  onProgress?.({ phase: "solve", fraction: 0 });
  const floating = free.length > 0 ? new FloatingBodies(assembler, free) : undefined;
  const cellResidual = new CellResidual(assembler, values);
  if (floating) cellResidual.recordLoadChange(load, () => floating.anchor(matrix, load));
  const system = { ...assembler.system(matrix), evaluateResidual: cellResidual.evaluate };
  const solver = prepareSolver(arena, system, choice).solve(load, x);
  const { state } = cellResidual;
  if (state) assertForceAccuracy(model, state);
  assembler.expand(x, values, stiffnessTerms(model));
  if (floating) {
    floating.removeMeans(x, values);
    assembler.expand(x, values, stiffnessTerms(model));
  }
  onProgress?.({ phase: "solve", fraction: 1 });
  const nodalForces = state?.nodalForces;
  return conserved({
    model,
    coefficients: values.slice(),
    ...(nodalForces && { getResidualWithoutRobin: () => nodalForces }),
    solver,
    seconds: { assemble: assembleSeconds, solve: lap() },
  });
}

const shape: Shape<Problem & StaticOptions> = { ...problemShape, ...staticShape };

/** Solves a steady problem. A nonlinear solid is loaded in steps, and a step that fails raises a `LoadStepError`. */
export function solve(problem: Problem & StaticOptions): Solution {
  const lap = stopwatch(),
    model = buildModel(checked("", shape, problem));
  if (model.equation.withScaledLoads) return solveNonlinear(model, problem.steps, lap);
  if (typeof problem.steps === "object")
    throw new PolytopalError("invalid-input", `steps is a load path, but ${problem.physics.type} is linear; remove it`);
  return solveLinear(model, lap);
}

/** A problem's equations, with a row for each unknown that is not fixed. */
export interface AssembledSystem {
  readonly stiffness: SparseMatrix;
  /** Zero for elements with a flux of their own, whose unknowns inside cells are eliminated. */
  readonly mass: SparseMatrix;
  /** With the share of the fixed values moved into it. */
  readonly load: Float64Array;
  /** The flat position of each row, for orderings. */
  readonly coordinates: Float64Array;
  /** The solution that has the given value in each row. */
  solution(x: ArrayLike<number>): Solution;
}

/** The matrices and the load, for use with another solver. */
export function assemble(problem: Problem): AssembledSystem {
  const lap = stopwatch(),
    model = buildModel(checked("", problemShape, problem));
  using arena = new Arena();
  const constraints = new Constraints(model),
    condense = model.basis.flux !== undefined;
  const { assembler, matrix, load, values } = assembleLinear(arena, model, constraints, condense),
    mass = assembler.newMatrix();
  if (!condense) assembler.add(massTerms(model), { matrix: mass });
  const fixed = values.slice(),
    { unknowns } = assembler,
    seconds = { assemble: lap(), solve: 0 };
  return {
    stiffness: downloadMatrix(matrix),
    mass: downloadMatrix(mass),
    load: load.slice(),
    coordinates: assembler.system(matrix).coordinates ?? new Float64Array(),
    solution(x) {
      if (x.length !== unknowns.length)
        throw new PolytopalError(
          "invalid-input",
          `x has ${x.length} entries, but the system has ${unknowns.length} rows`,
        );
      using work = new Arena();
      const all = work.doublesOf(fixed);
      new Assembler(work, model, { isFixed: constraints.isFixed, condense }).expand(
        Float64Array.from(x),
        all,
        stiffnessTerms(model),
      );
      const coefficients = all.slice();
      return conserved({ model, coefficients, solver: { type: "external", iterations: 0, residual: 0 }, seconds });
    },
  };
}
