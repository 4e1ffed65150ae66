// Quadrature in space, from a rule on simplices.
import { Polyhedron } from "../geometry/polyhedron";
import { vector, Vector } from "../geometry/vector";
import { Batch, Purpose } from "../table/batch";
import { Table } from "../table/table";
import { Rule } from "./rule";

/** Point q of a table, on the scratch stack. */
export function pointOf(table: Table, q: i32): Vector {
  return vector(table.coordinate(0)[q], table.coordinate(1)[q], table.coordinate(2)[q]);
}

export function setPoint(table: Table, q: i32, point: Vector): void {
  for (let k = 0; k < 3; k++) table.coordinate(k)[q] = point[k];
}

/** Opens the table of item i with `count` points still to be placed, or with the caller's if it asks for samples. */
export function openAt(batch: Batch, i: i32, origin: Vector, count: i32): Table {
  return batch.purpose == Purpose.Samples
    ? batch.openSamples(i, origin.x, origin.y, origin.z)
    : batch.open(i, count, origin.x, origin.y, origin.z);
}

/** Places a triangle rule on a, b, c, as the table's points from `first` on. */
export function placeOnFaceTriangle(
  table: Table,
  first: i32,
  rule: Rule,
  a: Vector,
  b: Vector,
  c: Vector,
  measure: f64,
): void {
  const u = rule.coordinate(0),
    v = rule.coordinate(1),
    count = rule.count;
  for (let k = 0; k < 3; k++) {
    const row = table.coordinate(k).from(first),
      start = a[k],
      toB = b[k] - start,
      toC = c[k] - start;
    for (let q = 0; q < count; q++) row[q] = start + u[q] * toB + v[q] * toC;
  }
  for (let q = 0; q < count; q++) table.weights[first + q] = measure * rule.weights[q];
}

/** The same for a tetrahedron rule on a, b, c, d. */
export function placeOnTetrahedron(
  table: Table,
  first: i32,
  rule: Rule,
  a: Vector,
  b: Vector,
  c: Vector,
  d: Vector,
  volume: f64,
): void {
  placeOnFaceTriangle(table, first, rule, a, b, c, volume);
  const w = rule.coordinate(2),
    count = rule.count;
  for (let k = 0; k < 3; k++) {
    const row = table.coordinate(k).from(first),
      toD = d[k] - a[k];
    for (let q = 0; q < count; q++) row[q] += w[q] * toD;
  }
}

/**
 * Opens the table of item i with its points set: the caller's, or a tetrahedron rule on the cone from the centre to
 * each triangle. Cones of a cell that is not star-shaped count with their signs, which is exact for polynomials.
 */
export function openOnPolyhedron(batch: Batch, i: i32, polyhedron: Polyhedron, rule: Rule): Table {
  const table = openAt(batch, i, polyhedron.origin, polyhedron.triangleCount * rule.count);
  if (batch.purpose == Purpose.Samples) return table;
  for (let t = 0; t < polyhedron.triangleCount; t++)
    placeOnTetrahedron(
      table,
      t * rule.count,
      rule,
      polyhedron.centre,
      polyhedron.corner(t, 0),
      polyhedron.corner(t, 1),
      polyhedron.corner(t, 2),
      polyhedron.coneVolume(t),
    );
  table.pad();
  return table;
}
