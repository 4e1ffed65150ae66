import * as fc from "fast-check";
import { expect, test } from "vitest";
import {
  gridMesh,
  integrateHomogeneous,
  massProperties,
  meshMoments,
  moments,
  monomialExponents,
  type Patch,
  voronoiMesh,
} from "../../src/index.ts";
import { mapped, unitCube, unitSquare } from "../support/meshes.ts";
import { expectClose, expectError } from "../support/numbers.ts";
import { brick, octant, prism, revolved, torus } from "../support/surfaces.ts";

const boxMoments = (min: number[], max: number[], degree: number) =>
  monomialExponents(min.length as 2 | 3, degree).map((powers) =>
    powers.reduce((product, p, k) => (product * (max[k] ** (p + 1) - min[k] ** (p + 1))) / (p + 1), 1),
  );
const plus = (a: ArrayLike<number>, b: ArrayLike<number>, sign = 1) => Array.from(a, (x, m) => x + sign * b[m]);
function expectRelative(actual: ArrayLike<number>, expected: number[], tolerance: number) {
  expectClose(
    Array.from(actual, (x, m) => x / expected[m]),
    expected.map(() => 1),
    tolerance,
  );
}
// prettier-ignore
const L = [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]], SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]];
const cube = brick([0, 0, 0], [1, 1, 1]);
const ball = { patches: [1, -1].flatMap((x) => [1, -1].flatMap((y) => [1, -1].map((z) => octant([x, y, z])))) };

test("monomials are listed by degree and falling powers", () => {
  expect(monomialExponents(2, 2).map((powers) => powers.join(""))).toEqual(["00", "10", "01", "20", "11", "02"]);
  expect(
    monomialExponents(3, 2)
      .map((powers) => powers.join(""))
      .join(" "),
  ).toBe("000 100 010 001 200 110 101 020 011 002");
});

test("an L and its prism are sums of boxes, to degree 20 and either way round", () => {
  const flat = plus(boxMoments([0, 0], [2, 1], 20), boxMoments([0, 1], [1, 2], 20));
  for (const polygon of [L, L.toReversed(), [...L, L[0]].flat(), { vertices: L }])
    expectRelative(moments(polygon, 20), flat, 1e-11);
  const { vertices, faces } = prism(L, 1, 3),
    solid = plus(boxMoments([0, 0, 1], [2, 1, 3], 20), boxMoments([0, 1, 1], [1, 2, 3], 20));
  for (const list of [faces, faces.map((face) => face.toReversed())])
    expectRelative(moments({ vertices, faces: list }, 20), solid, 1e-11);
});

test("a frame of genus 1, and a cube with a cavity", () => {
  const outer = brick([0, 0, 0], [3, 3, 1]),
    inner = brick([1, 1, 0], [2, 2, 1]),
    inward = inner.faces.map((face) => face.map((v) => v + 8).reverse());
  const caps = [0, 1, 2, 3].flatMap((a) => [
    [a + 8, ((a + 1) % 4) + 8, (a + 1) % 4, a],
    [a + 4, ((a + 1) % 4) + 4, ((a + 1) % 4) + 12, a + 12],
  ]);
  const frame = {
    vertices: [...outer.vertices, ...inner.vertices],
    faces: [...outer.faces.slice(2), ...inward.slice(2), ...caps],
  };
  expectRelative(
    moments(frame, 6),
    plus(boxMoments([0, 0, 0], [3, 3, 1], 6), boxMoments([1, 1, 0], [2, 2, 1], 6), -1),
    1e-13,
  );
  const hollow = {
    vertices: [...brick([0, 0, -1], [3, 3, 2]).vertices, ...inner.vertices],
    faces: [...outer.faces, ...inward],
  };
  expect(massProperties(hollow).volume).toBeCloseTo(26, 12);
});

