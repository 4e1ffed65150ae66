import { diffusion, directSerendipity, gridMesh, type Mesh, solve } from "../../src/index.ts";
import { unitCube } from "../support/meshes.ts";
import { solidTiling } from "../support/solids.ts";
import { type Experiment, near, type Paper, rate } from "./paper.ts";

/** Tables 2 to 4: the order, n, and the relative L2 and H1 errors. */
// prettier-ignore
const TABLES = {
  smooth: [
    [1, 4, 7.688e-2, 2.438e-1], [1, 8, 1.878e-2, 1.204e-1], [1, 12, 8.333e-3, 8.022e-2],
    [2, 4, 5.453e-3, 2.778e-2], [2, 8, 6.935e-4, 6.739e-3],
    [3, 4, 1.445e-3, 9.693e-3], [3, 8, 9.020e-5, 1.187e-3],
    [4, 4, 1.882e-4, 1.362e-3], [4, 8, 5.843e-6, 8.555e-5],
  ],
  marching: [
    [1, 4, 7.682e-2, 2.437e-1], [1, 8, 1.879e-2, 1.204e-1],
    [2, 4, 7.032e-3, 3.922e-2], [2, 8, 7.089e-4, 7.322e-3],
    [3, 4, 5.219e-3, 3.070e-2], [3, 8, 2.410e-4, 3.436e-3],
    [4, 4, 5.912e-4, 4.121e-3], [4, 8, 1.603e-5, 2.478e-4],
  ],
  diamond: [
    [1, 4, 7.691e-2, 2.440e-1], [1, 8, 1.873e-2, 1.202e-1],
    [2, 4, 6.158e-3, 3.407e-2], [2, 8, 7.081e-4, 7.111e-3],
    [3, 4, 3.747e-3, 2.589e-2], [3, 8, 2.281e-4, 3.197e-3],
    [4, 4, 4.831e-4, 3.598e-3], [4, 8, 1.612e-5, 2.417e-4],
  ],
};
type Supplement = keyof typeof TABLES;
const SUPPLEMENTS = Object.keys(TABLES) as Supplement[];

function poisson(mesh: Mesh, order: number, supplement: Supplement) {
  const solution = solve({
    mesh,
    element: directSerendipity({ order, supplement }),
    physics: diffusion(),
    exact: "sin(pi*x) * sin(pi*y) * sin(pi*z)",
    manufactured: true,
  });
  return { unknowns: solution.unknowns, ...solution.errors() };
}

function tableRows(supplement: Supplement, [order, n, ...published]: number[]) {
  const { relativeL2, relativeH1 } = poisson(solidTiling("frusta")(n), order, supplement),
    name = `order ${order}, n = ${n}`;
  const isMisprint = supplement === "diamond" && order === 2 && n === 4,
    [l2, h1] = isMisprint ? [6.813e-3, 3.711e-2] : published,
    note = isMisprint ? "recomputed" : undefined;
  const coarse = n === 4 ? 0.07 : n === 8 ? 0.02 : 0.01,
    tolerances = order === 1 ? [coarse, coarse] : order === 4 ? [0.015, 0.005] : [0.003, 0.003];
  return [
    near(`${name}: L2`, relativeL2, l2, tolerances[0], note),
    near(`${name}: H1`, relativeH1, h1, tolerances[1], note),
  ];
}

const regularDistortion = (supplement: Supplement, k: number): Experiment => ({
  name: `Regular distortion, ${supplement} supplements (Table ${k + 2})`,
  isSlow: true,
  run: () => TABLES[supplement].flatMap((row) => tableRows(supplement, row)),
});

export const paper: Paper = {
  citation: "Arbogast and Wang (2023), Direct serendipity finite elements on cuboidal hexahedra",
  notes: [
    "The tables hold relative errors. The last factors of (64) must be powers of λ_y and λ_z.",
    "Order 1 is up to 6% more accurate than published on coarse meshes, and the diamond entry for order 2 and n = 4 is 10% off; an independent computation agrees with ours in both.",
    "The random meshes cannot be recovered, so Tables 5 to 7 are checked by their rates. The finest meshes are left out for time.",
  ],
  experiments: [
    ...SUPPLEMENTS.map(regularDistortion),
    {
      name: "Cubes, n = 4",
      isSlow: true,
      run: () =>
        [
          [125, 6.559e-2, 2.27e-1],
          [425, 4.815e-3, 2.454e-2],
          [725, 1.089e-3, 8.168e-3],
          [1265, 1.594e-4, 1.158e-3],
        ].flatMap(([count, l2, h1], k) => {
          const { unknowns, relativeL2, relativeH1 } = poisson(
              gridMesh({ domain: unitCube, divisions: 4 }),
              k + 1,
              "smooth",
            ),
            name = `order ${k + 1}`;
          return [
            near(`${name}: unknowns`, unknowns, count, 0),
            near(`${name}: L2`, relativeL2, l2, 0.003, "recomputed"),
            near(`${name}: H1`, relativeH1, h1, 0.003, "recomputed"),
          ];
        }),
    },
    {
      name: "Random distortion (Tables 5 to 7)",
      isSlow: true,
      run: () =>
        // The published slopes from n = 4 to 8, in L2 and H1.
        (
          [
            ["smooth", 1, 2.06, 1.03],
            ["smooth", 2, 3.03, 2.1],
            ["smooth", 3, 4.14, 3.08],
            ["marching", 2, 3.4, 2.51],
            ["diamond", 2, 3.32, 2.45],
          ] as const
        ).flatMap(([supplement, order, l2, h1]) => {
          const runs = [solidTiling("flatHexahedra", 0.075)(4), solidTiling("flatHexahedra", 0.063)(8)].map((mesh) =>
              poisson(mesh, order, supplement),
            ),
            sizes = [1 / 4, 1 / 8],
            name = `${supplement}, order ${order}`;
          return [
            rate(
              `${name}: L2`,
              sizes,
              runs.map((run) => run.relativeL2),
              l2,
              0.3,
            ),
            rate(
              `${name}: H1`,
              sizes,
              runs.map((run) => run.relativeH1),
              h1,
              0.3,
            ),
          ];
        }),
    },
  ],
};
