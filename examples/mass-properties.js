// The mass properties of a torus, from one NURBS patch, against the closed forms.
import assert from "node:assert/strict";
import { massProperties } from "polytopal";

const [major, minor] = [3, 1];
// prettier-ignore
const circle = [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1], [1, 0]];
const weights = circle.map((_, i) => (i % 2 ? Math.SQRT1_2 : 1));
const knots = [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4];

const patch = {
  type: "spline",
  points: circle.map(([x, y]) => circle.map(([r, z]) => [x * (major + minor * r), y * (major + minor * r), minor * z])),
  weights: weights.map((u) => weights.map((v) => u * v)),
  knots: [knots, knots],
};
const { volume, inertia } = massProperties({ patches: [patch] });

const known = 2 * Math.PI ** 2 * major * minor ** 2 * (major ** 2 + 0.75 * minor ** 2);
console.log(`A torus of volume ${volume.toFixed(10)}`);
console.log(`Inertia about its axis: ${inertia[8].toFixed(10)} (known value: ${known.toFixed(10)})`);
assert.ok(Math.abs(inertia[8] / known - 1) < 1e-12);
