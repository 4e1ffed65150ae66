import { distanceToPolygon } from "../../src/geometry/polygon.ts";
import {
  consistencyErrors,
  diffusion,
  type IntegrationOptions,
  massProperties,
  serendipity,
  solve,
  wachspress,
} from "../../src/index.ts";
import { singleCell, tiled } from "../support/meshes.ts";
import { poissonErrors } from "../support/poisson.ts";
import { above, below, near, type Paper, rate } from "./paper.ts";

// prettier-ignore
const TILE = [
  [[0, 0], [0.5, 0], [0.4, 0.4], [0, 0.5]], [[1, 0.5], [1, 1], [0.5, 1], [0.6, 0.6]],
  [[0.5, 0], [1, 0], [1, 0.5], [0.6, 0.6], [0.4, 0.4]], [[0.5, 1], [0, 1], [0, 0.5], [0.4, 0.4], [0.6, 0.6]],
];
const meshOf = (level: number) => tiled(TILE, 2 ** (level - 1));

/** Each scheme takes order × order Gauss points on a piece, but for exact integration, which takes 12 × 12. */
function elementOf(order: number, scheme: string) {
  const options: IntegrationOptions = {
    integration: scheme === "projected" ? scheme : "plain",
    quadrature: { rule: "quadrangulation", degree: scheme === "exact integration" ? 23 : 2 * order - 1 },
  };
  return order === 1 ? wachspress(options) : serendipity(options);
}
const errors = (order: number, scheme: string, level: number, exact: string) =>
  poissonErrors(meshOf(level), elementOf(order, scheme), exact);

/** The order, the level, and the L2 and H1 errors of each scheme. */
// prettier-ignore
const CONVERGENCE = [
  [1, 4, 2.502e-4, 1.215e-2, 2.338e-4, 1.178e-2, 2.245e-4, 1.173e-2], [2, 4, 6.618e-6, 3.913e-4, 1.912e-6, 1.11e-4, 1.918e-6, 1.11e-4],
  [1, 6, 2.515e-5, 4.245e-3, 1.469e-5, 2.931e-3, 1.403e-5, 2.917e-3], [2, 6, 1.527e-6, 3.775e-4, 2.95e-8, 6.908e-6, 2.959e-8, 6.906e-6],
];

const convergenceRows = (table: number[][]) =>
  table.flatMap(([order, level, ...expected]) =>
    ["plain", "projected", "exact integration"].flatMap((scheme, k) => {
      const { relativeL2, relativeH1 } = errors(order, scheme, level, "sin(x) * exp(y)"),
        name = `order ${order}, ${scheme}, level ${level}`;
      return [
        near(`${name}: L2`, relativeL2, expected[2 * k], 0.01, "recomputed"),
        near(`${name}: H1`, relativeH1, expected[2 * k + 1], 0.01, "recomputed"),
      ];
    }),
  );

const VARYING = "x^3*y^2 + x*sin(2*pi*x*y)*sin(2*pi*y)";
// prettier-ignore
const tensorAt = (x: number, y: number) => [[(x + 1) ** 2 + y * y, -x * y], [-x * y, (x + 1) ** 2]];

/** The scheme without the correction sees the tensor at each cell's centroid only. */
function uncorrectedErrors(level: number) {
  const n = 2 ** (level - 1),
    cells = TILE.map((ring) => ({
      corners: Float64Array.from(ring.flat()),
      ring: [...ring.keys()],
      ...massProperties(ring),
    }));
  const frozen = (x: number, y: number) => {
    const [i, j] = [x, y].map((c) => Math.floor(c * n));
    const { centroid } = cells.find(
      ({ corners, ring }) => distanceToPolygon(corners, ring, x * n - i, y * n - j) === 0,
    )!;
    return tensorAt((i + centroid[0]) / n, (j + centroid[1]) / n);
  };
  const flux = (x: number, y: number, axis: number) => {
    const [s, t] = [2 * Math.PI * x * y, 2 * Math.PI * y],
      [kx, ky] = tensorAt(x, y)[axis];
    const ux = 3 * x * x * y * y + (Math.sin(s) + s * Math.cos(s)) * Math.sin(t);
    return (
      kx * ux + ky * (2 * x ** 3 * y + 2 * Math.PI * x * (x * Math.cos(s) * Math.sin(t) + Math.sin(s) * Math.cos(t)))
    );
  };
  const h = 1e-5,
    source = (x: number, y: number) =>
      (flux(x - h, y, 0) - flux(x + h, y, 0) + flux(x, y - h, 1) - flux(x, y + h, 1)) / (2 * h);
  const conductivity = [0, 1].map((i) => [0, 1].map((j) => (x: number, y: number) => frozen(x, y)[i][j]));
  return solve({
    mesh: meshOf(level),
    element: elementOf(2, "projected"),
    physics: diffusion({ conductivity, source }),
    boundary: [{ on: "boundary", value: VARYING }],
    exact: VARYING,
  }).errors();
}

