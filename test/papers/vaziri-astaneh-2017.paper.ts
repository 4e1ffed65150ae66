import {
  cutMesh,
  diffusion,
  dpg,
  type DpgOptions,
  type ErrorNorms,
  gridMesh,
  type Mesh,
  solve,
  solveAdaptive,
  tilingMesh,
  voronoiMesh,
} from "../../src/index.ts";
import { unitSquare } from "../support/meshes.ts";
import { above, below, near, type Paper, rate } from "./paper.ts";

const ORDERS = [1, 2, 3, 4];
const squares = (n: number) => gridMesh({ domain: unitSquare, divisions: n });
const darts = (n: number) => tilingMesh({ domain: unitSquare, divisions: n, pattern: "darts" });
const voronoi = (n: number) => voronoiMesh({ domain: unitSquare, cells: n * n });

/** The paper's (3.1): the L2 error of u and the flux together, relative to their norm. */
const relativeError = ({ l2, flux, relativeL2, relativeFlux }: ErrorNorms) =>
  Math.hypot(l2, flux!) / Math.hypot(l2 / relativeL2, flux! / relativeFlux!);

const sine = (mesh: Mesh, options: DpgOptions) => ({
  mesh,
  element: dpg(options),
  physics: diffusion(),
  exact: "sin(pi*x) * sin(pi*y)",
  manufactured: true,
});
const sineError = (mesh: Mesh, options: DpgOptions) => relativeError(solve(sine(mesh, options)).errors());

// prettier-ignore
const RECOMPUTED = [
  [3.145e-1, 1.5955e-1, 2.5211e-1, 1.2762e-1, 3.639e-1],
  [6.002e-2, 1.5189e-2, 3.5623e-2, 9.0805e-3, 4.067e-2],
  [7.511e-3, 9.5471e-4, 4.0523e-3, 5.1399e-4, 2.139e-3],
  [7.1562e-4, 4.5395e-5, 3.4525e-4, 2.1944e-5, 1.059e-4],
];

function interfaceError(n: number, order: number): number {
  const angle = Math.atan(1 / 0.65),
    [c, s] = [Math.cos(angle), Math.sin(angle)];
  const along = `(${c} * (x - 0.12) + ${s} * y)`,
    across = `(${c} * y - ${s} * (x - 0.12))`,
    wave = `sin(pi * ${along}) * sin(pi * ${across})`;
  const exact = `(${across} < 0 ? 5 : 1) * ${wave}`;
  return relativeError(
    solve({
      mesh: cutMesh({ mesh: squares(n), levelSet: across }),
      element: dpg({ order }),
      physics: diffusion({ source: `10 * pi^2 * ${wave}`, conductivity: 1, regions: { outside: { conductivity: 5 } } }),
      boundary: [{ on: "boundary", value: exact }],
    }).errors(exact),
  );
}

const PEAKS = [0.25, 0.75];
const STRATEGIES = [
  ["constrained quadtree", squares, { space: "box", hangingNodes: "constrained" }, true],
  ["quadrilaterals with hanging vertices", squares, { space: "box" }, false],
  ["polygons", voronoi, {}, false],
] as const;

function adaptiveRows([name, start, options, balance]: (typeof STRATEGIES)[number]) {
  const exact = PEAKS.map((m) => `exp(-((x - ${m})^2 + (y - ${m})^2) / 0.002) / (0.002 * pi)`).join(" + ");
  const {
    history,
    solution: { mesh },
  } = solveAdaptive({
    mesh: start(4),
    element: dpg({ order: 6, enrichment: 2, ...options }),
    physics: diffusion(),
    exact,
    manufactured: true,
    maxUnknowns: 30_000,
    maxSteps: 8,
    oscillation: false,
    marking: "maximum",
    fraction: 0.5,
    balance,
  });
  const { errors, estimate, unknowns } = history.at(-1)!,
    centres = Array.from({ length: mesh.cellCount }, (_, cell) => mesh.cellCentre(cell));
  const nearPeaks = centres.filter(([x, y]) => PEAKS.some((m) => Math.hypot(x - m, y - m) < 0.15));
  return [
    below(`${name}: error after ${history.length - 1} steps, with ${unknowns} unknowns`, relativeError(errors!), 1e-4),
    above(
      `${name}: share of the cells that are near the peaks, on 14% of the area`,
      nearPeaks.length / mesh.cellCount,
      0.5,
    ),
    near(`${name}: estimate over error`, estimate / Math.hypot(errors!.l2, errors!.flux!), 1, 0.5),
  ];
}

export const paper: Paper = {
  citation:
    "Vaziri Astaneh, Fuentes, Mora and Demkowicz (2017), High-order polygonal discontinuous Petrov-Galerkin (PolyDPG) methods using ultraweak formulations",
  notes: [
    "The paper has no tables and shows its meshes only in figures, so the figures are rates, and values from an independent computation.",
    "The interface is the line y′ = 0, which suits the cells that the paper describes; as printed, x′ = 0 only clips a corner.",
  ],
  experiments: [
    {
      name: "Squares and darts",
      run: () =>
        ORDERS.flatMap((order) => {
          const options = { order, enrichment: 2 },
            expected = RECOMPUTED[order - 1];
          const { estimate } = solveAdaptive({ ...sine(squares(8), options), oscillation: false, maxSteps: 0 })
            .history[0];
          return [
            ...[squares(4), squares(8), darts(4), darts(8)].map((mesh, k) =>
              near(
                `p = ${order}, ${k < 2 ? "squares" : "darts"}, n = ${k % 2 ? 8 : 4}`,
                sineError(mesh, options),
                expected[k],
                0.001,
                "recomputed",
              ),
            ),
            near(`p = ${order}, squares, n = 8: estimate`, estimate, expected[4], 0.001, "recomputed"),
          ];
        }),
    },
    {
      name: "Voronoi cells, 36 to 576",
      isSlow: true,
      run() {
        const meshes = [6, 12, 24].map(voronoi);
        return ORDERS.map((order) =>
          rate(
            `p = ${order}`,
            [4, 2, 1],
            meshes.map((mesh) => sineError(mesh, { order })),
            order,
          ),
        );
      },
    },
    {
      name: "An interface that cuts a grid, n = 6 to 24",
      isSlow: true,
      run: () =>
        ORDERS.map((order) =>
          rate(
            `p = ${order}`,
            [4, 2, 1],
            [6, 12, 24].map((n) => interfaceError(n, order)),
            order,
          ),
        ),
    },
    { name: "Two Gaussian peaks, p = 6, adaptively", isSlow: true, run: () => STRATEGIES.flatMap(adaptiveRows) },
  ],
};
