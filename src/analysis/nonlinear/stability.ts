/** Decides from its tangent whether an equilibrium is stable. */
import { PolytopalError } from "../../errors.ts";
import { computeDotProduct } from "../../sparse/vectors.ts";
import { seededRandom } from "../../geometry/random.ts";
import { prepareSolver } from "../../sparse/solver.ts";
import type { PreparedSolver } from "../../sparse/system.ts";
import type { Arena } from "../../wasm/heap.ts";
import type { Equilibrium } from "./equilibrium.ts";
import { hasSymmetricTangent } from "./pressure.ts";

/** `softening` is a plastic state whose flow may localize, as in necking, but that does not buckle. */
export type Stability = "stable" | "softening" | "unstable";

/**
 * Flow localizes where the hardening modulus falls below about the stress, and a slender part buckles at a modulus that is
 * many times larger. A tangent with this many flow stresses as its minimum modulus tells the two apart.
 */
const MIN_HARDENING = 4;
const ASYMMETRY_TOLERANCE = 1e-12;
const INVERSE_ITERATION_COUNT = 20;

export class StabilityCheck {
  readonly #state: Equilibrium;
  readonly #storage: Arena;
  /** A right-hand side with a part along every eigenvector, and room for its solution. */
  readonly #rhs: Float64Array;
  readonly #solution: Float64Array;
  #solver?: PreparedSolver;

  constructor(arena: Arena, state: Equilibrium) {
    const random = seededRandom(1);
    this.#state = state;
    this.#storage = arena.child();
    this.#rhs = arena.doublesOf(state.load.map(() => random() - 0.5));
    this.#solution = arena.doubles(state.load.length);
  }

  /** Classifies the state that Newton's method has just reached in `iterationCount` iterations. */
  classify(time: number, iterationCount: number): Stability {
    const state = this.#state;
    // After two iterations, the tangent that was factored last is as good as that of the equilibrium.
    if (state.load.length === 0 || (iterationCount >= 2 && state.report.type === "cholesky")) return "stable";
    if (this.#isStable(time, 0)) return "stable";
    return state.hasHistory && this.#isStable(time, MIN_HARDENING) ? "softening" : "unstable";
  }

  #isStable(time: number, minHardening: number): boolean {
    const state = this.#state;
    state.evaluate(time, { minHardening, symmetrize: true });
    if (this.#isDefinite()) return true;
    if (hasSymmetricTangent(state.model)) return false;
    const { values } = state.system.matrix;
    const symmetricValues = values.slice();
    state.evaluate(time, { minHardening });
    const maxEntry = values.reduce((max, value) => Math.max(max, Math.abs(value)), 0);
    const isConservative = values.every(
      (value, p) => Math.abs(value - symmetricValues[p]) <= ASYMMETRY_TOLERANCE * maxEntry,
    );
    return !isConservative && !this.#hasNegativeEigenvalue();
  }

  #isDefinite(): boolean {
    const system = { ...this.#state.system, isDefinite: true };
    try {
      if (this.#solver) this.#solver.refactor(system);
      else {
        this.#storage.dispose();
        this.#solver = prepareSolver(this.#storage, system);
      }
      this.#solver.solve(this.#rhs, this.#solution);
      return true;
    } catch (error) {
      if (error instanceof PolytopalError && error.code === "singular") return false;
      throw error;
    }
  }

  /** A pressure on a surface with a free edge has no potential. It buckles the body when a real eigenvalue passes 0. */
  #hasNegativeEigenvalue(): boolean {
    const solver = this.#state.factor();
    const x = this.#rhs;
    const y = this.#solution;
    const start = x.slice();
    let cosine = 0;
    for (let iteration = 0; iteration < INVERSE_ITERATION_COUNT; iteration++) {
      solver.solve(x, y);
      const norm = Math.sqrt(computeDotProduct(y, y));
      cosine = computeDotProduct(x, y) / norm;
      x.set(y.map((value) => value / norm));
    }
    x.set(start);
    return cosine < -0.99;
  }
}
