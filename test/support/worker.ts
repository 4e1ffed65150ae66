/** `polytopal/worker` without a build of the package: its script is bundled from the source on first use. */
import { mkdirSync, renameSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import * as worker from "../../src/worker/index.ts";

export { restoreDataset } from "../../src/worker/index.ts";

const root = resolve(import.meta.dirname, "../..");
let workerUrl: string | undefined;

function bundleScript() {
  const path = `${root}/.cache/worker-script.js`,
    outfile = `${path}.${process.pid}`;
  mkdirSync(`${root}/.cache`, { recursive: true });
  buildSync({ entryPoints: [`${root}/src/worker/script.ts`], outfile, bundle: true, format: "esm" });
  renameSync(outfile, path);
  return pathToFileURL(path).href;
}

export const solveInWorker: typeof worker.solveInWorker = (problem, options) =>
  worker.solveInWorker(problem, { workerUrl: (workerUrl ??= bundleScript()), ...options });
