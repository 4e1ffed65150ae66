// A nearly incompressible block of Voronoi cells on a smooth floor, under a pressure and its own weight.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { box, elasticity, harmonic, plotSvg, solve, voronoiMesh } from "polytopal";

const [young, poisson, pressure, weight] = [10, 0.49999, 1, 0.5];
const mesh = voronoiMesh({ domain: box({ min: [0, 0, 0], max: [1, 2, 1] }), cells: 250 });

// By symmetry this is a quarter of the block.
const solution = solve({
  mesh,
  element: harmonic(),
  physics: elasticity({ young, poisson, bodyForce: [0, -weight, 0], meanDilation: true }),
  boundary: [
    { on: "left", value: [0, null, null] },
    { on: "bottom", value: [null, 0, null] },
    { on: "back", value: [null, null, 0] },
    { on: "top", pressure },
  ],
});

// Halfway up, the pressure and the upper half's weight act as in a bar.
const [bulge] = solution.evaluate([[1, 1, 0.5]]),
  expected = (poisson * (pressure + weight)) / young;
writeFileSync("rubber-block.svg", plotSvg(solution, { title: "A rubber block", deformed: 1 }));
console.log(`Bulge at half height: ${bulge.toFixed(5)} (a bar has ${expected.toFixed(5)})`);
console.log("Wrote rubber-block.svg");
assert.ok(Math.abs(bulge / expected - 1) < 0.02);
