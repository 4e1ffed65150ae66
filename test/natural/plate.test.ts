import { expect, test } from "vitest";
import {
  assemble,
  type BoundaryCondition,
  disk,
  type Mesh,
  plate,
  type PlateOptions,
  runProblem,
  solve,
  solveModes,
  triangleMesh,
  vem,
} from "../../src/index.ts";
import { mapped } from "../support/meshes.ts";
import { mappedGrid, quarterDisc, randomSquare, squareGrid } from "../support/nodes.ts";
import { dense, expectClose, expectError, nullity } from "../support/numbers.ts";

const bend = (mesh: Mesh, boundary: BoundaryCondition[], options: PlateOptions = { load: 1 }) =>
  solve({ mesh, physics: plate(options), boundary });
const expectNear = (actual: number, expected: number, share: number) =>
  expect(Math.abs(actual / expected - 1)).toBeLessThan(share);
const turned = ([x, y]: number[]) => [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y];

test.each([
  [1, 0, 1e-9],
  [1e-6, 0, 1e-9],
  [1e6, 0, 1e-9],
  [1, 1e6, 1e-5],
])("passes the patch test on random nodes of size %d at %d", (size, offset, tolerance) => {
  const mesh = mapped(randomSquare(4, 20), (p) => turned(p).map((x) => offset + size * x)),
    [x, y] = ["x", "y"].map((axis) => `((${axis} - ${offset}) / ${size})`);
  const solution = solve({
    mesh,
    physics: plate({ rigidity: 2 * size * size, poisson: 0.25 }),
    exact: `${x}^2 + 3*${x}*${y} - 2*${y}^2 + ${x}`,
    manufactured: true,
  });
  expect(solution.errors().relativeH1).toBeLessThan(tolerance);
  expectClose(solution.moment(turned([0.4, 0.5]).map((z) => offset + size * z)), [-2, 7, -4.5], 1e3 * tolerance);
});

test("only three motions cost no energy", () => {
  expect(nullity(dense(assemble({ mesh: randomSquare(2, 5), physics: plate() }).stiffness))).toBe(3);
});

test("converges with a varying rigidity", () => {
  const [coarse, fine] = [4, 8].map((n) =>
    solve({
      mesh: squareGrid(n),
      physics: plate({ rigidity: "1 + x * y" }),
      exact: "sin(3*x) * exp(y)",
      manufactured: true,
    }).errors(),
  );
  expect(Math.log2(coarse.h1 / fine.h1)).toBeGreaterThan(1.8);
});

// The figures are those of Timoshenko and Woinowsky-Krieger (1959) and Leissa (1969).
test("a turned square plate, simply supported or clamped", () => {
  const mesh = mapped(squareGrid(12), turned),
    centre = turned([0.5, 0.5]),
    supported = bend(mesh, [{ on: "boundary", simplySupported: true }]);
  expectNear(supported.evaluate(centre)[0], 0.00406235, 3e-3);
  expectNear(supported.moment(turned([0.51, 0.52]))[0], 0.0479, 0.05);
  expectNear(supported.reaction("boundary")[0], -1, 1e-9);
  expectNear(bend(mesh, [{ on: "boundary", clamped: true }]).evaluate(centre)[0], 0.00126532, 0.01);
  expectNear(
    bend(
      mesh,
      [
        { on: "boundary", simplySupported: true },
        { at: centre, force: 1 },
      ],
      {},
    ).evaluate(centre)[0],
    0.0116,
    0.01,
  );
});

test("a simply supported disc does not lock, whole or as a quarter", () => {
  const whole = triangleMesh({ domain: disk({ center: [0, 0], radius: 1 }), size: 0.15 });
  expectNear(bend(whole, [{ on: "boundary", simplySupported: true }]).evaluate([0, 0])[0], 5.3 / 1.3 / 64, 0.02);
  expectNear(
    bend(quarterDisc(5), [
      { on: "arc", simplySupported: true },
      { on: "axes", symmetric: true },
    ]).evaluate([0, 0])[0],
    5.3 / 1.3 / 64,
    0.02,
  );
});

test("a strip of two materials with free edges bends like a beam", () => {
  const mesh = mappedGrid(16, 3, (u, v) => [u, v / 5]),
    boundary = [
      { on: "left", clamped: true },
      { on: "right", traction: [3] },
    ];
  expectNear(bend(mesh, boundary, { poisson: 0 }).evaluate([1, 0.1])[0], 1, 2e-3);
  const stepped = bend(mesh.withTags({ regions: { root: "x < 0.5" } }), boundary, {
    poisson: 0,
    regions: { root: { rigidity: 2 } },
  });
  expectNear(stepped.evaluate([1, 0.1])[0], 9 / 16, 0.01);
  for (const slopes of ["weak", "nodal"] as const)
    expectNear(bend(mesh, [{ on: "left", value: 0, slope: -0.1 }], { slopes }).evaluate([1, 0.1])[0], 0.1, 1e-7);
});

test("a free plate has three rigid modes", () => {
  const { eigenvalues } = solveModes({ mesh: squareGrid(8), physics: plate({ density: 1 }), count: 5 });
  expectClose(eigenvalues.subarray(0, 3), [0, 0, 0], 1e-5);
  expectClose(eigenvalues.subarray(3).map(Math.sqrt), [13.468, 19.596], 0.1);
});

test("runs from a problem file", () => {
  const mesh = { type: "grid", domain: { type: "box", min: [0, 0], max: [1, 1] }, divisions: 8 };
  const { summary } = runProblem({
    mesh,
    physics: { type: "plate", load: 1 },
    boundary: [{ on: "boundary", simplySupported: true }],
    probes: [[0.5, 0.5]],
  });
  expectNear(summary.probes[0].value as number, 0.00406235, 0.01);
  expect(summary.probes[0].moment).toHaveLength(3);
});

test("says what is wrong", () => {
  const mesh = squareGrid(2);
  expectError(
    () => solve({ mesh, physics: plate(), element: vem() }),
    "unsupported",
    'use naturalNeighbor with the interpolant "farin"',
  );
  expectError(() => bend(mesh, [{ on: "left", simplySupported: true }]), "invalid-input", "free to tilt");
  expectError(() => bend(mesh, [{ on: "boundary", symmetric: true }]), "invalid-input", "free to rise");
  expectError(() => bend(mesh, [{ at: [0, 0], clamped: true }]), "invalid-input", "along an edge");
  expectError(
    () => bend(mesh, [{ on: "left", clamped: true }], { form: "biharmonic" }),
    "invalid-input",
    "has no slope",
  );
  expectError(() => bend(mesh, [{ on: "left", clamped: true, simplySupported: true }]), "invalid-input", "keep one");
});
