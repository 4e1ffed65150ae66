/** Harmonic elements at level 1 in plain TypeScript. Rows run over the functions. */
import { MOST_CORNERS, type PlainSolid } from "./solid-table.ts";

const NODES = 40 * MOST_CORNERS,
  TETRAHEDRA = 54 * MOST_CORNERS,
  INNER = 2 * MOST_CORNERS;
const xyz = new Float64Array(3 * NODES),
  values = new Float64Array(NODES * MOST_CORNERS),
  smoothed = new Float64Array(3 * values.length),
  totals = new Float64Array(NODES);
const [rows, latest, earlier, partner] = [0, 1, 2, 3].map(() => new Int32Array(NODES));
/** The cones, and then eight pieces of each. */
const corners = new Int32Array(4 * TETRAHEDRA),
  slopes = new Float64Array(12 * TETRAHEDRA),
  volumes = new Float64Array(TETRAHEDRA);
const laplace = new Float64Array(INNER * INNER),
  innerNodes = new Int32Array(INNER),
  moments = new Float64Array(3 * MOST_CORNERS),
  ten = new Int32Array(10);
/** Among a cone's corners a, b, c, d and midpoints ab, ac, ad, bc, bd, cd. */
// prettier-ignore
const PIECES = Int32Array.of(0, 4, 5, 6,  4, 1, 7, 8,  5, 7, 2, 9,  6, 8, 9, 3,  6, 7, 4, 5,  6, 7, 9, 8,  4, 6, 7, 8,  5, 6, 7, 9);
const EDGES = Int32Array.of(0, 1, 0, 2, 0, 3, 1, 2, 1, 3, 2, 3);
let n = 0,
  nodeCount = 0,
  innerCount = 0;

function addNode(x: number, y: number, z: number, isInner: boolean): number {
  xyz[3 * nodeCount] = x;
  xyz[3 * nodeCount + 1] = y;
  xyz[3 * nodeCount + 2] = z;
  latest[nodeCount] = -1;
  rows[nodeCount] = isInner ? innerCount : -1;
  if (isInner) innerNodes[innerCount++] = nodeCount;
  return nodeCount++;
}

function midpoint(a: number, b: number): number {
  const high = Math.max(a, b),
    low = Math.min(a, b),
    isInner = rows[high] >= 0;
  for (let node = latest[high]; node >= 0; node = earlier[node]) if (partner[node] === low) return node;
  const node = addNode(
    (xyz[3 * a] + xyz[3 * b]) / 2,
    (xyz[3 * a + 1] + xyz[3 * b + 1]) / 2,
    (xyz[3 * a + 2] + xyz[3 * b + 2]) / 2,
    isInner,
  );
  partner[node] = low;
  earlier[node] = latest[high];
  latest[high] = node;
  for (let f = 0, to = node * n, i = a * n, j = b * n; f < n; f++)
    values[to + f] = isInner ? 0 : 0.5 * (values[i + f] + values[j + f]);
  return node;
}

function measure(t: number): void {
  const a = 3 * corners[4 * t],
    b = 3 * corners[4 * t + 1],
    c = 3 * corners[4 * t + 2],
    d = 3 * corners[4 * t + 3],
    s = slopes,
    at = 12 * t;
  const ux = xyz[b] - xyz[a],
    uy = xyz[b + 1] - xyz[a + 1],
    uz = xyz[b + 2] - xyz[a + 2],
    vx = xyz[c] - xyz[a],
    vy = xyz[c + 1] - xyz[a + 1],
    vz = xyz[c + 2] - xyz[a + 2],
    wx = xyz[d] - xyz[a],
    wy = xyz[d + 1] - xyz[a + 1],
    wz = xyz[d + 2] - xyz[a + 2];
  const nx = vy * wz - vz * wy,
    ny = vz * wx - vx * wz,
    nz = vx * wy - vy * wx,
    six = ux * nx + uy * ny + uz * nz,
    k = 1 / six;
  volumes[t] = Math.abs(six) / 6;
  s[at] = -((s[at + 3] = k * nx) + (s[at + 6] = k * (wy * uz - wz * uy)) + (s[at + 9] = k * (uy * vz - uz * vy)));
  s[at + 1] = -((s[at + 4] = k * ny) + (s[at + 7] = k * (wz * ux - wx * uz)) + (s[at + 10] = k * (uz * vx - ux * vz)));
  s[at + 2] = -((s[at + 5] = k * nz) + (s[at + 8] = k * (wx * uy - wy * ux)) + (s[at + 11] = k * (ux * vy - uy * vx)));
}

