/**
 * The θ scheme for M v̇ + r(u, t) = 0 with u̇ = v, where r is the internal force less the loads. With τ = θ Δt, a step
 * solves M (u₁ − u₀ − Δt v₀) / τ² + r₁ + (1 − θ) / θ r₀ = 0, so a material's history is only ever taken at its ends.
 */
import { PolytopalError } from "../../errors.ts";
import { indicesWhere } from "../../lists.ts";
import type { History } from "../../physics/physics.ts";
import type { SolverReport } from "../../sparse/system.ts";
import type { Arena } from "../../wasm/heap.ts";
import { massTerms } from "../assembler.ts";
import type { Model } from "../model.ts";
import type { Timings } from "../solution.ts";
import { project } from "../transient/initial.ts";
import type { StepperOptions } from "../transient/stepper.ts";
import { Equilibrium } from "./equilibrium.ts";
import { findEquilibrium, isSetback } from "./newton.ts";
import { LEAST_SHARE, LoadStepError } from "./solve.ts";

export class NonlinearStepper {
  readonly u: Float64Array;
  readonly velocity: Float64Array;
  /** The residual of the last step, with inertia, from which its reactions follow. */
  getResidualWithoutRobin?: () => Float64Array;
  readonly system: Equilibrium;
  private readonly held: Int32Array;
  /** r at the last converged state: without the Robin terms, and those alone. */
  private forces: Float64Array[];
  /** u₁ − u₀ − Δt v₀ */
  private readonly lead: Float64Array;
  private steps = 0;

  constructor(arena: Arena, model: Model, { tau, initial, initialVelocity = [] }: StepperOptions, history?: History) {
    const state = (this.system = new Equilibrium(arena, model)),
      { whole, assembler, constraints } = state;
    const u = (this.u = state.displacement);
    [this.velocity, this.lead] = Array.from({ length: 2 }, () => arena.doubles(u.length));
    this.held = indicesWhere(u.length, (unknown) => constraints.isFixed[unknown] === 1);
    constraints.setValues(u);
    project(whole, assembler, initial, u);
    this.velocity.set(this.supportMotion(0, tau / 2).rates);
    project(whole, assembler, initialVelocity, this.velocity);
    if (history && !state.restoreHistory(history))
      throw new PolytopalError(
        "invalid-input",
        "initial has a plastic history, which needs plasticity with the same quadrature points",
      );
    state.evaluate(0);
    state.commit(0);
    this.forces = this.copyForces();
  }

  get report(): SolverReport {
    return this.system.converged.solver;
  }
  get seconds(): Timings {
    return this.system.seconds;
  }

  /** The models that tell the results of the displacement, with its history, and of the velocity, which has no stress. */
  models(): [Model, Model] {
    const model = this.system.modelWithHistory(),
      materials = model.equation.materials.map((material) => ({ ...material, derive: () => ({}) }));
    return [model, { ...model, equation: { ...model.equation, materials } }];
  }

  advance(from: number, to: number, theta: number): void {
    this.steps++;
    const residual = new Float64Array(this.u.length);
    this.advanceShare(from, to, theta, 1, residual);
    this.getResidualWithoutRobin = () => residual;
  }

  private copyForces(): Float64Array[] {
    return [this.system.residual.slice(), this.system.robinResidual.slice()];
  }

  /** A part of a step that fails is taken in two halves. */
  private advanceShare(from: number, to: number, theta: number, share: number, residual: Float64Array): void {
    try {
      this.step(from, to, theta);
      for (let i = 0; i < residual.length; i++) residual[i] += share * theta * this.system.residual[i];
    } catch (error) {
      if (!isSetback(error)) throw error;
      if (share <= LEAST_SHARE) throw new LoadStepError(error.message, this.steps, this.system.solution());
      this.advanceShare(from, (from + to) / 2, theta, share / 2, residual);
      this.advanceShare((from + to) / 2, to, theta, share / 2, residual);
    }
  }

  private step(from: number, to: number, theta: number): void {
    const { system: state, u, velocity, forces, lead, held } = this,
      start = state.converged.coefficients;
    const span = to - from,
      tau = theta * span,
      drift = velocity.map((v) => span * v);
    let latest = forces;
    const { values, rates } = this.supportMotion(to, -span / 2),
      coasting = start.map((value, i) => value + drift[i]);
    // The scheme's own velocity would swing about that of a support, so its acceleration comes from the data.
    for (const i of held) coasting[i] = values[i] - tau * (rates[i] - velocity[i]);
    state.addInertia = (time) => {
      latest = this.copyForces();
      for (let i = 0; i < u.length; i++) lead[i] = u[i] - coasting[i];
      state.addLinear(massTerms(state.model), lead, time, 1 / tau ** 2);
      state.addForces(forces[0], (1 - theta) / theta, state.residual);
      state.addForces(forces[1], (1 - theta) / theta, state.robinResidual);
    };
    findEquilibrium(state, to, drift);
    state.commit(to);
    this.forces = latest;
    for (let i = 0; i < u.length; i++) velocity[i] += (u[i] - coasting[i]) / tau;
  }

  /** The supports' values and rates, by a one-sided difference of second order. Other entries are 0. */
  private supportMotion(time: number, spacing: number): { values: Float64Array; rates: Float64Array } {
    const [values, near, far] = [0, 1, 2].map((k) => {
      const all = new Float64Array(this.u.length);
      this.system.constraints.setValues(all, Math.max(0, time + k * spacing));
      return all;
    });
    return { values, rates: values.map((value, i) => (4 * (near[i] - value) - (far[i] - value)) / (2 * spacing)) };
  }
}
