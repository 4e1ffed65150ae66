// Wachspress coordinates in a strictly convex polyhedron (Floater, Gillette and Sukumar 2014). With p = n / h for a face
// at distance h, a vertex's weight is the sum of det(p, r, s) over a fan of its faces, and each term has the gradient
// det(p, r, s) (p + r + s).
import { Doubles, Ints } from "../dense/arrays";
import { scratchRecord } from "../dense/records";
import { scratch, scratchInts } from "../dense/scratch";
import { add, addMul, inverse, mul, splat, subMul } from "../dense/simd";
import { Polyhedron } from "../geometry/polyhedron";
import { vectorAt } from "../geometry/vector";
import { pointOf, setPoint } from "../quadrature/polyhedron";
import { Table } from "../table/table";

/** How far a point of the surface moves towards the centre, as a share of the way. */
const MARGIN: f64 = 1e-7;

/** The terms of all weights, vertex by vertex. */
@unmanaged
class Terms {
  /** Where each vertex's terms end. */
  ends: Ints;
  /** Three faces each, and the determinant of their normals. */
  faces: Ints;
  determinants: Doubles;
}

/** Walks round each vertex from face to face: the next is the one that leaves the vertex by the edge by which this one enters. */
function termsOf(polyhedron: Polyhedron): Terms {
  const n = polyhedron.size,
    cornerCount = polyhedron.ringOffsets[polyhedron.faceCount],
    terms = scratchRecord<Terms>();
  const faceOf = scratchInts(n * n),
    entering = scratchInts(n * n),
    anyEdge = scratchInts(n);
  for (let face = 0; face < polyhedron.faceCount; face++) {
    const ring = polyhedron.ring(face),
      count = polyhedron.ringSize(face);
    for (let k = 0, before = ring[count - 1]; k < count; before = ring[k++]) {
      const edge = ring[k] * n + ring[k + 1 == count ? 0 : k + 1];
      faceOf[edge] = face;
      entering[edge] = ring[k] * n + before;
      anyEdge[ring[k]] = edge;
    }
  }
  terms.ends = scratchInts(n);
  terms.faces = scratchInts(3 * cornerCount);
  terms.determinants = scratch(cornerCount);
  for (let a = 0, t = 0; a < n; a++) {
    const first = anyEdge[a];
    for (let edge = entering[first]; entering[edge] != first; edge = entering[edge], t++) {
      const faces = terms.faces.from(3 * t);
      faces[0] = faceOf[first];
      faces[1] = faceOf[edge];
      faces[2] = faceOf[entering[edge]];
      terms.determinants[t] = polyhedron
        .faceArea(faces[0])
        .dot(polyhedron.faceArea(faces[1]).cross(polyhedron.faceArea(faces[2])));
    }
    terms.ends[a] = t;
  }
  return terms;
}

/** Per face, 1 / h and p at a pair of points, with the vector area as the normal. @inline */
function setPoles(polyhedron: Polyhedron, levels: Doubles, x: v128, y: v128, z: v128, poles: Doubles): void {
  for (let face = 0, count = polyhedron.faceCount; face < count; face++) {
    const normal = polyhedron.faceAreas.from(3 * face),
      pole = poles.from(8 * face);
    const scale = inverse(
      subMul(subMul(subMul(levels.twice(face), normal.twice0, x), normal.twice1, y), normal.twice2, z),
    );
    pole.setPair(0, scale);
    pole.setPair(2, mul(scale, normal.twice0));
    pole.setPair(4, mul(scale, normal.twice1));
    pole.setPair(6, mul(scale, normal.twice2));
  }
}

/** Fills a table whose points are inside the cell. */
export function solidWachspress(polyhedron: Polyhedron, table: Table): void {
  const n = polyhedron.size,
    stride = table.stride,
    terms = termsOf(polyhedron),
    levels = scratch(polyhedron.faceCount),
    poles = scratch(8 * polyhedron.faceCount);
  for (let face = 0; face < polyhedron.faceCount; face++)
    levels[face] = polyhedron.faceArea(face).dot(polyhedron.faceCentre(face));
  const weights = scratch(8 * n);
  for (let q = 0; q < stride; q += 2) {
    setPoles(
      polyhedron,
      levels,
      table.points.pair(q),
      table.points.pair(stride + q),
      table.points.pair(2 * stride + q),
      poles,
    );
    let sum = splat(0),
      sumX = sum,
      sumY = sum,
      sumZ = sum;
    for (let a = 0, t = 0; a < n; a++) {
      let w = splat(0),
        wx = w,
        wy = w,
        wz = w;
      for (const end = terms.ends[a]; t < end; t++) {
        const faces = terms.faces.from(3 * t),
          p = poles.from(8 * faces[0]),
          r = poles.from(8 * faces[1]),
          s = poles.from(8 * faces[2]);
        const term = mul(mul(terms.determinants.twice(t), p.pair0), mul(r.pair0, s.pair0));
        w = add(w, term);
        wx = addMul(wx, term, add(add(p.pair1, r.pair1), s.pair1));
        wy = addMul(wy, term, add(add(p.pair(4), r.pair(4)), s.pair(4)));
        wz = addMul(wz, term, add(add(p.pair(6), r.pair(6)), s.pair(6)));
      }
      const own = weights.from(8 * a);
      own.setPair(0, w);
      own.setPair(2, wx);
      own.setPair(4, wy);
      own.setPair(6, wz);
      sum = add(sum, w);
      sumX = add(sumX, wx);
      sumY = add(sumY, wy);
      sumZ = add(sumZ, wz);
    }
    const scale = inverse(sum);
    for (let a = 0, gradient = table.gradients.from(q); a < n; a++, gradient = gradient.from(3 * stride)) {
      const own = weights.from(8 * a),
        phi = mul(own.pair0, scale);
      table.values.setPair(a * stride + q, phi);
      gradient.setPair(0, mul(subMul(own.pair1, phi, sumX), scale));
      gradient.setPair(stride, mul(subMul(own.pair(4), phi, sumY), scale));
      gradient.setPair(2 * stride, mul(subMul(own.pair(6), phi, sumZ), scale));
    }
  }
}

/** The same anywhere in the closed cell. Points on the surface are evaluated just inside, and carried back by a Taylor step. */
export function solidWachspressAnywhere(polyhedron: Polyhedron, table: Table): void {
  const centre = polyhedron.centre,
    steps = scratch(3 * table.stride);
  for (let q = 0; q < table.stride; q++) {
    const x = pointOf(table, q),
      step = vectorAt(steps, q);
    let reach: f64 = 0;
    for (let face = 0; face < polyhedron.faceCount; face++)
      reach = max(
        reach,
        polyhedron.faceArea(face).along(centre, x) /
          polyhedron.faceArea(face).along(centre, polyhedron.faceCentre(face)),
      );
    step.copy(x.minus(centre).times(max<f64>(0, 1 - (1 - MARGIN) / reach)));
    setPoint(table, q, x.minus(step));
  }
  solidWachspress(polyhedron, table);
  for (let q = 0; q < table.stride; q++) {
    setPoint(table, q, pointOf(table, q).plus(vectorAt(steps, q)));
    for (let a = 0; a < polyhedron.size; a++)
      for (let k = 0; k < 3; k++) table.value(a)[q] += steps[3 * q + k] * table.gradient(a, k)[q];
  }
}
