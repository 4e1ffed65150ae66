import * as fc from "fast-check";
import { expect, test } from "vitest";
import {
  assemble,
  diffusion,
  elasticity,
  Mesh,
  partitioned,
  type PartitionedOptions,
  partitionedRule,
  quadratureError,
  readMesh,
  solve,
  tilingMesh,
  writeVtu,
} from "../../src/index.ts";
import { holedSquare, slitSquare } from "../support/awkward-cells.ts";
import { cellsOf, mapped, singleCell, unitSquare } from "../support/meshes.ts";
import { dense, expectClose, expectError, nullity } from "../support/numbers.ts";
import { threeSquares } from "../support/partitioned-problems.ts";

const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
const ELL = [
  [0, 0],
  [1, 0],
  [2, 0],
  [2, 1],
  [1, 1],
  [1, 2],
  [0, 2],
  [0, 1],
];
const sum = (values: ArrayLike<number>) => Array.from(values).reduce((a, b) => a + b, 0);

/** On one cell: K x = ∮ φ nₓ, the mass adds up to the area, and only constants have no energy. */
function expectSound(mesh: Mesh, options: PartitionedOptions = {}, tolerance = 1e-11) {
  const { stiffness, mass } = assemble({ mesh, element: partitioned(options), physics: diffusion() }),
    xy = mesh.vertices;
  const fluxes = new Float64Array(mesh.vertexCount);
  mesh.cells.items.forEach((a, k, ring) => {
    const b = ring[(k + 1) % ring.length];
    for (const end of [a, b]) fluxes[end] += (xy[2 * b + 1] - xy[2 * a + 1]) / 2;
  });
  expectClose(
    dense(stiffness).map((row) => sum(row.map((entry, v) => entry * xy[2 * v]))),
    fluxes,
    tolerance,
  );
  expectClose([sum(mass.values)], [mesh.measure], tolerance);
  expect(nullity(dense(stiffness))).toBe(1);
}

function turned(mesh: Mesh, angle: number): Mesh {
  const { vertices } = mapped(mesh, ([x, y]) => [
    x * Math.cos(angle) - y * Math.sin(angle),
    x * Math.sin(angle) + y * Math.cos(angle),
  ]);
  return Mesh.from({ vertices, cells: cellsOf(mesh) });
}

const angles = fc.integer({ min: 0, max: 628 }).map((k) => k / 100);
const designs = fc.constantFrom({}, { centralCell: false }, { wideAngle: 125 });

test.each([1e-3, 1e-6, 1e-9, 1e-12])("nodes %d apart cost no accuracy", (gap) => {
  const beside = [[0, 0], [gap, 0], ...SQUARE.slice(1)],
    step = [
      [0, 0],
      [0.5, 0],
      [0.5, gap],
      [1, gap],
      [1, 1],
      [0, 1],
    ];
  const bluntSlit = [...SQUARE, [0, 0.5 + gap], [0.6, 0.5 + gap], [0.6, 0.5], [0, 0.5]];
  for (const polygon of [beside, step, bluntSlit])
    for (const angle of [0, 0.7, 2])
      for (const centralCell of [true, false]) expectSound(turned(singleCell(polygon), angle), { centralCell }, 1e-13);
});

test("jagged polygons are split soundly", () => {
  const radii = fc.array(fc.integer({ min: 2, max: 20 }), { minLength: 4, maxLength: 24 });
  fc.assert(
    fc.property(radii, angles, designs, fc.constantFrom(1, 0.01), (all, angle, design, height) => {
      const star = all.map((r, k) =>
        [Math.cos, Math.sin].map((f, axis) => (r / 20) * (axis ? height : 1) * f((2 * Math.PI * k) / all.length)),
      );
      expectSound(turned(singleCell(star), angle), design, 1e-9);
    }),
    { seed: 12, numRuns: 60 },
  );
});

