/**
 * The residual of a linear static problem, evaluated cell by cell. The rounded entries of the global matrix turn a
 * rigid-body motion, such as a common offset or the deflection of a slender beam, into spurious forces. Removing that
 * motion from each cell first avoids them.
 */
import { pick } from "../geometry/points.ts";
import { sequence } from "../lists.ts";
import { getTranslatedComponents } from "../sparse/near-null-space.ts";
import type { ResidualFunction } from "../sparse/system.ts";
import { tableKernels } from "../wasm/generated/table.ts";
import { Arena } from "../wasm/heap.ts";
import { Assembler, type Term } from "./assembler.ts";
import type { ForceState } from "./force-accuracy.ts";
import { motionsOf } from "./motions.ts";

/** The largest relative defect |K t| / |K| |t| that counts as round-off, if a translation t is a null vector in theory. */
const MAX_NULL_DEFECT = 1e-3;
/** The same if K may contain a reaction or Robin term, which must not be mistaken for round-off. */
const MAX_UNKNOWN_DEFECT = 2 * Number.EPSILON;

/** The outputs of `subtractCellForces` for a group of terms. */
interface ForceSums {
  readonly forces: Float64Array;
  readonly roundOff: Float64Array;
  readonly maxima: Float64Array;
}

export class CellResidual {
  /** The state that was evaluated last. A solver evaluates none if round-off is negligible. */
  state?: ForceState;
  private readonly assembler: Assembler;
  private readonly fixedValues: Float64Array;
  private loadChange?: Float64Array;

  /** `fixedValues` has an entry per DOF, and is set at the fixed ones. */
  constructor(assembler: Assembler, fixedValues: Float64Array) {
    this.assembler = assembler;
    this.fixedValues = fixedValues;
  }

  /** Calls `changeLoad`, and includes the change that it makes to the assembled `load` in every residual. */
  recordLoadChange(load: Float64Array, changeLoad: () => void): void {
    const original = load.slice();
    changeLoad();
    this.loadChange = load.map((value, row) => value - original[row]);
  }

  readonly evaluate: ResidualFunction = (x, correction, residual, roundOff) => {
    const { assembler } = this;
    const { model, unknowns } = assembler;
    const { basis, equation, boundary } = model;
    const { components } = equation;
    using arena = new Arena();
    const solution = arena.doublesOf(this.fixedValues);
    const dofCorrection = arena.doubles(solution.length);
    unknowns.forEach((dof, row) => {
      solution[dof] = x[row];
      dofCorrection[dof] = correction[row];
    });
    const dofs = sequence(basis.space.sharedCount * components);
    const nodes = dofs.map((dof) => dof / components);
    const modes = motionsOf(arena, model, dofs, pick(basis.space.positions(), basis.mesh.dimension, nodes));
    const createSums = (): ForceSums => ({
      forces: arena.doubles(solution.length),
      roundOff: arena.doubles(solution.length),
      maxima: arena.doubles(4),
    });
    const subtractForces = (term: Term, maxDefect: number, sums: ForceSums): void =>
      assembler.add([term], {
        load: residual,
        beforeScatter: (batch) =>
          tableKernels().subtractCellForces(
            batch,
            components,
            modes.values,
            modes.count,
            maxDefect,
            equation.isDefinite,
            solution,
            dofCorrection,
            sums.forces,
            sums.roundOff,
            sums.maxima,
          ),
      });

    residual.fill(0);
    if (this.loadChange) residual.set(this.loadChange);
    const body = createSums();
    const robin = createSums();
    // An element that imposes flux conditions itself has the Robin terms in its cell matrices.
    const hasRobinCells = basis.flux?.obeying !== undefined && boundary.terms.some(({ isGrounding }) => isGrounding);
    for (const { cells, stiffness, isGrounded } of equation.materials)
      subtractForces(
        { cells, form: stiffness },
        isGrounded || hasRobinCells ? MAX_UNKNOWN_DEFECT : MAX_NULL_DEFECT,
        body,
      );
    const [maxDeformation, maxForce, maxForceError, maxErrorDof] = body.maxima;
    for (const term of boundary.terms) subtractForces(term, MAX_UNKNOWN_DEFECT, term.isGrounding ? robin : body);
    assembler.addPointLoads(residual);
    new Assembler(arena, model).addPointLoads(body.forces, -1);

    const imbalances = new Float64Array(solution.length);
    unknowns.forEach((dof, row) => {
      roundOff[row] = body.roundOff[dof] + robin.roundOff[dof];
      if (robin.roundOff[dof] === 0) imbalances[dof] = residual[row];
    });
    this.state = {
      solution: solution.slice(),
      components: getTranslatedComponents(modes),
      nodalForces: body.forces.slice(),
      imbalances,
      maxDeformation,
      maxForce,
      maxForceError,
      maxErrorDof,
    };
  };
}
