import { denseEigenpairs } from "../geometry/eigen.ts";
import { eigenKernels } from "../wasm/generated/eigen.ts";
import { sparseKernels } from "../wasm/generated/sparse.ts";
import type { Arena } from "../wasm/heap.ts";
import type { HeapMatrix } from "./matrix.ts";

/** Vectors that are orthonormal under a mass matrix, and the stiffness between them. */
export class Subspace {
  size = 0;
  private readonly n: number;
  private readonly vectors: Float64Array;
  /** The lower triangle of V K Vᵀ. */
  private projected: Float64Array[] = [];
  private readonly product: Float64Array;
  private readonly coefficients: Float64Array;
  private readonly stiffness: HeapMatrix;
  private readonly mass: HeapMatrix;
  readonly capacity: number;

  constructor(arena: Arena, stiffness: HeapMatrix, mass: HeapMatrix, capacity: number) {
    this.stiffness = stiffness;
    this.mass = mass;
    this.capacity = capacity;
    this.n = stiffness.rows;
    this.vectors = arena.doubles(capacity * this.n);
    this.product = arena.doubles(this.n + 1);
    this.coefficients = arena.doubles(capacity);
  }

  /** Adds what is new in x, which it overwrites, unless that has a norm below `least` or is round-off. Tells whether it did. */
  extend(x: Float64Array, least: number): boolean {
    const { n, size, vectors, product, coefficients } = this,
      kernels = eigenKernels();
    const norm = (): number => Math.sqrt(sparseKernels().multiply(this.mass.address, x, product));
    const floor = Math.max(least, 1e-13 * norm());
    let length = 0;
    // Gram–Schmidt twice leaves only round-off (Parlett 1980).
    for (let pass = 0; pass < 2; pass++) {
      kernels.rowProducts(vectors, size, n, product, coefficients);
      kernels.addRows(vectors, size, n, coefficients, -1, x);
      length = norm();
      if (!(length > floor) || size === this.capacity) return false;
    }
    const added = vectors.subarray(size * n, (size + 1) * n);
    for (let i = 0; i < n; i++) added[i] = x[i] / length;
    sparseKernels().multiply(this.stiffness.address, added, product);
    kernels.rowProducts(vectors, ++this.size, n, product, coefficients);
    this.projected.push(coefficients.slice(0, this.size));
    return true;
  }

  /** Rayleigh–Ritz: writes the best approximations to the lowest eigenvectors, and returns their eigenvalues. */
  ritz(targets: readonly Float64Array[]): number[] {
    const pairs = denseEigenpairs(this.size, (i, j) => this.projected[i][j]).slice(0, targets.length);
    return pairs.map(({ value, vector }, k) => {
      this.coefficients.set(vector);
      eigenKernels().addRows(this.vectors, this.size, this.n, this.coefficients, 1, targets[k].fill(0));
      return value;
    });
  }

  /** Keeps only these Ritz pairs. */
  restart(vectors: readonly Float64Array[], values: readonly number[]): void {
    this.size = values.length;
    this.projected = values.map((value, k) => {
      this.vectors.set(vectors[k], k * this.n);
      return new Float64Array(k + 1).fill(value, k);
    });
  }
}
