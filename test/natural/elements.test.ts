import { describe, expect, test } from "vitest";
import {
  assemble,
  crackIntegrals,
  diffusion,
  elasticity,
  type Element,
  lagrange,
  type Mesh,
  naturalNeighbor,
  polygon,
  solve,
  solveAdaptive,
  solveModes,
  triangleMesh,
  voronoiDifferences,
  voronoiStencils,
} from "../../src/index.ts";
import { listAt } from "../../src/lists.ts";
import { sampleInCells } from "../../src/space/sample.ts";
import { conformance } from "../support/conformance.ts";
import { planeFamilies } from "../support/meshes.ts";
import { mappedGrid, polar, randomSquare, squareGrid } from "../support/nodes.ts";
import { dense, expectClose, expectError } from "../support/numbers.ts";

const { voronoi, triangles, horseshoes } = planeFamilies,
  random = (n: number) => randomSquare(n, n * n);
conformance("naturalNeighbor", naturalNeighbor(), { families: { ...planeFamilies, random } });
conformance("naturalNeighbor with laplace", naturalNeighbor({ interpolant: "laplace" }), {
  families: { voronoi, triangles, random },
});
conformance("naturalNeighbor with farin", naturalNeighbor({ interpolant: "farin" }), {
  families: { quadrilaterals: planeFamilies.quadrilaterals, horseshoes, random },
  sizes: [4, 8],
});
conformance("voronoiDifferences", voronoiDifferences(), {
  families: { ...planeFamilies, random },
  physics: ["diffusion"],
});

/** The function of one vertex, in the given cell. */
function shape(element: Element, mesh: Mesh, vertex: number, cell: number, point: number[]) {
  const basis = element.discretise(mesh),
    coefficients = new Float64Array(basis.space.nodeCount);
  coefficients[vertex] = 1;
  return sampleInCells(basis, coefficients, Int32Array.of(cell), Float64Array.from(point)).values[0];
}

describe.each([{ interpolant: "sibson" }, { interpolant: "laplace" }, { blend: 0.5 }] as const)("%j", (options) => {
  test("is linear on a concave boundary and on both sides of an interface", () => {
    const element = naturalNeighbor(options),
      ring = mappedGrid(6, 6, (u, v) => polar(1 + u, v)).withTags({ regions: { core: "hypot(x, y) < 1.49" } });
    const { mesh } = element.discretise(ring),
      core = new Set(mesh.regions.get("core"));
    const walls = [...Array(mesh.facetCount).keys()].filter(
      (f) => core.has(mesh.facetCells[2 * f]) !== core.has(mesh.facetCells[2 * f + 1]),
    );
    expect(walls).toHaveLength(18);
    for (const facet of walls) {
      for (const cell of mesh.facetCells.subarray(2 * facet, 2 * facet + 2).filter((each) => each >= 0))
        for (const end of listAt(mesh.facets, facet))
          expect(shape(element, ring, end, cell, mesh.facetCentre(facet))).toBeCloseTo(0.5, 12);
    }
  });

  test("takes a kink at an interface exactly, also beside finite elements", () => {
    const mesh = mappedGrid(6, 5, (u, v) => [u, v + 0.3 * u * v * (1 - v)]).withTags({ regions: { soft: "x < 0.5" } });
    const physics = diffusion({ conductivity: 3, regions: { soft: { conductivity: 1 } } }),
      exact = "x < 0.5 ? 3 * x : 1 + x";
    for (const finiteElements of [[], "soft"]) {
      const solution = solve({
        mesh,
        physics,
        element: naturalNeighbor({ ...options, finiteElements }),
        boundary: [{ on: ["left", "right"], value: exact }],
      });
      expect(solution.errors(exact).relativeH1).toBeLessThan(1e-12);
    }
  });
});

test("finite elements everywhere are linear triangles", () => {
  const mesh = random(3).withTags({ regions: { all: "1" } }),
    physics = diffusion();
  const [ours, linear] = [naturalNeighbor({ finiteElements: "all" }), lagrange()].map((element) =>
    dense(assemble({ mesh, physics, element }).stiffness).flat(),
  );
  expectClose(ours, linear, 1e-11);
});

test("a crack opens, and enrichment brings K nearer to its value", () => {
  const domain = polygon({
    points: [
      [0, -2],
      [1, -2],
      [1, 2],
      [0, 2],
    ],
    tags: ["bottom", "right", "top", "left"],
    slits: [
      {
        points: [
          [0, 0],
          [0.5, 0],
        ],
      },
    ],
  });
  const mesh = triangleMesh({ domain, size: 0.1 }),
    tip = [0.5, 0],
    physics = elasticity({ young: 1, poisson: 0.3 });
  const boundary = [
    { on: "top", traction: [0, 1] },
    { on: "bottom", value: [null, 0] },
    { at: [0, -2], value: [0, 0] },
  ];
  const [plain, enriched] = [[], [{ tip, radius: 0.25 }]].map((enrich) => {
    const solution = solve({ mesh, physics, boundary, element: naturalNeighbor({ enrich }) }),
      [, above, , below] = solution.evaluate([0.1, 1e-6, 0.1, -1e-6]);
    expect(above - below).toBeGreaterThan(5);
    return Math.abs((crackIntegrals(solution, { tip }).kI ?? 0) / (2.8264 * Math.sqrt(Math.PI / 2)) - 1);
  });
  expect(plain).toBeLessThan(0.12);
  // √r alone lacks the angular part of the tip field, so the gain is modest.
  expect(enriched).toBeLessThan(0.8 * plain);
  const element = naturalNeighbor({ enrich: [{ tip, radius: 0.7 }] }),
    exact = ["x + 2 * y", "3 * x - y"];
  expect(
    solve({
      mesh,
      physics,
      element,
      exact,
      manufactured: true,
      boundary: [{ on: "right", traction: "exact" }],
    }).errors().relativeH1,
  ).toBeLessThan(1e-9);
  expectError(
    () => naturalNeighbor({ enrich: [{ tip: [9, 9], radius: 1 }] }).discretise(mesh),
    "invalid-input",
    "no vertex lies within 1 of (9, 9)",
  );
});

