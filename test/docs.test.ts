/** Runs every code sample of the manual, and every example. */
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import { parseProblem, runProblem } from "../src/index.ts";

const root = resolve(import.meta.dirname, "..");
const pages = [
  "README.md",
  ...readdirSync(join(root, "docs"))
    .filter((name) => name.endsWith(".md") && name !== "api.md")
    .map((name) => `docs/${name}`),
];
const read = (page: string) => readFileSync(join(root, page), "utf8");
const samples = (language: RegExp) =>
  pages.flatMap((page) =>
    [...read(page).matchAll(/^```(\w+)\n(.*?)^```/gms)]
      .filter(([, name]) => language.test(name))
      .map(([, , code], k) => ({ page, number: k + 1, code })),
  );

// Samples may write files, so they run in a folder of their own.
mkdirSync(join(root, ".cache"), { recursive: true });
const folder = mkdtempSync(join(root, ".cache", "samples-"));
beforeAll(() => process.chdir(folder));
afterEach(() => vi.restoreAllMocks());
afterAll(() => {
  process.chdir(root);
  rmSync(folder, { recursive: true });
});

async function run(path: string) {
  const printed = vi.spyOn(console, "log").mockImplementation(() => {});
  await import(path);
  expect(printed.mock.calls.flat().join()).not.toMatch(/NaN|undefined/);
}

test.each(samples(/^(ts|js)$/))("$page: sample $number runs", async ({ page, number, code }) => {
  const path = join(folder, `${page.replace(/\W/g, "-")}-${number}.ts`);
  writeFileSync(path, code);
  await run(path);
});

test.each(samples(/^jsonc?$/))("$page: problem $number is solved", ({ code }) => {
  expect(runProblem(parseProblem(code)).summary.unknowns).toBeGreaterThan(0);
});

test.each(readdirSync(join(root, "examples")).filter((name) => name.endsWith(".js")))(
  "the example %s ends on its checked number",
  async (name) => {
    expect(read(`examples/${name}`)).toMatch(/assert/);
    await run(join(root, "examples", name));
  },
);

test.each(pages)("the links of %s lead somewhere", (page) => {
  for (const [, target] of read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g))
    expect(() => readFileSync(resolve(root, page, "..", target))).not.toThrow();
});
