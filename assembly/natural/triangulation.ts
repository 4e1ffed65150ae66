import { Doubles, Ints } from "../dense/arrays";

/** A triangle's corner, and the edge from it to the next one counter-clockwise. Corner k of triangle t has the number 4 t + k. */
@unmanaged
export class Corner {
  node: i32;
  /** The corner whose edge is the same one reversed, or −1 at a wall: a boundary, a crack or an interface. */
  twin: i32;
  /** Eight times the signed area of the part of the node's Voronoi cell that the triangle accounts for. */
  kite: f64;
}

/** @inline */
export function nextCorner(corner: i32): i32 {
  return corner + select(-2, 1, corner & 2);
}

/** @inline */
export function previousCorner(corner: i32): i32 {
  return corner + select(-1, 2, corner & 3);
}

/** Triangles whose edges, except the walls, are Delaunay. Each fills one cache line. */
@unmanaged
export class Triangulation {
  nodeCount: i32;
  triangleCount: i32;
  coordinates: Doubles;
  corners: usize;
  /** The squared length of each node's shortest edge. */
  spacings: Doubles;

  @inline corner(number: i32): Corner {
    return changetype<Corner>(this.corners + ((<usize>number) << 4));
  }
  @inline point(node: i32): Doubles {
    return this.coordinates.from(2 * node);
  }
  @inline pointAt(corner: i32): Doubles {
    return this.point(this.corner(corner).node);
  }
}

/** `triangles` and `twins` number the corners 3 t + k. `corners` has 64 bytes per triangle. */
export function describeTriangulation(
  mesh: Triangulation,
  nodeCount: i32,
  coordinates: Doubles,
  triangleCount: i32,
  triangles: Ints,
  twins: Ints,
  corners: usize,
  spacings: Doubles,
): void {
  mesh.spacings = spacings;
  spacings.fill(nodeCount, Infinity);
  mesh.nodeCount = nodeCount;
  mesh.triangleCount = triangleCount;
  mesh.coordinates = coordinates;
  mesh.corners = corners;
  for (let t = 0; t < triangleCount; t++) {
    const nodes = triangles.from(3 * t),
      a = mesh.point(nodes[0]),
      b = mesh.point(nodes[1]),
      c = mesh.point(nodes[2]);
    const twiceArea = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    for (let k = 0; k < 3; k++) {
      const corner = mesh.corner(4 * t + k),
        twin = twins[3 * t + k];
      const p = mesh.point(nodes[k]),
        q = mesh.point(nodes[(k + 1) % 3]),
        r = mesh.point(nodes[(k + 2) % 3]);
      const ux = q[0] - p[0],
        uy = q[1] - p[1],
        vx = r[0] - p[0],
        vy = r[1] - p[1],
        wx = r[0] - q[0],
        wy = r[1] - q[1];
      spacings[nodes[k]] = min(spacings[nodes[k]], min(ux * ux + uy * uy, vx * vx + vy * vy));
      corner.node = nodes[k];
      corner.twin = twin < 0 ? -1 : twin + twin / 3;
      // Each of the two sides, squared, times the cotangent of the angle opposite.
      corner.kite = ((ux * ux + uy * uy) * (vx * wx + vy * wy) - (vx * vx + vy * vy) * (ux * wx + uy * wy)) / twiceArea;
    }
  }
}
