import { coarseNodes } from "../../src/elements/zipped-nodes.ts";
import { inscribedCentre } from "../../src/geometry/star.ts";
import {
  diffusion,
  type Element,
  interpolate,
  lagrange,
  type Mesh,
  solve,
  tilingMesh,
  triangleMesh,
  vem,
  voronoiMesh,
  zipped,
} from "../../src/index.ts";
import { singleCell, unitSquare } from "../support/meshes.ts";
import { regularPolygon } from "../support/regular.ts";
import { below, near, type Paper, rate } from "./paper.ts";

const ORDERS = [1, 2, 3, 4, 5, 6];
const physics = diffusion({
  conductivity: [
    ["1 + y^2", "-x*y"],
    ["-x*y", "1 + x^2"],
  ],
  reaction: "x*y",
});
const errors = (mesh: Mesh, element: Element) =>
  solve({ mesh, element, physics, exact: "sin(2*pi*x) * sin(2*pi*y)", manufactured: true }).errors();

const MESHES: Record<string, (n: number) => Mesh> = {
  distorted: (n) => tilingMesh({ domain: unitSquare, pattern: "quadrilaterals", divisions: n, jitter: 0.2 }),
  Voronoi: (n) => voronoiMesh({ domain: unitSquare, cells: n * n }),
  concave: (n) => tilingMesh({ domain: unitSquare, pattern: "darts", divisions: n }),
};

const hexagon = regularPolygon(6, 0.5);
// prettier-ignore
const CELLS: Record<string, number[][]> = {
  triangle: [[0, 0], [1, 0], [0, 1]],
  nonagon: regularPolygon(9, 0.5),
  quadrilateral: [[0, 0], [1, 0.1], [0.8, 0.9], [0.15, 0.6]],
  octagon: [[0, 0], [0.5, 0.2], [1, 0], [0.8, 0.5], [1, 1], [0.45, 0.75], [0, 1], [0.1, 0.5]],
  star: regularPolygon(40, 0.5).map((point, k) => point.map((x) => (k % 2 ? 0.6 * x : x))),
  hanging: hexagon.flatMap(([x, y], a) => Array.from({ length: a + 1 }, (_, k) => [x + (k / (a + 1)) * (hexagon[(a + 1) % 6][0] - x), y + (k / (a + 1)) * (hexagon[(a + 1) % 6][1] - y)])),
};

// prettier-ignore
const DEALT = { 4: [1, 0, 0, 0, 1, 0, 0, 0], 5: [1, 1, 1, 0, 1, 0, 1, 0], 6: [2, 1, 1, 1, 1, 1, 1, 1], 7: [2, 2, 2, 2, 2, 2, 1, 1] };
// prettier-ignore
const CONCAVE = [
  [3.4437e-2, 9.7266e-1, 1.95, 0.99], [1.6384e-3, 1.3228e-1, 3.02, 1.97], [1.2699e-4, 1.3353e-2, 4.1, 3.01],
  [1.0e-5, 1.1e-3, 4.95, 3.97], [4.7e-7, 5.9e-5, 6.04, 5.02], [2.0e-8, 2.9e-6, 6.96, 5.98],
];

export const paper: Paper = {
  citation: "Berrone, Neva, Pintore, Teora and Vicini (2025), The zipped finite element method",
  notes: [
    "The transposes in (24) and Algorithm 1 are swapped. The weights come from a QR factorisation, not the normal equations.",
    "The paper gives neither its polygons nor its error values, so those are recomputed or our own. From order 4 on the space depends on the nodes that are kept, and only the size of the error carries over.",
  ],
  experiments: [
    {
      name: "Fan centre and Table 1",
      run: () => [
        near(
          "the dart's centre, x",
          inscribedCentre(Float64Array.of(0, 0, 1, 0, 1, 1, 0.7, 0.3), [0, 1, 2, 3])[0],
          0.829698,
          1e-6,
          "recomputed",
        ),
        ...Object.entries(DEALT).map(([order, counts]) => {
          const [, ...nodes] = coarseNodes(regularPolygon(8), Number(order));
          const agreeing = counts.filter((count, t) => nodes.filter(({ triangle }) => triangle === t).length === count);
          return near(`order ${order}: triangles of an octagon with the table's nodes`, agreeing.length, 8, 0);
        }),
      ],
    },
    {
      name: "Test 1: interpolating monomials on six cells",
      isSlow: true,
      run: () =>
        ORDERS.flatMap((order) => {
          const all = Object.values(CELLS).flatMap((cell) =>
            Array.from({ length: order + 1 }, (_, j) => {
              const value = `(x - 0.4)^${order - j} * (y - 0.3)^${j}`;
              return interpolate({ mesh: singleCell(cell), element: zipped({ order }), value }).errors(value);
            }),
          );
          return [
            below(`order ${order}: L2`, Math.max(...all.map(({ l2 }) => l2)), 4e-11),
            below(`order ${order}: H1`, Math.max(...all.map(({ h1 }) => h1)), 1e-8),
          ];
        }),
    },
    {
      name: "Test 2 on the concave mesh, 10 and 20 squares a side",
      isSlow: true,
      run: () =>
        CONCAVE.flatMap(([l2, h1, l2Rate, h1Rate], k) => {
          const order = k + 1,
            element = zipped({ order, quadrature: { degree: 2 * order + 2 } }),
            tolerance = order <= 3 ? 0.001 : 0.3;
          const [coarse, fine] = [10, 20].map((n) => errors(MESHES.concave(n), element)),
            margin = order <= 3 ? 0.01 : 0.15;
          return [
            near(`order ${order}: L2`, coarse.l2, l2, tolerance, "recomputed"),
            near(`order ${order}: H1`, coarse.h1, h1, tolerance, "recomputed"),
            rate(`order ${order}: L2 rate (recomputed)`, [2, 1], [coarse.l2, fine.l2], l2Rate, margin),
            rate(`order ${order}: H1 rate (recomputed)`, [2, 1], [coarse.h1, fine.h1], h1Rate, margin),
          ];
        }),
    },
    ...Object.entries(MESHES).map(([name, make]) => ({
      name: `Table 3: rates on ${name} meshes`,
      isSlow: true,
      run() {
        const meshes = [8, 16].map(make);
        return [vem, zipped].flatMap((element) =>
          ORDERS.flatMap((order) => {
            const found = meshes.map((mesh) => errors(mesh, element({ order })));
            return [
              rate(
                `${element.name} ${order}: L2`,
                [2, 1],
                found.map(({ l2 }) => l2),
                order + 1,
                0.3,
              ),
              rate(
                `${element.name} ${order}: H1`,
                [2, 1],
                found.map(({ h1 }) => h1),
                order,
                0.3,
              ),
            ];
          }),
        );
      },
    })),
    {
      name: "Table 3: rates of Lagrange elements on Delaunay triangles",
      isSlow: true,
      run() {
        const meshes = [200, 800].map((cells) => triangleMesh({ domain: unitSquare, cells })),
          sizes = meshes.map(({ cellCount }) => cellCount ** -0.5);
        return ORDERS.flatMap((order) => {
          const found = meshes.map((mesh) => errors(mesh, lagrange({ order })));
          return [
            rate(
              `order ${order}: L2`,
              sizes,
              found.map(({ l2 }) => l2),
              order + 1,
              0.3,
            ),
            rate(
              `order ${order}: H1`,
              sizes,
              found.map(({ h1 }) => h1),
              order,
              0.3,
            ),
          ];
        });
      },
    },
  ],
};
