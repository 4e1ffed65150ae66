/** Solves with a matrix that has a row for every unknown, while supports hold some of them. */
import { type HeapMatrix, heapMatrix } from "../../sparse/matrix.ts";
import { prepareSolver, type Solver } from "../../sparse/solver.ts";
import type { PreparedSolver, SolverReport } from "../../sparse/system.ts";
import { sparseKernels } from "../../wasm/generated/sparse.ts";
import type { Arena } from "../../wasm/heap.ts";
import type { Assembler } from "../assembler.ts";

export class HeldSystem {
  /** How often the solver was set up for new entries. */
  factorizations = 0;
  private readonly block: HeapMatrix;
  private readonly product: Float64Array;
  private readonly right: Float64Array;
  private readonly rows: Float64Array;
  private solver?: PreparedSolver;
  private readonly arena: Arena;
  private readonly free: Assembler;
  private readonly matrix: HeapMatrix;
  private readonly choice?: Solver;

  /** `free` numbers the unknowns that no support holds. */
  constructor(arena: Arena, free: Assembler, matrix: HeapMatrix, choice?: Solver) {
    this.arena = arena;
    this.free = free;
    this.matrix = matrix;
    this.choice = choice;
    const { unknowns } = free,
      offsets = arena.ints(unknowns.length + 1);
    this.visitBlock((row, at) => (offsets[row + 1] = at + 1));
    const indices = arena.ints(offsets[unknowns.length]);
    this.visitBlock((_, at, p) => (indices[at] = free.equations[matrix.indices[p]]));
    this.block = heapMatrix(arena, offsets, indices, arena.doubles(indices.length));
    this.product = arena.doubles(matrix.rows);
    this.right = arena.doubles(unknowns.length);
    this.rows = arena.doubles(unknowns.length);
  }

  /** Takes in the matrix's present entries. */
  factor(): void {
    const { block, matrix } = this;
    this.visitBlock((_, at, p) => (block.values[at] = matrix.values[p]));
    const system = { ...this.free.system(block), prefersDirect: true };
    if (this.solver) this.solver.refactor(system);
    else this.solver = prepareSolver(this.arena, system, this.choice);
    this.factorizations++;
  }

  /** Completes x, which is in the heap and set at the held unknowns, so that A x = b in the other rows. */
  solve(b: Float64Array, x: Float64Array): SolverReport {
    const { product, right, rows } = this,
      { unknowns } = this.free;
    if (!this.solver) this.factor();
    for (let row = 0; row < unknowns.length; row++) x[unknowns[row]] = 0;
    if (x.some((value) => value !== 0)) sparseKernels().multiply(this.matrix.address, x, product);
    else product.fill(0);
    for (let row = 0; row < unknowns.length; row++) right[row] = b[unknowns[row]] - product[unknowns[row]];
    const report = (this.solver as PreparedSolver).solve(right, rows);
    for (let row = 0; row < unknowns.length; row++) x[unknowns[row]] = rows[row];
    return report;
  }

  /** Shows each entry that couples two free unknowns: its row and place in the block, and its place in the matrix. */
  private visitBlock(visit: (row: number, at: number, p: number) => void): void {
    const { offsets, indices } = this.matrix,
      { unknowns, equations } = this.free;
    for (let row = 0, at = 0; row < unknowns.length; row++)
      for (let p = offsets[unknowns[row]]; p < offsets[unknowns[row] + 1]; p++)
        if (equations[indices[p]] >= 0) visit(row, at++, p);
  }
}
