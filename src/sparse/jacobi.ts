import { PolytopalError } from "../errors.ts";
import { sparseKernels } from "../wasm/generated/sparse.ts";
import type { Arena } from "../wasm/heap.ts";
import { RowBlocks } from "./blocks.ts";
import { rowName, type System } from "./system.ts";

/** Sets z ≈ A⁻¹ r and returns r · z. Both vectors have a zero after their last row. */
export type Preconditioner = (r: Float64Array, z: Float64Array) => number;

/** About how often an iterative solve reads its matrix, which decides whether threads pay. */
export const EXPECTED_PASSES = 50;

/** 1 / A_ii, and a zero. */
export function invertDiagonal(arena: Arena, system: System, blocks: RowBlocks): Float64Array {
  const { address, rows } = system.matrix,
    reciprocals = arena.doubles(rows + 1);
  const failed = blocks
    .run((first, last) => sparseKernels().invertDiagonal.job(address, reciprocals, first, last))
    .find((row) => row >= 0);
  if (failed !== undefined)
    throw new PolytopalError("singular", `the diagonal is not positive at ${rowName(system, failed)}`);
  return reciprocals;
}

export function jacobi(arena: Arena, system: System): Preconditioner {
  const blocks = new RowBlocks(system.matrix.rows, system.matrix.indices.length, EXPECTED_PASSES),
    reciprocals = invertDiagonal(arena, system, blocks);
  return (r, z) => blocks.sum((first, last) => sparseKernels().scaleEntries.job(reciprocals, r, z, first, last));
}
