/** Threads on the shared heap. They start only for large jobs, and never keep a process alive. */
import { PolytopalError } from "../errors.ts";
import { check, integer } from "../options.ts";
import { heapMemory } from "./heap.ts";
import { type Job, runJob } from "./kernels.ts";
import { ABORT_ADDRESS } from "./layout.ts";
import { serve, type ThreadStart } from "./serve.ts";
import { Thread } from "./thread.ts";

export const MAX_THREADS = 16;
const DEFAULT_LIMIT = 8;
/** In floating-point operations: what repays the start of a thread, and what repays handing work to one. */
const WORTH_STARTING = 2e8,
  WORTH_SHARING = 2e6;

/** Makes the heap's two words say that a thread is dead, however it leaves. */
const NODE_WORKER = `
  const start = require("node:worker_threads").workerData, words = new Int32Array(start.memory.buffer);
  process.on("exit", () => {
    const state = start.mailbox / 4 + start.layout.state;
    if (Atomics.exchange(words, state, start.layout.dead) === start.layout.running) Atomics.store(words, start.abortAddress / 4, 1);
    Atomics.notify(words, state);
  });`;

let threads: Thread[] = [];
let wanted: number | undefined;
let isForced = false;
let canStart = true;

/** Node's own modules, without an import that a browser's bundler would see. */
const node = (): NodeJS.Process | undefined =>
  typeof globalThis.process?.getBuiltinModule === "function" ? process : undefined;

export function threadCount(): number {
  return (wanted ??= Math.min(
    DEFAULT_LIMIT,
    node()?.getBuiltinModule("node:os").availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1,
  ));
}

/** Sets how many threads large jobs may use. The default is one per core, up to 8. Results do not depend on it. */
export function setThreads(count: number): void {
  check("threads", integer(1, MAX_THREADS), count);
  wanted = count;
}

/** Runs a task on exactly so many threads, however small its jobs are. */
export function withThreads<T>(count: number, task: () => T): T {
  const before = [wanted, isForced] as const;
  [wanted, isForced] = [count, true];
  try {
    return task();
  } finally {
    [wanted, isForced] = before;
  }
}

/** Adds a thread. `launch` has a worker call {@link serve} with the message. */
export function addThread(launch: (start: ThreadStart, onExit: () => void) => void): Thread {
  const thread = new Thread();
  launch(thread.start, () => thread.markDead());
  threads.push(thread);
  return thread;
}

function startNodeThreads(): void {
  const Worker = node()?.getBuiltinModule("node:worker_threads").Worker;
  try {
    while (Worker && canStart && threads.length < threadCount() - 1) {
      addThread((workerData, onExit) => {
        new Worker(`${NODE_WORKER}(${String(serve)})(start);`, { eval: true, workerData, execArgv: [], env: {} })
          .on("error", onExit)
          .on("exit", onExit)
          .unref();
      });
    }
  } catch {
    // Where workers are forbidden, one thread gives the same results.
    canStart = false;
  }
}

/** Starts the threads for a task that is coming, without waiting for them. */
export function expectWork(operations: number): void {
  threads = threads.filter((thread) => !thread.isDead);
  if (isForced || operations >= WORTH_STARTING) startNodeThreads();
}

/** How many jobs are worth running side by side for a task of about this many floating-point operations. */
export function lanesFor(operations: number): number {
  if (threadCount() === 1 || (!isForced && operations < WORTH_SHARING)) return 1;
  expectWork(operations);
  for (const thread of threads.filter(({ isStarting }) => isStarting)) {
    if (!node() || (!isForced && operations < WORTH_STARTING)) return 1;
    thread.awaitStart();
    canStart &&= !thread.isDead;
  }
  threads = threads.filter((thread) => !thread.isDead);
  return Math.min(threadCount(), threads.length + 1);
}

/** Runs job i on thread i, all at once, and returns their results when all have ended. There are at most {@link lanesFor} jobs. */
export function runJobs(jobs: readonly Job[]): number[] {
  if (jobs.length <= 1) return jobs.map(runJob);
  const [own, ...others] = jobs,
    abort = new Int32Array(heapMemory().buffer, ABORT_ADDRESS, 1),
    helpers = threads.slice(0, others.length);
  if (helpers.length < others.length)
    throw new PolytopalError("internal", "a worker thread died; the next call starts another");
  helpers.forEach((thread, i) => thread.post(others[i]));
  for (const thread of helpers) thread.awaitPickUp();
  if (helpers.some(({ isDead }) => isDead)) Atomics.store(abort, 0, 1);
  let result: number | PolytopalError;
  try {
    result = runJob(own);
  } catch (error) {
    result = error as PolytopalError;
    Atomics.store(abort, 0, 1);
  }
  // The heap must not be touched until every thread has stopped, even after a failure.
  const results = [...helpers.map((thread, i) => thread.awaitResult(others[i])), result];
  Atomics.store(abort, 0, 0);
  const failures = results.filter((each) => each instanceof PolytopalError);
  if (failures.length > 0) throw failures.find(({ code }) => code !== "internal") ?? failures[0];
  return [result, ...results.slice(0, -1)] as number[];
}
