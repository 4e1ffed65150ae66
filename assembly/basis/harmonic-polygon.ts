// Harmonic coordinates of a polygon, by Bernstein finite elements on its fan or, where it has none, on its ears.
// They have the exact trace and linear precision at any order.
import { Doubles, even, Ints } from "../dense/arrays";
import { addScaled } from "../dense/products";
import { scratch, scratchInts, scratchZeros } from "../dense/scratch";
import { addMul, first, mul, second, splat } from "../dense/simd";
import { solveDense } from "../dense/solve";
import { Polygon, triangulate } from "../geometry/polygon";
import { fanOf } from "../quadrature/polygon";
import { Table } from "../table/table";
import { monomialCount } from "./monomials";

/** The order for elements, where quadrature limits the accuracy. */
const ELEMENT_ORDER = 3;
/** A triangle's record starts with its three barycentric coordinates, each as c + a x + b y. */
const HEADER = 10;

/** The place of the Bernstein polynomial with the powers (order − s, s − k, k). @inline */
function place(s: i32, k: i32): i32 {
  return ((s * (s + 1)) >> 1) + k;
}

/** A solution is the order and the number of triangles, then for each its header and [polynomial][vertex]. */
export function harmonicLength(n: i32, order: i32): i32 {
  return 2 + n * (HEADER + monomialCount(order) * even(n));
}

/** @inline */
function recordOf(solution: Doubles, n: i32, t: i32): Doubles {
  return solution.from(2 + t * (HEADER + monomialCount(<i32>solution[0]) * even(n)));
}

/** Pascal's triangle up to a row, indexed by place(). */
function binomials(top: i32): Doubles {
  const table = scratch(monomialCount(top));
  for (let s = 0; s <= top; s++)
    for (let k = 0; k <= s; k++)
      table[place(s, k)] = k == 0 || k == s ? 1 : table[place(s - 1, k - 1)] + table[place(s - 1, k)];
  return table;
}

/** Writes the header, and returns twice the area. */
function describeTriangle(record: Doubles, polygon: Polygon, corners: Ints): f64 {
  const x = scratch(3),
    y = scratch(3);
  for (let i = 0; i < 3; i++) {
    x[i] = corners[i] == polygon.size ? 0 : polygon.x[corners[i]];
    y[i] = corners[i] == polygon.size ? 0 : polygon.y[corners[i]];
  }
  const twiceArea = (x[1] - x[0]) * (y[2] - y[0]) - (y[1] - y[0]) * (x[2] - x[0]);
  for (let i = 0; i < 3; i++) {
    const j = (i + 1) % 3,
      k = (i + 2) % 3,
      a = (y[j] - y[k]) / twiceArea,
      b = (x[k] - x[j]) / twiceArea;
    record[3 * i] = -a * x[j] - b * y[j];
    record[3 * i + 1] = a;
    record[3 * i + 2] = b;
  }
  return twiceArea;
}

/**
 * The unknown of each polynomial, [triangle][polynomial], or −1 on the boundary, where its row of the solution gets
 * the linear trace. Those inside triangles come first, which keeps the elimination sparse. The count follows the list.
 */
