// Polynomials on a plane cell. Monomials are listed by degree: 1, ξ, η, ξ², ξη, η², …
import { Doubles } from "../dense/arrays";
import { scratchRecord } from "../dense/records";
import { scratch } from "../dense/scratch";
import { addMul, dot2, mul, splat } from "../dense/simd";
import { Polygon } from "../geometry/polygon";

/** The dimension of the polynomials of a degree, which is 0 for a negative one. @inline */
export function monomialCount(degree: i32): i32 {
  return degree < 0 ? 0 : ((degree + 1) * (degree + 2)) >> 1;
}

/** The variables of the monomials, from a cell's centred coordinates: ξ = xiX x and η = etaX x + etaY y. */
@unmanaged
export class Frame {
  xiX: f64;
  etaX: f64;
  etaY: f64;
}

/**
 * The frame in which the polygon has the second moments of the unit disc. Monomials are then as well conditioned on a
 * thin, slanted cell as on a round one.
 */
export function inertiaFrame(polygon: Polygon): Frame {
  const x = polygon.x,
    y = polygon.y,
    frame = scratchRecord<Frame>(),
    perArea = 1 / polygon.area;
  let xx: f64 = 0,
    xy: f64 = 0,
    yy: f64 = 0;
  for (let a = 0; a < polygon.size; a++) {
    const share = (x[a] * y[a + 1] - y[a] * x[a + 1]) * perArea;
    xx += share * (x[a] * x[a] + x[a] * x[a + 1] + x[a + 1] * x[a + 1]);
    xy += share * (x[a] * y[a] + (x[a] * y[a + 1] + x[a + 1] * y[a]) / 2 + x[a + 1] * y[a + 1]);
  }
  const shear = xy / xx;
  for (let a = 0; a < polygon.size; a++) {
    const from = y[a] - shear * x[a],
      to = y[a + 1] - shear * x[a + 1];
    yy += (x[a] * to - from * x[a + 1]) * perArea * (from * from + from * to + to * to);
  }
  frame.xiX = sqrt(3 / xx);
  frame.etaY = sqrt(3 / yy);
  frame.etaX = -shear * frame.etaY;
  return frame;
}

/** [monomial][point] on the scratch stack. The points are a row of x and a row of y, of an even length. */
export function monomials(frame: Frame, degree: i32, points: Doubles, stride: i32): Doubles {
  const rows = scratch(monomialCount(degree) * stride);
  for (let q = 0; q < stride; q += 2) {
    const x = points.pair(q),
      xi = mul(splat(frame.xiX), x),
      eta = dot2(splat(frame.etaX), splat(frame.etaY), x, points.pair(stride + q));
    let from = rows.from(q),
      to = from.from(stride);
    from.setPair(0, splat(1));
    for (let d = 1; d <= degree; d++, to = to.from(stride)) {
      let lower = xi;
      for (let j = 0; j < d; j++, from = from.from(stride), to = to.from(stride)) {
        lower = from.pair0;
        to.setPair(0, mul(xi, lower));
      }
      to.setPair(0, mul(eta, lower));
    }
  }
  return rows;
}

/**
 * Writes [monomial][axis][column] from [monomial][column], for rows of an even length. The rows may be values at
 * points or anything else that is linear in the monomials, and are read only below the highest degree.
 */
export function monomialGradients(frame: Frame, degree: i32, rows: Doubles, stride: i32, gradients: Doubles): void {
  gradients.fill(2 * stride, 0);
  for (let d = 1, m = 1; d <= degree; d++) {
    for (let j = 0; j <= d; j++, m++) {
      // ξ^(d − j) η^j; where a power is 0, any row will do.
      const byXi = rows.from((j < d ? m - d : 0) * stride),
        byEta = rows.from((j > 0 ? m - d - 1 : 0) * stride);
      const xiX = splat(<f64>(d - j) * frame.xiX),
        etaX = splat(<f64>j * frame.etaX),
        etaY = splat(<f64>j * frame.etaY);
      const gradient = gradients.from(2 * m * stride);
      for (let q = 0; q < stride; q += 2) {
        gradient.setPair(q, addMul(mul(xiX, byXi.pair(q)), etaX, byEta.pair(q)));
        gradient.setPair(stride + q, mul(etaY, byEta.pair(q)));
      }
    }
  }
}

/** Multiplies the coefficients of a polynomial of the given degree by c + a x + b y. Those of the next degree must be 0. */
export function multiplyByLinear(frame: Frame, coefficients: Doubles, degree: i32, c: f64, a: f64, b: f64): void {
  const byEta = b / frame.etaY,
    byXi = (a - byEta * frame.etaX) / frame.xiX;
  for (let d = degree, m = monomialCount(degree) - 1; d >= 0; d--) {
    for (let j = d; j >= 0; j--, m--) {
      coefficients[m + d + 1] += byXi * coefficients[m];
      coefficients[m + d + 2] += byEta * coefficients[m];
      coefficients[m] *= c;
    }
  }
}
