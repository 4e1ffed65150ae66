// Darcy flow through sand and silt in series, 100 m long. Mixed elements balance the water in every cell.
import assert from "node:assert/strict";
import { box, cutMesh, diffusion, directMixed, gridMesh, solve } from "polytopal";

const grid = gridMesh({ domain: box({ min: [0, 0], max: [100, 10] }), divisions: [15, 3] });
const mesh = cutMesh({ mesh: grid, levelSet: "x - 70", regions: ["sand", "silt"] });
const head = solve({
  mesh,
  element: directMixed({ order: 0 }),
  physics: diffusion({ regions: { sand: { conductivity: 1e-4 }, silt: { conductivity: 1e-7 } } }),
  boundary: [
    { on: "left", value: 12 },
    { on: "right", value: 10 },
  ],
});

const fluxes = head.facetFluxes();
const discharge = [...mesh.boundaries.get("right")].reduce((sum, facet) => sum + fluxes[facet], 0);
console.log(`discharge ${discharge.toExponential(4)} m²/s`);

assert.ok(head.massBalance().every((left) => Math.abs(left) < 1e-11 * discharge));
// The drop in head, times the thickness, over the layers' resistances.
assert.ok(Math.abs(discharge / ((2 * 10) / (70 / 1e-4 + 30 / 1e-7)) - 1) < 1e-8);
