/** Chooses between a factorisation and multigrid from the size of the matrix alone, and changes course when that proves wrong. */
import { PolytopalError } from "../errors.ts";
import { type Arena, heapBytesFree } from "../wasm/heap.ts";
import { BASE_ITERATIONS, CgSolver, type IterationOptions } from "./cg.ts";
import { DirectSolver } from "./direct.ts";
import type { PreparedSolver, SolverReport, System } from "./system.ts";

// Work is counted in iterations of multigrid CG.
const SET_UP = 12,
  TYPICAL_ITERATIONS = 20,
  ANALYSIS = 15;
/** The operations of a factorisation that take as long as an iteration does for each entry of the matrix. */
const OPERATIONS_PER_ENTRY = 100;
/** Below this many operations a factorisation is quick, and its exact answer is worth more than any saving. */
const QUICK = 3e9;
/** The iterations after which their rate is believed. */
const TRIAL = 12;

/**
 * The operations and bytes of a Cholesky factor, as nested dissection has them on a compact mesh with rows this long.
 * Slender bodies need less.
 */
function predictFactor({ matrix: { rows, indices }, coordinates }: System): {
  operations: number;
  bytes: number;
} {
  const length = indices.length / rows;
  if (coordinates?.length === 3 * rows) {
    const separator = (rows * rows * (length / 27)) ** (1 / 3);
    return { operations: 8 * separator ** 3, bytes: 100 * separator ** 2 };
  }
  const separator = Math.sqrt((rows * length) / 9);
  return { operations: 22 * separator ** 3, bytes: 56 * separator ** 2 * Math.log2(2 + separator) };
}

const hasCode = (error: unknown, ...codes: string[]): boolean =>
  error instanceof PolytopalError && codes.includes(error.code);

export class AutoSolver implements PreparedSolver {
  private readonly storage: Arena;
  private solver?: CgSolver | DirectSolver;
  /** The work of a factorisation. */
  private readonly directCost: number;
  /** As predicted, until a factorisation is found too large. */
  private fits: boolean;
  /** The work of all iterative solves since the matrix last changed. */
  private spent = 0;
  private isTooLarge = false;
  private system: System;
  private readonly options: IterationOptions;

  constructor(arena: Arena, system: System, options: IterationOptions) {
    this.system = system;
    this.options = options;
    const { operations, bytes } = predictFactor(system);
    this.storage = arena.child();
    this.directCost = ANALYSIS + operations / (OPERATIONS_PER_ENTRY * system.matrix.indices.length);
    this.fits = bytes < heapBytesFree();
    const isCheap =
      !(operations > QUICK) || this.directCost < SET_UP + TYPICAL_ITERATIONS * (system.prefersDirect ? 20 : 1);
    if (!((isCheap && bytes < 2 * heapBytesFree()) || !this.mayIterate) || !this.tryDirect()) this.startIterating();
  }

  refactor(system: System): void {
    this.system = system;
    this.spent = 0;
    if (this.solver instanceof DirectSolver) this.solver.refactor(system);
    else if (this.mayIterate || !this.tryDirect()) this.startIterating();
  }

  solve(b: Float64Array, x: Float64Array): SolverReport {
    // Once the solves have cost as much as a factorisation, more are likely to come.
    if (this.solver instanceof CgSolver && this.fits && this.spent > this.directCost && !this.tryDirect())
      this.startIterating();
    if (!this.solver) throw new PolytopalError("singular", "the last matrix could not be factored");
    try {
      const report = this.solver.solve(b, x);
      this.spent += report.iterations;
      return report;
    } catch (error) {
      if (this.solver instanceof DirectSolver || this.isTooLarge || !hasCode(error, "not-converged", "singular"))
        throw error;
      if (!this.tryDirect()) this.startIterating();
      return this.solve(b, x);
    }
  }

  private get mayIterate(): boolean {
    return this.system.isDefinite || this.system.mayBeDefinite === true;
  }

  private clear(): void {
    this.solver = undefined;
    this.storage.dispose();
  }

  /** False if the factor does not fit, and CG might do instead. */
  private tryDirect(): boolean {
    this.clear();
    try {
      this.solver = new DirectSolver(this.storage, this.system, "auto");
    } catch (error) {
      if (!this.mayIterate || !hasCode(error, "too-large")) throw error;
      this.isTooLarge = true;
      this.fits = false;
    }
    return this.solver !== undefined;
  }

  private startIterating(): void {
    this.clear();
    try {
      const solver = (this.solver = new CgSolver(this.storage, this.system, this.options));
      solver.givesUp = (iterations, progress) =>
        // A slender body's factor may fit although the prediction says otherwise.
        (iterations >= BASE_ITERATIONS && !this.isTooLarge) ||
        (this.fits &&
          iterations >= Math.max(TRIAL, this.directCost / 4) &&
          iterations * (1 - progress) > progress * this.directCost);
    } catch (error) {
      if (!hasCode(error, "singular") || !this.tryDirect()) throw error;
    }
  }
}
