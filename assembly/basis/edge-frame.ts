import { scratchRecord } from "../dense/records";
import { scratch } from "../dense/scratch";
import { lengthOf, Polygon } from "../geometry/polygon";

/** Where along edge a, from 0 to 1, the point nearest to (x, y) lies. */
function alongEdge(polygon: Polygon, a: i32, x: f64, y: f64): f64 {
  const ex = polygon.x[a + 1] - polygon.x[a],
    ey = polygon.y[a + 1] - polygon.y[a];
  return max<f64>(0, min<f64>(1, ((x - polygon.x[a]) * ex + (y - polygon.y[a]) * ey) / (ex * ex + ey * ey)));
}

function nearestEdge(polygon: Polygon, x: f64, y: f64): i32 {
  const px = polygon.x,
    py = polygon.y;
  let nearest = 0,
    least: f64 = Infinity;
  for (let a = 0; a < polygon.size; a++) {
    const t = alongEdge(polygon, a, x, y),
      end = t < 0.5 ? a : a + 1,
      fromEnd = t < 0.5 ? t : t - 1;
    const dx = px[end] - x + fromEnd * (px[a + 1] - px[a]),
      dy = py[end] - y + fromEnd * (py[a + 1] - py[a]);
    if (dx * dx + dy * dy < least) {
      nearest = a;
      least = dx * dx + dy * dy;
    }
  }
  return nearest;
}

/**
 * A polygon as a point sees it: the nearest edge lies on the x axis with the inside above, and its nearer end is the
 * origin. However close the point is to that edge or vertex, its offsets from them carry no round-off.
 */
@unmanaged
export class EdgeFrame {
  polygon: Polygon;
  /** The edge, its ends, and the x of the far one, which is negative if the edge starts there. */
  edge: i32;
  near: i32;
  far: i32;
  farX: f64;
  /** The direction of the x axis. */
  cosine: f64;
  sine: f64;
  /** The point. */
  x: f64;
  y: f64;

  static of(source: Polygon, x: f64, y: f64): EdgeFrame {
    const frame = scratchRecord<EdgeFrame>(),
      polygon = scratchRecord<Polygon>(),
      n = source.size;
    const edge = nearestEdge(source, x, y),
      length = source.edgeLength(edge),
      isFirst = alongEdge(source, edge, x, y) < 0.5;
    const cosine = -source.normalY(edge) / length,
      sine = source.normalX(edge) / length;
    frame.polygon = polygon;
    frame.edge = edge;
    frame.near = isFirst ? edge : source.next(edge);
    frame.far = isFirst ? source.next(edge) : edge;
    frame.farX = isFirst ? length : -length;
    frame.cosine = cosine;
    frame.sine = sine;
    const originX = source.x[frame.near],
      originY = source.y[frame.near];
    frame.x = (x - originX) * cosine + (y - originY) * sine;
    frame.y = (y - originY) * cosine - (x - originX) * sine;
    polygon.size = n;
    polygon.area = source.area;
    polygon.x = scratch(n + 2).from(1);
    polygon.y = scratch(n + 2).from(1);
    for (let a = -1; a <= n; a++) {
      const dx = source.x[a] - originX,
        dy = source.y[a] - originY,
        isFar = (a + n) % n == frame.far;
      polygon.x[a] = isFar ? frame.farX : dx * cosine + dy * sine;
      polygon.y[a] = isFar ? 0 : dy * cosine - dx * sine;
    }
    return frame;
  }

  /** The other neighbour of the origin. */
  @inline get other(): i32 {
    return this.farX > 0 ? this.near - 1 : this.near + 1;
  }

  /** The x of the nearest point of the edge. */
  @inline get foot(): f64 {
    return this.x * this.farX > 0 ? this.x : 0;
  }

  get distance(): f64 {
    return lengthOf(this.x - this.foot, this.y);
  }

  get isInside(): bool {
    const x = this.polygon.x[this.other],
      y = this.polygon.y[this.other];
    const isAbove = this.y > 0,
      isWithinOther = (this.x * y - this.y * x) * this.farX > 0;
    return y > 0 ? isAbove && isWithinOther : this.foot != 0 ? isAbove : isAbove || isWithinOther;
  }

  get hasStraightAngle(): bool {
    return abs(this.polygon.y[this.other]) < -1e-7 * this.polygon.x[this.other] * Math.sign(this.farX);
  }

  /** Moves the point to the bisector of the angle at the origin. */
  placeOnBisector(distance: f64): void {
    const x = this.polygon.x[this.other],
      y = this.polygon.y[this.other],
      side = Math.sign(this.farX);
    const cosine = (side * x) / lengthOf(x, y),
      sine = y / lengthOf(x, y);
    // (cos θ/2, sin θ/2) is along both (1 + cos θ, sin θ) and (sin θ, 1 − cos θ).
    const along = cosine > 0 ? (1 + cosine) * Math.sign(sine) : sine,
      up = cosine > 0 ? abs(sine) : 1 - cosine;
    this.x = (side * distance * along) / lengthOf(along, up);
    this.y = (distance * up) / lengthOf(along, up);
  }
}
