import { PolytopalError } from "../errors.ts";
import { checked, integer, optional, type Shape } from "../options.ts";
import { lowestEigenpairs } from "../sparse/eigenpairs.ts";
import { Arena } from "../wasm/heap.ts";
import { Assembler, massTerms, stiffnessTerms } from "./assembler.ts";
import { Constraints } from "./constraints.ts";
import { findFreeBodies } from "./free-bodies.ts";
import { buildModel, type Problem, problemShape } from "./model.ts";
import { Solution } from "./solution.ts";
import { stopwatch } from "./stopwatch.ts";

export interface ModesOptions {
  /** How many, from the lowest. Default 6. */
  readonly count?: number;
}

export interface Modes {
  /** The λ of K x = λ M x, ascending. A free body has one at 0 for each of its rigid motions. */
  readonly eigenvalues: Float64Array;
  /** √λ / 2π: cycles per unit of time, for solids and plates. */
  readonly frequencies: Float64Array;
  /** Scaled so that ∫ ρ u² = 1, with the largest entry positive. */
  readonly modes: readonly Solution[];
}

export const modesShape: Shape<ModesOptions> = { count: optional(integer(1, 200)) };
const shape: Shape<Problem & ModesOptions> = { ...problemShape, ...modesShape };

/** The lowest natural modes. Supports hold their components at 0, and loads play no part. */
export function solveModes(problem: Problem & ModesOptions): Modes {
  const lap = stopwatch(),
    model = buildModel(checked("", shape, problem), "modes"),
    { isFixed } = new Constraints(model);
  if (!model.equation.isDefinite)
    throw new PolytopalError(
      "unsupported",
      `${model.element.type} with ${problem.physics.type} has no symmetric positive stiffness, which modes need; use vem`,
    );
  using arena = new Arena();
  const assembler = new Assembler(arena, model, { isFixed }),
    { unknowns } = assembler,
    { count = Math.min(6, unknowns.length) || 1 } = problem;
  if (count > unknowns.length)
    throw new PolytopalError(
      "invalid-input",
      `count is ${count}, but the mesh has only ${unknowns.length} free unknowns`,
    );
  const stiffness = assembler.newMatrix(),
    mass = assembler.newMatrix();
  assembler.add(stiffnessTerms(model), { matrix: stiffness }, (fraction) =>
    problem.onProgress?.({ phase: "assemble", fraction }),
  );
  assembler.add(massTerms(model), { matrix: mass });
  const assemble = lap(),
    isFree = findFreeBodies(model, isFixed).length > 0;
  problem.onProgress?.({ phase: "modes", fraction: 0 });
  const { values, vectors, report } = lowestEigenpairs(
    arena,
    assembler.system(stiffness),
    mass,
    count,
    isFree,
    problem.solver,
  );
  const seconds = { assemble, solve: lap() },
    eigenvalues = Float64Array.from(values, (value) => Math.max(value, 0));
  const modes = vectors.map((vector) => {
    const coefficients = new Float64Array(isFixed.length),
      sign = Math.sign(vector.reduce((a, b) => (Math.abs(b) > 1.000001 * Math.abs(a) ? b : a)));
    unknowns.forEach((unknown, row) => (coefficients[unknown] = sign * vector[row]));
    return new Solution({ model, coefficients, solver: report, seconds });
  });
  return { eigenvalues, frequencies: eigenvalues.map((value) => Math.sqrt(value) / (2 * Math.PI)), modes };
}
