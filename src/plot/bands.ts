import { BANDS, bandColour } from "./colours.ts";
import { pixels } from "./svg.ts";

/** A point of the picture, and the field there in units of bands. */
export type Corner = readonly [x: number, y: number, level: number];

export function pathOf(corners: readonly (readonly number[])[]): string {
  return `M${corners.map(([x, y]) => `${pixels(x)} ${pixels(y)}`).join(" ")}Z`;
}

/** The part of a convex polygon on one side of a level. */
function clip(corners: readonly Corner[], level: number, sign: number): Corner[] {
  return corners.flatMap((b, k) => {
    const a = corners[(k || corners.length) - 1],
      keepsB = sign * (b[2] - level) >= 0,
      t = (level - a[2]) / (b[2] - a[2]);
    const crossing: Corner[] =
      sign * (a[2] - level) >= 0 === keepsB ? [] : [[a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1]), level]];
    return keepsB ? [...crossing, b] : crossing;
  });
}

export function bandOf(level: number): number {
  return Math.max(0, Math.min(BANDS - 1, Math.floor(level)));
}

/** Collects filled contours, as one path per colour. */
export class Bands {
  private readonly paths: string[][] = Array.from({ length: BANDS }, () => []);

  /** The polygon is convex, or lies within one band. */
  add(corners: readonly Corner[]): void {
    const bands = corners.map((corner) => bandOf(corner[2])),
      first = Math.min(...bands),
      last = Math.max(...bands);
    for (let band = first; band <= last; band++) {
      const above = band > first ? clip(corners, band, 1) : corners,
        piece = band < last ? clip(above, band + 1, -1) : above;
      if (piece.length >= 3) this.paths[band].push(pathOf(piece));
    }
  }

  /** A stroke of the same colour hides the seams between pieces. */
  finish(): string[] {
    return this.paths.flatMap((path, band) =>
      path.length > 0
        ? [
            `<path fill="${bandColour(band)}" stroke="${bandColour(band)}" stroke-width=".6" stroke-linejoin="round" d="${path.join("")}"/>`,
          ]
        : [],
    );
  }
}
