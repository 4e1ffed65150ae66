import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { inscribedCentre } from "../../src/geometry/star.ts";
import {
  assemble,
  barycentricProducts,
  cholesky,
  diffusion,
  directSerendipity,
  elasticity,
  gridMesh,
  interpolate,
  pentagonRefinementMesh,
  PolytopalError,
  solve,
  solveModes,
  spline,
  vem,
  zipped,
} from "../../src/index.ts";
import { shapeRegularity } from "../../src/mesh/regularity.ts";
import { cellsOf, planeFamilies, singleCell, tiled, unitSquare } from "../support/meshes.ts";
import { expectClose, expectError } from "../support/numbers.ts";
import { regularPolygon } from "../support/regular.ts";

const ALL = [vem, zipped, spline, directSerendipity].map((make) => [make.name, make] as const);
const onCircle = (angles: number[]) => angles.map((angle) => [Math.cos(angle), Math.sin(angle)]);

describe.each(ALL)("%s", (_, make) => {
  test("condenses its inner unknowns without changing the solution or the reactions", () => {
    const problem = {
      mesh: planeFamilies.quadrilaterals(2).withTags({ regions: { stiff: "x < 0.5" } }),
      element: make({ order: 5 }),
      physics: elasticity({ young: 1, poisson: 0.3, bodyForce: ["y", -2], regions: { stiff: { young: 9 } } }),
      boundary: [
        { on: "left", value: ["0.1 * y^2", 0] },
        { on: "top", pressure: 1 },
      ],
    };
    const condensed = solve(problem),
      whole = assemble(problem),
      factor = cholesky(whole.stiffness);
    expect(condensed.model.basis.space.sharedCount).toBeLessThan(condensed.unknowns / 2);
    expectClose(condensed.coefficients, whole.solution(factor.solve(whole.load)).coefficients, 1e-9);
    expectClose(condensed.reaction("left"), [-0.5, 3], 1e-9);
    factor.dispose();
  });

  test("finds the lowest modes of a square, and no others", () => {
    const { eigenvalues } = solveModes({
      mesh: planeFamilies.voronoi(5),
      element: make({ order: 4 }),
      physics: diffusion(),
      boundary: [{ on: "boundary", value: 0 }],
      count: 13,
    });
    expectClose(
      eigenvalues.map((value) => value / Math.PI ** 2),
      [2, 5, 5, 8, 10, 10, 13, 13, 17, 17, 18, 20, 20],
      0.02,
    );
  });

  test("meets Dirichlet data of its order between the nodes, whatever happens inside", () => {
    const solution = solve({
      mesh: planeFamilies.voronoi(2),
      element: make({ order: 3 }),
      physics: diffusion({ source: "50 * exp(x)" }),
      boundary: [{ on: "boundary", value: "x^3 + y^2" }],
    });
    expectClose(
      solution.evaluate([
        [0.137, 0],
        [1, 0.61],
        [0.9, 1],
      ]),
      [0.137 ** 3, 1 + 0.61 ** 2, 1.729],
      1e-13,
    );
  });

  test("interpolates a polynomial of its order exactly", () => {
    const value = ["(x - 0.4*y)^4", "x^2 * y"],
      physics = elasticity({ young: 1, poisson: 0 });
    expect(
      interpolate({ mesh: planeFamilies.quadrilaterals(2), element: make({ order: 4 }), value, physics }).errors(value)
        .h1,
    ).toBeLessThan(1e-12);
  });

  test("gives a cell with short edges or many vertices the right answer, or names it", () => {
    const gaps = fc.array(
      fc.oneof({ weight: 4, arbitrary: fc.constant(0) }, fc.double({ min: 0, max: 9, noNaN: true })),
      { minLength: 0, maxLength: 16, size: "max" },
    );
    let solved = 0;
    fc.assert(
      fc.property(gaps, fc.integer({ min: 2, max: 6 }), (exponents, order) => {
        const steps = [1, 1, 1, ...exponents.map((exponent) => 10 ** -exponent)],
          turn = steps.reduce((a, b) => a + b);
        let angle = 0;
        const mesh = singleCell(onCircle(steps.map((step) => (angle += (2 * Math.PI * step) / turn))));
        try {
          const { relativeH1 } = solve({
            mesh,
            element: make({ order }),
            physics: diffusion(),
            exact: `1 + x + (0.3 + x - y/2)^${order}`,
            manufactured: true,
          }).errors();
          expect(relativeH1).toBeLessThan(make === vem ? 1e-12 : 1e-6);
          solved++;
        } catch (error) {
          if (make === vem || !(error instanceof PolytopalError)) throw error;
          expect(error.message).toMatch(/^cell 0\b.*; use vem/);
        }
      }),
      { seed: 6, numRuns: 25 },
    );
    expect(solved).toBeGreaterThan(4);
  });

  test("refuses an order above its limit, and a cell of too many vertices", () => {
    expectError(() => make({ order: 9 }), "invalid-input", /order must be a whole number from 1 to [68], not 9/);
    expectError(
      () => solve({ mesh: singleCell(regularPolygon(500)), element: make({ order: 2 }), physics: diffusion() }),
      "unsupported",
      /cell 0 has 500 vertices/,
    );
  });
});

