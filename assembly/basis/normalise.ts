import { inverse, mul, subMul } from "../dense/simd";
import { Table } from "../table/table";

/** Turns weights w and their gradients at a pair of points into φ = w / W and ∇φ = (∇w − φ ∇W) / W, where W = Σ w. @inline */
export function normalise(table: Table, n: i32, q: i32, sum: v128, sumX: v128, sumY: v128): void {
  const scale = inverse(sum),
    stride = table.stride;
  let value = table.values.from(q),
    gradient = table.gradients.from(q);
  for (let a = 0; a < n; a++, value = value.from(stride), gradient = gradient.from(2 * stride)) {
    const phi = mul(value.pair(0), scale);
    value.setPair(0, phi);
    gradient.setPair(0, mul(subMul(gradient.pair(0), phi, sumX), scale));
    gradient.setPair(stride, mul(subMul(gradient.pair(stride), phi, sumY), scale));
  }
}
