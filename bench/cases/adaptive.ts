import { Assembler } from "../../src/analysis/assembler.ts";
import { buildModel } from "../../src/analysis/model.ts";
import { box, diffusion, type Element, laplace, polygon, quadtreeMesh, solve, solveAdaptive } from "../../src/index.ts";
import { Arena } from "../../src/wasm/heap.ts";
import { withThreads } from "../../src/wasm/threads.ts";
import { race, type Study } from "../harness.ts";

export const storedMatrices: Study = {
  name: "quadtree",
  description: "cell matrices of a balanced quadtree for diffusion, stored against integrated, one thread",
  run: () => {
    using arena = new Arena();
    const mesh = quadtreeMesh({
      domain: box({ min: [-1, -1], max: [1, 1] }),
      divisions: 4,
      size: "0.002 + 0.15 * abs(hypot(x, y) - 0.6)",
    });
    const task = (element: Element): (() => void) => {
      const model = buildModel({ mesh, element, physics: diffusion({ source: 1 }) }),
        assembler = new Assembler(arena, model);
      const [{ cells, stiffness: form }] = model.equation.materials;
      return () => assembler.sweep({ cells, form }, 0, []);
    };
    const rules = [
      ["the paper's 25 points per triangle", 10],
      ["3 points per triangle", 2],
    ] as const;
    const [stored, ...integrated] = withThreads(1, () =>
      race([laplace({ stored: true }), ...rules.map(([, degree]) => laplace({ quadrature: { degree } }))].map(task)),
    );
    return rules.map(([rule], k) => ({
      cells: mesh.cellCount,
      rule,
      "stored ms": Number(stored.toFixed(2)),
      speedup: Number((integrated[k] / stored).toFixed(1)),
    }));
  },
};

export const adaptiveRun: Study = {
  name: "adaptive",
  description: "a whole adaptive run on the L-shape against a solve on its last mesh",
  run() {
    const mesh = quadtreeMesh({
      domain: polygon({
        points: [
          [0, 0],
          [1, 0],
          [1, 1],
          [-1, 1],
          [-1, -1],
          [0, -1],
        ],
      }),
      divisions: 4,
    });
    const problem = { mesh, physics: diffusion({ source: 1 }), boundary: [{ on: "boundary", value: 0 }] },
      options = { ...problem, tolerance: 0.003 };
    const { solution, history } = solveAdaptive(options);
    const [whole, last] = race(
      [() => void solveAdaptive(options), () => void solve({ ...problem, mesh: solution.mesh })],
      2,
    );
    return [
      {
        meshes: history.length,
        unknowns: solution.unknowns,
        "whole ms": Math.round(whole),
        "last ms": Math.round(last),
        ratio: Number((whole / last).toFixed(1)),
      },
    ];
  },
};
