import * as fc from "fast-check";
import { expect, test } from "vitest";
import { evaluateFields, field } from "../../src/expression/field.ts";
import { compileBounds, type Interval } from "../../src/expression/interval.ts";
import { parseExpression } from "../../src/expression/parse.ts";

const coordinate = fc.integer({ min: -400, max: 400 }).map((n) => n / 97 + 0.001);
const range = fc.tuple(coordinate, coordinate).map(([a, b]): Interval => [Math.min(a, b), Math.max(a, b)]);

test.each([
  "x*y - x/y + x^2",
  "(1/x) * (1/y)",
  "-abs(x) + min(x, y) * max(x, 1)",
  "sin(3*x) + cos(y)",
  "tan(x) + atan(y)",
  "atan2(y, x)",
  "exp(x) * log(abs(y)) + cosh(x) - sinh(y) * tanh(x)",
  "asin(x/5) - acos(y/5)",
  "abs(x)^y + x^17 + y^-18",
  "floor(x) * ceil(y) + mod(x, 0.7)",
  "hypot(x - 1, y) < 2 && y >= 0 || floor(x) == 1 ? x : -9",
])("the bounds of %s contain its values", (text) => {
  const computeBounds = compileBounds(parseExpression("f", text));
  const fractions = [0, 0.13, 0.5, 0.77, 1];
  const listSamples = ([low, high]: Interval): number[] => fractions.map((t) => (1 - t) * low + t * high);
  fc.assert(
    fc.property(range, range, (xRange, yRange) => {
      const points = listSamples(xRange).flatMap((x) => listSamples(yRange).flatMap((y) => [x, y]));
      const values = evaluateFields([field("f", text)], points, 2);
      const [low, high] = computeBounds([xRange, yRange]);
      expect(Math.min(...values)).toBeGreaterThanOrEqual(low - 1e-9 * (1 + Math.abs(low)));
      expect(Math.max(...values)).toBeLessThanOrEqual(high + 1e-9 * (1 + Math.abs(high)));
    }),
    { seed: 3, numRuns: 60 },
  );
});

test("the bounds of a distance are exact", () => {
  const computeBounds = compileBounds(parseExpression("f", "hypot(x, y)"));
  expect(
    computeBounds([
      [-1, 3],
      [-4, 2],
    ]),
  ).toEqual([0, 5]);
});
