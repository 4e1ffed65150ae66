import { Bench } from "tinybench";
import type { Arena } from "../src/wasm/heap.ts";
import { withThreads } from "../src/wasm/threads.ts";

/** One piece of work, done by our kernels and by the same algorithm in plain TypeScript, on one thread. */
export interface Comparison {
  readonly name: string;
  readonly description: string;
  prepare(arena: Arena): {
    ours(): void;
    baseline(): void;
    /** What each computed, which must agree. Called after both have run. */
    answers(): [ours: ArrayLike<number>, baseline: ArrayLike<number>];
    /** Relative to the largest entry. Default 1e-10. */
    readonly tolerance?: number;
  };
}

/** Any other measurement, as rows of a table. */
export interface Study {
  readonly name: string;
  readonly description: string;
  /** Whether it needs minutes or other programs, and so runs only by name. */
  readonly isHeavy?: boolean;
  run(): Record<string, string | number>[] | Promise<Record<string, string | number>[]>;
}

export interface Ratio {
  readonly name: string;
  readonly description: string;
  readonly speedup: number;
  readonly milliseconds: { readonly ours: number; readonly baseline: number };
}

/** The least time of each task in milliseconds. They take turns, so that a busy spell hits all alike. */
export function race(tasks: readonly (() => void)[], rounds = 3): number[] {
  const least = tasks.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    const bench = new Bench({
      time: 150,
      iterations: 1,
      warmup: round === 0,
      warmupTime: 150,
      warmupIterations: 1,
      throws: true,
    });
    tasks.forEach((task, k) => bench.add(String(k), task));
    bench.runSync().forEach(({ result }, k) => {
      if (result.state === "completed") least[k] = Math.min(least[k], result.latency.min);
    });
  }
  return least;
}

export function compare(arena: Arena, { name, description, prepare }: Comparison): Ratio {
  const work = prepare(arena),
    [ours, baseline] = withThreads(1, () => race([work.ours, work.baseline])),
    [a, b] = work.answers();
  let largest = 0,
    difference = a.length === b.length ? 0 : NaN;
  for (let i = 0; i < a.length; i++) {
    largest = Math.max(largest, Math.abs(b[i]));
    difference = Math.max(difference, Math.abs(a[i] - b[i]));
  }
  if (!(largest > 0 && difference <= (work.tolerance ?? 1e-10) * largest))
    throw new Error(`${name}: the answers differ by ${difference} of ${largest}`);
  return { name, description, speedup: Number((baseline / ours).toFixed(2)), milliseconds: { ours, baseline } };
}
