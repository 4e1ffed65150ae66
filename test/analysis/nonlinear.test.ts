import { describe, expect, test } from "vitest";
import { buildModel } from "../../src/analysis/model.ts";
import { Equilibrium } from "../../src/analysis/nonlinear/equilibrium.ts";
import { acceptingElements } from "../../src/elements/choose.ts";
import { ELEMENTS } from "../../src/elements/kinds.ts";
import {
  assemble,
  box,
  directSerendipity,
  elasticity,
  gridMesh,
  lagrange,
  LoadStepError,
  Mesh,
  naturalNeighbor,
  neoHookean,
  plasticity,
  solve,
  solveModes,
  vem,
  voronoiMesh,
  wachspress,
  crackIntegrals,
  materialForces,
} from "../../src/index.ts";
import { listAt } from "../../src/lists.ts";
import { downloadMatrix } from "../../src/sparse/matrix.ts";
import { Arena } from "../../src/wasm/heap.ts";

const block = (max, divisions) => gridMesh({ domain: box({ min: max.map(() => 0), max }), divisions });
const polygons = (cells, max = [1, 1]) => voronoiMesh({ domain: box({ min: max.map(() => 0), max }), cells, seed: 3 });
const largest = (values) => Array.from(values as number[]).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const distance = (a, b) => largest(Array.from(a as number[], (value, i) => value - b[i]));
const iterations = ({ loadSteps }) => loadSteps.reduce((sum, { residuals }) => sum + residuals.length, 0);

/** μ = 1, λ = 1.5 */
const rubber = { young: 2.6, poisson: 0.3 };
const aluminium = { young: 72e9, poisson: 0.3, yieldStress: 140e6, hardeningStrain: 0.1, hardeningExponent: 0.2 };
const soft = { ...rubber, yieldStress: 0.05, hardeningStrain: 0.3, hardeningExponent: 0.4 };
const rollers = (d) =>
  ["left", "bottom", "back"]
    .slice(0, d)
    .map((on, c) => ({ on, value: Array.from({ length: d }, (_, k) => (k === c ? 0 : null)) }));

describe("tangents match finite differences", () => {
  const eigenstrain = [
    ["0.1*x", 0.03, 0.02],
    [0.03, -0.05, 0],
    [0.02, 0, 0.04],
  ];
  const cases = [
    ["wachspress", polygons(4), wachspress()],
    ["vem", polygons(4), vem()],
    ["vem of order 2", polygons(3), vem({ order: 2 })],
    ["vem of order 3", polygons(3), vem({ order: 3 })],
    ["polyhedra", voronoiMesh({ domain: box({ min: [0, 0, 0], max: [1, 1, 1] }), cells: 3 }), vem()],
    ["hexahedra", block([1, 1, 1], [2, 1, 1]), lagrange()],
    ["the default hexahedra", block([1, 1, 1], [2, 1, 1]), undefined],
  ] as const;
  for (const [name, mesh, element] of cases) {
    for (const [make, constants] of [
      [neoHookean, rubber],
      [plasticity, soft],
    ] as const) {
      test.each([{}, { meanDilation: true }, { meanDilation: true, eigenstrain }])(
        `${make.name} on ${name}, case %#`,
        (options) => {
          const boundary = [
            { on: "left", robin: { coefficient: 2 } },
            { on: "right", pressure: "0.3+y" },
          ];
          const model = buildModel({ mesh, element, physics: make({ ...constants, ...options }), boundary });
          using arena = new Arena();
          const state = new Equilibrium(arena, model),
            u = state.displacement,
            h = 1e-6;
          u.forEach((_, i) => (u[i] = 0.01 * Math.sin(7 * i)));
          state.evaluate(1);
          state.commit(1);
          u.forEach((_, i) => (u[i] += 0.02 * Math.cos(3 * i * i)));
          state.evaluate(1);
          const direction = u.map((_, i) => Math.sin(i * i + 1)),
            product = downloadMatrix(state["matrix"]).multiply(direction);
          const [ahead, behind] = [h, -2 * h].map((move) => {
            u.forEach((_, i) => (u[i] += move * direction[i]));
            state.evaluate(1);
            return state.residual.map((force, i) => force + state.robinResidual[i]);
          });
          expect(
            distance(
              product,
              ahead.map((force, i) => (force - behind[i]) / (2 * h)),
            ),
          ).toBeLessThan(1e-7 * largest(product));
        },
      );
    }
  }
});

