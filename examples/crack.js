// A crack of length 2 in a wide plate under tension. The mesh adapts to the tips, and K_I approaches σ √(πa).
import assert from "node:assert";
import { box, crackIntegrals, elasticity, quadtreeMesh, solveAdaptive, vem } from "polytopal";

const domain = box({
  min: [-20, -20],
  max: [20, 20],
  slits: [
    {
      points: [
        [-1, 0],
        [1, 0],
      ],
    },
  ],
});
const { solution, history } = solveAdaptive({
  mesh: quadtreeMesh({ domain, divisions: 40 }),
  element: vem(),
  physics: elasticity({ young: 70e9, poisson: 0.33 }),
  boundary: [
    { on: "bottom", value: [null, 0] },
    { at: [0, -20], value: [0, 0] },
    { on: "top", traction: [0, 1e6] },
  ],
  maxUnknowns: 15_000,
});
const { kI } = crackIntegrals(solution, { tip: [1, 0] });
console.log(`K_I = ${kI.toExponential(4)} after ${history.length} meshes`);
assert(Math.abs(kI / (1e6 * Math.sqrt(Math.PI)) - 1) < 0.01);
