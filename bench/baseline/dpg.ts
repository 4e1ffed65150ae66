/** The cell matrices of DPG in plain TypeScript: total degrees, the standard norm, unit conductivity and source, convex cells. */
import { fluxFunctions, valueFunctions } from "../../src/elements/dpg/skeleton.ts";
import { lineRule, type Rule, triangleRule } from "../../src/space/rules.ts";

const ROOM = 1 << 17;
const PENALTY = 1e-7;
const SHIFT = 1e-13;
const sizeOf = (degree: number): number => ((degree + 1) * (degree + 2)) / 2;

/** Adds A Bᵀ to C from entry `at` on, whose rows are `step` apart, in tiles of 2 × 2. */
function addProducts(
  c: Float64Array,
  at: number,
  step: number,
  a: Float64Array,
  m: number,
  b: Float64Array,
  n: number,
  length: number,
  lowerOnly: boolean,
): void {
  for (let i = 0; i < m; i += 2) {
    const a0 = i * length,
      a1 = Math.min(i + 1, m - 1) * length;
    for (let j = 0, end = lowerOnly ? i + 1 : n; j < end; j += 2) {
      const b0 = j * length,
        b1 = Math.min(j + 1, n - 1) * length,
        p = at + i * step + j;
      let c00 = 0,
        c01 = 0,
        c10 = 0,
        c11 = 0;
      for (let k = 0; k < length; k++) {
        const x0 = a[a0 + k],
          x1 = a[a1 + k],
          y0 = b[b0 + k],
          y1 = b[b1 + k];
        c00 += x0 * y0;
        c01 += x0 * y1;
        c10 += x1 * y0;
        c11 += x1 * y1;
      }
      c[p] += c00;
      if (j + 1 < n) c[p + 1] += c01;
      if (i + 1 < m) c[p + step] += c10;
      if (i + 1 < m && j + 1 < n) c[p + step + 1] += c11;
    }
  }
}

/** Factors the Gram matrix, and multiplies n rows of B from `top` on by L⁻¹. */
function whiten(gram: Float64Array, n: number, b: Float64Array, top: number, width: number): void {
  for (let i = 0; i < n; i++) {
    gram[i * n + i] *= 1 + SHIFT;
    for (let j = 0; j <= i; j++) {
      let rest = gram[i * n + j];
      for (let k = 0; k < j; k++) rest -= gram[i * n + k] * gram[j * n + k];
      gram[i * n + j] = j < i ? rest / gram[j * n + j] : Math.sqrt(rest);
    }
    const row = (top + i) * width,
      inverse = 1 / gram[i * n + i];
    let k = 0;
    for (; k + 1 < i; k += 2) {
      const f = gram[i * n + k],
        g = gram[i * n + k + 1],
        other = (top + k) * width;
      for (let c = 0; c < width; c++) b[row + c] -= f * b[other + c] + g * b[other + width + c];
    }
    for (let c = 0; c < width; c++)
      b[row + c] = (b[row + c] - (k < i ? gram[i * n + k] * b[(top + k) * width + c] : 0)) * inverse;
  }
}

const room = (): Float64Array => new Float64Array(ROOM);

export class PlainDpg {
  /** The lower triangle of the normal equations, with the load as a last row, for `size` unknowns. */
  readonly matrix = room();
  size = 0;
  /** By test degree. The functions of an edge are [point][function]. */
  private readonly rules: { cell: Rule; edge: Rule; functions: Float64Array }[];
  private readonly maps = new Float64Array(6);
  private readonly x = room();
  private readonly y = room();
  private readonly roots = room();
  private readonly legendre = room();
  /** The test functions times the roots of the weights. Vectors are [function][axis][point]. */
  private readonly values = room();
  private readonly fluxes = room();
  private readonly vectors = room();
  private readonly divergences = room();
  private readonly trials = room();
  private readonly gram = room();
  private readonly rows = room();
  private readonly columns = room();
  private readonly order: number;

  constructor(order: number) {
    this.order = order;
    this.rules = Array.from({ length: 12 }, (_, m) => {
      const edge = lineRule(m + order),
        functions = edge.coordinates[0].flatMap((t) => [...valueFunctions(order).at(t), ...fluxFunctions(order).at(t)]);
      return { cell: triangleRule(2 * m), edge, functions: Float64Array.from(functions) };
    });
  }

