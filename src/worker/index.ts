import type { ProblemFile } from "../problem/parse.ts";
import { runRemotely, type WorkerOptions } from "./client.ts";
import { blobUrl, browserRemote, isNode, type Launcher, nodeRemote, remoteAt } from "./launch.ts";
import type { WorkerRun } from "./protocol.ts";

export type { WorkerOptions } from "./client.ts";
export { restoreDataset, type WorkerRun } from "./protocol.ts";

let inlineUrl: string | undefined;

const inNode: Launcher = () => nodeRemote("./worker-script.js", import.meta.url);
// Vite and webpack find a worker by exactly this form of words.
const fromFile: Launcher = () =>
  browserRemote(new Worker(new URL("./worker-script.js", import.meta.url), { type: "module" }));
const fromText: Launcher = async () => remoteAt((inlineUrl ??= blobUrl((await import("./inline.ts")).workerScript)));

/** Runs a problem that is given as data, as `runProblem` does, but off this thread. Calls may overlap. */
export function solveInWorker(problem: ProblemFile, options: WorkerOptions = {}): Promise<WorkerRun> {
  return runRemotely(isNode() ? [inNode] : [fromFile, fromText], problem, options);
}
