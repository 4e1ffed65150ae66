/** The tables of three solid elements in plain TypeScript. */
import { MOST_CORNERS, type PlainSolid } from "./solid-table.ts";

const [work, poles] = [0, 1].map(() => new Float64Array(4 * MOST_CORNERS));
const [faces, valences] = [0, 1].map(() => new Int32Array(3 * MOST_CORNERS));
const [determinants, levels] = [0, 1].map(() => new Float64Array(MOST_CORNERS));
const restraints = new Float64Array(MOST_CORNERS ** 2);

export function plainVem(solid: PlainSolid, cell: number): void {
  solid.open(cell);
  const { size: n, points: p, means: g, stabilisation, gradients } = solid,
    y = work;
  let xx = 0,
    yy = 0,
    zz = 0,
    yz = 0,
    xz = 0,
    xy = 0,
    squares = 0;
  for (let a = 0; a < 3 * n; a += 3) {
    xx += p[a] * p[a];
    yy += p[a + 1] * p[a + 1];
    zz += p[a + 2] * p[a + 2];
    yz += p[a + 1] * p[a + 2];
    xz += p[a] * p[a + 2];
    xy += p[a] * p[a + 1];
    for (let k = a; k < a + 3; k++) squares += (gradients[k] = g[k]) * g[k];
  }
  const scale = (solid.volume * squares) / 3,
    share = 1 / n;
  for (let a = 0; a < n; a++) {
    const gx = g[3 * a],
      gy = g[3 * a + 1],
      gz = g[3 * a + 2];
    const px = (y[3 * a] = 0.5 * (xx * gx + xy * gy + xz * gz) - p[3 * a]),
      py = (y[3 * a + 1] = 0.5 * (xy * gx + yy * gy + yz * gz) - p[3 * a + 1]),
      pz = (y[3 * a + 2] = 0.5 * (xz * gx + yz * gy + zz * gz) - p[3 * a + 2]);
    for (let b = 0, j = 0; b <= a; b++, j += 3)
      stabilisation[a * n + b] =
        scale * (gx * y[j] + gy * y[j + 1] + gz * y[j + 2] + px * g[j] + py * g[j + 1] + pz * g[j + 2] - share);
    stabilisation[a * n + a] += scale;
  }
  solid.count = 1;
  solid.weights[0] = solid.volume;
}

/** The three faces at each vertex of a simple polyhedron, and the determinant of their normals. */
function findCorners({ size: n, faceCount, rings, ringOffsets, areas: w, centres }: PlainSolid): void {
  valences.fill(0, 0, n);
  for (let f = 0; f < faceCount; f++) {
    levels[f] = w[3 * f] * centres[3 * f] + w[3 * f + 1] * centres[3 * f + 1] + w[3 * f + 2] * centres[3 * f + 2];
    for (let t = ringOffsets[f]; t < ringOffsets[f + 1]; t++) faces[3 * rings[t] + valences[rings[t]]++] = f;
  }
  for (let a = 0; a < n; a++) {
    const i = 3 * faces[3 * a],
      j = 3 * faces[3 * a + 1],
      k = 3 * faces[3 * a + 2];
    determinants[a] = Math.abs(
      w[i] * (w[j + 1] * w[k + 2] - w[j + 2] * w[k + 1]) +
        w[i + 1] * (w[j + 2] * w[k] - w[j] * w[k + 2]) +
        w[i + 2] * (w[j] * w[k + 1] - w[j + 1] * w[k]),
    );
  }
}

function project({ size: n, count, weights, gradients, means, points, volume, stabilisation }: PlainSolid): void {
  const width = 3 * n,
    e = work;
  let squares = 0;
  for (let k = 0; k < width; k++) {
    squares += means[k] * means[k];
    let sum = 0;
    for (let q = 0, at = k; q < count; q++, at += width) sum += weights[q] * gradients[at];
    const defect = (e[k] = means[k] - sum / volume);
    for (let at = k; at < count * width; at += width) gradients[at] += defect;
  }
  for (let c = 0; c < n; c++) {
    const root = Math.sqrt(
        (volume / 3) * Math.sqrt(n * squares * (e[3 * c] ** 2 + e[3 * c + 1] ** 2 + e[3 * c + 2] ** 2)),
      ),
      x = points[3 * c],
      y = points[3 * c + 1],
      z = points[3 * c + 2];
    for (let a = 0; a < n; a++)
      restraints[a * n + c] =
        root * (Number(a === c) - 1 / n - means[3 * a] * x - means[3 * a + 1] * y - means[3 * a + 2] * z);
  }
  for (let a = 0; a < n; a++) {
    for (let b = 0; b <= a; b++) {
      let sum = volume * (e[3 * a] * e[3 * b] + e[3 * a + 1] * e[3 * b + 1] + e[3 * a + 2] * e[3 * b + 2]);
      for (let c = 0; c < n; c++) sum += restraints[a * n + c] * restraints[b * n + c];
      stabilisation[a * n + b] = sum;
    }
  }
}

