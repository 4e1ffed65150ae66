import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { plainBalance } from "../../src/analysis/balance.ts";
import { cellFlows } from "../../src/analysis/flux-results.ts";
import {
  assemble,
  cholesky,
  cutMesh,
  diffusion,
  directMixed,
  dpg,
  elasticity,
  type Element,
  gridMesh,
  type Mesh,
  plotSvg,
  type Problem,
  projectFlux,
  refineMesh,
  runProblem,
  type Solution,
  solve,
  solveAdaptive,
  solveModes,
  tilingMesh,
  vem,
} from "../../src/index.ts";
import { listAt } from "../../src/lists.ts";
import { mapped, planeFamilies, unitSquare } from "../support/meshes.ts";
import { expectClose, expectError } from "../support/numbers.ts";
import { hexahedralFamilies } from "../support/solids.ts";

const plane = planeFamilies.voronoi(4),
  solid = hexahedralFamilies.flatHexahedra(2);
const squares = (n: number) => gridMesh({ domain: unitSquare, divisions: n });
const largest = (values: Float64Array) => Math.max(...values.map(Math.abs));
const centres = (mesh: Mesh) => Array.from({ length: mesh.cellCount }, (_, cell) => mesh.cellCentre(cell));
const through = (solution: Solution, tag: string) =>
  [...solution.mesh.boundaries.get(tag)!].reduce((sum, facet) => sum + solution.facetFluxes()[facet], 0);

const CASES: [string, Mesh, Element][] = [
  ["dpg", plane, dpg({ order: 3 })],
  ["dpg with the graph norm", plane, dpg({ order: 3, norm: "graph", epsilon: 0.1 })],
  ["mixed polygons", plane, directMixed({ order: 2 })],
  ["conforming polygons", plane, directMixed({ order: 2, form: "conforming" })],
  ["mixed hexahedra", solid, directMixed({ order: 2 })],
  ["conforming hexahedra", solid, directMixed({ order: 2, form: "conforming" })],
];

