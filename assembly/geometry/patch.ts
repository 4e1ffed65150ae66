// Rational tensor-product B-spline patches.
import { Doubles } from "../dense/arrays";
import { addScaled } from "../dense/products";
import { scratch } from "../dense/scratch";

/**
 * The B-splines that do not vanish at t, and then their slopes, by the recurrence of Cox and de Boor. Returns the number
 * of the first. The last span includes its end.
 */
function splinesAt(knots: Doubles, count: i32, degree: i32, t: f64, values: Doubles): i32 {
  const slopes = values.from(degree + 1);
  let span = degree;
  while (span + 1 < count && knots[span + 1] <= t && knots[span + 1] < knots[count]) span++;
  values[0] = 1;
  for (let p = 1; p <= degree; p++) {
    let carried: f64 = 0,
      shareBefore: f64 = 0;
    for (let r = 0; r < p; r++) {
      const low = knots[span + r + 1 - p],
        high = knots[span + r + 1],
        share = values[r] / (high - low);
      values[r] = carried + (high - t) * share;
      slopes[r] = <f64>p * (shareBefore - share);
      carried = (t - low) * share;
      shareBefore = share;
    }
    values[p] = carried;
    slopes[p] = <f64>p * shareBefore;
  }
  return span - degree;
}

/**
 * Writes x, ∂x/∂u and ∂x/∂v for each pair of the given u and v. The net is [row][column][w x, w y, w z, w], with u
 * running over the rows.
 */
export function samplePatch(
  net: Doubles,
  rows: i32,
  columns: i32,
  knotsU: Doubles,
  degreeU: i32,
  knotsV: Doubles,
  degreeV: i32,
  us: Doubles,
  countU: i32,
  vs: Doubles,
  countV: i32,
  samples: Doubles,
): void {
  const inU = scratch(2 * degreeU + 2),
    inV = scratch(2 * degreeV + 2),
    width = 4 * columns,
    curves = scratch(2 * width),
    sums = scratch(12);
  for (let i = 0, sample = samples; i < countU; i++) {
    // The nets of the curve at this u, and of its derivative.
    const firstRow = splinesAt(knotsU, rows, degreeU, us[i], inU);
    curves.fill(2 * width, 0);
    for (let r = 0; r <= degreeU; r++)
      for (let k = 0; k < 2; k++)
        addScaled(curves.from(k * width), inU[k * (degreeU + 1) + r], net.from((firstRow + r) * width), width);
    for (let j = 0; j < countV; j++, sample = sample.from(9)) {
      const curve = curves.from(4 * splinesAt(knotsV, columns, degreeV, vs[j], inV));
      sums.fill(12, 0);
      for (let c = 0; c <= degreeV; c++) {
        addScaled(sums, inV[c], curve.from(4 * c), 4);
        addScaled(sums.from(4), inV[c], curve.from(width + 4 * c), 4);
        addScaled(sums.from(8), inV[degreeV + 1 + c], curve.from(4 * c), 4);
      }
      for (let k = 0; k < 3; k++) {
        sample[k] = sums[k] / sums[3];
        sample[3 + k] = (sums[4 + k] - sample[k] * sums[7]) / sums[3];
        sample[6 + k] = (sums[8 + k] - sample[k] * sums[11]) / sums[3];
      }
    }
  }
}

/** From samples on a square grid of Gauss points, the points and the weights w x · (∂x/∂u × ∂x/∂v). */
export function weighCone(
  samples: Doubles,
  gauss: Doubles,
  count: i32,
  area: f64,
  points: Doubles,
  weights: Doubles,
): void {
  for (let q = 0, x = samples; q < count * count; q++, x = x.from(9)) {
    const u = x.from(3),
      v = x.from(6);
    const triple =
      x[0] * (u[1] * v[2] - u[2] * v[1]) + x[1] * (u[2] * v[0] - u[0] * v[2]) + x[2] * (u[0] * v[1] - u[1] * v[0]);
    points.from(3 * q).copy(x, 3);
    weights[q] = area * gauss[q / count] * gauss[q % count] * triple;
  }
}
