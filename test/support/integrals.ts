/** Norms that the papers on natural elements use, by the 25-point rule on a solution's triangles. */
import { evaluateFields } from "../../src/expression/field.ts";
import type { Exact, Solution } from "../../src/index.ts";
import { listAt } from "../../src/lists.ts";
import { exactFields } from "../../src/physics/exact.ts";
import { triangleRule } from "../../src/space/rules.ts";
import { sampleInCells } from "../../src/space/sample.ts";

function sampled({ model: { basis }, coefficients }: Solution, withHessians = false) {
  const { mesh } = basis,
    {
      weights: shares,
      coordinates: [u, v],
    } = triangleRule(10),
    n = shares.length;
  const cells = Int32Array.from({ length: n * mesh.cellCount }, (_, q) => q / n);
  const points = Float64Array.from({ length: 2 * cells.length }, (_, at) => {
    const [a, b, c] = Array.from(listAt(mesh.cells, cells[at >> 1]), (vertex) => mesh.vertices[2 * vertex + (at & 1)]),
      q = (at >> 1) % n;
    return a + u[q] * (b - a) + v[q] * (c - a);
  });
  const norm = (square: (q: number) => number) =>
    Math.sqrt(cells.reduce((sum, cell, q) => sum + shares[q % n] * mesh.cellMeasure(cell) * square(q), 0));
  return { points, norm, ...sampleInCells(basis, coefficients, cells, points, withHessians) };
}

/** The relative error in the energy of a uniform material, given its λ / μ. */
export function energyError(solution: Solution, exact: Exact, lameRatio: number): number {
  const { points, norm, gradients } = sampled(solution),
    known = evaluateFields(exactFields(exact).gradient(2), points, 2);
  const energy = (g: Float64Array) => (q: number) =>
    lameRatio * (g[4 * q] + g[4 * q + 3]) ** 2 +
    2 * (g[4 * q] ** 2 + g[4 * q + 3] ** 2) +
    (g[4 * q + 1] + g[4 * q + 2]) ** 2;
  return norm(energy(gradients.map((slope, i) => slope - known[i]))) / norm(energy(known));
}

/** The relative L2 error of the Laplacian. */
export function laplacianError(solution: Solution, exact: (x: number, y: number) => number): number {
  const { points, norm, hessians } = sampled(solution, true),
    known = (q: number) => exact(points[2 * q], points[2 * q + 1]);
  return norm((q) => (hessians![3 * q] + hessians![3 * q + 1] - known(q)) ** 2) / norm((q) => known(q) ** 2);
}
