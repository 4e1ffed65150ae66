// A block of rubber on rollers is stretched to twice its length. The force follows μ (s − 1/s²) of incompressible rubber.
import assert from "node:assert";
import { box, neoHookean, solve, voronoiMesh } from "polytopal";

const solution = solve({
  mesh: voronoiMesh({ domain: box({ min: [0, 0, 0], max: [1, 1, 1] }), cells: 40 }),
  physics: neoHookean({ young: 3e6, poisson: 0.4995, meanDilation: true }),
  boundary: [
    { on: "left", value: [0, null, null] },
    { on: "bottom", value: [null, 0, null] },
    { on: "back", value: [null, null, 0] },
    { on: "right", value: [1, null, null] },
  ],
  steps: 5,
});
for (const { boundaries } of solution.loadSteps) {
  const { displacement, force } = boundaries[3];
  console.log(`stretch ${(1 + displacement[0]).toFixed(1)}: force ${force[0].toExponential(3)}`);
}
assert(Math.abs(solution.reaction("right")[0] / (1e6 * (2 - 1 / 4)) - 1) < 0.005);
