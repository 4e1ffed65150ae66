// Two symmetric 6 × 6 systems side by side, one in each lane. The inlined calls with constant arguments unroll the loops.
import { Doubles } from "./arrays";
import { inverse, mul, splat, subMul } from "./simd";

/** Row i of a lower triangle of pairs, packed by rows. @inline */
export function packedRow(matrix: Doubles, i: i32): Doubles {
  return matrix.from(i * (i + 1));
}

/** start − Σ a b over the first pairs of two rows. @inline */
function reduce(start: v128, a: Doubles, b: Doubles, count: i32): v128 {
  let sum = start;
  if (count > 0) sum = subMul(sum, a.pair(0), b.pair(0));
  if (count > 1) sum = subMul(sum, a.pair(2), b.pair(2));
  if (count > 2) sum = subMul(sum, a.pair(4), b.pair(4));
  if (count > 3) sum = subMul(sum, a.pair(6), b.pair(6));
  if (count > 4) sum = subMul(sum, a.pair(8), b.pair(8));
  return sum;
}

/** @inline */
function eliminate(matrix: Doubles, scaled: Doubles, i: i32, j: i32): void {
  if (j >= i) return;
  const entry = reduce(packedRow(matrix, i).pair(2 * j), scaled, packedRow(matrix, j), j);
  scaled.setPair(2 * j, entry);
  packedRow(matrix, i).setPair(2 * j, mul(entry, packedRow(matrix, j).pair(2 * j)));
}

/** A pivot that round-off has swallowed is raised to that level. @inline */
function factorRow(matrix: Doubles, scaled: Doubles, i: i32): void {
  eliminate(matrix, scaled, i, 0);
  eliminate(matrix, scaled, i, 1);
  eliminate(matrix, scaled, i, 2);
  eliminate(matrix, scaled, i, 3);
  eliminate(matrix, scaled, i, 4);
  const diagonal = packedRow(matrix, i).pair(2 * i),
    pivot = reduce(diagonal, scaled, packedRow(matrix, i), i);
  packedRow(matrix, i).setPair(2 * i, inverse(f64x2.pmax(pivot, mul(diagonal, splat(1e-15)))));
}

/** L D Lᵀ in place, with the inverse of D on the diagonal. `work` holds five pairs. */
export function factorSix(matrix: Doubles, work: Doubles): void {
  factorRow(matrix, work, 0);
  factorRow(matrix, work, 1);
  factorRow(matrix, work, 2);
  factorRow(matrix, work, 3);
  factorRow(matrix, work, 4);
  factorRow(matrix, work, 5);
}

/** @inline */
function forward(factor: Doubles, x: Doubles, i: i32): void {
  x.setPair(2 * i, reduce(x.pair(2 * i), packedRow(factor, i), x, i));
}

/** @inline */
function backward(factor: Doubles, x: Doubles, j: i32): void {
  let sum = mul(x.pair(2 * j), packedRow(factor, j).pair(2 * j));
  if (j < 5) sum = subMul(sum, packedRow(factor, 5).pair(2 * j), x.pair(10));
  if (j < 4) sum = subMul(sum, packedRow(factor, 4).pair(2 * j), x.pair(8));
  if (j < 3) sum = subMul(sum, packedRow(factor, 3).pair(2 * j), x.pair(6));
  if (j < 2) sum = subMul(sum, packedRow(factor, 2).pair(2 * j), x.pair(4));
  if (j < 1) sum = subMul(sum, packedRow(factor, 1).pair(2 * j), x.pair(2));
  x.setPair(2 * j, sum);
}

/** Turns six pairs of right-hand sides into the solutions. */
export function solveSix(factor: Doubles, x: Doubles): void {
  forward(factor, x, 1);
  forward(factor, x, 2);
  forward(factor, x, 3);
  forward(factor, x, 4);
  forward(factor, x, 5);
  backward(factor, x, 5);
  backward(factor, x, 4);
  backward(factor, x, 3);
  backward(factor, x, 2);
  backward(factor, x, 1);
  backward(factor, x, 0);
}
