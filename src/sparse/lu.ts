/** Multifrontal LU on the pattern of A + Aᵀ, with scaling, threshold pivoting and delayed pivots. */
import { PolytopalError } from "../errors.ts";
import { luKernels } from "../wasm/generated/lu.ts";
import { Arena } from "../wasm/heap.ts";
import { lanesFor, runJobs } from "../wasm/threads.ts";
import type { Analysis } from "./analyse.ts";
import { inSlices, inSlicesBackwards } from "./blocks.ts";
import type { Factors } from "./factors.ts";
import { rowName, type System } from "./system.ts";

const FRONTS_PER_CALL = 256;
const SCALING_STEPS = 12;
/** Smaller fronts are not worth a second thread. */
const SHARED_FRONT = 256;

/** What a front leaves for its parent. */
interface Remainder {
  readonly parent: number;
  /** The front's rows, and then its columns. */
  readonly labels: Int32Array;
  readonly pivots: number;
  /** The rows that were complete, but gave no pivot. */
  readonly delayed: number;
  readonly entries: Float64Array;
}

/** Hands out pieces of large blocks, since pivoting decides only as it goes how much is needed. */
class Store {
  private rest: Float64Array = new Float64Array();
  private readonly arena: Arena;
  private readonly blockLength: number;

  constructor(arena: Arena, blockLength: number) {
    this.arena = arena;
    this.blockLength = blockLength;
  }

  doubles(length: number): Float64Array {
    if (length >= this.rest.length)
      this.rest = this.arena.uninitialised<Float64Array>(Float64Array, Math.max(length, this.blockLength));
    const piece = this.rest.subarray(0, length);
    this.rest = this.rest.subarray(length);
    return piece;
  }

  ints(length: number): Int32Array {
    const { buffer, byteOffset } = this.doubles(Math.ceil(length / 2));
    return new Int32Array(buffer, byteOffset, length);
  }
}

/** The panel's own columns, those that its children delayed, and then the rest of its rows. */
function labelFront(store: Store, rows: Int32Array, width: number, children: readonly Remainder[]): Int32Array {
  const size = children.reduce((sum, { delayed }) => sum + delayed, rows.length),
    labels = store.ints(2 * size);
  for (let half = 0, next = 0; half < 2; half++) {
    for (let k = 0; k < width; k++) labels[next++] = rows[k];
    for (const child of children)
      for (let k = 0; k < child.delayed; k++)
        labels[next++] = child.labels[(half * child.labels.length) / 2 + child.pivots + k];
    for (let k = width; k < rows.length; k++) labels[next++] = rows[k];
  }
  return labels;
}

/** Eliminates what it can of an assembled front. Returns the number of pivots, or −1 − k if column k vanishes. */
function eliminate(front: number, size: number, floor: number, lanes: number): number {
  const kernels = luKernels();
  for (let first = 0; ;) {
    const last = kernels.takePivots(front, first, floor),
      start = first;
    if (last <= first) return last;
    const parts = size - last < SHARED_FRONT ? 1 : lanes,
      strips = Math.ceil((size - last) / 4);
    const bound = (part: number): number => last + 4 * Math.ceil((part * strips) / parts);
    if (parts === 1) kernels.updateFront(front, first, last, last, size);
    else
      runJobs(
        Array.from({ length: parts }, (_, part) =>
          kernels.updateFront.job(front, start, last, bound(part), bound(part + 1)),
        ),
      );
    first = last;
  }
}

export class LuFactors implements Factors {
  readonly type = "lu";
  readonly isStable = false;
  /** A Closed of assembly/sparse/lu.ts for each panel. */
  private readonly fronts: Int32Array;
  private readonly scales: [rows: Float64Array, columns: Float64Array];
  /** Holds the fronts, and is emptied by each factorisation. */
  private readonly storage: Arena;
  readonly analysis: Analysis;

  constructor(arena: Arena, analysis: Analysis) {
    this.analysis = analysis;
    this.fronts = arena.ints(4 * analysis.panelCount);
    this.scales = [arena.doubles(analysis.pattern.rows), arena.doubles(analysis.pattern.rows)];
    this.storage = arena.child();
  }

  factor(system: System): void {
    this.storage.dispose();
    using work = new Arena();
    const largest = work.doubles(system.matrix.rows);
    for (const scales of this.scales) scales.fill(1);
    for (let step = 0; step < SCALING_STEPS; step++)
      if (!luKernels().equilibrate(system.matrix.address, ...this.scales, largest)) break;
    work.free(largest);
    this.factorFronts(work, system);
  }

  substitute(b: Float64Array, x: Float64Array): void {
    const kernels = luKernels(),
      {
        layout: { order },
        panelCount,
      } = this.analysis,
      [rowScales, columnScales] = this.scales;
    using arena = new Arena();
    const [y, permuted, local] = [0, 1, 2].map(() => arena.uninitialised<Float64Array>(Float64Array, order.length));
    for (let k = 0; k < order.length; k++) y[k] = rowScales[order[k]] * b[order[k]];
    inSlices(panelCount, FRONTS_PER_CALL, (first, last) => kernels.solveLower(this.fronts, y, local, first, last));
    inSlicesBackwards(panelCount, FRONTS_PER_CALL, (first, last) =>
      kernels.solveUpper(this.fronts, y, permuted, local, first, last),
    );
    for (let k = 0; k < order.length; k++) x[order[k]] = columnScales[order[k]] * permuted[k];
  }

  private factorFronts(work: Arena, system: System): void {
    const kernels = luKernels(),
      { address, pattern, layout, panelCount, entryCount, operations } = this.analysis;
    const { parents, columns, rowOffsets } = layout,
      n = pattern.rows,
      lanes = lanesFor(2 * operations);
    const store = new Store(this.storage, Math.ceil(entryCount / 4)),
      front = work.record(),
      places = work.ints(2 * n),
      pending: Remainder[] = [];
    for (let panel = 0; panel < panelCount; panel++) {
      const children = pending.splice(pending.findLastIndex(({ parent }) => parent !== panel) + 1);
      const width = columns[panel + 1] - columns[panel],
        rows = layout.rows.subarray(rowOffsets[panel], rowOffsets[panel + 1]);
      const labels = labelFront(store, rows, width, children),
        size = labels.length / 2,
        complete = size - rows.length + width;
      const dense = work.uninitialised<Float64Array>(Float64Array, (size + 3) ** 2),
        isRoot = parents[panel] === panelCount;
      kernels.openFront(front, size, complete, labels, places, n, dense);
      kernels.loadFront(front, address, panel, system.matrix.address, pattern.address, ...this.scales);
      for (const child of children) {
        kernels.addRemainder(front, child.labels, child.labels.length / 2, child.pivots, child.entries);
        work.free(child.entries);
      }
      // Round-off from the whole matrix gathers in the last pivots.
      const pivots = eliminate(front, size, 1e-14 + (isRoot ? 5e-17 * n : 0), lanes);
      if (pivots < 0)
        throw new PolytopalError(
          "singular",
          `the matrix is singular at ${rowName(system, layout.order[labels[size - 1 - pivots]])}`,
        );
      const kept = store.doubles(pivots * (2 * size - pivots)),
        entries = work.uninitialised<Float64Array>(Float64Array, (size - pivots) ** 2);
      kernels.closeFront(front, pivots, kept, entries);
      work.free(dense);
      this.fronts.set([size, pivots, labels.byteOffset, kept.byteOffset], 4 * panel);
      if (isRoot) work.free(entries);
      else pending.push({ parent: parents[panel], labels, pivots, delayed: complete - pivots, entries });
    }
  }
}
