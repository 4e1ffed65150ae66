/** A nonlinear solid in the heap: its displacement and history, and the tangent and unbalanced forces there. */
import type { Form, History, Linearization, Records } from "../../physics/physics.ts";
import type { HeapMatrix } from "../../sparse/matrix.ts";
import { prepareSolver } from "../../sparse/solver.ts";
import type { PreparedSolver, SolverReport, System } from "../../sparse/system.ts";
import { nonlinearKernels } from "../../wasm/generated/nonlinear.ts";
import type { Arena } from "../../wasm/heap.ts";
import { Assembler, type Term } from "../assembler.ts";
import { Constraints } from "../constraints.ts";
import type { Model } from "../model.ts";
import { Solution, type SolutionParts } from "../solution.ts";
import { stopwatch } from "../stopwatch.ts";
import { hasSymmetricTangent, withFollowerPressures } from "./pressure.ts";

/** An unbalanced force below this share of |K| |u| may be due to rounding alone. */
const ROUND_OFF = 4 * Number.EPSILON;

export interface Imbalance {
  /** The largest unbalanced force beyond round-off, over the largest force so far; and its unknown. */
  readonly ratio: number;
  readonly unknown: number;
}

export interface TangentOptions extends Pick<Linearization, "earlier" | "minHardening"> {
  /** Takes the symmetric part of the pressures' tangent. */
  readonly symmetrize?: boolean;
}

export class Equilibrium {
  readonly model: Model;
  readonly assembler: Assembler;
  /** The same with a row for every unknown. */
  readonly whole: Assembler;
  readonly constraints: Constraints;
  /** The tangent that was evaluated last. */
  readonly system: System;
  /** With an entry per unknown: the displacement, what the fixed ones still lack of their values, and the unbalanced force without the Robin terms. */
  readonly displacement: Float64Array;
  readonly gap: Float64Array;
  readonly residual: Float64Array;
  /** Those terms, which are kept apart since a stiff one would swamp the reactions with round-off. */
  readonly robinResidual: Float64Array;
  /** The right-hand side of Newton's equations, with an entry per row. */
  readonly load: Float64Array;
  readonly seconds = { assemble: 0, solve: 0 };
  /** The last converged state. */
  converged: Pick<Required<SolutionParts>, "coefficients" | "getResidualWithoutRobin" | "time" | "solver">;
  factorizations = 0;
  /** The estimated relative error that round-off caused in the last correction. */
  correctionError = 0;
  /** Ends each evaluation of a body in motion. */
  addInertia?: (time: number) => void;
  private readonly matrix: HeapMatrix;
  private readonly sizes: [gross: Float64Array, noise: Float64Array, diagonal: Float64Array];
  private readonly storage: Arena;
  private records?: Records;
  private solver?: PreparedSolver;
  private symmetrize = false;
  report: SolverReport = { type: "none", iterations: 0, residual: 0 };
  private largestForce = 0;

  constructor(arena: Arena, given: Model) {
    const { isFixed } = (this.constraints = new Constraints(given)),
      vector = (): Float64Array => arena.doubles(isFixed.length);
    [this.displacement, this.gap, this.residual, this.robinResidual] = [vector(), vector(), vector(), vector()];
    const model = (this.model = withFollowerPressures(given, this.displacement, () => this.symmetrize));
    this.assembler = new Assembler(arena, model, { isFixed });
    this.whole = new Assembler(arena, model);
    this.matrix = this.assembler.newMatrix();
    this.system = {
      ...this.assembler.system(this.matrix),
      isDefinite: false,
      mayBeDefinite: hasSymmetricTangent(model),
      prefersDirect: true,
      onRoundOffError: (relativeError) => {
        this.correctionError = relativeError;
      },
    };
    this.load = arena.doubles(this.matrix.rows);
    this.sizes = [vector(), vector(), vector()];
    this.records = this.newRecords(arena);
    this.storage = arena.child();
    this.converged = this.copyState(0);
  }

  get hasHistory(): boolean {
    return this.records !== undefined;
  }

  /** Assembles at the current displacement. Throws if a cell is inverted. */
  evaluate(time: number, { symmetrize = false, ...options }: TangentOptions = {}): void {
    this.symmetrize = symmetrize;
    const { assembler, model, matrix, load, displacement, gap, residual, sizes } = this,
      lap = stopwatch();
    for (const array of [matrix.values, load, residual, this.robinResidual, ...sizes]) array.fill(0);
    const terms = model.equation.materials.map(({ cells, nonlinear, stiffness }) => ({
      cells,
      form: nonlinear?.tangent({ ...options, displacement, records: this.records }) ?? stiffness,
    }));
    assembler.add(terms, {
      matrix,
      load,
      fixed: gap,
      time,
      beforeScatter: (batch) => this.accumulateForces(batch, 1, residual),
    });
    for (const term of model.boundary.terms)
      this.addLinear([term], displacement, time, 1, term.isGrounding ? this.robinResidual : residual);
    assembler.addPointLoads(load, 1, time);
    this.whole.addPointLoads(residual, -1, time);
    this.addInertia?.(time);
    this.seconds.assemble += lap();
  }

