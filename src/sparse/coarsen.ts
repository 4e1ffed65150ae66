/** From one level of smoothed-aggregation multigrid to the next. */
import { multigridKernels } from "../wasm/generated/multigrid.ts";
import { sparseKernels } from "../wasm/generated/sparse.ts";
import { Arena } from "../wasm/heap.ts";
import { inSlices, RowBlocks } from "./blocks.ts";
import { accumulate, galerkin } from "./galerkin.ts";
import { EXPECTED_PASSES } from "./jacobi.ts";
import type { HeapMatrix } from "./matrix.ts";
import { uniformNodes } from "./near-null-space.ts";
import type { Motions } from "./system.ts";

const ROWS_PER_CALL = 4096;
const POWER_STEPS = 4;

export interface FineLevel {
  readonly matrix: HeapMatrix;
  readonly blocks: RowBlocks;
  readonly motions: Motions;
  /** 1 / √A_ii */
  readonly scales: Float64Array;
}

export interface Coarsening {
  /** The addresses of the Transfer records P and Pᵀ, and the blocks of the latter's rows. */
  readonly prolongator: number;
  readonly restriction: number;
  readonly aggregateBlocks: RowBlocks;
  readonly matrix: HeapMatrix;
  readonly motions: Motions;
  /** A fine row at the place of a coarse one, for errors. */
  fineRow(row: number): number;
}

/** A little less than the largest eigenvalue of D⁻¹ A, by the power method. */
function spectralRadius({ matrix, blocks, scales }: FineLevel): number {
  const kernels = sparseKernels(),
    { address, rows } = matrix;
  using arena = new Arena();
  const v = arena.doubles(rows + 1),
    product = arena.doubles(rows + 1);
  for (let i = 0, seed = 1; i < rows; i++) v[i] = scales[i] * (seed = (Math.imul(seed, 1664525) + 1013904223) | 0);
  let radius = 0;
  for (let step = 0; step < POWER_STEPS; step++) {
    const energy = blocks.sum((first, last) => kernels.multiplyRows.job(address, v, product, first, last));
    blocks.run((first, last) => kernels.scaleEntries.job(scales, product, product, first, last));
    radius = blocks.sum((first, last) => kernels.dotRows.job(product, product, first, last)) / energy;
    blocks.run((first, last) => kernels.scaleEntries.job(scales, product, v, first, last));
  }
  return radius > 1 ? radius : 1;
}

/** Makes a Transfer in two passes: one for the rows' lengths, and one for their entries. */
function buildTransfer(
  arena: Arena,
  offsets: Int32Array,
  width: number,
  pass: (address: number, isCounting: boolean) => void,
): [address: number, indices: Int32Array] {
  const address = arena.record(),
    { describeTransfer } = multigridKernels();
  describeTransfer(address, offsets, null, null);
  pass(address, true);
  const entries = accumulate(offsets),
    indices = arena.uninitialised<Int32Array>(Int32Array, entries);
  describeTransfer(address, offsets, indices, arena.uninitialised<Float32Array>(Float32Array, entries * width));
  pass(address, false);
  return [address, indices];
}

/**
 * The share of a node's strongest coupling from which others count as strong. Above 1/4, stretched bilinear cells
 * coarsen across only. Rows longer than a grid's, as on Voronoi cells in space, would then get too small aggregates.
 */
function strongShare({ rows, indices }: HeapMatrix, { kinds }: Motions): number {
  let nodeSize = 1;
  for (let row = 0; row < rows; row++) if (kinds[row] >= nodeSize) nodeSize = kinds[row] + 1;
  return indices.length <= 27 * nodeSize * rows ? 0.3 : 0.1;
}

/** Groups the nodes. Returns the address of the Level record, and the number of aggregates. */
function aggregate(
  arena: Arena,
  { matrix, blocks, motions, scales }: FineLevel,
  places: Int32Array[],
): [level: number, count: number] {
  const kernels = multigridKernels(),
    level = arena.record(),
    joined = arena.ints(matrix.rows),
    founded = arena.ints(matrix.rows).fill(-1);
  const describe = (aggregates: Int32Array): number =>
    kernels.describeLevel(
      level,
      matrix.address,
      motions.count,
      motions.values,
      motions.components,
      motions.leaders,
      motions.kinds,
      scales,
      aggregates,
      strongShare(matrix, motions),
    );
  let count = 0;
  describe(founded);
  inSlices(
    matrix.rows,
    ROWS_PER_CALL,
    (first, last) => (count = kernels.foundAggregates(level, places[0], count, first, last)),
  );
  blocks.runSliced((first, last, lane) => kernels.joinAggregates.job(level, places[lane], joined, first, last));
  describe(joined);
  arena.free(founded);
  return [level, count];
}

/** The next level, unless it would be empty or hardly smaller. Its motions are put in `work`, and the rest in `arena`. */
export function coarsen(arena: Arena, work: Arena, fine: FineLevel): Coarsening | undefined {
  const kernels = multigridKernels(),
    { matrix, blocks } = fine,
    { rows } = matrix,
    { count: width, components } = fine.motions;
  const omega = 4 / 3 / spectralRadius(fine);
  using local = new Arena();
  const places = Array.from({ length: blocks.lanes }, () => local.uninitialised<Int32Array>(Int32Array, rows));
  const [level, count] = aggregate(local, fine, places);
  if (count === 0 || count * width > 0.9 * rows) return undefined;

  const values = work.doubles(count * width * width),
    rowOffsets = arena.ints(rows + 1),
    columnOffsets = arena.ints(count + 1);
  inSlices(rows, ROWS_PER_CALL, (first, last) => kernels.addGrams(level, values, first, last));
  inSlices(count, ROWS_PER_CALL, (first, last) => kernels.factorGrams(width, values, first, last));
  const [prolongator] = buildTransfer(arena, rowOffsets, width, (result) =>
    blocks.runSliced((first, last, lane) =>
      kernels.prolongatorRows.job(level, omega, values, places[lane], result, first, last),
    ),
  );
  const [restriction, members] = buildTransfer(arena, columnOffsets, width, (result, isCounting) => {
    const cursors = isCounting ? columnOffsets.subarray(1) : local.intsOf(columnOffsets);
    inSlices(rows, ROWS_PER_CALL, (first, last) =>
      kernels.transposeRows(prolongator, width, cursors, result, first, last),
    );
  });

  const aggregateBlocks = new RowBlocks(count, matrix.indices.length, EXPECTED_PASSES);
  const coarse = galerkin(arena, aggregateBlocks, { matrix, prolongator, restriction, count, width });
  const fineRow = (row: number): number => members[columnOffsets[Math.floor(row / width)]];
  return {
    fineRow,
    prolongator,
    restriction,
    aggregateBlocks,
    matrix: coarse,
    motions: { count: width, values, components, ...uniformNodes(work, coarse.rows, width) },
  };
}
