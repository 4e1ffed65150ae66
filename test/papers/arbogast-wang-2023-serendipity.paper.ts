import {
  diffusion,
  directSerendipity,
  type DirectSerendipityOptions,
  gridMesh,
  type Mesh,
  solve,
  voronoiMesh,
} from "../../src/index.ts";
import { shapeRegularity } from "../../src/mesh/regularity.ts";
import { unitSquare } from "../support/meshes.ts";
import { above, near, type Paper, rate } from "./paper.ts";

const errors = (mesh: Mesh, options: DirectSerendipityOptions) =>
  solve({
    mesh,
    element: directSerendipity(options),
    physics: diffusion(),
    exact: "sin(pi*x) * sin(pi*y)",
    manufactured: true,
  }).errors();
const meshes = new Map<number, Mesh>();
const smoothed = (n: number) =>
  meshes.get(n) ?? meshes.set(n, voronoiMesh({ domain: unitSquare, cells: n * n, smoothing: 300 })).get(n)!;

// prettier-ignore
const SQUARES = [[1.52e-2, 1.132e-1], [4.914e-4, 5.784e-3], [3.609e-5, 6.921e-4]];
/** L2 and then H1, for orders 2 to 5. The rational entries of order 5 are those that round-off spoiled. */
// prettier-ignore
const TABLE_4 = {
  rational: [[3.452e-5, 7.927e-7, 1.53e-8], [1.018e-3, 3.144e-5, 6.952e-7]],
  vertexFan: [[3.554e-5, 1.073e-6, 2.108e-8, 4.637e-10], [1.059e-3, 4.199e-5, 9.959e-7, 2.184e-8]],
  centroidFan: [[3.409e-5, 8.964e-7, 1.823e-8, 4.13e-10], [1.013e-3, 3.783e-5, 8.785e-7, 1.981e-8]],
  midpoint: [[6.82e-5, 1.697e-6, 3.095e-8, 6.11e-10], [1.976e-3, 6.334e-5, 1.59e-6, 3.076e-8]],
  trisection: [[7.072e-5, 1.866e-6, 3.367e-8, 5.83e-10], [2.059e-3, 6.895e-5, 1.71e-6, 3.008e-8]],
};

/** For orders 2 to 5: L2 and H1 on 10², 14², 18² and 22² cells. The spoiled rational row is replaced by the fan's. */
// prettier-ignore
const TABLES_2_AND_3 = {
  rational: [
    [[0.000216, 7.329e-5, 3.452e-5, 1.863e-5], [0.003561, 0.001683, 0.001018, 0.0006712]],
    [[8.859e-6, 2.175e-6, 7.927e-7, 3.555e-7], [0.0001933, 6.724e-5, 3.144e-5, 1.73e-5]],
    [[3.467e-7, 5.644e-8, 1.53e-8, 5.314e-9], [8.53e-6, 1.973e-6, 6.952e-7, 2.969e-7]],
    [[1.73e-8, 1.964e-9, 4.134e-10, 1.243e-10], [4.394e-7, 7.098e-8, 1.981e-8, 7.233e-9]],
  ],
  centroidFan: [
    [[0.0002144, 7.165e-5, 3.409e-5, 1.841e-5], [0.003552, 0.00166, 0.001013, 0.0006696]],
    [[1.031e-5, 2.518e-6, 8.964e-7, 4.045e-7], [0.000239, 8.343e-5, 3.783e-5, 2.114e-5]],
    [[3.972e-7, 6.622e-8, 1.823e-8, 6.239e-9], [1.027e-5, 2.439e-6, 8.785e-7, 3.689e-7]],
    [[1.73e-8, 1.964e-9, 4.134e-10, 1.243e-10], [4.394e-7, 7.098e-8, 1.981e-8, 7.233e-9]],
  ],
};

export const paper: Paper = {
  citation:
    "Arbogast and Wang (2023), Construction of supplemental functions for direct serendipity and mixed finite elements on polygons: the serendipity elements",
  notes: [
    "The tables' errors are relative, which the text does not say. Their Voronoi seeds are lost, so ours are other smoothed meshes of as many cells.",
    "The paper's nodal basis loses accuracy on short edges. Ours is hierarchical, so its poor rational result of order 5 on 18² cells is left out, and its rate is held to that of the fan.",
    "Rates are fitted against 1 / n over all four meshes, for the tables' errors and ours alike.",
  ],
  experiments: [
    {
      name: "8 × 8 squares",
      run: () =>
        (["rational", "centroidFan"] as const).flatMap((supplement) =>
          SQUARES.flatMap(([l2, h1], k) => {
            const { relativeL2, relativeH1 } = errors(gridMesh({ domain: unitSquare, divisions: 8 }), {
              order: k + 1,
              supplement,
            });
            return [
              near(`${supplement} ${k + 1}: L2`, relativeL2, l2, 0.001, "recomputed"),
              near(`${supplement} ${k + 1}: H1`, relativeH1, h1, 0.001, "recomputed"),
            ];
          }),
        ),
    },
    {
      name: "Table 1: shape regularity of smoothed meshes without short edges",
      isSlow: true,
      run: () =>
        [6, 10, 18].map((n) =>
          above(
            `${n}² cells`,
            shapeRegularity(voronoiMesh({ domain: unitSquare, cells: n * n, shortestEdge: 0.3 })),
            0.115,
            "the least in the table",
          ),
        ),
    },
    {
      name: "Tables 2 and 3: rates on Voronoi meshes",
      isSlow: true,
      run() {
        const sides = [10, 14, 18, 22],
          sizes = sides.map((n) => 1 / n);
        return (["rational", "centroidFan"] as const).flatMap((supplement) =>
          [2, 3, 4, 5].flatMap((order) => {
            const found = sides.map((n) => errors(smoothed(n), { order, supplement }));
            const [l2Rate, h1Rate] = TABLES_2_AND_3[supplement][order - 2].map(
              (published) => rate("", sizes, published, 0).ours,
            );
            return [
              rate(
                `${supplement} ${order}: L2`,
                sizes,
                found.map(({ l2 }) => l2),
                l2Rate,
                0.3,
              ),
              rate(
                `${supplement} ${order}: H1`,
                sizes,
                found.map(({ h1 }) => h1),
                h1Rate,
                0.3,
              ),
            ];
          }),
        );
      },
    },
    {
      name: "Table 4: the five supplements on 18² cells",
      isSlow: true,
      run() {
        const mesh = smoothed(18);
        return Object.entries(TABLE_4).flatMap(([supplement, [l2, h1]]) =>
          l2.flatMap((_, k) => {
            const { relativeL2, relativeH1 } = errors(mesh, {
              order: k + 2,
              supplement: supplement as keyof typeof TABLE_4,
            });
            return [
              near(`${supplement} ${k + 2}: L2`, relativeL2, l2[k], 0.3),
              near(`${supplement} ${k + 2}: H1`, relativeH1, h1[k], 0.3),
            ];
          }),
        );
      },
    },
  ],
};
