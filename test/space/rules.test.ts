import { expect, test } from "vitest";
import { type Rule, SYMMETRIC_SIZES, symmetricRule, triangleRule } from "../../src/space/rules.ts";

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

function expectExact({ weights, coordinates: [x, y] }: Rule, degree: number) {
  for (let i = 0; i <= degree; i++) {
    for (let j = 0; i + j <= degree; j++) {
      const sum = weights.reduce((total, w, q) => total + w * x[q] ** i * y[q] ** j, 0);
      expect(Math.abs((sum * factorial(i + j + 2)) / (2 * factorial(i) * factorial(j)) - 1)).toBeLessThan(2e-14);
    }
  }
}

test.each(SYMMETRIC_SIZES.map((size, k) => [size, [1, 2, 4, 5, 6, 7, 8, 10][k]]))(
  "the %i-point rule has degree %i",
  (size, degree) => {
    expect(symmetricRule(size).weights).toHaveLength(size);
    expectExact(symmetricRule(size), degree);
  },
);

test("triangle rules are exact, with positive weights", () => {
  for (let degree = 0; degree <= 16; degree++) {
    expectExact(triangleRule(degree), degree);
    expect(Math.min(...triangleRule(degree).weights)).toBeGreaterThan(0);
  }
});
