import { describe, expect, test } from "vitest";
import { chooseQuadraticElement } from "../../src/elements/default-element.ts";
import * as P from "../../src/index.ts";
import { readMeshFile } from "../../src/node/index.ts";
import { createBox, createGrid } from "../support/boxes.ts";

const clampedLeft = { on: "left", clamped: true };
const readRing = (name) => readMeshFile(`${import.meta.dirname}/../fixtures/defaults/ring-${name}.msh`);
const expectRelative = (actual, expected, tolerance) => expect(Math.abs(actual / expected - 1)).toBeLessThan(tolerance);

describe("the default element of a solid", () => {
  test.each([
    ["quadrilaterals", createGrid([100, 1], [100, 4])],
    ["one layer of hexahedra", createGrid([100, 1, 1], [20, 1, 1])],
  ])("bends a cantilever of %s by P L³ / 3 E I", (_, mesh) => {
    const solution = P.solve({
      mesh,
      physics: P.elasticity({ young: 1e7, poisson: 0.3 }),
      boundary: [clampedLeft, { on: "right", traction: [0, 1, 0].slice(0, mesh.dimension) }],
    });
    expectRelative(solution.evaluate([[100, 0.5, 0.5].slice(0, mesh.dimension)])[1], 0.4, 0.015);
  });

  test("bends a thin clamped plate by 0.00126 q a⁴ / D", () => {
    const solution = P.solve({
      mesh: createGrid([1, 1, 0.01], [20, 20, 1]),
      physics: P.elasticity({ young: 1e9, poisson: 0.3 }),
      boundary: [
        { on: ["left", "right", "top", "bottom"], clamped: true },
        { on: "front", pressure: 1 },
      ],
    });
    expectRelative(solution.evaluate([[0.5, 0.5, 0.005]])[2], -1.38e-5, 0.025);
  });

  describe.each(["elasticity", "neoHookean"])("%s", (type) => {
    test.each([
      ["triangles", readRing("tri")],
      ["hexahedra", P.extrudedMesh({ mesh: readRing("quad"), height: 10, layers: 1 })],
    ])("gives Lamé's displacement and mean stress in a rubber ring of %s", (_, mesh) => {
      const truncate = (entries) => entries.slice(0, mesh.dimension);
      const solution = P.solve({
        mesh,
        physics: P[type]({ young: 1000, poisson: 0.4999, ...(mesh.dimension === 2 && { plane: "strain" }) }),
        boundary: [
          { on: "sym0", value: truncate([null, 0, null]) },
          { on: "sym1", value: truncate([0, null, null]) },
          ...(mesh.dimension === 3 ? [{ on: ["back", "front"], value: [null, null, 0] }] : []),
          { on: "bore", pressure: 0.1 },
        ],
        steps: 1,
      });
      expectRelative(solution.evaluate([truncate([100, 0, 5])])[0], 0.02, 0.005);
      for (const point of [
        [104, 108, 5],
        [30, 120, 1],
        [190, 13, 9],
      ]) {
        const [xx, yy] = solution.stress([truncate(point)]);
        expectRelative((xx + yy) / 2, 0.1 / 3, 0.02);
      }
    });
  });

  test("is exact for quadratic displacements on distorted hexahedra", () => {
    const solution = P.solve({
      mesh: P.tilingMesh({ domain: createBox([1, 1, 1]), divisions: 2, pattern: "frusta" }),
      physics: P.elasticity({ young: 1, poisson: 0.499 }),
      exact: ["x*y + z^2", "y^2 - x*z", "x^2 + y*z"],
      manufactured: true,
    });
    expect(solution.errors().relativeH1).toBeLessThan(1e-10);
    // σ_xx = λ (y + 2y + y) + 2μ y
    const mu = 1 / 2.998;
    expect(solution.stress([[0.3, 0.7, 0.2]])[0]).toBeCloseTo(0.7 * mu * (4 * 499 + 2), 7);
  });

  test("keeps the pressure of warped hexahedra, by mean dilation", () => {
    const solution = P.solve({
      mesh: P.tilingMesh({ domain: createBox([1, 1, 1]), divisions: 6, pattern: "hexahedra", jitter: 0.1 }),
      physics: P.elasticity({ young: 3, poisson: 0.49999 }),
      boundary: [
        { on: "left", value: ["x*y", "-(x^2 + y^2) / 2", 0] },
        { on: "right", traction: ["4*y", 0, 0] },
        { on: ["back", "front"], value: [null, null, 0] },
      ],
    });
    // Pure bending in plane strain, with σ_xx = 4 μ y.
    expect(solution.element).toMatchObject({ type: "lagrange", order: 1 });
    expectRelative(solution.evaluate([[1, 0, 0.5]])[1], -0.5, 0.05);
  });

  test("approaches Prandtl's load under a punch", () => {
    const { loadSteps } = P.solve({
      mesh: createGrid([4, 2], [20, 10]),
      physics: P.plasticity({ young: 21e6, poisson: 0.3, yieldStress: 240 }),
      boundary: [
        { on: "bottom", clamped: true },
        { on: ["left", "right"], value: [0, null] },
        { where: "y > 1.999 && x < 1", value: [null, -0.001] },
      ],
    });
    expectRelative(-loadSteps.at(-1).boundaries[2].force[1], ((2 + Math.PI) * 240) / Math.sqrt(3), 0.06);
  });

  test("falls back to order 1 with a warning where order 2 would not fit", () => {
    const warnings = [];
    const element = chooseQuadraticElement(createGrid([1, 1, 1], 4), 1e5, (message) => warnings.push(message));
    expect([element.order, warnings]).toEqual([
      1,
      [expect.stringMatching(/order 1.*64 cells would not fit in memory/)],
    ]);
  });

  test("warns that tetrahedra have only order 1", () => {
    const warnings = [];
    chooseQuadraticElement(
      P.tilingMesh({ domain: createBox([1, 1, 1]), divisions: 1, pattern: "tetrahedra" }),
      Infinity,
      (message) => warnings.push(message),
    );
    expect(warnings).toEqual([expect.stringMatching(/^tetrahedra have only order 1/)]);
  });

  test("is written on the user's mesh, with its tags", () => {
    const mesh = createGrid([2, 1], 3);
    const written = P.readMesh(
      P.writeVtu(P.solve({ mesh, physics: P.elasticity({ young: 1, poisson: 0 }), boundary: [clampedLeft] })),
      { name: "result.vtu" },
    );
    expect([written.cellCount, written.tags]).toEqual([9, mesh.tags]);
  });

  test("does not replace or alter a named element", () => {
    const solution = P.solve({
      mesh: createGrid([100, 1], [100, 1]),
      element: P.lagrange(),
      physics: P.elasticity({ young: 1e7, poisson: 0 }),
      boundary: [clampedLeft, { on: "right", traction: [0, 1] }],
    });
    // The parasitic shear of a square bilinear cell adds half of the bending stiffness.
    expectRelative(solution.evaluate([[100, 0.5]])[1], 0.4 / 1.5, 1e-3);
  });
});

