import { patternNodes } from "../../src/elements/square-patterns.ts";
import {
  assemble,
  box,
  crackIntegrals,
  diffusion,
  elasticity,
  interpolateAdaptive,
  laplace,
  polygon,
  quadtreeMesh,
  solve,
  solveAdaptive,
} from "../../src/index.ts";
import { singleCell, unitSquare } from "../support/meshes.ts";
import { above, below, near, type Paper, rate } from "./paper.ts";

const element = laplace({ stored: true });
const stiffnessOf = (mask: number) =>
  assemble({ mesh: singleCell(patternNodes(mask)), element, physics: diffusion() }).stiffness;
const lShape = polygon({
  points: [
    [0, 0],
    [1, 0],
    [1, 1],
    [-1, 1],
    [-1, -1],
    [0, -1],
  ],
});
const corner = "hypot(x, y)^(2/3) * sin(2/3 * (atan2(y, x) + (y < 0 ? 2*pi : 0)))";
const bump = (x0: number) => `exp(-((x - ${x0})^2 + y^2) / 0.25)`;

function effectivity(domain: typeof lShape, divisions: number, exact: string, maxUnknowns: number) {
  const { history } = solveAdaptive({
    mesh: quadtreeMesh({ domain, divisions }),
    element,
    physics: diffusion(),
    exact,
    manufactured: true,
    oscillation: false,
    marking: "maximum",
    maxUnknowns,
  });
  return history.at(-1)!.estimate / history.at(-1)!.errors!.h1;
}

/** The tip field of one mode, imposed on the outside of a slit square. */
function tipFactors(mode: number, levels: number) {
  const poisson = 1000 / 2800,
    kappa = 3 - 4 * poisson,
    size = "sqrt(hypot(x, y) / (2*pi)) / 800";
  const field = (theta: string) =>
    mode === 0
      ? ["cos", "sin"].map((f) => `${size} * (${kappa} - cos(${theta})) * ${f}(${theta} / 2)`)
      : [
          `${size} * (${kappa + 2} + cos(${theta})) * sin(${theta} / 2)`,
          `-${size} * (${kappa - 2} + cos(${theta})) * cos(${theta} / 2)`,
        ];
  const domain = box({
    min: [-1, -1],
    max: [1, 1],
    slits: [
      {
        points: [
          [-1, 0],
          [0, 0],
        ],
      },
    ],
  });
  const mesh = quadtreeMesh({ domain, divisions: 8, where: "x == 0 && y == 0", levels });
  const boundary = [
    { where: "y > 0 && max(abs(x), y) == 1", value: field("atan2(abs(y), x)") },
    { where: "y < 0 && max(abs(x), -y) == 1", value: field("(-atan2(abs(y), x))") },
  ];
  const solution = solve({
    mesh,
    element,
    physics: elasticity({ young: 800 * (1 + poisson), poisson, plane: "strain" }),
    boundary,
  });
  return {
    nodes: mesh.vertexCount,
    ...crackIntegrals(solution, { tip: [0, 0], weight: "max(abs(x), abs(y)) <= 0.25" }),
  };
}

function edgeCrack(across: number) {
  const domain = box({
    min: [0, -2],
    max: [1, 2],
    slits: [
      {
        points: [
          [0, 0],
          [0.5, 0],
        ],
      },
    ],
  });
  const mesh = quadtreeMesh({ domain, divisions: [across, 4 * across], where: "x == 0.5 && y == 0", levels: 4 });
  const boundary = [
    { on: "top", traction: [0, 1] },
    { on: "bottom", value: [null, 0] },
    { at: [0, -2], value: [0, 0] },
  ];
  return (
    crackIntegrals(solve({ mesh, element, physics: elasticity({ young: 1, poisson: 0.3 }), boundary }), {
      tip: [0.5, 0],
    }).kI! / Math.sqrt(Math.PI / 2)
  );
}

