import { describe, expect, it } from "vitest";
import {
  type BoundaryCondition,
  box,
  difference,
  diffusion,
  type DiffusionOptions,
  directMixed,
  disk,
  elasticity,
  extrudedMesh,
  gridMesh,
  Mesh,
  polygon,
  refineMesh,
  type Solution,
  solve,
  union,
  vem,
  voronoiMesh,
  wachspress,
} from "../../src/index.ts";
import { mapped, unitCube } from "../support/meshes.ts";
import { expectClose, expectError } from "../support/numbers.ts";

const domain = box({ min: [0, 0], max: [1, 1] }),
  mesh = voronoiMesh({ domain, cells: 100, seed: 2 });

describe("pure Neumann problems", () => {
  it.each(["cholesky", "lu", "cg"] as const)("have zero mean under %s", (solver) => {
    const boundary = [{ on: "right", flux: 2 }];
    expect(
      solve({
        mesh,
        element: vem({ order: 2 }),
        physics: diffusion({ source: -2 }),
        boundary,
        exact: "x^2 - 1/3",
        solver,
      }).errors().l2,
    ).toBeLessThan(1e-10);
  });

  it.each([vem(), wachspress()])("converge with $type although quadrature upsets the balance", (element) => {
    const physics = diffusion({ source: "2*pi^2*cos(pi*x)*cos(pi*y)" });
    const [coarse, fine] = [16, 256].map(
      (cells) =>
        solve({
          mesh: voronoiMesh({ domain, cells, seed: 1 }),
          element,
          physics,
          exact: "cos(pi*x)*cos(pi*y)",
        }).errors().l2,
    );
    expect(coarse / fine).toBeGreaterThan(12);
  });

  it("level each body on its own, and leave held ones alone", () => {
    const vertices = [0, 2, 4].flatMap((x) => [
      [x, 0],
      [x + 1, 0],
      [x + 1, 1],
      [x, 1],
    ]);
    const squares = Mesh.from({ vertices, cells: [0, 4, 8].map((first) => [0, 1, 2, 3].map((k) => first + k)) });
    const boundary = [
      { where: "x == 0", value: 7 },
      { where: "x == 2 || x == 4", flux: -1 },
      { where: "x == 3 || x == 5", flux: 1 },
    ];
    expectClose(
      solve({ mesh: squares, physics: diffusion({}), boundary }).evaluate([
        [1, 0],
        [3, 0],
        [4, 1],
      ]),
      [7, 0.5, -0.5],
      1e-13,
    );
  });

  it("are refused when the data do not balance, or the body is a solid", () => {
    const grid = gridMesh({ domain, divisions: [20, 20] });
    expectError(
      () => solve({ mesh: grid, physics: diffusion({ source: 1 }), boundary: [{ on: "left", flux: -0.98 }] }),
      "invalid-input",
      /must add up to 0, but they give 0.02;/,
    );
    expectError(
      () => solve({ mesh, physics: elasticity({ young: 1, poisson: 0.3 }) }),
      "invalid-input",
      /free to move/,
    );
  });
});

