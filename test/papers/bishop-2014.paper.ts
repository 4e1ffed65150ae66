import { evaluateFields } from "../../src/expression/field.ts";
import {
  type BoundaryCondition,
  box,
  elasticity,
  type Element,
  gridMesh,
  harmonic,
  lagrange,
  Mesh,
  type Solution,
  solve,
  tilingMesh,
  voronoiMesh,
} from "../../src/index.ts";
import { listAt } from "../../src/lists.ts";
import { HEXAHEDRON_SIDES } from "../../src/mesh/hexahedra.ts";
import { exactFields } from "../../src/physics/exact.ts";
import { sampleInCells } from "../../src/space/sample.ts";
import { unitCube } from "../support/meshes.ts";
import { above, below, near, type Paper, rate } from "./paper.ts";

/** MacNeal and Harder's patch: a hexahedron in the unit cube, and six more that join its faces to the cube's. */
function sevenHexahedra(): Mesh {
  // prettier-ignore
  const inner = [
    [0.249, 0.342, 0.192], [0.826, 0.288, 0.288], [0.273, 0.75, 0.23], [0.85, 0.649, 0.263],
    [0.32, 0.186, 0.643], [0.677, 0.305, 0.683], [0.165, 0.745, 0.702], [0.788, 0.693, 0.644],
  ];
  const outer = inner.map((_, c) => [c & 1, (c >> 1) & 1, c >> 2]);
  const shells = HEXAHEDRON_SIDES.map((side) => [
    side,
    side.map((c) => c + 8),
    ...side.map((c, k) => [c, side[(k + 1) % 4], side[(k + 1) % 4] + 8, c + 8]),
  ]);
  return Mesh.from({
    vertices: [...inner, ...outer],
    cells: [HEXAHEDRON_SIDES, ...shells],
    regions: { outer: [1, 2, 3, 4, 5, 6] },
  });
}

/** The largest stress error at the cells' centres, over the six unit stresses applied as tractions. */
function patchError(mesh: Mesh, element: Element): number {
  const centres = Array.from({ length: mesh.cellCount }, (_, cell) => mesh.cellCentre(cell));
  // prettier-ignore
  const displacements = [["x", "-0.3*y", "-0.3*z"], ["-0.3*x", "y", "-0.3*z"], ["-0.3*x", "-0.3*y", "z"], ["0", "2.6*z", "0"], ["2.6*z", "0", "0"], ["2.6*y", "0", "0"]];
  const boundary: BoundaryCondition[] = [
    { on: "boundary", traction: "exact" },
    { at: [0, 0, 0], value: [0, 0, 0] },
    { at: [1, 0, 0], value: [null, 0, 0] },
    { at: [0, 1, 0], value: [null, null, 0] },
  ];
  const errors = displacements.flatMap((exact, own) => [
    ...solve({ mesh, element, physics: elasticity({ young: 1, poisson: 0.3 }), exact, boundary })
      .stress(centres)
      .map((stress, k) => Math.abs(stress - Number(k % 6 === own))),
  ]);
  return Math.max(...errors);
}

const series = (terms: number, term: (n: number) => string) =>
  Array.from({ length: terms }, (_, k) => `${k % 2 ? "+" : "-"} ${term(k + 1)}`).join(" ");
const wave = (along: string, k: number) => `${along}(${k}*x) * sinh(${k}*y) / ${Math.cosh(k / 2)}`;

/** Of a beam of unit section and length 5, under a unit end shear, or twisted by one radian per length. */
const LOADS = {
  shear: (nu: number) => ({
    exact: [
      `-12 * ${nu} * x*y*z`,
      `12 * (${nu} * (x^2 - y^2) * z/2 - z^3/6)`,
      `12 * (y * (${nu}*x^2 + z^2)/2 + ${nu}*y^3/6 + ${1 + nu} * (y/4 - y^3/3) - ${nu}*y/12 - ${nu}/(2*pi^3) * (${series(30, (n) => `${wave("cos", 2 * n * Math.PI)} / ${n ** 3}`)}))`,
    ],
    boundary: [
      { on: "front", value: "exact" },
      { on: "back", traction: "exact" },
    ] as BoundaryCondition[],
  }),
  torsion: () => ({
    exact: [
      "-y*z",
      "x*z",
      `x*y + 8/pi^3 * (${series(30, (n) => `${wave("sin", (2 * n - 1) * Math.PI)} / ${(2 * n - 1) ** 3}`)})`,
    ],
    boundary: [
      { on: "back", value: "exact" },
      { on: "front", traction: "exact" },
    ] as BoundaryCondition[],
  }),
};

