import {
  assemble,
  cholesky,
  diffusion,
  interpolate,
  Mesh,
  pentagonRefinementMesh,
  solve,
  SparseMatrix,
  spline,
  type SplineOptions,
} from "../../src/index.ts";
import { cellsOf, singleCell } from "../support/meshes.ts";
import { regularPolygon } from "../support/regular.ts";
import { below, near, type Paper, rate } from "./paper.ts";

const U1 = "1 / (1 + x^2 + y^2)",
  U2 = "x^4 + y^4",
  U3 = "sin(pi * (x^2 + y^2)) + 1",
  U4 = "10 * exp(-x^2 - y^2)",
  U5 = "sin(pi*x) * sin(pi*y)";
const SOURCES = {
  [U2]: "-12 * (x^2 + y^2)",
  [U3]: "4*pi^2 * (x^2 + y^2) * sin(pi * (x^2 + y^2)) - 4*pi * cos(pi * (x^2 + y^2))",
};

/** [0, 2]² less (1, 2]², from squares of side 1/2, or their halves with diagonals parallel to y = x. */
function lShape(level: number, isHalved: boolean): Mesh {
  const vertices = Array.from({ length: 25 }, (_, v) => [(v % 5) / 2, Math.floor(v / 5) / 2]);
  const corners = [...vertices.keys()].filter((v) => Math.max(...vertices[v]) < 2 && Math.min(...vertices[v]) < 1);
  const cells = corners.flatMap((v) =>
    isHalved
      ? [
          [v, v + 1, v + 6],
          [v, v + 6, v + 5],
        ]
      : [[v, v + 1, v + 6, v + 5]],
  );
  const used = [...new Set(cells.flat())];
  const mesh = Mesh.from({
    vertices: used.map((v) => vertices[v]),
    cells: cells.map((cell) => cell.map((v) => used.indexOf(v))),
  });
  return pentagonRefinementMesh({ mesh, levels: level });
}

const pentagons = (levels: number) => pentagonRefinementMesh({ mesh: singleCell(regularPolygon(5, 0.7)), levels });

/** With the interpolant of the source as the load, as in the paper. */
function solveInterpolated(mesh: Mesh, order: number, exact: string) {
  const element = spline({ order, basis: "nodal" }),
    load = interpolate({ mesh, element, value: SOURCES[exact] });
  const source = exact === U2 ? SOURCES[U2] : (x: number, y: number) => load.evaluate([x, y])[0];
  return solve({
    mesh,
    element,
    physics: diffusion({ source }),
    exact,
    boundary: [{ on: "boundary", value: "exact" }],
  });
}

function rmsRows(
  name: string,
  solution: ReturnType<typeof solve>,
  published: number[],
  tolerance: number,
  note?: string,
) {
  const { l2, h1 } = solution.errors();
  return [
    near(`${name}: u`, l2 / Math.sqrt(3), published[0], tolerance, note),
    near(`${name}: gradient`, h1 / Math.sqrt(3), published[1], tolerance, note),
  ];
}

function rateRows(
  name: string,
  meshes: Mesh[],
  options: SplineOptions,
  exact: string,
  [l2, h1]: number[],
  margin: number,
) {
  const [coarse, fine] = meshes.map((mesh) =>
    solve({ mesh, element: spline(options), physics: diffusion(), exact, manufactured: true }).errors(),
  );
  return [
    rate(`${name}: u`, [2, 1], [coarse.l2, fine.l2], l2, margin),
    rate(`${name}: gradient`, [2, 1], [coarse.h1, fine.h1], h1, margin),
  ];
}

