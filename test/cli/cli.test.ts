import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { polytopal, scratchFolder } from "../support/command.ts";

const grid = { type: "grid", domain: { type: "box", min: [0, 0], max: [2, 1] }, divisions: [4, 2] };
const heat = {
  mesh: grid,
  physics: "diffusion",
  boundary: [
    { on: "left", value: 1 },
    { on: "right", flux: 2 },
  ],
  probes: [[2, 0.25]],
};
const off = "OFF\n4 1 0\n0 0 0\n2 0 0\n2 1 0\n0 1 0\n4 0 1 2 3\n";

test("solve prints the figures, and writes a VTU and a picture", async () => {
  const file = scratchFolder();
  const { code, out } = await polytopal(
    "solve",
    file("p.json", heat),
    "--json",
    "--out",
    file("r.vtu"),
    "--out",
    file("r.SVG"),
  );
  expect(code).toBe(0);
  expect(JSON.parse(out)).toMatchObject({
    mesh: { dimension: 2, vertices: 15, cells: 8, measure: 2, tags: ["left", "right", "bottom", "top"] },
    unknowns: 15,
    probes: [
      { point: [2, 0.25], value: expect.closeTo(5, 12), gradient: [expect.closeTo(2, 12), expect.closeTo(0, 12)] },
    ],
    reactions: [{ on: "left", value: expect.closeTo(-2, 12) }],
  });
  expect(readFileSync(file("r.vtu"), "utf8")).toContain('Name="u"');
  expect(readFileSync(file("r.SVG"), "utf8")).toContain(">5</text>");
});

test("a problem file may have comments, trailing commas and a mesh beside it", async () => {
  const file = scratchFolder();
  file("m.off", off);
  const text =
    '\ufeff{ // heat\r\n"mesh": "m.off", "physics": "diffusion", "boundary": [{ "on": "boundary", "value": "x" },], "probes": [[1.5, 0.5]], }';
  expect((await polytopal("solve", file("p.json", text))).out).toMatch(/\(1.5, 0.5\): value 1.5/);
  expect(JSON.parse((await polytopal("mesh", "info", file("m.off"), "--json")).out)).toMatchObject({
    cells: 1,
    measure: 2,
  });
});

test("converge finds the rates", async () => {
  const problem = scratchFolder()("p.json", {
    mesh: grid,
    physics: "diffusion",
    exact: "sin(x) * exp(y) + x^2",
    manufactured: true,
  });
  const { rates } = JSON.parse((await polytopal("converge", problem, "--json")).out).levels[3];
  expect(rates).toEqual({ l2: expect.closeTo(2, 1), h1: expect.closeTo(1, 1) });
});

test.each([
  [
    { ...heat, physics: { type: "diffusion", sorce: 1 } },
    /p.json: physics: unknown key "sorce"; did you mean "source"/,
  ],
  [{ ...heat, element: "wachpress" }, /element: unknown type "wachpress"; did you mean "wachspress"/],
  [{ ...heat, mesh: { ...grid, divisions: -1 } }, /mesh.divisions must be .*not -1/],
  [{ ...heat, physics: undefined }, /physics is missing/],
  [{ ...heat, probes: [[3, 0]] }, /probes\[0\]: \(3, 0\) is outside/],
  [{ ...heat, mesh: "absent.off" }, /absent.off: cannot read/],
  [{ ...heat, mesh: "cut.off" }, /cut.off:7: the file is cut off/],
  ['{\n"mesh": [1, ', /p.json:2: .*cut off/],
])("bad input %# exits with 2 and leaves the output alone", async (problem, message) => {
  const file = scratchFolder();
  file("cut.off", off.slice(0, -4));
  const { code, error } = await polytopal("solve", file("p.json", problem), "--out", file("r.vtu", "kept"));
  expect([code, error]).toEqual([2, expect.stringMatching(message)]);
  expect(readFileSync(file("r.vtu"), "utf8")).toBe("kept");
});

test("a valid problem that is not solved exits with 1", async () => {
  const problem = scratchFolder()("p.json", {
    ...heat,
    solver: { type: "cg", maxIterations: 1, preconditioner: "jacobi" },
  });
  expect(await polytopal("solve", problem)).toMatchObject({ code: 1, error: expect.stringMatching(/residual/) });
});