export function plainSolidWachspress(solid: PlainSolid, cell: number): void {
  solid.open(cell);
  findCorners(solid);
  const { size: n, count, faceCount, places, areas, values, gradients: g } = solid;
  for (let q = 0; q < count; q++) {
    for (let f = 0; f < faceCount; f++) {
      const nx = areas[3 * f],
        ny = areas[3 * f + 1],
        nz = areas[3 * f + 2],
        scale = (poles[4 * f] = 1 / (levels[f] - nx * places[3 * q] - ny * places[3 * q + 1] - nz * places[3 * q + 2]));
      poles[4 * f + 1] = scale * nx;
      poles[4 * f + 2] = scale * ny;
      poles[4 * f + 3] = scale * nz;
    }
    let sum = 0,
      x = 0,
      y = 0,
      z = 0;
    for (let a = 0, at = 3 * n * q; a < n; a++, at += 3) {
      const i = 4 * faces[3 * a],
        j = 4 * faces[3 * a + 1],
        k = 4 * faces[3 * a + 2],
        w = (values[n * q + a] = determinants[a] * poles[i] * poles[j] * poles[k]);
      sum += w;
      x += g[at] = w * (poles[i + 1] + poles[j + 1] + poles[k + 1]);
      y += g[at + 1] = w * (poles[i + 2] + poles[j + 2] + poles[k + 2]);
      z += g[at + 2] = w * (poles[i + 3] + poles[j + 3] + poles[k + 3]);
    }
    for (let a = 0, at = 3 * n * q, scale = 1 / sum; a < n; a++, at += 3) {
      const phi = (values[n * q + a] *= scale);
      g[at] = (g[at] - phi * x) * scale;
      g[at + 1] = (g[at + 1] - phi * y) * scale;
      g[at + 2] = (g[at + 2] - phi * z) * scale;
    }
  }
  project(solid);
}

/** [Gauss point][corner][reference axis] */
const SLOPES = Float64Array.from({ length: 192 }, (_, i) => {
  const q = Math.floor(i / 24),
    c = Math.floor(i / 3) % 8;
  return [0, 1, 2].reduce(
    (product, k) =>
      product * (k === i % 3 ? 2 * ((c >> k) & 1) - 1 : 0.5 + (((c ^ q) >> k) & 1 ? -1 : 1) / Math.sqrt(12)),
    1,
  );
});

/** It is given the cells' corners in logical order, which the kernel has to find. */
export function plainTrilinear(solid: PlainSolid, cell: number, corners: Int32Array): void {
  const {
      nodes,
      points: p,
      weights,
      gradients: g,
      mesh: { vertices },
    } = solid,
    s = SLOPES;
  solid.size = solid.count = 8;
  for (let c = 0; c < 8; c++) {
    const at = 3 * (nodes[c] = corners[8 * cell + c]);
    for (let k = 0; k < 3; k++) p[3 * c + k] = vertices[at + k];
  }
  for (let q = 0; q < 8; q++) {
    let ax = 0,
      ay = 0,
      az = 0,
      bx = 0,
      by = 0,
      bz = 0,
      cx = 0,
      cy = 0,
      cz = 0;
    for (let c = 0, at = 24 * q; c < 24; c += 3, at += 3) {
      const x = p[c],
        y = p[c + 1],
        z = p[c + 2],
        u = s[at],
        v = s[at + 1],
        w = s[at + 2];
      ax += u * x;
      ay += u * y;
      az += u * z;
      bx += v * x;
      by += v * y;
      bz += v * z;
      cx += w * x;
      cy += w * y;
      cz += w * z;
    }
    const ux = by * cz - bz * cy,
      uy = bz * cx - bx * cz,
      uz = bx * cy - by * cx,
      vx = cy * az - cz * ay,
      vy = cz * ax - cx * az,
      vz = cx * ay - cy * ax,
      wx = ay * bz - az * by,
      wy = az * bx - ax * bz,
      wz = ax * by - ay * bx;
    const determinant = ax * ux + ay * uy + az * uz,
      scale = 1 / determinant;
    weights[q] = determinant / 8;
    for (let at = 24 * q; at < 24 * q + 24; at += 3) {
      const u = scale * s[at],
        v = scale * s[at + 1],
        w = scale * s[at + 2];
      g[at] = u * ux + v * vx + w * wx;
      g[at + 1] = u * uy + v * vy + w * wy;
      g[at + 2] = u * uz + v * vz + w * wz;
    }
  }
}
