/** The matrix of a coarse level. Its size is not known beforehand, so it is made in pieces and then joined. */
import { multigridKernels } from "../wasm/generated/multigrid.ts";
import { Arena } from "../wasm/heap.ts";
import { type Job, runJob } from "../wasm/kernels.ts";
import type { RowBlocks } from "./blocks.ts";
import { type HeapMatrix, heapMatrix } from "./matrix.ts";

/** The neighbours that an aggregate is first given room for. Room that is not used is never touched. */
const NEIGHBOURS = 128;

interface Product {
  readonly matrix: HeapMatrix;
  /** The addresses of P and Pᵀ. */
  readonly prolongator: number;
  readonly restriction: number;
  /** The aggregates, and the rows of each. */
  readonly count: number;
  readonly width: number;
}

interface Piece {
  readonly first: number;
  readonly last: number;
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

/** Turns lengths into offsets, and returns their total. */
export function accumulate(offsets: Int32Array): number {
  let total = 0;
  for (let i = 1; i < offsets.length; i++) offsets[i] = total += offsets[i];
  return total;
}

/** Pᵀ A P */
export function galerkin(
  arena: Arena,
  blocks: RowBlocks,
  { matrix, prolongator, restriction, count, width }: Product,
): HeapMatrix {
  const offsets = arena.ints(count * width + 1),
    room = Math.ceil(Math.min(NEIGHBOURS * width ** 2, matrix.indices.length / count));
  using work = new Arena();
  const places = Array.from({ length: blocks.lanes }, () =>
      work.uninitialised<Int32Array>(Int32Array, matrix.rows + count),
    ),
    pieces: Piece[] = [];
  const job = (piece: number, first: number, last: number, lane: number, capacity: number): Job => {
    const indices = work.uninitialised<Int32Array>(Int32Array, capacity),
      values = work.uninitialised<Float64Array>(Float64Array, capacity);
    pieces[piece] = { first, last, indices, values };
    return multigridKernels().galerkinRows.job(
      matrix.address,
      prolongator,
      restriction,
      count,
      width,
      places[lane],
      offsets.subarray(1),
      indices,
      values,
      capacity,
      first,
      last,
    );
  };
  const sizes = blocks.runSliced((first, last, lane) => job(pieces.length, first, last, lane, room * (last - first)));
  pieces.forEach(({ first, last }, k) => {
    while (sizes[k] < 0) sizes[k] = runJob(job(k, first, last, 0, 4 * pieces[k].indices.length));
  });
  const entries = accumulate(offsets);
  const coarse = heapMatrix(
    arena,
    offsets,
    arena.uninitialised<Int32Array>(Int32Array, entries),
    arena.uninitialised<Float64Array>(Float64Array, entries),
  );
  pieces.forEach(({ first, indices, values }, k) => {
    coarse.indices.set(indices.subarray(0, sizes[k]), offsets[first * width]);
    coarse.values.set(values.subarray(0, sizes[k]), offsets[first * width]);
  });
  return coarse;
}