test("a turned brick has its turned inertia, near and far, and moments agree", () => {
  const side = fc.integer({ min: 1, max: 9 });
  fc.assert(
    fc.property(side, side, side, fc.constantFrom(0, 1e3, -1e9, 1e14), (a, b, c, offset) => {
      // Sides of 5a and 5b along (4, 3) and (−3, 4), so that all coordinates are whole.
      const { vertices, faces } = brick([0, 0, 0], [a, b, c]),
        solid = {
          vertices: vertices.map(([x, y, z]) => [offset + 4 * x - 3 * y, offset + 3 * x + 4 * y, offset + z]),
          faces,
        };
      const { volume, centroid, inertia } = massProperties(solid),
        mass = 25 * a * b * c,
        [p, q, r] = [5 * a, 5 * b, c].map((length) => (mass * length ** 2) / 12);
      const xx = 0.64 * p + 0.36 * q,
        yy = 0.36 * p + 0.64 * q,
        xy = 0.48 * (p - q),
        tolerance = 1e-14 * (p + q + r);
      expect(volume / mass).toBeCloseTo(1, 14);
      expectClose(
        centroid,
        [2 * a - 1.5 * b, 1.5 * a + 2 * b, c / 2].map((x) => offset + x),
        1e-13,
      );
      expectClose(inertia, [yy + r, -xy, 0, -xy, xx + r, 0, 0, 0, p + q], tolerance);
      expectClose(moments(solid, 2, { origin: centroid }).subarray(4), [xx, xy, 0, yy, 0, r], 10 * tolerance);
    }),
    { seed: 1, numRuns: 60 },
  );
  expectClose(massProperties([0, 0, 2, 0, 2, 1, 0, 1]).inertia, [1 / 6, 0, 0, 0, 2 / 3, 0, 0, 0, 5 / 6], 1e-15);
});

test("separate triangles make a surface", () => {
  const vertices = cube.faces.flatMap(([a, b, c, d]) => [a, b, c, a, c, d].map((v) => cube.vertices[v]));
  expect(
    massProperties({ vertices, faces: Array.from({ length: 12 }, (_, t) => [3 * t, 3 * t + 1, 3 * t + 2]) }).volume,
  ).toBeCloseTo(1, 14);
});

test.each([
  ["polygons", voronoiMesh({ domain: unitSquare, cells: 700 })],
  [
    "warped bricks",
    mapped(gridMesh({ domain: unitCube, divisions: 6 }), ([x, y, z]) => [
      x + x * (1 - x) * y * z,
      y,
      z + 0.5 * z * (1 - z) * x * y,
    ]),
  ],
])("the moments of a mesh of %s add up to those of its box and its side", (_, mesh) => {
  const d = mesh.dimension,
    { cells, facets, edges, edgeVertices } = meshMoments(mesh, 4),
    powers = monomialExponents(d, 4),
    width = powers.length;
  const sum = (rows: Float64Array, items: Iterable<number>) =>
    [...items].reduce(
      (total, i) => plus(total, rows.subarray(i * width)),
      powers.map(() => 0),
    );
  expectClose(sum(cells, Array(mesh.cellCount).keys()), boxMoments([0, 0, 0].slice(0, d), [1, 1, 1], 4), 1e-14);
  expectClose(
    sum(facets, mesh.boundaries.get("right")!),
    powers.map(([, j, k = 0]) => 1 / ((j + 1) * (k + 1))),
    1e-14,
  );
  const onAxis = [...Array(edges.length / width).keys()].filter((e) =>
    [0, 1].every((end) =>
      mesh.vertices
        .subarray(d * edgeVertices[2 * e + end])
        .subarray(1, d)
        .every((x) => x === 0),
    ),
  );
  expectClose(
    sum(edges, onAxis),
    powers.map(([i, j, k = 0]) => (j + k > 0 ? 0 : 1 / (i + 1))),
    1e-14,
  );
});

test("closed curved solids: a ball, a cylinder, and a cube with a domed lid", () => {
  expectClose(
    massProperties(ball).inertia,
    [1, 0, 0, 0, 1, 0, 0, 0, 1].map((x) => (x * 8 * Math.PI) / 15),
    1e-13,
  );
  const cylinder = massProperties({
    patches: [
      revolved(
        [
          [0, 0],
          [2, 0],
          [2, 3],
          [0, 3],
        ],
        [0, 0, 1, 2, 3, 3],
      ),
    ],
  });
  expectClose([cylinder.volume, cylinder.centroid[2], cylinder.inertia[8]], [12 * Math.PI, 1.5, 24 * Math.PI], 1e-12);
  const lid: Patch = {
    type: "spline",
    points: [0, 0.5, 1].map((x) => [0, 0.5, 1].map((y) => [x, y, x === 0.5 && y === 0.5 ? 2 : 1])),
  };
  expect(
    massProperties({ vertices: cube.vertices, faces: cube.faces.toSpliced(1, 1), patches: [lid] }).volume,
  ).toBeCloseTo(10 / 9, 14);
});

