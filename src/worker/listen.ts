/** The worker's side of a run. */
import type { Progress } from "../analysis/model.ts";
import { ignoreWarning } from "../analysis/warnings.ts";
import { PolytopalError, quote, suggest } from "../errors.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { isObject } from "../problem/parse.ts";
import type { FileReader } from "../problem/resolve.ts";
import { runProblem } from "../problem/run.ts";
import { serve, type ThreadStart } from "../wasm/serve.ts";
import { setThreads, threadCount } from "../wasm/threads.ts";
import { isNode } from "./launch.ts";
import { type Reply, type Request, restoreMesh } from "./protocol.ts";
import { startBrowserThreads } from "./threads.ts";

const PROGRESS_MILLISECONDS = 40;

/** Files that a user picks lose their folders, so a path also finds the file of its last part. */
function readerOf(files: Request["files"]): FileReader {
  return (path) => {
    const name = [path, path.replace(/^.*[/\\]/, "")].find((each) => Object.hasOwn(files, each));
    if (name === undefined)
      throw new PolytopalError(
        "invalid-file",
        `${path}: it is not among the files; ${suggest(path, Object.keys(files))}`,
      );
    const content = files[name];
    if (content instanceof ArrayBuffer) return new Uint8Array(content);
    if (typeof content === "string" || content instanceof Uint8Array) return content;
    throw new PolytopalError("invalid-input", `${name}: the content must be text or bytes, not ${quote(content)}`);
  };
}

/** Passes on each new phase, and other reports no faster than a screen shows them. */
function throttled(send: (reply: Reply) => void): (progress: Progress) => void {
  let phase = "",
    next = 0;
  return (progress) => {
    if (progress.phase === phase && performance.now() < next) return;
    [phase, next] = [progress.phase, performance.now() + PROGRESS_MILLISECONDS];
    send({ type: "progress", progress });
  };
}

async function answer({ problem, files }: Request, send: (reply: Reply) => void): Promise<void> {
  try {
    const threads = isNode() ? threadCount() : await startBrowserThreads(),
      isMesh = isObject(problem.mesh) && "facetCells" in problem.mesh;
    const file = isMesh ? { ...problem, mesh: restoreMesh(problem.mesh as unknown as Mesh) } : problem;
    const { summary, chart, title, dataset } = runProblem(file, {
      readFile: readerOf(files),
      onProgress: throttled(send),
      onWarning: ignoreWarning,
    });
    send({
      type: "done",
      run: { summary, chart, title, threads, warnings: summary.warnings },
      dataset: dataset(),
    });
  } catch (error) {
    const code = error instanceof PolytopalError ? error.code : "internal";
    send({ type: "failed", code, message: error instanceof Error ? error.message : String(error) });
  }
}

/** Makes this worker answer requests, or serve as a thread of the worker that started it. */
export function listen(): void {
  const port = (isNode() ? process.getBuiltinModule("node:worker_threads").parentPort : self) as unknown as MessagePort,
    send = (reply: Reply): void => port.postMessage(reply),
    defaultThreads = threadCount();
  port.addEventListener("message", ({ data }: MessageEvent<Request | ThreadStart>) => {
    if ("mailbox" in data) return serve(data);
    setThreads(data.threads ?? defaultThreads);
    void answer(data, send);
  });
  send({ type: "ready" });
}
