/** The direct solvers as users call them. */
import { PolytopalError } from "../errors.ts";
import type { Points } from "../geometry/points.ts";
import { checked, optional, points, type Shape } from "../options.ts";
import { Arena } from "../wasm/heap.ts";
import { DirectSolver } from "./direct.ts";
import { checkMatrix, rowCoordinates, uploadSquare, uploadVector } from "./input.ts";
import type { HeapMatrix, SparseMatrix } from "./matrix.ts";

export interface FactorizationOptions {
  /** A point for each row. They give a quicker ordering and, on large meshes, a smaller factor. */
  readonly coordinates?: Points;
}

const shape: Shape<FactorizationOptions> = { coordinates: optional(points) };
const finaliser = /* @__PURE__ */ new FinalizationRegistry<Arena>((arena) => arena.dispose());

/** A factored matrix. It holds WebAssembly memory until it is disposed of or, failing that, collected. */
export class Factorization {
  private readonly arena = new Arena();
  private kept?: { readonly matrix: HeapMatrix; readonly solver: DirectSolver };

  /** @internal */
  constructor(type: "cholesky" | "lu", source: SparseMatrix, options: FactorizationOptions) {
    checked(type, shape, options);
    try {
      const matrix = uploadSquare(this.arena, source),
        coordinates = rowCoordinates(options.coordinates, matrix.rows);
      this.kept = { matrix, solver: new DirectSolver(this.arena, { matrix, coordinates, isDefinite: false }, type) };
    } catch (error) {
      this.arena.dispose();
      throw error;
    }
    finaliser.register(this, this.arena, this);
  }

  /** The x of A x = b. A list of right-hand sides gives a list of solutions. */
  solve(b: ArrayLike<number>): Float64Array;
  solve(b: readonly ArrayLike<number>[]): Float64Array[];
  solve(b: ArrayLike<number> | readonly ArrayLike<number>[]): Float64Array | Float64Array[] {
    if (!Array.isArray(b) || typeof b[0] !== "object") return this.solveOne("b", b as ArrayLike<number>);
    return b.map((each, k) => this.solveOne(`b[${k}]`, each));
  }

  /** Factors a matrix with the pattern of the first one, and keeps the ordering and the analysis. */
  refactor(source: SparseMatrix): this {
    const { matrix, solver } = this.open();
    checkMatrix(source);
    const row = firstChangedRow(matrix, source);
    if (row >= 0)
      throw new PolytopalError(
        "invalid-input",
        `refactor needs the pattern of the first matrix, but row ${row} differs; factor the new matrix afresh`,
      );
    matrix.values.set(source.values);
    solver.refactor({ matrix, isDefinite: false });
    return this;
  }

  /** Frees the memory. It does no harm to call it twice. */
  dispose(): void {
    finaliser.unregister(this);
    this.kept = undefined;
    this.arena.dispose();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  private open(): NonNullable<typeof this.kept> {
    if (!this.kept) throw new PolytopalError("invalid-input", "the factorization has been disposed of");
    return this.kept;
  }

  private solveOne(name: string, b: ArrayLike<number>): Float64Array {
    const { matrix, solver } = this.open();
    using arena = new Arena();
    const x = arena.doubles(matrix.rows);
    solver.solve(uploadVector(arena, name, b, matrix.rows), x);
    return x.slice();
  }
}

function firstChangedRow({ rows, offsets, indices }: HeapMatrix, other: SparseMatrix): number {
  if (other.rows !== rows || other.columns !== rows) return Math.min(rows, other.rows);
  for (let i = 0; i < rows; i++) {
    if (other.offsets[i + 1] !== offsets[i + 1]) return i;
    for (let p = offsets[i]; p < offsets[i + 1]; p++) if (other.indices[p] !== indices[p]) return i;
  }
  return -1;
}

/** Factors a symmetric positive definite matrix, of which both triangles are stored. */
export function cholesky(matrix: SparseMatrix, options: FactorizationOptions = {}): Factorization {
  return new Factorization("cholesky", matrix, options);
}

/** Factors any regular square matrix, with pivoting. Its solves are refined. */
export function lu(matrix: SparseMatrix, options: FactorizationOptions = {}): Factorization {
  return new Factorization("lu", matrix, options);
}
