/** The quadratic maximum-entropy functions in plain TypeScript: the same Newton iteration, with the same warm starts. */
import { inverseDistances, perRho, rhoX, rhoY, sx, sy } from "./max-entropy.ts";
import { MAX_VERTICES, type PlainTable } from "./table.ts";

const [halfPriors, logX, logY, ts, changes, phis, ms] = Array.from(
  { length: 7 },
  () => new Float64Array(2 * MAX_VERTICES),
);
const [lambda, step, other] = Array.from({ length: 3 }, () => new Float64Array(6));
/** [node][x, y, xx, xy, yy], and the factor of H by rows. */
const c = new Float64Array(10 * MAX_VERTICES),
  h = new Float64Array(36);
const COLD_LAMBDA = -Math.asinh(Math.E / 2),
  COLD_Z = COLD_LAMBDA + (2 / Math.E) * Math.cosh(COLD_LAMBDA);

function setNode(node: number, a: number, b: number): void {
  c[5 * node] = 0.5 * (sx[a] + sx[b]);
  c[5 * node + 1] = 0.5 * (sy[a] + sy[b]);
  c[5 * node + 2] = sx[a] * sx[b];
  c[5 * node + 3] = 0.5 * (sx[a] * sy[b] + sy[a] * sx[b]);
  c[5 * node + 4] = sy[a] * sy[b];
}

function setNodes(n: number, diameter: number): void {
  let sum = 0,
    meanX = 0,
    meanY = 0;
  for (let a = 0, before = n - 1; a < n; before = a++) {
    const vertex = (halfPriors[a] = diameter * perRho[before] * perRho[a]),
      edge = (halfPriors[n + a] = perRho[a]);
    sum += vertex + edge;
    meanX += vertex * (logX[a] = rhoX[before] + rhoX[a]) + edge * (logX[n + a] = rhoX[a]);
    meanY += vertex * (logY[a] = rhoY[before] + rhoY[a]) + edge * (logY[n + a] = rhoY[a]);
    setNode(a, a, a);
    setNode(n + a, a, a + 1);
  }
  for (let a = 0, perSum = 1 / sum; a < 2 * n; a++) {
    halfPriors[a] *= perSum * (1 / Math.E);
    logX[a] -= meanX * perSum;
    logY[a] -= meanY * perSum;
  }
}

const dot = (a: number, v: Float64Array): number =>
  v[0] + c[5 * a] * v[1] + c[5 * a + 1] * v[2] + c[5 * a + 2] * v[3] + c[5 * a + 3] * v[4] + c[5 * a + 4] * v[5];

function addTo(v: Float64Array, a: number, factor: number): void {
  v[0] += factor;
  v[1] += factor * c[5 * a];
  v[2] += factor * c[5 * a + 1];
  v[3] += factor * c[5 * a + 2];
  v[4] += factor * c[5 * a + 3];
  v[5] += factor * c[5 * a + 4];
}

function weigh(size: number, share: number): number {
  let z = lambda[0] + share * step[0];
  for (let a = 0; a < size; a++) {
    const growth = Math.exp(ts[a] + share * changes[a]),
      up = halfPriors[a] * growth,
      down = halfPriors[a] / growth;
    phis[a] = down - up;
    z += ms[a] = down + up;
  }
  return z;
}

function start(size: number): number {
  for (let a = 0; a < size; a++) ts[a] = dot(a, lambda);
  const z = weigh(size, 0);
  if (z < COLD_Z + 1e-12) return z;
  for (let k = 0; k < 6; k++) lambda[k] = k === 0 ? COLD_LAMBDA : 0;
  for (let a = 0; a < size; a++) {
    ts[a] = COLD_LAMBDA;
    phis[a] = halfPriors[a] * Math.E;
    ms[a] = phis[a] * (COLD_Z - COLD_LAMBDA);
  }
  return COLD_Z;
}

