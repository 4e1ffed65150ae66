// An order for scattered query points in which each is near the last.
import { Doubles, Ints } from "../dense/arrays";
import { add, first, mul, pairOf, second, splat, sub, total } from "../dense/simd";

/** Whether most steps from one point to the next, in a sample of them, are longer than `reach`. */
export function isScattered(points: Doubles, count: i32, reach: f64): bool {
  let long = 0;
  for (let k = 0; k < 64; k++) {
    const i = <i32>((<f64>k / 64) * <f64>(count - 1));
    if (total(f64x2.abs(sub(points.pair(2 * i + 2), points.pair(2 * i)))) > reach) long++;
  }
  return long > 32;
}

/**
 * Sorts points into the rows of a grid of side × side bins over their box. `starts` has side² + 1 zeros. Writes the
 * points in their new order, and the new place of each.
 */
export function sortPoints(points: Doubles, count: i32, side: i32, starts: Ints, places: Ints, sorted: Doubles): void {
  let low = points.pair(0),
    high = low;
  for (let i = 1; i < count; i++) {
    low = f64x2.pmin(low, points.pair(2 * i));
    high = f64x2.pmax(high, points.pair(2 * i));
  }
  const span = add(sub(high, low), splat(1e-290)),
    bins = <f64>side - 0.01;
  const scale = pairOf(bins / first(span), bins / second(span));
  for (let i = 0; i < count; i++) {
    const bin = i32x4.trunc_sat_f64x2_s_zero(mul(sub(points.pair(2 * i), low), scale));
    places[i] = i32x4.extract_lane(bin, 1) * side + i32x4.extract_lane(bin, 0);
    starts[places[i] + 1]++;
  }
  for (let bin = 0; bin < side * side; bin++) starts[bin + 1] += starts[bin];
  for (let i = 0; i < count; i++) {
    const bin = places[i];
    places[i] = starts[bin];
    starts[bin]++;
  }
  for (let i = 0; i < count; i++) sorted.setPair(2 * places[i], points.pair(2 * i));
}

/** Brings results with `width` numbers per point back into the caller's order. */
export function unsort(sorted: Doubles, count: i32, width: i32, places: Ints, results: Doubles): void {
  for (let i = 0; i < count; i++)
    for (let k = 0; k < width; k++) results[i * width + k] = sorted[places[i] * width + k];
}
