/** The package as users install it. npm fetches its dependencies, or takes them from its cache. */
import { execFile } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";

const root = realpathSync(mkdtempSync(join(tmpdir(), "polytopal-"))),
  repository = join(root, "repository");
const tool = (name: string) => resolve("node_modules/.bin", name);
/** Without what `npm run` sets, which would point an inner npm at this project. Compiled kernels are reused. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([key]) => !/^(npm_(package|lifecycle|config_local_prefix)|GIT_)/.test(key)),
  ),
  KERNEL_CACHE: resolve("node_modules/.cache/polytopal"),
};
let tarball: string;

async function run(cwd: string, program: string, ...args: string[]) {
  try {
    return (await promisify(execFile)(program, args, { cwd, env })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

/** Its solution is x (2 − x). */
const problem = {
  mesh: { type: "voronoi", domain: { type: "box", min: [0, 0], max: [2, 1] }, cells: 20 },
  element: { type: "vem", order: 2 },
  physics: { type: "diffusion", source: 2 },
  boundary: [{ on: ["left", "right"], value: 0 }],
  probes: [[1, 0.5]],
};

const program = `
  import { runProblem } from "polytopal";
  import { readProblemFile } from "polytopal/node";
  import { solveInWorker } from "polytopal/worker";
  import * as single from "polytopal/polytopal.min.js";
  const problem = readProblemFile("problem.json");
  const runs = [runProblem(problem), await solveInWorker(problem), await single.solveInWorker(problem)];
  console.log(JSON.stringify(runs.map(({ summary }) => summary.probes[0].value)));`;

async function installAndUse(name: string, source: string) {
  const folder = join(root, name);
  mkdirSync(folder);
  for (const [file, content] of Object.entries({
    "package.json": "{}",
    "problem.json": JSON.stringify(problem),
    "main.mjs": program,
    "main.mts": program,
  }))
    writeFileSync(join(folder, file), content);
  await run(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
  expect(JSON.parse(await run(folder, process.execPath, "main.mjs"))).toEqual(Array(3).fill(expect.closeTo(1, 10)));
  const printed = await run(
    folder,
    join(folder, "node_modules/.bin/polytopal"),
    "solve",
    "problem.json",
    "--json",
    "--out",
    "result.html",
  );
  expect(JSON.parse(printed).probes[0].value).toBeCloseTo(1, 10);
  expect(readFileSync(join(folder, "result.html"), "utf8")).toContain("<svg ");
  return folder;
}

beforeAll(async () => {
  const files = (await run(".", "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")).split("\0");
  for (const file of files.filter(existsSync)) cpSync(file, join(repository, file));
  await run(repository, "git", "init", "--quiet");
  await run(repository, "git", "add", "--all");
  await run(
    repository,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "commit",
    "--quiet",
    "--no-gpg-sign",
    "--message=Test",
  );
  symlinkSync(realpathSync("node_modules"), join(repository, "node_modules"));
  tarball = join(
    root,
    (await run(repository, "npm", "pack", "--silent", "--pack-destination", root)).trim().split("\n").at(-1)!,
  );
}, 600_000);
afterAll(() => rmSync(root, { recursive: true }), 120_000);

test("the tarball installs and runs, and its types need none of our tools", async () => {
  const folder = await installAndUse("from-tarball", tarball);
  await run(folder, tool("tsc"), "--noEmit", "--strict", "--module", "nodenext", "--target", "es2022", "main.mts");
  const notices = readFileSync(join(folder, "node_modules/polytopal/dist/third-party-licences.txt"), "utf8");
  for (const name of Object.keys(JSON.parse(readFileSync("package.json", "utf8")).dependencies))
    if (name !== "commander") expect(notices).toContain(`\n${name} `);
}, 600_000);

test("a git URL installs and runs", async () => {
  await installAndUse("from-git", `git+${pathToFileURL(repository)}`);
}, 600_000);

test("publint and are-the-types-wrong pass", async () => {
  await run(root, tool("publint"), "run", tarball, "--strict");
  // The worker's script is served, never imported.
  await run(
    root,
    tool("attw"),
    tarball,
    "--profile",
    "esm-only",
    "--no-definitely-typed",
    "--exclude-entrypoints",
    "worker-script.js",
    "petsc/driver.py",
  );
}, 600_000);
