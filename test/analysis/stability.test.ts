import { describe, expect, test } from "vitest";
import * as P from "../../src/index.ts";
import { createBox, createGrid } from "../support/boxes.ts";
import { matchError } from "../support/errors.ts";

const rubber = P.neoHookean({ young: 1e6, poisson: 0 });
const clampedLeft = { on: "left", clamped: true };
const column = createGrid([20, 1], [20, 1]);
/** π² E I / 4 L² */
const EULER_LOAD = (Math.PI ** 2 * 1e6) / 12 / 1600;

function getCriticalLoadFactor(problem) {
  let failure;
  try {
    P.solve(problem);
  } catch (error) {
    failure = error;
  }
  expect(failure).toEqual(matchError("not-converged", /critical load factor/));
  return Number(/factor t = ([\d.e-]+)/.exec(failure.message)[1]);
}

describe("a column at twice Euler's load", () => {
  const createProblem = (sideFraction, options) => ({
    mesh: column,
    physics: rubber,
    boundary: [clampedLeft, { on: "right", traction: [-2 * EULER_LOAD, 2 * sideFraction * EULER_LOAD] }],
    ...options,
  });

  test.each([
    [1e-3, 1],
    [1e-3, 10],
    [1e-5, 7],
  ])("follows a side load of %f to the elastica in %i steps", (sideFraction, steps) => {
    // At this load the elastica's tip is at (0.0709, 0.7971) L, from the complete elliptic integrals.
    const [x, y] = P.solve(createProblem(sideFraction, { steps })).evaluate([[20, 0.5]]);
    expect(1 + x / 20).toBeCloseTo(0.0709, 1.8);
    expect(y / 20).toBeCloseTo(0.7971, 2);
  });

  test.each(["auto", "lu"])("reports the critical load factor if it is perfect, with the solver %s", (solver) => {
    expect(getCriticalLoadFactor(createProblem(0, { solver }))).toBeCloseTo(0.5, 2);
  });

  test("reports it beside a pressure, which makes the tangent unsymmetric", () => {
    const { boundary, ...problem } = createProblem(0);
    expect(
      getCriticalLoadFactor({ ...problem, boundary: [...boundary, { on: ["top", "bottom"], pressure: 1 }] }),
    ).toBeCloseTo(0.5, 2);
  });
});

test("the critical load factor is accurate far below the first step", () => {
  const boundary = [clampedLeft, { on: "right", traction: [-200 * EULER_LOAD, 0] }];
  expect(200 * getCriticalLoadFactor({ mesh: column, physics: rubber, boundary, steps: 1 })).toBeCloseTo(1, 2);
});

test("a load that follows the tip does not buckle a column (Beck 1952)", () => {
  const solution = P.solve({
    mesh: column,
    physics: rubber,
    boundary: [clampedLeft, { on: "right", pressure: 4 * EULER_LOAD }],
  });
  expect(solution.evaluate([[20, 0.5]])[1]).toBeCloseTo(0, 8);
});

test("a plastic column buckles when it yields", () => {
  const physics = P.plasticity({ young: 1e6, poisson: 0, yieldStress: EULER_LOAD / 4, hardeningStrain: 0.1 });
  const boundary = [
    { on: "left", value: [0, null] },
    { at: [0, 0], value: [0, 0] },
    { on: "right", traction: [-EULER_LOAD / 2, 0] },
  ];
  // In plane strain with ν = 0, yield starts at the yield stress.
  expect(getCriticalLoadFactor({ mesh: column, physics, boundary })).toBeCloseTo(0.55, 0.9);
});

test("a perfectly plastic bar is stretched past its peak, with a warning that it may neck", () => {
  const solution = P.solve({
    mesh: createGrid([4, 1], [4, 1]),
    physics: P.plasticity({ young: 1e4, poisson: 0.3, yieldStress: 1 }),
    boundary: [
      { on: "left", value: [0, null] },
      { on: "bottom", value: [null, 0] },
      { on: "right", value: [0.04, null] },
    ],
    onWarning: () => {},
  });
  expect(solution.reaction("right")[0]).toBeCloseTo(2 / Math.sqrt(3) / 1.01, 3);
  expect(solution.warnings).toEqual([expect.stringMatching(/necking/)]);
});

test("a bonded pad whose corner folds over at order 2 is solved at order 1", () => {
  const solvePad = (options) =>
    P.solve({
      boundary: [
        { on: "bottom", clamped: true },
        { on: "top", value: [0, -0.3] },
      ],
      onWarning: () => {},
      ...options,
    });
  const material = { young: 3, poisson: 0.49 };
  const actual = solvePad({ mesh: createGrid([2, 1], [32, 16]), physics: P.neoHookean(material) });
  const expected = solvePad({
    mesh: createGrid([2, 1], [12, 6]),
    element: P.serendipity(),
    physics: P.neoHookean({ ...material, meanDilation: true }),
  });
  expect([actual.time, actual.warnings]).toEqual([1, [expect.stringMatching(/order 1, since order 2 stalls/)]]);
  expect(actual.reaction("top")[1] / expected.reaction("top")[1]).toBeCloseTo(1, 1);
});

test("an adaptive run ends on the last mesh whose corner does not fold over", () => {
  const { solution, stoppedBy } = P.solveAdaptive({
    mesh: createGrid([1, 1], 2),
    physics: P.neoHookean({ young: 3, poisson: 0.3 }),
    boundary: [clampedLeft, { on: "right", traction: [0, 0.2] }],
    estimator: "materialForce",
    maxUnknowns: 5000,
    steps: 4,
    onWarning: () => {},
  });
  expect([stoppedBy, solution.warnings.at(-1)]).toEqual(["precision", expect.stringMatching(/refinement ends/)]);
  expect(solution.reaction("left")[1]).toBeCloseTo(-0.2, 8);
});

describe("a function as a load", () => {
  const solveHalfway = (load, divisions = 2) =>
    P.solve({
      mesh: P.gridMesh({ domain: createBox([1, 1]), divisions }),
      physics: rubber,
      boundary: [clampedLeft, { on: "right", traction: [load, 0] }],
      steps: [0.5],
    });

  test.each([
    ["four parameters", (x, y, z, t) => t],
    ["rest parameters", (...point) => point[3]],
    ["a default parameter", (x, y, z, t = 0) => t],
    ["no t", () => 1],
    ["an unused t", (x, y, z, t) => 0.5 + 0 * t],
  ])("is scaled once if it has %s", (_, load) => {
    expect(solveHalfway(load).reaction("left")[0]).toBeCloseTo(-0.5, 9);
  });

  test("is an error if its t shows only between the samples", () => {
    expect(() => solveHalfway((x, y, z, t = 0) => (y < 0.4 ? t : 1), 1)).toThrow(
      matchError("invalid-input", /traction\[0\] depends on t only in places/),
    );
  });
});
