// Derivatives along a facet. Its table has only values, so they are those of the values' best polynomial fit.
import { Doubles } from "../dense/arrays";
import { addScaled, dot } from "../dense/products";
import { scratchZeros } from "../dense/scratch";
import { scale } from "../dense/triangular";
import { weightedRows } from "../forms/terms";
import { Vector, vector } from "../geometry/vector";
import { Table } from "../table/table";

export function normalAt(table: Table, q: i32): Vector {
  return vector(table.normal(0)[q], table.normal(1)[q], table.dimension == 3 ? table.normal(2)[q] : 0);
}

/** Unit tangent 0 or 1, whose cross product is the normal. In the plane, the second is the z axis. */
export function tangentOf(n: Vector, which: i32): Vector {
  const across = abs(n[2]) < 0.7 ? vector(-n[1], n[0], 0) : vector(0, -n[2], n[1]);
  const first = across.times(across.length > 0 ? 1 / across.length : 0);
  return which == 0 ? first : n.cross(first);
}

/** A function on a facet is three rows: its values, and its derivatives along each point's two tangents. */
function coordinateAlong(table: Table, axis: Vector): Doubles {
  const s = table.stride,
    rows = scratchZeros(3 * s);
  for (let k = 0; k < table.dimension; k++) addScaled(rows, axis[k], table.coordinate(k), s);
  for (let q = 0; q < table.count; q++)
    for (let k = 0; k < 2; k++) rows[(k + 1) * s + q] = axis.dot(tangentOf(normalAt(table, q), k));
  return rows;
}

function inner(table: Table, f: Doubles, g: Doubles): f64 {
  return dot(weightedRows(f, 1, table.weights, table.stride), g, table.stride);
}

/** Makes function `count` orthonormal to those before it, or 0 if less than a millionth of `size` is left of it. */
function orthonormalise(table: Table, functions: Doubles, count: i32, size: f64): void {
  const length = 3 * table.stride,
    f = functions.from(count * length);
  for (let k = 0; k < 2 * count; k++) {
    const earlier = functions.from((k % count) * length);
    addScaled(f, -inner(table, f, earlier), earlier, length);
  }
  const norm = sqrt(inner(table, f, f));
  scale(f, norm > 1e-6 * size ? 1 / norm : 0, length);
}

/** Function `to` becomes function `from` times a coordinate, made orthonormal. */
function raise(table: Table, functions: Doubles, from: i32, to: i32, x: Doubles, width: f64): void {
  const s = table.stride,
    f = functions.from(3 * from * s),
    product = functions.from(3 * to * s);
  for (let q = 0; q < s; q++) {
    product[q] = x[q] * f[q];
    for (let at = s + q; at < 3 * s; at += s) product[at] = x[q] * f[at] + x[at] * f[q];
  }
  orthonormalise(table, functions, to, width);
}

/**
 * [function][tangent][point]. An edge is fitted through all its points, and a face to the given degree. The height
 * above a warped face joins in, so that every affine motion is exact.
 */
export function surfaceGradients(table: Table, faceDegree: i32): Doubles {
  const s = table.stride,
    isFace = table.dimension == 3,
    degree = isFace ? faceDegree : table.count - 1;
  const count = isFace ? ((degree + 1) * (degree + 2)) / 2 + 1 : degree + 1,
    functions = scratchZeros(3 * count * s);
  const n = normalAt(table, 0),
    x = coordinateAlong(table, tangentOf(n, 0)),
    y = coordinateAlong(table, tangentOf(n, 1));
  functions.fill(s, 1);
  const width = sqrt((inner(table, x, x) + inner(table, y, y)) / inner(table, functions, functions));
  orthonormalise(table, functions, 0, 0);
  for (let k = 1, previous = 0, next = 1; k <= degree; k++) {
    const first = next;
    for (let j = 0, terms = isFace ? k : 1; j < terms; j++) raise(table, functions, previous + j, next++, x, width);
    if (isFace) raise(table, functions, previous + k - 1, next++, y, width);
    if (isFace && k == 1) raise(table, functions, 0, next++, coordinateAlong(table, n), width);
    previous = first;
  }
  const gradients = scratchZeros(2 * table.size * s);
  for (let a = 0; a < table.size; a++) {
    for (let k = 1; k < count; k++) {
      const f = functions.from(3 * k * s);
      addScaled(gradients.from(2 * a * s), inner(table, table.value(a), f), f.from(s), 2 * s);
    }
  }
  return gradients;
}
