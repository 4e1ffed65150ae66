import type { HeapCells } from "../space/cells.ts";
import { tableKernels } from "../wasm/generated/table.ts";
import { Arena, heapBytesFree, tooLarge } from "../wasm/heap.ts";

const NODES_PER_CALL = 8192;

/** The compressed rows that couple the unknowns of each cell, among the first `nodeCount` nodes. */
export function buildPattern(
  arena: Arena,
  cells: HeapCells,
  nodeCount: number,
  components: number,
  equations: Int32Array,
  rows: number,
): [offsets: Int32Array, indices: Int32Array] {
  const kernels = tableKernels(),
    offsets = arena.ints(rows + 1);
  using work = new Arena();
  const ownerOffsets = work.ints(nodeCount + 2),
    owners = work.ints(cells.nodeEntries),
    seen = work.ints(nodeCount);
  kernels.listCellsOfNodes(cells.address, cells.mesh.cellCount, nodeCount, ownerOffsets, owners);
  const pass = (indices: Int32Array | null): void => {
    seen.fill(-1);
    for (let first = 0; first < nodeCount; first += NODES_PER_CALL) {
      const last = Math.min(nodeCount, first + NODES_PER_CALL);
      kernels.patternRows(
        cells.address,
        ownerOffsets,
        owners,
        nodeCount,
        components,
        equations,
        seen,
        first,
        last,
        offsets,
        indices,
      );
    }
  };
  // A bound spares the pass that counts, since memory that is reserved and never touched costs nothing.
  let entries = cells.nodePairs * components * components;
  if (12 * entries > heapBytesFree()) {
    pass(null);
    entries = 0;
    // The offsets may have wrapped round, which leaves their differences right.
    for (let row = 0; row < rows; row++) entries += (offsets[row + 1] - offsets[row]) >>> 0;
    if (12 * entries > heapBytesFree()) throw tooLarge(`the matrix of ${rows} unknowns`, 12 * entries);
  }
  const indices = arena.uninitialised<Int32Array>(Int32Array, entries);
  pass(indices);
  arena.shrink(indices, 4 * offsets[rows]);
  return [offsets, indices.subarray(0, offsets[rows])];
}
