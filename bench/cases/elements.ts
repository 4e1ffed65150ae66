import { Assembler, type Term } from "../../src/analysis/assembler.ts";
import { buildModel } from "../../src/analysis/model.ts";
import { field } from "../../src/expression/field.ts";
import { box, elasticity, type Element, maxEntropy, type Mesh, voronoiMesh, wachspress } from "../../src/index.ts";
import { listAt, sequence } from "../../src/lists.ts";
import { HeapCells } from "../../src/space/cells.ts";
import { triangleRule } from "../../src/space/rules.ts";
import { sweep } from "../../src/space/sweep.ts";
import { tableKernels } from "../../src/wasm/generated/table.ts";
import { plainMaxEntropy } from "../baseline/max-entropy.ts";
import { plainStiffness } from "../baseline/stiffness.ts";
import { MAX_VERTICES, PlainTable } from "../baseline/table.ts";
import { plainWachspress } from "../baseline/wachspress.ts";
import type { Comparison } from "../harness.ts";

const CELLS = 4000;

export function squareMesh(cells: number): Mesh {
  return voronoiMesh({ domain: box({ min: [0, 0], max: [1, 1] }), cells });
}

const trialFunction = (length: number): Float64Array => Float64Array.from({ length }, (_, i) => Math.sin(i));

/** Per cell, as integrateErrors writes them against zero: ∫ u² and ∫ |∇u|². */
function plainNorms(table: PlainTable, u: number[]): number[] {
  const sums = [0, 0, 0, 0];
  for (let q = 0; q < table.count; q++) {
    const [value, x, y] = [table.values, table.gradientX, table.gradientY].map((rows) =>
      u.reduce((sum, each, a) => sum + each * rows[q * u.length + a], 0),
    );
    sums[0] += table.weights[q] * value * value;
    sums[1] += table.weights[q] * (x * x + y * y);
  }
  return sums;
}

/** Values and gradients of an element with plain quadrature, against a function that fills a plain table. */
export function shapeFunctions(
  name: string,
  what: string,
  make: (options: { integration: "plain"; quadrature: { degree: number } }) => Element,
  plain: (table: PlainTable) => void,
  tolerance?: number,
): Comparison {
  return {
    name,
    description: `${what} and gradients, 12 points per edge of ${CELLS} Voronoi cells`,
    prepare(arena) {
      const mesh = squareMesh(CELLS),
        table = new PlainTable(triangleRule(6)),
        items = sequence(CELLS);
      const basis = make({ integration: "plain", quadrature: { degree: 6 } }).discretise(mesh),
        { cellNodes, nodeCount } = basis.space;
      const tabulate = basis.tabulate(arena, "stiffness");
      const plan = {
        cells: new HeapCells(arena, mesh, cellNodes).address,
        items,
        purpose: "stiffness",
        tabulate,
      } as const;
      const fill = (cell: number): void => {
        table.open(mesh, cell);
        plain(table);
      };
      return {
        tolerance,
        ours: () => sweep(plan),
        baseline: () => items.forEach(fill),
        answers() {
          const u = arena.doublesOf(trialFunction(nodeCount)),
            integrals = arena.doubles(4 * CELLS),
            zero = field("0", 0);
          sweep({
            ...plan,
            fields: [zero, zero, zero],
            stages: [(batch) => tableKernels().integrateErrors.job(batch, u, 1, integrals)],
          });
          const expected = [...items].flatMap((cell) => {
            fill(cell);
            return plainNorms(
              table,
              Array.from(listAt(cellNodes, cell), (node) => u[node]),
            );
          });
          return [integrals, expected];
        },
      };
    },
  };
}

export const basis: Comparison = shapeFunctions("basis", "Wachspress values", wachspress, plainWachspress);
export const maxent: Comparison = shapeFunctions("maxent", "maximum-entropy values", maxEntropy, plainMaxEntropy);

export const stiffness: Comparison = {
  name: "stiffness",
  description: `projected Wachspress stiffness for plane elasticity, from the vertices of ${CELLS} Voronoi cells`,
  prepare(arena) {
    const mesh = squareMesh(CELLS),
      model = buildModel({
        mesh,
        element: wachspress(),
        physics: elasticity({ young: 2.5, poisson: 0.25, plane: "strain" }),
      });
    const assembler = new Assembler(arena, model),
      term: Term = { cells: sequence(CELLS), form: model.equation.materials[0].stiffness };
    const table = new PlainTable(triangleRule(2)),
      matrix = new Float64Array(4 * MAX_VERTICES ** 2);
    const fill = (cell: number): void => {
      table.open(mesh, cell);
      plainWachspress(table);
      plainStiffness(table, 1, 1, matrix);
    };
    return {
      ours: () => assembler.sweep(term, 0, []),
      baseline: () => term.cells.forEach(fill),
      answers() {
        const u = arena.doublesOf(trialFunction(2 * mesh.vertexCount)),
          ours = arena.doubles(u.length),
          expected = new Float64Array(u.length);
        assembler.addResidual([term], u, ours);
        for (const cell of term.cells) {
          fill(cell);
          const unknowns = [...listAt(mesh.cells, cell)].flatMap((vertex) => [2 * vertex, 2 * vertex + 1]);
          unknowns.forEach((row, i) =>
            unknowns.forEach((column, j) => (expected[row] += matrix[i * unknowns.length + j] * u[column])),
          );
        }
        return [ours, expected];
      },
    };
  },
};
