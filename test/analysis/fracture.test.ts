import { describe, expect, test } from "vitest";
import {
  box,
  crackIntegrals,
  diffusion,
  elasticity,
  eshelbyStress,
  materialForces,
  meanValue,
  quadtreeMesh,
  runProblem,
  solve,
  solveAdaptive,
  vem,
  voronoiMesh,
} from "../../src/index.ts";
import { mapped, unitSquare } from "../support/meshes.ts";
import { expectClose, expectError } from "../support/numbers.ts";

const physics = elasticity({ young: 100, poisson: 0.3 });
const plate = (slit: number[][]) => box({ min: [-20, -20], max: [20, 20], slits: [{ points: slit }] });
const pinned = [
  { at: [-20, -20], value: [0, 0] },
  { at: [20, -20], value: [null, 0] },
];
const pulled = [...pinned, { on: "top", traction: [0, 1] }, { on: "bottom", traction: [0, -1] }];
const graded = quadtreeMesh({
  domain: plate([
    [-1, 0],
    [1, 0],
  ]),
  divisions: 40,
  size: "0.004 + 0.5 * hypot(abs(x) - 1, y)",
});

describe("Griffith's crack has K = σ √(πa)", () => {
  test.each([
    ["pulled from afar", pulled],
    ["under pressure", [...pinned, { on: "crack", pressure: 1 }]],
  ])("%s", (_, boundary) => {
    const solution = solve({ mesh: graded, element: vem({ order: 2 }), physics, boundary });
    for (const tip of [
      [1, 0],
      [-1, 0],
    ]) {
      const { j, jFromForces, kI, kII } = crackIntegrals(solution, { tip });
      expectClose([kI! / Math.sqrt(Math.PI), kII!, (100 * j) / Math.PI], [1, 0, 1], 0.01);
      expect(jFromForces / j).toBeCloseTo(1, 10);
    }
  });

  test("in a half model", () => {
    const mesh = quadtreeMesh({
      domain: box({ min: [0, 0], max: [20, 20] }),
      divisions: 20,
      size: "0.004 + 0.5 * hypot(x - 1, y)",
    });
    const boundary = [
      { on: "left", value: [0, null] },
      { where: "y == 0 && x > 1", value: [null, 0] },
      { on: "top", traction: [0, 1] },
    ];
    expect(
      crackIntegrals(solve({ mesh, element: vem({ order: 2 }), physics, boundary }), { tip: [1, 0] }).kI! /
        Math.sqrt(Math.PI),
    ).toBeCloseTo(1, 1.7);
  });

  test("when it is inclined, in both modes", () => {
    const [c, s] = [Math.cos(0.5), Math.sin(0.5)],
      mesh = mapped(graded, ([x, y]) => [c * x - s * y, s * x + c * y]);
    const outside = ["left", "right", "bottom", "top"];
    const solution = solve({
      mesh,
      element: vem({ order: 2 }),
      physics,
      boundary: [{ on: outside, value: ["-0.003 * x", "0.01 * y"] }],
    });
    const { kI, kII } = crackIntegrals(solution, { tip: [c, s] });
    expectClose([kI! / Math.sqrt(Math.PI), kII! / Math.sqrt(Math.PI)], [c * c, c * s], 0.01);
  });

  test("from a problem file, with adaptive refinement", () => {
    const domain = {
      type: "box",
      min: [-20, -20],
      max: [20, 20],
      slits: [
        {
          points: [
            [-1, 0],
            [1, 0],
          ],
        },
      ],
    };
    const { summary, dataset } = runProblem({
      mesh: { type: "voronoi", domain, cells: 300 },
      physics: { type: "elasticity", young: 100, poisson: 0.3 },
      boundary: pulled,
      analysis: { type: "adaptive", maxUnknowns: 10_000 },
      cracks: [{ tip: [1, 0] }],
    });
    expect(Math.abs(summary.cracks![0].kI! / Math.sqrt(Math.PI) - 1)).toBeLessThan(0.02);
    expect([...dataset().pointData.keys()]).toContain("materialForce");
  });
});

test("a uniform stress has its Eshelby stress, and no material forces inside", () => {
  const mesh = voronoiMesh({ domain: unitSquare, cells: 30 });
  const solution = solve({
    mesh,
    element: meanValue(),
    physics,
    boundary: [{ on: "boundary", value: ["0.1 * x", "-0.03 * y"] }],
  });
  expectClose(eshelbyStress(solution, [[0.3, 0.3]]), [-0.5, 0, 0, 0.5], 1e-12);
  const inner = materialForces(solution).filter((_, i) => [0, 1].every((k) => mesh.vertices[(i & ~1) + k] % 1 !== 0));
  expectClose(
    inner,
    inner.map(() => 0),
    1e-13,
  );
});

test("material forces gather the refinement at the tips", () => {
  const mesh = quadtreeMesh({
    domain: plate([
      [-4, 0],
      [4, 0],
    ]),
    divisions: 20,
  });
  const refined = solveAdaptive({
    mesh,
    physics,
    boundary: pulled,
    estimator: "materialForce",
    marking: "maximum",
    tolerance: 0,
    maxSteps: 4,
  }).solution.mesh;
  const smallest = [...Array(refined.cellCount).keys()].filter((cell) => refined.cellMeasure(cell) < 0.02);
  expect(smallest.length).toBeGreaterThan(0);
  for (const [x, y] of smallest.map((cell) => refined.cellCentre(cell)))
    expect(Math.hypot(Math.abs(x) - 4, y)).toBeLessThan(1);
});

test("a wrong tip, radius or physics is named", () => {
  const mesh = quadtreeMesh({
      domain: plate([
        [-4, 0],
        [4, 0],
      ]),
      divisions: 10,
    }),
    solution = solve({ mesh, physics, boundary: pulled });
  expectError(() => crackIntegrals(solution, { tip: [5, 0] }), "invalid-input", /nearest boundary vertex is \(4, 0\)/);
  expectError(() => crackIntegrals(solution, { tip: [20, 20] }), "invalid-input", /neither the end of a slit/);
  expectError(() => crackIntegrals(solution, { tip: [0, 0] }), "invalid-input", /neither the end of a slit/);
  expectError(
    () => crackIntegrals(solution, { tip: [4, 0], radius: 9 }),
    "invalid-input",
    /other end, which is 8 from/,
  );
  expectError(() => materialForces(solve({ mesh, physics: diffusion({ reaction: 1 }) })), "unsupported", /for solids/);
});