describe("every displacement element", () => {
  const scalarOnly = ["dpg", "directMixed", "voronoiDifferences"];
  for (const mesh of [polygons(6), block([1, 1], [2, 2]), block([1, 1, 1], [2, 1, 1])]) {
    const d = mesh.dimension,
      point = [0.3, 0.4, 0.6].slice(0, d),
      accepted = acceptingElements(mesh);
    const kinds = ELEMENTS.filter(
      ({ type }) => accepted.includes(type) && (mesh.cellCount !== 4 || type === "lagrange"),
    );
    test.each(kinds.filter(({ type }) => !scalarOnly.includes(type)))(
      `$type in ${d}D turns without stress, and stretches exactly`,
      ({ make, type }) => {
        const element = make({} as never),
          turn = ["x*cos(2*t)-y*sin(2*t)-x+5*t", "x*sin(2*t)+y*cos(2*t)-y", "0"].slice(0, d);
        const turned = solve({
          mesh,
          element,
          physics: plasticity(soft),
          boundary: [{ on: "boundary", value: turn }],
          steps: 2,
        });
        expect(largest(turned.stress([point])), type).toBeLessThan(1e-8);
        expect(largest(turned.reaction("left")), type).toBeLessThan(1e-8);
        expect(turned.plasticStrain([point])[0]).toBe(0);
        const stretched = solve({
          mesh,
          element,
          physics: neoHookean(rubber),
          boundary: [{ on: "boundary", value: ["x", "-0.25*y", "0"].slice(0, d) }],
          steps: 1,
        });
        const pressure = 1.5 * Math.log(1.5);
        expect(
          distance(stretched.stress([point]).subarray(0, 2), [(3 + pressure) / 1.5, (0.75 ** 2 - 1 + pressure) / 1.5]),
          type,
        ).toBeLessThan(1e-7);
      },
    );
    test.each(kinds.filter(({ type }) => scalarOnly.includes(type)))(`$type in ${d}D is refused`, ({ make }) => {
      expect(() => solve({ mesh, element: make({} as never), physics: neoHookean(rubber) })).toThrow(/diffusion/);
    });
  }
});

describe("closed forms", () => {
  test.each([false, true])("a bar follows the hardening law, and unloads elastically (F-bar %s)", (meanDilation) => {
    const alpha = 0.3,
      tau = 140e6 * (1 + (alpha / 0.1) ** 0.2),
      stretch = Math.exp(alpha + tau / 72e9),
      load = tau / stretch;
    const bar = {
      mesh: block([1, 1, 1], [1, 1, 1]),
      element: lagrange(),
      physics: plasticity({ ...aluminium, meanDilation }),
    };
    const pulled = solve({
      ...bar,
      boundary: [...rollers(3), { on: "right", value: [stretch - 1, null, null] }],
      steps: 30,
    });
    expect(pulled.reaction("right")[0] / load).toBeCloseTo(1, 8);
    expect(pulled.plasticStrain([[0.5, 0.5, 0.5]])[0]).toBeCloseTo(alpha, 9);
    expect((pulled.stress([[0.2, 0.5, 1]])[0] * Math.exp((0.4 * tau) / 72e9)) / tau).toBeCloseTo(1, 8);

    const small = 140e6 * (1 + 0.2 ** 0.2),
      traction = [small / Math.exp(0.02 + small / 72e9), 0, 0];
    const released = solve({
      ...bar,
      boundary: [...rollers(3), { on: "right", traction }],
      steps: [{ to: 1, steps: 4 }, 0],
    });
    expect(distance(released.evaluate([[1, 1, 1]]), [0.02, -0.01, -0.01].map(Math.expm1))).toBeLessThan(1e-9);
    expect(released.vonMises([[0.5, 0.5, 0.5]])[0]).toBeLessThan(1);
  });

  test("simple shear of rubber, with its energy and Piola stress", () => {
    const solution = solve({
      mesh: polygons(8),
      physics: neoHookean(rubber),
      boundary: [{ on: "boundary", value: ["2*y", 0] }],
    });
    expect(distance(solution.stress([[0.5, 0.5]]), [4, 0, 2])).toBeLessThan(1e-9);
    expect(distance(solution.quantity("firstPiola", [[0.5, 0.5]]), [0, 2, 2, 0])).toBeLessThan(1e-9);
    expect(solution.quantity("energy", [[0.5, 0.5]])[0]).toBeCloseTo(2, 9);
  });

  test.each([
    neoHookean({ ...rubber, eigenstrain: 0.5 }),
    plasticity({ ...soft, eigenstrain: 0.5, meanDilation: true }),
  ])("$type swells freely without stress", (physics) => {
    const solution = solve({
      mesh: block([1, 1, 1], [1, 1, 2]),
      element: lagrange(),
      physics,
      boundary: rollers(3),
      steps: 50,
    });
    expect(distance(solution.evaluate([[1, 1, 1]]), [0.5, 0.5, 0.5])).toBeLessThan(1e-9);
    expect(largest(solution.stress([[0.2, 0.3, 0.4]]))).toBeLessThan(1e-9);
  });

  test("a cantilever under a tip load follows the elastica", () => {
    // Mattiasson 1981, P L² / EI = 10: the tip moves by 0.55500 L along the beam and 0.81061 L across.
    const solution = solve({
      mesh: block([1, 0.005], [16, 1]),
      element: directSerendipity({ order: 3 }),
      physics: neoHookean({ young: 12 / 0.005 ** 3, poisson: 0 }),
      boundary: [
        { on: "left", clamped: true },
        { on: "right", traction: [0, 10 / 0.005] },
      ],
    });
    expect(distance(solution.evaluate([[1, 0.0025]]), [-0.555, 0.81061])).toBeLessThan(3e-3);
  });

  test.each([1, 2])("a manufactured solution converges at the rate of order %i", (order) => {
    const exact = ["0.3*sin(x+y)", "0.2*exp(x)*y^2"];
    const [coarse, fine] = [4, 8].map(
      (n) =>
        solve({
          mesh: block([1, 1], [n, n]),
          element: vem({ order }),
          physics: neoHookean(rubber),
          exact,
          manufactured: true,
          boundary: [{ on: "top", traction: "exact" }],
          steps: 2,
        }).errors().h1,
    );
    expect(Math.log2(coarse / fine)).toBeGreaterThan(order - 0.1);
  });
});

