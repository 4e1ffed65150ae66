// The search for natural neighbours (Bowyer 1981; Watson 1981), for two points at a time.
import { Ints } from "../dense/arrays";
import { scratchRecord } from "../dense/records";
import { scratchBytes, scratchInts } from "../dense/scratch";
import { add, below, cross2, dot2, first, mul, second, splat, sub, subMul, where } from "../dense/simd";
import { nextCorner, previousCorner, Triangulation } from "./triangulation";

const MAX_NEIGHBOURS = 8192;
const NEIGHBOUR_BYTES: usize = 80,
  EDGE_BYTES: usize = 32;

/** A node, as seen from each of the two points. */
@unmanaged
export class Neighbour {
  x: v128;
  y: v128;
  squared: v128;
  /** The sum of its kites in the cavity's triangles. */
  area: v128;
  node: i32;
  index: i32;
}

/** An edge from a to b, with the cavity on its left. */
@unmanaged
export class Edge {
  /** The points whose search has come to it; afterwards, those whose cavity it bounds. */
  lanes: v128;
  a: Neighbour;
  b: Neighbour;
  twin: i32;

  @inline set(a: Neighbour, b: Neighbour, twin: i32, lanes: v128): void {
    this.lanes = lanes;
    this.a = a;
    this.b = b;
    this.twin = twin;
  }
}

/** @inline */
export function cross(a: Neighbour, b: Neighbour): v128 {
  return cross2(a.x, a.y, b.x, b.y);
}

/** The determinant of `inCircle`, expanded about a, with the triangle's sides taken from the mesh. */
function determinantAbout(mesh: Triangulation, a: Neighbour, b: Neighbour, c: Neighbour): v128 {
  const u = sub(mesh.point(b.node).pair0, mesh.point(a.node).pair0),
    v = sub(mesh.point(c.node).pair0, mesh.point(a.node).pair0);
  const ux = splat(first(u)),
    uy = splat(second(u)),
    vx = splat(first(v)),
    vy = splat(second(v));
  const sides = dot2(dot2(ux, uy, ux, uy), dot2(vx, vy, vx, vy), cross2(vx, vy, a.x, a.y), cross2(a.x, a.y, ux, uy));
  return subMul(sides, a.squared, cross2(ux, uy, vx, vy));
}

/** The same about the corner nearest to each point, which stays accurate for a small triangle far away. */
function carefulDeterminant(mesh: Triangulation, a: Neighbour, b: Neighbour, c: Neighbour): v128 {
  const aboutAOrB = where(
    below(a.squared, b.squared),
    determinantAbout(mesh, a, b, c),
    determinantAbout(mesh, b, c, a),
  );
  return where(below(c.squared, f64x2.pmin(a.squared, b.squared)), determinantAbout(mesh, c, a, b), aboutAOrB);
}

/** Whether the points lie inside the circle through a, b and c, which run counter-clockwise. @inline */
function inCircle(mesh: Triangulation, a: Neighbour, b: Neighbour, c: Neighbour): v128 {
  const own = mul(a.squared, cross(b, c));
  let determinant = add(own, dot2(b.squared, c.squared, cross(c, a), cross(a, b)));
  if (v128.any_true(below(f64x2.abs(determinant), mul(f64x2(1e-5, 1e-5), f64x2.abs(own)))))
    determinant = carefulDeterminant(mesh, a, b, c);
  return below(splat(0), determinant);
}

/** The triangles whose circumcircles hold a point, as far as no wall hides them. They form a tree. */
@unmanaged
export class Cavity {
  mesh: Triangulation;
  /** The points are given relative to this one. */
  originX: f64;
  originY: f64;
  /** The neighbours of either point. The corners of the first triangle come first. */
  size: i32;
  capacity: i32;
  /** The edges that bound either cavity. */
  rimSize: i32;
  private rim: Ints;
  private neighbours: usize;
  private edges: usize;

