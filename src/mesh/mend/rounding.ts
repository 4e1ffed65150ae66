/** What the digits of coordinates tell of how they were rounded. */

/** Half a unit in the last place, if all values fit float32, 6 decimals or 6 to 12 digits; else 0. */
export function roundingOf(values: Float64Array): number {
  const largest = values.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  const isRound = (x: number, unit: number): boolean =>
    Math.abs(x / unit - Math.round(x / unit)) <= 1e-15 * Math.abs(x / unit);
  const unitOf = (x: number, digits: number): number => 10 ** (Math.ceil(Math.log10(Math.abs(x))) - digits);
  let digits = 6;
  for (const x of values) while (digits <= 12 && x !== 0 && !isRound(x, unitOf(x, digits))) digits++;
  return Math.max(
    // Float32 that is printed takes up to 9 digits.
    digits <= 9 || values.every((x) => Math.fround(x) === x) ? 2 ** -24 * largest : 0,
    digits <= 12 ? unitOf(largest, digits) / 2 : 0,
    values.every((x) => isRound(x, 1e-6)) ? 5e-7 : 0,
  );
}