// prettier-ignore
function setHessian(size: number): void {
  let h00 = 0, h10 = 0, h11 = 0, h20 = 0, h21 = 0, h22 = 0, h30 = 0, h31 = 0, h32 = 0, h33 = 0, h40 = 0;
  let h41 = 0, h42 = 0, h43 = 0, h44 = 0, h50 = 0, h51 = 0, h52 = 0, h53 = 0, h54 = 0, h55 = 0;
  for (let a = 0; a < size; a++) {
    const m = ms[a], c1 = c[5 * a], c2 = c[5 * a + 1], c3 = c[5 * a + 2], c4 = c[5 * a + 3], c5 = c[5 * a + 4];
    const m1 = m * c1, m2 = m * c2, m3 = m * c3, m4 = m * c4, m5 = m * c5;
    h00 += m;
    h10 += m1; h11 += m1 * c1;
    h20 += m2; h21 += m2 * c1; h22 += m2 * c2;
    h30 += m3; h31 += m3 * c1; h32 += m3 * c2; h33 += m3 * c3;
    h40 += m4; h41 += m4 * c1; h42 += m4 * c2; h43 += m4 * c3; h44 += m4 * c4;
    h50 += m5; h51 += m5 * c1; h52 += m5 * c2; h53 += m5 * c3; h54 += m5 * c4; h55 += m5 * c5;
  }
  h[0] = h00;
  h[6] = h10; h[7] = h11;
  h[12] = h20; h[13] = h21; h[14] = h22;
  h[18] = h30; h[19] = h31; h[20] = h32; h[21] = h33;
  h[24] = h40; h[25] = h41; h[26] = h42; h[27] = h43; h[28] = h44;
  h[30] = h50; h[31] = h51; h[32] = h52; h[33] = h53; h[34] = h54; h[35] = h55;
}

/** L D Lᵀ, with the inverse of D on the diagonal and L D above it. */
function factor(): void {
  for (let i = 0; i < 6; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = h[6 * i + j];
      for (let k = 0; k < j; k++) sum -= h[6 * k + i] * h[6 * j + k];
      h[6 * j + i] = sum;
      h[6 * i + j] = j === i ? 1 / sum : sum * h[7 * j];
    }
  }
}

function solve(x: Float64Array): void {
  for (let i = 1; i < 6; i++) {
    let sum = x[i];
    for (let k = 0; k < i; k++) sum -= h[6 * i + k] * x[k];
    x[i] = sum;
  }
  for (let j = 5; j >= 0; j--) {
    let sum = x[j] * h[7 * j];
    for (let i = j + 1; i < 6; i++) sum -= h[6 * i + j] * x[i];
    x[j] = sum;
  }
}

function minimise(size: number): void {
  for (let z = start(size); ;) {
    for (let k = 0; k < 6; k++) step[k] = k === 0 ? -1 : 0;
    for (let a = 0; a < size; a++) addTo(step, a, phis[a]);
    setHessian(size);
    factor();
    solve(step);
    let largest = 0;
    for (let a = 0; a < size; a++) if (Math.abs((changes[a] = dot(a, step))) > largest) largest = Math.abs(changes[a]);
    if (!(largest >= 1e-8)) return;
    let share = Math.min(1, 4 / largest),
      trial = weigh(size, share);
    while (!(trial < z + 1e-13) && share * largest >= 0.5) trial = weigh(size, (share /= 2));
    z = trial;
    for (let k = 0; k < 6; k++) lambda[k] += share * step[k];
    for (let a = 0; a < size; a++) ts[a] += share * changes[a];
  }
}

export function plainSignedEntropy(table: PlainTable): void {
  const { size: n, x, y, values, gradientX, gradientY } = table,
    size = 2 * n;
  let squared = 0;
  for (let a = 1; a < n; a++)
    for (let b = 0; b < a; b++) squared = Math.max(squared, (x[a] - x[b]) ** 2 + (y[a] - y[b]) ** 2);
  lambda.fill(0);
  for (let q = 0, row = 0; q < table.count; q++, row += size) {
    inverseDistances(table, q);
    setNodes(n, Math.sqrt(squared));
    minimise(size);
    for (let k = 0; k < 6; k++) step[k] = other[k] = 0;
    step[1] = other[2] = 1;
    for (let a = 0; a < size; a++) {
      const phi = (values[row + a] = phis[a] - ms[a] * changes[a]);
      addTo(step, a, -phi * logX[a]);
      addTo(other, a, -phi * logY[a]);
    }
    solve(step);
    solve(other);
    for (let a = 0; a < size; a++) {
      gradientX[row + a] = values[row + a] * logX[a] + ms[a] * dot(a, step);
      gradientY[row + a] = values[row + a] * logY[a] + ms[a] * dot(a, other);
    }
  }
}
