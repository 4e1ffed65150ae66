/** A browser starts a nested worker only while its parent is not blocked, so a run's threads are started before it. */
import { addThread, threadCount } from "../wasm/threads.ts";
import { WORKER_NAME } from "./launch.ts";

const PATIENCE_MILLISECONDS = 30_000,
  POLL_MILLISECONDS = 5;

let helpers: ReturnType<typeof addThread>[] = [];
let canStart = true;

/** Starts what is missing, each from this worker's own script, and gives the number of threads that a job can use. */
export async function startBrowserThreads(): Promise<number> {
  if (!globalThis.crossOriginIsolated) return 1;
  try {
    while (canStart && helpers.length < threadCount() - 1) {
      helpers.push(
        addThread((start, onExit) => {
          const worker = new Worker(self.location.href, { type: "module", name: WORKER_NAME });
          worker.onerror = (event) => {
            event.preventDefault();
            onExit();
          };
          worker.postMessage(start);
        }),
      );
    }
  } catch {
    // Where nested workers are forbidden, one thread gives the same results.
    canStart = false;
  }
  const deadline = performance.now() + PATIENCE_MILLISECONDS;
  while (helpers.some(({ isStarting }) => isStarting) && performance.now() < deadline)
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
  for (const helper of helpers) if (helper.isStarting) helper.markDead();
  canStart &&= helpers.every(({ isDead }) => !isDead);
  helpers = helpers.filter(({ isDead }) => !isDead);
  return Math.min(threadCount(), helpers.length + 1);
}
