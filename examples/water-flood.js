// Water pushes oil out of a strip. Buckley and Leverett's front moves at (1 + √2) / 2 times the speed in the pores.
import assert from "node:assert";
import { box, controlVolumes, diffusion, gridMesh, solveTransport } from "polytopal";

const { evaluate, steps } = solveTransport({
  mesh: gridMesh({ domain: box({ min: [0, 0], max: [1, 0.02] }), divisions: [100, 2] }),
  element: controlVolumes(),
  physics: diffusion(),
  boundary: [
    { on: "left", flux: 1 },
    { on: "right", value: 0 },
  ],
  fractionalFlow: "S^2 / (S^2 + (1 - S)^2)",
  porosity: 0.2,
  end: 0.1,
});

const front = evaluate(Array.from({ length: 1000 }, (_, k) => [k / 1000, 0.01])).findIndex((s) => s < 0.35) / 1000;
console.log(`after ${steps} steps the front is at x = ${front}`);
assert(Math.abs(front - (1 + Math.SQRT2) / 4) < 0.02);
