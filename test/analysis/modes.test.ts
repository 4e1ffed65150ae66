import { expect, test } from "vitest";
import {
  assemble,
  box,
  diffusion,
  elasticity,
  gridMesh,
  runProblem,
  solveModes,
  vem,
  voronoiMesh,
  wachspress,
} from "../../src/index.ts";
import { tiled, unitSquare } from "../support/meshes.ts";
import { expectClose, expectError } from "../support/numbers.ts";

const held = [{ on: "boundary", value: 0 }];

test("bilinear squares have their known discrete eigenvalues, the repeated ones in full", () => {
  const n = 12,
    line = (k: number) => (6 * n * n * (1 - Math.cos((k * Math.PI) / n))) / (2 + Math.cos((k * Math.PI) / n));
  const expected = [1, 2, 3, 4, 5]
    .flatMap((i) => [1, 2, 3, 4, 5].map((j) => line(i) + line(j)))
    .sort((a, b) => a - b)
    .slice(0, 10);
  const problem = {
    mesh: gridMesh({ domain: unitSquare, divisions: n }),
    element: wachspress({ quadrature: { degree: 4 } }),
    physics: diffusion(),
    boundary: held,
  };
  const { eigenvalues, modes } = solveModes({ ...problem, count: 10 });
  expectClose(eigenvalues, expected, 1e-9);
  const { mass } = assemble(problem),
    inner = modes.map(({ coefficients }) =>
      coefficients.filter((_, v) => [v % 13, Math.floor(v / 13)].every((i) => i % 12 !== 0)),
    );
  inner.forEach((x, i) =>
    expectClose(
      inner.map((y) => mass.multiply(x).reduce((sum, entry, k) => sum + entry * y[k], 0)),
      inner.map((_, j) => Number(i === j)),
      1e-10,
    ),
  );
});

test.each([vem(), wachspress()])(
  "a free steel beam has three rigid motions and then Euler's frequency, with $type",
  (element) => {
    const mesh = voronoiMesh({ domain: box({ min: [0, 0], max: [1, 0.02] }), cells: 5000 });
    const { frequencies } = solveModes({
      mesh,
      element,
      physics: elasticity({ young: 210e9, poisson: 0.3, density: 7850 }),
      count: 4,
    });
    const euler = (4.73004 ** 2 / (2 * Math.PI)) * Math.sqrt((210e9 * 0.02 ** 2) / 12 / 7850);
    expect(frequencies[2]).toBeLessThan(1e-3 * euler);
    expect(Math.abs(frequencies[3] / euler - 1)).toBeLessThan(0.01);
  },
);

test("a tiny mesh gives all its modes, and no more", () => {
  // The mode that is odd about the diagonal through the support has K = 1 and M = 1/12.
  const problem = {
    mesh: tiled(
      [
        [
          [0, 0],
          [1, 0],
          [0, 1],
        ],
        [
          [1, 0],
          [1, 1],
          [0, 1],
        ],
      ],
      1,
    ),
    physics: diffusion(),
    boundary: [{ at: [1, 1], value: 0 }],
  };
  expect(solveModes({ ...problem, count: 3 }).eigenvalues[1]).toBeCloseTo(12, 10);
  expectError(() => solveModes({ ...problem, count: 4 }), "invalid-input", /only 3 free unknowns/);
});

test.each(["cholesky", "cg"])("the modes analysis finds those of an insulated square with %s", (solver) => {
  const mesh = { type: "voronoi", domain: { type: "box", min: [0, 0], max: [1e-6, 1e-6] }, cells: 900 };
  const { summary, dataset } = runProblem({
    mesh,
    physics: "diffusion",
    solver,
    analysis: { type: "modes", count: 4 },
  });
  expectClose(
    summary.eigenvalues!.map((value) => value / (1e6 * Math.PI) ** 2),
    [0, 1, 1, 2],
    0.01,
  );
  expect([...dataset().pointData.keys()]).toContain("mode4");
});
