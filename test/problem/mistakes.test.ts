/** What users get wrong, and answers that once came out wrong in silence. */
import { describe, expect, it } from "vitest";
import * as P from "../../src/index.ts";
import { expectClose, expectError } from "../support/numbers.ts";

const grid = { type: "grid", domain: { type: "box", min: [0, 0], max: [2, 1] }, divisions: [4, 2] };
const mesh = P.gridMesh({ domain: P.box({ min: [0, 0], max: [2, 1] }), divisions: [4, 2] });
const cooled = [
  { on: "left", value: 10 },
  { on: "right", robin: { coefficient: 2, ambient: 5 } },
];

describe("reactions", () => {
  it.each([P.vem(), P.vem({ order: 3 }), P.directMixed(), P.dpg(), P.naturalNeighbor(), P.voronoiDifferences()])(
    "count the heat that convection takes, with $type",
    (element) => {
      // Resistances in series: (10 − 5) / (2 + 1/2).
      const solution = P.solve({ mesh, element, physics: P.diffusion(), boundary: cooled });
      expectClose(
        ["left", "right", "boundary"].map((tag) => solution.reaction(tag)[0]),
        [2, -2, 0],
        1e-9,
      );
    },
  );

  it.each(["vem", "directMixed", "dpg"])("list each condition once, where they overlap too, with %s", (element) => {
    const boundary = [
      { on: "boundary", robin: { coefficient: 2 } },
      { on: "left", value: 1 },
    ];
    const { reactions } = P.runProblem({
      mesh: grid,
      element,
      physics: { type: "diffusion", source: 3 },
      boundary,
    }).summary;
    expect(reactions.map(({ on }) => on)).toEqual(["boundary", "left"]);
    expect(reactions[0].value + reactions[1].value).toBeCloseTo(-6, 9);
  });

  it("give a roller's whole force to the roller, and none to a pin on it", () => {
    const boundary = [
      { at: [0, 0], value: [0, 0] },
      { on: "left", value: [0, null] },
      { on: "right", traction: [3, 0] },
      { at: [2, 1], force: [0, 1] },
    ];
    const solution = P.solve({ mesh, physics: P.elasticity({ young: 1, poisson: 0.3 }), boundary });
    expectClose([...solution.reaction("left"), ...solution.reaction({ at: [0, 0] })], [-3, 0, 0, -1], 1e-10);
  });
});

it("keeps the properties of each of two regions where they overlap", () => {
  const solution = P.solve({
    mesh: mesh.withTags({ regions: { metal: "x > 0.5", heater: "x > 1" } }),
    physics: P.diffusion({ regions: { metal: { conductivity: 2 }, heater: { source: 1 } } }),
    boundary: [{ on: "left", value: 0 }],
  });
  expectClose(solution.evaluate([2, 0.5]), [0.5 + 0.5 / 2 + 0.5 / 2], 1e-12);
});

describe("points on a curved boundary", () => {
  const rim = Array.from({ length: 50 }, (_, k) => [Math.cos(k), Math.sin(k)]);
  const problem = { physics: P.diffusion(), boundary: [{ on: "boundary", value: "x" }] };

  it("are taken on its chords, also when rounded", () => {
    const solution = P.solve({ ...problem, mesh: P.voronoiMesh({ domain: P.disk({ radius: 1 }), cells: 60 }) });
    for (const points of [rim, rim.map((point) => point.map((x) => Number(x.toFixed(4))))])
      expectClose(
        solution.evaluate(points),
        rim.map(([x]) => x),
        0.01,
      );
    expectError(() => solution.evaluate([0.72, 0.72]), "invalid-input", "outside the mesh");
  });

  it("do not let in points beside a straight side", () => {
    expectError(() => P.solve({ ...problem, mesh }).evaluate([0.25, -1e-6]), "invalid-input", "outside the mesh");
  });
});

describe("convergence", () => {
  const problem = { physics: "diffusion", exact: "sin(x)*exp(y/2)", manufactured: true };

  it("splits the cells of a mesh file", () => {
    const levels = P.convergence({ ...problem, mesh: "a.vtu" }, { levels: 3, readFile: () => P.writeVtu(mesh) });
    expect(levels.map(({ cells }) => cells)).toEqual([8, 32, 128]);
    expect(levels[2].rates.l2).toBeCloseTo(2, 1);
  });

  it.each(["modes", "adaptive"])("refuses %s", (analysis) => {
    expectError(() => P.convergence({ ...problem, mesh: grid, analysis }), "unsupported", "use static or transient");
  });

  it("halves a generator's size", () => {
    const levels = P.convergence(
      { ...problem, mesh: { type: "voronoi", domain: grid.domain, size: 0.5 } },
      { levels: 2 },
    );
    expect(levels.map(({ cells }) => cells)).toEqual([8, 32]);
  });
});

it.each([
  [
    [
      { on: "boundary", value: 0 },
      { on: "right", flux: 0 },
    ],
    "boundary[1].flux has no effect, since boundary[0]",
  ],
  [[{ on: "left", value: 0, robin: { coefficient: 1 } }], "boundary[0].robin has no effect"],
  [[{ on: "left", value: [null] }], "leaves every component free"],
])("refuses a condition that does nothing: %j", (boundary, message) => {
  expectError(() => P.solve({ mesh, physics: P.diffusion(), boundary }), "invalid-input", message);
});

it.each([P.box({ min: [0, 0], max: [1, 1] }), P.disk({ radius: 1 }), P.box({ min: [0, 0, 0], max: [1, 1, 1] })])(
  "reports the progress of a Voronoi mesh of a $type",
  (domain) => {
    const fractions = [];
    P.voronoiMesh({ domain, cells: 20, smoothing: 2, onProgress: ({ fraction }) => fractions.push(fraction) });
    expect(fractions).toEqual([0.5, 1]);
  },
);

it("refuses a size that would refine past the limit, before it starts", () => {
  expectError(() => P.refineMesh({ mesh, size: 1e-7 }), "too-large", "refine.size would make");
});

it("refuses a key that is given twice", () => {
  expectError(
    () => P.parseProblem('{ "a": { "b": 1 }, "b": 2,\n"a": 3 }', "p.json"),
    "invalid-file",
    'p.json:2: the key "a"',
  );
});

it("names the types for a call that a problem file lacks", () => {
  expectError(
    () => P.runProblem({ mesh: { type: "grid", divisions: 2 }, physics: "diffusion" }),
    "invalid-input",
    /mesh.domain is missing.*box/,
  );
});

it("answers wrong arguments to any public function with its own error", () => {
  const wrong = [undefined, null, 1, "x", {}, [], mesh],
    raw = new Set();
  for (const [name, call] of Object.entries(P).filter(([name]) => /^[a-z]/.test(name) && name !== "setThreads"))
    for (const args of wrong.flatMap((first) => [[first], [first, null], [first, "x"]])) {
      try {
        call(...args);
      } catch (error) {
        if (!(error instanceof P.PolytopalError)) raw.add(`${name}: ${error.message}`);
      }
    }
  expect([...raw]).toEqual([]);
});
