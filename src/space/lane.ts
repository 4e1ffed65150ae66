import type { PointRows } from "../expression/field.ts";
import { tableKernels } from "../wasm/generated/table.ts";
import type { Arena } from "../wasm/heap.ts";

const INITIAL_BYTES = 4 * 1024 * 1024;

/** The memory of one thread's batches, which is refilled from one batch to the next. */
export class Lane {
  /** The address of the batch record. */
  readonly batch: number;
  memory: number;
  bytes = INITIAL_BYTES;
  /** The position of the batch's first item among all. */
  first = 0;
  /** The batch's points, and each varying field's values there. */
  points: PointRows;
  values: Float64Array[] = [];
  private readonly arena: Arena;

  constructor(arena: Arena) {
    this.arena = arena;
    this.batch = arena.record();
    this.memory = arena.reserve(this.bytes);
    this.points = { rows: arena.doubles(0), count: 0 };
  }

  get bytesUsed(): number {
    return tableKernels().batchBytes(this.batch);
  }

  grow(): void {
    this.arena.free(this.memory);
    this.memory = this.arena.reserve((this.bytes *= 4));
  }

  /** Collects the points of the batch's tables, and makes room for fields at them. */
  gatherPoints(fieldCount: number): void {
    const count = tableKernels().batchPointCount(this.batch);
    let { rows } = this.points;
    if (rows.length < 3 * count) {
      for (const array of [rows, ...this.values]) this.arena.free(array);
      rows = this.arena.doubles(6 * count);
      this.values = Array.from({ length: fieldCount }, () => this.arena.doubles(2 * count));
    }
    this.points = { rows, count };
    tableKernels().gatherPoints(this.batch, rows, rows.length / 3);
  }
}