describe.each(CASES)("%s", (_, unit, element) => {
  const d = unit.dimension;

  test.each([
    [1, 1],
    [1e-15, 1e-6],
    [1e-15, 1e3],
    [1e9, 1e-6],
    [1e9, 1e3],
  ])("finds a quadratic with every condition, for conductivity %d and size %d", (k, size) => {
    // With X = x / size: u = 1 + X² + X Y and K = k (2, 1/2; 1/2, 1), so K ∇u = k / size (4.5 X + 2 Y, 2 X + Y / 2).
    const X = `(x / ${size})`,
      Y = `(y / ${size})`,
      exact = `1 + ${X}^2 + ${X} * ${Y}`,
      g = k / size,
      c = g / size;
    const conductivity = [
      [2, 0.5, 0],
      [0.5, 1, 0],
      [0, 0, 3],
    ]
      .slice(0, d)
      .map((row) => row.slice(0, d).map((entry) => k * entry));
    const solution = solve({
      mesh: mapped(unit, (point) => point.map((x) => size * x)),
      element,
      physics: diffusion({ conductivity, reaction: 3 * c, source: `${c} * (3 * (${exact}) - 5)` }),
      boundary: [
        { on: ["left", "bottom"], value: exact },
        { on: "top", flux: `${g} * (2 * ${X} + 0.5)` },
        { on: "right", flux: `${g} * 2 * ${Y}`, robin: { coefficient: 9 * g, ambient: `0.5 + ${exact}` } },
      ],
    });
    const errors = solution.errors(exact),
      area = size ** (d - 1),
      point = [0.3, 0.6, 0.4].slice(0, d).map((x) => x * size);
    for (const error of [errors.relativeL2, errors.relativeH1, errors.relativeFlux, errors.relativeDivergence])
      expect(error).toBeLessThan(1e-9);
    expectClose(
      solution.flux([point]).map((q) => q / g),
      [-2.55, -0.9, 0].slice(0, d),
      1e-9,
    );
    expectClose(
      solution.gradient([point]).map((slope) => slope * size),
      [1.2, 0.3, 0].slice(0, d),
      1e-9,
    );
    expectClose(
      [through(solution, "right"), through(solution, "top"), solution.reaction("left")[0]].map((q) => q / g / area),
      [-5.5, -1.5, -1],
      1e-9,
    );
  });

  test.each([1e-3, 1e3, 1e6, 1e14])("takes a Robin coefficient of %d", (coefficient) => {
    const solution = solve({
      mesh: unit,
      element,
      physics: diffusion({ source: 1 }),
      boundary: [{ on: "left", robin: { coefficient, ambient: 1 } }],
    });
    expect(solution.errors(`1 + ${1 / coefficient} + x - x^2 / 2`).relativeL2).toBeLessThan(1e-8);
    expect(through(solution, "left")).toBeCloseTo(1, 10);
  });

  test("balances every cell", () => {
    const mesh = unit.withTags({ regions: { clay: "x > 0.5 && y < 0.5" } });
    const solution = solve({
      mesh,
      element,
      physics: diffusion({ conductivity: "1 + x", source: 3, regions: { clay: { conductivity: 1e-6, source: 0 } } }),
      boundary: [
        { on: "left", value: "sin(5*y)" },
        { on: "top", flux: 2 },
      ],
    });
    const left = Float64Array.from({ length: mesh.cellCount }, (__, cell) =>
      mesh.regions.get("clay")!.includes(cell) ? 0 : 3 * mesh.cellMeasure(cell),
    );
    solution.facetFluxes().forEach((flux, facet) => {
      left[mesh.facetCells[2 * facet]] -= flux;
      if (mesh.facetCells[2 * facet + 1] >= 0) left[mesh.facetCells[2 * facet + 1]] += flux;
    });
    expect(largest(left)).toBeLessThan(1e-11);
    expect(largest(solution.massBalance())).toBeLessThan(1e-11);
    expectClose([through(solution, "top"), through(solution, "right")], [-2, 0], 1e-11);
    // Mixed elements need no correction for it.
    if (element.type === "directMixed")
      expect(largest(plainBalance(mesh, cellFlows(solution.model, solution.coefficients)).imbalances)).toBeLessThan(
        1e-11,
      );
  });
});

test.each([dpg(), directMixed(), directMixed({ form: "conforming" })])(
  "layers in series carry the harmonic mean's flux ($type, %#)",
  (element) => {
    const mesh = cutMesh({ mesh: squares(3), levelSet: "x - 0.5" }),
      boundary = [
        { on: "left", value: 2e7 },
        { on: "right", value: 1e7 },
      ];
    const solution = solve({
      mesh,
      element,
      boundary,
      physics: diffusion({ conductivity: 1e-15, regions: { inside: { conductivity: 1e-12 } } }),
    });
    expect(through(solution, "right") / (1e7 / (0.5e15 + 0.5e12))).toBeCloseTo(1, 8);
  },
);

test.each([
  [plane, { order: 0 }],
  [plane, { order: 1, space: "reduced" }],
  [plane, { order: 3, supplement: "rational" }],
  [solid, { order: 0 }],
  [solid, { order: 1, space: "reduced" }],
  [solid, { order: 1, space: "rt" }],
] as const)("the conforming form has the hybrid form's solution (%#)", (mesh, options) => {
  const [hybrid, conforming] = (["hybrid", "conforming"] as const).map((form) =>
    solve({
      mesh,
      element: directMixed({ ...options, form }),
      physics: diffusion({ source: "exp(x + y)" }),
      boundary: [{ on: "left", value: "y" }],
    }),
  );
  expectClose(conforming.evaluate(centres(mesh)), hybrid.evaluate(centres(mesh)), 1e-10);
  expectClose(conforming.flux(centres(mesh)), hybrid.flux(centres(mesh)), 1e-10);
});

