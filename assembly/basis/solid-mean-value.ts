// Mean value coordinates in a polyhedron (Floater, Kós and Reimers 2005), on the triangles of its surface.
import { Doubles } from "../dense/arrays";
import { releaseScratch, scratchMark, scratchZeros } from "../dense/scratch";
import { Polyhedron } from "../geometry/polyhedron";
import { vector, Vector, vectorAt } from "../geometry/vector";
import { pointOf } from "../quadrature/polyhedron";
import { Table } from "../table/table";

/** How far inside a point of the surface is evaluated, as a share of the cell's size. */
const MARGIN: f64 = 1e-7;

/** The gradient of the barycentric coordinate of a triangle's corner k, within its plane. */
function slopeOf(polyhedron: Polyhedron, t: i32, k: i32): Vector {
  const area = polyhedron.area(t);
  return area
    .cross(polyhedron.corner(t, (k + 2) % 3).minus(polyhedron.corner(t, (k + 1) % 3)))
    .times(0.5 / area.dot(area));
}

function barycentricOf(polyhedron: Polyhedron, t: i32, k: i32, x: Vector): f64 {
  return slopeOf(polyhedron, t, k).along(polyhedron.corner(t, (k + 1) % 3), x);
}

/** The barycentric coordinates of a point of the triangle that is near x, and nearest if x is over the triangle. */
function clampedOf(polyhedron: Polyhedron, t: i32, x: Vector): Vector {
  const b = vector(
    max<f64>(0, barycentricOf(polyhedron, t, 0, x)),
    max<f64>(0, barycentricOf(polyhedron, t, 1, x)),
    max<f64>(0, barycentricOf(polyhedron, t, 2, x)),
  );
  return b.times(1 / (b.x + b.y + b.z));
}

function pointOn(polyhedron: Polyhedron, t: i32, b: Vector): Vector {
  const point = vector(0, 0, 0);
  for (let k = 0; k < 3; k++) point.add(b[k], polyhedron.corner(t, k));
  return point;
}

function gapTo(polyhedron: Polyhedron, t: i32, x: Vector): f64 {
  return pointOn(polyhedron, t, clampedOf(polyhedron, t, x)).minus(x).length;
}

/** J = ∫ dl / |y − x|² along a segment, with a and b running from x to its ends. Writes ∇J. */
function edgeIntegral(a: Vector, b: Vector, gradient: Vector): f64 {
  const tangent = b.minus(a).unit(),
    foot = a.minus(tangent.times(a.dot(tangent))),
    squared = foot.dot(foot);
  const j = Math.atan2(sqrt(squared) * b.minus(a).length, a.dot(b)) / sqrt(squared);
  gradient.copy(foot.times((j + b.dot(tangent) / b.dot(b) - a.dot(tangent) / a.dot(a)) / squared));
  gradient.add(1 / a.dot(a) - 1 / b.dot(b), tangent);
  return j;
}

/**
 * Adds w = ∫ β h / |y − x|⁴ and ∇w for the barycentric coordinate β of each corner, where h is the depth of x below the
 * triangle. With each edge's outward normal ν and distance s in the plane, 2 w = β(x) Σ s J / h − h ∇β · Σ ν J. Next to
 * the plane that cancels, but w is odd in h, so it is scaled down from a safe depth.
 */
