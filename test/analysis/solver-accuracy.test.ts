import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  diffusion,
  elasticity,
  neoHookean,
  PolytopalError,
  type Problem,
  type Solution,
  solve,
  type Solver,
  vem,
} from "../../src/index.ts";
import { withThreads } from "../../src/wasm/threads.ts";
import { createGrid, createHingedProblem, createLayeredProblem } from "../support/ill-conditioned.ts";
import { expectClose, expectError } from "../support/numbers.ts";

const JACOBI: Solver = { type: "cg", preconditioner: "jacobi" };
const SOLVERS: [string, Solver][] = [
  ["cholesky", "cholesky"],
  ["lu", "lu"],
  ["multigrid", "cg"],
  ["jacobi", JACOBI],
];

function expectRelative(actual: number, expected: number, tolerance: number): void {
  expect(Math.abs(actual / expected - 1)).toBeLessThanOrEqual(tolerance);
}

/** Returns the solution, or undefined if the solver rejects the problem as singular. */
function trySolve(problem: Problem): Solution | undefined {
  try {
    return solve(problem);
  } catch (error) {
    if (error instanceof PolytopalError && error.code === "singular") return undefined;
    throw error;
  }
}

describe.each(SOLVERS)("%s", (_, solver) => {
  test.each([
    { dimension: 3, conductivity: 1e-9, offset: 300 },
    { dimension: 2, conductivity: 1e9, offset: 300 },
    { dimension: 2, conductivity: 1e-4, offset: 1e6 },
  ])("gives the flux through a layer of conductivity $conductivity at an offset of $offset", (options) => {
    const { problem, flux } = createLayeredProblem(options);
    const solution = solve({ ...problem, solver });
    expectRelative(solution.reaction("left")[0], flux, 1e-6);
    expectRelative(solution.reaction("right")[0], -flux, 1e-6);
    for (const x of [0.1, 0.51])
      expectRelative(solution.flux([x, 0.52, 0.52].slice(0, options.dimension))[0], flux, 2e-3);
  });

  test("rejects fluxes that are below the resolution of the values", () => {
    const { problem } = createLayeredProblem({ dimension: 2, conductivity: 1e-9, offset: 1e6 });
    expectError(() => solve({ ...problem, solver }), "singular", /cannot resolve the fluxes.*common offset/);
  });

  test("accepts a constant solution, which has no flux to resolve", () => {
    const { problem } = createLayeredProblem({ dimension: 2, conductivity: 1e9, offset: 0 });
    const solution = solve({ ...problem, boundary: [{ on: ["left", "right"], value: 300 }], solver });
    expectClose(solution.evaluate([0.5, 0.5]), [300], 1e-10);
  });

  test("is accurate under a Robin coefficient of 1e20", () => {
    const solution = solve({
      mesh: createGrid([1, 1, 1], 10),
      physics: diffusion({ source: 8 }),
      boundary: [{ on: ["left", "right"], robin: { coefficient: 1e20, ambient: 1e6 } }],
      solver,
    });
    // u = 1e6 + 4 x (1 − x)
    expectClose(solution.evaluate([0.5, 0.5, 0.5]), [1e6 + 1], 1e-7);
    expectRelative(solution.reaction("left")[0], -4, 1e-6);
  });

  test("gives the stress in a layer that is 1e9 times as stiff as its neighbors", () => {
    const solution = solve({
      mesh: createGrid([1, 1], 12),
      physics: elasticity({ young: "abs(x - 0.5) < 0.25 ? 1e9 : 1", poisson: 0 }),
      boundary: [
        { on: "left", clamped: true },
        { on: "right", value: [1, 0] },
      ],
      solver,
    });
    // Springs in series: σ = 1 / (0.5 + 0.5e-9).
    expectRelative(solution.reaction("right")[0], 2, 1e-6);
    expectRelative(solution.stress([0.51, 0.52])[0], 2, 1e-4);
  });

  test("rejects a hinged part that the load does not move", () => {
    expectError(() => solve({ ...createHingedProblem(), solver }), "singular", /hinged/);
  });
});

test("a hinge is rejected at any order and Poisson's ratio, and by a nonlinear solve", () => {
  const material = { young: 1e3, poisson: 0.4999, plane: "strain" } as const;
  for (const physics of [elasticity(material), neoHookean(material)])
    for (const order of [2, 6])
      expectError(
        () => solve({ ...createHingedProblem(), element: vem({ order }), physics }),
        "singular",
        /cell \d+ .* hinged/,
      );
});

test("a three-hinged arch is accepted, since it is statically determinate", () => {
  const solution = solve({
    ...createHingedProblem(),
    boundary: [
      { at: [1, 0], value: [0, 0] },
      { at: [2, 1], value: [0, 0] },
      { at: [1, 1], force: [2, 3] },
    ],
    solver: "cg",
  });
  // Each square is a two-force member, one vertical and one horizontal.
  expectClose(solution.reaction({ at: [1, 0] }), [0, -3], 1e-7);
  expectClose(solution.reaction({ at: [2, 1] }), [-2, 0], 1e-7);
});

test("cg accepts parts that share only a vertex if each is supported", () => {
  const problem = createHingedProblem();
  const boundary = [...(problem.boundary ?? []), { where: "x == 2", clamped: true }];
  const expected = solve({ ...problem, boundary, solver: "cholesky" }).coefficients;
  expectClose(solve({ ...problem, boundary, solver: "cg" }).coefficients, expected, 1e-10);
});