describe("Newton's method", () => {
  const bent = (traction) => [
    { on: "left", clamped: true },
    { on: "right", traction: [0, traction] },
  ];

  test.each([neoHookean(rubber), plasticity(soft)])("converges quadratically for $type", (physics) => {
    const { loadSteps } = solve({
      mesh: polygons(20),
      element: wachspress(),
      physics,
      boundary: [
        { on: "left", clamped: true },
        { on: "right", value: [0.3, 0.2] },
      ],
      steps: 3,
    });
    for (const { residuals } of loadSteps) {
      const near = residuals.filter((ratio) => ratio < 1e-4);
      expect(near.length).toBeLessThanOrEqual(3);
      near.slice(1).forEach((ratio, k) => expect(ratio).toBeLessThan(Math.max(300 * near[k] ** 2, 1e-13)));
    }
  });

  test.each([false, true])("steel at a strain of 1e-12 is linear (mean dilation %s)", (meanDilation) => {
    const steel = { young: 210e9, poisson: 0.3, plane: "strain", meanDilation, bodyForce: [0.1, 0] } as const;
    const problem = { mesh: polygons(12), element: wachspress(), boundary: bent(0.1) },
      linear = solve({ ...problem, physics: elasticity(steel) });
    for (const physics of [neoHookean(steel), plasticity({ ...steel, yieldStress: 2e8 })])
      expect(distance(solve({ ...problem, physics }).coefficients, linear.coefficients)).toBeLessThan(
        1e-9 * largest(linear.coefficients),
      );
  });

  test("units change neither the answer nor the work, and rubber unloads to nothing", () => {
    const [metres, microns] = [
      [1, 1],
      [1e-6, 1e6],
    ].map(([size, modulus]) =>
      solve({
        mesh: block([2 * size, size], [4, 2]),
        element: vem({ order: 2 }),
        physics: neoHookean({ young: modulus, poisson: 0.45 }),
        boundary: bent(0.1 * modulus),
        steps: [0.5, 1, 0, 0],
      }),
    );
    expect(microns.loadSteps[1].maxDisplacement / metres.loadSteps[1].maxDisplacement / 1e-6).toBeCloseTo(1, 9);
    expect(iterations(microns)).toBe(iterations(metres));
    expect(largest(microns.coefficients)).toBeLessThan(1e-15);
  });

  test("each region keeps its own law and history", () => {
    const mesh = block([1, 1], [2, 2]).withTags({ regions: { strong: "y > 0.5" } });
    const solution = solve({
      mesh,
      physics: plasticity({ young: 1e4, poisson: 0.3, yieldStress: 1, regions: { strong: { yieldStress: 100 } } }),
      boundary: [...rollers(2), { on: "right", value: [1e-3, null] }],
    });
    expect(solution.vonMises([[0.5, 0.2]])[0]).toBeCloseTo(1, 3);
    expect(solution.plasticStrain([[0.5, 0.8]])[0]).toBe(0);
    expect(solution.stress([[0.5, 0.8]])[0]).toBeCloseTo(10 / 0.91, 1);
  });

  test("a pure translation, and no load at all", () => {
    for (const shift of [0, 1e3]) {
      const solution = solve({
        mesh: polygons(12),
        physics: plasticity(aluminium),
        boundary: [{ on: "left", value: [shift, 0] }],
        steps: 2,
      });
      expect(distance(solution.evaluate([[1, 1]]), [shift, 0])).toBeLessThan(1e-9);
    }
  });

  test("loads scale with t unless they have their own", () => {
    const forceAt = (load) =>
      solve({
        mesh: block([1, 1], [1, 1]),
        physics: neoHookean(rubber),
        boundary: [
          { on: "left", clamped: true },
          { at: [1, 1], force: [load, 0] },
        ],
        steps: [0.5],
      }).loadSteps[0].boundaries.map(({ force }) => force[0]);
    for (const [load, expected] of [
      [0.1, 0.05],
      ["0.1*x", 0.05],
      ["0.1*t^2", 0.025],
      [(x) => 0.1 * x, 0.05],
      [(x, y, z, t) => 0.1 * t * t, 0.025],
    ] as const)
      expect(distance(forceAt(load), [-expected, expected])).toBeLessThan(1e-10);
  });
});

