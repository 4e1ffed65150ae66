import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../src/geometry/random.ts";
import { interpolator, type InterpolatorOptions } from "../../src/index.ts";
import { heapBytesInUse } from "../../src/wasm/heap.ts";
import { withThreads } from "../../src/wasm/threads.ts";
import { expectClose, expectError } from "../support/numbers.ts";

const square = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
const cloud = (count: number, seed: number, d = 2) => {
  const random = seededRandom(seed);
  return Array.from({ length: count }, () => Array.from({ length: d }, random));
};
const lattice = (n: number, d = 2) =>
  Array.from({ length: (n + 1) ** d }, (_, i) =>
    Array.from({ length: d }, (_, k) => (Math.floor(i / (n + 1) ** k) % (n + 1)) / n),
  );
const scattered = [...square, ...cloud(60, 1)];
const linear = ([x, y, z = 0]: number[]) => 2 * x - 3 * y + z + 1;
const quadratic = ([x, y]: number[]) => x * x - 3 * x * y + 2 * y * y + x;
const wavy = ([x, y, z = 0]: number[]) => Math.sin(4 * x + z) * Math.cos(3 * y);
const METHODS: InterpolatorOptions[] = [
  {},
  { method: "laplace" },
  { blend: 0.3 },
  { method: "laplace", order: 2 },
  { method: "farin" },
];

/** The part of a polygon that is nearer to p than to q. */
function clip(ring: number[][], p: number[], q: number[]) {
  const side = ([x, y]: number[]) => (x - (p[0] + q[0]) / 2) * (q[0] - p[0]) + (y - (p[1] + q[1]) / 2) * (q[1] - p[1]);
  return ring.flatMap((a, k) => {
    const b = ring[(k + 1) % ring.length],
      t = side(a) / (side(a) - side(b));
    return [
      ...(side(a) <= 0 ? [a] : []),
      ...(side(a) <= 0 !== side(b) <= 0 ? [a.map((x, i) => x + t * (b[i] - x))] : []),
    ];
  });
}
const area = (ring: number[][]) =>
  ring.reduce(
    (sum, [x, y], k) => sum + (x * ring[(k + 1) % ring.length][1] - y * ring[(k + 1) % ring.length][0]) / 2,
    0,
  );

