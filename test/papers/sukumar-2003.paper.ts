import { evaluateFields, field } from "../../src/expression/field.ts";
import { diffusion, type Mesh, type Points, solve, voronoiDifferences, voronoiStencils } from "../../src/index.ts";
import { cloudMesh, randomSquare, squareGrid } from "../support/nodes.ts";
import { below, near, type Paper, rate } from "./paper.ts";

const range = (count: number) => [...Array(count).keys()];

/** The relative discrete L2 error, and the largest nodal one. */
function errors(mesh: Mesh, exact: string) {
  const { coefficients } = solve({
      mesh,
      element: voronoiDifferences(),
      physics: diffusion(),
      exact,
      manufactured: true,
    }),
    { areas } = voronoiStencils(mesh);
  const known = evaluateFields([field("exact", exact)], mesh.vertices, 2),
    error = known.map((u, i) => Math.abs(u - coefficients[i]));
  const norm = (u: Float64Array) => Math.sqrt(u.reduce((sum, each, i) => sum + areas[i] * each * each, 0));
  return { l2: norm(error) / norm(known), largest: error.reduce((a, b) => Math.max(a, b)) };
}

/** Staggered rows inside, and n steps along each side. */
function staggered(n: number): Mesh {
  const m = Math.round(n / 0.866),
    rim = range(n).flatMap((k) => [
      [k / n, 0],
      [1, k / n],
      [1 - k / n, 1],
      [0, 1 - k / n],
    ]);
  return cloudMesh([
    ...rim,
    ...range(m)
      .slice(1)
      .flatMap((j) => range(n).map((i) => [(i + (j % 2) / 2) / n, j / m]))
      .filter(([x]) => x > 0),
  ]);
}

/** Rings from r = 1 to 2, at a spacing of π / n. */
function annulus(n: number): Mesh {
  const m = Math.round(n / (0.866 * Math.PI));
  const points = range(m + 1).flatMap((j) => {
    const r = 1 + j / m,
      count = Math.round(2 * n * r);
    return range(count)
      .map((i) => (2 * Math.PI * (i + (j % 2) / 2)) / count)
      .map((angle) => [r * Math.cos(angle), r * Math.sin(angle)]);
  });
  return cloudMesh(points, ([x, y]) => Math.hypot(x, y) < 1 + 1e-9);
}

/** The factors of the first node's neighbours in its Laplacian. */
function stencil(name: string, nodes: Points, factors: number[]) {
  const { neighbours, weights, areas } = voronoiStencils(nodes),
    ours = weights
      .slice(0, neighbours.offsets[1])
      .map((weight) => weight / areas[0])
      .sort();
  return below(
    `${name}: largest difference`,
    ours.length === factors.length ? Math.max(...ours.map((factor, k) => Math.abs(factor - factors[k]))) : Infinity,
    1e-13,
  );
}

const SINES = "sin(pi*x) * sin(pi*y)",
  HARMONIC = "sin(pi*x) * sinh(pi*y)",
  R = "hypot(x, y)";

export const paper: Paper = {
  citation:
    "Sukumar (2003), Voronoi cell finite difference method for the diffusion operator on arbitrary unstructured grids",
  notes: [
    "The paper's node generator is not available, so staggered rows and rings of nearly the same counts stand in.",
    "In (78) the cell's area belongs inside the sum, and (82) should read (r⁴ − 3r³ + 2r²) sin θ.",
  ],
  experiments: [
    {
      name: "Stencils and patch test",
      run: () => [
        stencil("line (28)", [[0], [-0.75], [1.5]], [16 / 27, 32 / 27]),
        stencil(
          "rectangular (69)",
          [0, 2, -2].flatMap((x) => [0, 1, -1].map((y) => [x, y])),
          [1 / 4, 1 / 4, 1, 1],
        ),
        stencil(
          "hexagonal (73)",
          [[0, 0], ...range(6).map((k) => [Math.cos((k * Math.PI) / 3), Math.sin((k * Math.PI) / 3)])],
          Array(6).fill(2 / 3),
        ),
        below("patch test on 70 random nodes (Table I)", errors(randomSquare(5, 50), "x + y").l2, 1e-13),
      ],
    },
    {
      name: "Unit square (Table II)",
      isSlow: true,
      run: () =>
        [
          [10, 8.2654e-3, 3.2638e-2, 5.885e-3, 1.148e-2],
          [40, 5.142e-4, 2.0577e-3, 3.809e-4, 7.637e-4],
          [80, 1.2852e-4, 5.1466e-4, 9.591e-5, 1.921e-4],
        ]
          .flatMap(([n, ...figures]) => [
            near(`grid, h = 1/${n}, II: L2`, errors(squareGrid(n), SINES).l2, figures[0], 1e-4, "closed form"),
            near(
              `grid, h = 1/${n}, III: largest`,
              errors(squareGrid(n), HARMONIC).largest,
              figures[1],
              1e-4,
              "recomputed",
            ),
            near(
              `staggered, h = 1/${n}, I: L2`,
              errors(staggered(n), "x * (1 - x) * y * (1 - y)").l2,
              figures[2],
              2e-3,
              "recomputed",
            ),
            near(`staggered, h = 1/${n}, II: L2`, errors(staggered(n), SINES).l2, figures[3], 2e-3, "recomputed"),
          ])
          .concat(near("staggered, 1938 nodes, III: largest", errors(staggered(40), HARMONIC).largest, 2.6e-3, 2 / 3)),
    },
    {
      name: "Annulus (Figure 14)",
      isSlow: true,
      run() {
        const steps = [8, 16, 32, 64],
          meshes = steps.map(annulus);
        return (
          [
            ["I", `log2(${R})`, 1.01e-5],
            ["II", `1 + log2(${R}) + x / 3 + 2 * x / (3 * ${R}^2)`, 6.22e-6],
            ["III", `(${R}^3 - 3 * ${R}^2 + 2 * ${R}) * y`, 1.24e-3],
          ] as const
        ).flatMap(([name, exact, finest]) => {
          const l2 = meshes.map((mesh) => errors(mesh, exact).l2);
          return [
            near(`${name}, 4800 nodes: L2`, l2[3], finest, 0.01, "recomputed"),
            rate(
              `${name}: L2 rate`,
              steps.map((n) => 1 / n),
              l2,
              2,
              0.35,
            ),
          ];
        });
      },
    },
  ],
};