test.each(["cholesky", "lu", "cg"] as const)("%s rejects a floating layer of conductivity 1e30", (solver) => {
  const { problem } = createLayeredProblem({ dimension: 2, conductivity: 1e30, offset: 0 });
  for (const order of [2, 4])
    expect(trySolve({ ...problem, mesh: createGrid([1, 1], 8), element: vem({ order }), solver })).toBeUndefined();
});

describe("a slender cantilever", () => {
  /** In plane strain, the end force that deflects a beam of unit depth by 1, after Euler and Bernoulli. */
  const getForce = (length: number, poisson: number): number => 1e9 / (1 - poisson ** 2) / (4 * length ** 3);
  const createBeam = (length: number, poisson: number, isDisplaced: boolean): Problem => ({
    mesh: createGrid([length, 1], [200, 1]),
    element: vem({ order: 2 }),
    physics: elasticity({ young: 1e9, poisson, plane: "strain" }),
    boundary: [
      { on: "left", value: [0, null] },
      { at: [0, 0], value: [0, 0] },
      isDisplaced ? { on: "right", value: [null, 1] } : { on: "right", traction: [0, getForce(length, poisson)] },
    ],
  });
  const expectBending = (solution: Solution, length: number, poisson: number, isDisplaced: boolean): void => {
    expectRelative(solution.evaluate([length / 2, 0.5])[1], 5 / 16, 1e-3);
    expectRelative(solution.reaction({ at: [0, 0] })[1], -getForce(length, poisson), 1e-3);
    if (isDisplaced) expectRelative(solution.reaction("right")[1], getForce(length, poisson), 1e-3);
  };

  test.each([
    { solver: "cholesky", length: 2000, poisson: 0.3 },
    { solver: "lu", length: 2000, poisson: 0.3 },
    { solver: "cg", length: 2000, poisson: 0.3 },
    { solver: "auto", length: 1000, poisson: 0.4999 },
  ] as const)(
    "of $length:1 with a Poisson's ratio of $poisson is accurate under $solver",
    ({ solver, length, poisson }) => {
      for (const isDisplaced of [false, true])
        expectBending(solve({ ...createBeam(length, poisson, isDisplaced), solver }), length, poisson, isDisplaced);
    },
  );

  test("of any length is accurate or rejected", () => {
    const lengths = fc.integer({ min: 300, max: 10_000 });
    const property = fc.property(
      lengths,
      fc.constantFrom(0.3, 0.4999),
      fc.boolean(),
      (length, poisson, isDisplaced) => {
        const solution = trySolve(createBeam(length, poisson, isDisplaced));
        if (solution) expectBending(solution, length, poisson, isDisplaced);
        else expect(length).toBeGreaterThan(1000);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 12 });
  });

  test("is rejected with the cause if double precision cannot solve it", () => {
    expectError(() => solve(createBeam(100_000, 0.3, false)), "singular", /too slender/);
  });

  test("is accurate under Newton's method", () => {
    const physics = neoHookean({ young: 1e9, poisson: 0.3, plane: "strain" });
    expectRelative(solve({ ...createBeam(1000, 0.3, false), physics, steps: 1 }).evaluate([1000, 0.5])[1], 1, 1e-3);
  });
});

describe("stretched cells", () => {
  /** u = x (1 − x), since the reaction is negligible. */
  const createStrip = (aspect: number, order: number, reaction: number): Problem => ({
    mesh: createGrid([1, 1 / aspect], 4),
    element: vem({ order }),
    physics: diffusion({ source: 2, reaction }),
    boundary: [{ on: ["left", "right"], value: 0 }],
  });

  test.each([1, 2, 3, 4, 5, 6])("of aspect ratio 1e6 are accurate at order %i", (order) => {
    expectRelative(solve(createStrip(1e6, order, 0)).evaluate([0.5, 5e-7])[0], 0.25, 1e-3);
  });

  test("of any aspect ratio are accurate to 1% or rejected", () => {
    const aspects = fc.integer({ min: 100, max: 160 }).map((exponent) => 10 ** (exponent / 20));
    const property = fc.property(
      aspects,
      fc.integer({ min: 1, max: 6 }),
      fc.constantFrom(0, 1e-9),
      fc.constantFrom("cholesky", "lu"),
      (aspect, order, reaction, solver) => {
        const solution = trySolve({ ...createStrip(aspect, order, reaction), solver });
        if (!solution) return void expect(aspect).toBeGreaterThan(3e5);
        expectRelative(solution.evaluate([0.5, 0.5 / aspect])[0], 0.25, 0.01);
        expectRelative(solution.reaction("left")[0], -1 / aspect, 0.01);
      },
    );
    fc.assert(property, { seed: 2, numRuns: 100 });
  });
});

test("a refined solution has the same bits on any number of threads", () => {
  const { problem } = createLayeredProblem({ dimension: 3, conductivity: 1e-9, offset: 300 });
  const mesh = createGrid([1, 1, 1], [28, 24, 24]);
  const [serial, parallel] = [1, 3].map((count) => withThreads(count, () => solve({ ...problem, mesh, solver: "cg" })));
  expectClose(parallel.coefficients, serial.coefficients, 0);
  expect(parallel.reaction("left")).toEqual(serial.reaction("left"));
});
