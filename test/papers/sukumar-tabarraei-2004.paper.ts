import {
  barycentric,
  box,
  type Family,
  laplace,
  meanValue,
  tilingMesh,
  voronoiMesh,
  wachspress,
} from "../../src/index.ts";
import { poissonErrors } from "../support/poisson.ts";
import { above, below, near, type Paper, rate } from "./paper.ts";

const domain = box({ min: [-1, -1], max: [1, 1] });
const at = (polygon: number[][], point: number[], method: Family) => barycentric(polygon, point, { method }).values;
const largestDifference = (a: Float64Array, b: number[]) => Math.max(...b.map((x, i) => Math.abs(x - a[i])));
const regular = (n: number) =>
  Array.from({ length: n }, (_, k) => [Math.cos((2 * Math.PI * k) / n), Math.sin((2 * Math.PI * k) / n)]);

/** Laplace's functions from the point's Voronoi cell: the length of each side, over the distance to its vertex. */
function fromVoronoiCell(polygon: number[][], [x, y]: number[]) {
  const spokes = polygon.map(([px, py]) => [px - x, py - y]);
  const centres = spokes.map(([ax, ay], a) => {
    const [bx, by] = spokes[(a + 1) % spokes.length],
      [p, q] = [ax * ax + ay * ay, bx * bx + by * by],
      twice = 2 * (ax * by - ay * bx);
    return [(p * by - q * ay) / twice, (q * ax - p * bx) / twice];
  });
  const weights = centres.map(
    ([cx, cy], a) => Math.hypot(cx - centres.at(a - 1)![0], cy - centres.at(a - 1)![1]) / Math.hypot(...spokes[a]),
  );
  return weights.map((w) => w / weights.reduce((sum, each) => sum + each));
}

const plain = (points: number, rule: "fan" | "reference" = "fan") =>
  ({ integration: "plain", quadrature: { rule, points } }) as const;
// prettier-ignore
const TABLE_I = [
  ["Wachspress", (points: number) => wachspress(plain(points)), [1.7e-3, 3.5e-4, 1.0e-4, 6.5e-6]],
  ["mean value", (points: number) => meanValue(plain(points)), [9.7e-4, 1.8e-4, 7.8e-5, 3.1e-5]],
  ["Laplace", (points: number) => laplace(plain(points)), [1.4e-3, 2.6e-4, 8.0e-5, 6.7e-6]],
  ["Laplace on the reference polygon", (points: number) => laplace(plain(points, "reference")), [2.5e-4, 1.5e-5, 3.4e-7, 1.9e-9]],
] as const;

export const paper: Paper = {
  citation: "Sukumar and Tabarraei (2004), Conforming polygonal finite elements",
  notes: [
    "The isoparametric map is not affine, as the paper calls it. (20) needs half-angles, which we take with their sign.",
    "The random meshes of Table I are not published, so its errors are matched in order of magnitude, on a Voronoi mesh of as many cells.",
  ],
  experiments: [
    {
      name: "Mean value coordinates in a non-convex quadrilateral",
      // prettier-ignore
      run: () => Array.from(at([[0, 0], [1, 0], [1, 1], [0.7, 0.5]], [0.85, 0.3], "meanValue")).flatMap((value, a) => [
        near(`φ${a + 1}`, value, [0.0888, 0.5092, 0.198, 0.204][a], 1e-4),
        near(`φ${a + 1} to ten digits`, value, [0.0888004457, 0.5092002971, 0.1980007428, 0.2039985143][a], 1e-9, "recomputed"),
      ]),
    },
    {
      name: "Identities",
      run() {
        // prettier-ignore
        const point = [0.3, -0.2], sheared = [[0, 0], [2, 0.3], [3, 2], [0.5, 1]], rectangle = [[0, 0], [2, 0], [2, 1], [0, 1]];
        const image = (polygon: number[][], values: number[]) =>
          [0, 1].map((k) => polygon.reduce((sum, vertex, a) => sum + values[a] * vertex[k], 0));
        const miss = (polygon: number[][], values: number[], method: Family) =>
          largestDifference(at(polygon, image(polygon, values), method), values);
        const bilinear = [0.45, 0.15, 0.1, 0.3],
          nearEdge = at(regular(6), [0.2, Math.sqrt(0.75) - 0.001], "laplace");
        return [
          ...(["wachspress", "laplace"] as const).map((method) =>
            below(
              `${method} less Voronoi-based Laplace, regular 5- to 9-gons`,
              Math.max(
                ...[5, 6, 7, 8, 9]
                  .map(regular)
                  .map((polygon) => largestDifference(at(polygon, point, method), fromVoronoiCell(polygon, point))),
              ),
              1e-12,
            ),
          ),
          below("mapped Laplace less barycentric, triangle", miss(sheared.slice(1), [0.2, 0.3, 0.5], "laplace"), 1e-12),
          below("mapped Laplace less bilinear, quadrilateral", miss(sheared, bilinear, "laplace"), 1e-12),
          above("mean value less bilinear, rectangle", miss(rectangle, bilinear, "meanValue"), 1e-3),
          near("sum of an edge's two functions, 0.001 from it", nearEdge[1] + nearEdge[2], 1, 0.005),
        ];
      },
    },
    {
      name: "Patch test with plain quadrature, Table I, 40 cells",
      run() {
        const mesh = voronoiMesh({ domain, cells: 40 }),
          sizes = [3, 6, 13, 25];
        const errors = TABLE_I.map(([, make]) =>
          sizes.map((points) => poissonErrors(mesh, make(points), "x + y").relativeL2),
        );
        return [
          ...TABLE_I.flatMap(([name, , published], k) => [
            ...sizes.map((points, i) =>
              below(
                `${name}, ${points} points: L2`,
                errors[k][i],
                10 * published[i],
                `published: ${published[i].toExponential()}`,
              ),
            ),
            above(
              `${name}: least gain from a larger rule`,
              Math.min(...errors[k].slice(1).map((error, i) => errors[k][i] / error)),
              1,
            ),
          ]),
          above(
            "25 points: gain from the reference polygon",
            Math.min(...errors.slice(0, 3).map((row) => row[3])) / errors[3][3],
            100,
          ),
        ];
      },
    },
    {
      name: "Convergence",
      run: () =>
        Object.entries({
          hexagonal: (n: number) => tilingMesh({ domain, divisions: n, pattern: "honeycomb" }),
          Voronoi: (n: number) => voronoiMesh({ domain, cells: n * n }),
        }).flatMap(([name, make]) => {
          const meshes = [12, 24, 48].map(make),
            sizes = meshes.map((mesh) => mesh.vertexCount ** -0.5);
          const errors = meshes.map((mesh) =>
            poissonErrors(mesh, laplace(plain(25, "reference")), "(1 - x^2) * (1 - y^2)"),
          );
          return [
            rate(
              `${name}: L2 rate`,
              sizes,
              errors.map((e) => e.l2),
              2,
            ),
            rate(
              `${name}: energy rate`,
              sizes,
              errors.map((e) => e.h1),
              1,
            ),
          ];
        }),
    },
  ],
};
