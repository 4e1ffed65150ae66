// The plane stiffness for a uniform ν. With G = Σ weights ∇φ_a ⊗ ∇φ_b, a 2 × 2 block is λ G + μ Gᵀ + (μ tr G + penalty S_ab) I,
// where S is the table's stabilisation.
import { Doubles } from "../dense/arrays";
import { add, addMul, first, firsts, pairOf, second, seconds, splat } from "../dense/simd";
import { Table } from "../table/table";
import { weightedRows } from "./terms";

/** Writes block (a, b) and its mirror image, from G's entries with their two lanes not yet summed. @inline */
function setBlock(
  table: Table,
  a: i32,
  b: i32,
  xx: v128,
  xy: v128,
  yx: v128,
  yy: v128,
  lambda: f64,
  mu: f64,
  penalty: f64,
): void {
  const size = table.size,
    n = 2 * size,
    stabilisation = table.stabilisation;
  const top = add(firsts(xx, xy), seconds(xx, xy)),
    bottom = add(firsts(yx, yy), seconds(yx, yy));
  const diagonal =
    mu * (first(top) + second(bottom)) + (stabilisation.exists ? penalty * stabilisation[a * size + b] : 0);
  const upper = addMul(addMul(pairOf(diagonal, 0), splat(lambda), top), splat(mu), firsts(top, bottom));
  const lower = addMul(addMul(pairOf(0, diagonal), splat(lambda), bottom), splat(mu), seconds(top, bottom));
  const block = table.matrix.from(2 * (a * n + b)),
    mirror = table.matrix.from(2 * (b * n + a));
  block.setPair(0, upper);
  block.setPair(n, lower);
  mirror.setPair(0, firsts(upper, lower));
  mirror.setPair(n, seconds(upper, lower));
}

/** Two blocks at a time, whose eight sums keep the arithmetic units busy. */
export function setPlaneStiffness(table: Table, weights: Doubles, lambda: f64, mu: f64, penalty: f64): void {
  const size = table.size,
    stride = table.stride,
    weighted = weightedRows(table.gradients, 2 * size, weights, stride);
  for (let a = 0; a < size; a++) {
    const own = weighted.from(2 * a * stride),
      end = own.from(stride);
    for (let b = 0; b <= a; b += 2) {
      const c = min(b + 1, a);
      let xx = splat(0),
        xy = xx,
        yx = xx,
        yy = xx,
        xx2 = xx,
        xy2 = xx,
        yx2 = xx,
        yy2 = xx;
      let v = table.gradient(b, 0),
        w = table.gradient(c, 0);
      for (let u = own; u != end; u = u.from(2), v = v.from(2), w = w.from(2)) {
        const ux = u.pair0,
          uy = u.pair(stride),
          vx = v.pair0,
          vy = v.pair(stride);
        xx = addMul(xx, ux, vx);
        xy = addMul(xy, ux, vy);
        yx = addMul(yx, uy, vx);
        yy = addMul(yy, uy, vy);
        const wx = w.pair0,
          wy = w.pair(stride);
        xx2 = addMul(xx2, ux, wx);
        xy2 = addMul(xy2, ux, wy);
        yx2 = addMul(yx2, uy, wx);
        yy2 = addMul(yy2, uy, wy);
      }
      setBlock(table, a, b, xx, xy, yx, yy, lambda, mu, penalty);
      if (c > b) setBlock(table, a, c, xx2, xy2, yx2, yy2, lambda, mu, penalty);
    }
  }
}
