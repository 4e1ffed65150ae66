// Gradient correction of any order, for elements whose functions no rule integrates exactly.
import { monomialCount } from "../basis/monomials";
import { Orthonormal, orthonormalMonomials } from "../basis/orthonormal";
import { Doubles, even } from "../dense/arrays";
import { product } from "../dense/combine";
import { addScaled, dot, multiplyTransposed } from "../dense/products";
import { scratch } from "../dense/scratch";
import { Polygon } from "../geometry/polygon";
import { Rule } from "../quadrature/rule";
import { scratchTable } from "./scratch-table";
import { Table } from "./table";

/** The place in a table of an edge's function k: its two vertices come first, and then its own order − 1. @inline */
export function edgeFunction(polygon: Polygon, order: i32, edge: i32, k: i32): i32 {
  return k == 0 ? edge : k == 1 ? polygon.next(edge) : polygon.size + edge * (order - 1) + k - 2;
}

/** Subtracts ∮ φ q n / area from entries [function][axis][q]. */
function subtractBoundaryTerms(
  means: Doubles,
  polygon: Polygon,
  basis: Orthonormal,
  line: Rule,
  traces: Doubles,
): void {
  const order = basis.degree + 1,
    count = basis.count,
    each = line.count,
    points = scratchTable(0, polygon.size * each),
    weights = scratch(each);
  for (let q = 0; q < points.count; q++) {
    const a = q / each,
      t = line.coordinate(0)[q % each];
    points.coordinate(0)[q] = polygon.x[a] - t * polygon.normalY(a);
    points.coordinate(1)[q] = polygon.y[a] + t * polygon.normalX(a);
  }
  points.pad();
  const values = basis.at(points.points, points.stride);
  for (let k = 0; k <= order; k++) {
    for (let q = 0; q < each; q++) weights[q] = (line.weights[q] * traces[k * each + q]) / polygon.area;
    for (let a = 0; a < polygon.size; a++) {
      const row = means.from(2 * edgeFunction(polygon, order, a, k) * count);
      for (let m = 0; m < count; m++) {
        const integral = dot(weights, values.from(m * points.stride + a * each), each);
        row[m] -= integral * polygon.normalX(a);
        row[count + m] -= integral * polygon.normalY(a);
      }
    }
  }
}

/**
 * Adds to each gradient the polynomial of degree order − 1 that makes the table's rule obey the divergence theorem,
 * Σ w (q ∇φ + φ ∇q) = ∮ q φ n, for all q of that degree (Chi, Talischi, Lopez-Pamies and Paulino 2016). The patch test
 * of the order then holds. `traces` has each function of an edge at the points of the line rule. False if the cell
 * is degenerate.
 */
export function correctGradients(table: Table, polygon: Polygon, order: i32, line: Rule, traces: Doubles): bool {
  const basis = orthonormalMonomials(polygon, table, order - 1, order - 1);
  if (!basis.isSound) return false;
  const count = basis.count,
    lower = monomialCount(order - 2),
    size = table.size,
    stride = table.stride;
  const defects = scratch(2 * size * count),
    moments = scratch(size * lower),
    derivatives = basis.derivatives();
  multiplyTransposed(defects, table.gradients, 2 * size, basis.weighted, count, stride);
  multiplyTransposed(moments, table.values, size, basis.weighted, lower, stride);
  for (let row = 0; row < 2 * size; row++) {
    for (let m = 1; m < count; m++)
      defects[row * count + m] += dot(
        moments.from((row >> 1) * lower),
        derivatives.from((2 * m + (row & 1)) * even(lower)),
        lower,
      );
  }
  subtractBoundaryTerms(defects, polygon, basis, line, traces);
  addScaled(table.gradients, -1, product(defects, basis.values, 2 * size, count, stride), 2 * size * stride);
  return true;
}
