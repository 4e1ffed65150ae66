// Quadrature on a polygon, from a rule on its pieces.
import { Ints } from "../dense/arrays";
import { scratchInts } from "../dense/scratch";
import { addMul, cross2, mul, splat } from "../dense/simd";
import { Polygon, triangulate } from "../geometry/polygon";
import { Batch, Purpose } from "../table/batch";
import { Table } from "../table/table";
import { Rule } from "./rule";

export const enum Pieces {
  /** Triangles about the centroid, or clipped ears where it does not see every edge. Takes a triangle rule. */
  Fan,
  /** Quadrilaterals from the centroid to the edge midpoints. Takes a rule on the unit square. */
  Quadrangulation,
  /** The fan of the regular polygon, mapped; see reference.ts. Takes a triangle rule. `openOnPolygon` treats it as Fan. */
  Reference,
}

/** The triangles of a fan as vertex triples, in which the centroid is vertex n. */
export function fanOf(n: i32): Ints {
  const triangles = scratchInts(3 * n);
  for (let a = 0; a < n; a++) {
    triangles[3 * a] = n;
    triangles[3 * a + 1] = a;
    triangles[3 * a + 2] = (a + 1) % n;
  }
  return triangles;
}

/** Places a triangle rule on a, b, c, as the table's points from `first` on. @inline */
export function placeOnTriangle(
  table: Table,
  first: i32,
  rule: Rule,
  ax: f64,
  ay: f64,
  bx: f64,
  by: f64,
  cx: f64,
  cy: f64,
): void {
  const x = table.coordinate(0).from(first),
    y = table.coordinate(1).from(first),
    weights = table.weights.from(first);
  const u = rule.coordinate(0),
    v = rule.coordinate(1),
    w = rule.weights;
  const px = splat(bx - ax),
    py = splat(by - ay),
    rx = splat(cx - ax),
    ry = splat(cy - ay),
    area = mul(splat(0.5), cross2(px, py, rx, ry));
  const count = rule.count;
  if (count == 1) {
    x[0] = ax + u[0] * (bx - ax) + v[0] * (cx - ax);
    y[0] = ay + u[0] * (by - ay) + v[0] * (cy - ay);
    weights[0] = f64x2.extract_lane(area, 0) * w[0];
    return;
  }
  for (let pair = 0; pair < count; pair += 2) {
    // An odd last point is paired with the one before it.
    const q = min(pair, count - 2);
    x.setPair(q, addMul(addMul(splat(ax), u.pair(q), px), v.pair(q), rx));
    y.setPair(q, addMul(addMul(splat(ay), u.pair(q), py), v.pair(q), ry));
    weights.setPair(q, mul(area, w.pair(q)));
  }
}

/** The bilinear piece at vertex a: x = u p + v r + u v s, with p and r the midpoints of its edges. */
function placeOnCorner(table: Table, rule: Rule, polygon: Polygon, a: i32): void {
  const x = polygon.x,
    y = polygon.y;
  const px = (x[a - 1] + x[a]) / 2,
    py = (y[a - 1] + y[a]) / 2,
    rx = (x[a] + x[a + 1]) / 2,
    ry = (y[a] + y[a + 1]) / 2;
  const sx = x[a] - px - rx,
    sy = y[a] - py - ry;
  for (let k = 0; k < rule.count; k++) {
    const u = rule.coordinate(0)[k],
      v = rule.coordinate(1)[k],
      q = a * rule.count + k;
    table.coordinate(0)[q] = u * px + v * rx + u * v * sx;
    table.coordinate(1)[q] = u * py + v * ry + u * v * sy;
    table.weights[q] = rule.weights[k] * ((px + v * sx) * (ry + u * sy) - (py + v * sy) * (rx + u * sx));
  }
}

/** Opens the table of item i with its points set: the caller's if it asks for samples, else the rule's. */
export function openOnPolygon(batch: Batch, i: i32, polygon: Polygon, pieces: Pieces, rule: Rule): Table {
  if (batch.purpose == Purpose.Samples) return batch.openSamples(i, polygon.originX, polygon.originY, 0);
  const n = polygon.size,
    x = polygon.x,
    y = polygon.y,
    each = rule.count;
  const aboutCentroid = pieces == Pieces.Quadrangulation || polygon.hasFan();
  const table = batch.open(i, (aboutCentroid ? n : n - 2) * each, polygon.originX, polygon.originY, 0);
  if (pieces == Pieces.Quadrangulation) {
    for (let a = 0; a < n; a++) placeOnCorner(table, rule, polygon, a);
  } else if (aboutCentroid) {
    for (let a = 0; a < n; a++) placeOnTriangle(table, a * each, rule, 0, 0, x[a], y[a], x[a + 1], y[a + 1]);
  } else {
    const ears = triangulate(polygon);
    for (let t = 0; t < n - 2; t++) {
      const a = ears[3 * t],
        b = ears[3 * t + 1],
        c = ears[3 * t + 2];
      placeOnTriangle(table, t * each, rule, x[a], y[a], x[b], y[b], x[c], y[c]);
    }
  }
  table.pad();
  return table;
}