function buildSubMesh({ size, faceCount, points, centres, rings, ringOffsets, count: cones }: PlainSolid): void {
  n = size;
  nodeCount = innerCount = 0;
  values.fill(0, 0, n * (n + faceCount + 1));
  for (let a = 0; a < n; a++) values[addNode(points[3 * a], points[3 * a + 1], points[3 * a + 2], false) * n + a] = 1;
  for (let f = 0; f < faceCount; f++) {
    const hub = addNode(centres[3 * f], centres[3 * f + 1], centres[3 * f + 2], false),
      first = ringOffsets[f],
      end = ringOffsets[f + 1];
    for (let t = first; t < end; t++) {
      values[hub * n + rings[t]] = 1 / (end - first);
      corners[4 * t] = hub;
      corners[4 * t + 1] = rings[t];
      corners[4 * t + 2] = rings[t + 1 < end ? t + 1 : first];
      corners[4 * t + 3] = n + faceCount;
    }
  }
  addNode(0, 0, 0, true);
  for (let t = 0; t < cones; t++) {
    for (let k = 0; k < 4; k++) ten[k] = corners[4 * t + k];
    for (let e = 0; e < 6; e++) ten[4 + e] = midpoint(ten[EDGES[2 * e]], ten[EDGES[2 * e + 1]]);
    for (let k = 0; k < 32; k++) corners[4 * cones + 32 * t + k] = ten[PIECES[k]];
  }
  for (let t = 0; t < 9 * cones; t++) measure(t);
}

function addRow(to: number, factor: number, from: number): void {
  for (let f = 0, i = to * n, j = from * n; f < n; f++) values[i + f] += factor * values[j + f];
}

/** Eliminates from the newest node to the centre, and skips zeros. */
function solveInner(cones: number): void {
  const m = innerCount;
  laplace.fill(0, 0, m * m);
  for (let p = 4 * cones; p < 36 * cones; p++) {
    const row = rows[corners[p]];
    for (let r = p & ~3; row >= 0 && r <= (p | 3); r++) {
      const entry =
        volumes[p >> 2] *
        (slopes[3 * p] * slopes[3 * r] + slopes[3 * p + 1] * slopes[3 * r + 1] + slopes[3 * p + 2] * slopes[3 * r + 2]);
      if (rows[corners[r]] >= 0) laplace[row * m + rows[corners[r]]] += entry;
      else addRow(corners[p], -entry, corners[r]);
    }
  }
  for (let k = m - 1; k > 0; k--) {
    for (let i = 0; i < k; i++) {
      const factor = -laplace[i * m + k] / laplace[k * m + k];
      if (factor === 0) continue;
      for (let j = 0; j < k; j++) laplace[i * m + j] += factor * laplace[k * m + j];
      addRow(innerNodes[i], factor, innerNodes[k]);
    }
  }
  for (let i = 0; i < m; i++) {
    for (let j = 0; j < i; j++) if (laplace[i * m + j] !== 0) addRow(innerNodes[i], -laplace[i * m + j], innerNodes[j]);
    for (let f = innerNodes[i] * n, end = f + n, scale = 1 / laplace[i * m + i]; f < end; f++) values[f] *= scale;
  }
}

