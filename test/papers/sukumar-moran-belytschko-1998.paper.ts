import {
  crackIntegrals,
  elasticity,
  type Element,
  lagrange,
  type Mesh,
  naturalNeighbor,
  solve,
} from "../../src/index.ts";
import { cantilever, inclusion, PLANE_STRAIN, PLANE_STRESS, published, STEEL } from "../support/elastic-cases.ts";
import { energyError } from "../support/integrals.ts";
import { cloudMesh, mappedGrid, polar, squareGrid } from "../support/nodes.ts";
import { above, below, near, type Paper, rate } from "./paper.ts";

const SYMMETRY = [
  { on: "bottom", value: [null, 0] },
  { on: "top", value: [0, null] },
];

function patch(element: Element) {
  const mesh = squareGrid(4, false),
    physics = elasticity(STEEL),
    exact = ["0.25 * (1 - x) / 3e7", "y / 3e7"];
  const pulled = solve({
    mesh,
    element,
    physics,
    boundary: [
      { on: "top", traction: [0, 1] },
      { on: "bottom", value: [null, 0] },
      { at: [1, 0], value: [0, 0] },
    ],
  });
  return [
    solve({ mesh, element, physics, exact: ["x", "y"], manufactured: true }).errors().relativeL2,
    energyError(pulled, exact, PLANE_STRESS),
  ];
}

/** Kirsch's solution with κ = 2, on a polar grid that is graded towards the hole and stretched to the square. */
function plateWithHole(element: Element, n: number) {
  const mesh = mappedGrid(n, n, (u, v) => polar((5 / Math.max(...polar(1, v))) ** u, v)),
    [r, t] = ["hypot(x, y)", "atan2(y, x)"];
  const exact = [
    `(3 * x + 2 / ${r} * (3 * cos(${t}) + cos(3 * ${t})) - 2 / ${r}^3 * cos(3 * ${t})) / 9.6e7`,
    `(-y + 2 / ${r} * (sin(3 * ${t}) - sin(${t})) - 2 / ${r}^3 * sin(3 * ${t})) / 9.6e7`,
  ];
  const solution = solve({
    mesh,
    element,
    exact,
    physics: elasticity({ ...STEEL, plane: "strain" }),
    boundary: [...SYMMETRY, { on: "right", traction: "exact" }],
  });
  return {
    l2: solution.errors().relativeL2,
    energy: energyError(solution, exact, PLANE_STRAIN),
    peak: solution.stress([1e-3, 1.0001])[0],
  };
}

function cylinder(n: number) {
  const exact = ["x", "y"].map((axis) => `${axis} / 24000 * (0.75 + 31.25 / (x^2 + y^2))`),
    mesh = mappedGrid(n - 1, n - 1, (u, v) => polar(1 + 4 * u, v), false);
  const solution = solve({
    mesh,
    element: published(),
    exact,
    physics: elasticity(STEEL),
    boundary: [...SYMMETRY, { on: "left", pressure: 3e4 }],
  });
  return { ...solution.errors(), energy: energyError(solution, exact, PLANE_STRESS) };
}

/** K_I / σ √(π a) of the upper half of a strip, for each domain. */
function edgeCrack(mesh: Mesh, element: Element, domains: number[][]) {
  const boundary = [
    { where: "y == 8", traction: [0, 1] },
    { where: "y == 0 && x > 3.5", value: [null, 0] },
    { at: [7, 0], value: [0, 0] },
  ];
  const solution = solve({ mesh, element, physics: elasticity({ ...STEEL, plane: "strain" }), boundary });
  return domains.map(
    ([a, b]) =>
      crackIntegrals(solution, { tip: [3.5, 0], weight: `max(0, 1 - abs(x - 3.5) / ${a}) * max(0, 1 - y / ${b})` })
        .kI! / Math.sqrt(3.5 * Math.PI),
  );
}

/** The regular nodes, with 13 graded rings in place of those near the tip. */
function focused(regular: Mesh) {
  const far = Array.from({ length: regular.vertexCount }, (_, v) => [
    ...regular.vertices.subarray(2 * v, 2 * v + 2),
  ]).filter(([x, y]) => Math.hypot(x - 3.5, y) > 3.45);
  const rings = Array.from({ length: 13 * 16 }, (_, k) => {
    const r = 3.5 * ((1 + Math.floor(k / 16)) / 14) ** 3,
      v = (2 * (k % 16)) / 15;
    return [3.5 + polar(r, v)[0], v === 2 ? 0 : polar(r, v)[1]];
  });
  return cloudMesh([[3.5, 0], ...far, ...rings]);
}