describe("pressure follows the surface", () => {
  const cases = [
    ["an edge", polygons(6), vem()],
    ["an edge of order 4", polygons(3), vem({ order: 4 })],
    ["a meshless boundary", block([1, 1], [3, 3]), naturalNeighbor()],
    ["a polygonal face", polygons(5, [1, 1, 1]), vem()],
    ["a quadratic face", block([1, 1, 1], [1, 1, 1]), directSerendipity({ order: 2 })],
  ] as const;
  test.each(cases)("and is Cauchy's stress on %s", (_, mesh, element) => {
    const d = mesh.dimension,
      boundary = [...rollers(d), { on: ["right", "top", "front"].slice(0, d), pressure: 1 }];
    const solution = solve({ mesh, element, physics: neoHookean(rubber), boundary, steps: 2 }),
      point = [1, 1, 1].slice(0, d);
    expect(distance(solution.stress([point]), d === 2 ? [-1, -1, 0] : [-1, -1, -1, 0, 0, 0])).toBeLessThan(1e-8);
    expect(solution.loadSteps[1].boundaries[d].force[0]).toBeCloseTo(
      -((1 + solution.evaluate([point])[0]) ** (d - 1)),
      8,
    );
  });

  test.each(["auto", "cholesky"] as const)("in an incompressible tube, with the solver %s", (solver) => {
    // p = μ (ln(λa / λb) + (λb⁻² − λa⁻²) / 2), for the hoop stretches at the radii 1 and 2.
    const inner = 1.5,
      outer = Math.sqrt(3 + inner ** 2) / 2,
      pressure = Math.log(inner / outer) + (outer ** -2 - inner ** -2) / 2;
    const grid = block([1, 1], [12, 24]),
      turn = Math.PI / 2,
      xy = grid.vertices;
    const vertices = xy.map((_, i) => (1 + xy[i - (i % 2)]) * (i % 2 ? Math.sin : Math.cos)(turn * xy[i | 1]));
    const solution = solve({
      mesh: Mesh.from({
        vertices,
        cells: Array.from({ length: grid.cellCount }, (_, cell) => listAt(grid.cells, cell)),
      }),
      element: lagrange(),
      solver,
      steps: 4,
      physics: neoHookean({ young: 2.9998, poisson: 0.4999, meanDilation: true }),
      boundary: [
        { where: "y < 1e-9", value: [null, 0] },
        { where: "x < 1e-9", value: [0, null] },
        { where: "hypot(x, y) < 1", pressure },
      ],
    });
    expect(solution.evaluate([[1, 0]])[0]).toBeCloseTo(inner - 1, 2);
  });
});

