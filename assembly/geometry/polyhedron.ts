import { Doubles, Ints, none } from "../dense/arrays";
import { addScaled } from "../dense/products";
import { scratchRecord } from "../dense/records";
import { scratch, scratchInts, scratchZeros } from "../dense/scratch";
import { Cells } from "./cells";
import { polygonOf, triangulate } from "./polygon";
import { vector, Vector, vectorAt } from "./vector";

/**
 * A cell with its surface in triangles. Each face, flat or warped, is the fan about its vertex mean, or clipped ears
 * where that point does not see every edge. Both cells of a face cut it alike.
 */
@unmanaged
export class Polyhedron {
  size: i32;
  faceCount: i32;
  triangleCount: i32;
  /** The first vertex in the mesh's coordinates. Points are relative to it, which is exact far from zero too. */
  origin: Vector;
  /** The vertices, the vertex mean of each face, and that of the cell. */
  points: Doubles;
  /** The vertices of each face, counter-clockwise from outside. */
  ringOffsets: Ints;
  rings: Ints;
  /** Three points each, counter-clockwise from outside. A fan's triangles start at its centre. */
  triangles: Ints;
  /** The outward vector area of each triangle and of each face. */
  areas: Doubles;
  faceAreas: Doubles;
  volume: f64;

  @inline point(p: i32): Vector {
    return vectorAt(this.points, p);
  }
  @inline faceCentre(face: i32): Vector {
    return this.point(this.size + face);
  }
  @inline get centre(): Vector {
    return this.point(this.size + this.faceCount);
  }
  @inline ring(face: i32): Ints {
    return this.rings.from(this.ringOffsets[face]);
  }
  @inline ringSize(face: i32): i32 {
    return this.ringOffsets[face + 1] - this.ringOffsets[face];
  }
  @inline corner(triangle: i32, k: i32): Vector {
    return this.point(this.triangles[3 * triangle + k]);
  }
  @inline area(triangle: i32): Vector {
    return vectorAt(this.areas, triangle);
  }
  @inline faceArea(face: i32): Vector {
    return vectorAt(this.faceAreas, face);
  }
  /** The signed volume of the tetrahedron from the centre to a triangle. */
  @inline coneVolume(triangle: i32): f64 {
    return this.area(triangle).along(this.centre, this.corner(triangle, 0)) * (1.0 / 3);
  }

  @inline addTriangle(a: i32, b: i32, c: i32): Vector {
    const t = this.triangleCount++,
      area = this.area(t),
      corners = this.triangles.from(3 * t);
    corners[0] = a;
    corners[1] = b;
    corners[2] = c;
    area.setArea(this.point(a), this.point(b), this.point(c));
    return area;
  }

  isStarShaped(): bool {
    for (let t = 0; t < this.triangleCount; t++) if (!(this.coneVolume(t) > 0)) return false;
    return true;
  }

  centroid(): Vector {
    let x: f64 = 0,
      y: f64 = 0,
      z: f64 = 0;
    for (let t = 0; t < this.triangleCount; t++) {
      const a = this.corner(t, 0),
        b = this.corner(t, 1),
        c = this.corner(t, 2),
        volume = this.coneVolume(t);
      x += volume * (a.x + b.x + c.x);
      y += volume * (a.y + b.y + c.y);
      z += volume * (a.z + b.z + c.z);
    }
    const centroid = vector(x, y, z);
    centroid.scale(0.25 / this.volume);
    centroid.add(0.25, this.centre);
    return centroid;
  }

  /** Given a row for each vertex and each face centre, shares each centre's equally among its face's vertices. */
  shareCentres(rows: Doubles, width: i32): void {
    for (let face = 0; face < this.faceCount; face++) {
      const ring = this.ring(face),
        count = this.ringSize(face),
        row = rows.from((this.size + face) * width);
      for (let k = 0; k < count; k++) addScaled(rows.from(ring[k] * width), 1 / <f64>count, row, width);
    }
  }

