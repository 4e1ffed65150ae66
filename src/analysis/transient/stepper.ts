/**
 * The θ scheme for M u̇ + K u = f, and for M v̇ + K u = f with u̇ = v. Coefficients and loads are read at t + θ Δt,
 * and supports at the ends of a step. The unknown is the step's change, so round-off does not build up at rest.
 */
import { isZero, variesInTime } from "../../expression/field.ts";
import { indicesWhere } from "../../lists.ts";
import { massForm } from "../../physics/forms.ts";
import type { Material } from "../../physics/physics.ts";
import { hasVertexDofs } from "../../space/basis.ts";
import type { HeapMatrix } from "../../sparse/matrix.ts";
import type { SolverReport } from "../../sparse/system.ts";
import { sparseKernels } from "../../wasm/generated/sparse.ts";
import type { Arena } from "../../wasm/heap.ts";
import { Assembler, massTerms, stiffnessTerms } from "../assembler.ts";
import { Constraints } from "../constraints.ts";
import type { Model } from "../model.ts";
import { computeResidualWithoutRobin } from "../residual.ts";
import { stopwatch } from "../stopwatch.ts";
import type { Instant } from "../volumes/flows.ts";
import type { DiffusionStep } from "./extrema.ts";
import { HeldSystem } from "./held-system.ts";
import { type InitialData, project, projectWithinRange } from "./initial.ts";
import { Operator } from "./operators.ts";
import { RangeGuard } from "./range-guard.ts";

/** The model as it is stepped. A source takes the rule of the mass, so that an even source heats evenly and a free body falls as one. */
function createSteppedModel(model: Model, isLumped: boolean): Model {
  const materials = model.equation.materials.map((material): Material => ({
    ...material,
    stiffness: material.balance?.source.every(isZero) ? material.stiffness : { ...material.stiffness, purpose: "mass" },
    mass: isLumped ? massForm(1, material.mass.fields[0], undefined, true) : material.mass,
  }));
  return { ...model, equation: { ...model.equation, materials } };
}

export interface StepperOptions {
  /** θ Δt. Every step must have the same, so that all share one matrix. */
  readonly tau: number;
  readonly initial: InitialData;
  readonly initialVelocity?: InitialData;
  /** Whether the steps are those of backward Euler for diffusion, and are to keep within the range of the data. */
  readonly isBounded: boolean;
}

export class Stepper {
  readonly u: Float64Array;
  /** For an equation with inertia. */
  readonly velocity?: Float64Array;
  /** u at t + τ, less u at t. */
  readonly change: Float64Array;
  readonly system: HeldSystem;
  /** The residual of the last step, with storage and inertia, from which its reactions follow. */
  getResidualWithoutRobin?: () => Float64Array;
  readonly seconds = { assemble: 0, solve: 0 };
  report: SolverReport = { type: "none", iterations: 0, residual: 0 };

  private readonly lap = stopwatch();
  private readonly constraints: Constraints;
  private readonly held: Int32Array;
  private readonly supportsMove: boolean;
  private readonly all: Assembler;
  private readonly free: Assembler;
  private model: Model;
  private mass: Operator;
  private readonly rangeGuard?: RangeGuard;
  private readonly stiffness: Operator;
  /** K + M / τ, or K + M / τ² with inertia, where τ = θ Δt. */
  private readonly matrix: HeapMatrix;
  private readonly load: Float64Array;
  private readonly right: Float64Array;
  private readonly product: Float64Array;
  private readonly work: Float64Array;
  private readonly tau: number;

  constructor(arena: Arena, model: Model, { tau, initial, initialVelocity, isBounded }: StepperOptions) {
    this.tau = tau;
    const { isFixed } = (this.constraints = new Constraints(model));
    const all = (this.all = new Assembler(arena, model)),
      free = (this.free = new Assembler(arena, model, { isFixed }));
    [this.u, this.product, this.load, this.right, this.change, this.work] = Array.from({ length: 6 }, () =>
      arena.doubles(isFixed.length),
    );
    this.held = indicesWhere(isFixed.length, (unknown) => isFixed[unknown] === 1);
    this.supportsMove = model.boundary.supports.some(({ values }) =>
      values.some((value) => value && variesInTime(value)),
    );
    this.constraints.setValues(this.u);
    if (isBounded && hasVertexDofs(model.basis)) {
      const hasJump = projectWithinRange(all, free, initial, this.u);
      this.rangeGuard = new RangeGuard(this.u, hasJump);
    } else project(all, free, initial, this.u);
    if (initialVelocity) {
      const velocity = (this.velocity = arena.doubles(isFixed.length));
      this.supportRates(0, tau / 2).forEach((rate, k) => (velocity[this.held[k]] = rate));
      project(all, free, initialVelocity, velocity);
    }
    this.model = createSteppedModel(model, this.rangeGuard?.isLumped ?? false);
    this.mass = new Operator(all, massTerms(this.model));
    this.stiffness = new Operator(all, stiffnessTerms(this.model));
    this.matrix = all.newMatrix();
    this.system = new HeldSystem(arena, free, this.matrix, model.problem.solver);
    this.seconds.assemble += this.lap();
  }