/** (45): the energy of unconnected cells, least under continuity and boundary values, by five augmented Lagrangian steps. */
function constrainedMinimum(mesh: Mesh, value: (x: number, y: number) => number) {
  const rings = cellsOf(mesh),
    vertices = rings.flat().flatMap((v) => [mesh.vertices[2 * v], mesh.vertices[2 * v + 1]]);
  const apart = Mesh.from({ vertices, cells: rings.map((ring, cell) => ring.map((_, k) => 5 * cell + k)) });
  const { stiffness, load, coordinates } = assemble({
    mesh: apart,
    element: spline({ basis: "nodal" }),
    physics: diffusion({ source: SOURCES[U2] }),
  });
  const key = (point: ArrayLike<number>) => Array.from(point, (x) => Math.round(1e9 * x)).join(),
    firstAt = new Map<string, number>();
  const held = new Set(
    [...mesh.boundaryFacets].flatMap((facet) => [
      key(mesh.facetCentre(facet)),
      key(mesh.vertices.subarray(2 * mesh.facets.items[2 * facet]).subarray(0, 2)),
    ]),
  );
  const constraints = [...load.keys()].flatMap((row) => {
    const [x, y] = coordinates.subarray(2 * row),
      place = key([x, y]),
      twin = firstAt.get(place);
    if (held.has(place)) return [{ terms: [[row, 1]], target: value(x, y), multiplier: 0 }];
    if (twin === undefined) firstAt.set(place, row);
    return twin === undefined
      ? []
      : [
          {
            terms: [
              [row, 1],
              [twin, -1],
            ],
            target: 0,
            multiplier: 0,
          },
        ];
  });
  const penalty = 1e4,
    entries = constraints.flatMap(({ terms }) =>
      terms.flatMap(([i, a]) => terms.map(([j, b]) => [i, j, penalty * a * b])),
    );
  load.forEach((_, i) => {
    for (let p = stiffness.offsets[i]; p < stiffness.offsets[i + 1]; p++)
      entries.push([i, stiffness.indices[p], stiffness.values[p]]);
  });
  const [rowIndices, columnIndices, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
  const factor = cholesky(
    SparseMatrix.fromTriplets({ rows: load.length, columns: load.length, rowIndices, columnIndices, values }),
  );
  let c = load;
  for (let step = 0; step < 5; step++) {
    const right = load.slice();
    for (const { terms, target, multiplier } of constraints)
      for (const [i, a] of terms) right[i] += a * (penalty * target - multiplier);
    c = factor.solve(right);
    for (const each of constraints)
      each.multiplier += penalty * each.terms.reduce((sum, [i, a]) => sum + a * c[i], -each.target);
  }
  factor.dispose();
  return { c, coordinates };
}

// prettier-ignore
const TABLE_4 = [[0.0241256, 0.313222], [0.0030206, 0.078873], [0.0003777, 0.019763], [0.0000472, 0.004945]];

export const paper: Paper = {
  citation: "Floater and Lai (2016), Polygonal spline spaces and the numerical solution of the Poisson equation",
  notes: [
    "The printed numbers of unknowns count edges in place of vertices; ours follow (30).",
    "The meshes are not given. The L-shape is inferred from Table 4, and the pentagons are refinements of a regular one. Their rates are per level, each with six times the cells.",
    "Root-mean-square errors are L2 norms over the root of the area, except in the row that samples a grid.",
  ],
  experiments: [
    {
      name: "Dimensions and interpolation",
      run: () => [
        ...(
          [
            ["P2", 2, true, 65],
            ["P3", 3, true, 133],
            ["cubic squares", 3, false, 97],
          ] as const
        ).map(([name, order, isHalved, count]) =>
          near(
            `${name}: unknowns`,
            interpolate({ mesh: lShape(0, isHalved), element: spline({ order }), value: 0 }).unknowns,
            count,
            0,
            "recomputed",
          ),
        ),
        ...[2, 3].flatMap((order) =>
          (["bernstein", "nodal"] as const).map((basis) => {
            const value = `(0.3 + x - 0.6*y)^${order} + x*y`,
              mesh = singleCell([
                [0, 0],
                [1, 0],
                [1.3, 0.7],
                [0.5, 1.2],
                [-0.2, 0.6],
              ]);
            return below(
              `${basis}, degree ${order} on a pentagon`,
              interpolate({ mesh, element: spline({ order, basis }), value }).errors(value).h1,
              1e-13,
            );
          }),
        ),
      ],
    },
    {
      name: "Table 4: P2 triangles",
      run() {
        const solutions = TABLE_4.map((_, level) => solveInterpolated(lShape(level, true), 2, U2));
        const grid = Array.from({ length: 201 ** 2 }, (_, k) =>
          [k % 201, Math.floor(k / 201)].map((i) => (i + 0.5) / 100.5),
        ).filter((point) => Math.min(...point) < 1);
        const squares = solutions[0]
          .evaluate(grid)
          .reduce((sum, u, k) => sum + (u - grid[k][0] ** 4 - grid[k][1] ** 4) ** 2, 0);
        return [
          ...solutions.flatMap((solution, level) => rmsRows(`level ${level}`, solution, TABLE_4[level], 0.02)),
          near("level 0: u on a grid of 201² points", Math.sqrt(squares / grid.length), TABLE_4[0][0], 0.02),
          ...rmsRows("step 1/8", solutions[2], [3.81e-4, 1.975e-2], 0.001, "recomputed"),
        ];
      },
    },
    {
      name: "Constrained minimisation (45)",
      run() {
        const mesh = pentagons(2),
          { c, coordinates } = constrainedMinimum(mesh, (x, y) => x ** 4 + y ** 4);
        const assembled = solveInterpolated(mesh, 2, U2).evaluate(coordinates);
        return [
          below(
            "difference from ordinary assembly",
            Math.max(...c.map((value, k) => Math.abs(value - assembled[k]))),
            1e-9,
          ),
        ];
      },
    },
    {
      name: "Table 6 and cubic squares, with an interpolated load",
      isSlow: true,
      run: () => [
        ...rmsRows("P2, level 3", solveInterpolated(lShape(3, true), 2, U3), [0.001498, 0.159646], 0.03),
        ...rmsRows(
          "order 3, squares of side 1/8",
          solveInterpolated(lShape(2, false), 3, U3),
          [7.032e-4, 4.302e-2],
          0.001,
          "recomputed",
        ),
      ],
    },
    {
      name: "Rates on triangles, squares and pentagons",
      isSlow: true,
      run() {
        const [triangles, squares] = [true, false].map((isHalved) => [2, 3].map((level) => lShape(level, isHalved))),
          fives = [3, 4].map(pentagons);
        return [
          ...rateRows("Table 2, P2", triangles, { order: 2 }, U1, [3, 2], 0.15),
          ...rateRows("Table 8, P2", triangles, { order: 2 }, U4, [3, 2], 0.15),
          ...rateRows("Table 10, P3", triangles, { order: 3 }, U3, [4, 3], 0.15),
          ...rateRows("Table 11, squares", squares, { order: 3 }, U3, [4, 3], 0.15),
          ...[U1, U2, U3, U4].flatMap((exact, k) =>
            rateRows(`Table ${2 * k + 1}, pentagons`, fives, { order: 2 }, exact, [3.5, 2.35], 0.3),
          ),
          ...rateRows("Table 9, mean value", fives, { coordinates: "meanValue" }, U5, [3.5, 2.35], 0.3),
          ...rateRows("Table 12, pentagons", fives, { order: 3 }, U3, [4.5, 3.5], 0.3),
        ];
      },
    },
  ],
};
