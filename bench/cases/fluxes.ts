import { Assembler, stiffnessTerms } from "../../src/analysis/assembler.ts";
import { buildModel } from "../../src/analysis/model.ts";
import { centroid } from "../../src/geometry/polygon.ts";
import { box, diffusion, directMixed, dpg, type Element, type Mesh, tilingMesh } from "../../src/index.ts";
import { listAt } from "../../src/lists.ts";
import { facetSides } from "../../src/space/flux-method.ts";
import { Arena } from "../../src/wasm/heap.ts";
import { PlainDpg } from "../baseline/dpg.ts";
import { type Comparison, race, type Study } from "../harness.ts";
import { squareMesh } from "./elements.ts";

const CELLS = 400;

export const dpgCells: Comparison = {
  name: "dpg",
  description: `DPG matrices of order 3 with test functions of degree 6, from the vertices of ${CELLS} Voronoi cells`,
  prepare(arena) {
    const mesh = squareMesh(CELLS),
      sides = facetSides(mesh),
      boundary = [{ on: "boundary", value: 0 }];
    const model = buildModel({
      mesh,
      element: dpg({ order: 3, enrichment: 3 }),
      physics: diffusion({ source: 1 }),
      boundary,
    });
    const assembler = new Assembler(arena, model),
      [{ cells, stiffness: form }] = model.equation.materials,
      { space } = model.basis;
    const plain = new PlainDpg(3),
      x = new Float64Array(32),
      y = new Float64Array(32);
    const fill = (cell: number): void => {
      const ring = listAt(mesh.cells, cell),
        centre = centroid(mesh.vertices, ring);
      for (let a = 0; a < ring.length; a++) {
        x[a] = mesh.vertices[2 * ring[a]] - centre[0];
        y[a] = mesh.vertices[2 * ring[a] + 1] - centre[1];
      }
      plain.fill(x, y, ring.length, sides.subarray(mesh.cells.offsets[cell]), 6);
    };
    return {
      tolerance: 1e-8,
      ours: () => assembler.sweep({ cells, form }, 0, []),
      baseline: () => cells.forEach(fill),
      answers() {
        const u = arena.doubles(space.nodeCount),
          ours = arena.doubles(u.length),
          expected = new Float64Array(u.length);
        u.forEach((_, node) => (u[node] = Math.sin(node)));
        assembler.addResidual([{ cells, form }], u, ours);
        for (const cell of cells) {
          fill(cell);
          const nodes = listAt(space.cellNodes, cell),
            entry = (i: number, j: number): number => plain.matrix[Math.max(i, j) * (plain.size + 1) + Math.min(i, j)];
          nodes.forEach(
            (row, i) =>
              (expected[row] += nodes.reduce((sum, column, j) => sum + entry(i, j) * u[column], -entry(plain.size, i))),
          );
        }
        return [ours, expected];
      },
    };
  },
};

/** Microseconds per cell for the pattern, the cells' systems, their condensation and the scatter. */
function assemblyTime(mesh: Mesh, element: Element): number {
  const model = buildModel({ mesh, element, physics: diffusion({ source: 1 }) });
  const assemble = (): void => {
    using arena = new Arena();
    const assembler = new Assembler(arena, model, { condense: true }),
      matrix = assembler.newMatrix();
    assembler.add(stiffnessTerms(model), { matrix, load: arena.doubles(matrix.rows) });
  };
  return Math.round((1000 * race([assemble], 1)[0]) / mesh.cellCount);
}

export const fluxAssembly: Study = {
  name: "flux-assembly",
  description: "microseconds per cell to assemble elements with a flux of their own, as the mesh grows",
  run: () =>
    [6, 12, 18].map((n) => {
      const polygons = squareMesh(n ** 3),
        hexahedra = tilingMesh({ domain: box({ min: [0, 0, 0], max: [1, 1, 1] }), divisions: n, pattern: "frusta" });
      return {
        cells: n ** 3,
        "dpg, order 3": assemblyTime(polygons, dpg({ order: 3 })),
        "directMixed, order 1, polygons": assemblyTime(polygons, directMixed()),
        "directMixed, order 1, hexahedra": assemblyTime(hexahedra, directMixed()),
      };
    }),
};
