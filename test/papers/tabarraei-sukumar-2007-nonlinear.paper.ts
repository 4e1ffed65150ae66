import {
  box,
  crackIntegrals,
  laplace,
  neoHookean,
  quadtreeMesh,
  solve,
  solveAdaptive,
  vem,
  voronoiMesh,
} from "../../src/index.ts";
import { above, below, near, type Paper, type Row } from "./paper.ts";

/** λ = 1000 and μ = 400. */
const physics = neoHookean({ young: (400 * 3800) / 1400, poisson: 1000 / 2800 });
const cracked = (min: number[], max: number[], points: number[][], divisions: number[]) =>
  quadtreeMesh({ domain: box({ min, max, slits: [{ points }] }), divisions });

function patchError(options: object): number {
  const mesh = voronoiMesh({ domain: box({ min: [0, 0], max: [1, 1] }), ...options });
  return solve({
    mesh,
    element: laplace(),
    physics,
    exact: ["x + y", "x + y"],
    boundary: [{ on: "boundary", value: "exact" }],
    steps: 1,
  }).errors().relativeL2;
}

/** Refines by material forces, and compares the last two meshes. */
function adaptCrack(problem: { mesh; boundary; steps: number }, tip: number[], radius: number): Row[] {
  const [before, last] = [4, 5].map(
    (maxSteps) =>
      solveAdaptive({
        ...problem,
        element: laplace({ stored: true }),
        physics,
        estimator: "materialForce",
        marking: "maximum",
        tolerance: 0,
        maxSteps,
      }).solution,
  );
  const [earlier, { j, jFromForces }] = [before, last].map((solution) => crackIntegrals(solution, { tip, radius }));
  const { mesh } = last,
    cells = Array.from({ length: mesh.cellCount }, (_, cell) => cell);
  const atTip = cells.filter((cell) => Math.hypot(...mesh.cellCentre(cell).map((x, k) => x - tip[k])) < radius);
  const splits = (cell: number) => Math.log2(problem.mesh.cellMeasure(0) / mesh.cellMeasure(cell)) / 2;
  const mean = cells.reduce((sum, cell) => sum + splits(cell) * mesh.cellMeasure(cell), 0) / mesh.measure;
  return [
    near("J from material forces / J by the domain integral", jFromForces / j, 1, 1e-6, "said to agree"),
    near("J after five refinements / after four", j / earlier.j, 1, 0.01, "said to settle"),
    above(
      "splits at the tip, beyond the mean over the body",
      Math.max(...atTip.map(splits)) - mean,
      2,
      "refinement gathers there",
    ),
  ];
}

export const paper: Paper = {
  citation:
    "Tabarraei and Sukumar (2007), Adaptive computations using material forces and residual-based error estimators on quadtree meshes: Neo-Hookean solids",
  notes: [
    "The tangent (36) is misprinted; ours is the derivative of the stress (38), and is checked by finite differences.",
    "The nonlinear cracks have only figures. The supports, the moduli and the compact-tension specimen's shape are ours. Supports and loads are spread over short lengths, since a point load has no finite solution; their ends draw refinement too.",
    "The long strip is not in the paper. Its J is the energy per length ahead of the crack (Rivlin and Thomas 1953).",
  ],
  experiments: [
    {
      name: "Patch test, Tables 1 and 2",
      run: () =>
        (
          [
            ["20 cells", { cells: 20 }, 4.68e-9, 3.56e-10],
            ["100 cells", { cells: 100 }, 2.03e-9, 1.73e-10],
            ["500 cells", { cells: 500 }, 1.03e-9, 1.12e-10],
            ["density exp(2x + 2y)", { cells: 100, size: "exp(-x - y)" }, 8.54e-9, 6.81e-10],
            [
              "density peaked at the centre",
              { cells: 100, size: "exp(10 * ((x - 0.5)^2 + (y - 0.5)^2))" },
              1.92e-8,
              1.56e-9,
            ],
          ] as const
        ).flatMap(([name, options, random, centroidal]) => [
          below(`${name}, random: relative L2`, patchError({ ...options, smoothing: 0 }), random),
          below(`${name}, centroidal`, patchError(options), centroidal),
        ]),
    },
    {
      name: "Edge-cracked beam",
      isSlow: true,
      run: () =>
        adaptCrack(
          {
            mesh: cracked(
              [0, 0],
              [8, 2],
              [
                [4, 0],
                [4, 1],
              ],
              [32, 8],
            ),
            boundary: [
              { where: "y < 1e-9 && abs(x - 4) > 3.5", value: [null, 0] },
              { where: "y > 1.999 && abs(x - 4) < 0.5", value: [0, -0.5] },
            ],
            steps: 5,
          },
          [4, 1],
          0.7,
        ),
    },
    {
      name: "Compact-tension specimen",
      isSlow: true,
      run: () =>
        adaptCrack(
          {
            mesh: cracked(
              [0, -0.625],
              [1.25, 0.625],
              [
                [0, 0],
                [0.75, 0],
              ],
              [10, 10],
            ),
            boundary: [
              { where: "x < 1e-9 && abs(y) > 0.25", value: [null, "0.1 * sign(y)"] },
              { at: [1.25, 0], value: [0, 0] },
            ],
            steps: 4,
          },
          [0.75, 0],
          0.35,
        ),
    },
    {
      name: "Edge-cracked strip, stretched by half",
      isSlow: true,
      run: () =>
        adaptCrack(
          {
            mesh: cracked(
              [0, -2],
              [1, 2],
              [
                [0, 0],
                [0.5, 0],
              ],
              [8, 32],
            ),
            boundary: [
              { on: "bottom", value: [null, 0] },
              { on: "top", value: [null, 2] },
              { at: [1, -2], value: [0, 0] },
            ],
            steps: 10,
          },
          [0.5, 0],
          0.4,
        ),
    },
    {
      name: "Long strip between grips",
      isSlow: true,
      run() {
        const { solution } = solveAdaptive({
          mesh: cracked(
            [-4, -0.5],
            [4, 0.5],
            [
              [-4, 0],
              [0, 0],
            ],
            [64, 8],
          ),
          element: vem(),
          physics,
          boundary: [
            { on: ["top", "bottom"], value: [0, "0.3 * y"] },
            { on: "right", value: [0, null] },
          ],
          steps: 3,
          maxUnknowns: 5000,
        });
        const log = Math.log(1.3);
        return [
          near(
            "J",
            crackIntegrals(solution, { tip: [0, 0] }).j,
            200 * (1.3 ** 2 - 1) - 400 * log + 500 * log ** 2,
            0.01,
            "closed form",
          ),
        ];
      },
    },
  ],
};
