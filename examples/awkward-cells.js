// A bar of interlocking L shapes with nearly coincident vertices. In uniform tension it stretches by exactly σ L / E.
import assert from "node:assert/strict";
import { box, elasticity, partitioned, sideNodeMesh, solve, tilingMesh } from "polytopal";

const domain = box({ min: [0, 0], max: [6, 2] });
const solution = solve({
  mesh: sideNodeMesh({ mesh: tilingMesh({ domain, divisions: [4, 2], pattern: "lShapes" }) }),
  element: partitioned(),
  physics: elasticity({ young: 200, poisson: 0.3 }),
  boundary: [
    { on: "left", value: [0, null] },
    { at: [0, 0], value: [0, 0] },
    { on: "right", traction: [10, 0] },
  ],
});
const [stretch] = solution.evaluate([[6, 1]]);

console.log(`The bar stretches by ${stretch.toFixed(12)}`);
assert.ok(Math.abs(stretch - 0.3) < 1e-11);
