import {
  controlVolumes,
  diffusion,
  gridMesh,
  interpolate,
  type Solution,
  solve,
  solveTransient,
  solveTransport,
} from "../../src/index.ts";
import { listAt } from "../../src/lists.ts";
import { triangleRule } from "../../src/space/rules.ts";
import { unitSquare } from "../support/meshes.ts";
import { below, near, type Paper, type Row } from "./paper.ts";

const ALPHAS = { "1/3": 1 / 3, "2/5": 2 / 5, "1/2": 1 / 2 };
const grid = (n: number) => gridMesh({ domain: unitSquare, divisions: n });
const sum = (values: Float64Array) => values.reduce((total, value) => total + Math.abs(value), 0);
const largest = (values: Float64Array) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** For a mesh and α: the LCE sum of the Galerkin solution, then H1 and L2 after post-processing, and of the FVEM. */
type Case = [n: number, alpha: keyof typeof ALPHAS, ...published: number[]];

function compare(run: (n: number, element) => Solution, [n, name, ...published]: Case): Row[] {
  const [plain, post, volume] = (["galerkin", "postProcessed", "finiteVolume"] as const).map((method) =>
    run(n, controlVolumes({ alpha: ALPHAS[name], method })),
  );
  const ours = {
    "LCE sum": sum(plain.massBalance()),
    "post-processed H1": post.errors().h1,
    "post-processed L2": post.errors().l2,
    "FVEM H1": volume.errors().h1,
    "FVEM L2": volume.errors().l2,
  };
  const at = `h = 1/${n}, α = ${name}`;
  return [
    ...Object.entries(ours).map(([result, value], k) => near(`${at}: ${result}`, value, published[k], 0.01)),
    below(
      `${at}: largest LCE of both methods`,
      Math.max(largest(post.massBalance()), largest(volume.massBalance())),
      1e-11,
    ),
  ];
}

function jump(n: number, element) {
  const physics = diffusion({ conductivity: "x < 0.5 ? 1 : 2" }),
    exact = "(x < 0.5 ? 2*x : x + 0.5) * exp(2*y) + y^2";
  return solve({ mesh: grid(n), element, physics, exact, manufactured: true });
}

function heat(n: number, element) {
  const mesh = grid(n),
    exact = "exp(-t) * cos(pi*x) * cos(pi*y)",
    steps = Math.ceil(10 * n ** 1.5 - 1e-9);
  const initial = interpolate({ mesh, element, value: exact });
  return solveTransient({
    scheme: "crankNicolson",
    mesh,
    element,
    physics: diffusion({ conductivity: "exp(x + y)" }),
    exact,
    manufactured: true,
    initial,
    end: 1,
    steps,
  }).solution;
}

/** The L2 norm over a mesh of convex cells, of a function of flat points. */
function norm(mesh, values: (points: number[]) => ArrayLike<number>): number {
  const {
      weights,
      coordinates: [s, t],
    } = triangleRule(10),
    points: number[] = [],
    areas: number[] = [];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const [[x, y], ...rest] = [...listAt(mesh.cells, cell)].map((vertex) =>
      mesh.vertices.subarray(2 * vertex, 2 * vertex + 2),
    );
    for (let k = 1; k < rest.length; k++) {
      const [ax, ay, bx, by] = [rest[k - 1][0] - x, rest[k - 1][1] - y, rest[k][0] - x, rest[k][1] - y];
      weights.forEach((w, q) => {
        points.push(x + s[q] * ax + t[q] * bx, y + s[q] * ay + t[q] * by);
        areas.push((w * (ax * by - ay * bx)) / 2);
      });
    }
  }
  return Math.sqrt(Array.from(values(points)).reduce((total, value, q) => total + areas[q] * value * value, 0));
}

