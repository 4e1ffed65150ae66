/** A polyhedron, its cell table and its elastic stiffness in plain TypeScript, reused from cell to cell. */
import type { Mesh } from "../../src/index.ts";

export const MOST_CORNERS = 64;
const MOST_TRIANGLES = 6 * MOST_CORNERS;

export class PlainSolid {
  size = 0;
  count = 0;
  faceCount = 0;
  volume = 0;
  /** The mesh's vertex of each function. */
  readonly nodes = new Int32Array(MOST_CORNERS);
  /** About the vertex mean. */
  readonly points = new Float64Array(3 * MOST_CORNERS);
  readonly centres = new Float64Array(3 * MOST_CORNERS);
  readonly areas = new Float64Array(3 * MOST_CORNERS);
  readonly ringOffsets = new Int32Array(MOST_CORNERS);
  readonly rings = new Int32Array(MOST_TRIANGLES);
  readonly means = new Float64Array(3 * MOST_CORNERS);
  /** One point in the cone over each triangle. */
  readonly places = new Float64Array(3 * MOST_TRIANGLES);
  readonly weights = new Float64Array(MOST_TRIANGLES);
  /** [point][function], and [point][function][axis] */
  readonly values = new Float64Array(MOST_CORNERS * MOST_TRIANGLES);
  readonly gradients = new Float64Array(3 * MOST_CORNERS * MOST_TRIANGLES);
  /** Over the nodes, in the lower triangle. */
  readonly stabilisation = new Float64Array(MOST_CORNERS ** 2);
  readonly matrix = new Float64Array(9 * MOST_CORNERS ** 2);
  private readonly locals: Int32Array;
  readonly mesh: Mesh;

  constructor(mesh: Mesh) {
    this.mesh = mesh;
    this.locals = new Int32Array(mesh.vertexCount);
  }

  /** Centres a cell, fans its faces, and finds the mean gradients. */
  open(cell: number): void {
    const {
        points,
        means,
        locals,
        rings,
        ringOffsets,
        mesh: { vertices, cells, cellFacets, facets, facetCells },
      } = this,
      start = cells.offsets[cell],
      n = cells.offsets[cell + 1] - start;
    for (let a = 0; a < n; a++) locals[(this.nodes[a] = cells.items[start + a])] = a;
    for (let k = 0; k < 3; k++) {
      let sum = 0;
      for (let a = 0; a < n; a++) sum += points[3 * a + k] = vertices[3 * cells.items[start + a] + k];
      for (let a = 0; a < n; a++) {
        points[3 * a + k] -= sum / n;
        means[3 * a + k] = 0;
      }
    }
    this.size = n;
    this.volume = this.faceCount = 0;
    for (let p = cellFacets.offsets[cell]; p < cellFacets.offsets[cell + 1]; p++) {
      const facet = cellFacets.items[p],
        from = facets.offsets[facet],
        count = facets.offsets[facet + 1] - from,
        first = ringOffsets[this.faceCount],
        looksOut = facetCells[2 * facet] === cell;
      for (let k = 0; k < count; k++) rings[first + k] = locals[facets.items[from + (looksOut ? k : count - 1 - k)]];
      this.count = ringOffsets[this.faceCount + 1] = first + count;
      this.addFan(this.faceCount++, first, count);
    }
    for (let k = 0, third = 1 / (3 * this.volume); k < 3 * n; k++) means[k] *= third;
  }

  /** Nine sums per pair of nodes stay in registers. */
  setStiffness(lambda: number, mu: number, isStabilised: boolean): void {
    const { size: n, count, weights, gradients: g, matrix: m, stabilisation } = this,
      width = 3 * n;
    for (let a = 0; a < width; a += 3) {
      for (let b = 0; b <= a; b += 3) {
        let xx = 0,
          xy = 0,
          xz = 0,
          yx = 0,
          yy = 0,
          yz = 0,
          zx = 0,
          zy = 0,
          zz = 0;
        for (let q = 0, i = a, j = b; q < count; q++, i += width, j += width) {
          const w = weights[q],
            ax = w * g[i],
            ay = w * g[i + 1],
            az = w * g[i + 2],
            bx = g[j],
            by = g[j + 1],
            bz = g[j + 2];
          xx += ax * bx;
          xy += ax * by;
          xz += ax * bz;
          yx += ay * bx;
          yy += ay * by;
          yz += ay * bz;
          zx += az * bx;
          zy += az * by;
          zz += az * bz;
        }
        const diagonal = mu * (xx + yy + zz + (isStabilised ? 2 * stabilisation[((a * n + b) / 3) | 0] : 0)),
          ab = a * width + b,
          ba = b * width + a;
        m[ab] = m[ba] = (lambda + mu) * xx + diagonal;
        m[ab + width + 1] = m[ba + width + 1] = (lambda + mu) * yy + diagonal;
        m[ab + 2 * width + 2] = m[ba + 2 * width + 2] = (lambda + mu) * zz + diagonal;
        m[ab + 1] = m[ba + width] = lambda * xy + mu * yx;
        m[ab + width] = m[ba + 1] = lambda * yx + mu * xy;
        m[ab + 2] = m[ba + 2 * width] = lambda * xz + mu * zx;
        m[ab + 2 * width] = m[ba + 2] = lambda * zx + mu * xz;
        m[ab + width + 2] = m[ba + 2 * width + 1] = lambda * yz + mu * zy;
        m[ab + 2 * width + 1] = m[ba + width + 2] = lambda * zy + mu * yz;
      }
    }
  }

  private addFan(face: number, first: number, count: number): void {
    const { points, means, rings, places, weights, centres, areas } = this,
      end = first + count;
    let x = 0,
      y = 0,
      z = 0,
      wx = 0,
      wy = 0,
      wz = 0;
    for (let t = first; t < end; t++) {
      x += points[3 * rings[t]];
      y += points[3 * rings[t] + 1];
      z += points[3 * rings[t] + 2];
    }
    centres[3 * face] = x /= count;
    centres[3 * face + 1] = y /= count;
    centres[3 * face + 2] = z /= count;
    for (let t = first, a = 3 * rings[end - 1]; t < end; a = 3 * rings[t++]) {
      const b = 3 * rings[t],
        ax = points[a] - x,
        ay = points[a + 1] - y,
        az = points[a + 2] - z,
        bx = points[b] - x,
        by = points[b + 1] - y,
        bz = points[b + 2] - z;
      const nx = 0.5 * (ay * bz - az * by),
        ny = 0.5 * (az * bx - ax * bz),
        nz = 0.5 * (ax * by - ay * bx);
      wx += nx;
      wy += ny;
      wz += nz;
      means[a] += nx;
      means[a + 1] += ny;
      means[a + 2] += nz;
      means[b] += nx;
      means[b + 1] += ny;
      means[b + 2] += nz;
      this.volume += weights[t] = (nx * x + ny * y + nz * z) / 3;
      places[3 * t] = 0.25 * (3 * x + ax + bx);
      places[3 * t + 1] = 0.25 * (3 * y + ay + by);
      places[3 * t + 2] = 0.25 * (3 * z + az + bz);
    }
    areas[3 * face] = wx;
    areas[3 * face + 1] = wy;
    areas[3 * face + 2] = wz;
    for (let t = first, share = 1 / count; t < end; t++) {
      means[3 * rings[t]] += share * wx;
      means[3 * rings[t] + 1] += share * wy;
      means[3 * rings[t] + 2] += share * wz;
    }
  }
}
