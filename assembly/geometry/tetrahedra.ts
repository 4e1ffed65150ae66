import { Doubles, Ints } from "../dense/arrays";
import { scratchRecord } from "../dense/records";
import { scratch, scratchInts } from "../dense/scratch";
import { Polyhedron } from "./polyhedron";
import { Vector, vectorAt } from "./vector";

/** A small mesh of tetrahedra inside one cell. They may be of either hand. */
@unmanaged
export class Tetrahedra {
  count: i32;
  points: Doubles;
  /** Four points each. */
  corners: Ints;
  volumes: Doubles;
  gradients: Doubles;

  @inline node(t: i32, k: i32): i32 {
    return this.corners[4 * t + k];
  }
  @inline corner(t: i32, k: i32): Vector {
    return vectorAt(this.points, this.node(t, k));
  }
  /** Of the barycentric coordinate of corner k. */
  @inline gradient(t: i32, k: i32): Vector {
    return vectorAt(this.gradients, 4 * t + k);
  }
  @inline barycentric(t: i32, k: i32, x: Vector): f64 {
    return this.gradient(t, k).along(this.corner(t, k ^ 1), x);
  }

  /** Among `count` tetrahedra from `first` on, the one whose least barycentric coordinate of x is largest. */
  find(x: Vector, first: i32, count: i32): i32 {
    let best = first,
      largest: f64 = -Infinity;
    for (let t = first; t < first + count && largest < 0; t++) {
      let least: f64 = Infinity;
      for (let k = 3; k >= 0 && least > largest; k--) least = min(least, this.barycentric(t, k, x));
      if (least > largest) {
        best = t;
        largest = least;
      }
    }
    return best;
  }
}

export function tetrahedraOf(points: Doubles, corners: Ints, count: i32): Tetrahedra {
  const mesh = scratchRecord<Tetrahedra>();
  mesh.count = count;
  mesh.points = points;
  mesh.corners = corners;
  mesh.volumes = scratch(count);
  mesh.gradients = scratch(12 * count);
  for (let t = 0; t < count; t++) {
    const a = mesh.corner(t, 0),
      b = mesh.corner(t, 1),
      c = mesh.corner(t, 2),
      d = mesh.corner(t, 3);
    mesh.gradient(t, 0).setArea(b, d, c);
    mesh.gradient(t, 1).setArea(a, c, d);
    mesh.gradient(t, 2).setArea(a, d, b);
    mesh.gradient(t, 3).setArea(a, b, c);
    const thrice = mesh.gradient(t, 3).along(a, d),
      scale = 1 / thrice;
    mesh.volumes[t] = abs(thrice) / 3;
    for (let k = 0; k < 4; k++) mesh.gradient(t, k).scale(scale);
  }
  return mesh;
}

/** Each triangle of the surface, joined to the cell's centre as its fourth corner. */
export function conesOf(polyhedron: Polyhedron): Tetrahedra {
  const corners = scratchInts(4 * polyhedron.triangleCount);
  for (let t = 0; t < polyhedron.triangleCount; t++) {
    for (let k = 0; k < 3; k++) corners[4 * t + k] = polyhedron.triangles[3 * t + k];
    corners[4 * t + 3] = polyhedron.size + polyhedron.faceCount;
  }
  return tetrahedraOf(polyhedron.points, corners, polyhedron.triangleCount);
}
