/** A = L Lᵀ in panels, which threads share out by subtrees and, near the root, one at a time. */
import { PolytopalError } from "../errors.ts";
import { choleskyKernels } from "../wasm/generated/cholesky.ts";
import { orderingKernels } from "../wasm/generated/ordering.ts";
import { Arena } from "../wasm/heap.ts";
import { lanesFor, runJobs } from "../wasm/threads.ts";
import { type Analysis, panelOperations } from "./analyse.ts";
import { inSlices, inSlicesBackwards } from "./blocks.ts";
import type { Factors } from "./factors.ts";
import { rowName, type System } from "./system.ts";

const PANELS_PER_CALL = 256;
/** A state of assembly/sparse/schedule.ts. */
const SHAKY = 3;
/** A subtree is one task if it has at most this share of the work. */
const TASK_SHARE = 1 / 256;

/** Runs of panels as flat pairs: whole subtrees first, and then the panels above them, deepest first. */
function planTasks({ layout, panelCount, operations }: Analysis, firstDescendants: Int32Array): number[] {
  const { parents } = layout,
    work = new Float64Array(panelCount + 1),
    limit = TASK_SHARE * operations;
  for (let panel = 0; panel <= panelCount; panel++) firstDescendants[panel] = panel;
  for (let panel = 0; panel < panelCount; panel++) {
    work[parents[panel]] += work[panel] += panelOperations(layout, panel);
    firstDescendants[parents[panel]] = Math.min(firstDescendants[parents[panel]], firstDescendants[panel]);
  }
  const subtrees: number[] = [],
    depths = new Map<number, number>();
  for (let panel = panelCount - 1; panel >= 0; panel--) {
    if (work[panel] > limit) depths.set(panel, 1 + (depths.get(parents[panel]) ?? 0));
    else {
      subtrees.push(panel + 1, firstDescendants[panel]);
      panel = firstDescendants[panel];
    }
  }
  const upper = [...depths].sort(([a, depthA], [b, depthB]) => depthB - depthA || a - b);
  return subtrees.reverse().concat(upper.flatMap(([panel]) => [panel, panel + 1]));
}

/** The address of a Schedule of assembly/sparse/schedule.ts. */
function schedule(arena: Arena, analysis: Analysis, progress: Int32Array): number {
  const kernels = choleskyKernels(),
    { panelCount } = analysis,
    offsets = arena.ints(panelCount + 2);
  const list = (cursors: Int32Array, updates: Int32Array | null): void =>
    inSlices(panelCount, PANELS_PER_CALL, (first, last) =>
      kernels.listUpdates(analysis.address, cursors, updates, first, last),
    );
  list(offsets.subarray(2), null);
  for (let panel = 0; panel < panelCount; panel++) offsets[panel + 2] += offsets[panel + 1];
  const updates = arena.ints(2 * offsets[panelCount + 1]),
    firstDescendants = arena.ints(panelCount + 1),
    address = arena.record();
  list(offsets.subarray(1), updates);
  const tasks = arena.intsOf(planTasks(analysis, firstDescendants));
  kernels.describeSchedule(address, firstDescendants, offsets, updates, tasks, tasks.length / 2, progress);
  return address;
}

export class CholeskyFactors implements Factors {
  readonly type = "cholesky";
  isStable = false;
  readonly entries: Float64Array;
  private readonly schedule: number;
  private readonly progress: Int32Array;
  readonly analysis: Analysis;

  constructor(arena: Arena, analysis: Analysis) {
    this.analysis = analysis;
    this.entries = arena.uninitialised<Float64Array>(Float64Array, analysis.entryCount);
    this.progress = arena.ints(analysis.panelCount + 1);
    this.schedule = schedule(arena, analysis, this.progress);
    orderingKernels().placeEntries(analysis.address, this.entries);
  }

  factor(system: System): void {
    const { address, layout, operations } = this.analysis,
      { matrix } = system;
    this.progress.fill(0);
    using arena = new Arena();
    const places = Array.from({ length: lanesFor(operations) }, () =>
      arena.uninitialised<Int32Array>(Int32Array, matrix.rows),
    );
    const failed = Math.min(
      ...runJobs(places.map((own) => choleskyKernels().factorPanels.job(address, this.schedule, matrix.address, own))),
    );
    this.isStable = !this.progress.includes(SHAKY, 1);
    if (failed < matrix.rows)
      throw new PolytopalError(
        "singular",
        `the matrix is singular or not positive definite at ${rowName(system, layout.order[failed])}`,
      );
  }

  substitute(b: Float64Array, x: Float64Array): void {
    const kernels = choleskyKernels(),
      {
        address,
        layout: { order },
        panelCount,
      } = this.analysis;
    using arena = new Arena();
    const permuted = arena.uninitialised<Float64Array>(Float64Array, order.length);
    for (let k = 0; k < order.length; k++) permuted[k] = b[order[k]];
    inSlices(panelCount, PANELS_PER_CALL, (first, last) => kernels.forwardSubstitute(address, first, last, permuted));
    inSlicesBackwards(panelCount, PANELS_PER_CALL, (first, last) =>
      kernels.backSubstitute(address, first, last, permuted),
    );
    for (let k = 0; k < order.length; k++) x[order[k]] = permuted[k];
  }
}