test.each([
  [plane, 2],
  [solid, 1],
  [solid, 3],
])("the normal flux is continuous across facets (%#)", (mesh, order) => {
  const solution = solve({
      mesh,
      element: directMixed({ order }),
      physics: diffusion({ source: "exp(x + y)" }),
      boundary: [{ on: "left", value: "y" }],
    }),
    d = mesh.dimension;
  const position = (vertex: number) => [...mesh.vertices.subarray(d * vertex, d * vertex + d)];
  for (let facet = 0; facet < mesh.facetCount; facet++) {
    if (mesh.facetCells[2 * facet + 1] < 0) continue;
    const [a, b, c = a] = Array.from(listAt(mesh.facets, facet), position),
      point = a.map((x, k) => 0.2 * x + 0.5 * b[k] + 0.3 * c[k]);
    const u = b.map((x, k) => x - a[k]),
      v = c.map((x, k) => x - a[k]);
    const normal =
      d === 2 ? [u[1], -u[0]] : [0, 1, 2].map((k) => u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3]);
    const { values } = solution.sample(
      mesh.facetCells.slice(2 * facet, 2 * facet + 2),
      Float64Array.from([...point, ...point]),
    ).flux;
    expect(normal.reduce((jump, n, k) => jump + n * (values[k] - values[d + k]), 0)).toBeCloseTo(0, 10);
  }
});

test.each([plane, solid])("the projection commutes with the divergence (%#)", (mesh) => {
  const d = mesh.dimension,
    element = directMixed(),
    points = centres(mesh);
  const projected = projectFlux({ mesh, element, flux: ["x^2 + y^4", "x^3 - 3*y", "x * y^2"].slice(0, d) });
  expectClose(
    projected.divergence(points),
    points.map(([x]) => 2 * x - 3),
    1e-10,
  );
  expect(
    [...mesh.boundaries.get("right")!].reduce((sum, facet) => sum + projected.facetFluxes()[facet], 0),
  ).toBeCloseTo(1.2, 12);
  expectClose(
    projectFlux({ mesh, element, flux: ["y - x", 2, "x"].slice(0, d) }).flux(points),
    points.flatMap(([x, y]) => [y - x, 2, x].slice(0, d)),
    1e-10,
  );
  expectError(() => projectFlux({ mesh: plane, element: vem(), flux: [1, 0] }), "unsupported", /must be directMixed/);
});

describe("dpg", () => {
  const manufactured = (mesh: Mesh, element: Element, exact: string): Problem => ({
    mesh,
    element,
    physics: diffusion(),
    exact,
    manufactured: true,
  });

  test.each([
    [
      "regular hexagons, whose traces the test functions do not all see",
      tilingMesh({ domain: unitSquare, divisions: 4, pattern: "honeycomb" }),
      { enrichment: 1 },
    ],
    [
      "many hanging nodes",
      refineMesh({ mesh: squares(2), where: "x == 0.5 && y == 0.25 || x < 0.5 && y < 0.5", levels: 3, balance: false }),
      {},
    ],
    [
      "constrained hanging nodes",
      refineMesh({ mesh: squares(2), where: "x + y < 0.3", levels: 4, balance: false }),
      { hangingNodes: "constrained" },
    ],
    ["cells of a millionth of the domain", refineMesh({ mesh: squares(2), where: "x + y == 0", levels: 19 }), {}],
  ] as const)("is exact, with no estimate, on %s", (_, mesh, options) => {
    const { history } = solveAdaptive({ ...manufactured(mesh, dpg(options), "1 + 2*x - y"), maxSteps: 0 });
    expect(history[0].errors!.relativeFlux).toBeLessThan(1e-8);
    expect(history[0].relativeEstimate).toBeLessThan(1e-8);
  });

  test("keeps the trace straight across a constrained hanging node", () => {
    const mesh = refineMesh({ mesh: squares(2), cells: [0] });
    const at = (x: number, y: number) =>
      [...Array(mesh.vertexCount).keys()].find((v) => mesh.vertices[2 * v] === x && mesh.vertices[2 * v + 1] === y)!;
    const [free, constrained] = (["free", "constrained"] as const).map((hangingNodes) => {
      const { coefficients: u } = solve(manufactured(mesh, dpg({ order: 1, hangingNodes }), "y^2"));
      return Math.abs(u[at(0.5, 0.25)] - (u[at(0.5, 0)] + u[at(0.5, 0.5)]) / 2);
    });
    expect(free).toBeGreaterThan(0.01);
    expect(constrained).toBeLessThan(1e-12);
  });

  test("balances a closed body that one vertex holds", () => {
    const solution = solve({
      mesh: plane,
      element: dpg(),
      physics: diffusion({ source: "x - 0.5" }),
      boundary: [{ at: [0, 0], value: 0 }],
    });
    expect(largest(solution.massBalance())).toBeLessThan(1e-11);
    expect(solution.evaluate([[1, 0.5]])[0]).toBeCloseTo(1 / 12, 2);
  });
});