describe("locking", () => {
  test("F-bar frees nearly incompressible rubber", () => {
    const tip = (element, meanDilation) =>
      solve({
        mesh: block([4, 1], [16, 4]),
        element,
        physics: neoHookean({ young: 1, poisson: 0.4999, meanDilation }),
        boundary: [
          { on: "left", clamped: true },
          { on: "right", traction: [0, 0.01] },
        ],
        steps: 4,
      }).evaluate([[4, 0.5]])[1];
    const reference = tip(vem({ order: 3 }), false);
    expect(tip(lagrange(), false) / reference).toBeLessThan(0.3);
    expect(Math.abs(tip(lagrange(), true) / reference - 1)).toBeLessThan(0.05);
  });

  test.each([vem(), wachspress()])("$type reaches a limit load in bending", (element) => {
    const heights = Array.from({ length: 16 }, (_, k) => k / 15);
    // A plastic hinge in plane strain carries σ₀ h² / (2 √3).
    const { loadSteps } = solve({
      mesh: block([1, 1], [15, 15]),
      element,
      physics: plasticity({ young: 1e6, poisson: 0.3, yieldStress: 1, meanDilation: true }),
      boundary: [
        { on: "left", value: [0, null] },
        { at: [0, 0], value: [0, 0] },
        ...heights.map((y) => ({ at: [1, y], value: [1e-3 * (y - 0.5), null] })),
      ],
      steps: 20,
    });
    const moments = loadSteps.map(({ boundaries }) =>
      heights.reduce((sum, y, k) => sum + (y - 0.5) * boundaries[2 + k].force[0], 0),
    );
    expect(Math.abs(moments.at(-1) * 2 * Math.sqrt(3) - 1)).toBeLessThan(0.025);
  });
});

describe("failure", () => {
  test("an overload names the step and the cell, and keeps the last state", () => {
    const run = () =>
      solve({
        mesh: block([1, 1], [2, 2]),
        physics: plasticity({ young: 1e4, poisson: 0.3, yieldStress: 1 }),
        boundary: [...rollers(2), { on: "right", traction: [2, 0] }],
      });
    let error;
    try {
      run();
    } catch (caught) {
      error = caught;
    }
    expect(error).toBeInstanceOf(LoadStepError);
    expect(error.code).toBe("not-converged");
    expect(error.message).toMatch(/^step 6 of 10 fails beyond t = 0\.57.*cell \d/);
    expect(error.lastConverged.reaction("left")[0]).toBeCloseTo(-2 / Math.sqrt(3), 2);
  });

  test("a crushed cell is named", () => {
    expect(() =>
      solve({
        mesh: block([1, 1], [1, 1]),
        physics: neoHookean(rubber),
        boundary: [{ on: "boundary", value: ["-1.5*x", 0] }],
      }),
    ).toThrow(/step 7 of 10 .*cell 0: it is turned inside out/);
  });

  test("what cannot be done is refused", () => {
    const problem = { mesh: block([1, 1], [2, 2]), physics: neoHookean(rubber), boundary: rollers(2) },
      plastic = { ...problem, physics: plasticity(soft) };
    expect(() => assemble(problem)).toThrow(/neoHookean is nonlinear/);
    expect(() => solveModes(plastic)).toThrow(/plasticity is nonlinear/);
    expect(() => solve({ ...plastic, exact: ["x", "y"], manufactured: true })).toThrow(/depends on the load's path/);
    expect(() => materialForces(solve(plastic))).toThrow(/plasticity with vem does not support/);
    expect(() => crackIntegrals(solve(plastic), { tip: [0.5, 0] })).toThrow(/does not support/);
    expect(() => solve({ ...problem, boundary: [] })).toThrow(/free to move/);
    expect(() => solve({ ...problem, steps: 0 })).toThrow(/steps must be/);
    expect(() => solve({ ...problem, physics: elasticity(rubber), steps: [1, 0] })).toThrow(/elasticity is linear/);
    expect(() => neoHookean({ ...rubber, plane: "stress" as never })).toThrow(/plane must be/);
    expect(() => solve({ ...problem, physics: plasticity(rubber) })).toThrow(/yieldStress is missing/);
    expect(() => solve({ ...problem, physics: plasticity({ ...soft, hardeningExponent: 2 }) })).toThrow(/at most 1/);
  });
});