  /** For a polygon about its centroid, with test functions of degree m. An edge's side is negative if it is reversed. */
  fill(px: Float64Array, py: Float64Array, n: number, sides: Int32Array, m: number): void {
    const { x, y, roots, values, fluxes, vectors, divergences, trials, gram, rows, columns, order: p } = this;
    const {
        weights,
        coordinates: [u, v],
      } = this.rules[m].cell,
      count = (n - 2) * weights.length,
      diameter = this.setFrame(px, py, n);
    for (let t = 1, q = 0; t + 1 < n; t++) {
      const bx = px[t] - px[0],
        by = py[t] - py[0],
        cx = px[t + 1] - px[0],
        cy = py[t + 1] - py[0],
        area = (bx * cy - by * cx) / 2;
      for (let k = 0; k < weights.length; k++, q++) {
        x[q] = px[0] + u[k] * bx + v[k] * cx;
        y[q] = py[0] + u[k] * by + v[k] * cy;
        roots[q] = Math.sqrt(area * weights[k]);
      }
    }
    this.setTests(m, count);
    const scalars = sizeOf(m),
      lower = sizeOf(m - 1),
      curls = scalars - 1,
      taus = curls + lower,
      inner = sizeOf(p - 1),
      outer = 2 * n * p;
    const size = (this.size = outer + 3 * inner),
      width = size + 1,
      height = taus + scalars + 2 * n * this.rules[m].edge.weights.length;
    rows.fill(0, 0, height * width);
    trials.fill(0, 0, 4 * inner * count);
    for (let a = 0; a < inner; a++)
      for (let q = 0; q < count; q++)
        trials[4 * a * count + q] = trials[(4 * a + 3) * count + q] = values[a * count + q];
    addProducts(rows, outer, width, vectors, taus, trials, 2 * inner, 2 * count, false);
    addProducts(rows, taus * width + outer, width, fluxes, scalars, trials, 2 * inner, 2 * count, false);
    addProducts(rows, curls * width + outer + 2 * inner, width, divergences, lower, values, inner, count, false);
    addProducts(rows, taus * width + size, width, values, scalars, roots, 1, count, false);
    const second = gram.subarray(taus * taus);
    gram.fill(0, 0, taus * taus + scalars * scalars);
    addProducts(gram, 0, taus, vectors, taus, vectors, taus, 2 * count, true);
    addProducts(gram, curls * taus + curls, taus, divergences, lower, divergences, lower, count, true);
    addProducts(second, 0, scalars, fluxes, scalars, fluxes, scalars, 2 * count, true);
    addProducts(second, 0, scalars, values, scalars, values, scalars, count, true);
    for (let e = 0; e < n; e++) this.addEdge(px, py, n, e, sides[e] < 0 ? -1 : 1, m, diameter);
    whiten(gram, taus, rows, 0, width);
    whiten(second, scalars, rows, taus, width);
    for (let i = 0; i < height; i++) for (let j = 0; j < width; j++) columns[j * height + i] = rows[i * width + j];
    this.matrix.fill(0, 0, width * width);
    addProducts(this.matrix, 0, width, columns, width, columns, width, height, true);
  }

  private setFrame(px: Float64Array, py: Float64Array, n: number): number {
    let longest = 0,
      alongX = 1,
      alongY = 0;
    for (let a = 1; a < n; a++) {
      for (let b = 0; b < a; b++) {
        const dx = px[a] - px[b],
          dy = py[a] - py[b],
          length = Math.sqrt(dx * dx + dy * dy);
        if (length <= longest) continue;
        longest = length;
        alongX = dx / length;
        alongY = dy / length;
      }
    }
    for (let k = 0; k < 2; k++) {
      const dx = k ? -alongY : alongX,
        dy = k ? alongX : alongY;
      let low = Infinity,
        high = -Infinity;
      for (let a = 0; a < n; a++) {
        low = Math.min(low, dx * px[a] + dy * py[a]);
        high = Math.max(high, dx * px[a] + dy * py[a]);
      }
      this.maps[3 * k] = (2 * dx) / (high - low);
      this.maps[3 * k + 1] = (2 * dy) / (high - low);
      this.maps[3 * k + 2] = -(high + low) / (high - low);
    }
    return longest;
  }

