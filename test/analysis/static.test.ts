import { describe, expect, test } from "vitest";
import {
  assemble,
  diffusion,
  elasticity,
  gridMesh,
  Mesh,
  type Problem,
  solve,
  voronoiMesh,
  wachspress,
} from "../../src/index.ts";
import { heapBytesInUse } from "../../src/wasm/heap.ts";
import { planeFamilies, unitSquare } from "../support/meshes.ts";
import { expectClose, expectError } from "../support/numbers.ts";

const mesh = voronoiMesh({ domain: unitSquare, cells: 60 });
const halves = gridMesh({ domain: unitSquare, divisions: 4 }).withTags({ regions: { east: "x > 0.5" } });
const held = [{ on: "left", value: 0 }];
const rollers = [
  { on: "left", value: [0, null] },
  { at: [0, 0], value: [0, 0] },
];

describe("diffusion", () => {
  test("two materials in series carry one flux", () => {
    const solution = solve({
      mesh: halves,
      physics: diffusion({ conductivity: 2, regions: { east: { conductivity: 8 } } }),
      boundary: [...held, { on: "right", flux: 4 }],
    });
    expectClose(
      solution.evaluate([
        [0.5, 0.3],
        [1, 1],
      ]),
      [1, 1.25],
      1e-13,
    );
    expectClose(solution.flux([0.2, 0.2, 0.9, 0.6]), [-4, 0, -4, 0], 1e-12);
    expectClose(solution.reaction("left"), [-4], 1e-12);
  });

  test("a Robin condition alone holds the level", () => {
    // u = a + 3x with 3 = 2 (5 - u(1)).
    const boundary = [
      { on: "left", flux: -3 },
      { where: "x > 0.999", robin: { coefficient: 2, ambient: 5 } },
    ];
    expectClose(solve({ mesh, physics: diffusion(), boundary }).evaluate([[0, 0.4]]), [0.5], 1e-12);
  });

  test("a reaction term alone holds the level", () => {
    expectClose(
      solve({ mesh, physics: diffusion({ reaction: 4, source: (x) => 2 + 0 * x }) }).evaluate([[0.3, 0.7]]),
      [0.5],
      1e-12,
    );
  });

  test("a variable tensor and reaction converge", () => {
    const physics = diffusion({
      conductivity: [
        ["(x+1)^2 + y^2", "-x*y"],
        ["-x*y", "(x+1)^2"],
      ],
      reaction: "1 + x",
    });
    const [coarse, fine] = [8, 32].map((n) =>
      solve({
        mesh: planeFamilies.voronoi(n),
        element: wachspress(),
        physics,
        exact: "sin(2*x) * y^2",
        manufactured: true,
      }).errors(),
    );
    expect(coarse.l2 / fine.l2).toBeGreaterThan(12);
  });

  test("reactions of adjoining sides add up to the source", () => {
    const solution = solve({
      mesh,
      physics: diffusion({ source: 3 }),
      boundary: [...held, { on: "top", value: 0 }, { at: [1, 0], force: 2 }],
    });
    expect(solution.reaction("left")[0] + solution.reaction("top")[0]).toBeCloseTo(-5, 11);
  });

  test("cg and cholesky agree, and the assembled system has their solution", () => {
    const problem = { mesh, physics: diffusion({ source: "x" }), boundary: [{ on: "left", value: "y" }] };
    const { coefficients } = solve({ ...problem, solver: "cholesky" }),
      { stiffness, load } = assemble(problem);
    expectClose(solve({ ...problem, solver: { type: "cg", tolerance: 1e-13 } }).coefficients, coefficients, 1e-11);
    expectClose(stiffness.multiply(coefficients.filter((_, v) => mesh.vertices[2 * v] > 0)), load, 1e-12);
  });
});