  @inline neighbour(i: i32): Neighbour {
    return changetype<Neighbour>(this.neighbours + <usize>i * NEIGHBOUR_BYTES);
  }
  /** The edges of the first triangle come first. */
  @inline edge(i: i32): Edge {
    return changetype<Edge>(this.edges + <usize>i * EDGE_BYTES);
  }
  @inline rimEdge(i: i32): Edge {
    return changetype<Edge>(this.rim[i]);
  }

  static on(mesh: Triangulation): Cavity {
    const cavity = scratchRecord<Cavity>(),
      capacity = min(2 * mesh.nodeCount + 8, MAX_NEIGHBOURS);
    cavity.mesh = mesh;
    cavity.originX = cavity.originY = 0;
    cavity.capacity = capacity;
    cavity.rim = scratchInts(2 * capacity);
    cavity.neighbours = scratchBytes(<u64>capacity * NEIGHBOUR_BYTES);
    cavity.edges = scratchBytes(<u64>capacity * 2 * EDGE_BYTES);
    return cavity;
  }

  @inline private place(index: i32, node: i32, x: v128, y: v128): Neighbour {
    const neighbour = this.neighbour(index),
      point = this.mesh.point(node);
    const dx = sub(splat(point[0] - this.originX), x),
      dy = sub(splat(point[1] - this.originY), y);
    neighbour.x = dx;
    neighbour.y = dy;
    neighbour.squared = dot2(dx, dy, dx, dy);
    neighbour.node = node;
    neighbour.index = index;
    return neighbour;
  }

  /** Starts from a triangle, which must be in both cavities. */
  start(triangle: i32, x: v128, y: v128): void {
    const mesh = this.mesh,
      all = i64x2.splat(-1);
    const p = mesh.corner(4 * triangle),
      q = mesh.corner(4 * triangle + 1),
      r = mesh.corner(4 * triangle + 2);
    const a = this.place(0, p.node, x, y),
      b = this.place(1, q.node, x, y),
      c = this.place(2, r.node, x, y);
    a.area = splat(p.kite);
    b.area = splat(q.kite);
    c.area = splat(r.kite);
    this.edge(0).set(a, b, p.twin, all);
    this.edge(1).set(b, c, q.twin, all);
    this.edge(2).set(c, a, r.twin, all);
  }

  /**
   * Spreads from the first triangle. Each step writes the triangle beyond an edge, and keeps it by advancing the
   * counts, since a branch there could not be predicted. False if there are too many neighbours.
   */
  grow(x: v128, y: v128): bool {
    const mesh = this.mesh,
      rim = this.rim,
      limit = this.capacity - 1;
    let size = 3,
      rimSize = 0;
    for (let e = 0; e < 2 * size - 3 && size < limit; e++) {
      const edge = this.edge(e),
        a = edge.a,
        b = edge.b,
        twin = edge.twin;
      if (twin < 0) {
        rim[rimSize++] = changetype<i32>(edge);
        continue;
      }
      const atB = mesh.corner(twin),
        atA = mesh.corner(nextCorner(twin)),
        atC = mesh.corner(previousCorner(twin));
      const c = this.place(size, atC.node, x, y);
      const inside = v128.and(edge.lanes, inCircle(mesh, a, c, b)),
        stopped = v128.andnot(edge.lanes, inside);
      a.area = add(a.area, v128.and(inside, splat(atA.kite)));
      b.area = add(b.area, v128.and(inside, splat(atB.kite)));
      c.area = v128.and(inside, splat(atC.kite));
      this.edge(2 * size - 3).set(a, c, atA.twin, inside);
      this.edge(2 * size - 2).set(c, b, atC.twin, inside);
      edge.lanes = stopped;
      rim[rimSize] = changetype<i32>(edge);
      rimSize += <i32>v128.any_true(stopped);
      size += <i32>v128.any_true(inside);
    }
    this.size = size;
    this.rimSize = rimSize;
    return size < limit;
  }
}
