// Rebuilds a hill from 500 scattered heights, and finds its top.
import assert from "node:assert/strict";
import { interpolator } from "polytopal";

const height = ([x, y]) => 100 * Math.exp(-((x - 0.2) ** 2) - 2 * y * y);
// A sunflower's spiral.
const sites = Array.from({ length: 500 }, (_, k) =>
  [Math.cos(2.4 * k), Math.sin(2.4 * k)].map((x) => 0.08 * Math.sqrt(k) * x),
);

const hill = interpolator(sites, sites.map(height), { method: "farin" });
const { values } = hill.grid({ min: [-1, -1], max: [1, 1], divisions: 100 });
const top = Math.max(...values);

console.log(`The top is at a height of ${top.toFixed(2)}`);
assert.ok(Math.abs(top - 100) < 0.2);
