import { legendre, type Rule } from "./rules.ts";

/** Gauss–Lobatto on [0, 1]: both ends and the extrema of a Legendre polynomial, exact to degree 2 · count − 3. */
export function lobattoRule(count: number): Rule {
  const n = count - 1;
  const roots = Array.from({ length: count }, (_, i) => {
    let x = -Math.cos((Math.PI * i) / n);
    for (let step = 0; step < 8; step++) {
      // Newton's method on (1 − x²) P′, whose slope is −n (n + 1) P.
      const [value, slope] = legendre(n, x);
      x += ((1 - x * x) * slope) / (n * count * value);
    }
    return x;
  });
  return {
    weights: roots.map((x) => 1 / (n * count * legendre(n, x)[0] ** 2)),
    coordinates: [roots.map((x) => (1 + x) / 2)],
  };
}
