import {
  diffusion,
  directMixed,
  type DirectMixedOptions,
  extrudedMesh,
  gridMesh,
  type Mesh,
  solve,
  tilingMesh,
} from "../../src/index.ts";
import { unitCube, unitSquare } from "../support/meshes.ts";
import { pillars } from "../support/pillars.ts";
import { below, near, type Paper, rate, type Row } from "./paper.ts";

const SPACES = {
  AT0: { order: 0 },
  AT1: { order: 1 },
  "AT1 reduced": { order: 1, space: "reduced" },
  RT0: { order: 0, space: "rt" },
  RT1: { order: 1, space: "rt" },
  BDDF1: { order: 1, space: "bddf" },
  ABF0: { order: 0, space: "abf" },
} satisfies Record<string, DirectMixedOptions>;
type Name = keyof typeof SPACES;
const NORMS = ["p", "u", "div u"];

const cubes = (n: number) => gridMesh({ domain: unitCube, divisions: n });
const trapezoids = (n: number) =>
  extrudedMesh({ mesh: tilingMesh({ domain: unitSquare, divisions: n, pattern: "trapezoids" }), height: 1, layers: n });

function errors(name: Name, mesh: Mesh): number[] {
  const exact = "cos(pi*x) * cos(pi*y) * cos(pi*z)";
  const { l2, flux, divergence } = solve({
    mesh,
    element: directMixed(SPACES[name]),
    physics: diffusion(),
    exact,
    manufactured: true,
  }).errors();
  return [l2, flux!, divergence!];
}

// The paper's Tables 2 and 5, for n = 2, 6 and 12.
// prettier-ignore
const CUBES: [Name[], number[][]][] = [
  [["AT0", "RT0"], [[2.417e-1, 1.136, 7.156], [9.11e-2, 4.078e-1, 2.697], [4.609e-2, 2.052e-1, 1.365]]],
  [["RT1"], [[5.419e-2, 2.44e-1, 1.603], [6.231e-3, 2.773e-2, 1.845e-1], [1.562e-3, 6.945e-3, 4.626e-2]]],
  [["AT1"], [[1.171e-1, 4.358e-1, 3.465], [1.505e-2, 5.164e-2, 4.455e-1], [3.814e-3, 1.298e-2, 1.129e-1]]],
  [["AT1 reduced", "BDDF1"], [[2.417e-1, 5.611e-1, 7.156], [9.114e-2, 8.601e-2, 2.697], [4.61e-2, 2.249e-2, 1.365]]],
  [["ABF0"], [[1.125e-2, 2.523e-1, 2.578e-1], [3.036e-4, 2.786e-2, 8.389e-3], [3.548e-5, 6.953e-3, 1.031e-3]]],
];

function cubeRows(level: number): Row[] {
  const n = [2, 6, 12][level],
    mesh = cubes(n);
  return CUBES.flatMap(([names, table]) =>
    names.flatMap((name) =>
      errors(name, mesh).map((error, k) =>
        near(
          `${name}, n = ${n}: ${NORMS[k]}`,
          error,
          table[level][k],
          name === "ABF0" && k > 0 ? 0.01 : 0.001,
          name === "ABF0" && k === 0 ? "recomputed" : undefined,
        ),
      ),
    ),
  );
}

// prettier-ignore
const PILLARS: [Name, number[], number[]?][] = [
  ["AT0", [4.753e-2, 2.117e-1, 1.407], [1, 1, 1]],
  ["AT1", [4.022e-3, 1.381e-2, 1.191e-1], [2, 2, 2]],
  ["AT1 reduced", [4.754e-2, 2.5e-2, 1.407], [1, 2, 1]],
  ["RT0", [4.768e-2, 2.605e-1, 1.986]],
  ["RT1", [1.814e-3, 1.329e-2, 1.235e-1]],
  ["BDDF1", [4.769e-2, 4.111e-2, 1.986]],
];

const rates = (name: Name, coarse: number[], fine: number[], orders: number[]) =>
  orders.map((order, k) => rate(`${name}: rate of ${NORMS[k]}`, [2, 1], [coarse[k], fine[k]], order));
const divergenceRate = (name: Name, coarse: number[], fine: number[], optimal: number) =>
  below(`${name}: rate of div u, which is ${optimal} on cubes`, Math.log2(coarse[2] / fine[2]), optimal - 0.25);

export const paper: Paper = {
  citation: "Arbogast and Tao (2019), Construction of H(div)-conforming mixed finite elements on cuboidal hexahedra",
  notes: [
    "The paper shows its distorted mesh only in a figure, so the figures are for pillars like it.",
    "The printed pressure errors of ABF0 (1.035e-2, 2.961e-4, 3.523e-5) are not reproduced, here or by an independent computation.",
    "Section 5.3 keeps n − 3(r + 1) rows of the flux matrix; it must be 3(r + 1)².",
  ],
  experiments: [
    {
      name: "Dimensions",
      run: () =>
        (
          [
            ["AT0", 7, 756],
            ["AT1", 25, 2268],
            ["AT1 reduced", 19, 2268],
            ["RT1", 44, 3024],
            ["BDDF1", 19, 2268],
            ["ABF0", 68, 3024],
          ] as const
        ).flatMap(([name, local, multipliers]) => {
          const { nodeCount, sharedCount } = directMixed(SPACES[name]).discretise(cubes(6)).space;
          return [
            near(`${name}: functions in a cell`, (nodeCount - sharedCount) / 216, local, 0),
            near(`${name}: multipliers, n = 6`, sharedCount, multipliers, 0),
          ];
        }),
    },
    { name: "Cubes, n = 2", run: () => cubeRows(0) },
    { name: "Cubes, n = 6 and 12", isSlow: true, run: () => [1, 2].flatMap(cubeRows) },
    {
      name: "Pillars without parallel faces, n = 6 to 12",
      isSlow: true,
      run: () => [
        ...PILLARS.flatMap(([name, values, orders]) => {
          const [coarse, fine] = [6, 12].map((n) => errors(name, pillars(n)));
          return [
            ...fine.map((error, k) => near(`${name}, n = 12: ${NORMS[k]}`, error, values[k], 0.001, "recomputed")),
            ...(orders
              ? rates(name, coarse, fine, orders)
              : [divergenceRate(name, coarse, fine, name === "RT1" ? 2 : 1)]),
          ];
        }),
        divergenceRate("ABF0", errors("ABF0", pillars(4)), errors("ABF0", pillars(8)), 3),
      ],
    },
    {
      name: "Extruded trapezoids, n = 6 to 12",
      isSlow: true,
      run: () =>
        PILLARS.flatMap(([name, , orders]) =>
          orders ? rates(name, errors(name, trapezoids(6)), errors(name, trapezoids(12)), orders) : [],
        ),
    },
  ],
};
