// Linear tetrahedra and trilinear hexahedra.
import { Doubles, even, Ints } from "../dense/arrays";
import { releaseScratch, scratch, scratchInts, scratchMark, scratchZeros } from "../dense/scratch";
import { add, addMul, below, both, cross2, inverse, mul, splat } from "../dense/simd";
import { Hexahedron, hexahedronOf, logicalCorners } from "../geometry/hexahedron";
import { positionIn } from "../geometry/polyhedron";
import { tetrahedraOf } from "../geometry/tetrahedra";
import { vector, Vector, vectorAt } from "../geometry/vector";
import { openAt, placeOnTetrahedron, pointOf } from "../quadrature/polyhedron";
import { Rule } from "../quadrature/rule";
import { Batch, Purpose } from "../table/batch";
import { Status } from "../table/status";
import { Table } from "../table/table";

/** Rows over reference points: u, v, w and the weight, then for each corner N and its three derivatives. */
const REFERENCE_ROWS = 36;

function setReferencePoint(rows: Doubles, stride: i32, q: i32, point: Vector, weight: f64): void {
  for (let k = 0; k < 3; k++) rows[k * stride + q] = point[k];
  rows[3 * stride + q] = weight;
  for (let c = 0; c < 8; c++) {
    const u = c & 1 ? point.x : 1 - point.x,
      v = c & 2 ? point.y : 1 - point.y,
      w = c & 4 ? point.z : 1 - point.z;
    const shape = rows.from(4 * (c + 1) * stride + q);
    shape[0] = u * v * w;
    shape[stride] = c & 1 ? v * w : -v * w;
    shape[2 * stride] = c & 2 ? u * w : -u * w;
    shape[3 * stride] = c & 4 ? u * v : -u * v;
  }
}

/** The reference rows of a rule on the unit cube, which all cells share. */
export function referenceRows(rule: Rule): Doubles {
  const stride = even(rule.count),
    rows = scratch(REFERENCE_ROWS * stride);
  for (let q = 0; q < stride; q++) {
    const k = min(q, rule.count - 1);
    setReferencePoint(
      rows,
      stride,
      q,
      vector(rule.coordinate(0)[k], rule.coordinate(1)[k], rule.coordinate(2)[k]),
      k == q ? rule.weights[k] : 0,
    );
  }
  return rows;
}

function sampleRows(hexahedron: Hexahedron, table: Table): Doubles {
  const rows = scratch(REFERENCE_ROWS * table.stride);
  for (let q = 0; q < table.stride; q++)
    setReferencePoint(rows, table.stride, q, hexahedron.referenceOf(pointOf(table, q)), 1);
  return rows;
}

/** One coordinate of a tangent: the term `own`, plus s and t times those that `first` and `second` add to it. @inline */
function slope(terms: Doubles, own: i32, first: i32, second: i32, s: v128, t: v128): v128 {
  return addMul(
    addMul(terms.twice(3 * own), s, terms.twice(3 * (own + first))),
    t,
    addMul(terms.twice(3 * (own + second)), s, terms.twice(21)),
  );
}

/** One coordinate of the map, given its slope along u. @inline */
function position(terms: Doubles, alongU: v128, u: v128, v: v128, w: v128): v128 {
  return addMul(addMul(mul(u, alongU), v, terms.twice(6)), w, addMul(terms.twice(12), v, terms.twice(18)));
}

/** @inline */
function dot3(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return add(mul(ax, bx), addMul(mul(ay, by), az, bz));
}

