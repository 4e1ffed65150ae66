import * as fc from "fast-check";
import { expect, test } from "vitest";
import { parseProblem, readMesh } from "../../src/index.ts";
import { Scanner } from "../../src/io/scanner.ts";
import { expectError } from "../support/numbers.ts";
import { contentOf } from "./content.ts";
import { fuzz, FUZZED } from "./damage.ts";
import { FILES, NODES, PLANE, PROBLEM, zipped } from "./samples.ts";

const read = (name: string, content = FILES[name]) =>
  readMesh(content, { name, readFile: (other) => NODES[other.toLowerCase()] });
const changed = (name: string, old: string | RegExp, text: string) => (FILES[name] as string).replace(old, text);
const SAVED = [
  (text: string) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
  (text: string) => Buffer.from(`\ufeff${text}`, "utf16le"),
  (text: string) => Buffer.from(text, "utf16le").swap16(),
  (text: string) => Buffer.from(text, "latin1"),
  (text: string) => text.replace(/(?<!\\)\n/g, " \n\n").replace(/(\d) /g, "$1\t"),
];

test.each(Object.keys(FILES))("%s is read, however it is saved", (name) => {
  const mesh = read(name),
    text = FILES[name];
  expect([mesh.dimension, mesh.vertexCount, mesh.measure]).toEqual(name in PLANE ? [2, 5, 2] : [3, 4, 2]);
  if (typeof text === "string")
    for (const save of SAVED) expect(contentOf(read(name.toUpperCase(), save(text)))).toEqual(contentOf(mesh));
});

test("a problem file is read, however it is saved", () => {
  for (const save of SAVED) expect(parseProblem(save(PROBLEM))).toEqual(parseProblem(PROBLEM));
});

test("Gmsh groups and cell data are kept, and a group of points is warned of", () => {
  const mesh = read("22.msh");
  expect(contentOf(mesh)).toMatchObject({
    boundaries: [["côté gauche", [3]]],
    regions: [
      ["plate", [0, 1]],
      ["7", [1]],
    ],
    cellData: [["k", 1, [NaN, 0.5]]],
  });
  expect(mesh.warnings).toEqual([expect.stringMatching(/"pin" of points/)]);
});

test("numbers are rounded as the language rounds them", () => {
  const decimal = fc.tuple(fc.noBias(fc.bigInt(0n, 10n ** 22n)), fc.nat(21), fc.integer({ min: -25, max: 25 })).map(
    ([digits, cut, power]) =>
      `${String(digits)
        .slice(0, 1 + cut)
        .replace(/^./, "$&.")}e${power}`,
  );
  const written = fc.oneof(
    decimal,
    fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
    fc.constant("9007199254740993.0"),
  );
  fc.assert(
    fc.property(written, (text) => new Scanner("a", Buffer.from(text)).number("x") === Number(text)),
    { seed: 1, numRuns: 20_000 },
  );
});

test.each([
  ["a.off", changed("a.off", "1.5 0", "1,5 0"), /a.off:5: .*decimals with a point/],
  ["a.off", changed("a.off", "0.5 0", "0.5 1"), /surface in space/],
  ["a.off", changed("a.off", "5 2 0", "2000000000 2 0"), /a.off:3: the file is cut off/],
  ["a.vtk", changed("a.vtk", "POINTS 5", "POINTS 700000000"), /a.vtk:5: the file is cut off/],
  ["a.vtu", changed("a.vtu", "1 4 2", "1 5 2"), /cell 1 uses point 5/],
  ["a.vtu", changed("a.vtu", /<.Cells>.*/s, ""), /a.vtu:\d+: the file is cut off/],
  ["a.vtu", "<a>".repeat(1e5), /nests more than 64/],
  ["zlib.vtu", zipped(new Uint8Array(2 ** 23), 5), /zlib.vtu:6: .*damaged in compressed block 0/],
  ["zlib.vtu", zipped(new Uint8Array(24), 8e7), /expands to 1920000000 bytes, past the limit/],
  ["binary.msh", FILES["binary.msh"].slice(0, -20), /cut off/],
])("the broken %s (%#) is refused with its cause", (name, content, message) => {
  expectError(() => read(name, content), "invalid-file", message);
});

test.each(FUZZED)("a damaged %s never crashes or hangs", (name) => fuzz(name, 150, 1), 20_000);
