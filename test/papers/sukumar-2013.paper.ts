import { barycentric, maxEntropy, type Mesh, tilingMesh, voronoiMesh } from "../../src/index.ts";
import { cellsOf, planeFamilies, unitSquare } from "../support/meshes.ts";
import { poissonErrors, solvePoisson } from "../support/poisson.ts";
import { above, below, near, type Paper, rate } from "./paper.ts";

const element = maxEntropy({ order: 2 }),
  QUARTIC = "x^3 + 5*y^2 - 10*y^3 + y^4",
  PATCH = "1 - x + 5*y - 2*x*y - 4*x^2 + 4*y^2";
const trapezoids = (divisions: number) => tilingMesh({ domain: unitSquare, divisions, pattern: "trapezoids" });
const poissonDisk = (k: number) =>
  voronoiMesh({ domain: unitSquare, sampling: "poissonDisk", size: Math.SQRT2 / 2 ** (2 + k) });
const signed = (polygon: number[], points: number[]) =>
  barycentric(polygon, points, { method: "maxEntropy", order: 2 });
const SQUARE = [0, 0, 1, 0, 1, 1, 0, 1],
  L = [0, 0, 1, 0, 1, 0.5, 0.5, 0.5, 0.5, 1, 0, 1];
const grid = (n: number) =>
  Array.from({ length: n * n }, (_, k) => [((k % n) + 0.5) / n, (Math.floor(k / n) + 0.5) / n]);

/** The relative errors as the paper measures them: by three points in each triangle about a cell's centroid. */
function threePointErrors(mesh: Mesh) {
  const solution = solvePoisson(mesh, element, QUARTIC),
    sums = [0, 0, 0, 0];
  const samples = cellsOf(mesh).flatMap((ring, cell) =>
    ring.flatMap((vertex, k) => {
      const [c, a, b] = [
        mesh.cellCentre(cell),
        ...[vertex, ring[(k + 1) % ring.length]].map((v) => mesh.vertices.subarray(2 * v)),
      ];
      const weight = (a[0] - c[0]) * (b[1] - c[1]) - (a[1] - c[1]) * (b[0] - c[0]);
      return [a, b, c].map((corner) => ({
        weight,
        point: [0, 1].map((i) => (a[i] + b[i] + c[i] + 3 * corner[i]) / 6),
      }));
    }),
  );
  const points = samples.map(({ point }) => point),
    values = solution.evaluate(points),
    gradients = solution.gradient(points);
  samples.forEach(({ weight, point: [x, y] }, q) => {
    const u = x ** 3 + 5 * y ** 2 - 10 * y ** 3 + y ** 4,
      ux = 3 * x * x,
      uy = 10 * y - 30 * y * y + 4 * y ** 3;
    [
      (values[q] - u) ** 2,
      u * u,
      (gradients[2 * q] - ux) ** 2 + (gradients[2 * q + 1] - uy) ** 2,
      ux * ux + uy * uy,
    ].forEach((term, k) => (sums[k] += weight * term));
  });
  return { l2: Math.sqrt(sums[0] / sums[1]), h1: Math.sqrt(sums[2] / sums[3]), accurate: solution.errors() };
}

/** Divisions, the published L2 and H1 errors, and those recomputed with accurate norms. */
// prettier-ignore
const TABLE_3 = [
  [2, 6.1e-2, 1.1e-1, 5.586e-2, 1.124e-1], [4, 6.8e-3, 2.6e-2, 6.287e-3, 2.764e-2], [8, 8.0e-4, 6.4e-3, 7.438e-4, 6.818e-3],
  [16, 9.6e-5, 1.6e-3, 9.021e-5, 1.691e-3], [32, 1.2e-5, 4.0e-4, 1.11e-5, 4.21e-4], [64, 1.5e-6, 9.9e-5, 1.375e-6, 1.05e-4],
];

const trapezoidRows = (table: number[][]) =>
  table.flatMap(([m, l2, h1, accurateL2, accurateH1]) => {
    const ours = threePointErrors(trapezoids(m));
    return [
      near(`${m} × ${m}: L2`, ours.l2, l2, 0.04),
      near(`${m} × ${m}: H1`, ours.h1, h1, 0.04),
      near(`${m} × ${m}: L2, accurate norm`, ours.accurate.relativeL2, accurateL2, 0.01, "recomputed"),
      near(`${m} × ${m}: H1, accurate norm`, ours.accurate.relativeH1, accurateH1, 0.01, "recomputed"),
    ];
  });

