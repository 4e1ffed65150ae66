import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { box, gridMesh, runProblem, writeHtml } from "../../src/index.ts";
import { writeResultFile } from "../../src/node/index.ts";
import { polytopal, scratchFolder } from "../support/command.ts";

const hostile = `</title><script>alert("$&")</script>`;
const problem = {
  title: hostile,
  mesh: {
    type: "grid",
    domain: { type: "box", min: [0, 0], max: [2, 1] },
    divisions: 4,
    boundaries: { [hostile]: "x == 2" },
  },
  physics: { type: "diffusion" },
  boundary: [
    { on: "left", value: 0 },
    { on: hostile, value: 3 },
  ],
  probes: [[1, 0.5]],
};

test("--out result.html holds the picture and the figures, and names stay text", async () => {
  const file = scratchFolder();
  expect((await polytopal("solve", file("p.json", problem), "--out", file("r.html"))).code).toBe(0);
  const html = readFileSync(file("r.html"), "utf8");
  expect(html).toContain("<svg ");
  expect(html).toContain("value 1.5,");
  expect(html).toContain("<h1>&#60;/title&#62;&#60;script&#62;alert(&#34;$&#38;&#34;)");
  expect(html).not.toMatch(/<script|\b(src|href)=/);
});

test("a report takes a bare mesh, and a run's curve", () => {
  expect(writeHtml(gridMesh({ domain: box({ min: [0, 0], max: [2, 1] }), divisions: 3 }))).toContain(
    "9 cells, 16 vertices, area 2",
  );
  const path = scratchFolder()("r.html");
  writeResultFile(
    path,
    runProblem({ ...problem, physics: { type: "diffusion", source: 1 }, analysis: { type: "adaptive", maxSteps: 1 } }),
  );
  expect(readFileSync(path, "utf8").match(/<svg /g)).toHaveLength(2);
});
