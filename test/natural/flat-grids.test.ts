import { test } from "vitest";
import { interpolator } from "../../src/index.ts";
import { expectClose, expectError } from "../support/numbers.ts";

/** All points whose coordinates are among `values`. */
function createLattice(values: number[], dimension: number): number[][] {
  if (dimension === 0) return [[]];
  return createLattice(values, dimension - 1).flatMap((point) => values.map((x) => [...point, x]));
}

function rotate([x, y, z]: number[]): number[] {
  if (z === undefined) return [0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y];
  return [(2 * x - y + 2 * z) / 3, (2 * x + 2 * y - z) / 3, (2 * y - x + 2 * z) / 3];
}

const evaluateLinear = (point: number[]): number => point.reduce((sum, x, k) => sum + (k + 1) * x, 0);
const evaluateSquare = (point: number[]): number => point.reduce((sum, x) => sum + x * x, 0);

const cases = [1e3, 1e6].flatMap((aspect) =>
  [false, true].flatMap((isRotated) =>
    [
      { method: "laplace", spacings: [500, 500, 500 / aspect] },
      { method: "laplace", spacings: [500, 500 / aspect, 500 / aspect] },
      { method: "laplace", spacings: [500, 500 / aspect] },
      { method: "sibson", spacings: [500, 500 / aspect] },
    ].map((grid) => ({ ...grid, isRotated })),
  ),
);

test.each(cases)("$method is right on the hull of a grid of $spacings, rotated: $isRotated", (grid) => {
  const { method, spacings, isRotated } = grid;
  const dimension = spacings.length;
  const orient = (vector: number[]): number[] => (isRotated ? rotate(vector) : vector);
  const toPosition = (point: number[]): number[] => orient(point.map((x, k) => x * spacings[k]));
  const sites = createLattice([0, 1, 2, 3, 4], dimension);
  const linear = interpolator(sites.map(toPosition), sites.map(evaluateLinear), { method } as object);
  const points = createLattice([0, 0.3, 2, 4 - 1e-4, 4], dimension);
  expectClose(linear.evaluate(points.map(toPosition)), points.map(evaluateLinear), 1e-6);
  const gradient = orient(spacings.map((spacing, k) => (k + 1) / spacing));
  const gradientTolerance = (method === "sibson" ? 0.02 : 1e-6) * Math.hypot(...gradient);
  expectClose(
    linear.gradient(points.map(toPosition)),
    points.flatMap(() => gradient),
    gradientTolerance,
  );

  // On an edge of the hull, the interpolant is linear between the two adjacent sites: 4 and 9 give 6.5.
  const quadratic = interpolator(sites.map(toPosition), sites.map(evaluateSquare), { method } as object);
  const edgePoints = createLattice([0, 2.5, 4], dimension).filter(
    (point) => point.filter((x) => x === 2.5).length === 1,
  );
  expectClose(
    quadratic.evaluate(edgePoints.map(toPosition)),
    edgePoints.map((point) => evaluateSquare(point) + 0.25),
    1e-5,
  );
  expectError(
    () => linear.evaluate([toPosition(spacings.map((_, k) => (k === dimension - 1 ? 4.01 : 1)))]),
    "invalid-input",
    "outside",
  );
});

test.each(["sibson", "laplace", "farin"] as const)(
  "%s is right on the sides of a grid with rounded coordinates",
  (method) => {
    const toPosition = ([i, j]: number[]): number[] => [5e5 + 9.5534 * i - 2.9552 * j, 4e6 + 2.9552 * i + 9.5534 * j];
    const indices = createLattice([0, 1, 2, 3, 4, 5, 6, 7, 8], 2);
    const sites = indices.map((index) => toPosition(index).map((x) => Number(x.toFixed(3))));
    const interpolant = interpolator(sites, indices.map(evaluateSquare), { method });
    const points = [0.5, 2.5, 3.5, 6.5].flatMap((t) => [
      [t, 0],
      [t, 8],
      [0, t],
      [8, t],
    ]);
    // The interpolation error of i² + j² is at most 1/4, and that of its gradient, whose size is 2 |(i, j)| / 10, of the order of 1/10.
    expectClose(interpolant.evaluate(points.map(toPosition)), points.map(evaluateSquare), 0.26);
    const gradients = points.flatMap(([i, j]) => [(9.5534 * i - 2.9552 * j) / 50, (2.9552 * i + 9.5534 * j) / 50]);
    expectClose(interpolant.gradient(points.map(toPosition)), gradients, 0.2);
  },
);