describe("the balance of Neumann data", () => {
  interface Case {
    readonly name: string;
    readonly mesh: Mesh;
    readonly physics: DiffusionOptions;
    readonly inflow?: BoundaryCondition;
    /** Where the outflow leaves, and its exact flux per area. */
    readonly outlet: BoundaryCondition;
    readonly outflow: number;
    /** A relative excess of the outflow that must be an error. */
    readonly excess: number;
  }

  function solveCase({ mesh, physics, inflow, outlet, outflow }: Case, factor: number): Solution {
    const boundary = [{ ...outlet, flux: -factor * outflow }, ...(inflow ? [inflow] : [])];
    return solve({ mesh, element: vem(), physics: diffusion(physics), boundary, onWarning: () => undefined });
  }

  function createPolygon(count: number): number[][] {
    return Array.from({ length: count }, (_, k) => [Math.cos, Math.sin].map((f) => f((2 * Math.PI * k) / count)));
  }

  const right = { mesh: gridMesh({ domain, divisions: 5 }), physics: {}, outlet: { on: "right" }, excess: 1e-3 };
  const oneCell = { ...right, mesh: gridMesh({ domain, divisions: 1 }) };
  const cube = { ...right, mesh: gridMesh({ domain: unitCube, divisions: 1 }) };
  const coarseDisk = voronoiMesh({ domain: disk({ radius: 1 }), cells: 10 });
  const round = { mesh: coarseDisk, physics: { source: 2 }, outlet: { on: "boundary" }, outflow: 1, excess: 0.1 };
  const circle = { center: [0.5, 0.5], radius: 0.2 };
  const holed = voronoiMesh({ domain: difference({ domains: [domain, disk(circle)] }), cells: 40 });
  const ball = mapped(gridMesh({ domain: box({ min: [-1, -1, -1], max: [1, 1, 1] }), divisions: 6 }), (point) =>
    point.map((x) => (x * Math.max(...point.map(Math.abs))) / (Math.hypot(...point) || 1)),
  );
  const cases: Case[] = [
    { ...right, name: "constant fluxes", inflow: { on: "left", flux: 1 }, outflow: 1 },
    { ...right, name: "a point source", inflow: { at: [0.4, 0.4], force: 3 }, outflow: 3 },
    { ...right, name: "straight sides beside a hole", mesh: holed, inflow: { on: "left", flux: 1 }, outflow: 1 },
    { ...oneCell, name: "a steep source", physics: { source: "5*exp(5*x)" }, outflow: Math.expm1(5) },
    { ...oneCell, name: "a source with a jump", physics: { source: "x < 0.37 ? 1 : 0" }, outflow: 0.37 },
    {
      ...oneCell,
      name: "a narrow source",
      physics: { source: "exp(-((x-0.31)^2 + (y-0.62)^2) / 1e-5)" },
      outflow: Math.PI * 1e-5,
    },
    { ...oneCell, name: "a flux with a jump", inflow: { on: "left", flux: "y < 0.123 ? 1 : 0" }, outflow: 0.123 },
    { ...oneCell, name: "a singular flux", inflow: { on: "left", flux: "1/sqrt(1-y)" }, outflow: 2, excess: 0.01 },
    { ...cube, name: "a steep source in 3D", physics: { source: "5*exp(5*z)" }, outflow: Math.expm1(5) },
    {
      ...cube,
      name: "a spherical source",
      physics: { source: "(x-0.4)^2 + (y-0.5)^2 + (z-0.6)^2 < 0.04 ? 1 : 0" },
      outflow: (4 / 3) * Math.PI * 0.2 ** 3,
      excess: 0.1,
    },
    { ...round, name: "a coarse disk" },
    { ...round, name: "a disk with split chords", mesh: refineMesh({ mesh: coarseDisk }) },
    { ...round, name: "a fine disk", mesh: voronoiMesh({ domain: disk({ radius: 1 }), cells: 1000 }), excess: 0.005 },
    {
      ...round,
      name: "a disk of 8 given vertices",
      mesh: Mesh.from({ vertices: createPolygon(8), cells: [[0, 1, 2, 3, 4, 5, 6, 7]] }),
      excess: 0.5,
    },
    {
      ...round,
      name: "a hexagon",
      mesh: voronoiMesh({ domain: polygon({ points: createPolygon(6) }), cells: 60 }),
      outflow: Math.sqrt(3) / 2,
      excess: 1e-3,
    },
    {
      ...round,
      name: "a cylinder",
      mesh: extrudedMesh({ mesh: coarseDisk, height: 1, layers: 2 }),
      outlet: { where: "z > 0.01 && z < 0.99" },
      excess: 0.3,
    },
    { ...round, name: "a ball", mesh: ball, physics: { source: 3 }, excess: 0.3 },
    { ...right, name: "a hole", mesh: holed, inflow: { on: "hole", flux: 1 }, outflow: 0.4 * Math.PI, excess: 0.035 },
    {
      ...right,
      name: "a round region",
      mesh: voronoiMesh({ domain: union({ domains: [domain, disk({ ...circle, region: "core" })] }), cells: 40 }),
      physics: { regions: { core: { source: 1 } } },
      outflow: 0.04 * Math.PI,
      excess: 0.15,
    },
  ];

  it.each(cases)("is judged on the exact data for $name", (each) => {
    expect(solveCase(each, 1).coefficients.every(Number.isFinite)).toBe(true);
    for (const factor of [1 + each.excess, 1 - each.excess])
      expectError(() => solveCase(each, factor), "invalid-input", /must add up to 0/);
  });

  it("warns only if more than round-off is removed", () => {
    expect(solveCase(cases[0], 1).warnings).toEqual([]);
    const imbalance =
      2 * coarseDisk.measure -
      [...coarseDisk.boundaryFacets].reduce((sum, facet) => {
        const [a, b] = coarseDisk.facets.items.subarray(2 * facet, 2 * facet + 2);
        const { vertices } = coarseDisk;
        return sum + Math.hypot(vertices[2 * a] - vertices[2 * b], vertices[2 * a + 1] - vertices[2 * b + 1]);
      }, 0);
    expect(solveCase({ ...round, name: "disk" }, 1).warnings).toEqual([
      expect.stringContaining(`add up to ${Number(imbalance.toPrecision(4))} `),
    ]);
  });

  it("finds an imbalance that the load vector hides", () => {
    const physics = diffusion({ source: "x < 0.505 ? 1 : -1" });
    for (const element of [vem(), directMixed({ order: 0 })])
      expectError(
        () => solve({ mesh: gridMesh({ domain, divisions: 4 }), element, physics }),
        "invalid-input",
        /they give 0.0(1|099)/,
      );
  });
});