const domain = box({ min: [-0.5, -0.5, 0], max: [0.5, 0.5, 5] });
const BEAMS = {
  regular: (n: number) => gridMesh({ domain, divisions: [n, n, 5 * n] }),
  perturbed: (n: number) => tilingMesh({ domain, divisions: [n, n, 5 * n], pattern: "hexahedra", jitter: 0.2 }),
  Voronoi: (n: number, seed = 1) => voronoiMesh({ domain, size: 1 / n, sampling: "poissonDisk", seed }),
};

/** Relative L2 and energy errors, summed over the points halfway from each cell's centre to its vertices. */
function errorsOf(solution: Solution, exact: string[], nu: number) {
  const { mesh } = solution,
    cells = Int32Array.from(
      Array.from({ length: mesh.cellCount }, (_, cell) => [...listAt(mesh.cells, cell)].fill(cell)).flat(),
    );
  const points = Float64Array.from(
    [...cells].flatMap((cell, p) =>
      mesh.cellCentre(cell).map((x, k) => (x + mesh.vertices[3 * mesh.cells.items[p] + k]) / 2),
    ),
  );
  const fields = exactFields(exact),
    u = evaluateFields(fields.values, points, 3),
    slopes = evaluateFields(fields.gradient(3), points, 3);
  const { displacement, stress } = solution.sample(cells, points),
    sums = [0, 0, 0, 0];
  const energy = (s: number[]) =>
    (1 + nu) * s.reduce((sum, each, k) => sum + (k < 3 ? 1 : 2) * each ** 2, 0) - nu * (s[0] + s[1] + s[2]) ** 2;
  cells.forEach((cell, p) => {
    const g = slopes.subarray(9 * p),
      weight = mesh.cellMeasure(cell) / listAt(mesh.cells, cell).length,
      swelling = (nu * (g[0] + g[4] + g[8])) / (1 - 2 * nu);
    const sigma = [
      g[0] + swelling,
      g[4] + swelling,
      g[8] + swelling,
      (g[5] + g[7]) / 2,
      (g[2] + g[6]) / 2,
      (g[1] + g[3]) / 2,
    ].map((each) => each / (1 + nu));
    for (let k = 3 * p; k < 3 * p + 3; k++) {
      sums[0] += weight * (displacement.values[k] - u[k]) ** 2;
      sums[1] += weight * u[k] ** 2;
    }
    sums[2] += weight * energy(sigma.map((each, k) => each - stress.values[6 * p + k]));
    sums[3] += weight * energy(sigma);
  });
  return {
    l2: Math.sqrt(sums[0] / sums[1]),
    energy: Math.sqrt(sums[2] / sums[3]),
    size: mesh.cellCount ** (-1 / 3),
    solution,
  };
}

function beam(
  load: keyof typeof LOADS,
  mesh: Mesh,
  { element = harmonic(), poisson = 0.3, meanDilation = false } = {},
) {
  const { exact, boundary } = LOADS[load](poisson);
  return errorsOf(
    solve({ mesh, element, physics: elasticity({ young: 1, poisson, meanDilation }), exact, boundary }),
    exact,
    poisson,
  );
}

function rates(name: string, runs: ReturnType<typeof beam>[], margin = 0.25) {
  const sizes = runs.map(({ size }) => size);
  return [
    rate(
      `${name}: L2`,
      sizes,
      runs.map(({ l2 }) => l2),
      2,
      margin,
    ),
    rate(
      `${name}: energy`,
      sizes,
      runs.map(({ energy }) => energy),
      1,
      margin,
    ),
  ];
}

/** Samples differ by a fifth, so as in the paper each size counts with its worst. The rates are lower bounds. */
function voronoiRates(load: keyof typeof LOADS, meanDilation: boolean) {
  const worst = [2, 4, 6].map((n) => {
    const runs = [1, 2].map((seed) => beam(load, BEAMS.Voronoi(n, seed), { meanDilation }));
    return {
      ...runs[0],
      l2: Math.max(...runs.map(({ l2 }) => l2)),
      energy: Math.max(...runs.map(({ energy }) => energy)),
    };
  });
  return rates("Voronoi", worst).map(({ result, ours }, k) => above(result, ours, [1.85, 0.85][k], `order ${2 - k}`));
}

/** About z, from the shear stresses at the 2 × 2 Gauss points of an n × n section. */
function torque(solution: Solution, n: number): number {
  const along = Array.from({ length: 2 * n }, (_, k) => ((k >> 1) + 0.5 + (k & 1 ? 1 : -1) / Math.sqrt(12)) / n - 0.5),
    points = along.flatMap((x) => along.map((y) => [x, y, 2.5 + 0.5 / n]));
  const stress = solution.stress(points);
  return points.reduce((sum, [x, y], p) => sum + x * stress[6 * p + 3] - y * stress[6 * p + 4], 0) / points.length;
}

