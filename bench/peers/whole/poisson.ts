/** One whole run in a fresh process: poisson.ts grid|voronoi DIMENSION SIZE. Prints its time and memory as JSON. */
import { box, diffusion, gridMesh, solve, voronoiMesh } from "../../../src/index.ts";

const [generator, dimension, size] = process.argv.slice(2),
  start = performance.now();
const domain = box({
  min: new Array<number>(Number(dimension)).fill(0),
  max: new Array<number>(Number(dimension)).fill(1),
});
const mesh =
    generator === "grid" ? gridMesh({ domain, divisions: Number(size) }) : voronoiMesh({ domain, cells: Number(size) }),
  meshed = performance.now();
const { coefficients, solver } = solve({
  mesh,
  physics: diffusion({ source: 1 }),
  boundary: [{ on: "boundary", value: 0 }],
});
const seconds = (performance.now() - start) / 1000,
  peak = coefficients.reduce((a, b) => Math.max(a, b));
console.log(
  JSON.stringify({
    mesh: (meshed - start) / 1000,
    seconds,
    peak,
    solver: solver.type,
    megabytes: process.resourceUsage().maxRSS / 1024,
  }),
);