/** Only at the nodes that are wanted, whose totals are not negative. */
function smooth(cones: number, volume: number): void {
  const s = slopes;
  smoothed.fill(0, 0, 3 * n * nodeCount);
  for (let t = cones; t < 9 * cones; t++) {
    const w = Math.min(1, (volumes[t] * 8 * cones) / (0.02 * volume)),
      at = 12 * t,
      a = corners[4 * t] * n,
      b = corners[4 * t + 1] * n,
      c = corners[4 * t + 2] * n,
      d = corners[4 * t + 3] * n;
    const ax = w * s[at],
      ay = w * s[at + 1],
      az = w * s[at + 2],
      bx = w * s[at + 3],
      by = w * s[at + 4],
      bz = w * s[at + 5],
      cx = w * s[at + 6],
      cy = w * s[at + 7],
      cz = w * s[at + 8];
    for (let k = 0; k < 4; k++) {
      const node = corners[4 * t + k];
      if (totals[node] < 0) continue;
      totals[node] += w;
      for (let f = 0, to = 3 * n * node; f < n; f++, to += 3) {
        const last = values[d + f],
          p = values[a + f] - last,
          q = values[b + f] - last,
          r = values[c + f] - last;
        smoothed[to] += ax * p + bx * q + cx * r;
        smoothed[to + 1] += ay * p + by * q + cy * r;
        smoothed[to + 2] += az * p + bz * q + cz * r;
      }
    }
  }
}

function barycentric(t: number, k: number, q: number): number {
  const at = 12 * t + 3 * k,
    from = 3 * corners[4 * t + (k ^ 1)];
  return (
    slopes[at] * (moments[3 * q] - xyz[from]) +
    slopes[at + 1] * (moments[3 * q + 1] - xyz[from + 1]) +
    slopes[at + 2] * (moments[3 * q + 2] - xyz[from + 2])
  );
}

function find(q: number, first: number, count: number): number {
  let best = first,
    largest = -Infinity;
  for (let t = first; t < first + count && largest < 0; t++) {
    let least = Infinity;
    for (let k = 3; k >= 0 && least > largest; k--) least = Math.min(least, barycentric(t, k, q));
    if (least > largest) {
      best = t;
      largest = least;
    }
  }
  return best;
}

function placePoints({ weights }: PlainSolid, cones: number): void {
  weights.fill(0, 0, n);
  moments.fill(0, 0, 3 * n);
  for (let t = 0; t < cones; t++) {
    for (let k = 1; k < 3; k++) {
      const a = corners[4 * t + k],
        other = corners[4 * t + 3 - k],
        half = volumes[t] / 2;
      weights[a] += half;
      for (let i = 0; i < 3; i++)
        moments[3 * a + i] += (half * (2 * xyz[3 * corners[4 * t] + i] + 3 * xyz[3 * a + i] + xyz[3 * other + i])) / 8;
    }
  }
  for (let i = 0; i < 3 * n; i++) moments[i] /= weights[(i / 3) | 0];
}

const holders = new Int32Array(MOST_CORNERS);

export function plainHarmonic(solid: PlainSolid, cell: number): void {
  solid.open(cell);
  const { count: cones, weights, gradients, means, volume } = solid,
    width = 3 * solid.size;
  buildSubMesh(solid);
  solveInner(cones);
  placePoints(solid, cones);
  totals.fill(-1, 0, nodeCount);
  for (let q = 0; q < n; q++) {
    holders[q] = find(q, cones + 8 * find(q, 0, cones), 8);
    for (let k = 0; k < 4; k++) totals[corners[4 * holders[q] + k]] = 0;
  }
  smooth(cones, volume);
  gradients.fill(0, 0, n * width);
  let squares = 0;
  for (let q = 0; q < n; q++) {
    squares += weights[q] ** 2;
    for (let k = 0; k < 4; k++) {
      const node = corners[4 * holders[q] + k],
        share = barycentric(holders[q], k, q) / totals[node];
      for (let i = 0; i < width; i++) gradients[q * width + i] += share * smoothed[node * width + i];
    }
  }
  for (let i = 0; i < width; i++) {
    let missing = volume * means[i];
    for (let q = 0; q < n; q++) missing -= weights[q] * gradients[q * width + i];
    for (let q = 0; q < n; q++) gradients[q * width + i] += (weights[q] * missing) / squares;
  }
  solid.count = n;
}
