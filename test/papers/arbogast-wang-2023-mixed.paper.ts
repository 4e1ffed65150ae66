import { diffusion, directMixed, type DirectMixedOptions, type Mesh, solve, voronoiMesh } from "../../src/index.ts";
import { unitSquare } from "../support/meshes.ts";
import { near, type Paper, rate } from "./paper.ts";

const NORMS = ["p", "u", "div u"];
const smoothed = (n: number) => voronoiMesh({ domain: unitSquare, cells: n * n, smoothing: 300 });

function errors(mesh: Mesh, r: number, s: number, supplement?: DirectMixedOptions["supplement"]): number[] {
  const element = directMixed({ order: r, space: s < r ? "reduced" : "full", supplement });
  const found = solve({
    mesh,
    element,
    physics: diffusion(),
    exact: "sin(pi*x) * sin(pi*y)",
    manufactured: true,
  }).errors();
  return [found.relativeL2, found.relativeFlux!, found.relativeDivergence!];
}

// Tables 7 and 8, with the centroid fan: r, s and the errors for n = 10.
// prettier-ignore
const TABLE = [
  [0, 0, 1.281e-1, 6.389e-2, 1.26e-1], [1, 1, 8.635e-3, 2.003e-3, 8.634e-3], [2, 2, 3.881e-4, 1.007e-4, 3.881e-4], [3, 3, 1.294e-5, 3.537e-6, 1.294e-5],
  [1, 0, 1.29e-1, 1.775e-2, 1.26e-1], [2, 1, 8.635e-3, 5.21e-4, 8.634e-3], [3, 2, 3.881e-4, 2.021e-5, 3.881e-4],
];

// Tables 5 and 6: the errors of u in V(2, 1) and V(1, 1) for n = 18.
// prettier-ignore
const SUPPLEMENTS = [
  ["rational", 8.492e-5, 4.895e-4], ["vertexFan", 8.876e-5, 5.542e-4], ["centroidFan", 8.85e-5, 5.226e-4], ["midpoint", 8.895e-5, 7.505e-4], ["trisection", 8.973e-5, 7.917e-4],
] as const;

export const paper: Paper = {
  citation:
    "Arbogast and Wang (2023), Construction of supplemental functions for direct serendipity and mixed finite elements on polygons: the mixed spaces",
  notes: [
    "The paper's errors are relative, and its meshes are lost, so ours are other smoothed Voronoi meshes of n² cells.",
    "In the full spaces the flux converges faster than order r + 1 on such regular meshes, in the paper too.",
  ],
  experiments: [
    {
      name: "Errors, n = 10",
      run() {
        const mesh = smoothed(10);
        return TABLE.flatMap(([r, s, ...published]) =>
          errors(mesh, r, s).map((error, k) => near(`V(${r}, ${s}): ${NORMS[k]}`, error, published[k], 0.3)),
        );
      },
    },
    {
      name: "Rates, n = 10 to 22",
      isSlow: true,
      run() {
        const sizes = [10, 14, 18, 22],
          meshes = sizes.map(smoothed);
        return TABLE.flatMap(([r, s]) => {
          const all = meshes.map((mesh) => errors(mesh, r, s));
          return [s + 1, r + 1, s + 1].map((order, k) =>
            rate(
              `V(${r}, ${s}): ${NORMS[k]}`,
              sizes.map((n) => 1 / n),
              all.map((each) => each[k]),
              order,
              k === 1 && r === s ? 0.5 : 0.15,
            ),
          );
        });
      },
    },
    {
      name: "The five supplements, n = 18",
      isSlow: true,
      run() {
        const mesh = smoothed(18);
        return SUPPLEMENTS.flatMap(([name, reduced, full]) => [
          near(`V(2, 1), ${name}: u`, errors(mesh, 2, 1, name)[1], reduced, 0.3),
          near(`V(1, 1), ${name}: u`, errors(mesh, 1, 1, name)[1], full, 0.3),
        ]);
      },
    },
  ],
};
