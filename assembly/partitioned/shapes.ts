// Shape functions that are linear on each segment of a network (Rashid and Sadri 2012, sections 2.2 and 2.3).
import { Doubles, none } from "../dense/arrays";
import { addScaled } from "../dense/products";
import { scratch, scratchZeros } from "../dense/scratch";
import { factorCholesky, solveCholesky } from "../dense/triangular";
import { Polygon } from "../geometry/polygon";
import { Network, Piece } from "./network";

function perimeterOf(polygon: Polygon): f64 {
  let sum: f64 = 0;
  for (let s = 0; s < polygon.size; s++) sum += polygon.edgeLength(s);
  return sum;
}

/**
 * The matrix, over the values at a piece's points, of β area |g|² + (1 − β) perimeter Σ (g·d − Δφ)² / |d|, where g is
 * the mean gradient and d runs over the segments. Expanded, it is gᵀ W g − 2 g · Σ h φ + γ Σ Δφ² / |d|.
 */
function functionalOf(polygon: Polygon, beta: f64): Doubles {
  const k = polygon.size,
    gamma = (1 - beta) * perimeterOf(polygon);
  const form = scratchZeros(k * k),
    hx = scratchZeros(k),
    hy = scratchZeros(k),
    gx = scratch(k),
    gy = scratch(k);
  let wxx = beta * polygon.area,
    wyy = wxx,
    wxy: f64 = 0;
  for (let s = 0; s < k; s++) {
    gx[s] = polygon.meanGradientX(s);
    gy[s] = polygon.meanGradientY(s);
    const length = polygon.edgeLength(s);
    if (length == 0) continue;
    const e = polygon.next(s),
      dx = -polygon.normalY(s),
      dy = polygon.normalX(s),
      weight = gamma / length;
    wxx += weight * dx * dx;
    wxy += weight * dx * dy;
    wyy += weight * dy * dy;
    hx[s] -= weight * dx;
    hy[s] -= weight * dy;
    hx[e] += weight * dx;
    hy[e] += weight * dy;
    form[s * k + s] += weight;
    form[e * k + e] += weight;
    form[s * k + e] -= weight;
    form[e * k + s] -= weight;
  }
  for (let i = 0; i < k; i++) {
    const x = wxx * gx[i] + wxy * gy[i] - hx[i],
      y = wxy * gx[i] + wyy * gy[i] - hy[i];
    for (let j = 0; j < k; j++) form[i * k + j] += x * gx[j] + y * gy[j] - gx[i] * hx[j] - gy[i] * hy[j];
  }
  return form;
}

/** Each function at each point, [point][node], with the least functional. Absent if a piece has no area. */
export function valuesAtPoints(network: Network, beta: f64): Doubles {
  const n = network.nodeCount,
    m = network.columnCount - n,
    from = network.from,
    to = network.to,
    share = network.share;
  const matrix = scratchZeros(m * m),
    inside = scratchZeros(m * n);
  for (let piece = network.pieces; piece.exists; piece = piece.next) {
    if (!(piece.polygon.area > 0)) return none<Doubles>();
    const k = piece.polygon.size,
      form = functionalOf(piece.polygon, beta);
    for (let i = 0; i < k; i++) {
      const row = from[piece.points[i]] - n;
      for (let j = 0; row >= 0 && j < k; j++) {
        const p = piece.points[j],
          entry = form[i * k + j];
        if (from[p] >= n) matrix[row * m + from[p] - n] += entry;
        else {
          inside[row * n + from[p]] -= (1 - share[p]) * entry;
          inside[row * n + to[p]] -= share[p] * entry;
        }
      }
    }
  }
  if (!factorCholesky(matrix, m, 1e-15)) return none<Doubles>();
  solveCholesky(matrix, m, inside, n);
  const values = scratchZeros(network.pointCount * n);
  for (let p = 0; p < network.pointCount; p++) {
    if (from[p] >= n) values.from(p * n).copy(inside.from((from[p] - n) * n), n);
    else {
      values[p * n + from[p]] += 1 - share[p];
      values[p * n + to[p]] += share[p];
    }
  }
  return values;
}

/** Sets a piece's linear functions: the gradient g is the mean, and the value the mean of φ − g·x round the perimeter. */
export function fitLinear(piece: Piece, values: Doubles, n: i32): void {
  const polygon = piece.polygon,
    k = polygon.size,
    shares = scratch(k),
    half = 0.5 / perimeterOf(polygon);
  let meanX: f64 = 0,
    meanY: f64 = 0;
  for (let j = 0; j < k; j++) {
    shares[j] = half * (polygon.edgeLength(j - 1) + polygon.edgeLength(j));
    meanX += shares[j] * polygon.x[j];
    meanY += shares[j] * polygon.y[j];
  }
  const linear = (piece.linear = scratchZeros(3 * n));
  for (let j = 0; j < k; j++) {
    const row = values.from(piece.points[j] * n),
      gx = polygon.meanGradientX(j),
      gy = polygon.meanGradientY(j);
    addScaled(linear, shares[j] - gx * meanX - gy * meanY, row, n);
    addScaled(linear.from(n), gx, row, n);
    addScaled(linear.from(2 * n), gy, row, n);
  }
}