describe("virtual elements under a pressure of many μ", () => {
  // The reference is an element with explicit shape functions, on a finer mesh.
  test.each([
    ["order 1", P.vem(), 600, 0.03],
    ["the default", undefined, 150, 0.02],
  ])("%s carries the force of a rubber pad", (_, element, cells, tolerance) => {
    const solvePad = (options) =>
      P.solve({
        mesh: P.voronoiMesh({ domain: createBox([10, 1]), cells }),
        boundary: [
          { on: "bottom", clamped: true },
          { on: "top", value: [0, -0.05] },
        ],
        steps: 4,
        ...options,
      }).reaction("top")[1];
    const rubber = { young: 2.998, poisson: 0.499 };
    const expected = solvePad({
      mesh: createGrid([10, 1], [60, 8]),
      element: P.serendipity(),
      physics: P.neoHookean({ ...rubber, meanDilation: true }),
    });
    expectRelative(solvePad({ element, physics: P.neoHookean(rubber) }), expected, tolerance);
  });

  test("polyhedra stay stable in a confined block", () => {
    const [lambda, mu, stretch] = [499, 1, 0.9];
    const solution = P.solve({
      mesh: P.voronoiMesh({ domain: createBox([1, 1, 1]), cells: 20 }),
      physics: P.neoHookean({ young: 2.998, poisson: 0.499 }),
      boundary: [{ on: "boundary", value: [0, 0, "-0.1 * z"] }],
      steps: 2,
    });
    expectRelative(
      solution.stress([[0.5, 0.5, 0.5]])[2],
      (mu * (stretch ** 2 - 1) + lambda * Math.log(stretch)) / stretch,
      1e-9,
    );
  });
});

test.each(["elasticity", "neoHookean"])("a scalar eigenstrain of %s acts along z in plane strain", (type) => {
  const solution = P.solve({
    mesh: createGrid([1, 1], 2),
    physics: P[type]({ young: 21e7, poisson: 0.3, plane: "strain", eigenstrain: 1e-6 }),
    boundary: [{ on: "boundary", clamped: true }],
  });
  expectRelative(solution.stress([[0.4, 0.4]])[0], -210 / 0.4, 1e-5);
  expect(solution.vonMises([[0.4, 0.4]])[0]).toBeCloseTo(0, 8);
});