describe("in the plane", () => {
  test("Sibson weights are stolen Voronoi areas, and Laplace weights sides over distances", () => {
    for (const p of cloud(10, 2).map((q) => q.map((x) => 0.1 + 0.8 * x))) {
      const cell = scattered.reduce(
        (ring, site) => clip(ring, p, site),
        square.map((q) => q.map((x) => 40 * x - 20)),
      );
      const gap = (a: number[], b: number[]) => Math.hypot(a[0] - b[0], a[1] - b[1]);
      const stolen = scattered.map((site) =>
        area(scattered.reduce((ring, other) => (other === site ? ring : clip(ring, site, other)), cell)),
      );
      const sides = scattered.map((site) => {
        const ends = cell.filter((corner) => Math.abs(gap(corner, site) - gap(corner, p)) < 1e-11);
        return ends.length < 2 ? 0 : gap(ends[0], ends[1]) / gap(site, p);
      });
      for (const [method, expected] of [
        ["sibson", stolen],
        ["laplace", sides],
      ] as const) {
        const f = interpolator(scattered, scattered.map(wavy), { method }),
          { sites, values } = f.weights([p]),
          total = expected.reduce((a, b) => a + b);
        expectClose(
          values,
          Array.from(sites, (site) => expected[site] / total),
          1e-11,
        );
        expect(f.evaluate(p)[0]).toBeCloseTo(
          expected.reduce((sum, w, i) => sum + (w * wavy(scattered[i])) / total, 0),
          11,
        );
      }
    }
  });

  describe.each(METHODS)("%j", (options) => {
    test("reproduces linear data inside, on sites, on edges and on the hull", () => {
      for (const sites of [scattered, lattice(5)]) {
        const points = [
          ...lattice(20),
          ...sites,
          ...cloud(200, 3),
          ...sites.map((p) => p.map((x) => x + 1e-13 * (0.5 - x))),
        ];
        const f = interpolator(sites, sites.map(linear), options);
        expectClose(f.evaluate(points), points.map(linear), 1e-11);
        expectClose(
          f.gradient(points),
          points.flatMap(() => [2, -3]),
          1e-5,
        );
        expect([...interpolator(sites, sites.map(wavy), options).evaluate(sites)]).toEqual(
          sites.map((p) => wavy(p) + 0),
        );
      }
    });

    test("has the derivatives that differences give, also on the hull", () => {
      const f = interpolator(scattered, scattered.map(wavy), options),
        h = 1e-8;
      for (const [x, y] of [...cloud(30, 4), [0.37, 0], [0, 0.61]]) {
        const around = [
            [x, y],
            [x + h, y],
            [x, y + h],
          ],
          [u, ux, uy] = f.evaluate(around),
          g = f.gradient(around),
          hessian = f.hessian([x, y]);
        const scale = 1 + Math.max(...hessian.map(Math.abs));
        expectClose(g.subarray(0, 2), [(ux - u) / h, (uy - u) / h], 1e-6 * scale);
        expectClose(hessian, [(g[2] - g[0]) / h, (g[5] - g[1]) / h, (g[3] - g[1]) / h], 1e-3 * scale);
      }
    });

    test.each([
      [1e-9, 0],
      [1e9, 0],
      [30, 4.5e6],
    ])("takes a turned grid of size %d at %d", (size, offset) => {
      const place = ([x, y]: number[]) => [offset + size * (0.8 * x - 0.6 * y), offset + size * (0.6 * x + 0.8 * y)];
      const f = interpolator(lattice(7).map(place), lattice(7).map(linear), options);
      expectClose(f.evaluate(lattice(21).map(place)), lattice(21).map(linear), offset ? 1e-8 : 1e-11);
    });
  });

  test.each(["sibson", "laplace"] as const)(
    "%s is barycentric on a triangle, bilinear on a rectangle and linear on the hull",
    (method) => {
      expect(
        interpolator(
          [
            [0, 0],
            [2, 0],
            [0, 1],
          ],
          [5, 7, 2],
          { method },
        ).evaluate([0.5, 0.25])[0],
      ).toBeCloseTo(4.75, 13);
      expectClose(
        interpolator(square, [0, 0, 1, 0], { method }).evaluate(lattice(7)),
        lattice(7).map(([x, y]) => x * y),
        1e-13,
      );
      expect(interpolator(scattered, scattered.map(wavy), { method }).evaluate([0.3, 1])[0]).toBeCloseTo(
        0.7 * wavy([0, 1]) + 0.3 * wavy([1, 1]),
        13,
      );
    },
  );

  test("weights are a convex combination that gives the point, for any sites", () => {
    const site = fc
      .tuple(fc.integer({ min: 0, max: 10 }), fc.integer({ min: 0, max: 10 }))
      .map((p) => p.map((x) => x / 10));
    fc.assert(
      fc.property(fc.array(site, { maxLength: 40 }), site, fc.constantFrom(0, 0.4, 1), (more, p, blend) => {
        const all = [...square, ...more],
          { sites, values } = interpolator(all, all.map(linear), { blend }).weights([p]);
        const mean = (of: (q: number[]) => number) => values.reduce((sum, w, k) => sum + w * of(all[sites[k]]), 0);
        expectClose([mean(() => 1), mean((q) => q[0]), mean((q) => q[1])], [1, ...p], 1e-12);
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  test.each(["sibson", "laplace"] as const)("%s stays in range between tight clusters and close pairs", (method) => {
    const clusters = cloud(200, 1).map((p, i) => p.map((x, k) => square[i % 4][k] + 1e-7 * x));
    for (const sites of [
      clusters,
      scattered.flatMap(([x, y]) => [
        [x, y],
        [x + 1e-8, y + 2e-8],
      ]),
    ]) {
      const points = [...cloud(200, 2), ...sites.slice(1).map((p, i) => p.map((x, k) => (x + sites[i][k]) / 2))];
      const values = interpolator(
        sites,
        sites.map((p, i) => [linear(p), i % 2]),
        { method },
      ).evaluate(points);
      expectClose(
        values.filter((_, i) => i % 2 === 0),
        points.map(linear),
        1e-7,
      );
      expect(values.every((value, i) => i % 2 === 0 || Math.abs(value - 0.5) < 0.5 + 1e-6)).toBe(true);
    }
  });

  test("Farin's interpolant reproduces quadratics, with gradients given or estimated", () => {
    const points = [...cloud(100, 5), ...lattice(4), ...scattered],
      slope = ([x, y]: number[]) => [2 * x - 3 * y + 1, 4 * y - 3 * x];
    for (const gradients of [scattered.map(slope), undefined]) {
      const f = interpolator(scattered, scattered.map(quadratic), { method: "farin", gradients });
      expectClose(f.evaluate(points), points.map(quadratic), 1e-11);
      expectClose(f.gradient(points), points.flatMap(slope), 1e-9);
      expectClose(
        f.hessian(points.slice(0, 100)),
        points.slice(0, 100).flatMap(() => [2, 4, -3]),
        1e-8,
      );
      expectClose(
        f.hessian(points),
        points.flatMap(() => [2, 4, -3]),
        1e-2,
      );
    }
  });

  test("Farin's interpolant is the full Bézier cubic, Hermite's on the hull, and C1 across a circumcircle", () => {
    const sites = lattice(3),
      w = sites.map(wavy),
      g = cloud(16, 6),
      f = interpolator(sites, w, { method: "farin", gradients: g });
    const lift = (i: number, j: number) =>
      g[i][0] * (sites[j][0] - sites[i][0]) + g[i][1] * (sites[j][1] - sites[i][1]);
    const ordinate = (...ijk: number[]) => {
      const [i, j, k] = ijk,
        twice = ijk.find((a, n) => ijk.indexOf(a) !== n);
      if (twice !== undefined) return w[twice] + lift(twice, i + j + k - 2 * twice) / 3;
      return ijk.reduce((sum, a) => sum + w[a] / 3 + (lift(a, i) + lift(a, j) + lift(a, k)) / 12, 0);
    };
    for (const p of cloud(10, 7)) {
      const { sites: n, values: phi } = f.weights([p]);
      let sum = 0;
      phi.forEach((a, i) =>
        phi.forEach((b, j) => phi.forEach((c, k) => (sum += a * b * c * ordinate(n[i], n[j], n[k])))),
      );
      expect(f.evaluate(p)[0]).toBeCloseTo(sum, 13);
    }
    const t = 0.3,
      hermite =
        (1 - 3 * t * t + 2 * t ** 3) * w[0] +
        (3 * t * t - 2 * t ** 3) * w[1] +
        ((t - 2 * t * t + t ** 3) * g[0][0] + (t ** 3 - t * t) * g[1][0]) / 3;
    expect(f.evaluate([t / 3, 0])[0]).toBeCloseTo(hermite, 13);
    const across = (step: number) => f.gradient([0.5 + Math.SQRT2 / 6 + step, 0.5]);
    expectClose(across(-1e-9), across(1e-9), 1e-6);
  });

  test("the second-order Laplace interpolant reproduces x² + y²", () => {
    const bowl = ([x, y]: number[]) => x * x + y * y,
      points = [...cloud(100, 8), ...lattice(5)];
    expectClose(
      interpolator(scattered, scattered.map(bowl), { method: "laplace", order: 2 }).evaluate(points),
      points.map(bowl),
      1e-12,
    );
  });

  test("gives several fields, and the same in bulk, scattered and point by point", () => {
    const f = interpolator(
        scattered,
        scattered.map((p) => [wavy(p), linear(p)]),
      ),
      grid = f.grid({ divisions: [150, 100] }),
      points = cloud(500, 9);
    expect(grid.shape).toEqual([151, 101]);
    expectClose(
      grid.values.filter((_, i) => i % 2),
      Array.from({ length: 151 * 101 }, (_, i) => linear([(i % 151) / 150, Math.floor(i / 151) / 100])),
      1e-12,
    );
    expectClose(
      f.evaluate(points),
      points.flatMap((p) => [...f.evaluate(p)]),
      1e-13,
    );
    expect(f.evaluate([])).toHaveLength(0);
  });

  test("gives the same on any number of threads", () => {
    const f = interpolator(scattered, scattered.map(wavy)),
      [one, two] = [1, 2].map((count) => withThreads(count, () => f.grid({ divisions: 150 }).values));
    expectClose(one, two, 0);
  });

  test("does as it is told outside the hull", () => {
    const make = (outside?: InterpolatorOptions["outside"]) =>
        interpolator(lattice(3), lattice(3).map(linear), { outside }),
      points = [
        [0.5, 0.5],
        [0.4, -7],
        [3, 2],
      ];
    expectError(() => make().evaluate(points), "invalid-input", "points[1]: (0.4, -7) is outside the convex hull");
    expectError(() => make().weights(points), "invalid-input", "points[1]");
    expect([...make("nan").evaluate(points)].map(Number.isNaN)).toEqual([false, true, true]);
    expectClose(make(-9).evaluate(points), [0.5, -9, -9], 1e-14);
    expectClose(make("nearest").evaluate([...points, [-1e300, -1e300]]), [0.5, 1.8, 0, 1], 1e-13);
    expect(interpolator(square.slice(1), [1, 2, 3]).grid({ divisions: 4 }).dataset().mesh.cellCount).toBe(6);
  });

  test("merges repeated sites, and refuses bad ones", () => {
    expect(interpolator([...square, [0.3, 0.5], [0.1 + 0.2, 0.5]], [0, 0, 0, 0, 2, 2]).evaluate([0.3, 0.5])[0]).toBe(2);
    expectError(
      () => interpolator([...square, [1, 0]], [1, 2, 3, 4, 5]),
      "invalid-input",
      "sites 1 and 4 are at (1, 0) but have different values",
    );
    expectError(
      () =>
        interpolator(
          [
            [0, 0],
            [1, 1],
            [0, 0],
          ],
          [1, 2, 1],
        ),
      "invalid-input",
      "at least 3 distinct sites, not 2",
    );
    expectError(() => interpolator([], []), "invalid-input", "not 0");
    expectError(
      () => interpolator([0.1, 0.3, 0.2, 0.6, 0.3, 0.9, 0.7, 2.1], [1, 2, 3, 4]),
      "invalid-input",
      "on one line",
    );
    expectError(() => interpolator(square, [1, 2, 3]), "invalid-input", "values has 3 entries, but there are 4 sites");
    expectError(() => interpolator(square, [1, 2, NaN, 4]), "invalid-input", "values[2] holds NaN");
    expectError(
      () => interpolator(square, [1, 2, 3, 4]).evaluate(Float64Array.of(0, NaN)),
      "invalid-input",
      "points[0]",
    );
    expectError(() => interpolator(square, [1, 2, 3, 4], { gradients: square }), "invalid-input", "applies to farin");
  });

  test("keeps a bounded share of the heap, however many interpolators live", () => {
    const values = new Float64Array(4 * 5000).fill(1),
      before = heapBytesInUse(),
      all = Array.from({ length: 40 }, () => interpolator(square, values));
    for (const f of [...all, all[0]]) expect(f.evaluate([0.5, 0.25])[7]).toBeCloseTo(1, 14);
    expect(heapBytesInUse() - before).toBeLessThan(210 * 2 ** 20);
  });
});

describe("in space", () => {
  const cube = lattice(1, 3),
    turned = ([x, y, z]: number[]) => [(2 * x - y + 2 * z) / 3, (2 * x + 2 * y - z) / 3, (2 * y - x + 2 * z) / 3];

  test.each([
    ["scattered", [...cube, ...cloud(80, 1, 3)]],
    ["grid", lattice(3, 3)],
  ])("reproduces linear data on %s sites", (_, sites) => {
    for (const map of [(p: number[]) => p, turned]) {
      const f = interpolator(sites.map(map), sites.map(linear)),
        inner = cloud(50, 2, 3),
        special = [...lattice(5, 3), ...sites];
      expectClose(f.evaluate(inner.map(map)), inner.map(linear), 1e-12);
      expectClose(f.evaluate(special.map(map)), special.map(linear), 1e-7);
    }
  });

  test("is trilinear in a box, and has the gradient that differences give", () => {
    expect(
      interpolator(
        cube,
        cube.map(([x, y, z]) => x * y * z),
      ).evaluate([0.2, 0.5, 0.7])[0],
    ).toBeCloseTo(0.07, 13);
    const sites = [...cube, ...cloud(80, 3, 3)],
      f = interpolator(sites, sites.map(wavy));
    for (const p of cloud(10, 4, 3)) {
      expectClose(
        f.gradient([p]),
        p.map((_, k) => (f.evaluate([p.with(k, p[k] + 1e-7)])[0] - f.evaluate([p])[0]) / 1e-7),
        1e-4,
      );
      expect(f.weights([p]).values.reduce((a, b) => a + b)).toBeCloseTo(1, 13);
    }
    expect([...f.evaluate(sites)]).toEqual(sites.map((p) => wavy(p) + 0));
    expectError(() => f.evaluate([[0.5, 0.5, 1.001]]), "invalid-input", "outside");
    expectError(() => interpolator(cube, cube.map(linear), { method: "sibson" }), "unsupported", "laplace");
    expectError(() => interpolator(cube.slice(0, 4), [1, 2, 3, 4]), "invalid-input", "in one plane");
  });
});