test("slits, holes, combs and spirals are split soundly at any angle", () => {
  const comb = [
    [0, 0],
    [7, 0],
    ...[6, 4, 2].flatMap((x) => [
      [x + 1, 3],
      [x, 3],
      [x, 1],
      [x - 1, 1],
    ]),
    [1, 3],
    [0, 3],
  ];
  const spiral = [
    [0, 0],
    [5, 0],
    [5, 5],
    [0, 5],
    [0, 2],
    [3, 2],
    [3, 3],
    [1, 3],
    [1, 4],
    [4, 4],
    [4, 1],
    [0, 1],
  ];
  const bentSlit = [...SQUARE, [0, 0.5], [0.3, 0.5], [0.5, 0.7], [0.7, 0.4], [0.5, 0.7], [0.3, 0.5], [0, 0.5]];
  const unevenSlit = [...SQUARE, [0, 0.5], [0.2, 0.5], [0.6, 0.5], [0.35, 0.5], [0, 0.5]];
  const cells = fc.constantFrom(slitSquare(), holedSquare(), ...[comb, spiral, bentSlit, unevenSlit].map(singleCell));
  fc.assert(
    fc.property(cells, angles, designs, (mesh, angle, design) => expectSound(turned(mesh, angle), design)),
    { seed: 12, numRuns: 60 },
  );
});

test("a slit within one cell opens under tension", () => {
  const boundary = [
    { where: "y == 0", value: [0, 0] },
    { where: "y == 1", value: [0, 0.01] },
  ];
  const solution = solve({
    mesh: slitSquare(),
    element: partitioned(),
    physics: elasticity({ young: 1, poisson: 0.3 }),
    boundary,
  });
  const [above, below] = [4, 6].map((vertex) => solution.coefficients[2 * vertex + 1]);
  expect(above - below).toBeGreaterThan(0.007);
  const [, over, , under] = solution.evaluate([1e-7, 0.5 + 1e-7, 1e-7, 0.5 - 1e-7]);
  expectClose([over, under], [above, below], 1e-7);
});

test("the cut to a hole is no boundary, and leaves no mark on a given partition", () => {
  expect(holedSquare().boundaryFacets).toHaveLength(11);
  const hole = [
      [0.3, 0.3],
      [0.7, 0.3],
      [0.7, 0.7],
      [0.3, 0.7],
    ],
    vertices = [...SQUARE, ...hole];
  const partition = { 0: SQUARE.map((corner, k) => [corner, SQUARE[(k + 1) % 4], hole[(k + 1) % 4], hole[k]]) };
  const [one, other] = [
    [0, 1, 2, 3, 0, 4, 7, 6, 5, 4],
    [0, 1, 2, 6, 5, 4, 7, 6, 2, 3],
  ].map((ring) => {
    const mesh = Mesh.from({ vertices, cells: [ring] });
    expectSound(mesh, { partition });
    return assemble({ mesh, element: partitioned({ partition }), physics: diffusion() }).stiffness.values;
  });
  expectClose(one, other, 1e-13);
});

test("a given partition may add points on edges and inside, and tells a slit's faces apart", () => {
  const tip = [0.6, 0.45],
    mouth = [0, 0.5],
    far = [1, 0.4];
  expectSound(slitSquare(), {
    partition: () => [
      [mouth, tip, far, [1, 1], [0, 1]],
      [mouth, tip, far, [1, 0], [0, 0]],
    ],
  });
  expectSound(singleCell(SQUARE), {
    partition: (ring) => ring.map((corner, k) => [corner, ring[(k + 1) % 4], [0.4, 0.3]]),
  });
  const { weights } = partitionedRule(ELL, { partition: threeSquares });
  expectClose(weights.toSorted(), [...new Array(3).fill(1 / 8), ...new Array(12).fill(7 / 32)], 1e-15);
});