test("the hybrid form solves a closed body for zero mean", () => {
  const solution = solve({
    mesh: plane,
    element: directMixed({ order: 3 }),
    physics: diffusion({ source: "x - 0.5" }),
  });
  expect(solution.errors("x^2 / 4 - x^3 / 6 - 1 / 24").relativeL2).toBeLessThan(1e-10);
});

test("the hybrid form takes a source on facets inside the mesh", () => {
  const problem = {
    mesh: cutMesh({ mesh: squares(3), levelSet: "x - 0.5" }),
    physics: diffusion(),
    boundary: [
      { on: ["left", "right"], value: 0 },
      { on: "interface", flux: 4 },
    ],
  };
  const solution = solve({ ...problem, element: directMixed() });
  expectClose(
    [solution.evaluate([[0.25, 0.4]])[0], through(solution, "left"), largest(solution.massBalance())],
    [0.5, 2, 0],
    1e-11,
  );
  expectError(() => solve({ ...problem, element: dpg() }), "unsupported", /facets inside the mesh/);
});

test.each(["dpg", "directMixed"] as const)(
  "%s works from a problem file, in pictures, and with other solvers",
  (type) => {
    const { summary } = runProblem({
      mesh: {
        type: "cut",
        mesh: { type: "grid", domain: { type: "box", min: [0, 0], max: [1, 1] }, divisions: 4 },
        levelSet: "x + 2*y - 1.3",
      },
      element: type,
      physics: "diffusion",
      exact: "x - 2*y",
      manufactured: true,
      probes: [[0.3, 0.4]],
    });
    expect(summary.errors!.flux).toBeLessThan(1e-10);
    expectClose([summary.probes[0].value, summary.probes[0].gradient].flat(), [-0.5, 1, -2], 1e-10);

    const problem = {
        mesh: plane,
        element: { dpg, directMixed }[type](),
        physics: diffusion(),
        exact: "x - 2*y",
        manufactured: true,
      },
      system = assemble(problem);
    const solution = system.solution(cholesky(system.stiffness).solve(system.load));
    expect(solution.errors().h1).toBeLessThan(1e-10);
    expect(plotSvg(solution)).not.toMatch(/NaN/);
    const { mesh, pointData } = solution.dataset();
    expectClose(
      pointData.get("u")!.values,
      Array.from({ length: mesh.vertexCount }, (_, v) => mesh.vertices[2 * v] - 2 * mesh.vertices[2 * v + 1]),
      1e-10,
    );
    expect(largest(solve({ ...problem, solver: { type: "cg", tolerance: 1e-6 } }).massBalance())).toBeLessThan(1e-11);
  },
);