export const paper: Paper = {
  citation: "Sukumar, Moran and Belytschko (1998), The natural element method in solid mechanics",
  notes: [
    "The paper's irregular node sets are not given, and its convergence data are only plots. Figures are for its plain 3-point rule unless they say otherwise.",
    "Sibson coordinates are C1 across circumcircles, not C∞. A cavity that stops at the boundary makes them linear on concave edges too.",
    "The cylinder's errors depend on the diagonals of its polar grid, which are random here. The crack's focused nodes are our own, graded to suit its singularity.",
    "The figures that Table IV gives for linear triangles are not reproduced.",
  ],
  experiments: [
    {
      name: "Patch tests on 5 × 5 nodes (Tables II and III)",
      run() {
        const [few, many] = [3, 25].map((points) => patch(published({ quadrature: { points } })));
        const within = (result: string, ours: number, figure: number) => ({
          result,
          ours,
          published: `${figure}, to a factor 3`,
          holds: Math.abs(Math.log(ours / figure)) < Math.log(3),
        });
        return [
          within("displacement, 3 points: L2", few[0], 7.5e-4),
          within("displacement, 25 points: L2", many[0], 8.4e-5),
          within("equilibrium, 3 points: energy", few[1], 4.5e-3),
          within("equilibrium, 25 points: energy", many[1], 4.4e-4),
          below("both, with corrected gradients", Math.max(...patch(naturalNeighbor())), 1e-12),
        ];
      },
    },
    {
      name: "Cantilever",
      isSlow: true,
      run: () =>
        [
          [4, 2.477e-2, 1.407e-1],
          [8, 6.22e-3, 6.932e-2],
          [16, 1.548e-3, 3.43e-2],
          [20, 9.896e-4, 2.738e-2],
        ]
          .flatMap(([n, ...figures]) =>
            cantilever(published(), n).map((error, k) =>
              near(`${4 * n + 1} × ${n + 1}: ${k ? "energy" : "L2"}`, error, figures[k], 2e-3, "recomputed"),
            ),
          )
          .concat(near("17 × 5, linear triangles: energy", cantilever(lagrange(), 4)[1], 4.124e-1, 2e-3, "recomputed")),
    },
    {
      name: "Plate with a hole",
      isSlow: true,
      run() {
        const steps = [10, 18, 36],
          sizes = steps.map((n) => 1 / n),
          runs = steps.map((n) => plateWithHole(published(), n));
        return [
          rate(
            "L2 rate",
            sizes,
            runs.map(({ l2 }) => l2),
            2,
            0.2,
          ),
          rate(
            "energy rate",
            sizes,
            runs.map(({ energy }) => energy),
            1,
            0.2,
          ),
          above(
            "energy error of linear triangles, over ours",
            plateWithHole(lagrange(), 18).energy / runs[1].energy,
            1,
          ),
          near("stress at the hole, 1369 nodes", runs[2].peak, 3, 0.05),
        ];
      },
    },
    {
      name: "Cylinder under pressure",
      isSlow: true,
      run: () =>
        [
          [13, 6.2e-3, 9.1e-2],
          [25, 1.5e-3, 4.8e-2],
          [49, 3.8e-4, 2.8e-2],
        ].flatMap(([n, l2, energy]) => {
          const errors = cylinder(n);
          return [
            near(`${n} × ${n}: L2`, errors.relativeL2, l2, 0.15, "recomputed"),
            near(`${n} × ${n}: energy`, errors.energy, energy, 0.2, "recomputed"),
            ...(n === 49 ? [near("L2 norm of the exact solution", errors.l2 / errors.relativeL2, 2.462e-3, 1e-3)] : []),
          ];
        }),
    },
    {
      name: "Inclusion with an eigenstrain",
      run: () => [
        below("largest error of u_r", inclusion(published()), 0.02),
        below("the same with corrected gradients", inclusion(naturalNeighbor()), 0.02),
      ],
    },
    {
      name: "Edge crack (Table IV)",
      run() {
        const regular = mappedGrid(10, 8, (u, v) => [7 * u, 8 * v]),
          domains = [
            [2.8, 3, 2.5241],
            [2.8, 5, 2.536],
            [3.5, 5, 2.531],
            [3.5, 6, 2.5339],
            [3.5, 8, 2.5375],
          ];
        const fine = edgeCrack(focused(regular), published(), [
          [1, 2],
          [1, 4],
          [1, 6],
          [1, 8],
          [3.5, 8],
        ]);
        return [
          ...edgeCrack(regular, published(), domains).map((k, i) =>
            near(`99 nodes, domain ${domains[i][0]} × ${domains[i][1]}: K_I`, k, domains[i][2], 0.02),
          ),
          near(
            `${focused(regular).vertexCount} nodes that crowd at the tip: K_I`,
            fine[4],
            2.8264,
            0.015,
            "the paper has 2.787",
          ),
          below("its spread over five domains", Math.max(...fine) / Math.min(...fine) - 1, 0.002),
        ];
      },
    },
  ],
};
