import { Doubles, Ints } from "../dense/arrays";
import { scratchRecord } from "../dense/records";
import { releaseScratch, scratch, scratchInts, scratchMark } from "../dense/scratch";
import { Cells } from "./cells";
import { vector, Vector, vectorAt } from "./vector";

/**
 * Eight corners in logical order, and the right-handed trilinear map from the unit cube to them. Corner i + 2j + 4k is
 * the image of (i, j, k), and side 2 · axis + end is where the reference coordinate of that axis equals `end`.
 */
@unmanaged
export class Hexahedron {
  /** Corner 0 in the mesh's coordinates. Points are relative to it. */
  origin: Vector;
  points: Doubles;
  /** The map's coefficients of 1, u, v, uv, w, uw, vw and uvw. */
  terms: Doubles;

  @inline corner(c: i32): Vector {
    return vectorAt(this.points, c);
  }
  @inline term(c: i32): Vector {
    return vectorAt(this.terms, c);
  }

  /** The image of a reference point. */
  at(reference: Vector): Vector {
    const u = reference.x,
      v = reference.y,
      w = reference.z,
      x = this.term(1).times(u);
    x.add(v, this.term(2));
    x.add(u * v, this.term(3));
    x.add(w, this.term(4));
    x.add(u * w, this.term(5));
    x.add(v * w, this.term(6));
    x.add(u * v * w, this.term(7));
    return x;
  }

  /** A column of the Jacobian. */
  tangent(axis: i32, reference: Vector): Vector {
    const j = axis == 2 ? 0 : axis + 1,
      k = 3 - axis - j,
      own = 1 << axis,
      t = this.term(7).times(reference[j] * reference[k]);
    t.add(1, this.term(own));
    t.add(reference[j], this.term(own | (1 << j)));
    t.add(reference[k], this.term(own | (1 << k)));
    return t;
  }

  /** Writes the gradient of each reference coordinate, [coordinate][axis], and returns the Jacobian's determinant. */
  inverseJacobian(reference: Vector, rows: Doubles): f64 {
    const mark = scratchMark(),
      a = this.tangent(0, reference),
      b = this.tangent(1, reference),
      c = this.tangent(2, reference);
    const determinant = a.dot(b.cross(c));
    vectorAt(rows, 0).copy(b.cross(c));
    vectorAt(rows, 1).copy(c.cross(a));
    vectorAt(rows, 2).copy(a.cross(b));
    for (let k = 0; k < 3; k++) vectorAt(rows, k).scale(1 / determinant);
    releaseScratch(mark);
    return determinant;
  }

  /** The reference point of a point in or next to the cell, by Newton's method from the middle. */
  referenceOf(point: Vector): Vector {
    const reference = vector(0.5, 0.5, 0.5),
      mark = scratchMark();
    for (let step = 0, length: f64 = 1; step < 40 && length > 1e-9; step++) {
      const rows = scratch(9),
        miss = point.minus(this.at(reference));
      this.inverseJacobian(reference, rows);
      const change = vector(vectorAt(rows, 0).dot(miss), vectorAt(rows, 1).dot(miss), vectorAt(rows, 2).dot(miss));
      length = change.length;
      reference.add(length > 0.5 ? 0.5 / length : 1, change);
      releaseScratch(mark);
    }
    return reference;
  }
}

/** From eight points in logical order, relative to the first, which lies at `origin`. */
export function hexahedronThrough(origin: Vector, points: Doubles): Hexahedron {
  const hexahedron = scratchRecord<Hexahedron>(),
    terms = scratch(24);
  hexahedron.origin = origin;
  hexahedron.points = points;
  hexahedron.terms = terms;
  for (let k = 0; k < 3; k++) {
    const p = points.from(k),
      t = terms.from(k);
    t[0] = 0;
    t[3] = p[3];
    t[6] = p[6];
    t[12] = p[12];
    t[9] = p[9] - p[6] - p[3];
    t[15] = p[15] - p[12] - p[3];
    t[18] = p[18] - p[12] - p[6];
    t[21] = p[21] - p[18] - p[15] + p[12] - t[9];
  }
  return hexahedron;
}

/** From the mesh's vertex at each corner. */
export function hexahedronOf(cells: Cells, corners: Ints): Hexahedron {
  const origin = vectorAt(cells.coordinates, corners[0]),
    points = scratch(24);
  for (let c = 0; c < 8; c++) vectorAt(points, c).setDifference(vectorAt(cells.coordinates, corners[c]), origin);
  return hexahedronThrough(origin, points);
}

/** @inline */
function faceRing(cells: Cells, cell: i32, f: i32): Ints {
  return cells.faceVertices.from(cells.faceVertexOffsets[cells.faces[cells.faceOffsets[cell] + f]]);
}

/** The mesh's vertex at each corner of a cell with six quadrilateral faces. Its first face becomes side 4. */
export function logicalCorners(cells: Cells, cell: i32): Ints {
  const corners = scratchInts(8),
    base = faceRing(cells, cell, 0),
    looksOut = cells.faceCells[2 * cells.faces[cells.faceOffsets[cell]]] == cell;
  corners[0] = base[0];
  corners[1] = base[looksOut ? 3 : 1];
  corners[2] = base[looksOut ? 1 : 3];
  corners[3] = base[2];
  const lower = v128.load(changetype<usize>(corners));
  for (let f = 1; f < 6; f++) {
    const ring = faceRing(cells, cell, f);
    for (let k = 0, a = ring[3], atA = i32x4.bitmask(i32x4.eq(lower, i32x4.splat(a))); k < 4; k++) {
      const b = ring[k],
        atB = i32x4.bitmask(i32x4.eq(lower, i32x4.splat(b)));
      if ((atA == 0) != (atB == 0)) corners[4 + ctz(atA | atB)] = atA ? b : a;
      a = b;
      atA = atB;
    }
  }
  return corners;
}
