// The lowest note of a square drum on 16 Voronoi cells: raising the order gains digits that refining would not.
import assert from "node:assert/strict";
import { box, diffusion, directSerendipity, solveModes, spline, vem, voronoiMesh, zipped } from "polytopal";

const mesh = voronoiMesh({ domain: box({ min: [0, 0], max: [1, 1] }), cells: 16 });
const drum = { mesh, physics: diffusion(), boundary: [{ on: "boundary", value: 0 }], count: 1 };
const exact = 2 * Math.PI ** 2;

console.log("Relative error of the lowest eigenvalue, 2π², at orders 1 to 5");
for (const element of [vem, zipped, spline, directSerendipity]) {
  const errors = [1, 2, 3, 4, 5].map((order) => {
    const [lowest] = solveModes({ ...drum, element: element({ order }) }).eigenvalues;
    return Math.abs(lowest / exact - 1);
  });
  console.log(element().type.padEnd(18), errors.map((error) => error.toExponential(1).padStart(8)).join(" "));
  assert.ok(errors[4] < 1e-7);
}