/** With tangents a, b, c: ∇N = (N_u b × c + N_v c × a + N_w a × b) / det. False where the map is not right-handed. */
function mapShapes(hexahedron: Hexahedron, rows: Doubles, slots: Ints, table: Table): bool {
  const stride = table.stride,
    x = hexahedron.terms,
    y = x.from(1),
    z = x.from(2);
  let isUpright = true;
  for (let q = 0; q < stride; q += 2) {
    const u = rows.pair(q),
      v = rows.pair(stride + q),
      w = rows.pair(2 * stride + q);
    const ax = slope(x, 1, 2, 4, v, w),
      ay = slope(y, 1, 2, 4, v, w),
      az = slope(z, 1, 2, 4, v, w);
    const bx = slope(x, 2, 1, 4, u, w),
      by = slope(y, 2, 1, 4, u, w),
      bz = slope(z, 2, 1, 4, u, w);
    const cx = slope(x, 4, 1, 2, u, v),
      cy = slope(y, 4, 1, 2, u, v),
      cz = slope(z, 4, 1, 2, u, v);
    table.points.setPair(q, position(x, ax, u, v, w));
    table.points.setPair(stride + q, position(y, ay, u, v, w));
    table.points.setPair(2 * stride + q, position(z, az, u, v, w));
    const determinant = dot3(ax, ay, az, cross2(by, bz, cy, cz), cross2(bz, bx, cz, cx), cross2(bx, by, cx, cy)),
      scale = inverse(determinant);
    if (!both(below(splat(0), determinant))) isUpright = false;
    table.weights.setPair(q, mul(determinant, rows.pair(3 * stride + q)));
    const ux = mul(scale, cross2(by, bz, cy, cz)),
      uy = mul(scale, cross2(bz, bx, cz, cx)),
      uz = mul(scale, cross2(bx, by, cx, cy));
    const vx = mul(scale, cross2(cy, cz, ay, az)),
      vy = mul(scale, cross2(cz, cx, az, ax)),
      vz = mul(scale, cross2(cx, cy, ax, ay));
    const wx = mul(scale, cross2(ay, az, by, bz)),
      wy = mul(scale, cross2(az, ax, bz, bx)),
      wz = mul(scale, cross2(ax, ay, bx, by));
    for (let c = 0, shape = rows.from(4 * stride + q); c < 8; c++, shape = shape.from(4 * stride)) {
      const du = shape.pair(stride),
        dv = shape.pair(2 * stride),
        dw = shape.pair(3 * stride),
        gradient = table.gradients.from(3 * slots[c] * stride + q);
      table.values.setPair(slots[c] * stride + q, shape.pair0);
      gradient.setPair(0, dot3(du, dv, dw, ux, vx, wx));
      gradient.setPair(stride, dot3(du, dv, dw, uy, vy, wy));
      gradient.setPair(2 * stride, dot3(du, dv, dw, uz, vz, wz));
    }
  }
  return isUpright;
}

/** The table of item i, a hexahedron, from the reference rows of a rule with `count` points. False if it is inverted. */
export function tabulateTrilinear(batch: Batch, i: i32, rows: Doubles, count: i32): bool {
  const cell = batch.items[i],
    corners = logicalCorners(batch.cells, cell),
    hexahedron = hexahedronOf(batch.cells, corners),
    slots = scratchInts(8);
  for (let c = 0; c < 8; c++) slots[c] = positionIn(batch.cells.verticesOf(cell), corners[c]);
  const table = openAt(batch, i, hexahedron.origin, count);
  if (batch.purpose != Purpose.Samples) return mapShapes(hexahedron, rows, slots, table);
  mapShapes(hexahedron, sampleRows(hexahedron, table), slots, table);
  return true;
}

function tabulateTetrahedron(batch: Batch, i: i32, rule: Rule): void {
  const cells = batch.cells,
    vertices = cells.verticesOf(batch.items[i]),
    origin = vectorAt(cells.coordinates, vertices[0]);
  const points = scratchZeros(12),
    corners = scratchInts(4);
  for (let a = 0; a < 4; a++) {
    corners[a] = a;
    vectorAt(points, a).setDifference(vectorAt(cells.coordinates, vertices[a]), origin);
  }
  const shape = tetrahedraOf(points, corners, 1),
    table = openAt(batch, i, origin, rule.count);
  if (batch.purpose != Purpose.Samples) {
    placeOnTetrahedron(
      table,
      0,
      rule,
      shape.corner(0, 0),
      shape.corner(0, 1),
      shape.corner(0, 2),
      shape.corner(0, 3),
      shape.volumes[0],
    );
    table.pad();
  }
  for (let q = 0; q < table.stride; q++) {
    const x = pointOf(table, q);
    for (let a = 0; a < 4; a++) {
      table.value(a)[q] = shape.barycentric(0, a, x);
      for (let k = 0; k < 3; k++) table.gradient(a, k)[q] = shape.gradient(0, a)[k];
    }
  }
}

export function tabulateSolidLagrange(batch: Batch, tetrahedronRule: Rule, cubeRule: Rule): Status {
  const rows = referenceRows(cubeRule),
    mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    if (batch.cells.vertexCount(batch.items[i]) == 4) tabulateTetrahedron(batch, i, tetrahedronRule);
    else if (!tabulateTrilinear(batch, i, rows, cubeRule.count)) return batch.fail(i, Status.Inverted);
    releaseScratch(mark);
  }
  return Status.Done;
}
