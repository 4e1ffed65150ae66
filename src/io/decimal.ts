/** Decimal to binary without making a string, for the up to 21 digits that programs write. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));
const SPLITTER = 2 ** 27 + 1;

/** a b − fl(a b), exactly (Dekker 1971). */
function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a),
    aLow = a - aHigh,
    bHigh = SPLITTER * b - (SPLITTER * b - b),
    bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** The double nearest to (head · 10^tailDigits + tail) · 10^exponent, or NaN if that takes a slower method. */
export function nearestDouble(head: number, tail: number, tailDigits: number, exponent: number): number {
  if (tailDigits > 6 || !(Math.abs(exponent) <= 22)) return NaN;
  const scale = POWERS_OF_TEN[Math.abs(exponent)];
  // One operation on two exact numbers rounds correctly.
  if (tailDigits === 0) return exponent < 0 ? head / scale : head * scale;
  if (exponent > 0) return NaN;
  // The digits are exactly high + low. Correct the quotient by its remainder, unless that lands near a tie.
  const high = head * POWERS_OF_TEN[tailDigits],
    low = productError(head, POWERS_OF_TEN[tailDigits]) + tail;
  const quotient = high / scale,
    correction = (high - quotient * scale - productError(quotient, scale) + low) / scale;
  const doubt = 1e-26 * quotient,
    value = quotient + (correction + doubt);
  return value === quotient + (correction - doubt) ? value : NaN;
}
