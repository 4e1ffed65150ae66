import { describe, expect, test, vi } from "vitest";
import * as P from "../../src/index.ts";
import { createGrid } from "../support/boxes.ts";
import { polytopal, scratchFolder } from "../support/command.ts";
import { matchError } from "../support/errors.ts";

const mesh = createGrid([2, 1], [4, 2]).withTags({ regions: { steel: "x < 1", foam: "x > 1" } });
const boundary = [{ on: "left", value: 0 }];
const solid = { young: 1, poisson: 0.3 };
const steps = { end: 1, steps: 1 };

test.each([
  ["elasticity", P.elasticity(solid), /elasticity.density is missing/],
  ["a region", P.elasticity({ ...solid, regions: { steel: { density: 1 }, foam: {} } }), /region "foam" has no value/],
  ["a plate", P.plate(), /plate.density is missing/],
])("modes and motion need the density of %s", (_, physics, message) => {
  expect(() => P.solveModes({ mesh, physics })).toThrow(matchError("invalid-input", message));
  expect(() => P.solveTransient({ mesh, physics, ...steps })).toThrow(matchError("invalid-input", message));
});

describe("a property that only some regions have", () => {
  test("is an error for a named region", () => {
    const conductive = P.diffusion({ regions: { steel: { conductivity: 45 } } });
    expect(() => P.solve({ mesh, physics: conductive, boundary })).toThrow(
      matchError("invalid-input", /"foam" has no conductivity, but "steel" has one/),
    );
    const storing = P.diffusion({ regions: { foam: { capacity: 2 } } });
    expect(() => P.solveTransient({ mesh, physics: storing, ...steps })).toThrow(
      matchError("invalid-input", /"steel" has no capacity/),
    );
    const stiffened = P.plate({ regions: { steel: { rigidity: 5 } } });
    expect(() => P.solve({ mesh, physics: stiffened, boundary })).toThrow(
      matchError("invalid-input", /"foam" has no rigidity/),
    );
  });

  test("has its default in cells without a name, and a steady problem needs no capacity", () => {
    const solution = P.solve({
      mesh: createGrid([2, 1], [4, 2]).withTags({ regions: { steel: "x < 1", half: "x < 1 && y < 0.5" } }),
      physics: P.diffusion({ regions: { steel: { conductivity: 3 }, half: { capacity: 2 } } }),
      boundary: [...boundary, { on: "right", value: 1 }],
    });
    expect(solution.reaction("right")[0]).toBeCloseTo(1 / (1 + 1 / 3), 12);
  });
});

describe("t in a steady linear problem", () => {
  test.each([
    ["diffusion.conductivity", { physics: P.diffusion({ conductivity: "50 * (1 + 0.002*t)" }) }],
    ["diffusion.source", { physics: P.diffusion({ source: (...point) => point[3] }) }],
    ["boundary.0..value", { boundary: [{ on: "left", value: "t" }] }],
    ["boundary.1..flux", { boundary: [...boundary, { on: "right", flux: "sin(t)" }] }],
    ["boundary.1..force", { boundary: [...boundary, { at: [2, 1], force: "t" }] }],
  ])("is an error in %s", (optionPath, change) => {
    for (const run of [P.solve, P.assemble])
      expect(() => run({ mesh, physics: P.diffusion(), boundary, ...change })).toThrow(
        matchError("invalid-input", new RegExp(`${optionPath}.* depends on t`)),
      );
  });

  test("is ignored in the loads of modes, but not in their coefficients", () => {
    const getEigenvalue = (options) =>
      P.solveModes({ mesh, element: P.vem({ order: 3 }), physics: P.diffusion(options), boundary, count: 1 })
        .eigenvalues[0];
    expect(getEigenvalue({ source: "t" })).toBeCloseTo((Math.PI / 4) ** 2, 5);
    expect(() => getEigenvalue({ capacity: "1 + t" })).toThrow(matchError("invalid-input", /capacity depends on t/));
  });
});

describe("an element", () => {
  test.each([P.vem(), P.lagrange(), P.wachspress(), P.directMixed({ space: "reduced" }), P.dpg({ order: 1 })])(
    "$type whose order was edited is an error",
    (element) => {
      expect(() => P.solve({ mesh, element: { ...element, order: 2 }, physics: P.diffusion(), boundary })).toThrow(
        matchError("invalid-input", /element.order was changed from 1 to 2/),
      );
    },
  );

  test("is not advised by its own refusal", () => {
    expect(() => P.solve({ mesh, element: P.lagrange({ order: 2 }), physics: P.diffusion(), boundary })).toThrow(
      matchError("unsupported", /needs; use (?!.*lagrange)vem, .*leave its order/),
    );
  });

  test("vem of order 2 takes a cell with hundreds of vertices", () => {
    const vertices = Array.from({ length: 300 }, (_, k) =>
      [Math.cos, Math.sin].map((f) => (1 + 0.1 * Math.sin(k)) * f((Math.PI * k) / 150)),
    );
    const solution = P.solve({
      mesh: P.Mesh.from({ vertices, cells: [[...vertices.keys()]] }),
      physics: P.elasticity(solid),
      exact: ["x^2", "x*y"],
      manufactured: true,
    });
    expect(solution.errors().relativeH1).toBeLessThan(1e-10);
  });
});

describe("warnings and assumptions", () => {
  const file = {
    mesh: {
      type: "voronoi",
      domain: { type: "box", min: [0, 0], max: [1, 1] },
      sites: [
        [0.2, 0.3],
        [0.7, 0.6],
        [0.2, 0.3],
      ],
    },
    physics: { type: "elasticity", ...solid, bodyForce: [0, 1] },
    boundary: [{ on: "left", clamped: true }],
  };
  const expected = [expect.stringMatching(/repeats site 0/)];

  test.each(["static", { type: "adaptive", maxSteps: 2 }])(
    "reach the handler once, the solution, the summary and the report",
    (analysis) => {
      const messages = [];
      const run = P.runProblem({ ...file, analysis }, { onWarning: (message) => messages.push(message) });
      expect([messages, run.solution.warnings, run.summary.warnings]).toEqual([expected, expected, expected]);
      expect(P.writeHtml(run)).toMatch(/elasticity, small strain, plane stress, unit thickness.*repeats site 0/s);
    },
  );

  test("go to console.warn by default", () => {
    using warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    P.runProblem(file);
    expect(warn.mock.calls).toEqual([expected]);
  });

  test("are shown by the command", async () => {
    const { code, out, error } = await polytopal("solve", scratchFolder()("problem.json", file));
    expect([code, error.split("\n")]).toEqual([0, expected]);
    expect(out).toMatch(/physics +elasticity, small strain, plane stress/);
  });
});
