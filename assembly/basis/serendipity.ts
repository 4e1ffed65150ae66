// Quadratic serendipity functions from products of barycentric coordinates (Rand, Gillette and Bajaj 2014).
import { Doubles } from "../dense/arrays";
import { addScaled } from "../dense/products";
import { scratch } from "../dense/scratch";
import { dot2, mul } from "../dense/simd";
import { Polygon } from "../geometry/polygon";
import { scratchTable } from "../table/scratch-table";
import { Table } from "../table/table";

/** A table for the linear functions, at another table's points. */
export function linearTableFor(table: Table, n: i32): Table {
  const linear = scratchTable(n, table.count);
  linear.points.copy(table.points, 2 * table.stride);
  return linear;
}

/** φ_a φ_b and its gradient, as three rows. */
function setProduct(product: Doubles, linear: Table, a: i32, b: i32): void {
  const stride = linear.stride,
    ofA = linear.gradient(a, 0),
    ofB = linear.gradient(b, 0);
  for (let q = 0; q < stride; q += 2) {
    const u = linear.value(a).pair(q),
      v = linear.value(b).pair(q);
    product.setPair(q, mul(u, v));
    product.setPair(stride + q, dot2(u, v, ofB.pair(q), ofA.pair(q)));
    product.setPair(2 * stride + q, dot2(u, v, ofB.pair(stride + q), ofA.pair(stride + q)));
  }
}

function addProduct(table: Table, row: i32, factor: f64, product: Doubles): void {
  addScaled(table.value(row), factor, product, table.stride);
  addScaled(table.gradient(row, 0), factor, product.from(table.stride), 2 * table.stride);
}

/** The share s of the diagonal from a to b at which it meets the chord between the neighbours of a. */
function reachOfChord(polygon: Polygon, a: i32, b: i32): f64 {
  return polygon.turn(a - 1, a, a + 1) / (polygon.turn(a - 1, a, b) + polygon.turn(a, a + 1, b));
}

/** Gives vertex a and its edges their parts of the product for the diagonal to b. */
function shareDiagonal(table: Table, polygon: Polygon, a: i32, b: i32, scale: f64, product: Doubles): void {
  const n = polygon.size,
    after = polygon.turn(a, a + 1, b),
    before = after / (after + polygon.turn(a - 1, a, b));
  addProduct(table, a, scale * (reachOfChord(polygon, a, b) - 1), product);
  addProduct(table, n + ((a + n - 1) % n), scale * before, product);
  addProduct(table, n + a, scale * (1 - before), product);
}

/** The nodal functions of the vertices and then of the edge midpoints, on a strictly convex polygon. */
export function serendipity(polygon: Polygon, linear: Table, table: Table): void {
  const n = polygon.size,
    stride = table.stride,
    product = scratch(3 * stride);
  table.values.fill(2 * n * stride, 0);
  table.gradients.fill(4 * n * stride, 0);
  // First the functions whose traces are Bernstein polynomials.
  for (let a = 0; a < n; a++) {
    for (let b = a; b < n; b++) {
      setProduct(product, linear, a, b);
      if (b == a) addProduct(table, a, 1, product);
      else if (b == a + 1 || b - a == n - 1) addProduct(table, n + (b == a + 1 ? a : b), 2, product);
      else {
        const scale = 2 / (reachOfChord(polygon, a, b) + reachOfChord(polygon, b, a));
        shareDiagonal(table, polygon, a, b, scale, product);
        shareDiagonal(table, polygon, b, a, scale, product);
      }
    }
  }
  for (let a = 0; a < n; a++) {
    product.copy(table.value(n + a), stride);
    product.from(stride).copy(table.gradient(n + a, 0), 2 * stride);
    addProduct(table, a, -0.5, product);
    addProduct(table, polygon.next(a), -0.5, product);
    addProduct(table, n + a, 1, product);
  }
}