  /** v, −∇v, τ and −div τ at the first points. */
  private setTests(m: number, count: number): void {
    const { x, y, roots, maps, legendre, values, fluxes, vectors, divergences } = this,
      across = 2 * (m + 1) * count,
      curls = sizeOf(m) - 1;
    for (let k = 0; k < 2; k++) {
      legendre.fill(1, k * across, k * across + count).fill(0, k * across + count, k * across + 2 * count);
      for (let d = 1; d <= m; d++) {
        const now = k * across + 2 * d * count,
          last = now - 2 * count,
          before = d > 1 ? last - 2 * count : last,
          rise = (2 * d - 1) / d,
          fall = (d - 1) / d;
        for (let q = 0; q < count; q++) {
          const t = maps[3 * k] * x[q] + maps[3 * k + 1] * y[q] + maps[3 * k + 2];
          legendre[now + q] = rise * t * legendre[last + q] - fall * legendre[before + q];
          legendre[now + count + q] = d * legendre[last + q] + t * legendre[last + count + q];
        }
      }
    }
    const xiX = maps[0],
      xiY = maps[1],
      etaX = maps[3],
      etaY = maps[4];
    for (let level = 0, a = 0; level <= m; level++) {
      for (let i = 0; i <= level; i++, a++) {
        const f = 2 * i * count,
          g = across + 2 * (level - i) * count,
          own = 2 * a * count,
          curl = own - 2 * count,
          radial = 2 * (curls + a) * count;
        for (let q = 0; q < count; q++) {
          const first = roots[q] * legendre[f + q],
            value = first * legendre[g + q];
          const byXi = roots[q] * legendre[f + count + q] * legendre[g + q],
            byEta = first * legendre[g + count + q];
          const slopeX = byXi * xiX + byEta * etaX,
            slopeY = byXi * xiY + byEta * etaY;
          values[a * count + q] = value;
          fluxes[own + q] = -slopeX;
          fluxes[own + count + q] = -slopeY;
          if (a > 0) {
            vectors[curl + q] = slopeY;
            vectors[curl + count + q] = -slopeX;
          }
          if (level === m) continue;
          vectors[radial + q] = x[q] * value;
          vectors[radial + count + q] = y[q] * value;
          divergences[a * count + q] = -(2 * value + x[q] * slopeX + y[q] * slopeY);
        }
      }
    }
  }

  private addEdge(
    px: Float64Array,
    py: Float64Array,
    n: number,
    e: number,
    sign: number,
    m: number,
    diameter: number,
  ): void {
    const { x, y, roots, values, vectors, rows, order: p } = this,
      {
        edge: {
          weights,
          coordinates: [places],
        },
        functions,
      } = this.rules[m];
    const next = (e + 1) % n,
      from = sign > 0 ? e : next,
      to = sign > 0 ? next : e,
      dx = px[to] - px[from],
      dy = py[to] - py[from];
    const length = Math.sqrt(dx * dx + dy * dy),
      nx = (sign * dy) / length,
      ny = (-sign * dx) / length,
      count = weights.length;
    const scalars = sizeOf(m),
      taus = scalars - 1 + sizeOf(m - 1),
      inner = sizeOf(p - 1),
      outer = 2 * n * p,
      width = this.size + 1,
      own = n + e * (2 * p - 1) - 2;
    for (let q = 0; q < count; q++) {
      x[q] = px[from] + places[q] * dx;
      y[q] = py[from] + places[q] * dy;
      roots[q] = Math.sqrt(length * weights[q]);
    }
    this.setTests(m, count);
    const forValue = Math.sqrt(PENALTY / diameter),
      forFlux = forValue * diameter;
    for (let q = 0; q < count; q++) {
      const valueRow = (taus + scalars + 2 * (e * count + q)) * width,
        fluxRow = valueRow + width;
      for (let k = 0; k <= 2 * p; k++) {
        const column = k === 0 ? from : k === 1 ? to : own + k,
          trace = roots[q] * functions[q * (2 * p + 1) + k];
        if (k <= p)
          for (let a = 0; a < taus; a++)
            rows[a * width + column] +=
              trace * (nx * vectors[2 * a * count + q] + ny * vectors[(2 * a + 1) * count + q]);
        else
          for (let a = 0; a < scalars; a++) rows[(taus + a) * width + column] += sign * trace * values[a * count + q];
        rows[(k <= p ? valueRow : fluxRow) + column] = (k <= p ? forValue : sign * forFlux) * trace;
      }
      for (let a = 0; a < inner; a++) {
        rows[valueRow + outer + 2 * inner + a] = -forValue * values[a * count + q];
        rows[fluxRow + outer + 2 * a] = -forFlux * nx * values[a * count + q];
        rows[fluxRow + outer + 2 * a + 1] = -forFlux * ny * values[a * count + q];
      }
    }
  }
}
