// Solves with a Cholesky factor. Vectors are in the order of elimination.
import { Doubles } from "../dense/arrays";
import { scratch } from "../dense/scratch";
import { addMul, dot2, splat, total } from "../dense/simd";
import { Factor, MAX_WIDTH, rowStart } from "./panels";

/** x ← L⁻¹ x, for the panels from `first` to `last`. */
export function forwardSubstitute(factor: Factor, first: i32, last: i32, x: Doubles): void {
  const sums = scratch(4);
  for (let panel = first; panel < last; panel++) {
    const width = factor.width(panel),
      height = factor.height(panel),
      rows = factor.rowsOf(panel);
    const entries = factor.entriesOf(panel),
      own = x.from(rows[0]);
    for (let i = 0; i < height; i += 4) {
      const strip = entries.from(i * width),
        known = min(i, width);
      let top = splat(0),
        low = top;
      for (let k = 0; k < known; k++) {
        top = addMul(top, strip.from(4 * k).pair0, own.twice(k));
        low = addMul(low, strip.from(4 * k).pair1, own.twice(k));
      }
      sums.setPair(0, top);
      sums.setPair(2, low);
      for (let r = i, end = min(i + 4, height); r < end; r++) {
        let value = x[rows[r]] - sums[r - i];
        for (let k = known; k < min(r, width); k++) value -= strip[4 * k + r - i] * own[k];
        x[rows[r]] = r < width ? value * strip[4 * r + r - i] : value;
      }
    }
  }
}

/** x ← L⁻ᵀ x, for the panels from `last` − 1 down to `first`. */
export function backSubstitute(factor: Factor, first: i32, last: i32, x: Doubles): void {
  const sums = scratch(2 * MAX_WIDTH),
    known = scratch(4);
  for (let panel = last - 1; panel >= first; panel--) {
    const width = factor.width(panel),
      height = factor.height(panel),
      rows = factor.rowsOf(panel),
      entries = factor.entriesOf(panel);
    sums.fill(2 * width, 0);
    for (let i = (height - 1) & ~3; i >= 0; i -= 4) {
      known.fill(4, 0);
      for (let r = min(i + 4, height) - 1; r >= i; r--) {
        if (r < width) {
          let value = x[rows[r]] - total(sums.pair(2 * r));
          for (let below = r + 1; below < i + 4; below++)
            value -= entries[rowStart(below, width) + 4 * r] * known[below - i];
          x[rows[r]] = value * entries[rowStart(r, width) + 4 * r];
        }
        known[r - i] = x[rows[r]];
      }
      const strip = entries.from(i * width),
        top = known.pair0,
        low = known.pair1;
      for (let k = 0, end = min(i, width); k < end; k++)
        sums.addPair(2 * k, dot2(strip.from(4 * k).pair0, strip.from(4 * k).pair1, top, low));
    }
  }
}
