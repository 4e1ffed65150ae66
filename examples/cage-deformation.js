// Moves points with the cage around them: their mean value coordinates stay, while the cage's vertices move.
import assert from "node:assert/strict";
import { barycentric } from "polytopal";

// prettier-ignore
const cage = [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]];
// prettier-ignore
const points = [[0.5, 0.5], [1.8, 0.4], [1, 1.5]];
const { values } = barycentric(cage, points, { method: "meanValue" });

const follow = (moved) =>
  points.map((_, q) =>
    [0, 1].map((k) => moved.reduce((sum, vertex, a) => sum + values[q * cage.length + a] * vertex[k], 0)),
  );

console.log("With the upper arm bent to the right:", follow(cage.map(([x, y]) => [y === 2 ? x + 0.6 : x, y])));
const [[x]] = follow(cage.map(([x, y]) => [x + 0.5 * y, y]));
console.log(`A sheared cage takes (0.5, 0.5) to x = ${x.toFixed(12)} (known value: 0.75)`);
assert.ok(Math.abs(x - 0.75) < 1e-14);
