import { assemble, diffusion, type Element, lagrange } from "../../src/index.ts";
import { cantilever, inclusion, published } from "../support/elastic-cases.ts";
import { squareGrid } from "../support/nodes.ts";
import { below, near, type Paper } from "./paper.ts";

function massOf(element: Element, n: number): number[][] {
  const { mass } = assemble({ mesh: squareGrid(n - 1), element, physics: diffusion() });
  return Array.from({ length: n * n }, (_, i) => [...mass.multiply(new Float64Array(n * n).with(i, 1))]);
}

const ratio = (list: number[]) => Math.max(...list) / Math.min(...list);
const diagonalRatio = (element: Element, n: number) => ratio(massOf(element, n).map((row, i) => row[i]));

/** By Jacobi's rotations. */
function eigenvalues(a: number[][]): number[] {
  for (let sweep = 0; sweep < 10; sweep++) {
    a.forEach((_, p) => {
      for (let q = 0; q < p; q++) {
        const angle = Math.atan((2 * a[p][q]) / (a[p][p] - a[q][q])) / 2 || 0,
          [c, s] = [Math.cos(angle), Math.sin(angle)];
        [a[p], a[q]] = [a[p].map((x, k) => c * x + s * a[q][k]), a[q].map((x, k) => c * x - s * a[p][k])];
        for (const row of a) [row[p], row[q]] = [c * row[p] + s * row[q], c * row[q] - s * row[p]];
      }
    });
  }
  return a.map((row, i) => row[i]);
}

export const paper: Paper = {
  citation: "Sukumar, Moran, Semenov and Belikov (2001), Natural neighbour Galerkin methods",
  notes: [
    "The condition numbers of Table II are ratios of the mass matrix's diagonal, with the 25-point rule. The ratios of its eigenvalues are larger, and do not favour natural neighbours over triangles.",
    "Equations (48a) and (49b) need each neighbour's own function in their last term.",
  ],
  experiments: [
    {
      name: "Mass matrix (Table II)",
      run: () =>
        (
          [
            ["sibson", 3.83, 15.54],
            ["laplace", 3.57, 16.49],
          ] as const
        )
          .flatMap(([interpolant, diagonal, spectral]) => {
            const element = published({ interpolant, quadrature: { points: 25 } });
            return [
              ...[5, 17].map((n) =>
                near(`${interpolant}, ${n} × ${n}: ratio of the diagonal`, diagonalRatio(element, n), diagonal, 1.4e-3),
              ),
              near(
                `${interpolant}, 5 × 5: ratio of the eigenvalues`,
                ratio(eigenvalues(massOf(element, 5))),
                spectral,
                1e-3,
                "recomputed",
              ),
            ];
          })
          .concat(
            near(
              "linear triangles, 5 × 5: ratio of the eigenvalues",
              ratio(eigenvalues(massOf(lagrange(), 5))),
              12.71,
              1e-3,
              "recomputed",
            ),
          ),
    },
    {
      name: "Inclusion, alone and coupled to finite elements",
      isSlow: true,
      run: () =>
        [undefined, "inclusion", "matrix"].flatMap((finiteElements) => {
          const element = published({ interpolant: "laplace", finiteElements }),
            name = finiteElements ? `triangles in the ${finiteElements}` : "laplace",
            coarse = inclusion(element);
          return [
            below(`${name}: largest error of u_r`, coarse, 0.02),
            below(`${name}: its share after refinement`, inclusion(element, 2) / coarse, 1),
          ];
        }),
    },
    {
      name: "Cantilever with Laplace functions",
      isSlow: true,
      run: () =>
        [
          [4, 2.344e-2, 1.574e-1],
          [8, 5.79e-3, 7.843e-2],
          [16, 1.425e-3, 3.904e-2],
          [20, 9.085e-4, 3.119e-2],
        ].flatMap(([n, ...figures]) =>
          cantilever(published({ interpolant: "laplace" }), n).map((error, k) =>
            near(`${4 * n + 1} × ${n + 1}: ${k ? "energy" : "L2"}`, error, figures[k], 2e-3, "recomputed"),
          ),
        ),
    },
  ],
};
