import { expect, test } from "vitest";
import { diffusion, dpg, elasticity, gridMesh, interpolateAdaptive, solveAdaptive, vem } from "../../src/index.ts";
import { unitSquare } from "../support/meshes.ts";

const mesh = gridMesh({ domain: unitSquare, divisions: 4 });
const fixed = [{ on: "boundary", value: 0 }];
/** A disk of `radius` whose integral is 1. */
const createDisk = (radius: number): string =>
  `(hypot(x - 0.3, y - 0.41) < ${radius} ? ${1 / (Math.PI * radius ** 2)} : 0)`;
/** A part of a vertical side whose integral is 1. */
const SPOT = "(abs(y - 0.41) < 0.001 ? 500 : 0)";

function expectRelative(actual: number, expected: number, tolerance: number): void {
  expect(Math.abs(actual / expected - 1)).toBeLessThan(tolerance);
}

test.each([
  ["a disk", `1 + ${createDisk(0.005)}`, 2, vem({ order: 1 })],
  ["a tiny disk and nothing else", createDisk(1e-5), 1, vem({ order: 2 })],
  ["a Gaussian", "6*x*y + exp(-((x - 0.3)^2 + (y - 0.41)^2) / 1e-6) / (pi * 1e-6)", 2.5, vem({ order: 2 })],
  [
    "a function",
    (x, y) => 1 + Number(Math.hypot(x - 0.3, y - 0.41) < 0.005) / (Math.PI * 0.005 ** 2),
    2,
    vem({ order: 1 }),
  ],
  ["a disk, with DPG", `1 + ${createDisk(0.005)}`, 2, dpg({ order: 2 })],
])("an adaptive run finds a source that is %s", (_, source, total, element) => {
  const { solution, stoppedBy } = solveAdaptive({
    mesh,
    element,
    physics: diffusion({ source }),
    boundary: fixed,
    tolerance: 0.05,
  });
  expect(stoppedBy).toBe("tolerance");
  expectRelative(solution.reaction("boundary")[0], -total, 0.02);
});

test.each([
  ["flux", { flux: `1 + ${SPOT}` }, vem({ order: 1 })],
  ["flux given by a function", { flux: (_, y) => 1 + 500 * Number(Math.abs(y - 0.41) < 0.001) }, vem({ order: 1 })],
  ["flux, with DPG", { flux: `1 + ${SPOT}` }, dpg({ order: 1 })],
  ["ambient value", { robin: { coefficient: 1e-6, ambient: `1e6 * (1 + ${SPOT})` } }, vem({ order: 1 })],
])("an adaptive run finds a concentrated %s", (_, load, element) => {
  const boundary = [
    { on: "left", value: 0 },
    { on: "right", ...load },
  ];
  const { solution } = solveAdaptive({ mesh, element, physics: diffusion(), boundary, tolerance: 0.05 });
  expectRelative(solution.reaction("left")[0], -2, 0.02);
});

test.each(["residual", "materialForce"] as const)("the %s estimator finds a body force and a traction", (estimator) => {
  const { solution } = solveAdaptive({
    mesh,
    element: vem({ order: 1 }),
    physics: elasticity({ young: 1000, poisson: 0, bodyForce: [createDisk(0.005), 0] }),
    boundary: [
      { on: "left", value: [0, 0] },
      { on: "right", traction: [`1 + ${SPOT}`, 0] },
    ],
    estimator,
    tolerance: 0.05,
  });
  expectRelative(solution.reaction("left")[0], -3, 0.02);
});

test("an adaptive run finds a thin insulating layer", () => {
  const { solution } = solveAdaptive({
    mesh,
    element: vem({ order: 1 }),
    physics: diffusion({ conductivity: "abs(x - 0.41) < 0.005 ? 0.01 : 1" }),
    boundary: [
      { on: "left", value: 0 },
      { on: "right", value: 1 },
    ],
    tolerance: 0.2,
  });
  // Resistances in series.
  expectRelative(solution.reaction("right")[0], 1 / (0.99 + 0.01 / 0.01), 0.05);
});

test.each([1e-6, 1e6])("an adaptive run converges on an inclusion of conductivity %d", (conductivity) => {
  const { solution, stoppedBy } = solveAdaptive({
    mesh,
    element: vem({ order: 1 }),
    physics: diffusion({ conductivity: `hypot(x - 0.43, y - 0.41) < 0.1 ? ${conductivity} : 1` }),
    boundary: [
      { on: "left", value: 0 },
      { on: "right", value: 1 },
    ],
    tolerance: 0.05,
  });
  // Maxwell's formula for a dilute inclusion.
  const polarization = (Math.PI * 0.1 ** 2 * (conductivity - 1)) / (conductivity + 1);
  expect(stoppedBy).toBe("tolerance");
  expectRelative(solution.reaction("right")[0], (1 + polarization) / (1 - polarization), 0.005);
});

test("adaptive interpolation finds a peak between the vertices", () => {
  const { values } = interpolateAdaptive({ mesh, value: "1 + 10 * exp(-((x - 0.3)^2 + (y - 0.41)^2) / 1e-5)" });
  expectRelative(Math.max(...values), 11, 0.02);
});

test("data that the mesh resolves add no refinement", () => {
  const layered = solveAdaptive({
    mesh,
    physics: diffusion({ conductivity: "x < 0.5 ? 1 : 1000" }),
    boundary: [
      { on: "left", value: 0 },
      { on: "right", value: 1 },
    ],
    maxSteps: 2,
  });
  expect(layered.history.length).toBe(1);
  const smooth = { mesh, physics: diffusion({ source: "sin(3*x) * exp(y)" }), boundary: fixed, tolerance: 0.05 };
  const [withTerm, without] = [true, false].map((oscillation) => solveAdaptive({ ...smooth, oscillation }));
  expectRelative(withTerm.solution.unknowns, without.solution.unknowns, 0.05);
});
