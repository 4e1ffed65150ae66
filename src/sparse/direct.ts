/** The direct solvers, which share one analysis of the pattern. */
import { PolytopalError } from "../errors.ts";
import type { Arena } from "../wasm/heap.ts";
import { analyse, type Analysis } from "./analyse.ts";
import { CholeskyFactors } from "./cholesky.ts";
import { LuFactors } from "./lu.ts";
import { type Factors, solveFactored } from "./factors.ts";
import { checkSymmetric, symmetricPattern } from "./symmetry.ts";
import type { PreparedSolver, SolverReport, System } from "./system.ts";

export class DirectSolver implements PreparedSolver {
  private readonly analysis: Analysis;
  /** Holds the factors of one kind at a time. */
  private readonly storage: Arena;
  private factors?: Factors;
  /** The system that the factors hold, unless the last attempt failed. */
  private factored?: System;
  private readonly type: Factors["type"] | "auto";

  /** With `auto`, each system gets the factorisation that suits it. */
  constructor(arena: Arena, system: System, type: Factors["type"] | "auto") {
    this.type = type;
    const isSymmetric = system.isDefinite || this.checkSymmetry(system);
    this.analysis = analyse(
      arena,
      isSymmetric ? system.matrix : symmetricPattern(arena, system.matrix),
      system.coordinates,
    );
    this.storage = arena.child();
    this.choose(system);
  }

  refactor(system: System): void {
    this.factored = undefined;
    this.checkSymmetry(system);
    this.choose(system);
  }

  solve(b: Float64Array, x: Float64Array): SolverReport {
    if (!this.factored || !this.factors)
      throw new PolytopalError(
        "singular",
        "the last factorisation failed; refactor with a regular matrix before solving",
      );
    return solveFactored(this.factors, this.factored, b, x);
  }

  /** Checks a matrix that is to get Cholesky although its maker does not vouch for it. True if that showed a symmetric pattern. */
  private checkSymmetry(system: System): boolean {
    return this.type === "cholesky" && !system.isDefinite && !system.mayBeDefinite && checkSymmetric(system, this.type);
  }

  private choose(system: System): void {
    const { type } = this,
      { isDefinite, mayBeDefinite } = system;
    if (type !== "auto") return this.factor(system, type);
    try {
      if (isDefinite || mayBeDefinite) return this.factor(system, "cholesky");
    } catch (error) {
      if (isDefinite || !(error instanceof PolytopalError && error.code === "singular")) throw error;
    }
    this.factor(system, "lu");
  }

  private factor(system: System, type: Factors["type"]): void {
    if (this.factors?.type !== type) {
      this.factors = undefined;
      this.storage.dispose();
      this.factors = new (type === "lu" ? LuFactors : CholeskyFactors)(this.storage, this.analysis);
    }
    this.factors.factor(system);
    this.factored = system;
  }
}
