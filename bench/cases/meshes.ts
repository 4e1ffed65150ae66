import Delaunator from "delaunator";
import { seededRandom } from "../../src/geometry/random.ts";
import { box, difference, disk, voronoiMesh } from "../../src/index.ts";
import { sitesInRows } from "../../src/mesh/generate/box-diagram.ts";
import type { Study } from "../harness.ts";

const CELLS = 500_000;

function seconds(task: () => unknown): number {
  const start = performance.now();
  task();
  return (performance.now() - start) / 1000;
}

export const voronoi: Study = {
  name: "voronoi",
  description:
    "Voronoi meshes of 500,000 cells with their topology, against delaunator's triangulation of the square's sites",
  run() {
    const square = box({ min: [0, 0], max: [1, 1] }),
      cells = CELLS,
      sites = sitesInRows(cells, [1, 1], seededRandom(1));
    const plate = difference({ domains: [square, disk({ center: [0.5, 0.5], radius: 0.2 })] });
    const tasks = Object.entries({
      delaunator: () => new Delaunator(sites),
      "square, one pass": () => voronoiMesh({ domain: square, cells, smoothing: 0 }),
      "square, default smoothing": () => voronoiMesh({ domain: square, cells }),
      "square, given sites": () => voronoiMesh({ domain: square, sites }),
      "plate with a hole, one pass": () => voronoiMesh({ domain: plate, cells, smoothing: 0 }),
      "plate with a hole, default smoothing": () => voronoiMesh({ domain: plate, cells }),
    });
    const rounds = [0, 1].map(() => tasks.map(([, task]) => seconds(task))),
      least = tasks.map((_, k) => Math.min(rounds[0][k], rounds[1][k]));
    return tasks.map(([task], k) => ({
      task,
      seconds: Number(least[k].toFixed(2)),
      "times delaunator": Number((least[k] / least[0]).toFixed(2)),
    }));
  },
};
