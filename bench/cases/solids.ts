import { Assembler, type Term } from "../../src/analysis/assembler.ts";
import { buildModel } from "../../src/analysis/model.ts";
import {
  box,
  diffusion,
  elasticity,
  type Element,
  harmonic,
  lagrange,
  type Mesh,
  solve,
  tilingMesh,
  vem,
  voronoiMesh,
  wachspress,
} from "../../src/index.ts";
import { sequence } from "../../src/lists.ts";
import { hexahedronCorners } from "../../src/mesh/hexahedra.ts";
import { plainSolidWachspress, plainTrilinear, plainVem } from "../baseline/solid-elements.ts";
import { plainHarmonic } from "../baseline/solid-harmonic.ts";
import { PlainSolid } from "../baseline/solid-table.ts";
import type { Comparison, Study } from "../harness.ts";

const domain = box({ min: [0, 0, 0], max: [1, 1, 1] });
const voronoi = (): Mesh => voronoiMesh({ domain, cells: 500 });

/** An element's elastic stiffness from the vertices, against a function that fills a plain table. */
function solidStiffness(
  name: string,
  what: string,
  makeMesh: () => Mesh,
  element: Element,
  plain: (solid: PlainSolid) => (cell: number) => void,
): Comparison {
  return {
    name,
    description: `3D elastic stiffness of ${what}`,
    prepare(arena) {
      const mesh = makeMesh(),
        model = buildModel({ mesh, element, physics: elasticity({ young: 2.5, poisson: 0.25 }) });
      const assembler = new Assembler(arena, model),
        term: Term = { cells: sequence(mesh.cellCount), form: model.equation.materials[0].stiffness };
      const solid = new PlainSolid(mesh),
        tabulate = plain(solid),
        isStabilised = element.type === "vem" || element.type === "wachspress";
      const fill = (cell: number): void => {
        tabulate(cell);
        solid.setStiffness(1, 1, isStabilised);
      };
      return {
        ours: () => assembler.sweep(term, 0, []),
        baseline: () => term.cells.forEach(fill),
        answers() {
          const u = arena.doublesOf(mesh.vertices.map((_, i) => Math.sin(i))),
            ours = arena.doubles(u.length),
            expected = new Float64Array(u.length);
          assembler.addResidual([term], u, ours);
          for (const cell of term.cells) {
            fill(cell);
            const unknowns = [...solid.nodes.subarray(0, solid.size)].flatMap((node) => [
              3 * node,
              3 * node + 1,
              3 * node + 2,
            ]);
            unknowns.forEach((row, i) =>
              unknowns.forEach((column, j) => (expected[row] += solid.matrix[i * unknowns.length + j] * u[column])),
            );
          }
          return [ours, expected];
        },
      };
    },
  };
}

export const solidComparisons: readonly Comparison[] = [
  solidStiffness(
    "wachspress3d",
    "projected Wachspress elements on 500 Voronoi cells",
    voronoi,
    wachspress(),
    (solid) => (cell) => plainSolidWachspress(solid, cell),
  ),
  solidStiffness(
    "harmonic3d",
    "harmonic elements on 500 Voronoi cells",
    voronoi,
    harmonic(),
    (solid) => (cell) => plainHarmonic(solid, cell),
  ),
  solidStiffness(
    "vem3d",
    "virtual elements on 500 Voronoi cells",
    voronoi,
    vem(),
    (solid) => (cell) => plainVem(solid, cell),
  ),
  solidStiffness(
    "trilinear",
    "4096 warped trilinear hexahedra",
    () => tilingMesh({ domain, divisions: 16, pattern: "hexahedra", jitter: 0.2 }),
    lagrange(),
    (solid) => {
      const corners = Int32Array.from(
        [...sequence(solid.mesh.cellCount)].flatMap((cell) => hexahedronCorners(solid.mesh, cell)),
      );
      return (cell) => plainTrilinear(solid, cell, corners);
    },
  ),
];

const rounded = (seconds: number): number => Number(seconds.toFixed(2));

export const solids: Study = {
  name: "solids",
  description: "seconds for Voronoi meshes of a cube, with the default element and solver",
  run: () =>
    (
      [
        [10_000, false],
        [100_000, false],
        [30_000, true],
      ] as const
    ).map(([cells, isElastic]) => {
      const start = performance.now(),
        mesh = voronoiMesh({ domain, cells }),
        meshing = (performance.now() - start) / 1000;
      const physics = isElastic
        ? elasticity({ young: 1, poisson: 0.3, bodyForce: [0, -1, 0] })
        : diffusion({ source: 1 });
      const { unknowns, seconds, solver } = solve({ mesh, physics, boundary: [{ on: "left", value: 0 }] });
      return {
        physics: physics.type,
        cells,
        unknowns,
        mesh: rounded(meshing),
        assemble: rounded(seconds.assemble),
        solve: rounded(seconds.solve),
        solver: solver.type,
        iterations: solver.iterations,
      };
    }),
};