export const paper: Paper = {
  citation:
    "Talischi and Paulino (2014), Addressing integration error for polygonal finite elements through polynomial projections",
  notes: [
    "The paper does not give its mesh or its hexagon, so the figures are for a tile of two quadrilaterals and two pentagons, and a hexagon, like them.",
    "Up to degree 10 our triangle rules are symmetric ones, which are more accurate than the paper's; Table 1 is compared outside that range.",
    "The coefficients of (A.6) are not in the paper. Ours follow Rand, Gillette and Bajaj (2014).",
    "At order 2 we project gradients on all linear fields, not only on gradients of quadratics. That serves elasticity too, and includes the correction for a variable tensor.",
  ],
  experiments: [
    {
      name: "Quadrature error of the gradients, Table 1",
      run() {
        // prettier-ignore
        const mesh = singleCell([[0, 0], [0.7, -0.1], [1.1, 0.35], [0.95, 0.9], [0.3, 1.05], [-0.15, 0.55]]);
        const error = (rule: "fan" | "quadrangulation", order: number) =>
          consistencyErrors({
            mesh,
            element: wachspress({ integration: "plain", quadrature: { rule, degree: 2 * order - 1 } }),
          }).force[0];
        return [
          ...[1, 8, 16].map((order) =>
            above(
              `order ${order}: triangulation over quadrangulation`,
              error("fan", order) / error("quadrangulation", order),
              1,
            ),
          ),
          ...(["fan", "quadrangulation"] as const).flatMap((rule) => [
            below(`${rule}, order 8`, error(rule, 8), 1e-5),
            below(`${rule}, order 16`, error(rule, 16), 1e-10),
            below(`${rule}, order 32`, error(rule, 32), 1e-14),
          ]),
        ];
      },
    },
    {
      name: "Patch tests, Figure 2",
      run: () =>
        (
          [
            [1, "2*x - y + 4", 1.053e-3, 0.01],
            [2, "x^2 - 3*x*y - y^2 + 5*x", 2.1e-4, 0.1],
          ] as const
        )
          .flatMap(([order, exact, stall, tolerance]) =>
            [2, 5].flatMap((level) => [
              near(
                `order ${order}, plain, level ${level}: H1 stalls`,
                errors(order, "plain", level, exact).relativeH1,
                stall,
                tolerance,
                "recomputed",
              ),
              below(
                `order ${order}, projected, level ${level}: H1`,
                errors(order, "projected", level, exact).relativeH1,
                1e-12,
              ),
            ]),
          )
          .concat(
            below("order 2, projected, with a source: H1", errors(2, "projected", 3, "x^2 + y^2").relativeH1, 1e-12),
          ),
    },
    { name: "Convergence, Figures 3 and 4", run: () => convergenceRows(CONVERGENCE.slice(0, 2)) },
    {
      name: "Convergence on fine meshes, Figures 3 and 4",
      isSlow: true,
      run: () => convergenceRows(CONVERGENCE.slice(2)),
    },
    {
      name: "Variable tensor, Figure 5",
      isSlow: true,
      run() {
        // prettier-ignore
        const physics = diffusion({ conductivity: [["(x+1)^2 + y^2", "-x*y"], ["-x*y", "(x+1)^2"]] }), levels = [6, 7], sizes = levels.map((level) => 2 ** -level);
        const run = (scheme: string, level: number) =>
          solve({
            mesh: meshOf(level),
            element: elementOf(2, scheme),
            physics,
            exact: VARYING,
            manufactured: true,
          }).errors();
        const corrected = [5, 6].map((level) => run("projected", level)),
          exact = run("exact integration", 5),
          frozen = levels.map(uncorrectedErrors);
        return [
          rate(
            "corrected: L2 rate",
            sizes,
            corrected.map((e) => e.l2),
            3,
          ),
          rate(
            "corrected: H1 rate",
            sizes,
            corrected.map((e) => e.h1),
            2,
          ),
          near("corrected over exact integration: L2", corrected[0].l2 / exact.l2, 1, 0.01),
          near("corrected over exact integration: H1", corrected[0].h1 / exact.h1, 1, 0.01),
          rate(
            "uncorrected: L2 rate",
            sizes,
            frozen.map((e) => e.l2),
            2,
          ),
          rate(
            "uncorrected: H1 rate",
            sizes,
            frozen.map((e) => e.h1),
            1,
          ),
        ];
      },
    },
  ],
};
