// A square plate cools from sin(πx) sin(πy), with its edges held at 0. The centre decays as exp(−2π² t).
import assert from "node:assert";
import { box, diffusion, solveTransient, vem, voronoiMesh } from "polytopal";

const { solution } = solveTransient({
  mesh: voronoiMesh({ domain: box({ min: [0, 0], max: [1, 1] }), cells: 200 }),
  element: vem({ order: 2 }),
  physics: diffusion(),
  boundary: [{ on: "boundary", value: 0 }],
  initial: "sin(pi*x) * sin(pi*y)",
  end: 0.1,
  steps: 40,
});

const [centre] = solution.evaluate([0.5, 0.5]);
console.log(`the centre has cooled to ${centre.toFixed(4)}`);
assert(Math.abs(centre - Math.exp(-0.2 * Math.PI ** 2)) < 5e-4);