describe("elasticity", () => {
  test.each([
    ["stress", 1],
    ["strain", 1 - 0.3 ** 2],
  ] as const)("a bar under pressure shortens in plane %s", (plane, compliance) => {
    const solution = solve({
      mesh,
      physics: elasticity({ young: 200, poisson: 0.3, plane }),
      boundary: [...rollers, { on: "right", pressure: 10 }],
    });
    expect(solution.evaluate([[1, 0.5]])[0]).toBeCloseTo(-0.05 * compliance, 13);
    expectClose(solution.stress([[1, 1]]), [-10, 0, 0], 1e-10);
    expect(solution.vonMises([[0.5, 0.5]])[0]).toBeCloseTo(plane === "stress" ? 10 : Math.sqrt(79), 10);
  });

  test("free thermal expansion causes no stress in the plane", () => {
    const eigenstrain = [
      [0.01, 0, 0],
      [0, 0.01, 0],
      [0, 0, 0.01],
    ];
    const solution = solve({
      mesh,
      physics: elasticity({ young: 5, poisson: 0.25, plane: "strain", eigenstrain }),
      boundary: rollers,
    });
    expectClose(solution.evaluate([[1, 1]]), [0.0125, 0.0125], 1e-13);
    expectClose(solution.stress([[0.4, 0.4]]), [0, 0, 0], 1e-13);
  });

  test("the support carries the weight and a point force", () => {
    const physics = elasticity({ young: 1, poisson: "0.2 + 0.1*x", bodyForce: [0, -3] });
    expectClose(
      solve({
        mesh,
        physics,
        boundary: [
          { on: "left", clamped: true },
          { at: [1, 1], force: [2, 1] },
        ],
      }).reaction("left"),
      [-2, 2],
      1e-10,
    );
  });
});

describe("bad input", () => {
  const steel = elasticity({ young: 1, poisson: 0.3 });
  const hinged = Mesh.from({
    vertices: [0, 0, 1, 0, 1, 1, 0, 1, 2, 1, 2, 2, 1, 2],
    cells: [
      [0, 1, 2, 3],
      [2, 4, 5, 6],
    ],
  });

  test.each<[Partial<Problem> | object, RegExp]>([
    [{ boundry: [] }, /unknown key "boundry"; did you mean "boundary"/],
    [{ boundary: [{ on: "lft", value: 0 }] }, /boundary\[0\].on: "lft" is no tag.*"left"/],
    [{ boundary: [{ where: "x > 2", value: 0 }] }, /boundary\[0\].where: .* no boundary facet/],
    [{ boundary: [{ at: [0.123, 0.456], value: 0 }] }, /no vertex at \(0.123, 0.456\); the nearest/],
    [{ boundary: [{ on: "left", traction: [1, 0] }] }, /traction does not apply/],
    [{ boundary: [{ on: "left" }] }, /where but not what/],
    [{ physics: diffusion({ conductivity: "x - 0.5" }) }, /diffusion.conductivity is -.* at \(.*positive/],
    [{ physics: diffusion({ source: "sqrt(-1 - x)" }) }, /diffusion.source is NaN/],
    [
      {
        physics: diffusion({
          conductivity: [
            [1, 2],
            [2, 1],
          ],
        }),
      },
      /cell 0: .*positive definite/,
    ],
    [{ physics: diffusion({ regions: { core: {} } }) }, /"core" is no region/],
    [{ physics: elasticity({ young: 1, poisson: 0.5 }), boundary: rollers }, /poisson is 0.5/],
    [{ physics: steel, boundary: [{ on: "left", value: [0, null] }] }, /free to move along y/],
    [{ physics: steel, boundary: [{ at: [0, 0], value: [0, 0] }] }, /free to rotate/],
    [{ physics: steel, boundary: [{ on: "left", value: 1 }] }, /must have 2 components/],
  ])("%# is named", (change, message) => {
    expectError(() => solve({ mesh, physics: diffusion(), boundary: held, ...change }), "invalid-input", message);
  });

  test("a cell that the element cannot take is named, with the elements that can", () => {
    expectError(
      () => solve({ mesh: planeFamilies.darts(2), element: wachspress(), physics: diffusion(), boundary: held }),
      "unsupported",
      /cell 0 is not convex, which wachspress needs; use vem/,
    );
  });

  test("a hinge is found by the solver", () => {
    expectError(
      () => solve({ mesh: hinged, physics: steel, boundary: [{ where: "x == 0", clamped: true }] }),
      "singular",
      /hinged/,
    );
  });

  test("a probe outside is named", () => {
    expectError(
      () =>
        solve({ mesh, physics: diffusion(), boundary: held }).evaluate([
          [0, 0],
          [1.01, 0],
        ]),
      "invalid-input",
      /points\[1\]: \(1.01, 0\) is outside/,
    );
  });

  test("a coefficient that throws, or that calls the library, leaves the heap sound", () => {
    const inner = () => solve({ mesh: halves, physics: diffusion(), boundary: [{ on: "left", value: 2 }] });
    const outer = (source: () => number) => solve({ mesh: halves, physics: diffusion({ reaction: 1, source }) });
    inner();
    const before = heapBytesInUse();
    expect(() => outer(() => JSON.parse("{"))).toThrow(SyntaxError);
    expectClose(outer(() => inner().evaluate([[1, 1]])[0]).evaluate([[0.5, 0.5]]), [2], 1e-12);
    inner();
    expect(heapBytesInUse()).toBe(before);
  });
});
