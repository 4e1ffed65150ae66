import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { barycentric, type BarycentricOptions } from "../../src/index.ts";
import { expectClose, expectError } from "../support/numbers.ts";

const unit = fc.double({ min: 0, max: 1, noNaN: true });
// prettier-ignore
const SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]],
  PENTAGON = [[0, 0], [1, 0.25], [1.25, 1], [0.5, 1.5], [-0.25, 0.75]],
  DART = [[0, 0], [1, 0], [1, 1], [0.7, 0.5]],
  HORSESHOE = [[0, 0], [1.5, 0], [3, 0], [3, 3], [2, 3], [2, 1], [1, 1], [1, 3], [0, 3]];

/** Star-shaped about the origin, and convex if all radii are 1. */
const polygons = (convex: boolean) =>
  fc.array(fc.tuple(unit, unit), { minLength: 4, maxLength: 10 }).map((draws) =>
    draws.map(([turn, reach], k) => {
      const angle = (2 * Math.PI * (k + 0.7 * turn)) / draws.length,
        radius = convex ? 1 : 0.4 + reach;
      return [radius * Math.cos(angle), radius * Math.sin(angle)];
    }),
  );

/** Checks values and gradients on 1, x, y and, at order 2, on the quadratics. */
function expectPrecision(polygon: number[][], [x, y]: number[], options: BarycentricOptions, tolerance = 1e-11) {
  const { values, gradients } = barycentric(polygon, [x, y], { ...options, gradients: true }),
    n = polygon.length;
  const isBernstein = options.method === "maxEntropy",
    degree = options.order ?? 1;
  const blossoms = Array.from(values, (_, a) => {
    const p = polygon[a % n],
      q = a < n ? p : polygon[(a + 1) % n],
      middle = p.map((c, k) => (c + q[k]) / 2);
    const [s, r] = isBernstein ? [p, q] : [middle, middle];
    return [1, ...middle, s[0] * r[0], (s[0] * r[1] + s[1] * r[0]) / 2, s[1] * r[1]];
  });
  const steepest = Math.max(10, ...gradients.map(Math.abs));
  const sums = (of: (a: number) => number) =>
    blossoms[0].slice(0, 3 * degree).map((_, m) => blossoms.reduce((sum, row, a) => sum + of(a) * row[m], 0));
  expectClose(
    sums((a) => values[a]),
    [1, x, y, x * x, x * y, y * y].slice(0, 3 * degree),
    1e-12,
  );
  expectClose(
    sums((a) => gradients[2 * a]),
    [0, 1, 0, 2 * x, y, 0].slice(0, 3 * degree),
    tolerance * steepest,
  );
  expectClose(
    sums((a) => gradients[2 * a + 1]),
    [0, 0, 1, 0, x, 2 * y].slice(0, 3 * degree),
    tolerance * steepest,
  );
}

const CASES: [string, BarycentricOptions, needsConvex: boolean][] = [
  ["wachspress", { method: "wachspress" }, true],
  ["meanValue", { method: "meanValue" }, false],
  ["laplace", { method: "laplace" }, true],
  ["harmonic", { method: "harmonic" }, false],
  ["discreteHarmonic", { method: "discreteHarmonic" }, true],
  ["threePoint", { method: "threePoint", weight: (r) => r ** 1.5 }, true],
  ["maxEntropy", { method: "maxEntropy" }, false],
  ["edgeProduct", { method: "maxEntropy", prior: "edgeProduct" }, false],
  ["uniform", { method: "maxEntropy", prior: "uniform" }, true],
  ["gaussian", { method: "maxEntropy", prior: "gaussian", beta: 4 }, true],
  ["a given prior", { method: "maxEntropy", prior: (r, a) => (1 + a) / (1 + r) }, true],
  ["signed maxEntropy", { method: "maxEntropy", order: 2 }, false],
  ["signed edgeProduct", { method: "maxEntropy", order: 2, prior: "edgeProduct" }, false],
  ["serendipity", { method: "meanValue", order: 2 }, true],
];

