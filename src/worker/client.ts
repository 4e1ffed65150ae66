/** The caller's side of a run in a worker. */
import type { Progress } from "../analysis/model.ts";
import { reportOnce, type WarningHandler } from "../analysis/warnings.ts";
import { PolytopalError, quote } from "../errors.ts";
import type { FileContent } from "../io/text.ts";
import { anything, byName, callback, checked, integer, optional, type Shape, text } from "../options.ts";
import { isObject, type ProblemFile } from "../problem/parse.ts";
import { MAX_THREADS } from "../wasm/threads.ts";
import { isNode, launch, type Launcher, nodeRemote, type Remote, remoteAt } from "./launch.ts";
import { type Reply, type Request, restoreDataset, type WorkerRun } from "./protocol.ts";

export interface WorkerOptions {
  /** The content of each file that the problem names. */
  readonly files?: Readonly<Record<string, FileContent>>;
  readonly onProgress?: (progress: Progress) => void;
  /** Receives each warning when the run ends. Default `console.warn`. */
  readonly onWarning?: WarningHandler;
  /** Stops the worker at once; the call then fails with the code `aborted`. */
  readonly signal?: AbortSignal;
  /** The most threads to use. Default one per core, up to 8; in a browser that is not cross-origin isolated, always 1. */
  readonly threads?: number;
  /** Where `polytopal/worker-script.js` is served, if it is not found by itself. */
  readonly workerUrl?: string;
}

const shape: Shape<WorkerOptions> = {
  files: optional(byName(anything)),
  onProgress: optional(callback),
  onWarning: optional(callback),
  signal: optional(anything),
  threads: optional(integer(1, MAX_THREADS)),
  workerUrl: optional(text),
};

/** A worker waits this long for another problem. Then it ends, which is the only way to give back its memory. */
const IDLE_MILLISECONDS = 30_000;

let idle: { readonly remote: Remote; readonly url?: string; readonly timer: ReturnType<typeof setTimeout> } | undefined;

function takeIdle(): Remote | undefined {
  const remote = idle?.remote;
  clearTimeout(idle?.timer);
  idle = undefined;
  return remote;
}

function keepIdle(remote: Remote, url?: string): void {
  const end = (): void => takeIdle()?.terminate();
  end();
  idle = { remote, url, timer: setTimeout(end, IDLE_MILLISECONDS) };
  idle.timer.unref?.();
  remote.listen(
    () => undefined,
    () => idle?.remote === remote && end(),
  );
  remote.hold(false);
}

/** The last reply to a request. It fails only if the worker is of no more use. */
function exchange(
  remote: Remote,
  request: Request,
  onProgress?: (progress: Progress) => void,
): Promise<Extract<Reply, { type: "done" | "failed" }>> {
  return new Promise((resolve, reject) => {
    const onReply = (reply: Reply): void => {
      try {
        if (reply.type === "progress") onProgress?.(reply.progress);
        else if (reply.type !== "ready") resolve(reply);
      } catch (error) {
        reject(error);
      }
    };
    remote.listen(onReply, (cause) =>
      reject(new PolytopalError("external", `the worker stopped: ${String(cause)}`, { cause })),
    );
    remote.hold(true);
    try {
      remote.send(request);
    } catch {
      const message =
        "a problem for a worker must be plain data; write calls as { type, …options }, and functions as expressions";
      resolve({ type: "failed", code: "invalid-input", message });
    }
  });
}

/** Settles as the promise does, unless the signal comes first. */
function until<T>(signal: AbortSignal | undefined, start: () => Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(new PolytopalError("aborted", "the run was aborted", { cause: signal?.reason }));
    if (signal?.aborted) return abort();
    signal?.addEventListener("abort", abort);
    start()
      .then(resolve, reject)
      .finally(() => signal?.removeEventListener("abort", abort));
  });
}

export async function runRemotely(
  launchers: readonly Launcher[],
  problem: ProblemFile,
  options: WorkerOptions,
): Promise<WorkerRun> {
  const { files = {}, onProgress, onWarning, signal, threads, workerUrl } = checked("solveInWorker", shape, options);
  if (!isObject(problem))
    throw new PolytopalError("invalid-input", `the problem must be an object, not ${quote(problem)}`);
  if (signal !== undefined && typeof signal?.addEventListener !== "function")
    throw new PolytopalError("invalid-input", `solveInWorker.signal must be an AbortSignal, not ${quote(signal)}`);
  const ways = workerUrl
    ? [(): Remote => (isNode() ? nodeRemote(workerUrl, import.meta.url) : remoteAt(workerUrl))]
    : launchers;
  let starting: Promise<Remote> | undefined;
  try {
    const remote = await until(signal, () => {
      const waiting = idle?.url === workerUrl && takeIdle();
      return (starting = waiting ? Promise.resolve(waiting) : launch(ways));
    });
    const reply = await until(signal, () => exchange(remote, { problem, files, threads }, onProgress));
    if (reply.type === "done" || reply.code !== "internal") {
      keepIdle(remote, workerUrl);
      starting = undefined;
    }
    if (reply.type === "failed") throw new PolytopalError(reply.code, reply.message);
    reply.run.warnings.forEach(reportOnce(onWarning));
    const dataset = restoreDataset(reply.dataset);
    return { ...reply.run, dataset: () => dataset };
  } finally {
    starting?.then(
      (remote) => remote.terminate(),
      () => undefined,
    );
  }
}