test("what these elements cannot do is refused", () => {
  const problem = { mesh: plane, element: directMixed(), physics: diffusion(), boundary: [{ on: "left", value: 0 }] };
  expectError(
    () => solve({ ...problem, physics: elasticity({ young: 1, poisson: 0.3 }) }),
    "unsupported",
    /directMixed solves diffusion, not elasticity/,
  );
  expectError(() => solveModes({ ...problem, count: 2 }), "unsupported", /no mass matrix/);
  expectError(() => solveAdaptive(problem), "unsupported", /no error estimator/);
  expectError(
    () => solve({ ...problem, element: dpg(), boundary: [{ at: [0, 0], force: 1 }] }),
    "unsupported",
    /no point sources/,
  );
  for (const element of [dpg(), directMixed({ form: "conforming" })])
    expectError(() => solve({ ...problem, element, boundary: [] }), "invalid-input", /nothing fixes the level/);
  expectError(() => solve({ ...problem, mesh: planeFamilies.darts(2) }), "unsupported", /not convex.*dpg/);
  expectError(
    () => solve({ ...problem, mesh: mapped(solid, ([x, y, z]) => [x, y, z * (1 + x * y)]) }),
    "unsupported",
    /not flat/,
  );
  expectError(
    () => solve({ ...problem, element: directMixed({ space: "rt" }) }),
    "invalid-input",
    /"rt" is only for hexahedra/,
  );
  expectError(() => directMixed({ order: 0, space: "reduced" }), "invalid-input", /1 or more/);
  expectError(() => directMixed({ order: 2, supplement: "symmetric" }), "invalid-input", /use "general"/);
});

describe("cutMesh", () => {
  const areaOf = (mesh: Mesh, tag: string) =>
    mesh.regions.get(tag)!.reduce((sum, cell) => sum + mesh.cellMeasure(cell), 0);

  test("parts any mesh exactly along a line, and keeps its sides", () => {
    const meshes = Object.values(planeFamilies).map((make) => make(4)),
      height = fc.oneof(fc.double({ min: 0.05, max: 0.95, noNaN: true }), fc.constantFrom(0.25, 0.5, 0.5001));
    fc.assert(
      fc.property(fc.constantFrom(...meshes, squares(4)), height, height, (whole, a, b) => {
        const mesh = cutMesh({ mesh: whole, levelSet: (x, y) => y - a - (b - a) * x });
        expectClose([areaOf(mesh, "inside"), areaOf(mesh, "outside")], [(a + b) / 2, 1 - (a + b) / 2], 1e-8);
        expect(
          ["left", "right", "bottom", "top"].reduce((count, tag) => count + mesh.boundaries.get(tag)!.length, 0),
        ).toBe(mesh.boundaryFacets.length);
        expect(
          solve({ mesh, element: dpg(), physics: diffusion(), exact: "x + y", manufactured: true }).errors().flux,
        ).toBeLessThan(1e-6);
      }),
      { seed: 7, numRuns: 40 },
    );
  });

  test("collapses tiny triangles", () => {
    const least = (collapse?: number) => {
      const mesh = cutMesh({ mesh: squares(16), levelSet: "y - (x - 0.12) / 0.65", collapse });
      return 256 * Math.min(...centres(mesh).map((_, cell) => mesh.cellMeasure(cell)));
    };
    expect(least(0)).toBeLessThan(0.002);
    expect(least()).toBeGreaterThan(0.01);
  });

  test("follows a curve, and refuses an interface that misses the mesh", () => {
    expect(
      areaOf(cutMesh({ mesh: squares(32), levelSet: "hypot(x - 0.5, y - 0.5) - 0.3" }), "inside") / (0.09 * Math.PI),
    ).toBeCloseTo(1, 2);
    expectError(() => cutMesh({ mesh: plane, levelSet: "x + 1" }), "invalid-input", /no negative part/);
  });
});
