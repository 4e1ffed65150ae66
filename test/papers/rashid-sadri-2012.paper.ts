import {
  assemble,
  diffusion,
  gridMesh,
  interpolate,
  Mesh,
  partitioned,
  type PartitionedOptions,
  partitionedRule,
  plasticity,
  quadratureError,
  recursiveMesh,
  sideNodeMesh,
  solve,
  tilingMesh,
} from "../../src/index.ts";
import { awkwardFamilies, holedSquare, slitSquare } from "../support/awkward-cells.ts";
import { planeFamilies, singleCell, unitSquare } from "../support/meshes.ts";
import {
  block,
  compression,
  elementOf,
  energyError,
  gaussRule,
  largestDiameter,
  material,
  type Method,
  outsideHole,
  quarterGrid,
  quarterPolygons,
  shearedPlate,
  threeSquares,
} from "../support/partitioned-problems.ts";
import { above, below, near, type Paper, rate, type Row } from "./paper.ts";

const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
const DESIGNS: Record<string, PartitionedOptions> = { PEM: {}, PEM_NC: { centralCell: false } };

const deviation = (ours: ArrayLike<number>, expected: ArrayLike<number>) =>
  Math.max(...Array.from(expected, (value, i) => Math.abs(ours[i] - value)));
const firstRow = (options: PartitionedOptions) =>
  assemble({ mesh: singleCell(SQUARE), element: partitioned(options), physics: diffusion() }).stiffness.values;

function squareValues(): Row[] {
  const worst = (error: (smoothness: number) => number) => Math.max(...[0.1, 0.5, 0.9].map(error));
  const exact = (name: string, ours: (smoothness: number) => ArrayLike<number>, expected: number[], divisor: number) =>
    below(
      `${name}: error in (${expected.join(", ")}) / ${divisor}`,
      worst((beta) =>
        deviation(
          ours(beta),
          expected.map((x) => x / divisor),
        ),
      ),
      1e-12,
      "recomputed",
    );
  const first = (smoothness: number) =>
    interpolate({ mesh: singleCell(SQUARE), element: partitioned({ smoothness }), value: "(1 - x) * (1 - y)" });
  return [
    exact("Weights", (smoothness) => partitionedRule(SQUARE, { smoothness }).weights, [7, 7, 7, 7, 4], 32),
    exact(
      "First function's gradients",
      (smoothness) => partitionedRule(SQUARE, { smoothness }).gradients.filter((_, i) => i % 8 < 2),
      [-11, -11, -11, -3, -3, -3, -3, -11, -7, -7],
      14,
    ),
    exact("Its inner values", (smoothness) => first(smoothness).evaluate([0.5, 0.25, 0.75, 0.5]), [3, 1], 8),
    exact("First stiffness row", (smoothness) => firstRow({ smoothness }), [9, -2, -5, -2], 14),
    exact("The same, PEM_NC", (smoothness) => firstRow({ smoothness, centralCell: false }), [5, -1, -3, -1], 8),
  ];
}

function quadratureErrors(): Row[] {
  const table = [
    [0, 0.336463, 0.395285, 0, 1.581139],
    [0.5, 0.338416, 0.396705, 0.062446, 1.60436],
    [1, 0.344595, 0.401053, 0.12417, 1.671496],
  ];
  return table.flatMap(([t, ...expected]) => {
    const quad = [
      [1 - 0.3 * t, 1 + 0.6 * t],
      [-1, 1],
      [-1 + 0.6 * t, -1 + 0.2 * t],
      [1, -1],
    ];
    const rules = {
      PEM: partitionedRule(quad),
      PEM_NC: partitionedRule(quad, DESIGNS.PEM_NC),
      "Gauss 2 × 2": gaussRule(quad, 3),
      "Gauss, 1 point": gaussRule(quad, 1),
    };
    return Object.entries(rules).map(([name, rule], k) => {
      const result = `T = ${t}, ${name}`,
        ours = quadratureError(quad, rule);
      return expected[k]
        ? near(result, ours, expected[k], 1e-5, "recomputed")
        : below(result, ours, 1e-12, "recomputed");
    });
  });
}

