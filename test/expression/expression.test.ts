import * as fc from "fast-check";
import { expect, test } from "vitest";
import { differentiate } from "../../src/expression/differentiate.ts";
import { evaluateFields, field } from "../../src/expression/field.ts";
import { parseExpression } from "../../src/expression/parse.ts";
import { PolytopalError } from "../../src/index.ts";
import { expectError } from "../support/numbers.ts";

const at = (source: Parameters<typeof field>[1], x = 3, y = 0.5) =>
  evaluateFields([field("f", source)], [x, y], 2, 7)[0];

test.each([
  ["-x^2", -9],
  ["(-x)^2", 9],
  ["2^3^2", 512],
  ["2**-1", 0.5],
  ["-2^2", -4],
  ["2 * x^2 / 3", 6],
  ["1 - 2 - 3", -4],
  ["1.5e1 + .5", 15.5],
  ["x > 2 && y < 0 ? 1 : t", 7],
  ["!(x == 3) || y != 1", 1],
  ["max(1, x, 2) + min(y, z)", 3],
  ["hypot(x, 4)", 5],
  ["mod(-1, x)", 2],
  ["cos(pi) + ln(e)", 0],
  ["log10(1000)", 3],
  ["x^y", Math.sqrt(3)],
  ["sin(x)^2", Math.sin(3) ** 2],
])("%s is %f", (text, value) => {
  expect(at(text)).toBeCloseTo(value, 13);
});

test.each(
  ["sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "exp", "log", "sqrt", "abs"]
    .map((name) => `${name}(x * y)`)
    .concat("x^x", "atan2(x, 1 - x)", "y / x", "max(x, y)", "x < 1 ? x^3 : 0"),
)("the derivative of %s matches finite differences", (text) => {
  expect(at(differentiate(parseExpression("f", text), 0), 0.7)).toBeCloseTo(
    (at(text, 0.7 + 1e-6) - at(text, 0.7 - 1e-6)) / 2e-6,
    8,
  );
});

test.each([
  ["sine(x)", /unknown function "sine"; did you mean "sin"/],
  ["2 x", /operator is missing/],
  ["1,5", /decimal point/],
  ["", /empty/],
  ["0 < x < 1", /do not chain/],
  ["constructor", /unknown name/],
  ["x.y", /something other/],
  ["sin(x, y)", /takes 1 argument/],
  ["(x", /Unclosed/],
  ["(".repeat(9000) + "x" + ")".repeat(9000), /nests/],
])("bad expression %# is explained", (text, message) => {
  expectError(() => at(text), "invalid-expression", message);
});

test("any text gives a number or one of our errors", () => {
  const token = fc.constantFrom(..."x y 1 2.5 e ( ) + - * / ^ ** , ? : < && ! sin max . [ '".split(" "));
  fc.assert(
    fc.property(fc.array(token, { maxLength: 9 }), (tokens) => {
      try {
        return Number.isFinite(at(tokens.join("")));
      } catch (error) {
        return error instanceof PolytopalError;
      }
    }),
    { seed: 2, numRuns: 2000 },
  );
});
