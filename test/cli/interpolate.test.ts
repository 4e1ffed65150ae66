import { readFileSync } from "node:fs";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { interpolator, PolytopalError } from "../../src/index.ts";
import { readScattered } from "../../src/io/csv/scattered.ts";
import { polytopal, scratchFolder } from "../support/command.ts";
import { expectError } from "../support/numbers.ts";

const CLEAN = "x,y,depth\n0,0,1.5\n2,0,-2.25\n0,1200.5,3\n";

test.each([
  ["clean", CLEAN],
  ["no header", CLEAN.slice(10)],
  [
    "a title, units, empty rows and a note",
    "Survey of May 2024,,\r\n\r\nx,y,depth\r\nm,m,m\r\n0,0,1.5\r\n,,\r\n2,0,-2.25\r\n0,1200.5,3\r\n\r\nSource: boat 2",
  ],
  ["semicolons and decimal commas", "\ufeffsep=;\nx;y;depth\n0;0;1,5\n2;0;−2,25\n0;1.200,5;3"],
  ["quotes", '"x (m)","y (m)","the ""real""\ndepth"\n"0","0","1.5"\n2, 0 ,"-2.25"\n0,"1,200.5",3'],
  [
    "other columns in another order",
    "id\tnote\tdepth\tNorthing\tEasting\n1\ta, b\t1.5\t0\t0\n2\t\t-2.25\t0\t2\n3\tc\t3\t1200.5\t0\n4\td\tNA\t5\t5\n\tTotal\t2.25\t1205.5\t7",
  ],
  ["blanks and comments", "# x y depth\n  0  0\t1.5\n2 0 -2.25E0\r0 1200.5 +3 "],
  ["UTF-16", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
])("reads CSV with %s", (_, content) => {
  const { sites, values } = readScattered(content, "data.csv");
  expect([[...sites], [...values]]).toEqual([
    [0, 0, 2, 0, 0, 1200.5],
    [1.5, -2.25, 3],
  ]);
});

test.each([
  ["", "data.csv: there are no rows of numbers"],
  ["x,y\n1,2\n", "there are no rows of numbers"],
  [`${CLEAN}1,2,deep\n`, 'data.csv:5: "depth" is "deep", which is no number'],
  [`${CLEAN}1,2,3,5\n`, "data.csv:5: the row has 4 cells"],
  [`${CLEAN}1,2,"3\n`, "data.csv:5: a quote opens"],
  ["x;y;z\n1;2;3,5\n1;3;2.5\n", 'data.csv:3: "z" is "2.5", which is no number with a decimal comma'],
  ["x;y;z\n1;2;1.234\n", "give --decimal"],
  ["PK\x03\x04\0\0", "save the sheet as CSV"],
])("refuses %j", (content, message) => expectError(() => readScattered(content, "data.csv"), "invalid-file", message));

test("a damaged file gives finite values or an error of ours", () => {
  const piece = fc.constantFrom(
    ",",
    ";",
    "\t",
    "\n",
    '"',
    " ",
    "#",
    "x",
    "-",
    ".",
    "1e999",
    "1e-320",
    "1e300",
    "0",
    "7,7,7\n",
    'sep="\n',
    "\r",
    "",
  );
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(60), fc.nat(4), piece), { maxLength: 8 }), (edits) => {
      const text = edits.reduce(
        (old, [at, cut, added]) => old.slice(0, at) + added + old.slice(at + cut),
        `${CLEAN}5,7,9\n`,
      );
      try {
        const { sites, values } = readScattered(text, "data.csv");
        return interpolator(sites, values, { outside: "nearest" }).grid({ divisions: 3 }).values.every(Number.isFinite);
      } catch (error) {
        return error instanceof PolytopalError && error.code.startsWith("invalid-");
      }
    }),
    { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 1000) },
  );
});

test("writes a grid as CSV, VTU and SVG, and keeps headings as text", async () => {
  const file = scratchFolder(),
    data = file("data.csv", 'x,y,"=cmd|<b>",t\n0,0,0,5\n2,0,2,5\n0,2,4,5\n'),
    outputs = ["csv", "vtu", "svg"].map((type) => file(`grid.${type}`));
  expect(
    (await polytopal("interpolate", data, "--divisions", "2", ...outputs.flatMap((path) => ["--out", path]))).code,
  ).toBe(0);
  const [csv, vtu, svg] = outputs.map((path) => readFileSync(path, "utf8"));
  expect(csv).toBe("x,y,'=cmd|<b>,t\n0,0,0,5\n1,0,1,5\n2,0,2,5\n0,1,2,5\n1,1,3,5\n2,1,,\n0,2,4,5\n1,2,,\n2,2,,\n");
  for (const text of [vtu, svg]) expect(text).not.toContain("<b>");
  expect(
    (await polytopal("interpolate", data, "--divisions", "1", "--value", "4", "--outside", "-1", "--method", "farin"))
      .out,
  ).toBe("x,y,t\n0,0,5\n2,0,5\n0,2,5\n2,2,-1");
  expect((await polytopal("interpolate", data, "--out", data)).code).toBe(2);
});

test("names the rows of repeated sites that disagree", async () => {
  const { code, error } = await polytopal(
    "interpolate",
    scratchFolder()("data.csv", `Title\n${CLEAN}\n0,0,1.5\n2,0,8\n`),
  );
  expect(code).toBe(2);
  expect(error).toContain("rows 4 and 8 are at (2, 0) but have different values");
});