/** The largest relative error in nodal displacements and stresses, with displacements or tractions all round. */
function patchError(mesh: Mesh, options: PartitionedOptions, load: "value" | "traction"): number {
  const exact = ["2*x + y", "-y"],
    mu = 3600 / 2.6,
    lambda = 1.5 * mu,
    stress = [lambda + 4 * mu, lambda - 2 * mu, mu];
  const supports =
    load === "value"
      ? []
      : [
          { at: [0, 0], value: [0, 0] },
          { at: [1, 0], value: [null, 0] },
        ];
  const solution = solve({
    mesh,
    element: partitioned(options),
    physics: material,
    exact,
    boundary: [{ on: "boundary", [load]: "exact" }, ...supports],
  });
  const displacements = mesh.vertices.map((value, i, xy) => (i % 2 ? -value : 2 * value + xy[i + 1]));
  const stresses = solution.stress([
    ...mesh.vertices,
    ...Array.from({ length: mesh.cellCount }, (_, cell) => mesh.cellCentre(cell)).flat(),
  ]);
  return Math.max(
    deviation(solution.coefficients, displacements) / 3,
    deviation(
      stresses,
      stresses.map((_, i) => stress[i % 3]),
    ) / stress[0],
  );
}

function patchTests(): Row[] {
  const meshes = {
    "Recursive polygons": recursiveMesh({ domain: unitSquare, cells: 12 }),
    "L shapes with side nodes": sideNodeMesh({
      mesh: tilingMesh({ domain: unitSquare, divisions: 2, pattern: "lShapes" }),
    }),
    Horseshoes: planeFamilies.horseshoes(2),
    "Nearly coincident nodes": awkwardFamilies.closeNodes(2),
    "Cells round other cells": awkwardFamilies.filledHoles(2),
    "A cell with two holes": holedSquare(),
    "A cell with a slit": slitSquare(),
  };
  return Object.entries(meshes).map(([name, mesh]) =>
    below(
      name,
      Math.max(
        ...Object.values(DESIGNS).flatMap((design) => [
          patchError(mesh, design, "value"),
          patchError(mesh, design, "traction"),
        ]),
      ),
      1e-12,
    ),
  );
}

function twoHoles(): Row[] {
  const reference = shearedPlate(quarterGrid(60), "Q4");
  const run = (meshes: Mesh[], method: Method) => ({
    sizes: meshes.map(largestDiameter),
    errors: meshes.map((mesh) =>
      energyError(shearedPlate(mesh, method), mesh, method, (points) => reference.stress(outsideHole(points))),
    ),
  });
  const q4 = run([16, 8, 4].map(quarterGrid), "Q4"),
    polygons = [1192, 300, 75].flatMap((cells) => [1, 2, 3].map((seed) => quarterPolygons(cells, seed)));
  return [
    rate("Q4: energy rate", q4.sizes, q4.errors, 1),
    ...Object.entries(DESIGNS).flatMap(([name, design]) => {
      const { sizes, errors } = run(polygons, design);
      return [
        rate(`${name}: energy rate`, sizes, errors, 1),
        below(
          `${name}: error over that of Q4 at equal h`,
          errors[0] / sizes[0] / (q4.errors[0] / q4.sizes[0]),
          1.5,
          "comparable",
        ),
      ];
    }),
  ];
}

function compressedBlock(): Row[] {
  const levels = [2, 4, 8],
    sizes = levels.map((n) => 1 / n);
  const squares = (n: number) => gridMesh({ domain: block, divisions: [3 * n, 2 * n] });
  const ells = (n: number) => tilingMesh({ domain: block, divisions: n, pattern: "lShapes" });
  const biased = (n: number) => sideNodeMesh({ mesh: squares(n) });
  const cases: Record<string, [(n: number) => Mesh, Method]> = {
    Q4: [squares, "Q4"],
    Squares: [squares, {}],
    "L shapes of three squares": [ells, { partition: threeSquares }],
    "L shapes, split automatically": [ells, {}],
    "Side nodes near corners": [biased, {}],
    "The same, PEM_NC": [biased, DESIGNS.PEM_NC],
    "Side nodes in the middle": [(n) => sideNodeMesh({ mesh: squares(n), placement: "middle" }), {}],
  };
  const errors = Object.values(cases).map(([make, method]) => levels.map((n) => compression(make(n), method)));
  const [, plain, ell] = errors.map((each) => each[2]),
    names = Object.keys(cases);
  const againstQ4 = (k: number) => {
    const [make, method] = cases[names[k]],
      q4 = compression(squares(8), "Q4", [make(8), method]);
    return near(`${names[k]}: error over that of Q4 at the same points`, errors[k][2] / q4, 1, 0.1, "nearly identical");
  };
  return [
    ...names.map((name, k) => rate(`${name}: energy rate`, sizes, errors[k], 1)),
    ...[1, 4, 5, 6].map(againstQ4),
    above("L shapes: error over that of squares", ell / plain, 1, "modestly worse"),
    below("L shapes: error over that of squares", ell / plain, 2, "modestly worse"),
    ...[0.1, 0.9].map((smoothness) =>
      near(
        `Side nodes, β = ${smoothness}: error over that for 0.5`,
        compression(biased(4), { smoothness }) / errors[4][1],
        1,
        0.05,
        "hardly matters",
      ),
    ),
  ];
}