function addTriangleWeights(polyhedron: Polyhedron, t: i32, point: Vector, rows: Doubles): void {
  const normal = polyhedron.area(t).unit(),
    depth = normal.along(point, polyhedron.corner(t, 0));
  const safe = 1e-4 * gapTo(polyhedron, t, point),
    isShallow = abs(depth) < safe;
  const h = isShallow ? safe : depth,
    x = point.plus(normal.times(depth - h));
  const weights = scratchZeros(3),
    gradients = scratchZeros(9),
    slopeJ = vector(0, 0, 0);
  for (let edge = 0; edge < 3; edge++) {
    const a = polyhedron.corner(t, edge).minus(x),
      b = polyhedron.corner(t, (edge + 1) % 3).minus(x);
    const outward = b.minus(a).cross(normal).unit(),
      s = outward.dot(a),
      j = edgeIntegral(a, b, slopeJ);
    for (let k = 0; k < 3; k++) {
      const slope = slopeOf(polyhedron, t, k),
        beta = barycentricOf(polyhedron, t, k, x),
        across = slope.dot(outward);
      const factor = (beta * s) / h - h * across,
        gradient = vectorAt(gradients, k);
      weights[k] += factor * j;
      gradient.add(factor, slopeJ);
      gradient.add((j * s) / h, slope);
      gradient.add((-j * beta) / h, outward);
      gradient.add(j * ((beta * s) / (h * h) + across), normal);
    }
  }
  for (let k = 0; k < 3; k++) {
    const row = rows.from(4 * polyhedron.triangles[3 * t + k]),
      gradient = vectorAt(gradients, k);
    if (isShallow) {
      gradient.add(-gradient.dot(normal), normal);
      gradient.scale(depth / h);
      gradient.add(-weights[k] / h, normal);
    }
    row[0] += (weights[k] * depth) / h;
    vectorAt(row.from(1), 0).add(1, gradient);
  }
}

/** Per vertex, φ and ∇φ at a point off the surface. */
function coordinatesAt(polyhedron: Polyhedron, x: Vector): Doubles {
  const rows = scratchZeros(4 * (polyhedron.size + polyhedron.faceCount)),
    sums = scratchZeros(4),
    mark = scratchMark();
  for (let t = 0; t < polyhedron.triangleCount; t++) {
    addTriangleWeights(polyhedron, t, x, rows);
    releaseScratch(mark);
  }
  polyhedron.shareCentres(rows, 4);
  for (let k = 0; k < 4 * polyhedron.size; k++) sums[k & 3] += rows[k];
  for (let k = 0; k < 4 * polyhedron.size; k++)
    rows[k] = (k & 3 ? rows[k] - rows[k & ~3] * sums[k & 3] : rows[k]) / sums[0];
  return rows;
}

/** Fills a table whose points are anywhere in the closed cell. On the surface, gradients are those just inside. */
export function solidMeanValue(polyhedron: Polyhedron, table: Table): void {
  const margin = MARGIN * Math.cbrt(polyhedron.volume),
    mark = scratchMark();
  for (let q = 0; q < table.stride; q++) {
    const x = pointOf(table, q);
    let nearest = 0,
      gap: f64 = Infinity;
    for (let t = 0; t < polyhedron.triangleCount; t++) {
      const distance = gapTo(polyhedron, t, x);
      if (distance < gap) {
        nearest = t;
        gap = distance;
      }
    }
    const onSurface = clampedOf(polyhedron, nearest, x),
      foot = pointOn(polyhedron, nearest, onSurface),
      isNear = gap < margin;
    const inside = foot.minus(polyhedron.area(nearest).unit().times(margin));
    inside.add(30 * MARGIN, pointOn(polyhedron, nearest, vector(1.0 / 3, 1.0 / 3, 1.0 / 3)).minus(foot));
    const rows = coordinatesAt(polyhedron, isNear ? inside : x),
      trace = scratchZeros(polyhedron.size + polyhedron.faceCount);
    for (let k = 0; k < 3; k++) trace[polyhedron.triangles[3 * nearest + k]] = onSurface[k];
    polyhedron.shareCentres(trace, 1);
    for (let a = 0; a < polyhedron.size; a++) {
      const gradient = vectorAt(rows.from(4 * a + 1), 0);
      table.value(a)[q] = isNear ? trace[a] + gradient.along(foot, x) : rows[4 * a];
      for (let k = 0; k < 3; k++) table.gradient(a, k)[q] = gradient[k];
    }
    releaseScratch(mark);
  }
}