  /** [vertex][axis]: ∮ φ n / volume, for any φ that is linear on the triangles and the vertex mean at face centres. */
  meanGradients(): Doubles {
    const means = scratchZeros(3 * this.size),
      third = 1 / (3 * this.volume);
    for (let face = 0, t = 0; face < this.faceCount; face++) {
      const ring = this.ring(face),
        count = this.ringSize(face);
      if (this.triangles[3 * t] < this.size) {
        for (const end = t + count - 2; t < end; t++)
          for (let k = 0; k < 3; k++) vectorAt(means, this.triangles[3 * t + k]).add(third, this.area(t));
        continue;
      }
      const whole = this.faceArea(face),
        share = 1 / <f64>count;
      for (let k = 0, before = this.area(t + count - 1); k < count; k++, t++) {
        const after = this.area(t),
          mean = vectorAt(means, ring[k]);
        mean.x += third * (before.x + after.x + share * whole.x);
        mean.y += third * (before.y + after.y + share * whole.y);
        mean.z += third * (before.z + after.z + share * whole.z);
        before = after;
      }
    }
    return means;
  }
}

/** The position of a value that is known to be in a list, four entries at a time. @inline */
export function positionIn(list: Ints, value: i32): i32 {
  const wanted = i32x4.splat(value);
  let first = -4,
    found = 0;
  while (found == 0) found = i32x4.bitmask(i32x4.eq(v128.load(changetype<usize>(list.from((first += 4)))), wanted));
  return first + ctz(found);
}

/** Whether the triangle from a face's centre to one of its edges is clearly the right way up. */
function isUpright(polyhedron: Polyhedron, t: i32, whole: Vector): bool {
  const edge = polyhedron.corner(t, 2).minus(polyhedron.corner(t, 1));
  return polyhedron.area(t).dot(whole) > 1e-6 * edge.length * whole.length * sqrt(whole.length);
}

/** Clips ears in the order in which the mesh stores the face, so that both of its cells get the same ones. */
function addEars(polyhedron: Polyhedron, cells: Cells, stored: Ints, face: i32, isReversed: bool): void {
  const ring = polyhedron.ring(face),
    count = polyhedron.ringSize(face),
    flat = scratch(2 * count),
    normal = vector(0, 0, 0),
    part = vector(0, 0, 0);
  for (let k = 2; k < count; k++) {
    part.setArea(
      vectorAt(cells.coordinates, stored[0]),
      vectorAt(cells.coordinates, stored[k - 1]),
      vectorAt(cells.coordinates, stored[k]),
    );
    normal.add(1, part);
  }
  let up = 0;
  for (let axis = 1; axis < 3; axis++) if (abs(normal[axis]) > abs(normal[up])) up = axis;
  for (let k = 0; k < count; k++) {
    flat[2 * k] = cells.point(stored[k])[(up + 1) % 3];
    flat[2 * k + 1] = cells.point(stored[k])[(up + 2) % 3] * copysign<f64>(1, normal[up]);
  }
  const ears = triangulate(polygonOf(flat, none<Ints>(), count)),
    last = count - 1;
  for (let k = 0; k < 3 * (count - 2); k += 3) {
    if (isReversed) polyhedron.addTriangle(ring[last - ears[k]], ring[last - ears[k + 2]], ring[last - ears[k + 1]]);
    else polyhedron.addTriangle(ring[ears[k]], ring[ears[k + 1]], ring[ears[k + 2]]);
  }
}

