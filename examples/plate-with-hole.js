// A wide plate with a hole of radius 1, pulled along x by a unit stress. By symmetry a quarter is enough.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { box, difference, disk, elasticity, plotSvg, solve, vem, voronoiMesh } from "polytopal";

const domain = difference({ domains: [box({ min: [0, 0], max: [5, 5] }), disk({ center: [0, 0], radius: 1 })] });
const mesh = voronoiMesh({ domain, size: "0.015 + 0.07 * (hypot(x, y) - 1)" });

// The rest of the plate acts on this piece with the stresses of Kirsch (1898).
const [r2, theta] = ["(x^2 + y^2)", "atan2(y, x)"];
const xx = `1 - (1.5 * cos(2*${theta}) + cos(4*${theta})) / ${r2} + 1.5 * cos(4*${theta}) / ${r2}^2`;
const yy = `-(0.5 * cos(2*${theta}) - cos(4*${theta})) / ${r2} - 1.5 * cos(4*${theta}) / ${r2}^2`;
const xy = `-(0.5 * sin(2*${theta}) + sin(4*${theta})) / ${r2} + 1.5 * sin(4*${theta}) / ${r2}^2`;

const solution = solve({
  mesh,
  element: vem({ order: 2 }),
  physics: elasticity({ young: 1000, poisson: 0.3 }),
  boundary: [
    { on: "left", value: [0, null] },
    { on: "bottom", value: [null, 0] },
    { on: "right", traction: [xx, xy] },
    { on: "top", traction: [xy, yy] },
  ],
});

const [peak] = solution.stress([[0, 1]]);
writeFileSync("plate-with-hole.svg", plotSvg(solution, { title: "A plate with a hole, in tension" }));
console.log(`A plate with a hole, on ${mesh.cellCount} graded Voronoi cells`);
console.log(`Stress concentration: ${peak.toFixed(3)} (known value: 3, Kirsch 1898)`);
console.log("Wrote plate-with-hole.svg");
assert.ok(Math.abs(peak - 3) < 0.03);
