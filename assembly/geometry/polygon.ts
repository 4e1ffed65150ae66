import { Doubles, Ints } from "../dense/arrays";
import { scratchRecord } from "../dense/records";
import { scratch, scratchInts } from "../dense/scratch";
import { Cells } from "./cells";

/** A counter-clockwise polygon, in coordinates centred on its centroid. Edge a runs from vertex a to a + 1. */
@unmanaged
export class Polygon {
  size: i32;
  /** Indexed from −1 to size, wrapping round at both ends. */
  x: Doubles;
  y: Doubles;
  /** The centroid, in the mesh's coordinates. */
  originX: f64;
  originY: f64;
  area: f64;

  @inline next(a: i32): i32 {
    return a + 1 == this.size ? 0 : a + 1;
  }
  /** The outward normal of edge a, times the edge's length. */
  @inline normalX(a: i32): f64 {
    return this.y[a + 1] - this.y[a];
  }
  @inline normalY(a: i32): f64 {
    return this.x[a] - this.x[a + 1];
  }
  @inline edgeLength(a: i32): f64 {
    return lengthOf(this.normalX(a), this.normalY(a));
  }
  /** The mean gradient of any function that is 1 at vertex a, 0 at the others and linear on edges: ∮ φ n / area. */
  @inline meanGradientX(a: i32): f64 {
    return (this.y[a + 1] - this.y[a - 1]) * (0.5 / this.area);
  }
  @inline meanGradientY(a: i32): f64 {
    return (this.x[a - 1] - this.x[a + 1]) * (0.5 / this.area);
  }

  /** Twice the signed area of the triangle of three vertices. */
  turn(a: i32, b: i32, c: i32): f64 {
    const x = this.x,
      y = this.y;
    return (x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a]);
  }

  diameter(): f64 {
    let largest: f64 = 0;
    for (let a = 1; a < this.size; a++) {
      for (let b = 0; b < a; b++) {
        const dx = this.x[a] - this.x[b],
          dy = this.y[a] - this.y[b];
        if (dx * dx + dy * dy > largest) largest = dx * dx + dy * dy;
      }
    }
    return sqrt(largest);
  }

  /** Whether the centroid sees every edge from inside, and none edge-on. */
  hasFan(): bool {
    for (let a = 0; a < this.size; a++) {
      const cross = this.x[a] * this.y[a + 1] - this.y[a] * this.x[a + 1];
      if (cross > 1e-3 * this.area) continue;
      if (!(cross * this.area > 0) || cross < 1e-3 * this.area * this.shareOfEdge(a)) return false;
    }
    return true;
  }

  /** At most the edge's share of the perimeter, from cheap 1-norms. */
  private shareOfEdge(a: i32): f64 {
    const edge = abs(this.normalX(a)) + abs(this.normalY(a));
    return edge / (<f64>this.size * (edge + abs(this.x[a]) + abs(this.y[a])));
  }
}

export function lengthOf(x: f64, y: f64): f64 {
  return sqrt(x * x + y * y);
}

/** The polygon through the listed points of a flat array, or through its first ones if there is no list. */
export function polygonOf(coordinates: Doubles, vertices: Ints, size: i32): Polygon {
  const x = scratch(size + 2).from(1),
    y = scratch(size + 2).from(1);
  const start = coordinates.from(vertices.exists ? 2 * vertices[0] : 0);
  for (let a = 0; a < size; a++) {
    const point = coordinates.from(2 * (vertices.exists ? vertices[a] : a));
    x[a] = point[0] - start[0];
    y[a] = point[1] - start[1];
  }
  let twiceArea: f64 = 0,
    momentX: f64 = 0,
    momentY: f64 = 0;
  for (let a = 1; a + 1 < size; a++) {
    const cross = x[a] * y[a + 1] - y[a] * x[a + 1];
    twiceArea += cross;
    momentX += cross * (x[a] + x[a + 1]);
    momentY += cross * (y[a] + y[a + 1]);
  }
  const polygon = scratchRecord<Polygon>();
  polygon.originX = start[0] + momentX / (3 * twiceArea);
  polygon.originY = start[1] + momentY / (3 * twiceArea);
  // Shifting by the rounded origin keeps origin + x exact far from zero.
  const shiftX = polygon.originX - start[0],
    shiftY = polygon.originY - start[1];
  for (let a = 0; a < size; a++) {
    x[a] -= shiftX;
    y[a] -= shiftY;
  }
  x[-1] = x[size - 1];
  y[-1] = y[size - 1];
  x[size] = x[0];
  y[size] = y[0];
  polygon.size = size;
  polygon.x = x;
  polygon.y = y;
  polygon.area = twiceArea / 2;
  return polygon;
}

export function cellPolygon(cells: Cells, cell: i32): Polygon {
  return polygonOf(cells.coordinates, cells.verticesOf(cell), cells.vertexCount(cell));
}

/** Area over squared sides for the ear at ring[k]; negative if it is no ear. */
function earQuality(polygon: Polygon, ring: Ints, count: i32, k: i32): f64 {
  const a = ring[(k + count - 1) % count],
    b = ring[k],
    c = ring[(k + 1) % count];
  const x = polygon.x,
    y = polygon.y;
  const area = polygon.turn(a, b, c);
  if (!(area > 0)) return -2;
  const slack = -1e-10 * area;
  for (let i = 2; i + 1 < count; i++) {
    const p = ring[(k + i) % count];
    const isCorner = (x[p] == x[a] && y[p] == y[a]) || (x[p] == x[b] && y[p] == y[b]) || (x[p] == x[c] && y[p] == y[c]);
    if (!isCorner && polygon.turn(a, b, p) >= slack && polygon.turn(b, c, p) >= slack && polygon.turn(c, a, p) >= slack)
      return -1;
  }
  const sides =
    lengthOf(x[a] - x[b], y[a] - y[b]) + lengthOf(x[b] - x[c], y[b] - y[c]) + lengthOf(x[c] - x[a], y[c] - y[a]);
  return area / (sides * sides);
}

/** The size − 2 triangles of any simple polygon, as vertex triples, by clipping the best-shaped ear first. */
export function triangulate(polygon: Polygon): Ints {
  const n = polygon.size;
  const triangles = scratchInts(3 * (n - 2)),
    ring = scratchInts(n);
  for (let a = 0; a < n; a++) ring[a] = a;
  for (let count = n; count >= 3; count--) {
    let best = 0,
      bestQuality: f64 = -3;
    for (let k = 0; k < count; k++) {
      const quality = earQuality(polygon, ring, count, k);
      if (quality > bestQuality) {
        best = k;
        bestQuality = quality;
      }
    }
    for (let i = 0; i < 3; i++) triangles[3 * (n - count) + i] = ring[(best + count - 1 + i) % count];
    for (let k = best; k + 1 < count; k++) ring[k] = ring[k + 1];
  }
  return triangles;
}