function addFace(
  polyhedron: Polyhedron,
  cells: Cells,
  vertices: Ints,
  stored: Ints,
  count: i32,
  face: i32,
  isReversed: bool,
): void {
  const ring = polyhedron.ring(face),
    first = polyhedron.triangleCount,
    share = 1 / <f64>count,
    whole = polyhedron.faceArea(face);
  polyhedron.ringOffsets[face + 1] = polyhedron.ringOffsets[face] + count;
  let x: f64 = 0,
    y: f64 = 0,
    z: f64 = 0;
  for (let k = 0; k < count; k++) {
    const a = positionIn(vertices, stored[k]),
      point = polyhedron.point(a);
    ring[isReversed ? count - 1 - k : k] = a;
    x += point.x;
    y += point.y;
    z += point.z;
  }
  polyhedron.faceCentre(face).set(share * x, share * y, share * z);
  x = y = z = 0;
  for (let k = 0; k < count; k++) {
    const area = polyhedron.addTriangle(polyhedron.size + face, ring[k], ring[k + 1 == count ? 0 : k + 1]);
    x += area.x;
    y += area.y;
    z += area.z;
  }
  whole.set(x, y, z);
  const ample = 1e-3 * whole.dot(whole);
  for (let t = first; t < first + count; t++) {
    if (polyhedron.area(t).dot(whole) > ample || isUpright(polyhedron, t, whole)) continue;
    polyhedron.triangleCount = first;
    addEars(polyhedron, cells, stored, face, isReversed);
    return;
  }
}

/** The vertices of an item, with room for faces that have `cornerCount` corners in all. */
function startPolyhedron(cells: Cells, item: i32, faceCount: i32, cornerCount: i32): Polyhedron {
  const polyhedron = scratchRecord<Polyhedron>(),
    n = cells.vertexCount(item),
    vertices = cells.verticesOf(item);
  polyhedron.size = n;
  polyhedron.faceCount = faceCount;
  polyhedron.triangleCount = 0;
  polyhedron.origin = vectorAt(cells.coordinates, vertices[0]);
  polyhedron.points = scratch(3 * (n + 2 * faceCount + 1 + cornerCount));
  polyhedron.faceAreas = polyhedron.points.from(3 * (n + faceCount + 1));
  polyhedron.areas = polyhedron.faceAreas.from(3 * faceCount);
  polyhedron.ringOffsets = scratchInts(faceCount + 1 + 4 * cornerCount);
  polyhedron.rings = polyhedron.ringOffsets.from(faceCount + 1);
  polyhedron.triangles = polyhedron.rings.from(cornerCount);
  polyhedron.ringOffsets[0] = 0;
  const centre = polyhedron.centre,
    share = 1 / <f64>n;
  centre.set(0, 0, 0);
  for (let a = 0; a < n; a++) {
    polyhedron.point(a).setDifference(vectorAt(cells.coordinates, vertices[a]), polyhedron.origin);
    centre.add(share, polyhedron.point(a));
  }
  return polyhedron;
}

export function cellPolyhedron(cells: Cells, cell: i32): Polyhedron {
  const faces = cells.faces.from(cells.faceOffsets[cell]),
    faceCount = cells.faceOffsets[cell + 1] - cells.faceOffsets[cell],
    offsets = cells.faceVertexOffsets;
  let cornerCount = 0,
    volume: f64 = 0;
  for (let f = 0; f < faceCount; f++) cornerCount += offsets[faces[f] + 1] - offsets[faces[f]];
  const polyhedron = startPolyhedron(cells, cell, faceCount, cornerCount);
  for (let f = 0; f < faceCount; f++) {
    const start = offsets[faces[f]],
      first = polyhedron.triangleCount;
    addFace(
      polyhedron,
      cells,
      cells.verticesOf(cell),
      cells.faceVertices.from(start),
      offsets[faces[f] + 1] - start,
      f,
      cells.faceCells[2 * faces[f]] != cell,
    );
    if (polyhedron.triangles[3 * first] >= polyhedron.size)
      volume += polyhedron.faceArea(f).along(polyhedron.centre, polyhedron.faceCentre(f)) * (1.0 / 3);
    else for (let t = first; t < polyhedron.triangleCount; t++) volume += polyhedron.coneVolume(t);
  }
  polyhedron.volume = volume;
  return polyhedron;
}

/** One facet as an open surface, cut as its cells cut it. */
export function facetSurface(facets: Cells, facet: i32): Polyhedron {
  const count = facets.vertexCount(facet),
    ring = facets.verticesOf(facet),
    surface = startPolyhedron(facets, facet, 1, count);
  addFace(surface, facets, ring, ring, count, 0, false);
  return surface;
}