export const paper: Paper = {
  citation: "Sukumar (2013), Quadratic maximum-entropy serendipity shape functions for arbitrary planar polygons",
  notes: [
    "The unknown of an edge is a Bernstein coefficient, so Dirichlet data must be converted; the paper omits this.",
    "The functions depend on the unit of length, which we take to be the cell's diameter.",
    "Table 3 is matched when the norms use the 3-point rule of the stiffness. Our Newton steps have a line search and warm starts.",
  ],
  experiments: [
    {
      name: "Values on the unit square",
      run() {
        const expected = [
          0.1161388744, -0.0003355407, 0.0063611256, 0.0228355407, 0.2441966663, 0.0564744151, 0.1308033337,
          0.4235255849,
        ];
        const least = signed(SQUARE, grid(60).flat()).values.reduce((a, b) => Math.min(a, b));
        return [
          ...Array.from(signed(SQUARE, [0.25, 0.4]).values, (value, a) =>
            near(`φ${a + 1} at (0.25, 0.4)`, value, expected[a], 1e-9 / Math.abs(expected[a]), "recomputed"),
          ),
          near("an edge's function at the centre", signed(SQUARE, [0.5, 0.5]).values[4], 0.25, 1e-12, "recomputed"),
          near("least value", least, -1.6e-3, 0.05, "recomputed"),
        ];
      },
    },
    {
      name: "Newton steps per point, Table 1",
      run: () => [
        below("square", signed(SQUARE, grid(24).flat()).iterations!, 7.5, "published: 5.1"),
        below(
          "L",
          signed(
            L,
            grid(24)
              .filter(([x, y]) => x < 0.5 || y < 0.5)
              .flat(),
          ).iterations!,
          7.5,
          "published: 3.6",
        ),
      ],
    },
    {
      name: "Patch test, Table 2",
      run: () => [
        ...Object.entries({
          trapezoids: trapezoids(4),
          "Poisson disks": poissonDisk(1),
          "non-convex cells": planeFamilies.horseshoes(2),
        }).flatMap(([name, mesh]) => {
          const { relativeL2, relativeH1 } = poissonErrors(mesh, element, PATCH);
          return [below(`${name}: L2`, relativeL2, 1e-13), below(`${name}: H1`, relativeH1, 1e-12)];
        }),
        above(
          "trapezoids, without the correction: H1",
          poissonErrors(trapezoids(4), maxEntropy({ order: 2, integration: "plain" }), PATCH).relativeH1,
          1e-3,
          "recomputed: 3e-3",
        ),
      ],
    },
    { name: "Trapezoids, Table 3", run: () => trapezoidRows(TABLE_3.slice(0, 4)) },
    { name: "Fine trapezoids, Table 3", isSlow: true, run: () => trapezoidRows(TABLE_3.slice(4)) },
    {
      name: "Poisson-disk meshes, Table 4",
      isSlow: true,
      run() {
        // prettier-ignore
        const published = [[485, 8e-4, 1e-2], [1809, 1.1e-4, 2.7e-3], [7100, 1.3e-5, 6.7e-4], [27684, 1.9e-6, 1.7e-4]];
        const meshes = [2, 3, 4, 5].map(poissonDisk),
          nodes = meshes.map((mesh) => mesh.vertexCount + mesh.facetCount),
          sizes = nodes.map((n) => n ** -0.5);
        const errors = meshes.map((mesh) => poissonErrors(mesh, element, QUARTIC));
        return [
          rate(
            "L2 rate",
            sizes,
            errors.map((e) => e.l2),
            3,
          ),
          rate(
            "H1 rate",
            sizes,
            errors.map((e) => e.h1),
            2,
          ),
          ...published.flatMap(([count, l2, h1], k) => [
            below(
              `scaled to ${count} nodes: L2`,
              errors[k].relativeL2 * (nodes[k] / count) ** 1.5,
              2 * l2,
              `published: ${l2.toExponential()}`,
            ),
            below(
              `scaled to ${count} nodes: H1`,
              (errors[k].relativeH1 * nodes[k]) / count,
              2 * h1,
              `published: ${h1.toExponential()}`,
            ),
          ]),
        ];
      },
    },
  ],
};
