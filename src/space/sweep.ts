/** The one loop over cells or facets: in batches, element → coefficients → further stages → the caller. */
import { type Field, FieldEvaluator, variesInSpace } from "../expression/field.ts";
import { tableKernels } from "../wasm/generated/table.ts";
import { Arena } from "../wasm/heap.ts";
import { lanesFor, runJobs } from "../wasm/threads.ts";
import { type Purpose, PURPOSES, type Stage } from "./basis.ts";
import { Lane } from "./lane.ts";
import { statusError } from "./status.ts";

/** Tables of about this size stay in the cache from one stage to the next. */
const BATCH_BYTES = 256 * 1024;
const OPERATIONS_PER_ITEM = 5000;

export interface Sweep {
  /** The address of a cell record, and those of its cells that are visited. */
  readonly cells: number;
  readonly items: Int32Array;
  /** Names the item at a position of `items` in errors. By default it is a cell. */
  readonly describe?: (position: number) => string;
  readonly purpose: Purpose;
  /** For samples: the item at position i has the flat points from `offsets[i]` to `offsets[i + 1]`. */
  readonly samples?: { readonly offsets: Int32Array; readonly points: Float64Array };
  readonly tabulate: Stage;
  /** Evaluated at the tables' points, for the stages to read. */
  readonly fields?: readonly Field[];
  readonly time?: number;
  /** Run on several batches at once, and again if a batch runs out of memory, so they must not accumulate. */
  readonly stages?: readonly Stage[];
  /** Gets the batches of each round in the order of their items, and how many items are done. */
  readonly visit?: (batches: readonly number[], done: number) => void;
}

/** Gives the step that evaluates the fields for the lanes' current batches. */
function fieldStep(arena: Arena, fields: readonly Field[], time: number): (lanes: readonly Lane[]) => void {
  const evaluators = fields.map((each) => new FieldEvaluator(arena, each));
  const varying = evaluators.filter(({ field }) => variesInSpace(field));
  const constants = evaluators.map((evaluator) => {
    if (varying.includes(evaluator)) return undefined;
    const pair = arena.doubles(2);
    evaluator.evaluate({ rows: arena.doubles(6), count: 2 }, time, pair);
    return pair;
  });
  return (lanes) => {
    if (varying.length > 0) for (const lane of lanes) lane.gatherPoints(varying.length);
    varying.forEach((evaluator, k) => {
      if (typeof evaluator.field.source === "function") {
        for (const lane of lanes) evaluator.evaluate(lane.points, time, lane.values[k]);
      } else {
        const results = runJobs(lanes.map((lane) => evaluator.job(lane.points, time, lane.values[k])));
        lanes.forEach((lane, i) => evaluator.verify(results[i], lane.points, lane.values[k]));
      }
    });
    for (const { batch, values } of lanes) {
      constants.forEach((pair, k) =>
        tableKernels().setField(batch, k, pair ?? values[varying.indexOf(evaluators[k])], !pair),
      );
    }
  };
}

function runStage({ items, describe }: Sweep, stage: Stage, lanes: readonly Lane[]): void {
  runJobs(lanes.map(({ batch }) => stage(batch))).forEach((status, i) => {
    if (!status) return;
    const position = lanes[i].first + tableKernels().failedItem(lanes[i].batch);
    throw statusError(status, describe?.(position) ?? `cell ${items[position]}`);
  });
}

export function sweep(plan: Sweep): void {
  using arena = new Arena();
  const total = plan.items.length,
    items = arena.intsOf(plan.items),
    purpose = PURPOSES.indexOf(plan.purpose);
  const offsets = plan.samples && arena.intsOf(plan.samples.offsets),
    points = plan.samples && arena.doublesOf(plan.samples.points);
  const evaluateFields = fieldStep(arena, plan.fields ?? [], plan.time ?? 0);
  const all = Array.from({ length: lanesFor(total * OPERATIONS_PER_ITEM) }, () => new Lane(arena));
  for (let done = 0, size = 8; done < total;) {
    const lanes = all.slice(0, Math.ceil((total - done) / size));
    lanes.forEach((lane, i) => {
      const first = (lane.first = done + i * size),
        count = Math.min(size, total - first);
      tableKernels().startBatch(
        lane.batch,
        lane.memory,
        lane.bytes,
        plan.cells,
        purpose,
        items.subarray(first),
        count,
        offsets?.subarray(first) ?? null,
        points ?? null,
      );
    });
    try {
      runStage(plan, plan.tabulate, lanes);
      evaluateFields(lanes);
      for (const stage of plan.stages ?? []) runStage(plan, stage, lanes);
    } catch (error) {
      const full = lanes.filter((lane) => lane.bytesUsed > lane.bytes);
      if (full.length === 0) throw error;
      if (size === 1) for (const lane of full) lane.grow();
      size = Math.ceil(size / 8);
      continue;
    }
    done = Math.min(total, done + lanes.length * size);
    plan.visit?.(
      lanes.map(({ batch }) => batch),
      done,
    );
    size = Math.max(1, Math.min(8 * size, Math.floor((size * BATCH_BYTES) / lanes[0].bytesUsed)));
  }
}
