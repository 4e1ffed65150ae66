/** Symbolic analysis: all of a factorisation that depends on the pattern alone. */
import { orderingKernels } from "../wasm/generated/ordering.ts";
import { Arena, heapBytesFree, tooLarge } from "../wasm/heap.ts";
import { inSlices } from "./blocks.ts";
import type { HeapMatrix } from "./matrix.ts";
import { orderRows } from "./ordering.ts";

const ROWS_PER_CALL = 2048;

/** The arrays of Factor in assembly/sparse/panels.ts. */
export type Layout = Readonly<
  Record<"order" | "rank" | "parents" | "columns" | "rowOffsets" | "entryOffsets" | "panels" | "rows", Int32Array>
>;

export interface Analysis {
  /** Of the record that kernels take. */
  readonly address: number;
  /** The symmetric pattern that was analysed. */
  readonly pattern: HeapMatrix;
  readonly layout: Layout;
  readonly panelCount: number;
  /** The entries and the floating-point operations of a Cholesky factor. LU has about twice as many. */
  readonly entryCount: number;
  readonly operations: number;
}

export function panelOperations(
  { columns, rowOffsets }: Pick<Layout, "columns" | "rowOffsets">,
  panel: number,
): number {
  const width = columns[panel + 1] - columns[panel];
  return width * (rowOffsets[panel + 1] - rowOffsets[panel] - width / 2) ** 2;
}

/** Postorders the rows, and gives each column's parent and number of entries. */
function countColumns(
  arena: Arena,
  { address, rows: n }: HeapMatrix,
  order: Int32Array,
  rank: Int32Array,
): [parents: Int32Array, counts: Int32Array] {
  const kernels = orderingKernels(),
    parents = arena.ints(n),
    counts = arena.ints(n);
  {
    using work = new Arena();
    const [firsts, spare, sets] = [0, 1, 2].map(() => work.ints(n));
    for (let k = 0; k < n; k++) rank[order[k]] = k;
    inSlices(n, ROWS_PER_CALL, (first, last) =>
      kernels.eliminationTree(address, order, rank, parents, spare, first, last),
    );
    kernels.postorder(n, order, rank, parents, firsts, spare, sets);
    spare.fill(-1);
    for (let k = 0; k < n; k++) sets[k] = k;
    inSlices(n, ROWS_PER_CALL, (first, last) =>
      kernels.columnCounts(address, order, rank, parents, firsts, counts, spare, sets, first, last),
    );
    kernels.sumUpTree(n, parents, counts);
  }
  return [parents, counts];
}

export function analyse(arena: Arena, pattern: HeapMatrix, coordinates?: Float64Array): Analysis {
  const kernels = orderingKernels(),
    n = pattern.rows;
  const [order, rank, panels] = [0, 1, 2].map(() => arena.ints(n));
  orderRows(pattern, coordinates, order);
  using work = new Arena();
  const [columnParents, counts] = countColumns(work, pattern, order, rank),
    starts = work.ints(n + 1);
  const panelCount = kernels.findPanels(n, columnParents, counts, starts),
    columns = arena.intsOf(starts.subarray(0, panelCount + 1));
  const [parents, rowOffsets, entryOffsets] = [0, 1, 2].map(() => arena.ints(panelCount + 1));
  let entryCount = 0,
    operations = 0;
  for (let panel = panelCount - 1; panel >= 0; panel--) {
    const parent = columnParents[columns[panel + 1] - 1];
    for (let k = columns[panel]; k < columns[panel + 1]; k++) panels[k] = panel;
    parents[panel] = parent < 0 ? panelCount : panels[parent];
  }
  for (let panel = 0; panel < panelCount; panel++) {
    const width = columns[panel + 1] - columns[panel],
      height = width - 1 + counts[columns[panel + 1] - 1];
    rowOffsets[panel + 1] = rowOffsets[panel] + height;
    entryOffsets[panel + 1] = entryCount += ((height + 3) & ~3) * width;
    operations += panelOperations({ columns, rowOffsets }, panel);
  }
  if (8 * entryCount > heapBytesFree()) throw tooLarge(`the factor of ${n} unknowns`, 8 * entryCount);
  const address = arena.record(),
    rows = arena.uninitialised<Int32Array>(Int32Array, rowOffsets[panelCount]),
    ends = work.intsOf(rowOffsets);
  kernels.describeFactor(address, order, rank, parents, columns, rowOffsets, entryOffsets, panels, rows);
  inSlices(n, ROWS_PER_CALL, (first, last) => kernels.listPanelRows(address, pattern.address, ends, first, last));
  return {
    address,
    pattern,
    layout: { order, rank, parents, columns, rowOffsets, entryOffsets, panels, rows },
    panelCount,
    entryCount,
    operations,
  };
}