function numberUnknowns(solution: Doubles, n: i32, triangles: Ints, count: i32, order: i32): Ints {
  const each = monomialCount(order),
    unknowns = scratchInts(count * each + 1),
    edgeStarts = scratchInts(3 * count),
    powers = scratchInts(3);
  let inner = 0,
    shared = count * monomialCount(order - 3);
  for (let e = 0; e < 3 * count; e++) {
    // Edge e is opposite corner e.
    const a = triangles[e - (e % 3) + ((e + 1) % 3)],
      b = triangles[e - (e % 3) + ((e + 2) % 3)];
    edgeStarts[e] = -1;
    if (a < n && b == (a + 1) % n) continue;
    for (let f = 0; f < e; f++)
      if (triangles[f - (f % 3) + ((f + 1) % 3)] == b && triangles[f - (f % 3) + ((f + 2) % 3)] == a)
        edgeStarts[e] = edgeStarts[f];
    if (edgeStarts[e] >= 0) continue;
    edgeStarts[e] = shared;
    shared += order - 1;
  }
  for (let t = 0, corners = triangles; t < count; t++, corners = corners.from(3)) {
    for (let s = 0, m = 0; s <= order; s++) {
      for (let k = 0; k <= s; k++, m++) {
        powers[0] = order - s;
        powers[1] = s - k;
        powers[2] = k;
        const side = s == order ? 0 : k == s ? 1 : k == 0 ? 2 : -1,
          from = (side + 1) % 3,
          to = (side + 2) % 3;
        let unknown = -1;
        if (side < 0) unknown = inner++;
        else if (s == 0 && corners[0] == n) unknown = shared;
        else if (edgeStarts[3 * t + side] >= 0 && powers[from] > 0 && powers[to] > 0)
          unknown = edgeStarts[3 * t + side] + powers[corners[from] < corners[to] ? to : from] - 1;
        unknowns[t * each + m] = unknown;
        const row = recordOf(solution, n, t).from(HEADER + m * even(n));
        row.fill(even(n), 0);
        for (let i = 0; unknown < 0 && i < 3; i++) if (powers[i] > 0) row[corners[i]] = <f64>powers[i] / <f64>order;
      }
    }
  }
  unknowns[count * each] = count == n ? shared + 1 : shared;
  return unknowns;
}

/** ∫ ∇B · ∇B' up to a common factor: ∇B_α = order Σ ∇λᵢ B_(α − eᵢ), and ∫ B_μ B_ν is a multiple of Π C(μᵢ + νᵢ, μᵢ). */
function setStiffness(stiffness: Doubles, record: Doubles, twiceArea: f64, order: i32, choose: Doubles): void {
  const each = monomialCount(order),
    products = scratch(9),
    low = order - 1;
  for (let i = 0; i < 9; i++) {
    const a = record.from(3 * (i / 3)),
      b = record.from(3 * (i % 3));
    products[i] = twiceArea * (a[1] * b[1] + a[2] * b[2]);
  }
  stiffness.fill(each * each, 0);
  for (let s = 0; s <= low; s++) {
    for (let k = 0; k <= s; k++) {
      for (let t = 0; t <= low; t++) {
        for (let l = 0; l <= t; l++) {
          const mass =
            choose[place(2 * low - s - t, low - s)] * choose[place(s - k + t - l, s - k)] * choose[place(k + l, k)];
          for (let i = 0; i < 3; i++) {
            const row = stiffness.from((i == 0 ? place(s, k) : place(s + 1, k + i - 1)) * each);
            row[place(t, l)] += mass * products[3 * i];
            row[place(t + 1, l)] += mass * products[3 * i + 1];
            row[place(t + 1, l + 1)] += mass * products[3 * i + 2];
          }
        }
      }
    }
  }
}

/** Solves Laplace's equation for each vertex's boundary values. False if the system is singular. */
export function solveHarmonic(polygon: Polygon, order: i32, solution: Doubles): bool {
  const n = polygon.size,
    count = polygon.hasFan() ? n : n - 2,
    triangles = count == n ? fanOf(n) : triangulate(polygon);
  solution[0] = order;
  solution[1] = count;
  const each = monomialCount(order),
    width = even(n),
    unknowns = numberUnknowns(solution, n, triangles, count, order),
    size = unknowns[count * each];
  const matrix = scratchZeros(size * size),
    sides = scratchZeros(size * width),
    stiffness = scratch(each * each),
    choose = binomials(2 * order);
  for (let t = 0; t < count; t++) {
    const record = recordOf(solution, n, t),
      own = unknowns.from(t * each);
    setStiffness(stiffness, record, describeTriangle(record, polygon, triangles.from(3 * t)), order, choose);
    for (let i = 0; i < each; i++) {
      for (let j = 0; own[i] >= 0 && j < each; j++) {
        if (own[j] >= 0) matrix[own[i] * size + own[j]] += stiffness[i * each + j];
        else addScaled(sides.from(own[i] * width), -stiffness[i * each + j], record.from(HEADER + j * width), width);
      }
    }
  }
  if (!solveDense(matrix, size, sides, width)) return false;
  for (let i = 0; i < count * each; i++)
    if (unknowns[i] >= 0)
      recordOf(solution, n, i / each)
        .from(HEADER + (i % each) * width)
        .copy(sides.from(unknowns[i] * width), width);
  return true;
}

