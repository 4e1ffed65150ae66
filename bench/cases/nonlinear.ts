import { Assembler, stiffnessTerms } from "../../src/analysis/assembler.ts";
import { buildModel } from "../../src/analysis/model.ts";
import { Equilibrium } from "../../src/analysis/nonlinear/equilibrium.ts";
import {
  box,
  elasticity,
  type Element,
  gridMesh,
  lagrange,
  type Mesh,
  neoHookean,
  plasticity,
  vem,
  voronoiMesh,
  wachspress,
} from "../../src/index.ts";
import { Arena } from "../../src/wasm/heap.ts";
import { withThreads } from "../../src/wasm/threads.ts";
import { race, type Study } from "../harness.ts";

const constants = { young: 1, poisson: 0.3 };

/** The milliseconds of one assembly with each physics, at a displacement that makes every point yield. */
function timeAssemblies(mesh: Mesh, element: Element): number[] {
  using arena = new Arena();
  const boundary = [{ on: "left", clamped: true }],
    d = mesh.dimension;
  const plastic = plasticity({ ...constants, yieldStress: 0.002, hardeningStrain: 0.1, hardeningExponent: 0.2 });
  const states = [neoHookean(constants), plastic].map(
    (physics) => new Equilibrium(arena, buildModel({ mesh, element, physics, boundary })),
  );
  for (const { displacement, model } of states) {
    const positions = model.basis.space.positions();
    positions.forEach((x, i) => (displacement[i] = 0.1 * Math.sin(x + positions[i - (i % d) + ((i + 1) % d)])));
  }
  const model = buildModel({
    mesh,
    element,
    boundary,
    physics: elasticity({ ...constants, ...(d === 2 && { plane: "strain" }) }),
  });
  const assembler = new Assembler(arena, model, { isFixed: states[0].constraints.isFixed });
  const matrix = assembler.newMatrix(),
    load = arena.doubles(matrix.rows);
  const linear = (): void => {
    matrix.values.fill(0);
    assembler.add(stiffnessTerms(model), { matrix, load });
  };
  return withThreads(1, () => race([linear, ...states.map((state) => () => state.evaluate(0))]));
}

export const nonlinearAssembly: Study = {
  name: "nonlinear",
  description: "assembly of a nonlinear residual and tangent, as a multiple of the linear stiffness, one thread",
  run() {
    const square = box({ min: [0, 0], max: [1, 1] }),
      cube = box({ min: [0, 0, 0], max: [1, 1, 1] });
    const polygons = voronoiMesh({ domain: square, cells: 4000 }),
      polyhedra = voronoiMesh({ domain: cube, cells: 200 });
    const cases = [
      ["polygons", polygons, wachspress()],
      ["polygons", polygons, vem()],
      ["squares", gridMesh({ domain: square, divisions: 64 }), lagrange()],
      ["cubes", gridMesh({ domain: cube, divisions: 10 }), lagrange()],
      ["polyhedra", polyhedra, vem()],
      ["polyhedra", polyhedra, wachspress()],
    ] as const;
    return cases.map(([cells, mesh, element]) => {
      const [linear, rubber, metal] = timeAssemblies(mesh, element),
        round = (value: number): number => Number(value.toFixed(1));
      return {
        cells: `${mesh.cellCount} ${cells}`,
        element: element.type,
        "linear ms": round(linear),
        neoHookean: round(rubber / linear),
        plasticity: round(metal / linear),
      };
    });
  },
};
