// Point location in a Delaunay triangulation of a convex hull, by walking.
import { Doubles, Ints } from "../dense/arrays";
import { nextCorner, previousCorner, Triangulation } from "./triangulation";

/** Square buckets over the nodes' box, each with a triangle to start from. */
@unmanaged
export class Locator {
  mesh: Triangulation;
  minX: f64;
  minY: f64;
  side: f64;
  columns: i32;
  rows: i32;
  starts: Ints;
  /** A point this near to the hull counts as on it. */
  tolerance: f64;

  startAt(x: f64, y: f64): i32 {
    const column = <i32>min(max((x - this.minX) / this.side, 0), <f64>(this.columns - 1));
    const row = <i32>min(max((y - this.minY) / this.side, 0), <f64>(this.rows - 1));
    return this.starts[row * this.columns + column];
  }

  /** As `walk`. A far point is drawn in first, since from there all nodes would round to one. */
  @inline find(start: i32, x: f64, y: f64): i32 {
    const dx = x - this.minX,
      dy = y - this.minY,
      distance = max(abs(dx), abs(dy)),
      reach = this.side * <f64>(this.columns + this.rows) * 100;
    if (distance <= reach) return walk(this.mesh, start, x, y);
    return walk(this.mesh, start, this.minX + dx * (reach / distance), this.minY + dy * (reach / distance));
  }
}

/** The triangle that holds a point, or else ~corner for an edge of the hull that it lies beyond. */
function walk(mesh: Triangulation, start: i32, x: f64, y: f64): i32 {
  let base = 4 * start;
  for (let step = 0; step <= mesh.triangleCount; step++) {
    const a = mesh.pointAt(base),
      b = mesh.pointAt(base + 1),
      c = mesh.pointAt(base + 2);
    const ax = a[0] - x,
      ay = a[1] - y,
      bx = b[0] - x,
      by = b[1] - y,
      cx = c[0] - x,
      cy = c[1] - y;
    // A bit for each edge that has the point on its right.
    let beyond = (<i32>(ax * by < ay * bx)) | ((<i32>(bx * cy < by * cx)) << 1) | ((<i32>(cx * ay < cy * ax)) << 2);
    if (beyond == 0) break;
    let corner = base + ctz(beyond);
    while (mesh.corner(corner).twin < 0) {
      beyond &= beyond - 1;
      if (beyond == 0) return ~corner;
      corner = base + ctz(beyond);
    }
    base = mesh.corner(corner).twin & ~3;
  }
  return base >> 2;
}

/** Where a point's foot lies on a corner's edge: 0 at its start, and 1 at its end. */
function footOn(mesh: Triangulation, corner: i32, point: Doubles): f64 {
  const a = mesh.pointAt(corner),
    b = mesh.pointAt(nextCorner(corner)),
    ex = b[0] - a[0],
    ey = b[1] - a[1];
  return ((point[0] - a[0]) * ex + (point[1] - a[1]) * ey) / (ex * ex + ey * ey);
}

/** The next edge of the hull, found by turning about their common node. */
function alongHull(mesh: Triangulation, corner: i32, isForward: bool): i32 {
  for (;;) {
    corner = isForward ? nextCorner(corner) : previousCorner(corner);
    if (mesh.corner(corner).twin < 0) break;
    corner = mesh.corner(corner).twin;
  }
  return corner;
}

/** Moves a point that lies beyond an edge of the hull to the hull's nearest point, and gives the triangle there. */
export function projectOnHull(mesh: Triangulation, corner: i32, point: Doubles): i32 {
  let t = footOn(mesh, corner, point);
  const isForward = t > 1;
  for (let step = 0; step < mesh.nodeCount && (isForward ? t > 1 : t < 0); step++) {
    corner = alongHull(mesh, corner, isForward);
    t = footOn(mesh, corner, point);
  }
  const a = mesh.pointAt(corner),
    b = mesh.pointAt(nextCorner(corner));
  for (let k = 0; k < 2; k++) point[k] = t >= 1 ? b[k] : a[k] + max(t, 0) * (b[k] - a[k]);
  return corner >> 2;
}

export function describeLocator(
  locator: Locator,
  mesh: Triangulation,
  minX: f64,
  minY: f64,
  side: f64,
  columns: i32,
  rows: i32,
  starts: Ints,
  tolerance: f64,
): void {
  locator.mesh = mesh;
  locator.minX = minX;
  locator.minY = minY;
  locator.side = side;
  locator.columns = columns;
  locator.rows = rows;
  locator.starts = starts;
  locator.tolerance = tolerance;
  for (let k = 0; k < rows * columns; k++) {
    const start = k == 0 ? 0 : starts[k % columns == 0 ? k - columns : k - 1];
    const found = walk(mesh, start, minX + (<f64>(k % columns) + 0.5) * side, minY + (<f64>(k / columns) + 0.5) * side);
    starts[k] = found < 0 ? ~found >> 2 : found;
  }
}