/** @inline */
function coordinateIn(record: Doubles, i: i32, x: f64, y: f64): f64 {
  return record[3 * i] + record[3 * i + 1] * x + record[3 * i + 2] * y;
}

/** The triangle that holds a point or, failing that, misses it by the least. */
function locate(solution: Doubles, n: i32, x: f64, y: f64): Doubles {
  let best = recordOf(solution, n, 0),
    deepest: f64 = -Infinity;
  for (let t = 0; t < <i32>solution[1] && deepest < 0; t++) {
    const record = recordOf(solution, n, t);
    const depth = min(coordinateIn(record, 0, x, y), min(coordinateIn(record, 1, x, y), coordinateIn(record, 2, x, y)));
    if (!(depth > deepest)) continue;
    best = record;
    deepest = depth;
  }
  return best;
}

/** Evaluates a solution, or else that for elements, anywhere in the closed polygon, two functions to a vector. */
export function harmonic(given: Doubles, polygon: Polygon, table: Table): bool {
  const n = polygon.size,
    width = even(n),
    solution = given.exists ? given : scratch(harmonicLength(n, ELEMENT_ORDER));
  if (!given.exists && !solveHarmonic(polygon, ELEMENT_ORDER, solution)) return false;
  const order = <i32>solution[0],
    choose = binomials(order),
    powers = scratch(3 * order),
    lower = scratch(monomialCount(order - 1));
  for (let q = 0; q < table.stride; q++) {
    const x = table.coordinate(0)[q],
      y = table.coordinate(1)[q],
      record = locate(solution, n, x, y);
    const u = coordinateIn(record, 0, x, y),
      v = coordinateIn(record, 1, x, y),
      w = coordinateIn(record, 2, x, y);
    powers.fill(3, 1);
    for (let k = 3; k < 3 * order; k += 3) {
      powers[k] = powers[k - 3] * u;
      powers[k + 1] = powers[k - 2] * v;
      powers[k + 2] = powers[k - 1] * w;
    }
    for (let s = 0, m = 0; s < order; s++) {
      const outer = choose[place(order - 1, s)] * powers[3 * (order - 1 - s)];
      for (let k = 0; k <= s; k++, m++) lower[m] = outer * choose[m] * powers[3 * (s - k) + 1] * powers[3 * k + 2];
    }
    for (let a = 0; a < n; a += 2) {
      // The three coefficients that de Casteljau's algorithm has left before its last step.
      let cu = splat(0),
        cv = cu,
        cw = cu,
        row = record.from(HEADER + a);
      for (let s = 0, m = 0; s < order; s++) {
        for (let k = 0, next = (s + 1) * width; k <= s; k++, m++, row = row.from(width)) {
          const b = lower.twice(m);
          cu = addMul(cu, b, row.pair0);
          cv = addMul(cv, b, row.pair(next));
          cw = addMul(cw, b, row.pair(next + width));
        }
      }
      for (let r = 0; r < 3; r++) {
        const sum =
          r == 0
            ? combine(cu, cv, cw, u, v, w)
            : mul(splat(order), combine(cu, cv, cw, record[r], record[3 + r], record[6 + r]));
        const target = r == 0 ? table.value(a) : table.gradient(a, r - 1);
        target[q] = first(sum);
        if (a + 1 < n) target[q + (r == 0 ? 1 : 2) * table.stride] = second(sum);
      }
    }
  }
  return true;
}

/** @inline */
function combine(a: v128, b: v128, c: v128, u: f64, v: f64, w: f64): v128 {
  return addMul(addMul(mul(a, splat(u)), b, splat(v)), c, splat(w));
}
