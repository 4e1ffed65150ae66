import { barycentricElement } from "../../src/elements/barycentric.ts";
import { METHODS } from "../../src/elements/families.ts";
import { barycentric, laplace, massProperties, maxEntropy, meanValue, moments, type Solid } from "../../src/index.ts";
import { triangleRule } from "../../src/space/rules.ts";
import { plainDiscreteHarmonic, plainLaplace, plainMeanValue } from "../baseline/coordinates.ts";
import { plainSignedEntropy } from "../baseline/signed-entropy.ts";
import { type Comparison, race, type Study } from "../harness.ts";
import { shapeFunctions } from "./elements.ts";

export const coordinateComparisons: readonly Comparison[] = [
  shapeFunctions("meanValue", "mean value coordinates", meanValue, plainMeanValue),
  shapeFunctions(
    "discreteHarmonic",
    "discrete harmonic coordinates",
    (options) => barycentricElement("discreteHarmonic", options),
    plainDiscreteHarmonic,
  ),
  shapeFunctions("laplace", "mapped Laplace values", laplace, plainLaplace(triangleRule(6))),
  shapeFunctions(
    "quadraticMaxent",
    "signed maximum-entropy values",
    (options) => maxEntropy({ ...options, order: 2 }),
    plainSignedEntropy,
    1e-8,
  ),
];

export const manyPoints: Study = {
  name: "barycentric",
  description: "barycentric() at a million points of a hexagon, from the call to its result",
  run() {
    const hexagon = [0, 0, 0.7, -0.1, 1.1, 0.35, 0.95, 0.9, 0.3, 1.05, -0.15, 0.55];
    const points = Float64Array.from(
      { length: 2e6 },
      (_, i) => 0.15 + 0.6 * (i & 1 ? Math.floor(i / 2000) / 1000 : ((i >> 1) % 1000) / 1000),
    );
    return METHODS.filter((method) => method !== "threePoint").map((method) => {
      const [values, both] = race(
        [false, true].map((gradients) => () => barycentric(hexagon, points, { method, gradients })),
        1,
      );
      return { method, "values, ms": Math.round(values), "with gradients, ms": Math.round(both) };
    });
  },
};

/** A torus of 2 n² triangles. */
function torus(n: number): Solid {
  const at = (i: number, j: number): number => (i % n) * n + (j % n),
    cells = Array.from({ length: n * n }, (_, k) => [Math.floor(k / n), k % n]);
  return {
    vertices: Float64Array.from(
      cells
        .map((cell) => cell.map((i) => (2 * Math.PI * i) / n))
        .flatMap(([u, v]) => [(3 + Math.cos(v)) * Math.cos(u), (3 + Math.cos(v)) * Math.sin(u), Math.sin(v)]),
    ),
    faces: cells.flatMap(([i, j]) => [
      [at(i, j), at(i + 1, j), at(i + 1, j + 1)],
      [at(i, j), at(i + 1, j + 1), at(i, j + 1)],
    ]),
  };
}

export const momentCost: Study = {
  name: "moments",
  description: "moments() of a torus, whose cost per face and monomial should not grow; checks included",
  run: () =>
    // prettier-ignore
    [[32, 5], [32, 10], [32, 20], [32, 40], [10, 10], [100, 10], [316, 10], [316, 2]].map(([n, degree]) => {
      const solid = torus(n), faces = 2 * n * n, monomials = ((degree + 1) * (degree + 2) * (degree + 3)) / 6;
      const [time] = race([() => (degree === 2 ? massProperties(solid) : moments(solid, degree))], 1);
      return { call: degree === 2 ? "massProperties" : "moments", faces, monomials, ms: Number(time.toFixed(2)), "ns per face and monomial": Number(((1e6 * time) / faces / monomials).toFixed(1)) };
    }),
};
