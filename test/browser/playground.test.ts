/** The built playground, driven as a visitor would, under a strict policy. */
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { build } from "vite";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { GALLERY } from "../../examples/playground/solve/gallery.ts";
import { box, gridMesh, readMesh, runProblem, writeVtu } from "../../src/index.ts";
import { ISOLATED, launchChromium, serveFolder, STRICT } from "./support.ts";

const outDir = mkdtempSync(join(tmpdir(), "polytopal-")),
  complaints: string[] = [];
let browser: Browser, page: Page, server: Awaited<ReturnType<typeof serveFolder>>;

/** Its solution is x (2 − x). */
const parabola = {
  mesh: { type: "voronoi", domain: { type: "box", min: [0, 0], max: [2, 1] }, cells: 64 },
  element: { type: "vem", order: 2 },
  physics: { type: "diffusion", conductivity: 1, source: 2 },
  boundary: [{ on: ["left", "right"], value: 0 }],
  probes: [[1, 0.5]],
};

beforeAll(async () => {
  await build({ root: "examples/playground", logLevel: "error", build: { outDir, emptyOutDir: true } });
  [server, browser] = await Promise.all([serveFolder(outDir, { ...STRICT, ...ISOLATED }), launchChromium()]);
  page = await browser.newPage({ viewport: { width: 1200, height: 800 } });
  page.setDefaultTimeout(90_000);
  page.on("pageerror", ({ message }) => complaints.push(message));
  page.on("console", (line) => line.text().includes("Content Security Policy") && complaints.push(line.text()));
});
afterEach(() => expect(complaints.splice(0)).toEqual([]));
afterAll(async () => {
  await browser?.close();
  server?.close();
  rmSync(outDir, { recursive: true });
});

const textOf = (selector: string) =>
  expect.poll(async () => (await page.locator(selector).allTextContents()).join(" | "));
const figures = () => textOf("#figures > *");

async function drawn() {
  await page.locator("#stage:not(.stale), .error").first().waitFor();
  expect(await page.locator(".error").allTextContents()).toEqual([]);
}

async function open(problem: object) {
  await page.goto("about:blank");
  await page.goto(`${server.url}#${new URLSearchParams({ problem: JSON.stringify(problem) })}`);
  await drawn();
}

async function enter(label: string, text: string) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press("Tab");
}

async function saved(name: string) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
  return readFileSync(await download.path(), "utf8");
}

/** The numbers of a VTU file's first point field, which follow their length. */
function firstField(vtu: string) {
  const bytes = Buffer.from(/<PointData>\s*<DataArray[^>]*>([^<]*)/.exec(vtu)![1], "base64");
  return new Float64Array(Uint8Array.from(bytes.subarray(4)).buffer);
}

const examples = Object.values(GALLERY).flat();

test.each(examples)("the gallery's $id equals Node's", async ({ id, problem }) => {
  if (!page.url().startsWith(server.url)) await page.goto(server.url);
  await page.click(`#gallery [value=${id}]`);
  const wanted = firstField(writeVtu(runProblem(problem)));
  await drawn();
  const found = firstField(await saved("Save VTU")),
    largest = (values: Float64Array) => values.reduce((a, b) => Math.max(a, Math.abs(b)), 0);
  expect(found.length).toBe(wanted.length);
  // Engines round powers and roots differently, which moves the sites of some meshes by a bit.
  expect(largest(found.map((value, k) => value - wanted[k])) / largest(wanted)).toBeLessThan(1e-8);
});

test("edits change the result, and the address brings them back", async () => {
  await open(parabola);
  await figures().toContain("Value at (1, 0.5) | 1 |");
  await enter("conductivity", "4");
  await figures().toContain("Value at (1, 0.5) | 0.25 |");
  await enter("source", "3 * 4 * x");
  await page.getByLabel("Element", { exact: true }).first().selectOption("zipped");
  await page.selectOption("#order", "3");
  await page.locator("#fineness").fill("1");
  // −4 u″ = 12 x gives u = x (4 − x²) / 2.
  const wanted = /256 cells.*zipped of order 3.*0\.5\) \| 1\.5 \|/;
  await figures().toMatch(wanted);
  await page.reload();
  await figures().toMatch(wanted);
  await textOf("#timings").toMatch(/assemble\d+ ms/);
});

test("the convergence plot finds the element's rates", async () => {
  await open({
    ...parabola,
    mesh: { type: "grid", domain: parabola.mesh.domain, divisions: 24 },
    boundary: [],
    exact: "sin(x) * exp(2*y)",
    manufactured: true,
    physics: "diffusion",
  });
  await textOf("#chart text").toMatch(/L2, rate (3|2\.9|3\.1) \| H1, rate 2\b/);
});

