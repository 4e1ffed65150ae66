// Arithmetic on pairs of doubles, by short names.

/** @inline */
export function splat(a: f64): v128 {
  return f64x2.splat(a);
}

/** @inline */
export function pairOf(a: f64, b: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(a), 1, b);
}

/** @inline */
export function first(a: v128): f64 {
  return f64x2.extract_lane(a, 0);
}

/** @inline */
export function second(a: v128): f64 {
  return f64x2.extract_lane(a, 1);
}

/** @inline */
export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

/** @inline */
export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

/** @inline */
export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** @inline */
export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

/** @inline */
export function neg(a: v128): v128 {
  return f64x2.neg(a);
}

/** @inline */
export function root(a: v128): v128 {
  return f64x2.sqrt(a);
}

/** @inline */
export function inverse(a: v128): v128 {
  return f64x2.div(f64x2.splat(1), a);
}

/** sum + a b @inline */
export function addMul(sum: v128, a: v128, b: v128): v128 {
  return add(sum, mul(a, b));
}

/** sum − a b @inline */
export function subMul(sum: v128, a: v128, b: v128): v128 {
  return sub(sum, mul(a, b));
}

/** (ax, ay) · (bx, by) @inline */
export function dot2(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  return add(mul(ax, bx), mul(ay, by));
}

/** (ax, ay) × (bx, by) @inline */
export function cross2(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  return sub(mul(ax, by), mul(ay, bx));
}

/** The sum of both lanes. @inline */
export function total(a: v128): f64 {
  return first(a) + second(a);
}

/** In each lane, `yes` where the comparison holds and `no` elsewhere. @inline */
export function where(holds: v128, yes: v128, no: v128): v128 {
  return v128.bitselect(yes, no, holds);
}

/** @inline */
export function below(a: v128, b: v128): v128 {
  return f64x2.lt(a, b);
}

/** @inline */
export function both(holds: v128): bool {
  return i64x2.all_true(holds);
}

/** 1/1! to 1/12!, and then the constants that are named below. The engine would rebuild a literal vector at each use. */
// prettier-ignore
const CONSTANTS = memory.data<f64>([
  1, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800, 1.0 / 39916800, 1.0 / 479001600,
  -700, 700, 6755399441055744, 1.4426950408889634, 0.6931471803691238, 1.9082149292705877e-10,
]);
const LEAST = 12,
  MOST = 13,
  ROUNDER = 14,
  LOG2_E = 15,
  LN2_HIGH = 16,
  LN2_LOW = 17;

/** @inline */
function constant(k: i32): v128 {
  return v128.load64_splat(CONSTANTS + 8 * <usize>k);
}

/** 1/k! + r/(k + 1)! @inline */
function twoTerms(k: i32, r: v128): v128 {
  return addMul(constant(k - 1), r, constant(k));
}

/** e^x to about an ulp, for x clamped to ±700: 2^k times the Taylor polynomial of the remainder, by Estrin's scheme. @inline */
export function exponential(argument: v128): v128 {
  const x = f64x2.pmin(f64x2.pmax(argument, constant(LEAST)), constant(MOST));
  // Adding 1.5 · 2^52 rounds to an integer and leaves it in the low bits.
  const shifted = addMul(constant(ROUNDER), x, constant(LOG2_E)),
    k = sub(shifted, constant(ROUNDER));
  const r = subMul(subMul(x, k, constant(LN2_HIGH)), k, constant(LN2_LOW)),
    r2 = mul(r, r),
    r4 = mul(r2, r2);
  const low = addMul(add(constant(0), r), r2, twoTerms(2, r)),
    middle = addMul(twoTerms(4, r), r2, twoTerms(6, r));
  const high = addMul(addMul(twoTerms(8, r), r2, twoTerms(10, r)), r4, constant(11));
  return i64x2.add(addMul(addMul(low, r4, middle), mul(r4, r4), high), i64x2.shl(shifted, 52));
}

/** The first lanes of two vectors. @inline */
export function firsts(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

/** Their second lanes. @inline */
export function seconds(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}