describe.each(CASES)("%s", (name, options, needsConvex) => {
  const order = options.order ?? 1,
    numRuns = name === "harmonic" ? 15 : 60;
  const inPolygon = (
    check: (polygon: number[][], point: number[]) => void,
    along: fc.Arbitrary<number>,
    reach: fc.Arbitrary<number>,
  ) =>
    fc.assert(
      fc.property(polygons(needsConvex), along, reach, (polygon, t, s) =>
        check(
          polygon,
          [0, 1].map((k) => s * ((1 - t) * polygon[0][k] + t * polygon[1][k])),
        ),
      ),
      { seed: 1, numRuns },
    );
  const tiny = fc.integer({ min: 1, max: 17 }).map((digits) => 10 ** -digits);

  test("reproduces polynomials and their gradients up to and on the boundary", () => {
    inPolygon(
      (polygon, point) => expectPrecision(polygon, point, options),
      fc.oneof(
        unit,
        tiny,
        tiny.map((t) => 1 - t),
      ),
      fc.oneof(
        unit,
        tiny.map((s) => 1 - s),
      ),
    );
    const corners = [
      ...HORSESHOE,
      [1 - 1e-13, 1 - 1e-13],
      [1 - 1e-13, 1 + 1e-13],
      [1.5, 1 - 1e-13],
      [1.5, 1e-13],
      [0.5, 1],
      [2, 0.5],
    ];
    // On the line from a reflex vertex through another vertex, the linear maximum-entropy Hessian is nearly singular.
    const isDegenerate = ([x, y]: number[]) =>
      options.method === "maxEntropy" &&
      order === 1 &&
      Math.abs(y - 1) < 1e-9 &&
      Math.abs(Math.abs(x - 1.5) - 0.5) < 1e-9;
    if (!needsConvex)
      for (const point of corners) expectPrecision(HORSESHOE, point, options, isDegenerate(point) ? 1e-6 : undefined);
  });

  test("has the gradients that finite differences give", () => {
    const check = (polygon: number[][], [x, y]: number[], h = 1e-6) => {
      const n = order * polygon.length;
      const { values, gradients } = barycentric(polygon, [x, y, x + h, y, x - h, y, x, y + h, x, y - h], {
        ...options,
        gradients: true,
      });
      const differences = Array.from({ length: n }, (_, a) =>
        [1, 3].map((q) => (values[q * n + a] - values[(q + 1) * n + a]) / (2 * h)),
      );
      expectClose(gradients.subarray(0, 2 * n), differences.flat(), 1e-7);
    };
    // Harmonic functions have kinks between their triangles.
    if (name !== "harmonic")
      inPolygon(
        check,
        unit,
        unit.map((s) => 0.9 * s),
      );
    check(PENTAGON, [0.5, 0.125 + 2e-4], 3e-8);
  });

  test("is the trace on an edge, and tends to it with its gradients, at any scale and offset", () => {
    const trace =
      order === 1
        ? [0.75, 0.25, 0, 0, 0]
        : options.method === "maxEntropy"
          ? [0.5625, 0.0625, 0, 0, 0, 0.375, 0, 0, 0, 0]
          : [0.375, -0.125, 0, 0, 0, 0.75, 0, 0, 0, 0];
    const on = barycentric(PENTAGON, [0.25, 0.0625], { ...options, gradients: true });
    expectClose(on.values, trace, 1e-15);
    for (const depth of [1e-13, -1e-13]) {
      const next = barycentric(PENTAGON, [0.25, 0.0625 + depth], { ...options, gradients: true });
      expectClose(next.values, trace, 1e-12);
      // Those of maximum entropy reach their limit only as a small power of the depth; the next test has them.
      if (options.method !== "maxEntropy") expectClose(next.gradients, on.gradients, 1e-10);
    }
    const points = [
        [0.25, 0.0625],
        [0.5, 0.5],
        [1, 0.25],
      ],
      plain = barycentric(PENTAGON, points, options).values;
    for (const [scale, offset] of options.weight || name === "a given prior"
      ? []
      : [
          [1e-200, 0],
          [1e200, 0],
          [1, 2 ** 30],
        ]) {
      const move = (list: number[][]) => list.map((point) => point.map((x) => offset + scale * x));
      expectClose(barycentric(move(PENTAGON), move(points), options).values, plain, 1e-11);
    }
  });

  if (options.method === "maxEntropy")
    test("has the slopes of its values 1e-13 from an edge", () => {
      // The edge is on y = 0 and the centroid nearly so, which lets doubles resolve differences at this depth.
      const n = 8 * order,
        depth = 2 ** -43,
        step = 2 ** -50;
      // prettier-ignore
      const polygon = needsConvex ? [[0, 0], [1, 0], [1.5, 1], [1.5, 2], [1, 3], [0, 3], [-0.5, 2], [-0.5, 1]].map(([x, y]) => [x, y / 64]) : [[0, 0], [1, 0], [1, -1], [2, -1], [2, 1], [0.5, 0.5], [-1, 1], [-1, -1]];
      const { values, gradients } = barycentric(polygon, [0.4, depth, 0.4, depth + step, 0.4, depth - step], {
        ...options,
        gradients: true,
      });
      for (let a = 2; a < 8; a++) {
        const slope = (values[n + a] - values[2 * n + a]) / (2 * step);
        expect(Math.abs(gradients[2 * a + 1] - slope)).toBeLessThan(1e-3 * Math.abs(slope) + 1e-9);
      }
    });

  test("follows the caller's vertices, also clockwise or closed", () => {
    const at = (polygon: number[][]) => [
      ...barycentric(polygon, [0.4, 0.6], { ...options, ...(name === "a given prior" && { prior: () => 1 }) }).values,
    ];
    const plain = at(PENTAGON),
      vertices = plain.slice(0, 5),
      edges = plain.slice(5);
    expectClose(
      at(PENTAGON.toReversed()),
      [...vertices.toReversed(), ...edges.slice(0, 4).reverse(), ...edges.slice(4)],
      1e-11,
    );
    expect(at([...PENTAGON, PENTAGON[0]])).toEqual([...vertices, 0, ...edges, ...(order === 2 ? [0] : [])]);
  });
});

