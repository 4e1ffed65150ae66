// A clamped circular plate under uniform pressure, whose centre deflects by q R⁴ / 64 D.
import assert from "node:assert/strict";
import { disk, plate, solve, triangleMesh } from "polytopal";

const solution = solve({
  mesh: triangleMesh({ domain: disk({ radius: 1 }), size: 0.08 }),
  physics: plate({ rigidity: 1, poisson: 0.3, load: 64 }),
  boundary: [{ on: "boundary", clamped: true }],
});
const [deflection] = solution.evaluate([[0, 0]]);

console.log(`The centre deflects by ${deflection.toFixed(4)}`);
assert.ok(Math.abs(deflection - 1) < 0.01);
