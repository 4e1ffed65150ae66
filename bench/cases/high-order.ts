import { Assembler, stiffnessTerms } from "../../src/analysis/assembler.ts";
import { buildModel } from "../../src/analysis/model.ts";
import { diffusion, directSerendipity, type Element, type Mesh, solve, spline, vem, zipped } from "../../src/index.ts";
import { Arena } from "../../src/wasm/heap.ts";
import { withThreads } from "../../src/wasm/threads.ts";
import { race, type Study } from "../harness.ts";
import { squareMesh } from "./elements.ts";

const ELEMENTS = [vem, zipped, directSerendipity, spline];

/** Cells per second from the bare mesh to the condensed matrix and load, and for another pass into the same pattern. */
function assemblyRates(mesh: Mesh, element: Element): number[] {
  const problem = { mesh, element, physics: diffusion({ source: 1 }) };
  const prepare = (arena: Arena): (() => void) => {
    const model = buildModel(problem),
      assembler = new Assembler(arena, model, { condense: true }),
      matrix = assembler.newMatrix(),
      load = arena.doubles(matrix.rows);
    return () => assembler.add(stiffnessTerms(model), { matrix, load });
  };
  using persistent = new Arena();
  const times = race(
    [
      () => {
        using arena = new Arena();
        return prepare(arena)();
      },
      prepare(persistent),
    ],
    2,
  );
  return times.map((milliseconds) => Number(((1000 * mesh.cellCount) / milliseconds).toPrecision(3)));
}

export const assemblyByOrder: Study = {
  name: "assembly-by-order",
  description:
    "Voronoi cells assembled per second for diffusion on one thread, with numbering and pattern, and into a kept pattern",
  run: () =>
    withThreads(1, () =>
      [1, 2, 3, 4, 5, 6].flatMap((order) => {
        const mesh = squareMesh(Math.round(16_000 / order ** 2.5));
        return ELEMENTS.map((make) => {
          const element = make({ order }),
            [cellsPerSecond, refilled] = assemblyRates(mesh, element);
          return { element: element.type, order, cellsPerSecond, refilled };
        });
      }),
    ),
};

export interface Cost {
  readonly element: string;
  readonly order: number;
  readonly cells: number;
  readonly seconds: number;
  readonly error: number;
}

/** The least time of three solves, and the relative H1 error. */
function costOf(mesh: Mesh, element: Element): Cost {
  const problem = { mesh, element, physics: diffusion(), exact: "sin(6*pi*x) * sin(6*pi*y)", manufactured: true };
  const solutions = [0, 1, 2].map(() => solve(problem)),
    seconds = Math.min(...solutions.map((each) => each.seconds.assemble + each.seconds.solve));
  const rounded = (value: number): number => Number(value.toPrecision(3));
  return {
    element: element.type,
    order: element.order,
    cells: mesh.cellCount,
    seconds: rounded(seconds),
    error: rounded(solutions[0].errors().relativeH1),
  };
}

export function errorsAgainstTime(): Cost[] {
  const meshes = [100, 400, 1600, 6400, 25_600].map(squareMesh);
  const elements = [vem(), ...[2, 4].flatMap((order) => ELEMENTS.map((make) => make({ order }))), vem({ order: 6 })];
  return withThreads(1, () =>
    elements.flatMap((element) => {
      const used = (element.order === 1 ? meshes.slice(1) : meshes.slice(0, element.order === 2 ? 4 : 3)).toReversed();
      // The finest mesh goes first, so that the engine has optimised the kernels before the short runs.
      return used.map((mesh) => costOf(mesh, element)).toReversed();
    }),
  );
}

export const errorAgainstTime: Study = {
  name: "error-against-time",
  description:
    "relative H1 error and seconds to assemble and solve Poisson's equation on Voronoi meshes, on one thread",
  run: () => errorsAgainstTime().map((cost) => ({ ...cost })),
};
