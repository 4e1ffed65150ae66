import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import {
  controlVolumes,
  diffusion,
  elasticity,
  gridMesh,
  runProblem,
  solve as solveInHeap,
  vem,
  voronoiMesh,
} from "../../src/index.ts";
import { solve } from "../../src/node/index.ts";
import { polytopal, scratchFolder } from "../support/command.ts";
import { createHingedProblem, createLayeredProblem } from "../support/ill-conditioned.ts";
import { unitCube, unitSquare } from "../support/meshes.ts";
import { expectClose, expectError } from "../support/numbers.ts";

const heat = {
  mesh: voronoiMesh({ domain: unitSquare, cells: 400 }),
  element: vem({ order: 2 }),
  physics: diffusion({ source: "1 + x" }),
  boundary: [
    { on: "left", value: "y" },
    { on: "top", robin: { coefficient: 2 } },
  ],
};
const solid = {
  mesh: gridMesh({ domain: unitCube, divisions: 8 }),
  physics: elasticity({ young: 210e9, poisson: 0.3 }),
  boundary: [
    { on: "left", clamped: true },
    { on: "bottom", value: [null, 1e-4, null] },
    { on: "top", pressure: 1e8 },
    { at: [1, 1, 1], force: [0, 0, 1e6] },
  ],
};
const onRanks = (ranks: number) => ({ type: "petsc", ranks }) as const;

test.each([1, 2].flatMap((ranks) => [[ranks, "diffusion", heat] as const, [ranks, "elasticity", solid] as const]))(
  "%i ranks agree with the embedded solver for %s",
  (ranks, _, problem) => {
    const expected = solveInHeap({ ...problem, solver: "cholesky" }).coefficients,
      { coefficients, solver } = solve({ ...problem, solver: onRanks(ranks) });
    expectClose(coefficients, expected, 1e-8 * Math.max(...expected.map(Math.abs)));
    expect(solver).toMatchObject({ type: "petsc", iterations: expect.toSatisfy((count) => count > 1 && count < 80) });
  },
);

test("control volumes balance as with the embedded solver", () => {
  const problem = { ...heat, mesh: gridMesh({ domain: unitSquare, divisions: 8 }), element: controlVolumes() };
  const solution = solve({ ...problem, solver: onRanks(2) });
  expect(Math.max(...solution.massBalance().map(Math.abs))).toBeLessThan(1e-9);
  expectClose(solution.coefficients, solveInHeap(problem).coefficients, 1e-7);
});

test.each([
  { name: "a stiff Robin condition", offset: 20, condition: { robin: { coefficient: 1e20, ambient: 20 } } },
  { name: "a large common offset", offset: 1e9, condition: { value: 1e9 } },
])("the answer is accurate with $name", ({ offset, condition }) => {
  const solution = solve({
    mesh: gridMesh({ domain: unitSquare, divisions: 30 }),
    physics: diffusion({ source: 8 }),
    boundary: [{ on: ["left", "right"], ...condition }],
    solver: onRanks(2),
  });
  // u = offset + 4 x (1 − x)
  expectClose(solution.evaluate([0.5, 0.5]), [offset + 1], 1e-4);
  expectClose(solution.reaction("left"), [-4], 1e-3);
});

test("a stiff Robin condition converges in 3D", () => {
  const solution = solve({
    mesh: gridMesh({ domain: unitCube, divisions: 12 }),
    physics: diffusion({ source: 8 }),
    boundary: [{ on: ["left", "right"], robin: { coefficient: 1e20, ambient: 20 } }],
    solver: onRanks(2),
  });
  // u = 20 + 4 x (1 − x)
  expectClose(solution.evaluate([0.5, 0.5, 0.5]), [21], 1e-8);
});

test("fluxes below the resolution of double precision and a hinged part are rejected", () => {
  const layers = createLayeredProblem({ dimension: 2, conductivity: 1e-9, offset: 1e6 }).problem;
  expect(() => solve({ ...layers, solver: onRanks(2) })).toThrow(
    expect.objectContaining({ code: "singular", message: expect.stringMatching(/round-off .* common offset/) }),
  );
  expect(() => solve({ ...createHingedProblem(), solver: onRanks(2) })).toThrow(
    expect.objectContaining({ code: "singular", message: expect.stringMatching(/hinged/) }),
  );
});

