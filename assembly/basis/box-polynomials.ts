// Products of Legendre polynomials on a box round a polygon, and the vector functions that scalar ones give.
import { Doubles } from "../dense/arrays";
import { scratchRecord } from "../dense/records";
import { scratch } from "../dense/scratch";
import { add, addMul, dot2, mul, neg, splat, subMul } from "../dense/simd";
import { lengthOf, Polygon } from "../geometry/polygon";

/** The box [−1, 1]² in the coordinates (ξ, η) = ((x, y) · along − middle) / half, and likewise across. */
@unmanaged
export class Frame {
  /** Whether degrees count in each variable, not in total. Such a box follows the mesh's axes. */
  isTensor: bool;
  /** Per coordinate: its slopes in x and y, and its value at the centroid. */
  maps: Doubles;

  /** The dimension of the polynomials of a degree. */
  @inline size(degree: i32): i32 {
    return this.isTensor ? (degree + 1) * (degree + 1) : ((degree + 1) * (degree + 2)) >> 1;
  }
}

/** Total degrees do not depend on the axes, so their box is turned to fit: along the two vertices farthest apart. */
export function frameOf(polygon: Polygon, isTensor: bool): Frame {
  const frame = scratchRecord<Frame>(),
    x = polygon.x,
    y = polygon.y;
  frame.isTensor = isTensor;
  frame.maps = scratch(6);
  let alongX: f64 = 1,
    alongY: f64 = 0,
    longest: f64 = 0;
  for (let a = 1; !isTensor && a < polygon.size; a++) {
    for (let b = 0; b < a; b++) {
      const length = lengthOf(x[a] - x[b], y[a] - y[b]);
      if (length <= longest) continue;
      longest = length;
      alongX = (x[a] - x[b]) / length;
      alongY = (y[a] - y[b]) / length;
    }
  }
  for (let k = 0; k < 2; k++) {
    const dx = k == 0 ? alongX : -alongY,
      dy = k == 0 ? alongY : alongX;
    let low: f64 = Infinity,
      high: f64 = -Infinity;
    for (let a = 0; a < polygon.size; a++) {
      low = min(low, dx * x[a] + dy * y[a]);
      high = max(high, dx * x[a] + dy * y[a]);
    }
    frame.maps[3 * k] = (2 * dx) / (high - low);
    frame.maps[3 * k + 1] = (2 * dy) / (high - low);
    frame.maps[3 * k + 2] = -(high + low) / (high - low);
  }
  return frame;
}

/** Legendre polynomials of one of the frame's coordinates, as [degree][value, slope][point]. */
function legendreRows(map: Doubles, degree: i32, x: Doubles, y: Doubles, stride: i32): Doubles {
  const rows = scratch(2 * (degree + 1) * stride);
  rows.fill(stride, 1);
  rows.from(stride).fill(stride, 0);
  for (let k = 1; k <= degree; k++) {
    const now = rows.from(2 * k * stride),
      last = now.from(-2 * stride),
      before = rows.from(2 * max(k - 2, 0) * stride);
    const n = <f64>k,
      rise = splat((2 * n - 1) / n),
      fall = splat((n - 1) / n);
    for (let q = 0; q < stride; q += 2) {
      const t = add(dot2(map.twice0, map.twice1, x.pair(q), y.pair(q)), map.twice2);
      now.setPair(q, subMul(mul(mul(rise, t), last.pair(q)), fall, before.pair(q)));
      now.setPair(stride + q, addMul(mul(splat(n), last.pair(q)), t, last.pair(stride + q)));
    }
  }
  return rows;
}

/** Fills values [function][point] and gradients [function][axis][point], lower degrees first. */
export function polynomials(
  frame: Frame,
  degree: i32,
  x: Doubles,
  y: Doubles,
  stride: i32,
  values: Doubles,
  gradients: Doubles,
): void {
  const maps = frame.maps,
    along = legendreRows(maps, degree, x, y, stride),
    across = legendreRows(maps.from(3), degree, x, y, stride);
  const xiX = maps.twice(0),
    xiY = maps.twice(1),
    etaX = maps.twice(3),
    etaY = maps.twice(4);
  for (let level = 0, a = 0; level <= degree; level++) {
    for (let k = 0; k <= (frame.isTensor ? 2 * level : level); k++, a++) {
      const i = min(k, level),
        j = frame.isTensor ? min(level, 2 * level - k) : level - k;
      const f = along.from(2 * i * stride),
        g = across.from(2 * j * stride);
      const value = values.from(a * stride),
        slopeX = gradients.from(2 * a * stride),
        slopeY = slopeX.from(stride);
      for (let q = 0; q < stride; q += 2) {
        const byXi = mul(f.pair(stride + q), g.pair(q)),
          byEta = mul(f.pair(q), g.pair(stride + q));
        value.setPair(q, mul(f.pair(q), g.pair(q)));
        slopeX.setPair(q, dot2(byXi, byEta, xiX, etaX));
        slopeY.setPair(q, dot2(byXi, byEta, xiY, etaY));
      }
    }
  }
}

/** The vectors (∂φ/∂y, −∂φ/∂x), which have no divergence. */
export function setCurls(curls: Doubles, gradients: Doubles, count: i32, stride: i32): void {
  for (let a = 0; a < count; a++) {
    const gradient = gradients.from(2 * a * stride),
      curl = curls.from(2 * a * stride);
    for (let q = 0; q < stride; q += 2) {
      curl.setPair(q, gradient.pair(stride + q));
      curl.setPair(stride + q, neg(gradient.pair(q)));
    }
  }
}

/** The vectors (x, y) φ, and their divergences. */
export function setRadials(
  vectors: Doubles,
  divergences: Doubles,
  values: Doubles,
  gradients: Doubles,
  count: i32,
  x: Doubles,
  y: Doubles,
  stride: i32,
): void {
  for (let a = 0; a < count; a++) {
    const value = values.from(a * stride),
      gradient = gradients.from(2 * a * stride);
    const vector = vectors.from(2 * a * stride),
      divergence = divergences.from(a * stride);
    for (let q = 0; q < stride; q += 2) {
      const v = value.pair(q);
      vector.setPair(q, mul(x.pair(q), v));
      vector.setPair(stride + q, mul(y.pair(q), v));
      divergence.setPair(q, add(add(v, v), dot2(x.pair(q), y.pair(q), gradient.pair(q), gradient.pair(stride + q))));
    }
  }
}