test("virtual elements keep their accuracy when edges shrink to nothing", () => {
  const error = (gap: number) => {
    // prettier-ignore
    const mesh = tiled([[[0, 0], [0.5, 0], [0.5, 0.5], [0.5, 0.5 + gap], [0.5, 1], [0, 1]], [[0.5, 0], [1, 0], [1, 1], [0.5, 1], [0.5, 0.5 + gap], [0.5, 0.5]]], 3);
    return solve({
      mesh,
      element: vem({ order: 3 }),
      physics: elasticity({ young: 1, poisson: 0.3 }),
      exact: ["sin(3*x) * exp(y)", "cos(2*x - 3*y)"],
      manufactured: true,
    }).errors().h1;
  };
  expect(error(1e-12) / error(0.1)).toBeCloseTo(1, 1);
});

test("refusals name the cell, the cause and the elements that take it", () => {
  const attempt = (family: string, element) => () =>
    solve({ mesh: planeFamilies[family](1), element, physics: diffusion() });
  expectError(attempt("horseshoes", zipped()), "unsupported", /cell 0 is not star-shaped, which zipped needs; use vem/);
  expectError(
    attempt("hangingNodes", spline({ coordinates: "meanValue" })),
    "unsupported",
    /cell 0 has a straight angle.*zipped/,
  );
  expectError(attempt("darts", directSerendipity()), "unsupported", /cell 0 is not convex/);
  expectError(
    () => spline({ order: 3, coordinates: "meanValue" }),
    "invalid-input",
    /must be "wachspress" above order 2/,
  );
  expectError(() => directSerendipity({ smoothness: 2 }), "invalid-input", /applies only to/);
  expectError(
    () => interpolate({ mesh: singleCell(onCircle([0, 1e-3, 1.5, 3, 4.5])), element: spline({ order: 6 }), value: 1 }),
    "unsupported",
    /^cell 0/,
  );
});

describe("the centre of a zipped cell", () => {
  const centreOf = (polygon: number[][]) =>
    inscribedCentre(Float64Array.from(polygon.flat()), [...polygon.keys()]).map((x, k) => x + polygon[0][k]);

  test("is the middle of a rectangle, hanging nodes or not", () => {
    expectClose(
      centreOf([
        [0, 0],
        [1, 0],
        [5, 0],
        [5, 1],
        [0, 1],
      ]),
      [2.5, 0.5],
      1e-14,
    );
  });

  test("is as deep in the kernel as any point where three sides are equally near", () => {
    fc.assert(
      fc.property(fc.array(fc.double({ min: 0.2, max: 1, noNaN: true }), { minLength: 3, maxLength: 9 }), (radii) => {
        const polygon = regularPolygon(radii.length).map((point, k) => point.map((x) => x * radii[k]));
        const sides = polygon.map(([x, y], k) => {
          const [u, v] = polygon[(k + 1) % radii.length],
            length = Math.hypot(u - x, v - y);
          return [(v - y) / length, (x - u) / length, (x * v - y * u) / length];
        });
        const depth = ([x, y]: number[]) => Math.min(...sides.map(([a, b, c]) => c - a * x - b * y));
        const corners = sides.flatMap((p) =>
          sides.flatMap((q) =>
            sides.map((r) => {
              const [[a, b, c], [d, e, f]] = [q, r].map((side) => side.map((entry, k) => entry - p[k]));
              return [(c * e - b * f) / (a * e - b * d), (a * f - c * d) / (a * e - b * d)];
            }),
          ),
        );
        expect(depth(centreOf(polygon))).toBeGreaterThan(
          Math.max(...corners.map(depth).filter(Number.isFinite)) - 1e-7,
        );
      }),
      { seed: 13, numRuns: 200 },
    );
  });
});

test("the three bases of a spline span one space", () => {
  const mesh = pentagonRefinementMesh({ mesh: singleCell(regularPolygon(5)) }),
    physics = diffusion({ source: "exp(x)" });
  const [first, ...others] = (["hierarchical", "bernstein", "nodal"] as const).map((basis) =>
    solve({
      mesh,
      element: spline({ order: 4, basis }),
      physics,
      boundary: [{ on: "boundary", value: "x*y" }],
    }).evaluate([
      [0.1, 0.2],
      [-0.5, 0.3],
    ]),
  );
  for (const values of others) expectClose(values, first, 1e-11);
});

test("barycentric products sum to 1, and are Bernstein's on a triangle", () => {
  const { powers, values } = barycentricProducts(regularPolygon(5), [[0.1, 0.2]], { degree: 3, method: "wachspress" });
  expect(powers.length).toBe(35);
  expect(values.reduce((a, b) => a + b)).toBeCloseTo(1, 14);
  expectClose(
    barycentricProducts([0, 0, 1, 0, 0, 1], [0.2, 0.3], { degree: 2 }).values,
    [0.25, 0.2, 0.3, 0.04, 0.12, 0.09],
    1e-14,
  );
});

test("pentagon refinement makes six of one, and keeps tags", () => {
  const mesh = pentagonRefinementMesh({
    mesh: singleCell(regularPolygon(5)).withTags({ boundaries: { rim: "1" } }),
    levels: 2,
  });
  expect(cellsOf(mesh).map((cell) => cell.length)).toEqual(new Array(36).fill(5));
  expect(mesh.measure).toBeCloseTo(2.5 * Math.sin(0.4 * Math.PI), 14);
  expect(mesh.boundaries.get("rim")!.length).toBe(20);
  expectError(() => pentagonRefinementMesh({ mesh: planeFamilies.darts(1) }), "unsupported", /cell 0 is not convex/);
});

test("shape regularity has its closed form on squares, and is 0 at a hanging node", () => {
  expect(shapeRegularity(gridMesh({ domain: unitSquare, divisions: 2 }))).toBeCloseTo(2 * Math.SQRT2 - 2, 14);
  expect(shapeRegularity(planeFamilies.hangingNodes(1))).toBe(0);
});
