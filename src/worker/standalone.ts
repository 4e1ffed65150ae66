/** The entry of dist/polytopal.min.js: the whole library in one file, which is also its own worker. */
import type { ProblemFile } from "../problem/parse.ts";
import { runRemotely, type WorkerOptions } from "./client.ts";
import { blobUrl, isNode, type Launcher, nodeRemote, remoteAt, WORKER_NAME } from "./launch.ts";
import { listen } from "./listen.ts";
import type { WorkerRun } from "./protocol.ts";

export * from "../index.ts";
export type { WorkerOptions } from "./client.ts";
export { restoreDataset, type WorkerRun } from "./protocol.ts";

const inNode: Launcher = () => nodeRemote(import.meta.url, import.meta.url);
const fromFile: Launcher = () => remoteAt(import.meta.url);
/** A worker's script must be of the page's origin, but may import from another. */
const fromElsewhere: Launcher = () => remoteAt(blobUrl(`import ${JSON.stringify(import.meta.url)};`));

/** Runs a problem that is given as data, as `runProblem` does, but off this thread. Calls may overlap. */
export function solveInWorker(problem: ProblemFile, options: WorkerOptions = {}): Promise<WorkerRun> {
  return runRemotely(isNode() ? [inNode] : [fromFile, fromElsewhere], problem, options);
}

const role: unknown = isNode()
  ? process.getBuiltinModule?.("node:worker_threads").workerData
  : typeof document === "undefined" && globalThis.self?.name;
if (role === WORKER_NAME) listen();
