import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  cholesky,
  conjugateGradient,
  lu,
  PolytopalError,
  readMatrixMarket,
  writeMatrixMarket,
} from "../../src/index.ts";
import { backwardError, matrixOf, scattered, waves } from "../sparse/matrices.ts";
import { dense, expectError } from "../support/numbers.ts";

const file = (kind: string, body: string) => `%%MatrixMarket matrix ${kind}\n${body}`;
const SAMPLES: [string, number[][]][] = [
  [
    file("coordinate real general", "% a note\n\n2 3 3\n1 3 -1.5D+1\n2 1 .5\n2 1 2\n"),
    [
      [0, 0, -15],
      [2.5, 0, 0],
    ],
  ],
  [
    file("coordinate integer symmetric", "2 2 2\n1 1 4\n1 2 -1"),
    [
      [4, -1],
      [-1, 0],
    ],
  ],
  [
    file("coordinate pattern symmetric", "2 2 1\n2 1\n"),
    [
      [0, 1],
      [1, 0],
    ],
  ],
  [
    file("coordinate real skew-symmetric", "2 2 1\n2 1 3\n"),
    [
      [0, -3],
      [3, 0],
    ],
  ],
  [
    file("array real general", "2 2\n1\n2\n3\n0\n"),
    [
      [1, 3],
      [2, 0],
    ],
  ],
  [
    file("array real symmetric", "2 2\n1\n2\n3\n"),
    [
      [1, 2],
      [2, 3],
    ],
  ],
  [
    file("array real skew-symmetric", "2 2\n5\n"),
    [
      [0, -5],
      [5, 0],
    ],
  ],
];

describe("Matrix Market", () => {
  it("reads every real kind, also as Windows saves it", () => {
    for (const [text, expected] of SAMPLES) {
      expect(dense(readMatrixMarket(text))).toEqual(expected);
      expect(
        dense(readMatrixMarket(Buffer.from(`\ufeff${text.toUpperCase().replaceAll("\n", " \r\n")}`, "utf16le"))),
      ).toEqual(expected);
    }
  });

  it("reads back exactly what it wrote", () => {
    const property = fc.property(
      scattered,
      fc.boolean(),
      fc.constantFrom(1, 1e-300, 1e300),
      ([n, entries], symmetric, scale) => {
        const matrix = matrixOf(
            n,
            entries.map(([i, j, value]) => [i, j, value * scale]),
            symmetric,
          ),
          text = writeMatrixMarket(matrix);
        expect(readMatrixMarket(text)).toEqual(matrix);
        if (symmetric) expect(text).toContain("symmetric");
      },
    );
    fc.assert(property, { seed: 3, numRuns: 50 });
  });

  it.each([
    ["2 2 1\n1 1 1\n", /a.mtx:1: .*starts with %%MatrixMarket/],
    [file("coordinate complex general", "1 1 1\n1 1 1 0\n"), /complex/],
    [file("coordinate real symetric", "1 1 0\n"), /did you mean "symmetric"/],
    [file("coordinate real general", "2 2 1\n0 1 1\n"), /:3: a row must be .* from 1 to 2/],
    [file("coordinate real general", "2 2 2\n1 1\n2 2 1.000\n"), /:3: the line ends where a value/],
    [file("coordinate real general", "2 2 1\n1 1 nan\n"), /:3: expected a value/],
    [file("coordinate real general", "2 2 1\n1 1 1\n2 2 1\n"), /:4: "2" follows the last entry/],
    [file("coordinate real general", "2 2 1000000000\n1 1 1\n"), /cut off/],
    [file("array real general", "60000000 60000000\n1\n"), /cut off/],
    [file("coordinate real symmetric", "2 2 2\n1 2 1\n2 1 1\n"), /:4: .*only one triangle/],
  ])("refuses %j", (text, message) =>
    expectError(() => readMatrixMarket(text, { name: "a.mtx" }), "invalid-file", message),
  );

  it("gives a sound matrix or an error of its own for any damage", () => {
    const edit = fc.tuple(
      fc.nat(),
      fc.nat(3),
      fc.constantFrom("", " ", "\n", "%", "-", "0", "7", "1e999", "2147483648", ".", "\0", "é"),
    );
    const property = fc.property(
      fc.constantFrom(...SAMPLES),
      fc.array(edit, { minLength: 1, maxLength: 3 }),
      ([sample], edits) => {
        const damaged = edits.reduce((text, [back, cut, added]) => {
          const at = text.length - (back % (back % 4 === 0 ? text.length : 20));
          return text.slice(0, at) + added + text.slice(at + cut);
        }, sample);
        let matrix;
        try {
          matrix = readMatrixMarket(damaged);
        } catch (error) {
          return error instanceof PolytopalError && error.code === "invalid-file";
        }
        return matrix.values.every(Number.isFinite) && matrix.indices.every((j) => j >= 0 && j < matrix.columns);
      },
    );
    fc.assert(property, { seed: 4, numRuns: 2000 });
  });
});

const folder = process.env.POLYTOPAL_MATRICES ?? "";

describe.runIf(folder)("public sample matrices", () => {
  it.each(folder ? readdirSync(folder).filter((name) => name.endsWith(".mtx")) : [])(
    "%s solves to a backward error below 1e-14",
    (name) => {
      const matrix = readMatrixMarket(readFileSync(join(folder, name))),
        b = matrix.multiply(waves(matrix.rows));
      for (const factored of [cholesky(matrix), lu(matrix)]) {
        expect(backwardError(matrix, factored.solve(b), b)).toBeLessThan(1e-14);
        factored.dispose();
      }
      expect(backwardError(matrix, conjugateGradient(matrix, b).x, b)).toBeLessThan(1e-10);
    },
  );
});
