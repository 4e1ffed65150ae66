/** Checks what users hand to the solvers, and copies it to the heap. */
import { PolytopalError, quote } from "../errors.ts";
import { dimensionOf, flatten, type Points } from "../geometry/points.ts";
import type { Arena } from "../wasm/heap.ts";
import { expectWork } from "../wasm/threads.ts";
import { notFinite } from "./compress.ts";
import { checkLength, type HeapMatrix, SparseMatrix, uploadMatrix } from "./matrix.ts";

/** The least that a solve takes, by which threads can start while the matrix is checked. */
const OPERATIONS_PER_ENTRY = 300;

export function checkMatrix(matrix: SparseMatrix): void {
  if (!(matrix instanceof SparseMatrix))
    throw new PolytopalError(
      "invalid-input",
      `matrix must be a SparseMatrix, such as SparseMatrix.fromTriplets makes, not ${quote(matrix)}`,
    );
  const { rows, columns, offsets, indices, values } = matrix;
  for (let i = 0; i < rows; i++) {
    for (let p = offsets[i], end = offsets[i + 1], previous = -1; p < end; previous = indices[p++]) {
      if (!(indices[p] > previous && indices[p] < columns))
        throw new PolytopalError(
          "invalid-input",
          `the pattern of the matrix was changed in row ${i}; make a new matrix instead`,
        );
      if (!Number.isFinite(values[p])) throw notFinite(i, indices[p], values[p]);
    }
  }
}

export function uploadSquare(arena: Arena, matrix: SparseMatrix): HeapMatrix {
  expectWork(OPERATIONS_PER_ENTRY * matrix?.values?.length);
  checkMatrix(matrix);
  if (matrix.rows !== matrix.columns)
    throw new PolytopalError("invalid-input", `the matrix must be square, not ${matrix.rows} by ${matrix.columns}`);
  return uploadMatrix(arena, matrix);
}

function checkFinite(name: string, vector: ArrayLike<number>): void {
  for (let i = 0; i < vector.length; i++)
    if (!Number.isFinite(vector[i]))
      throw new PolytopalError("invalid-input", `${name}[${i}] must be a finite number, not ${quote(vector[i])}`);
}

export function uploadVector(arena: Arena, name: string, vector: ArrayLike<number>, rows: number): Float64Array {
  checkLength(name, vector, rows);
  checkFinite(name, vector);
  return arena.doublesOf(vector);
}

/** Flat, with one to three numbers per row. */
export function rowCoordinates(coordinates: Points | undefined, rows: number): Float64Array | undefined {
  if (coordinates === undefined || rows === 0) return undefined;
  const dimension = dimensionOf(coordinates) ?? coordinates.length / rows;
  const flat = [1, 2, 3].includes(dimension) ? flatten("coordinates", coordinates, dimension) : undefined;
  if (flat?.length !== rows * dimension)
    throw new PolytopalError(
      "invalid-input",
      `coordinates must give each of the ${rows} rows a point with 1 to 3 numbers, but has ${coordinates.length} entries`,
    );
  return flat;
}