test("cuts at wide angles add quadrature cells", () => {
  const count = (options: PartitionedOptions) =>
    partitionedRule([[0, 0], [0.4, 0], ...SQUARE.slice(1)], options).weights.length;
  expect([{}, { wideAngle: 125 }, { centralCell: false }].map(count)).toEqual([6, 7, 5]);
  expect(partitionedRule(SQUARE, { inset: 0.2 }).weights[4]).toBeCloseTo(0.32, 14);
});

test("cell values reproduce positions, whichever way the polygon runs", () => {
  for (const polygon of [ELL, ELL.toReversed()]) {
    const { points, values } = partitionedRule(polygon);
    expectClose(
      points,
      points.map((_, i) => sum(polygon.map((vertex, a) => values[8 * (i >> 1) + a] * vertex[i & 1]))),
      1e-14,
    );
  }
});

test("the quadrature error is unchanged by an affine map", () => {
  const thin = SQUARE.map(([x, y]) => [100 + x + 1e-4 * y, x - 1e-4 * y]).reverse();
  expect(quadratureError(thin, partitionedRule(thin))).toBeCloseTo(quadratureError(SQUARE, partitionedRule(SQUARE)), 8);
  expect(quadratureError(ELL, partitionedRule(ELL), 1)).toBeLessThan(1e-14);
});

test("bad options and partitions are named", () => {
  const mesh = tilingMesh({ domain: unitSquare, divisions: 1, pattern: "lShapes" });
  const attempt = (partition) => () => partitionedRule(ELL, { partition });
  expectError(
    () => partitioned({ smoothness: 1 }),
    "invalid-input",
    "partitioned.smoothness must be a number from 0.1 to 0.9",
  );
  expectError(() => partitioned({ centralCell: false, inset: 0.3 }), "invalid-input", "centralCell: false");
  expectError(
    () => assemble({ mesh, element: partitioned({ partition: { 2: [SQUARE] } }), physics: diffusion() }),
    "invalid-input",
    '"2" is no cell',
  );
  expectError(
    attempt({ 0: threeSquares(ELL).slice(1) }),
    "invalid-input",
    /partition\[0\]\[0\]: the side from .* is neither shared/,
  );
  expectError(
    attempt({ 0: [...threeSquares(ELL), ...threeSquares(ELL)] }),
    "invalid-input",
    "covers an area of 6, but the cell has 3",
  );
  expectError(
    attempt({
      0: [
        [
          [0, 0],
          [1, 0],
          [2, 0],
        ],
      ],
    }),
    "invalid-input",
    "whose centroid sees all its sides",
  );
  expectError(
    attempt(() => 3),
    "invalid-input",
    "partition[0] must be a list",
  );
  expectError(() => quadratureError(SQUARE, { points: [0.5, 0.5], weights: [1, 1] }), "invalid-input", "one per point");
});

test("a crack that ends inside a cell stays open in Mesh.from and in a file, as does a hole", () => {
  const vertices = [
    [0, 0],
    [1, 0],
    [2, 0],
    [2, 1],
    [1, 1],
    [0, 1],
    [0, 0.5],
    [1, 0.5],
    [0, 0.5],
    [1, 0.5],
    [1.4, 0.6],
  ];
  const cracked = Mesh.from({
    vertices,
    cells: [
      [0, 1, 7, 6],
      [8, 9, 4, 5],
      [1, 2, 3, 4, 9, 10, 7],
    ],
  });
  expect([cracked.boundaryFacets.length, cracked.warnings]).toEqual([11, []]);
  for (const mesh of [cracked, holedSquare(), slitSquare()]) {
    const copy = readMesh(writeVtu(mesh), { name: "cells.vtu" });
    expect([cellsOf(copy), copy.boundaryFacets]).toEqual([cellsOf(mesh), mesh.boundaryFacets]);
    const exact = "1 + x - 2*y";
    expect(
      solve({
        mesh: copy,
        element: partitioned(),
        physics: diffusion({ reaction: 1 }),
        exact,
        manufactured: true,
        boundary: [{ on: "boundary", flux: "exact" }],
      }).errors().relativeH1,
    ).toBeLessThan(1e-12);
  }
});
