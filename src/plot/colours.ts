import { label, pixels, shortNumber } from "./svg.ts";

/** Evenly spaced stops of viridis (van der Walt and Smith), which keeps its order in grey and for colour-blind readers. */
const STOPS = [
  [68, 1, 84],
  [71, 45, 123],
  [59, 82, 139],
  [44, 114, 142],
  [33, 145, 140],
  [40, 174, 128],
  [94, 201, 98],
  [173, 220, 48],
  [253, 231, 37],
];

export const BANDS = 24;

export function bandColour(band: number): string {
  const position = ((band + 0.5) / BANDS) * (STOPS.length - 1),
    stop = Math.floor(position),
    t = position - stop;
  const channels = STOPS[stop].map((low, k) => Math.round(low + t * (STOPS[stop + 1][k] - low)));
  return `#${channels.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}

export function colourBar(x: number, top: number, height: number, name: string, low: number, high: number): string[] {
  const step = height / BANDS;
  const bands = Array.from(
    { length: BANDS },
    (_, band) =>
      `<rect x="${x}" y="${pixels(top + height - (band + 1) * step)}" width="18" height="${pixels(step + 0.5)}" fill="${bandColour(band)}"/>`,
  );
  const ticks = [0, 0.25, 0.5, 0.75, 1].map((t) => {
    const value = low + t * (high - low);
    return label(x + 24, top + (1 - t) * height + 4, shortNumber(Math.abs(value) < 1e-12 * (high - low) ? 0 : value));
  });
  return [label(x, top - 14, name), ...bands, ...ticks];
}