test.each([naturalNeighbor(), voronoiDifferences()])("$type finds the modes of a membrane", (element) => {
  const { eigenvalues } = solveModes({
    mesh: squareGrid(16),
    element,
    physics: diffusion(),
    boundary: [{ on: "boundary", value: 0 }],
    count: 3,
  });
  expectClose(
    eigenvalues.map((value) => value / Math.PI ** 2),
    [2, 5, 5],
    0.08,
  );
});

test.each([naturalNeighbor(), voronoiDifferences()])(
  "$type has an error estimate, although its fluxes do not jump",
  (element) => {
    const { history } = solveAdaptive({
      mesh: voronoi(5),
      element,
      physics: diffusion(),
      exact: "sin(3*x) * cos(4*y)",
      manufactured: true,
      maxSteps: 2,
    });
    expect(history).toHaveLength(3);
    for (const { estimate, errors } of history)
      expect(Math.abs(Math.log(estimate / errors!.h1))).toBeLessThan(Math.log(5));
  },
);

describe("voronoiDifferences", () => {
  const element = voronoiDifferences();

  test("makes an M-matrix, and keeps the maximum principle", () => {
    const problem = {
      mesh: random(6),
      element,
      physics: diffusion({ conductivity: "exp(8 * x * y)" }),
      boundary: [{ on: "boundary", value: "x > 0.9" }],
    };
    dense(assemble(problem).stiffness).forEach((row, i) =>
      expect(Math.max(...row.filter((_, j) => j !== i))).toBeLessThan(1e-12),
    );
    expect(solve(problem).coefficients.every((u) => u >= 0 && u <= 1)).toBe(true);
  });

  test("is exact for layers that meet midway between nodes, and with a flux", () => {
    const boundary = [
      { on: "left", value: 0 },
      { on: "right", flux: 2 },
    ];
    const solution = solve({
      mesh: squareGrid(5),
      element,
      physics: diffusion({ conductivity: "x < 0.5 ? 1 : 10" }),
      boundary,
    });
    expectClose(solution.evaluate([0.4, 0.4, 0.6, 0.2, 1, 1]), [0.8, 1.02, 1.1], 1e-13);
    expect(solution.reaction("left")[0]).toBeCloseTo(-2, 12);
  });

  test("is the scheme of a line on a strip", () => {
    const mesh = mappedGrid(7, 1, (u, v) => [u * u, v]),
      boundary = [{ on: ["left", "right"], value: 0 }];
    const { coefficients } = solve({ mesh, element, physics: diffusion({ source: 2 }), boundary });
    expectClose(
      coefficients,
      mesh.vertices.filter((_, k) => k % 2 === 0).map((x) => x * (1 - x)),
      1e-13,
    );
  });

  test("gives nodal gradients, and indicators that account for the truncation error", () => {
    const mesh = random(5),
      stencils = voronoiStencils(mesh),
      { neighbours, weights, areas, eta, zeta } = stencils;
    const at = (f: (x: number, y: number) => number, { vertices, vertexCount } = mesh) =>
      Array.from({ length: vertexCount }, (_, v) => f(vertices[2 * v], vertices[2 * v + 1]));
    expectClose(
      stencils.gradient(at((x, y) => 2 * x - y)),
      at(() => 0).flatMap(() => [2, -1]),
      1e-10,
    );
    expect(areas.reduce((a, b) => a + b)).toBeCloseTo(1, 13);
    const u = at((x, y) => x * x + 3 * x * y),
      grid = squareGrid(4);
    for (let v = 20; v < 45; v++) {
      const sum = listAt(neighbours, v).reduce(
        (all, other, k) => all + weights[neighbours.offsets[v] + k] * (u[other] - u[v]),
        0,
      );
      expect(sum).toBeCloseTo(2 * areas[v] + 2 * eta[v] + 3 * zeta[v], 12);
    }
    expectClose(
      voronoiStencils(grid.vertices)
        .gradient(at((x, y) => x ** 3 + y * y, grid))
        .subarray(24, 26),
      [0.75 + 1 / 16, 1],
      1e-13,
    );
  });

  test("refuses other physics and repeated nodes", () => {
    expectError(
      () => solve({ mesh: squareGrid(2), element, physics: elasticity({ young: 1, poisson: 0 }) }),
      "unsupported",
      "voronoiDifferences solves diffusion, not elasticity; use naturalNeighbor",
    );
    expectError(() => voronoiStencils([0, 0, 1, 0, 0, 1, 1, 0]), "invalid-input", "nodes 1 and 3");
  });
});
