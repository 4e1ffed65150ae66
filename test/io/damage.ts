import * as fc from "fast-check";
import { expect } from "vitest";
import { parseProblem, PolytopalError, readMesh, runProblem } from "../../src/index.ts";
import { FILES, NODES, PROBLEM } from "./samples.ts";

const WORDS = [
  "",
  "-1",
  "0",
  "1",
  "3",
  "42",
  "0.5",
  "2147483647",
  "99999999999",
  "1e308",
  "1e-320",
  "nan",
  "<",
  '"',
  "\n",
  "[",
  "{",
  "null",
  "\xff\xff\xff\x7f",
];
const edit = fc.tuple(fc.nat(4), fc.noBias(fc.nat(9999)), fc.noBias(fc.nat(255)));

function damaged(content: string | Uint8Array, edits: number[][]) {
  let text = Buffer.from(content).toString("latin1");
  for (const [kind, place, value] of edits) {
    const at = place % (text.length + 1),
      head = text.slice(0, at),
      rest = text.slice(at);
    text =
      head +
      [
        String.fromCharCode(value) + rest.slice(1),
        rest.replace(/[\d.]+/, WORDS[value % WORDS.length]),
        rest.slice(value % 24),
        rest.slice(0, value) + rest,
        value < 64 ? "" : rest.replace(/\d/, String(value % 6)),
      ][kind];
  }
  return Buffer.from(text, "latin1");
}

/** Damaged files give a sound result or an error of ours. The test's time limit catches a hang. */
export function fuzz(name: string, numRuns: number, seed: number) {
  const isProblem = name.endsWith(".json"),
    readFile = (other: string) => NODES[other] ?? FILES[other] ?? "";
  const before = process.memoryUsage().arrayBuffers;
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      const content = damaged(isProblem ? PROBLEM : readFile(name), edits);
      try {
        const mesh = isProblem
          ? runProblem(parseProblem(content), { readFile }).solution.mesh
          : readMesh(content, { name, readFile });
        return mesh.measure > 0 && mesh.measure < Infinity;
      } catch (error) {
        if (error instanceof PolytopalError && error.code !== "internal")
          return isProblem || /^\w+\.\w+\b/.test(error.message);
        throw error;
      }
    }),
    { seed, numRuns },
  );
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(2 ** 28);
}

export const FUZZED = [...Object.keys(FILES), ...Object.keys(NODES), "p.json"];