  /** Takes the step between two times, where θ = τ / (to − from). */
  advance(from: number, to: number, theta: number): void {
    const { u, velocity, change, right, work, held, tau } = this;
    this.lap();
    const time = (1 - theta) * from + theta * to;
    const hasChanged = this.assemble(time);
    const values = this.supportValues(to),
      rates = velocity && this.supportRates(to, (from - to) / 2);
    held.forEach((unknown, k) => (change[unknown] = theta * (values[k] - u[unknown])));
    if (velocity && rates) {
      // The scheme's own velocity would swing about that of a support, so its acceleration comes from the data.
      work.set(velocity);
      held.forEach((unknown, k) => (work[unknown] = change[unknown] / tau - theta * (rates[k] - velocity[unknown])));
      this.addProduct(1 / tau, this.mass.matrix, work);
    }
    this.seconds.assemble += this.lap();
    if (hasChanged) this.system.factor();
    this.report = this.system.solve(right, change);
    if (this.rangeGuard?.switchToLumped(this.getDiffusionStep())) {
      this.model = createSteppedModel(this.model, true);
      this.mass = new Operator(this.all, massTerms(this.model));
      return this.advance(from, to, theta);
    }
    this.recordResidual(time);
    for (let i = 0; i < u.length; i++) u[i] += change[i] / theta;
    held.forEach((unknown, k) => (u[unknown] = values[k]));
    this.rangeGuard?.limit(u, this.getDiffusionStep(), this.matrix, values, this.free.equations);
    if (velocity && rates) {
      for (let i = 0; i < u.length; i++) velocity[i] += (change[i] / tau - velocity[i]) / theta;
      held.forEach((unknown, k) => (velocity[unknown] = rates[k]));
    }
    this.seconds.solve += this.lap();
  }

  /** The solution at τ into the last step, which had this θ, and its rate. `duration` includes any earlier stages. */
  lastStep(theta: number, duration: number): Omit<Instant, "time"> {
    const { u, change, tau } = this;
    return {
      u: u.map((value, i) => value - (1 / theta - 1) * change[i]),
      step: { rate: change.map((value) => value / tau), tau: theta * duration, duration },
    };
  }

  /** Copies the state at `time`, which is τ into the step, and its u̇ or ü. */
  private recordResidual(time: number): void {
    const { model, change, work, tau, velocity } = this;
    const state = this.u.slice();
    const rate = new Float64Array(state.length);
    for (let i = 0; i < state.length; i++) {
      state[i] += change[i];
      rate[i] = velocity ? (change[i] / tau - work[i]) / tau : change[i] / tau;
    }
    this.getResidualWithoutRobin = () => computeResidualWithoutRobin(model, state, time, rate);
  }

  private getDiffusionStep(): DiffusionStep {
    return {
      stiffness: this.stiffness.matrix,
      load: this.load,
      start: this.u,
      change: this.change,
      freeDofs: this.free.unknowns,
    };
  }

  /** Sets the right side to f − K u. True if the step's matrix has changed. */
  private assemble(time: number): boolean {
    const {
      mass,
      stiffness,
      matrix: { values },
      right,
    } = this;
    const hasChanged = [mass.update(time), stiffness.update(time)].includes(true);
    if (hasChanged) {
      const factor = 1 / (this.velocity ? this.tau ** 2 : this.tau),
        m = mass.matrix.values,
        k = stiffness.matrix.values;
      for (let p = 0; p < values.length; p++) values[p] = k[p] + factor * m[p];
    }
    this.load.set(stiffness.load);
    this.all.addPointLoads(this.load, 1, time);
    right.set(this.load);
    this.addProduct(-1, stiffness.matrix, this.u);
    return hasChanged;
  }

  /** Adds factor · A x to the right side. */
  private addProduct(factor: number, { address }: HeapMatrix, x: Float64Array): void {
    const { right, product } = this;
    sparseKernels().multiply(address, x, product);
    for (let i = 0; i < right.length; i++) right[i] += factor * product[i];
  }

  /** An entry for each held unknown. */
  private supportValues(time: number): Float64Array {
    const { held, u, work, supportsMove } = this;
    if (supportsMove) this.constraints.setValues(work.fill(0), time);
    return Float64Array.from(held, (unknown) => (supportsMove ? work : u)[unknown]);
  }

  /** Their rates, by a one-sided difference of second order, which reads no data outside the run. */
  private supportRates(time: number, spacing: number): Float64Array {
    const [here, near, far] = [0, 1, 2].map((k) => this.supportValues(Math.max(0, time + k * spacing)));
    return here.map((value, k) => (4 * (near[k] - value) - (far[k] - value)) / (2 * spacing));
  }
}