export const paper: Paper = {
  citation:
    "Tabarraei and Sukumar (2007), Adaptive computations using material forces and residual-based error estimators on quadtree meshes",
  notes: [
    "The estimator (12) as printed has an effectivity of √24 on squares; we divide its square by 24. Its jump integral diverges at hanging nodes, so it takes two Gauss points per edge. The paper's effectivities of 1.15 to 1.18 depend on that rule.",
    "Table 6 prints 2.72 to 2.78 for the edge crack on 104 to 155 nodes, which we do not reproduce on meshes of that size; we show the approach to the handbook value.",
  ],
  experiments: [
    {
      name: "Stored matrices",
      run: () => [
        ...[0.7477953832, -0.4119294122, -0.085865971, -0.2081693229, -0.0418306771].map((entry, j) =>
          near(`one hanging node: K(1, ${j + 1})`, stiffnessOf(1).values[j], entry, 1e-8, "recomputed"),
        ),
        ...(
          [
            ["one hanging node", 1, 4.1531109452],
            ["two adjacent", 3, 5.8047120746],
            ["two opposite", 5, 5.5941810318],
            ["three", 7, 7.5480196962],
            ["four", 15, 9.7244514061],
          ] as const
        ).map(([name, mask, trace]) => {
          const { rows, values } = stiffnessOf(mask);
          return near(
            `${name}: trace`,
            values.reduce((sum, entry, k) => sum + (k % (rows + 1) ? 0 : entry), 0),
            trace,
            1e-9,
            "recomputed",
          );
        }),
      ],
    },
    {
      name: "Patch test, Table 3",
      run() {
        const mesh = quadtreeMesh({ domain: unitSquare, divisions: 2, size: "0.02 + 0.4 * hypot(x - 0.3, y - 0.6)" });
        return [
          below(
            "stored matrices: relative H1",
            solve({ mesh, element, physics: diffusion(), exact: "x + y", manufactured: true }).errors().relativeH1,
            1e-12,
          ),
        ];
      },
    },
    {
      name: "L-shape",
      run: () =>
        [1.8942476247, 1.8698933376, 1.8603071771, 1.8565133191].map((energy, levels) => {
          const mesh = quadtreeMesh({ domain: lShape, divisions: 4, where: "x == 0 && y == 0", levels });
          const { coefficients } = solve({
            mesh,
            element,
            physics: diffusion(),
            boundary: [{ on: "boundary", value: corner }],
          });
          const forces = assemble({ mesh, element, physics: diffusion() }).stiffness.multiply(coefficients);
          return near(
            `${mesh.vertexCount} nodes: dᵀKd`,
            forces.reduce((sum, force, i) => sum + force * coefficients[i], 0),
            energy,
            1e-8,
            "recomputed",
          );
        }),
    },
    {
      name: "Adaptive L-shape",
      run() {
        const problem = {
          mesh: quadtreeMesh({ domain: lShape, divisions: 4 }),
          element,
          physics: diffusion(),
          boundary: [{ on: "boundary", value: corner }],
          exact: corner,
        };
        const steps = solveAdaptive({ ...problem, oscillation: false, maxUnknowns: 6000 }).history.filter(
          ({ unknowns }) => unknowns > 200,
        );
        return [
          rate(
            "energy error against nodes",
            steps.map(({ unknowns }) => 1 / unknowns),
            steps.map(({ errors }) => errors!.h1),
            0.5,
            0.05,
          ),
        ];
      },
    },
    {
      name: "Effectivity",
      isSlow: true,
      run: () => [
        near(
          "example 1",
          effectivity(unitSquare, 2, "x^5 * y^5 * (1 - x) * (1 - y)", 1600),
          0.92,
          0.05,
          "recomputed; the paper has 1.15",
        ),
        near(
          "one Gaussian",
          effectivity(box({ min: [-4, -4], max: [4, 4] }), 4, bump(0), 3000),
          1,
          0.2,
          "the ideal; the paper has 1.18",
        ),
        near(
          "two Gaussians",
          effectivity(box({ min: [-4, -4], max: [4, 4] }), 4, `${bump(-1)} + ${bump(1)}`, 3000),
          1,
          0.2,
          "the ideal; the paper has 1.17",
        ),
      ],
    },
    {
      name: "Adaptive interpolation",
      run() {
        const mesh = quadtreeMesh({ domain: box({ min: [-1, -1], max: [1, 1] }), divisions: 8 });
        const result = interpolateAdaptive({
          mesh,
          element: laplace(),
          value: "exp(-10 * (x^2 + y^2)) * sin(x) * sin(y)",
          maxSteps: 6,
        });
        return [
          below("largest relative error of a cell", result.error, 0.01),
          below("nodes", result.mesh.vertexCount, 2654, "the paper needs 2653"),
        ];
      },
    },
    {
      name: "Imposed tip field, Table 5",
      run: () =>
        [
          [102, 1.041, 1.05],
          [119, 1.022, 1.031],
          [136, 1.012, 1.021],
          [153, 1.008, 1.011],
        ].flatMap(([nodes, kI, kII], k) => {
          const [opening, sliding] = [0, 1].map((mode) => tipFactors(mode, k + 1));
          return [
            near(`${k + 1} splits: nodes`, opening.nodes, nodes, 1e-3),
            near(`${nodes} nodes: K_I`, opening.kI!, kI, 0.02),
            near(`${nodes} nodes: K_II`, sliding.kII!, kII, 0.02),
          ];
        }),
    },
    {
      name: "Edge crack, Table 6",
      run() {
        const [coarse, middle, fine] = [8, 16, 32].map(edgeCrack);
        return [
          near("8 × 32 cells: K_I / σ√(πa)", coarse, 2.7, 0.01, "recomputed"),
          near("16 × 64 cells", middle, 2.76, 0.01, "recomputed"),
          above("32 × 128 cells", fine, middle, "the value before"),
          below("32 × 128 cells", fine, 2.8264, "the handbook value"),
        ];
      },
    },
  ],
};
