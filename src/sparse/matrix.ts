import { PolytopalError } from "../errors.ts";
import { sparseKernels } from "../wasm/generated/sparse.ts";
import type { Arena } from "../wasm/heap.ts";
import { type CompressedRows, compressTriplets, sortCompressedRows, type Triplets } from "./compress.ts";

/** A matrix in compressed rows. Each row's columns ascend, and a symmetric matrix stores both triangles. */
export class SparseMatrix {
  readonly rows: number;
  readonly columns: number;
  /** Row i is stored from `offsets[i]` to `offsets[i + 1]`. */
  readonly offsets: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;

  /** @internal */
  constructor(rows: number, columns: number, offsets: Int32Array, indices: Int32Array, values: Float64Array) {
    this.rows = rows;
    this.columns = columns;
    this.offsets = offsets;
    this.indices = indices;
    this.values = values;
  }

  /** A matrix from its entries in any order. Those in one place are added up. */
  static fromTriplets(triplets: Triplets): SparseMatrix {
    return new SparseMatrix(...compressTriplets(triplets));
  }

  /** A matrix from a copy of compressed rows. A row's entries may be in any order, and those in one place are added up. */
  static fromCompressedRows(compressed: CompressedRows): SparseMatrix {
    return new SparseMatrix(...sortCompressedRows(compressed));
  }

  /** A x */
  multiply(x: ArrayLike<number>): Float64Array {
    checkLength("x", x, this.columns);
    const { offsets, indices, values } = this,
      product = new Float64Array(this.rows);
    for (let i = 0; i < this.rows; i++)
      for (let p = offsets[i]; p < offsets[i + 1]; p++) product[i] += values[p] * x[indices[p]];
    return product;
  }
}

export function checkLength(name: string, vector: ArrayLike<number>, length: number): void {
  if (vector?.length !== length)
    throw new PolytopalError(
      "invalid-input",
      `${name} has ${vector?.length ?? "no"} entries, but the matrix needs ${length}`,
    );
}

/** A square matrix whose arrays are in the heap. */
export interface HeapMatrix {
  /** Of the record that kernels take. */
  readonly address: number;
  readonly rows: number;
  readonly offsets: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

export function heapMatrix(arena: Arena, offsets: Int32Array, indices: Int32Array, values: Float64Array): HeapMatrix {
  const address = arena.record(),
    rows = offsets.length - 1;
  sparseKernels().describeMatrix(address, rows, offsets, indices, values);
  return { address, rows, offsets, indices, values };
}

export function uploadMatrix(arena: Arena, { offsets, indices, values }: SparseMatrix): HeapMatrix {
  return heapMatrix(arena, arena.intsOf(offsets), arena.intsOf(indices), arena.doublesOf(values));
}

export function downloadMatrix({ rows, offsets, indices, values }: HeapMatrix): SparseMatrix {
  return new SparseMatrix(rows, rows, offsets.slice(), indices.slice(), values.slice());
}