const file = {
  mesh: { type: "grid", domain: { type: "box", min: [0, 0], max: [1, 1] }, divisions: 6 },
  physics: "diffusion",
  boundary: [
    { on: "left", value: 1 },
    { on: "right", flux: 2 },
  ],
  probes: [[1, 0.5]],
};

test("the command line passes options on, and leaves no work folder", async () => {
  const path = scratchFolder(),
    flags = ["--petsc-options", "-pc_type jacobi", "--work-folder", path(""), "--json"];
  const { out } = await polytopal("solve", path("p.json", { ...file, solver: onRanks(2) }), ...flags);
  expect(JSON.parse(out).probes[0].value).toBeCloseTo(3, 8);
  expect(readdirSync(path(""))).toEqual(["p.json"]);
});

test("what is missing, diverges or dies is named, and leaves nothing behind", () => {
  const path = scratchFolder(),
    run = (settings: object) => () => solve({ ...heat, solver: onRanks(2) }, { workFolder: path(""), ...settings });
  // An interpreter that dies when it is the second rank.
  chmodSync(
    path("dying", '#!/bin/sh\n[ "$OMPI_COMM_WORLD_RANK" = 1 ] && kill -9 $$\nexec /usr/bin/python3 "$@"\n'),
    0o755,
  );
  expectError(run({ launcher: ["no-such-launcher; true"] }), "external", /cannot run the launcher .*openmpi-bin/);
  expectError(run({ python: path("absent") }), "external", /cannot run the interpreter .*python3-petsc4py/);
  expectError(run({ workFolder: path("absent") }), "external", /work folder: there is no such/);
  expect(run({ options: ["-ksp_max_it", "2"] })).toThrow(/after 2 iterations \(DIVERGED_/);
  expect(run({ python: path("dying") })).toThrow(/a rank could not start, or died/);
  expect(readdirSync(path(""))).toEqual(["dying"]);
  expect(execFileSync("ps", ["-eo", "args"], { encoding: "utf8" })).not.toContain(path("polytopal-"));
});

test("a problem file cannot name a program, and other analyses and entry points refuse PETSc", async () => {
  const { code, error } = await polytopal(
    "solve",
    scratchFolder()("p.json", { ...file, solver: { ...onRanks(1), launcher: ["true"] } }),
  );
  expect([code, error]).toEqual([2, expect.stringContaining('unknown key "launcher"')]);
  expectError(() => runProblem({ ...file, solver: "petsc" }), "unsupported", /polytopal\/node/);
});

test("PETSc and SciPy read an exported system, whose solution is the embedded one", async () => {
  const path = scratchFolder(),
    problem = path("p.json", file);
  for (const flags of [[], ["--out", path("p.mtx")]])
    expect((await polytopal("export", problem, ...flags)).code).toBe(0);
  const script = `
import json, sys
sys.path.append("petsc")
from driver import find_petsc
find_petsc().init()
from petsc4py import PETSc
import scipy.io, scipy.sparse, scipy.sparse.linalg
viewer = PETSc.Viewer().createBinary(sys.argv[1] + ".petsc")
a, b = PETSc.Mat().load(viewer), PETSc.Vec().load(viewer)
systems = (scipy.sparse.csr_matrix(a.getValuesCSR()[::-1]), b.array), (scipy.io.mmread(sys.argv[1] + ".mtx").tocsr(), scipy.io.mmread(sys.argv[1] + "_b.mtx"))
print(json.dumps([list(scipy.sparse.linalg.spsolve(*system)) for system in systems]))`;
  const solutions = JSON.parse(execFileSync("/usr/bin/python3", ["-B", "-c", script, path("p")], { encoding: "utf8" }));
  for (const x of solutions) expectClose(x, runProblem(file).solution.coefficients, 1e-12);
  expect(readFileSync(path("p.mtx"), "utf8")).toMatch(/^%%MatrixMarket.*\n49 49 /);
});