export const paper: Paper = {
  citation:
    "Bishop (2014), A displacement-based finite element formulation for general polyhedra using harmonic shape functions",
  notes: [
    "Equation (A.8) prints ν x₂²/6 for ν x₂³/6.",
    "The paper gives neither its patches nor figures for its beams, so the patch is that of MacNeal and Harder (1985), and the beams check rates. The Voronoi meshes are coarse, and their errors still fall faster than the order.",
    "Tetrahedra below 2% of a cell's mean count for less in the smoothed gradients, so that uncollapsed short edges do no harm.",
  ],
  experiments: [
    {
      name: "Shape functions of the unit cube at (1/4, 1/4, 1/4)",
      run: () =>
        [
          [0.5625, 0.0625, 0.0625, 0.0625],
          [0.468214, 0.111786, 0.058214, 0.021786],
        ].flatMap((expected, level) => {
          const basis = harmonic({ level }).discretise(gridMesh({ domain: unitCube, divisions: 1 }));
          return [0, 1, 3, 7].map((vertex, k) => {
            const { values } = sampleInCells(
              basis,
              new Float64Array(8).with(vertex, 1),
              Int32Array.of(0),
              Float64Array.of(0.25, 0.25, 0.25),
            );
            return near(`level ${level}, vertex ${k} edges away`, values[0], expected[k], 3e-5, "recomputed");
          });
        }),
    },
    {
      name: "Patch tests (Table V)",
      run: () =>
        (
          [
            ["hexahedra", sevenHexahedra(), false],
            ["mixed with trilinear", sevenHexahedra(), "outer"],
            ["Voronoi", voronoiMesh({ domain: unitCube, size: 0.45, sampling: "poissonDisk" }), false],
          ] as const
        ).flatMap(([name, mesh, trilinear]) => [
          below(`${name}, corrected: stress error`, patchError(mesh, harmonic({ trilinear })), 1e-10),
          above(
            `${name}, uncorrected: stress error`,
            patchError(mesh, harmonic({ trilinear, integration: "plain" })),
            1e-3,
          ),
        ]),
    },
    {
      name: "Shear beam on regular meshes",
      isSlow: true,
      run: () => [
        ...[
          [2, 2.106e-2, 3.123e-1, 1.871e-1, 3.582e-1],
          [4, 5.337e-3, 1.539e-1, 4.142e-2, 1.672e-1],
          [8, 1.34e-3, 7.666e-2, 9.95e-3, 8.22e-2],
        ].flatMap(([n, ...expected]) =>
          [false, true].flatMap((meanDilation, k) => {
            const { l2, energy } = beam("shear", BEAMS.regular(n), { meanDilation }),
              name = `${meanDilation ? "mean dilation" : "standard"}, n = ${n}`;
            return [
              near(`${name}: L2`, l2, expected[2 * k], 0.01, "recomputed"),
              near(`${name}: energy`, energy, expected[2 * k + 1], 0.01, "recomputed"),
            ];
          }),
        ),
        ...[0, 2].flatMap((level) =>
          rates(
            `level ${level}`,
            [2, 4].map((n) => beam("shear", BEAMS.regular(n), { element: harmonic({ level }) })),
          ),
        ),
        below(
          "energy error over that of trilinear cells, n = 4",
          beam("shear", BEAMS.regular(4)).energy / beam("shear", BEAMS.regular(4), { element: lagrange() }).energy,
          1,
        ),
      ],
    },
    {
      name: "Shear beam, nearly incompressible",
      isSlow: true,
      run: () =>
        (["perturbed", "Voronoi"] as const).flatMap((name) => {
          const [reference, ...others] = [0.3, 0.4, 0.49, 0.49999].map(
            (poisson) => beam("shear", BEAMS[name](4), { poisson, meanDilation: true }).energy,
          );
          return others.map((energy, k) =>
            near(`${name}, ν = ${[0.4, 0.49, 0.49999][k]}: energy error over that at 0.3`, energy / reference, 1, 0.2),
          );
        }),
    },
    {
      name: "Shear beam on irregular meshes",
      isSlow: true,
      run: () => [
        ...rates(
          "perturbed",
          [4, 8].map((n) => beam("shear", BEAMS.perturbed(n), { meanDilation: true })),
        ),
        ...voronoiRates("shear", true),
      ],
    },
    {
      name: "Torsion bar",
      isSlow: true,
      run() {
        const [regular, perturbed] = [BEAMS.regular, BEAMS.perturbed].map((make) =>
          [4, 8].map((n) => beam("torsion", make(n))),
        );
        return [
          ...rates("regular", regular),
          near("torque over μ β, n = 8", 2.6 * torque(regular[1].solution, 8), 0.140577, 0.01),
          ...rates("perturbed", perturbed),
          ...voronoiRates("torsion", false),
        ];
      },
    },
  ],
};
