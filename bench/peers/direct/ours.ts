/** ours.ts FILE THREADS [coordinates]. Times the public calls in a fresh process: checks, compilation and the threads' start included. */
import { cholesky, setThreads } from "../../../src/index.ts";
import { CholeskyFactors } from "../../../src/sparse/cholesky.ts";
import { readSample } from "./systems.ts";

const [path, threads, withCoordinates] = process.argv.slice(2);
const { stiffness, coordinates } = readSample(path),
  b = stiffness.multiply(new Float64Array(stiffness.rows).fill(1));
setThreads(Number(threads));

const phase = { factor: 0, operations: 0, factorBytes: 0 },
  { factor } = CholeskyFactors.prototype;
CholeskyFactors.prototype.factor = function (system): void {
  const start = performance.now();
  factor.call(this, system);
  Object.assign(phase, {
    factor: (performance.now() - start) / 1000,
    operations: this.analysis.operations,
    factorBytes: this.entries.byteLength,
  });
};

const before = process.memoryUsage.rss(),
  start = performance.now();
const x = cholesky(stiffness, withCoordinates ? { coordinates } : {}).solve(b);
const total = (performance.now() - start) / 1000,
  memory = (1024 * process.resourceUsage().maxRSS - before) / phase.factorBytes;
console.log(
  JSON.stringify({
    ...phase,
    total,
    memory,
    error: x.reduce((largest, value) => Math.max(largest, Math.abs(value - 1)), 0),
  }),
);
