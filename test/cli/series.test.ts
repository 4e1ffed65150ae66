import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readMeshFile } from "../../src/node/index.ts";
import { polytopal, scratchFolder } from "../support/command.ts";

const problem = (source: string, analysis: object = { type: "transient", end: 1, steps: 4 }) => ({
  mesh: { type: "grid", domain: { type: "box", min: [0, 0], max: [1, 1] }, divisions: 2 },
  physics: { type: "diffusion", source },
  boundary: [{ on: "left", value: 0 }],
  analysis,
});
const entries = (path: string) =>
  [...readFileSync(path, "utf8").matchAll(/timestep="(.*?)" file="(.*?)"/g)].map(([, time, file]) => [
    Number(time),
    file,
  ]);

test("a series lists each time, under an escaped name", async () => {
  const file = scratchFolder(),
    out = file("a&b <é>.pvd");
  expect((await polytopal("solve", file("p.json", problem("1")), "--out", out, "--out", file("last.vtu"))).code).toBe(
    0,
  );
  expect(entries(out)).toEqual([0, 1, 2, 3, 4].map((k) => [k / 4, `a&#38;b &#60;é&#62;-1/frame-00000${k}.vtu`]));
  expect(readFileSync(file("a&b <é>-1/frame-000004.vtu"))).toEqual(readFileSync(file("last.vtu")));
  expect(readMeshFile(file("last.vtu")).cellCount).toBe(4);
});

test("a failed run leaves the older series whole, and a good one replaces it", async () => {
  const file = scratchFolder(),
    out = file("s.pvd"),
    run = (content) => polytopal("solve", file("p.json", content), "--out", out);
  await run(problem("1"));
  const before = [readFileSync(out), readFileSync(file("s-1/frame-000001.vtu"))];
  expect((await run(problem("sqrt(0.5 - t)"))).error).toMatch(/step 3/);
  expect([readFileSync(out), readFileSync(file("s-1/frame-000001.vtu"))]).toEqual(before);
  expect(entries(file("s.partial.pvd"))).toHaveLength(3);
  file("s-1/notes.txt", "mine");
  expect((await run(problem("2", { type: "static" }))).code).toBe(0);
  expect(entries(out)).toEqual([[0, "s-3/frame-000000.vtu"]]);
  expect(readdirSync(file("s-1"))).toEqual(["notes.txt"]);
  expect([file("s-2"), file("s.partial.pvd")].some(existsSync)).toBe(false);
});