const YIELD = 140,
  YOUNG = 72_000;
const metal = () =>
  plasticity({
    young: YOUNG,
    poisson: 0.3,
    yieldStress: YIELD,
    hardeningStrain: 0.1,
    hardeningExponent: 0.2,
    meanDilation: true,
  });

/** Under the stretches λ and 1 / λ, the equivalent strain (2 / √3) ln λ is the plastic one plus σ / 3G. */
function homogeneousFlow(): Row[] {
  const mesh = planeFamilies.horseshoes(1),
    flow = (plastic: number) => YIELD * (1 + (plastic / 0.1) ** 0.2);
  return [1.01, 1.1, 1.3].map((stretch) => {
    let plastic = 0;
    for (let step = 0; step < 30; step++)
      plastic = (2 / Math.sqrt(3)) * Math.log(stretch) - flow(plastic) / ((3 * YOUNG) / 2.6);
    const boundary = [{ on: "boundary", value: [`(${stretch}^t - 1) * x`, `(${stretch}^(-t) - 1) * y`] }];
    const [stress] = solve({ mesh, element: partitioned(), physics: metal(), boundary, steps: 4 }).vonMises([0.1, 0.9]);
    return near(`Flow stress at a stretch of ${stretch}`, stress, flow(plastic), 1e-6, "closed form");
  });
}

function plasticPlate(load: number): Row[] {
  const elongations = (mesh: Mesh, method: Method) => {
    const boundary = [
      { on: "left", value: [0, null] },
      { on: "bottom", value: [null, 0] },
      { on: "right", traction: [YIELD, 0] },
      { at: [8, 0], force: [0, 0] },
    ];
    const { loadSteps } = solve({
      mesh,
      element: elementOf(method),
      physics: metal(),
      boundary,
      steps: [
        { to: load, steps: 34 },
        { to: 0, steps: 10 },
      ],
    });
    // Steps that were cut back add points to the curve, which the other method may lack.
    const isPlanned = (t: number, steps: number) => Math.abs(Math.sin((Math.PI * steps * t) / load)) < 1e-9;
    const peak = loadSteps.findIndex(({ t }) => t > load - 1e-9);
    return loadSteps
      .filter(({ t }, k) => isPlanned(t, k <= peak ? 34 : 10))
      .map(({ boundaries }) => boundaries[3].displacement[0] / 8);
  };
  const q4 = elongations(quarterGrid(16), "Q4"),
    ours = elongations(quarterPolygons(1192), {});
  return [
    near("Elongation at the peak", ours[33], q4[33], 0.03, "Q4"),
    near("Elongation after unloading", ours[43], q4[43], 0.03, "Q4"),
    below(
      "Largest relative gap to the curve of Q4",
      Math.max(...q4.map((value, k) => Math.abs(ours[k] / value - 1))),
      0.03,
      "a very close match",
    ),
  ];
}

export const paper: Paper = {
  citation: "Rashid and Sadri (2012), The partitioned element method in computational solid mechanics",
  notes: [
    "The paper has no tables, so element values and Figure 2 are recomputed, and the margins on its statements in words are ours. PEM_NC has no central cell.",
    "The dimensions are substitutes: a quarter of a 16 × 10 plate with holes of radius 1.5 at (±3.5, 0), and a 3 × 2 block under one period of a cosine, whose stresses are known from an Airy function.",
    "The sheared plate is measured against 14,400 bilinear elements on the quarter, sampled directly. The change of volume is averaged in three dimensions.",
    "The plastic plate has 1,024 quadrilaterals or about 1,192 polygons on the quarter. Its peak elongation depends on the dimensions, so the published 0.074 is not compared. At the published load of 1.1 σ₀ this plate yields little, so it is also taken to 1.45 σ₀. Elasticity follows from a stored energy, where the paper's is hypoelastic.",
  ],
  experiments: [
    { name: "the unit square, for β = 0.1, 0.5 and 0.9", run: squareValues },
    { name: "Figure 2: quadrature error for cubics", run: quadratureErrors },
    { name: "Section 4.1: patch tests, with displacements and tractions and both cell designs", run: patchTests },
    { name: "Section 4.2: a plate with two holes in shear", isSlow: true, run: twoHoles },
    { name: "Sections 4.3 and 4.4: a block under sinusoidal pressure", isSlow: true, run: compressedBlock },
    { name: "Equation 36: hardening under a homogeneous stretch", run: homogeneousFlow },
    ...[1.1, 1.45].map((load) => ({
      name: `Section 4.5: the plastic plate, loaded to ${load} σ₀ in 34 steps and unloaded in 10`,
      isSlow: true,
      run: () => plasticPlate(load),
    })),
  ],
};