test.each(["wachspress", "laplace", "harmonic"] as const)(
  "%s is bilinear on a rectangle, up to its corners",
  (method) => {
    const points = [
      [0.5, 0.4],
      [0.7, 0],
      [0.7, 1e-13],
      [1e-13, 2e-13],
      [2, 1],
      [1e-7, 0.3],
    ];
    const { values, gradients } = barycentric([0, 0, 2, 0, 2, 1, 0, 1], points, { method, gradients: true });
    expectClose(
      values,
      points.flatMap(([x, y]) => [(2 - x) * (1 - y), x * (1 - y), x * y, (2 - x) * y].map((v) => v / 2)),
      1e-13,
    );
    expectClose(
      gradients,
      points.flatMap(([x, y]) => [y - 1, x - 2, 1 - y, -x, y, x, -y, 2 - x].map((v) => v / 2)),
      1e-11,
    );
  },
);

test.each([
  ["wachspress", () => 1],
  ["meanValue", (r: number) => r],
  ["discreteHarmonic", (r: number) => r * r],
] as const)("the three-point family contains %s", (method, weight) => {
  const points = [0.4, 0.6, 1, 1, 0.25, 0.0625, 0.1, 0.2],
    named = barycentric(PENTAGON, points, { method, gradients: true });
  const supplied = barycentric(PENTAGON, points, { method: "threePoint", weight, gradients: true });
  expectClose(supplied.values, named.values, 1e-14);
  expectClose(supplied.gradients, named.gradients, 1e-10);
});

test("harmonic coordinates match the Fourier series of a hat on a square's side", () => {
  const series = (x: number, y: number) => {
    let sum = 0;
    for (let k = 1; k < 100; k += 2)
      sum +=
        ((8 * Math.sin((k * Math.PI) / 2)) / (k * Math.PI) ** 2) *
        Math.sin(k * Math.PI * x) *
        (Math.sinh(k * Math.PI * (1 - y)) / Math.sinh(k * Math.PI));
    return sum;
  };
  for (const [x, y] of [
    [0.5, 0.5],
    [0.2, 0.3],
    [0.8, 0.9],
  ])
    expect(
      Math.abs(
        barycentric([[0.5, 0], ...SQUARE.slice(1), [0, 0]], [x, y], { method: "harmonic" }).values[0] - series(x, y),
      ),
    ).toBeLessThan(1e-4);
});

test("mean value coordinates extend outside, and the others refuse to", () => {
  for (const point of [
    [2, 0],
    [-3, 4],
    [0.5, 0.5],
    [0.5, -1e-6],
  ])
    expectPrecision(DART, point, {});
  const points = [...Array(9000).fill([0.8, 0.2]), [0.5, 0.5]];
  for (const method of ["maxEntropy", "harmonic"] as const)
    expectError(
      () => barycentric(DART, points, { method }),
      "invalid-input",
      "points[9000]: (0.5, 0.5) is outside the polygon",
    );
});

test("bad polygons, points and options are named", () => {
  const refused = (polygon: number[][], options: BarycentricOptions, message: string) =>
    expect(() => barycentric(polygon, [0.8, 0.2], options)).toThrow(message);
  refused(DART, { method: "wachspress" }, "polygon is not convex at vertex 3");
  refused(DART.toReversed(), { method: "laplace" }, "polygon is not convex at vertex 0");
  refused([[0, 0], [0.5, 0], ...SQUARE.slice(1)], { method: "wachspress" }, "straight angle at vertex 1");
  refused(
    [0, 2, 1, 3].map((a) => SQUARE[a]),
    {},
    "polygon crosses itself: the edges from vertex 0 and from vertex 2",
  );
  refused(
    [0, 1, 1, 2].map((a) => SQUARE[a]),
    {},
    "vertex 1 and vertex 2 at the same place",
  );
  refused(SQUARE.slice(2), {}, "polygon has 2 vertices");
  refused(SQUARE, { method: "threePoint" }, "weight is missing");
  refused(SQUARE, { method: "threePoint", weight: () => 0 }, "points[0]: the weights sum to 0");
  refused(SQUARE, { method: "maxEntropy", prior: () => -1 }, "prior must give a positive number");
  expectError(() => barycentric(DART, [[0.8, NaN]]), "invalid-input", /points\[0\]/);
  expect(barycentric(DART, []).values).toHaveLength(0);
});