function flow([n, name, lce, bubbles, saturation, refinement]: Case): Row[] {
  const problem = (divisions: number, method) => ({
    mesh: grid(divisions),
    element: controlVolumes({ alpha: ALPHAS[name], method }),
    physics: diffusion({ conductivity: "exp(1 - x) * (y - y^2) / (1 + x)" }),
    boundary: [
      { on: "left", value: 1 },
      { on: "right", value: 0 },
    ],
  });
  const state = solveTransport({ ...problem(n, "postProcessed"), initial: "1 / (1 + x^2)", end: 0.01, steps: 500 }),
    plain = solve(problem(n, "galerkin"));
  const exact = (x: number, y: number) => 1 / (1 + Math.max(0, x - 0.01 * (y - y * y)) ** 2);
  const distance = (a, b) =>
    norm(b.mesh, (points) => {
      const others = b.evaluate(points);
      return a.evaluate(points).map((value, q) => value - others[q]);
    });
  const error = norm(state.network.mesh, (points) =>
    state.evaluate(points).map((value, q) => value - exact(points[2 * q], points[2 * q + 1])),
  );
  const at = `h = 1/${n}, α = ${name}`;
  return [
    near(`${at}: LCE sum`, sum(plain.massBalance()), lce, 0.02),
    near(`${at}: L2 norm of the bubbles`, distance(state.pressure, plain), bubbles, 0.01),
    near(`${at}: saturation, L2`, error, saturation, 0.01),
    near(
      `${at}: FVEM against h/2, L2`,
      distance(solve(problem(n, "finiteVolume")), solve(problem(2 * n, "finiteVolume"))),
      refinement,
      0.01,
    ),
    below(`${at}: largest LCE`, largest(state.pressure.massBalance()), 1e-11),
  ];
}

// prettier-ignore
const CASES: Record<string, Case[]> = {
  jump: [
    [2, "1/2", 1.78e-1, 2.35, 1.48e-1, 2.58e-1, 2.07e-2],
    [8, "1/3", 2.96e-2, 2.28e-2, 1.79e-4, 1.72e-2, 9.76e-4],
    [8, "2/5", 2.64e-2, 2.30e-2, 1.98e-4, 1.71e-2, 8.69e-4],
    [8, "1/2", 2.11e-2, 5.91e-2, 8.78e-4, 1.69e-2, 7.02e-4],
    [32, "1/3", 2.19e-3, 1.39e-3, 2.42e-6, 1.08e-3, 5.90e-5],
  ],
  coarseHeat: [
    [2, "1/3", 1.31e-1, 2.44e-1, 1.63e-2, 1.03e-1, 9.80e-3],
    [2, "1/2", 1.85e-1, 3.75e-1, 2.32e-2, 1.03e-1, 9.80e-3],
  ],
  heat: [
    [4, "1/3", 6.64e-2, 2.56e-2, 4.95e-4, 2.07e-2, 8.43e-4],
    [8, "1/3", 2.88e-2, 6.21e-3, 4.49e-5, 4.99e-3, 1.82e-4],
    [8, "1/2", 2.06e-2, 7.20e-3, 6.49e-5, 4.86e-3, 1.36e-4],
  ],
  flow: [
    [8, "1/3", 1.92e-4, 3.41e-5, 1.24e-2, 3.77e-5],
    [8, "2/5", 2.11e-4, 3.65e-5, 1.19e-2, 3.54e-5],
    [8, "1/2", 2.24e-4, 4.52e-5, 1.17e-2, 3.22e-5],
    [16, "1/3", 4.95e-5, 4.27e-6, 6.23e-3, 7.22e-6],
  ],
};

export const paper: Paper = {
  citation: "Zhou and Zou, Locally conservative serendipity finite element solutions for elliptic equations",
  notes: [
    "LCE is the local conservation error, and FVEM the finite volume element method.",
    "The bubbles (5) span the same space as (4), so near a singular aspect ratio we take the least of 16 bubbles instead.",
    "The paper does not say which nodes the LCE sum of Example 4.3 runs over. Ours takes all that are free, and agrees to 2% from h = 1/8 on.",
  ],
  experiments: [
    {
      name: "Example 4.1, a jump in the conductivity (Tables 1–5)",
      run: () => CASES.jump.flatMap((each) => compare(jump, each)),
    },
    {
      name: "Example 4.2, the heat equation on coarse meshes (Tables 6–10)",
      run: () => CASES.coarseHeat.flatMap((each) => compare(heat, each)),
    },
    { name: "Example 4.2 on finer meshes", isSlow: true, run: () => CASES.heat.flatMap((each) => compare(heat, each)) },
    { name: "Example 4.3, Darcy flow and transport (Tables 11–14)", isSlow: true, run: () => CASES.flow.flatMap(flow) },
  ],
};
