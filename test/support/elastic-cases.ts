/** The examples of Sukumar, Moran and Belytschko (1998) that their later paper takes up again. */
import {
  elasticity,
  type Element,
  Mesh,
  naturalNeighbor,
  type NaturalNeighborOptions,
  solve,
} from "../../src/index.ts";
import { energyError } from "./integrals.ts";
import { cellsOf } from "./meshes.ts";
import { mappedGrid, polar } from "./nodes.ts";

export const STEEL = { young: 3e7, poisson: 0.25 };
/** λ / μ */
export const PLANE_STRESS = 2 / 3,
  PLANE_STRAIN = 1;

/** The method as published: plain quadrature with 3 points. */
export const published = (options: NaturalNeighborOptions = {}) =>
  naturalNeighbor({ integration: "plain", quadrature: { points: 3 }, ...options });

/** The relative errors in L2 and energy on a grid of 4 n × n steps. */
export function cantilever(element: Element, n: number): number[] {
  const scale = -1000 / (6 * 3e7 * (1 / 12));
  const exact = [
    `${-scale} * y * ((24 - 3*x) * x + 2.25 * y^2 - 1.875)`,
    `${scale} * (0.75 * y^2 * (4 - x) + (12 - x) * x^2)`,
  ];
  const boundary = [
    { on: "left", value: exact },
    { on: "right", traction: [0, "-6000 * (0.25 - y^2)"] },
  ];
  const solution = solve({
    mesh: mappedGrid(4 * n, n, (u, v) => [4 * u, v - 0.5]),
    element,
    physics: elasticity(STEEL),
    boundary,
  });
  return [solution.errors(exact).relativeL2, energyError(solution, exact, PLANE_STRESS)];
}

/** A quarter disc of radius 200 round an inclusion of radius 5, on 12 n sectors. With n = 1 it has 651 nodes. */
function inclusionMesh(n: number): Mesh {
  const inner = 10 * n,
    rings = inner + 40 * n,
    rays = 12 * n + 1,
    radius = (i: number) => (i <= inner ? (5 * i) / inner : 5 * 40 ** ((i - inner) / (rings - inner)));
  const grid = mappedGrid(rays - 1, rings - 1, (u, v) => polar(radius(Math.round(1 + v * (rings - 1))), u));
  const fan = Array.from({ length: rays - 1 }, (_, k) => [grid.vertexCount, k, k + 1]);
  return Mesh.from({ vertices: [...grid.vertices, 0, 0], cells: [...cellsOf(grid), ...fan] }).withTags({
    regions: { inclusion: "hypot(x, y) < 5", matrix: "hypot(x, y) > 5" },
  });
}

/** The largest relative error of u_r at 30° for r ≤ 25, against the solution of the finite disc. */
export function inclusion(element: Element, n = 1): number {
  const [a, b] = [
    [497.16, 390.63],
    [656.79, 338.35],
  ].map(([lambda, mu]) => ({
    mu,
    k: lambda + mu,
    elastic: { young: (mu * (3 * lambda + 2 * mu)) / (lambda + mu), poisson: lambda / (2 * (lambda + mu)) },
  }));
  const physics = elasticity({
    ...b.elastic,
    plane: "strain",
    regions: {
      inclusion: {
        ...a.elastic,
        eigenstrain: [
          [0.01, 0],
          [0, 0.01],
        ],
      },
    },
  });
  const solution = solve({
    mesh: inclusionMesh(n),
    element,
    physics,
    boundary: [
      { where: "x == 0", value: [0, null] },
      { where: "y == 0", value: [null, 0] },
    ],
  });
  const rho = (5 / 200) ** 2,
    c = (0.01 * a.k) / (a.k + b.mu + rho * b.mu * (a.k / b.k - 1)),
    uniform = (rho * c * b.mu) / b.k;
  return Math.max(
    ...Array.from({ length: 25 }, (_, k) => k + 1).map((r) =>
      Math.abs(Math.hypot(...solution.evaluate(polar(r, 1 / 3))) / (uniform * r + c * Math.min(r, 25 / r)) - 1),
    ),
  );
}
