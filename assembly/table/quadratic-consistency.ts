// Makes the quadratic patch test exact under any rule of degree 2. Integration by parts gives the moments
// ∫ p ∇φ = ∮ φ p n − ∫ φ ∇p for p in {1, x, y}, and with them the projection of ∇φ on linear fields.
import { Doubles } from "../dense/arrays";
import { addScaled, dot, multiplySymmetric } from "../dense/products";
import { scratch, scratchZeros } from "../dense/scratch";
import { Polygon } from "../geometry/polygon";
import { Batch } from "./batch";
import { Integration } from "./consistency";
import { Table } from "./table";

/** A row of moments has the entries for 1, x and y, and one of padding. */
export const MOMENTS = 4;

/** Adds amount · (1, x, y) ⊗ (nx, ny) to a function's two rows of moments. @inline */
export function addFlux(rows: Doubles, amount: f64, x: f64, y: f64, nx: f64, ny: f64): void {
  for (let k = 0; k < 2; k++) {
    const row = rows.from(k * MOMENTS),
      flux = amount * (k == 0 ? nx : ny);
    row[0] += flux;
    row[1] += flux * x;
    row[2] += flux * y;
  }
}

/** Adds ∮ φ p n over edge a, for nodal or Bernstein traces. Each φ acts as its integral, placed at its centre of mass. */
export function addEdgeMoments(moments: Doubles, polygon: Polygon, a: i32, isNodal: bool): void {
  const nx = polygon.normalX(a),
    ny = polygon.normalY(a),
    x = polygon.x[a],
    y = polygon.y[a];
  const end = isNodal ? 1.0 / 6 : 1.0 / 3,
    t = isNodal ? 0.0 : 0.25;
  addFlux(moments.from(2 * MOMENTS * a), end, x - t * ny, y + t * nx, nx, ny);
  addFlux(moments.from(2 * MOMENTS * polygon.next(a)), end, x - (1 - t) * ny, y + (1 - t) * nx, nx, ny);
  addFlux(moments.from(2 * MOMENTS * (polygon.size + a)), 1 - 2 * end, x - 0.5 * ny, y + 0.5 * nx, nx, ny);
}

/**
 * Adds a linear field to each gradient at `count` points from `first`, so that the rule finds its true moments there.
 * `moments` comes with their boundary terms, [function][axis], and leaves as the fields, in an orthonormal basis.
 */
export function correctGradients(table: Table, first: i32, count: i32, moments: Doubles): void {
  const weights = table.weights.from(first),
    x = table.coordinate(0).from(first),
    y = table.coordinate(1).from(first);
  const u = scratch(count),
    v = scratch(count),
    weightedU = scratch(count),
    weightedV = scratch(count);
  // Gram–Schmidt: u = x − meanX and v = y − meanY − shear u.
  let area: f64 = 0;
  for (let q = 0; q < count; q++) area += weights[q];
  const meanX = dot(weights, x, count) / area,
    meanY = dot(weights, y, count) / area;
  for (let q = 0; q < count; q++) {
    u[q] = x[q] - meanX;
    v[q] = y[q] - meanY;
    weightedU[q] = weights[q] * u[q];
  }
  const uu = dot(weightedU, u, count),
    shear = dot(weightedU, v, count) / uu;
  addScaled(v, -shear, u, count);
  for (let q = 0; q < count; q++) weightedV[q] = weights[q] * v[q];
  const perOne = 1 / sqrt(area),
    perU = 1 / sqrt(uu),
    perV = 1 / sqrt(dot(weightedV, v, count));
  for (let a = 0; a < table.size; a++) {
    const integral = dot(weights, table.value(a).from(first), count);
    for (let k = 0; k < 2; k++) {
      const row = moments.from((2 * a + k) * MOMENTS),
        gradient = table.gradient(a, k).from(first),
        ofOne = row[0];
      row[1 + k] -= integral;
      const ofU = row[1] - meanX * ofOne,
        ofV = row[2] - meanY * ofOne - shear * ofU;
      row[0] = perOne * (ofOne - dot(weights, gradient, count));
      row[1] = perU * (ofU - dot(weightedU, gradient, count));
      row[2] = perV * (ofV - dot(weightedV, gradient, count));
      const constant = perOne * row[0],
        alongU = perU * row[1],
        alongV = perV * row[2];
      for (let q = 0; q < count; q++) gradient[q] += constant + alongU * u[q] + alongV * v[q];
    }
  }
}

/**
 * Correction adds one linear field e to each gradient over the cell. Projection (Talischi and Paulino 2014) integrates
 * the linear part exactly and the rest by the rule, which comes to the corrected stiffness plus ∫ e · e.
 */
export function makeQuadraticConsistent(
  batch: Batch,
  table: Table,
  polygon: Polygon,
  isNodal: bool,
  integration: Integration,
): void {
  if (integration == Integration.Plain) return;
  const moments = scratchZeros(2 * MOMENTS * table.size);
  for (let a = 0; a < polygon.size; a++) addEdgeMoments(moments, polygon, a, isNodal);
  correctGradients(table, 0, table.count, moments);
  if (integration == Integration.Corrected) return;
  table.stabilisation = batch.take(table.size * table.size);
  multiplySymmetric(table.stabilisation, moments, moments, table.size, 2 * MOMENTS);
}
