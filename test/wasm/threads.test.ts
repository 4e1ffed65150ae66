import { expect, test, vi } from "vitest";
import { diffusion, elasticity, solve, voronoiMesh, wachspress } from "../../src/index.ts";
import { tableKernels } from "../../src/wasm/generated/table.ts";
import { lanesFor, runJobs, withThreads } from "../../src/wasm/threads.ts";
import { unitSquare } from "../support/meshes.ts";
import { expectError } from "../support/numbers.ts";

const mesh = voronoiMesh({ domain: unitSquare, cells: 2000 });
const bend = () =>
  solve({
    mesh,
    element: wachspress(),
    physics: elasticity({ young: "1 + x", poisson: 0.3, bodyForce: [0, (x) => x] }),
    boundary: [{ on: "left", value: ["y", 0] }],
  }).coefficients;

test("one, two and three threads give the same bits", () => {
  const [one, ...more] = [1, 2, 3].map((count) => withThreads(count, bend));
  expect(withThreads(3, () => lanesFor(1))).toBe(3);
  for (const each of more) expect(each).toEqual(one);
});

test("bad input that a worker meets is named", () => {
  const problem = {
    mesh,
    physics: diffusion({
      conductivity: [
        [1, 0],
        [0, "0.9 - y"],
      ],
    }),
    boundary: [{ on: "left", value: 0 }],
  };
  withThreads(2, () => expectError(() => solve(problem), "invalid-input", /cell \d+: .*positive definite/));
});

test("a kernel that traps in a worker gives an error, and the next call works", () => {
  withThreads(2, () => {
    lanesFor(1);
    const jobs = [0, 2 ** 32 - 8].map((address) => tableKernels().batchPointCount.job(address));
    expectError(() => runJobs(jobs), "internal", /batchPointCount failed/);
    expect(bend()).toEqual(withThreads(1, bend));
  });
});

test("a worker that dies gives an error, and the next call works", async () => {
  const workers = process.getBuiltinModule("node:worker_threads"),
    { Worker } = workers,
    started: InstanceType<typeof Worker>[] = [];
  const spy = vi.spyOn(workers, "Worker").mockImplementation(function (...args: ConstructorParameters<typeof Worker>) {
    started.push(new Worker(...args));
    return started.at(-1);
  } as never);
  const lanes = withThreads(4, () => lanesFor(1));
  spy.mockRestore();
  await started.at(-1)!.terminate();
  expectError(
    () => runJobs(Array.from({ length: lanes }, () => tableKernels().batchPointCount.job(0))),
    "internal",
    /died/,
  );
  expect(withThreads(4, bend)).toEqual(withThreads(1, bend));
});
