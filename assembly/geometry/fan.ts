import { Doubles } from "../dense/arrays";
import { scratchRecord } from "../dense/records";
import { scratch } from "../dense/scratch";
import { Polygon } from "./polygon";

/** Triangles from an apex to a run of edges. In that of edge a, x = apex + u (vertex a − apex) + v (vertex a + 1 − apex). */
@unmanaged
export class Fan {
  x: f64;
  y: f64;
  /** The edges from `first` up to, but not including, `last`. */
  first: i32;
  last: i32;
  slopes: Doubles;

  /** ∇u and then ∇v. */
  @inline slopesOf(a: i32): Doubles {
    return this.slopes.from(4 * a);
  }
  @inline u(a: i32, x: f64, y: f64): f64 {
    return this.slopes[4 * a] * (x - this.x) + this.slopes[4 * a + 1] * (y - this.y);
  }
  @inline v(a: i32, x: f64, y: f64): f64 {
    return this.slopes[4 * a + 2] * (x - this.x) + this.slopes[4 * a + 3] * (y - this.y);
  }

  /** The triangle that holds a point, or that it is least outside of. */
  locate(x: f64, y: f64): i32 {
    let best = this.first,
      deepest: f64 = -Infinity;
    for (let a = this.first; a < this.last; a++) {
      const u = this.u(a, x, y),
        v = this.v(a, x, y),
        depth = u < v ? u : v;
      if (depth > deepest) {
        best = a;
        deepest = depth;
      }
    }
    return best;
  }
}

export function fanOf(polygon: Polygon, x: f64, y: f64, first: i32, last: i32): Fan {
  const fan = scratchRecord<Fan>();
  fan.x = x;
  fan.y = y;
  fan.first = first;
  fan.last = last;
  fan.slopes = scratch(4 * last);
  for (let a = first; a < last; a++) {
    const ax = polygon.x[a] - x,
      ay = polygon.y[a] - y,
      bx = polygon.x[a + 1] - x,
      by = polygon.y[a + 1] - y;
    const perCross = 1 / (ax * by - ay * bx),
      slopes = fan.slopesOf(a);
    slopes[0] = by * perCross;
    slopes[1] = -bx * perCross;
    slopes[2] = -ay * perCross;
    slopes[3] = ax * perCross;
  }
  return fan;
}
