import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { polytopal, scratchFolder } from "../support/command.ts";

const bar = (load, more = {}) => ({
  mesh: { type: "grid", domain: { type: "box", min: [0, 0], max: [2, 1] }, divisions: 2 },
  physics: { type: "plasticity", young: 1e4, poisson: 0.3, yieldStress: 1 },
  boundary: [
    { on: "left", value: [0, null] },
    { on: "bottom", value: [null, 0] },
    { on: "right", ...load },
  ],
  probes: [[1, 0.5]],
  ...more,
});

test("a load path reaches the report, the summary, the chart and the fields", async () => {
  const file = scratchFolder();
  const path = file(
    "bar.json",
    bar({ value: [0.02, null] }, { analysis: { type: "static", steps: [{ to: 1, steps: 4 }, 0.99] } }),
  );
  const { code, out } = await polytopal("solve", path, "--chart", file("curve.svg"), "--out", file("bar.vtu"));
  expect(code).toBe(0);
  expect(out).toMatch(/load +t 1, \d+ iterations, right: displacement \(0\.02, .*force \(1\.143, 0\)/);
  expect(readFileSync(file("curve.svg"), "utf8")).toContain("right, x");
  expect(readFileSync(file("bar.vtu"), "latin1")).toContain('Name="plasticStrain"');
  const { loadSteps, probes } = JSON.parse((await polytopal("solve", path, "--json")).out);
  expect(loadSteps.slice(-2).map(({ t }) => t)).toEqual([1, 0.99]);
  expect(probes[0].plasticStrain).toBeCloseTo((2 / Math.sqrt(3)) * Math.log(1.01), 3);
});

test("a failed run writes its last converged state under a name that says so", async () => {
  const file = scratchFolder();
  const { code, error } = await polytopal(
    "solve",
    file("bar.json", bar({ traction: [2, 0] })),
    "--out",
    file("bar.vtu"),
    "--chart",
    file("curve.svg"),
  );
  expect(code).toBe(1);
  expect(error).toMatch(/step 6 of 10 .*cell \d[^]*bar\.last-converged\.vtu/);
  expect(
    ["bar.vtu", "bar.last-converged.vtu", "curve.last-converged.svg"].map((name) => existsSync(file(name))),
  ).toEqual([false, true, true]);
});

test("PETSc is refused before it is started", async () => {
  const { code, error } = await polytopal(
    "solve",
    scratchFolder()("bar.json", bar({ traction: [1, 0] }, { solver: "petsc" })),
  );
  expect([code, error]).toEqual([2, expect.stringContaining("petsc is for linear problems")]);
});