test("r and 1/r, with the singularity inside, at a corner and next to a face", () => {
  const corner = 2 * Math.asinh(1),
    inCube = 3 * Math.log((1 + Math.sqrt(3)) / Math.SQRT2) - Math.PI / 4,
    inverse = "1 / sqrt(x^2 + y^2 + z^2)";
  expect(integrateHomogeneous(SQUARE, inverse, { degree: -1 })).toBeCloseTo(corner, 12);
  expect(integrateHomogeneous(L, inverse, { degree: -1, origin: [1, 1] })).toBeCloseTo(3 * corner, 12);
  expect(integrateHomogeneous(SQUARE, (x, y) => Math.hypot(x, y), { degree: 1 })).toBeCloseTo(
    (Math.SQRT2 + Math.asinh(1)) / 3,
    12,
  );
  expect(integrateHomogeneous(cube, inverse, { degree: -1 })).toBeCloseTo(inCube, 12);
  expect(integrateHomogeneous(cube, inverse, { degree: -1, origin: [0.5, 0.5, 0.5] })).toBeCloseTo(2 * inCube, 12);
  const [one, other] = [
    [1e-4, 1 - 1e-4],
    [1 - 1e-4, 1e-4],
  ].map(([low, high]) => integrateHomogeneous(brick([-0.5, -0.5, -low], [0.5, 0.5, high]), inverse, { degree: -1 }));
  const slab = (height: number) =>
    4 * integrateHomogeneous(brick([0, 0, 0], [0.5, 0.5, height]), inverse, { degree: -1 });
  expectClose([one, other], Array(2).fill(slab(1e-4) + slab(1 - 1e-4)), 1e-11);
  expect(integrateHomogeneous(ball, inverse, { degree: -1 })).toBeCloseTo(2 * Math.PI, 11);
  expect(integrateHomogeneous(torus, "z^2", { degree: 2 })).toBeCloseTo(1.5 * Math.PI ** 2, 10);
});

test("open and twisted surfaces name an edge", () => {
  const { vertices, faces } = cube;
  expectError(
    () => massProperties({ vertices, faces: faces.slice(1) }),
    "invalid-mesh",
    /open.*edge from vertex 0 \(0, 0, 0\) to vertex 1/,
  );
  expectError(
    () => moments({ vertices, faces: faces.with(1, faces[1].toReversed()) }, 1),
    "invalid-mesh",
    /not consistently oriented.*edge from vertex \d/,
  );
  expectError(() => massProperties({ patches: ball.patches.slice(1) }), "invalid-mesh", /open.*edge of patches\[0\]/);
  expectError(
    () =>
      massProperties({
        patches: [
          revolved(
            [
              [1, 0],
              [1, 1],
            ],
            [0, 0, 1, 1],
          ),
        ],
      }),
    "invalid-mesh",
    /open.*patches\[0\] at the last v/,
  );
  const mirrored = {
    ...octant([1, 1, -1]),
    points: (octant([1, 1, -1]).points as number[][]).map(([x, y, z]) => [x, y, -z]),
  } as Patch;
  expectError(
    () => massProperties({ patches: ball.patches.with(0, mirrored) }),
    "invalid-mesh",
    /not consistently oriented.*patches\[0\]/,
  );
});

test("other bad input is named", () => {
  expect(() => moments(L, -1)).toThrow("degree must be a whole number");
  expect(() => moments({ vertices: cube.vertices, faces: [[0, 1, 8]] }, 1)).toThrow("faces[0] has the vertex 8");
  expect(() => moments({ patches: [{ type: "bezierTriangle", points: cube.vertices }] }, 1)).toThrow(
    "patches[0].points has 8 points",
  );
  expect(() =>
    moments(
      {
        patches: [
          revolved(
            [
              [1, 0],
              [1, 1],
            ],
            [0, 1, 0, 1],
          ),
        ],
      },
      1,
    ),
  ).toThrow("patches[0].knots[1][2] is less");
  expect(() =>
    massProperties({
      vertices: cube.vertices,
      faces: [
        [0, 1, 2],
        [2, 1, 0],
      ],
    }),
  ).toThrow("no volume");
  expect(() => integrateHomogeneous(L, "1 + x", { degree: 1 })).toThrow("not homogeneous of degree 1");
  expect(() => integrateHomogeneous(L, "1 / (x^2 + y^2)", { degree: -2 })).toThrow("above -2");
});
