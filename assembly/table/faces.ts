// Facet tables in space, for elements with one node per vertex.
import { releaseScratch, scratchMark, scratchZeros } from "../dense/scratch";
import { facetSurface, Polyhedron } from "../geometry/polyhedron";
import { Vector } from "../geometry/vector";
import { openAt, placeOnFaceTriangle, setPoint } from "../quadrature/polyhedron";
import { Rule } from "../quadrature/rule";
import { Batch } from "./batch";
import { Status } from "./status";
import { Table } from "./table";

/** Opens a facet's table with room for normals, and with zeros in them and in the values. */
export function openFace(batch: Batch, i: i32, origin: Vector, count: i32): Table {
  const table = openAt(batch, i, origin, count);
  table.normals = batch.takeZeros(3 * table.stride);
  table.values.fill(table.size * table.stride, 0);
  return table;
}

/** Sets the normal at point q from a vector area. */
export function setNormal(table: Table, q: i32, area: Vector): void {
  const length = area.length;
  for (let k = 0; k < 3; k++) table.normal(k)[q] = length > 0 ? area[k] / length : 0;
}

/** Functions that are linear on each triangle, which has its own normal, and the vertex mean at a fan's centre. */
function tabulateTriangles(batch: Batch, i: i32, surface: Polyhedron, rule: Rule): void {
  const table = openFace(batch, i, surface.origin, surface.triangleCount * rule.count),
    stride = table.stride;
  const values = scratchZeros((surface.size + 1) * stride),
    u = rule.coordinate(0),
    v = rule.coordinate(1);
  for (let t = 0; t < surface.triangleCount; t++) {
    const corners = surface.triangles.from(3 * t),
      first = t * rule.count;
    placeOnFaceTriangle(
      table,
      first,
      rule,
      surface.corner(t, 0),
      surface.corner(t, 1),
      surface.corner(t, 2),
      surface.area(t).length,
    );
    for (let k = 0; k < rule.count; k++) {
      setNormal(table, first + k, surface.area(t));
      values[corners[0] * stride + first + k] = 1 - u[k] - v[k];
      values[corners[1] * stride + first + k] = u[k];
      values[corners[2] * stride + first + k] = v[k];
    }
  }
  surface.shareCentres(values, stride);
  table.values.copy(values, surface.size * stride);
  table.pad();
}

/** Places a rule of the unit square on the bilinear surface a + u p + v r + u v s, with its normals. */
export function placeOnBilinear(table: Table, rule: Rule, a: Vector, b: Vector, c: Vector, d: Vector): void {
  const p = b.minus(a),
    r = d.minus(a),
    s = c.minus(b).minus(r);
  for (let q = 0; q < rule.count; q++) {
    const u = rule.coordinate(0)[q],
      v = rule.coordinate(1)[q];
    const alongU = p.plus(s.times(v)),
      area = alongU.cross(r.plus(s.times(u)));
    setPoint(table, q, a.plus(r.times(v)).plus(alongU.times(u)));
    setNormal(table, q, area);
    table.weights[q] = rule.weights[q] * area.length;
  }
  table.pad();
}

function tabulateBilinear(batch: Batch, i: i32, surface: Polyhedron, rule: Rule): void {
  const table = openFace(batch, i, surface.origin, rule.count);
  placeOnBilinear(table, rule, surface.point(0), surface.point(1), surface.point(2), surface.point(3));
  for (let q = 0; q < rule.count; q++) {
    const u = rule.coordinate(0)[q],
      v = rule.coordinate(1)[q];
    for (let a = 0; a < 4; a++) table.value(a)[q] = (a == 1 || a == 2 ? u : 1 - u) * (a >= 2 ? v : 1 - v);
  }
}

/** With a rule on the square, quadrilaterals are bilinear. Either way ∫ φ n is the same. */
export function tabulateFaces(batch: Batch, triangleRule: Rule, squareRule: Rule): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const surface = facetSurface(batch.cells, batch.items[i]);
    if (surface.size == 4 && changetype<usize>(squareRule) != 0) tabulateBilinear(batch, i, surface, squareRule);
    else tabulateTriangles(batch, i, surface, triangleRule);
    releaseScratch(mark);
  }
  return Status.Done;
}
