import { expect, test } from "vitest";
import {
  box,
  elasticity,
  gridMesh,
  lagrange,
  neoHookean,
  plasticity,
  runProblem,
  solveTransient,
  vem,
} from "../../src/index.ts";

const block = (max, divisions) => gridMesh({ domain: box({ min: max.map(() => 0), max }), divisions });
const rubber = { young: 2.6, poisson: 0.3, density: 2 };

test.each([{}, { dampedSteps: 2 }, { scheme: "backwardEuler" }] as const)(
  "small motions are those of elasticity, with %o",
  (options) => {
    const problem = {
      mesh: block([2, 1], [4, 2]),
      boundary: [
        { on: "left", value: [0, "1e-9 * t^2"] },
        { on: "right", traction: [1e-9, 0] },
      ],
      initialVelocity: ["1e-9 * x", 0],
      end: 2,
      steps: 8,
      ...options,
    };
    const [linear, finite] = [elasticity, neoHookean].map((make) =>
      solveTransient({ ...problem, physics: make({ ...rubber, plane: "strain" }) }),
    );
    const figures = ({ solution, velocity }) => [
      ...solution.evaluate([[2, 1]]),
      ...velocity.evaluate([[2, 1]]),
      ...solution.reaction("left"),
    ];
    figures(finite).forEach((value, k) => expect(1e9 * value).toBeCloseTo(1e9 * figures(linear)[k], 6));
  },
);

test("a free block spins through half a turn as it falls", () => {
  const { solution } = solveTransient({
    mesh: block([1, 1, 1], [1, 1, 1]),
    element: lagrange(),
    physics: neoHookean({ young: 1e4, poisson: 0.3, density: 2, bodyForce: [0, 0, -2] }),
    initialVelocity: ["0.5 - y", "x - 0.5", 0],
    end: Math.PI,
    steps: 100,
  });
  solution.evaluate([[1, 1, 1]]).forEach((value, k) => expect(value).toBeCloseTo([-1, -1, -(Math.PI ** 2) / 2][k], 2));
});

test("a manufactured finite motion converges at second order in time", () => {
  const [coarse, fine] = [8, 16].map(
    (steps) =>
      solveTransient({
        mesh: block([1, 1], [2, 2]),
        element: vem({ order: 2 }),
        physics: neoHookean(rubber),
        exact: ["0.5 * x * sin(t)", "0.3 * x * t^3"],
        manufactured: true,
        end: 1,
        steps,
      }).solution.errors().l2,
  );
  expect(Math.log2(coarse / fine)).toBeGreaterThan(1.8);
});

test("a bar that hits a wall stays shorter, as its plastic wave predicts", () => {
  // In uniaxial strain with ν = 0, the modulus falls from E to E/3 at the strain σ₀ / E.
  const { solution } = solveTransient({
    mesh: block([1, 0.02], [50, 1]),
    element: lagrange(),
    physics: plasticity({ young: 1, poisson: 0, density: 1, yieldStress: 1e-4 }),
    boundary: [
      { on: ["top", "bottom"], value: [null, 0] },
      { on: "left", clamped: true },
    ],
    initialVelocity: [-1e-3, 0],
    end: 0.8,
    steps: 80,
    scheme: "backwardEuler",
  });
  expect(solution.plasticStrain([[0.15, 0.01]])[0] / ((2 / 3) * 9e-4 * Math.sqrt(3))).toBeCloseTo(1, 1);
  expect(solution.plasticStrain([[0.9, 0.01]])[0]).toBe(0);
});

test("the fields of a problem file hold the velocity, however large", () => {
  const run = runProblem({
    mesh: { type: "grid", domain: { type: "box", min: [0, 0], max: [1, 1] }, divisions: 2 },
    physics: { type: "neoHookean", ...rubber },
    analysis: { type: "transient", end: 0.01, steps: 2, initialVelocity: ["-5 * x", 0] },
  });
  expect([...run.dataset().pointData.keys()]).toEqual(["displacement", "velocity"]);
});
