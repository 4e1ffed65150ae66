import { naturalNeighbor, plate, solve, solveModes } from "../../src/index.ts";
import { laplacianError } from "../support/integrals.ts";
import { quarterDisc } from "../support/nodes.ts";
import { below, near, type Paper, rate } from "./paper.ts";

const STEPS = [3, 6, 12],
  nodesOf = (n: number) => `${3 * n * n + 3 * n + 1} nodes`;

/** The quarter disc, by the published method or by our defaults. */
function problem(n: number, isPublished: boolean, arc: object, load = 0) {
  return {
    mesh: quarterDisc(n),
    element: naturalNeighbor({ interpolant: "farin", integration: isPublished ? "plain" : "corrected" }),
    physics: plate({ form: "biharmonic", slopes: isPublished ? "nodal" : "weak", load, density: 1 }),
    boundary: [
      { on: "axes", symmetric: true },
      { on: "arc", ...arc },
    ],
  };
}

const airy = (n: number, isPublished: boolean) =>
  solve({ ...problem(n, isPublished, { value: "exact", slope: "exact" }), exact: "x^2 + y^2" });

function clamped(n: number, isPublished: boolean) {
  const solution = solve({ ...problem(n, isPublished, { clamped: true }, 1), exact: "(1 - x^2 - y^2)^2 / 64" });
  return {
    centre: 64 * solution.evaluate([0, 0])[0],
    l2: solution.errors().relativeL2,
    energy: laplacianError(solution, (x, y) => (2 * (x * x + y * y) - 1) / 8),
  };
}

const frequency = (n: number, isPublished: boolean) =>
  Math.sqrt(solveModes({ ...problem(n, isPublished, { clamped: true }), count: 1 }).eigenvalues[0]);

export const paper: Paper = {
  citation: "Sukumar and Moran (1999), C1 natural neighbor interpolant for partial differential equations",
  notes: [
    "The node sets are rebuilt from Figure 8. The published method has nodal slopes and plain quadrature; the defaults have weak slopes and corrected derivatives.",
    "Fixing the nodal slopes does not clamp an edge between the nodes. This, and not quadrature, causes the paper's failed patch test and low rates.",
    "Table IV drops eigenvalues by a rule that it does not give, and is not reproduced.",
  ],
  experiments: [
    {
      name: "Airy patch test (Table II)",
      isSlow: true,
      run: () =>
        [
          [3, 8.3e-3, 0.11],
          [6, 2.6e-3, 0.096],
          [12, 9.9e-4, 0.073],
        ]
          .flatMap(([n, l2, energy]) => {
            const solution = airy(n, true);
            return [
              near(`${nodesOf(n)}: L2`, solution.errors().relativeL2, l2, 1 / 3),
              near(
                `${nodesOf(n)}: energy`,
                laplacianError(solution, () => 4),
                energy,
                1 / 3,
              ),
            ];
          })
          .concat(
            below(
              "defaults, 37 nodes: energy",
              laplacianError(airy(3, false), () => 4),
              1e-9,
            ),
          ),
    },
    {
      name: "Clamped circular plate (Table III, Figure 12)",
      isSlow: true,
      run() {
        const [nodal, weak] = [true, false].map((isPublished) => STEPS.map((n) => clamped(n, isPublished))),
          sizes = STEPS.map((n) => 1 / n);
        return [
          ...[1.0408, 1.0224, 1.0117].map((figure, k) =>
            near(`${nodesOf(STEPS[k])}: deflection over the exact one`, nodal[k].centre, figure, 0.004),
          ),
          rate(
            "L2 rate",
            sizes,
            nodal.map(({ l2 }) => l2),
            0.95,
          ),
          rate(
            "energy rate",
            sizes,
            nodal.map(({ energy }) => energy),
            0.41,
          ),
          near("defaults, 469 nodes: deflection over the exact one", weak[2].centre, 1, 0.005),
          rate(
            "defaults: L2 rate",
            sizes,
            weak.map(({ l2 }) => l2),
            2,
            0.3,
          ),
        ];
      },
    },
    {
      name: "Its lowest frequency (Table V)",
      isSlow: true,
      run: () => [
        ...[0.9854, 0.9927, 0.9962].map((figure, k) =>
          near(`${nodesOf(STEPS[k])}: over 10.21`, frequency(STEPS[k], true) / 10.21, figure, 0.003),
        ),
        near("defaults, 469 nodes", frequency(12, false), 10.2158, 0.003, "exact"),
      ],
    },
  ],
};
