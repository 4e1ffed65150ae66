/** Files of the first release, which every later one must open. Never change them; add new ones beside them. */
import { expect, test } from "vitest";
import { readMeshFile, runProblemFile } from "../src/node/index.ts";
import { expectClose } from "./support/numbers.ts";

const stored = (name: string) => `${import.meta.dirname}/fixtures/release-1/${name}`;
const probe = (name: string) => runProblemFile(stored(name)).summary.probes[0];

test("a written result opens with its tags and cell data", () => {
  const mesh = readMeshFile(stored("layers.vtu"));
  expect([mesh.cellCount, mesh.measure, mesh.tags.toSorted()]).toEqual([
    8,
    expect.closeTo(2, 12),
    ["bottom", "insert", "left", "right", "top"],
  ]);
  expect(mesh.cellData.get("flux")!.values[0]).toBeCloseTo(-1, 12);
});

test("a static problem on a stored mesh stretches by Σ σ L / E", () => {
  expectClose(probe("plate.json").value as number[], [10 / 200 + 10 / 50, 0], 1e-11);
});

test("a transient problem decays as exp(−k π² t / c)", () => {
  expect(probe("heat.json").value).toBeCloseTo(Math.exp(-0.05 * Math.PI ** 2), 4);
});

test("a nonlinear problem has the stress μ (λ − 1/λ)", () => {
  expectClose(probe("block.json").stress as number[], [0, 0, 1.5, 0, 0, 0], 1e-8);
});
