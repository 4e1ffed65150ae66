import { box, controlVolumes, diffusion, gridMesh, solve, solveTransient, voronoiMesh } from "../../src/index.ts";
import { heapMemory } from "../../src/wasm/heap.ts";
import type { Study } from "../harness.ts";

const domain = box({ min: [0, 0], max: [1, 1] }),
  boundary = [{ on: "left", value: 1 }];

export const transientSteps: Study = {
  name: "transient",
  description: "The time per step and the WebAssembly memory of ever longer runs, on 5000 Voronoi cells",
  run() {
    const mesh = voronoiMesh({ domain, cells: 5000 });
    return [10, 100, 1000].map((steps) => {
      const { solution, factorizations } = solveTransient({ mesh, physics: diffusion(), boundary, end: 1, steps });
      const { assemble, solve: solving } = solution.seconds;
      return {
        steps,
        factorizations,
        "ms per step": Number(((1000 * (assemble + solving)) / steps).toFixed(2)),
        "heap MiB": Math.round(heapMemory().buffer.byteLength / 2 ** 20),
      };
    });
  },
};

export const controlVolumeCost: Study = {
  name: "control-volumes",
  description:
    "Microseconds per cell to assemble the element with control volumes, and for a whole solve by each method",
  run: () =>
    [32, 64, 128].flatMap((divisions) =>
      (["galerkin", "postProcessed", "finiteVolume"] as const).map((method) => {
        const mesh = gridMesh({ domain, divisions }),
          start = performance.now(),
          perCell = (ms: number): number => Math.round((1000 * ms) / mesh.cellCount);
        const { seconds } = solve({
          mesh,
          element: controlVolumes({ method }),
          physics: diffusion({ source: "x * y" }),
          boundary,
        });
        return {
          cells: mesh.cellCount,
          method,
          assemble: perCell(1000 * seconds.assemble),
          whole: perCell(performance.now() - start),
        };
      }),
    ),
};
