import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { countBodies } from "../../src/mesh/bodies.ts";
import { readMeshFile } from "../../src/node/index.ts";
import { polytopal, scratchFolder } from "../support/command.ts";

const content = readFileSync(new URL("../fixtures/two-bodies.msh", import.meta.url));
const problem = { physics: "diffusion", boundary: [{ where: "x < 1e-6", value: 100 }], probes: [[1.5, 0.2, 0.2]] };

test("solve needs touchingBodies in a file mesh", async () => {
  const file = scratchFolder();
  file("a.msh", content);
  const rejected = await polytopal("solve", file("p.json", { ...problem, mesh: "a.msh" }));
  expect([rejected.code, rejected.error]).toEqual([2, expect.stringMatching(/"a" and region "b".*touchingBodies/)]);
  const mesh = { type: "file", path: "a.msh", touchingBodies: "join" };
  const { out } = await polytopal("solve", file("p.json", { ...problem, mesh }), "--json");
  expect(JSON.parse(out).probes[0].value).toBeCloseTo(100, 9);
});

test("mesh info counts the bodies, and mesh convert joins or separates them", async () => {
  const file = scratchFolder();
  const path = file("a.msh", content);
  expect((await polytopal("mesh", "info", path)).out).toMatch(/bodies +2/);
  for (const input of [path, file("p.json", { mesh: "a.msh" })]) {
    const { out } = await polytopal("mesh", "info", input, "--json", "--touching-bodies", "join");
    expect(JSON.parse(out).bodies).toBe(1);
  }
  await polytopal("mesh", "convert", path, file("b.vtu"), "--touching-bodies", "separate");
  const separate = readMeshFile(file("b.vtu"));
  expect([countBodies(separate), separate.warnings]).toEqual([2, []]);
  expect(countBodies(readMeshFile(path, { touchingBodies: "join" }))).toBe(1);
  expect((await polytopal("mesh", "convert", file("b.vtu"), file("c.off"))).error).toMatch(/leaves out touchingBodies/);
  expect((await polytopal("mesh", "info", path, "--touching-bodies", "weld")).code).toBe(2);
});
