/** How long loops are cut up: for the engine, which optimises a kernel only between calls, and for threads. */
import type { Job } from "../wasm/kernels.ts";
import { lanesFor, runJobs } from "../wasm/threads.ts";

const SLICES_PER_BLOCK = 8;

export function inSlices(count: number, size: number, task: (first: number, last: number) => void): void {
  for (let first = 0; first < count; first += size) task(first, Math.min(count, first + size));
}

export function inSlicesBackwards(count: number, size: number, task: (first: number, last: number) => void): void {
  inSlices(count, size, (first, last) => task(count - last, count - first));
}

export type BlockJob = (first: number, last: number, lane: number) => Job;

/** Runs of rows. They depend on the matrix alone, so that sums and sweeps are the same on any number of threads. */
export class RowBlocks {
  readonly lanes: number;
  /** Even, but for the last. */
  private readonly bounds: number[];

  /** `entries` is the work of one pass over all rows, and `passes` how many are to come. */
  constructor(rows: number, entries: number, passes = 1) {
    const count = 2 ** Math.floor(Math.log2(Math.max(1, Math.min(8, entries / 2e5), entries / 2e6)));
    this.bounds = Array.from({ length: count + 1 }, (_, k) => Math.min(rows, 2 * Math.ceil((k * rows) / count / 2)));
    this.lanes = count === 1 ? 1 : Math.min(count, lanesFor(10 * entries * passes));
  }

  /** The result of each block's job. */
  run(job: BlockJob): number[] {
    const { bounds, lanes } = this,
      results: number[] = [];
    inSlices(bounds.length - 1, lanes, (first, last) =>
      results.push(
        ...runJobs(bounds.slice(first, last).map((start, lane) => job(start, bounds[first + lane + 1], lane))),
      ),
    );
    return results;
  }

  /** For a pass that runs only once, and whose rows do not depend on each other. */
  runSliced(job: BlockJob): number[] {
    const results: number[] = [];
    const { bounds, lanes } = this,
      rows = bounds[bounds.length - 1],
      size = Math.ceil(rows / (SLICES_PER_BLOCK * (bounds.length - 1)));
    inSlices(rows, size * lanes, (first, last) => {
      const bound = (lane: number): number => first + Math.floor(((last - first) * lane) / lanes);
      results.push(...runJobs(Array.from({ length: lanes }, (_, lane) => job(bound(lane), bound(lane + 1), lane))));
    });
    return results;
  }

  sum(job: BlockJob): number {
    return this.run(job).reduce((a, b) => a + b);
  }
}