test("the pointer and the arrow keys read the field, and files download", async () => {
  await open(parabola);
  const reading = async () => {
    await textOf("#readout").toMatch(/^u /);
    const [u, x] = (await page.textContent("#readout"))!.match(/[\d.]+/g)!.map(Number);
    expect(u).toBeCloseTo(x * (2 - x), 1);
    return x;
  };
  await page.locator("#canvas").hover({ position: { x: 150, y: 130 } });
  const x = await reading();
  await page.locator("#canvas").press("ArrowRight");
  expect(await reading()).toBeGreaterThan(x);
  expect(readMesh(await saved("Save VTU"), { name: "result.vtu" }).measure).toBeCloseTo(2, 12);
  expect(await saved("Save SVG")).toMatch(/^<svg /);
  expect(await saved("Save report")).toContain("64 cells");
});

test("an error stands beside its cause, and a long run can be stopped", async () => {
  await open(parabola);
  await enter("source", "2 * (x");
  await textOf('[name="physics.source"][aria-invalid] + .error').toContain("source");
  await enter("conductivity", "2");
  await textOf('[name="physics.source"][aria-invalid] + .error').toContain("source");
  await page.click("summary");
  await page.fill("#source", '{\n"mesh": ]');
  await page.keyboard.press("Tab");
  await textOf("#source + .error").toContain(":2: this is not JSON");
  await page.fill("#source", JSON.stringify({ ...parabola, mesh: { ...parabola.mesh, cells: 3_000_000 } }));
  await page.keyboard.press("Tab");
  await textOf("#status").toContain("Working");
  await page.click("#stop");
  await textOf("#status").toBe("Stopped.");
});

test("dropped files are solved, and their names stay text", async () => {
  await open(parabola);
  const name = "<img src=x onerror=alert(1)>",
    mesh = gridMesh({ domain: box({ min: [0, 0], max: [2, 1] }), divisions: 3 }).withTags({
      boundaries: { [name]: "x == 0" },
    });
  const dataTransfer = await page.evaluateHandle(
    ([name, content]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], name));
      return transfer;
    },
    [`${name}.vtu`, writeVtu(mesh)],
  );
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await figures().toContain("9 cells");
  await textOf("#title").toBe(`${name}.vtu`);
  const problem = { ...parabola, mesh: `${name}.vtu`, boundary: [{ on: name, value: 0 }] };
  await page.setInputFiles("#open", {
    name: "p.json",
    mimeType: "application/json",
    buffer: Buffer.from(JSON.stringify(problem)),
  });
  await figures().toContain(`Reaction, ${name} | −4`);
  expect(await page.locator("main img").count()).toBe(0);
  await page.setInputFiles("#open", { name: "cut.off", mimeType: "text/plain", buffer: Buffer.from("OFF\n4 1") });
  await textOf("#open + .error").toContain("cut.off");
});

test("a solid turns and clips", async () => {
  await open({
    ...parabola,
    mesh: { type: "grid", domain: { type: "box", min: [0, 0, 0], max: [2, 2, 2] }, divisions: 4 },
    element: "vem",
    probes: [],
  });
  const depth = async () => {
    await page.locator("#canvas").hover();
    return Number(/([\d.]+)\)$/.exec((await page.textContent("#readout"))!)?.[1]);
  };
  await expect.poll(depth).toBe(2);
  await page.locator("#clip").fill("75");
  await expect.poll(depth).toBe(1.5);
  for (let turns = 0; turns < 21; turns++) await page.locator("#canvas").press("Shift+ArrowLeft");
  await expect.poll(depth).toBe(0);
});

test("a vertex is dragged until Wachspress coordinates refuse the polygon", async () => {
  await open(parabola);
  await page.getByRole("button", { name: "Shape functions" }).press("Enter");
  await page.selectOption("#shape-element", "wachspress");
  await textOf("#shape-status").toBe("Function 1 of 6 of wachspress");
  await page.getByLabel("Vertex 1").dragTo(page.locator("#shape-stage"));
  await textOf("#shape-element + .error").toContain("convex");
  await page.selectOption("#shape-element", "vem");
  await page.selectOption("#shape-order", "3");
  // Three for each side, and three moments.
  await textOf("#shape-status").toBe("Function 1 of 21 of vem");
});

test("the benchmark runs", async () => {
  await open(parabola);
  await page.getByRole("button", { name: "Benchmark", exact: true }).click();
  await page.click("#race");
  await textOf("#races strong").toMatch(/^\d+\.\d×/);
  await page.click("#race");
  await textOf("#race-status").toBe("Stopped.");
});

test("every view fits a phone", async () => {
  await page.setViewportSize({ width: 360, height: 700 });
  await open(parabola);
  for (const view of ["solve", "shapes", "benchmark"]) {
    await page.click(`[data-view=${view}]`);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
  }
});
