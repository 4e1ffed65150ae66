/** Quadrature rules on reference solids. */
import { lineRule, productRule, type Rule, squareRule, triangleRule } from "./rules.ts";

/** On the unit cube. */
export function cubeRule(degree: number): Rule {
  return productRule(squareRule(degree), lineRule(degree));
}

/** Points with the barycentric coordinates (a, a, a, 1 − 3a) in every order, each followed by its weight. */
function cornerOrbit(a: number, weight: number): number[][] {
  return [0, 1, 2, 3].map((odd) => [...[0, 1, 2].map((k) => (k === odd ? 1 - 3 * a : a)), weight]);
}

/** The same for (a, a, 1/2 − a, 1/2 − a). */
function edgeOrbit(a: number, weight: number): number[][] {
  return [a, 0.5 - a].flatMap((b) =>
    [0, 1, 2].map((odd) => [...[0, 1, 2].map((k) => (k === odd ? b : 0.5 - b)), weight]),
  );
}

function ruleOf(points: readonly number[][]): Rule {
  return {
    weights: points.map((point) => point[3]),
    coordinates: [0, 1, 2].map((k) => points.map((point) => point[k])),
  };
}

/**
 * On the tetrahedron at the origin and the unit points, with positive weights and all points inside. Degrees 3 to 5
 * take the 14 points of Walkington (2000), and higher ones a cone over a triangle rule.
 */
export function tetrahedronRule(degree: number): Rule {
  if (degree <= 1) return ruleOf([[0.25, 0.25, 0.25, 1]]);
  if (degree === 2) return ruleOf(cornerOrbit((5 - Math.sqrt(5)) / 20, 0.25));
  if (degree <= 5)
    return ruleOf([
      ...cornerOrbit(0.3108859192633006, 0.11268792571801585),
      ...cornerOrbit(0.09273525031089122, 0.07349304311636196),
      ...edgeOrbit(0.04550370412564965, 0.042546020777081466),
    ]);
  const {
    weights,
    coordinates: [r, u, v],
  } = productRule(lineRule(degree + 2), triangleRule(degree));
  return ruleOf(weights.map((w, q) => [r[q] * (1 - u[q] - v[q]), r[q] * u[q], r[q] * v[q], 3 * w * r[q] ** 2]));
}
