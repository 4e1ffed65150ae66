import { describe, expect, test } from "vitest";
import {
  box,
  diffusion,
  elasticity,
  gridMesh,
  harmonic,
  lagrange,
  plotSvg,
  solve,
  tilingMesh,
  vem,
  directSerendipity,
} from "../../src/index.ts";
import { unitCube, unitSquare } from "../support/meshes.ts";
import { expectClose, expectError } from "../support/numbers.ts";
import { solidFamilies } from "../support/solids.ts";

const rollers = [
  { on: "left", value: [0, null, null] },
  { on: "bottom", value: [null, 0, null] },
  { on: "back", value: [null, null, 0] },
];

describe("loads on polygonal faces", () => {
  const mesh = solidFamilies.warpedVoronoi(2),
    physics = elasticity({ young: 10, poisson: 0.25 });

  test("a pressure and a traction give their uniform stress, and the supports balance them", () => {
    const solution = solve({
      mesh,
      physics,
      boundary: [...rollers, { on: "top", pressure: 2 }, { on: "front", traction: [0, 0, 1] }],
    });
    expectClose(solution.stress([[0.3, 0.6, 0.2]]), [0, -2, 1, 0, 0, 0], 1e-12);
    expectClose(solution.vonMises([[1, 1, 1]]), [Math.sqrt(7)], 1e-12);
    expectClose(solution.reaction("bottom"), [0, 2, 0], 1e-12);
  });

  test("convection through a side that is not star-shaped gives the series resistance", () => {
    const boundary = [
      { on: "back", value: 0 },
      { on: "front", robin: { coefficient: 3, ambient: 4 } },
    ];
    expectClose(
      solve({ mesh: solidFamilies.horseshoePrisms(1), physics: diffusion(), boundary }).evaluate([[0.1, 0.9, 1]]),
      [3],
      1e-12,
    );
  });
});

describe("mean dilation", () => {
  // Pure bending in plane strain, in which σ_xx = −2 y / (1 − ν) for μ = 1.
  const bend = (poisson: number, meanDilation: boolean) => {
    const ratio = poisson / (1 - poisson),
      mesh = tilingMesh({ domain: box({ min: [0, -1], max: [4, 1] }), divisions: [16, 8], pattern: "quadrilaterals" });
    const physics = elasticity({ young: 2 + 2 * poisson, poisson, plane: "strain", meanDilation });
    const boundary = [{ on: ["right", "top", "bottom"], traction: "exact" as const }];
    return solve({
      mesh,
      element: lagrange(),
      physics,
      exact: ["-x*y", `(x^2 + ${ratio}*y^2) / 2`],
      manufactured: true,
      boundary,
    });
  };

  test("frees bilinear cells from locking, and its stresses agree", () => {
    expect(bend(0.49999, false).errors().relativeL2).toBeGreaterThan(0.5);
    const solution = bend(0.49999, true);
    expect(solution.errors().relativeL2).toBeLessThan(0.02);
    expectClose(solution.stress([[2.125, 0.625]]), [-2.5, 0, 0], 0.05);
    expectClose(solution.stress([[2.2, 0.7]]), [-2.8, 0, 0], 0.4);
  });

  test("gives a free body that swells no stress, and a held one its pressure", () => {
    const mesh = solidFamilies.warpedHexahedra(2),
      physics = elasticity({ young: 1, poisson: 0.49, eigenstrain: 0.01, meanDilation: true }),
      point = [[0.2, 0.7, 0.4]];
    const free = solve({ mesh, element: harmonic(), physics, boundary: rollers });
    expectClose(free.evaluate(point), [0.002, 0.007, 0.004], 1e-13);
    expectClose(free.stress(point), [0, 0, 0, 0, 0, 0], 1e-12);
    expectClose(
      solve({ mesh, physics, boundary: [{ on: "boundary", clamped: true }] }).stress(point),
      [-0.5, -0.5, -0.5, 0, 0, 0],
      1e-12,
    );
  });

  test("is refused in plane stress", () => {
    expectError(
      () =>
        solve({
          mesh: gridMesh({ domain: unitSquare, divisions: 1 }),
          physics: elasticity({ young: 1, poisson: 0.3, meanDilation: true }),
        }),
      "invalid-input",
      'needs plane: "strain"',
    );
  });
});

describe("pictures", () => {
  const shades = (svg: string) => svg.match(/fill-opacity/g)!.length,
    mesh = gridMesh({ domain: unitCube, divisions: 2 });

  test("show the faces that look towards the viewer", () => {
    expect(shades(plotSvg(mesh))).toBe(12);
    expect(shades(plotSvg(mesh, { view: [0, 1, 0] }))).toBe(4);
    expect(shades(plotSvg(mesh, { cutaway: "z > 0.5" }))).toBe(8);
  });

  test.each([vem(), directSerendipity()])("are deformed by the displacement of $type", (element) => {
    const physics = elasticity({ young: 1, poisson: 0 }),
      height = (svg: string) => Number(/height="(\d+)"/.exec(svg)![1]);
    const plane = solve({
      mesh: gridMesh({ domain: unitSquare, divisions: 2 }),
      element,
      physics,
      exact: ["x", "0"],
      manufactured: true,
    });
    const solid = solve({
      mesh: gridMesh({ domain: unitCube, divisions: 1 }),
      element,
      physics,
      exact: ["x", "0", "0"],
      manufactured: true,
    });
    // Twice as wide, in a picture 650 pixels across.
    expect(height(plotSvg(plane)) - height(plotSvg(plane, { deformed: 1 }))).toBeCloseTo(325, -0.5);
    expect(
      height(plotSvg(solid, { view: [0, 0, 1] })) - height(plotSvg(solid, { view: [0, 0, 1], deformed: 1 })),
    ).toBeCloseTo(325, -0.5);
    expectError(() => plotSvg(mesh, { deformed: 1 }), "invalid-input", "needs a solution with a displacement");
  });
});
