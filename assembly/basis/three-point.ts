// The three-point family (Floater, Hormann and Kós 2006), whose members differ in a function f of the distance r.
import { Doubles } from "../dense/arrays";
import { scratchBytes } from "../dense/scratch";
import { add, addMul, cross2, dot2, inverse, mul, splat, sub, subMul } from "../dense/simd";
import { Polygon } from "../geometry/polygon";
import { Table } from "../table/table";
import { normalise } from "./normalise";
import { radialPair } from "./spokes";

/** For a pair of points: the vector s to a vertex, f and g = f / r² with their gradients as multiples of s, and w. */
@unmanaged
class Corner {
  x: v128;
  y: v128;
  f: v128;
  fSlope: v128;
  g: v128;
  gSlope: v128;
  w: v128;
  wx: v128;
  wy: v128;

  @inline at(a: i32): Corner {
    return changetype<Corner>(changetype<usize>(this) + <usize>a * offsetof<Corner>());
  }

  /** Adds an edge's part (f of the other end − g C) / S, for the dot product C and cross product S of its spokes. */
  @inline addEdge(other: Corner, cosine: v128, perSine: v128, sineX: v128, sineY: v128): void {
    const part = mul(subMul(other.f, this.g, cosine), perSine);
    const own = subMul(this.g, this.gSlope, cosine),
      far = add(other.fSlope, this.g);
    this.w = add(this.w, part);
    this.wx = addMul(this.wx, perSine, subMul(dot2(own, far, this.x, other.x), part, sineX));
    this.wy = addMul(this.wy, perSine, subMul(dot2(own, far, this.y, other.y), part, sineY));
  }
}

/** The coordinates inside a strictly convex polygon, for a recipe's radial function. */
export function threePoint(radial: Doubles, polygon: Polygon, table: Table): void {
  const n = polygon.size,
    stride = table.stride,
    corners = changetype<Corner>(scratchBytes(<u64>n * offsetof<Corner>()));
  for (let q = 0; q < stride; q += 2) {
    const x = table.points.pair(q),
      y = table.points.pair(stride + q);
    for (let a = 0; a < n; a++) {
      const c = corners.at(a),
        sx = sub(polygon.x.twice(a), x),
        sy = sub(polygon.y.twice(a), y),
        squared = dot2(sx, sy, sx, sy);
      c.x = sx;
      c.y = sy;
      c.w = c.wx = c.wy = splat(0);
      const perSquared = inverse(squared);
      c.f = radialPair(radial, n, q, table.count, a, 0);
      c.fSlope = f64x2.neg(mul(radialPair(radial, n, q, table.count, a, 1), f64x2.sqrt(perSquared)));
      c.g = mul(c.f, perSquared);
      c.gSlope = mul(addMul(c.fSlope, splat(2), c.g), perSquared);
    }
    for (let a = 0, s = corners.at(n - 1); a < n; s = corners.at(a++)) {
      const r = corners.at(a),
        cosine = dot2(s.x, s.y, r.x, r.y),
        perSine = inverse(cross2(s.x, s.y, r.x, r.y));
      const sineX = sub(s.y, r.y),
        sineY = sub(r.x, s.x);
      s.addEdge(r, cosine, perSine, sineX, sineY);
      r.addEdge(s, cosine, perSine, sineX, sineY);
    }
    let sum = splat(0),
      sumX = sum,
      sumY = sum;
    for (
      let a = 0, value = table.values.from(q), gradient = table.gradients.from(q);
      a < n;
      a++, value = value.from(stride), gradient = gradient.from(2 * stride)
    ) {
      const c = corners.at(a);
      value.setPair(0, c.w);
      gradient.setPair(0, c.wx);
      gradient.setPair(stride, c.wy);
      sum = add(sum, c.w);
      sumX = add(sumX, c.wx);
      sumY = add(sumY, c.wy);
    }
    normalise(table, n, q, sum, sumX, sumY);
  }
}

/** The member f = r², in which an edge gives each of its ends the cotangent of the opposite angle. */
export function discreteHarmonic(polygon: Polygon, table: Table): void {
  const n = polygon.size,
    stride = table.stride,
    cornerX = polygon.x,
    cornerY = polygon.y;
  for (let q = 0; q < stride; q += 2) {
    const x = table.points.pair(q),
      y = table.points.pair(stride + q),
      firstValue = table.values.from(q),
      firstGradient = table.gradients.from(q);
    let sx = sub(cornerX.twice0, x),
      sy = sub(cornerY.twice0, y),
      end = splat(0),
      endX = end,
      endY = end,
      sum = end,
      sumX = end,
      sumY = end;
    for (
      let a = 1, value = firstValue, gradient = firstGradient;
      a <= n;
      a++, value = value.from(stride), gradient = gradient.from(2 * stride)
    ) {
      const rx = sub(cornerX.twice(a), x),
        ry = sub(cornerY.twice(a), y),
        ex = sub(rx, sx),
        ey = sub(ry, sy);
      const perSine = inverse(cross2(sx, sy, rx, ry)),
        px = mul(ex, perSine),
        py = mul(ey, perSine),
        start = dot2(px, py, rx, ry);
      const w = add(end, start),
        wx = addMul(sub(endX, px), start, py),
        wy = subMul(sub(endY, py), start, px);
      value.setPair(0, w);
      gradient.setPair(0, wx);
      gradient.setPair(stride, wy);
      sum = add(sum, w);
      sumX = add(sumX, wx);
      sumY = add(sumY, wy);
      end = f64x2.neg(dot2(px, py, sx, sy));
      endX = addMul(px, end, py);
      endY = subMul(py, end, px);
      sx = rx;
      sy = ry;
    }
    firstValue.addPair(0, end);
    firstGradient.addPair(0, endX);
    firstGradient.addPair(stride, endY);
    normalise(table, n, q, add(sum, end), add(sumX, endX), add(sumY, endY));
  }
}
