import { expect, test } from "vitest";
import { box, gridMesh, plotSvg, runProblem, writeHtml, writeVtu } from "../../src/index.ts";
import { restoreDataset, solveInWorker } from "../support/worker.ts";

const problem = {
  mesh: { type: "voronoi", domain: { type: "box", min: [0, 0], max: [2, 1] }, cells: 30 },
  element: { type: "vem", order: 2 },
  physics: { type: "diffusion", source: 2 },
  boundary: [{ on: ["left", "right"], value: 0 }],
  probes: [[1, 0.5]],
};
const grid = gridMesh({ domain: box({ min: [0, 0], max: [2, 1] }), divisions: 3 });

test("a worker gives what this thread gives, in a form that plots and writers take", async () => {
  const phases = new Set(),
    run = await solveInWorker(problem, { onProgress: ({ phase }) => phases.add(phase) }),
    here = runProblem(problem);
  // u = x (2 − x)
  expect(run.summary.probes[0].value).toBeCloseTo(1, 10);
  expect({ ...run.summary, seconds: 0 }).toEqual({ ...here.summary, seconds: 0 });
  expect([...phases]).toEqual(expect.arrayContaining(["mesh", "assemble"]));
  expect(writeVtu(run)).toBe(writeVtu(here));
  expect(plotSvg(restoreDataset(structuredClone(run.dataset())))).toBe(plotSvg(here));
  expect(writeHtml(run)).toContain("30 cells");
});

test("a mesh comes as a file or as itself, and calls may overlap", async () => {
  const files = { "a.vtu": new TextEncoder().encode(writeVtu(grid)).buffer };
  const runs = await Promise.all([
    solveInWorker({ ...problem, mesh: "meshes/a.vtu" }, { files }),
    solveInWorker({ ...problem, mesh: grid }, { threads: 1 }),
  ]);
  for (const { summary } of runs)
    expect([summary.mesh.cells, summary.probes[0].value]).toEqual([9, expect.closeTo(1, 10)]);
  expect(runs[1].threads).toBe(1);
});

test.each([
  [
    { mesh: "b.vtu" },
    { files: { "a.vtu": "" } },
    "invalid-file",
    /b\.vtu: it is not among the files; did you mean "a\.vtu"/,
  ],
  [{ mesh: "a.vtu" }, { files: { "a.vtu": 3 } }, "invalid-input", /must be text or bytes/],
  [{ physics: { type: "diffusion", source: () => 1 } }, {}, "invalid-input", /plain data/],
  [{ physics: { type: "diffusion", source: "1 +" } }, {}, "invalid-expression", /source/],
  [{}, { signal: 1 }, "invalid-input", /AbortSignal/],
  [{}, { signal: AbortSignal.abort() }, "aborted", /aborted/],
  [{}, { workerUrl: "./missing.js" }, "external", /did not start/],
])("errors keep their code and message (%#)", async (change, options, code, message) => {
  await expect(solveInWorker({ ...problem, ...change }, options as never)).rejects.toMatchObject({
    name: "PolytopalError",
    code,
    message: expect.stringMatching(message),
  });
});

test("a signal stops a long run, and the next one is whole", async () => {
  const controller = new AbortController(),
    long = { ...problem, mesh: { ...problem.mesh, cells: 2_000_000 } };
  await expect(
    solveInWorker(long, { signal: controller.signal, onProgress: () => controller.abort() }),
  ).rejects.toMatchObject({ code: "aborted" });
  expect((await solveInWorker(problem)).summary.mesh.cells).toBe(30);
});
