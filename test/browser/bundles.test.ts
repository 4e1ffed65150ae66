/** The built package as a user gets it into a page. */
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import type { Browser } from "playwright-core";
import * as vite from "vite";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { runProblem, writeHtml } from "../../src/index.ts";
import { ISOLATED, launchChromium, serveFolder, STRICT } from "./support.ts";

/** Large enough that its work is shared among threads. Its data need no function that engines round differently. */
const problem = {
  mesh: { type: "tiling", pattern: "darts", domain: { type: "box", min: [0, 0], max: [2, 1] }, divisions: [48, 24] },
  element: { type: "vem", order: 2 },
  physics: { type: "elasticity", young: 1000, poisson: 0.3, bodyForce: [0, "-x"] },
  boundary: [{ on: "left", clamped: true }],
  probes: [
    [2, 1],
    [0.7, 0.3],
  ],
};

const app = (library: string, worker: string) => `
  import { runProblem, writeVtu } from "${library}";
  import { solveInWorker } from "${worker}";
  window.app = { runProblem, writeVtu, solveInWorker };`;
const page = '<!doctype html><link rel="icon" href="index.html"><script type="module" src="./app.js"></script>';

const root = mkdtempSync(join(tmpdir(), "polytopal-")),
  inRoot = (...parts: string[]) => join(root, ...parts);
const expected = runProblem(problem).summary;
let browser: Browser;

function writeSite(folder: string, script: string) {
  mkdirSync(inRoot(folder), { recursive: true });
  writeFileSync(inRoot(folder, "index.html"), page);
  writeFileSync(inRoot(folder, "app.js"), script);
}

beforeAll(async () => {
  for (const part of ["package.json", "dist"])
    cpSync(part, inRoot("node_modules/polytopal", part), { recursive: true });
  writeSite(".", app("polytopal", "polytopal/worker"));
  writeFileSync(inRoot("package.json"), JSON.stringify({ type: "module", dependencies: { polytopal: "*" } }));
  await vite.build({ root, configFile: false, logLevel: "error", build: { outDir: "out/vite" } });
  const [{ text }] = buildSync({
    entryPoints: [inRoot("app.js")],
    bundle: true,
    format: "esm",
    write: false,
  }).outputFiles;
  writeSite("out/esbuild", text);
  writeSite("out/esbuild-with-script", text);
  cpSync("dist/worker-script.js", inRoot("out/esbuild-with-script/worker-script.js"));
  writeSite("out/single", app("./polytopal.min.js", "./polytopal.min.js"));
  cpSync("dist/polytopal.min.js", inRoot("out/single/polytopal.min.js"));
  browser = await launchChromium();
});
afterAll(async () => {
  await browser?.close();
  rmSync(root, { recursive: true });
});

async function visit(url: string) {
  const tab = await browser.newPage();
  onTestFinished(() => tab.close());
  await tab.goto(url, { timeout: 120_000 });
  await expect.poll(() => tab.evaluate(() => "app" in window).catch(() => false)).toBe(true);
  return tab;
}

async function serve(site: string, headers = {}) {
  const server = await serveFolder(inRoot("out", site), headers);
  onTestFinished(server.close);
  return server.url;
}

async function expectNodeResults(url: string, threads: number) {
  const found = await (
    await visit(url)
  ).evaluate(async (problem) => {
    const { runProblem, writeVtu, solveInWorker } = window.app,
      phases = [];
    const here = runProblem(problem),
      there = await solveInWorker(problem, { threads: 3, onProgress: ({ phase }) => phases.push(phase) });
    const controller = new AbortController(),
      options = { threads: 1, signal: controller.signal, onProgress: () => controller.abort() };
    const stopped = await solveInWorker(problem, options).catch(({ code }) => code);
    return {
      summaries: [here.summary, there.summary],
      threads: there.threads,
      phases,
      stopped,
      isSameFile: writeVtu(here) === writeVtu(there),
    };
  }, problem);
  for (const summary of found.summaries) expect({ ...summary, seconds: 0 }).toEqual({ ...expected, seconds: 0 });
  expect(found).toMatchObject({
    threads,
    stopped: "aborted",
    isSameFile: true,
    phases: expect.arrayContaining(["assemble"]),
  });
}

test.each([
  ["single", "under a strict policy", STRICT, 1],
  ["single", "isolated, under a strict policy", { ...STRICT, ...ISOLATED }, 3],
  ["vite", "under a strict policy", STRICT, 1],
  ["vite", "isolated, under a strict policy", { ...STRICT, ...ISOLATED }, 3],
  ["esbuild", "with no set-up", {}, 1],
  ["esbuild", "isolated", ISOLATED, 3],
  ["esbuild-with-script", "isolated, under a strict policy", { ...STRICT, ...ISOLATED }, 3],
])("%s, %s, equals Node on the main thread and in a worker", async (site, _, headers, threads) => {
  await expectNodeResults(await serve(site, headers), threads);
});

test("the single file works from another origin", async () => {
  const library = `${await serve("single", { "Access-Control-Allow-Origin": "*" })}polytopal.min.js`;
  writeSite("out/elsewhere", app(library, library));
  await expectNodeResults(await serve("elsewhere", ISOLATED), 3);
});

test("Vite's development server needs no settings", async () => {
  const server = await vite.createServer({
    root,
    configFile: false,
    logLevel: "error",
    optimizeDeps: { entries: "index.html" },
    server: { host: "127.0.0.1", port: 0, watch: null },
  });
  onTestFinished(() => server.close());
  await server.listen();
  await expectNodeResults(server.resolvedUrls!.local[0], 1);
});

test("a worker that the policy forbids is an error with a remedy", async () => {
  const tab = await visit(await serve("esbuild", STRICT));
  expect(
    await tab.evaluate((problem) => window.app.solveInWorker(problem).catch(({ message }) => message), problem),
  ).toMatch(/did not start.*workerUrl/);
});

test("the single file is at most 400 kB gzipped", () => {
  expect(gzipSync(readFileSync("dist/polytopal.min.js")).length).toBeLessThanOrEqual(400_000);
});

test("a report shows its picture, and names as text", async () => {
  const title = "<img src=x onerror=alert(1)>",
    tab = await browser.newPage();
  await tab.setContent(writeHtml(runProblem({ ...problem, title, mesh: { ...problem.mesh, divisions: 4 } })));
  expect(await tab.textContent("h1")).toBe(title);
  expect([await tab.locator("img").count(), await tab.locator("figure svg").isVisible()]).toEqual([0, true]);
});
