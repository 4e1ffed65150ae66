/** Evenly spaced stops of viridis (van der Walt and Smith). */
const STOPS = [0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725];

export const BANDS = 24;

/** Red, green, blue and alpha of each band. */
export const PALETTE: Uint8Array = Uint8Array.from({ length: 4 * BANDS }, (_, k) => {
  const position = (((k >> 2) + 0.5) / BANDS) * (STOPS.length - 1),
    stop = Math.floor(position);
  const [low, high] = [STOPS[stop], STOPS[stop + 1]].map((colour) => (colour >> (16 - 8 * (k & 3))) & 255);
  return (k & 3) === 3 ? 255 : Math.round(low + (position - stop) * (high - low));
});

/** The values at the ends of the colours. */
export interface Range {
  readonly low: number;
  readonly high: number;
  /** Whether a narrow peak lies above `high`. */
  readonly isCapped?: boolean;
}

/** From 0 at the low end to 1 at the high end. */
export function shareOf(value: number, { low, high }: Range): number {
  return high - low > 1e-9 * Math.abs(high) ? (value - low) / (high - low) : 0.5;
}