  /** Adds factor · (K x − f) of linear terms, where x is in the heap and changes as the displacement does. */
  addLinear(
    terms: readonly Term[],
    x: Float64Array,
    time: number,
    factor: number,
    residual: Float64Array = this.residual,
  ): void {
    const beforeScatter = (batch: number): void => {
      nonlinearKernels().subtractResponse(batch, x);
      this.accumulateForces(batch, factor, residual);
    };
    this.assembler.add(terms, { matrix: this.matrix, load: this.load, fixed: this.gap, time, factor, beforeScatter });
  }

  /** Adds a multiple of fixed unbalanced forces, with an entry per unknown. */
  addForces(forces: Float64Array, factor: number, residual: Float64Array): void {
    forces.forEach((force, i) => (residual[i] += factor * force));
    this.assembler.unknowns.forEach((i, row) => (this.load[row] -= factor * forces[i]));
  }

  /** Forces are divided by the root of their stiffness, so that unknowns in any units and materials compare. */
  imbalance(): Imbalance {
    const {
      residual,
      sizes: [, noise, diagonal],
    } = this;
    let worst = 0,
      unknown = 0;
    for (const i of this.assembler.unknowns) {
      const force = residual[i] + this.robinResidual[i];
      const excess = (Math.abs(force) - ROUND_OFF * noise[i]) / Math.sqrt(diagonal[i]);
      if (Number.isNaN(force)) return { ratio: Infinity, unknown: i };
      if (excess > worst) [worst, unknown] = [excess, i];
    }
    return { ratio: worst && worst / Math.max(worst, this.forceScale()), unknown };
  }

  /** Returns a solver for the tangent that was evaluated last. The ordering and its analysis are made once. */
  factor(): PreparedSolver {
    if (this.solver) this.solver.refactor(this.system);
    else {
      this.storage.dispose();
      this.solver = prepareSolver(this.storage, this.system, this.model.problem.solver);
    }
    this.factorizations++;
    return this.solver;
  }

  /** Solves Newton's equations into a heap vector with an entry per row. */
  solve(correction: Float64Array): void {
    const lap = stopwatch();
    this.report = this.factor().solve(this.load, correction);
    this.seconds.solve += lap();
  }

  /** Takes over the history of an earlier run. False unless that had the same quadrature points. */
  restoreHistory({ firstPoints, records }: History): boolean {
    if (!this.records?.firstPoints.every((first, cell) => first === firstPoints[cell])) return false;
    this.records.before.set(records);
    return true;
  }

  /** Accepts the state that was evaluated last. */
  commit(time: number): void {
    const { records } = this;
    this.largestForce = this.forceScale();
    this.converged = this.copyState(time);
    if (records) this.records = { ...records, before: records.after, after: records.before };
  }

  /** The model whose results follow from a copy of the last converged history. */
  modelWithHistory(): Model {
    const { model, records } = this,
      history = records && { firstPoints: records.firstPoints.slice(), records: records.before.slice() };
    const materials = model.equation.materials.map((material) => ({
      ...material,
      derive: (history && material.nonlinear?.history?.derive(history)) ?? material.derive,
    }));
    return { ...model, history, equation: { ...model.equation, materials } };
  }

  /** The last converged state, as a result. */
  solution(parts: Pick<SolutionParts, "loadSteps"> = {}): Solution {
    return new Solution({ ...this.converged, ...parts, model: this.modelWithHistory(), seconds: { ...this.seconds } });
  }

  private copyState(time: number): Equilibrium["converged"] {
    const residual = this.residual.slice();
    return {
      coefficients: this.displacement.slice(),
      getResidualWithoutRobin: () => residual,
      time,
      solver: this.report,
    };
  }

  private accumulateForces(batch: number, factor: number, residual: Float64Array): void {
    nonlinearKernels().tallyForces(batch, factor, this.displacement, residual, ...this.sizes);
  }

  /** Earlier steps count, so that unloading to nothing converges too. */
  private forceScale(): number {
    const [gross, , diagonal] = this.sizes;
    let largest = this.largestForce;
    for (let i = 0; i < gross.length; i++)
      if (diagonal[i] > 0) largest = Math.max(largest, gross[i] / Math.sqrt(diagonal[i]));
    return largest;
  }

  /** The first pass over the cells, which also brings out an element's own failures before any step could be blamed. */
  private newRecords(arena: Arena): Records | undefined {
    const {
        basis,
        equation: { materials },
      } = this.model,
      firstPoints = arena.ints(basis.mesh.cellCount + 1);
    const form: Form = {
      purpose: "stiffness",
      fields: [],
      stage: (batch) => nonlinearKernels().countPoints.job(batch, firstPoints.subarray(1)),
    };
    for (const { cells } of materials) this.assembler.sweep({ cells, form }, 0, []);
    for (let cell = 0; cell < basis.mesh.cellCount; cell++) firstPoints[cell + 1] += firstPoints[cell];
    const length = firstPoints[basis.mesh.cellCount] * (materials[0].nonlinear?.history?.recordSize ?? 0);
    return length > 0 ? { firstPoints, before: arena.doubles(length), after: arena.doubles(length) } : undefined;
  }
}
