import { escapeMarkup } from "../markup.ts";

export const INK = "#1f2430";

export function svgDocument(width: number, height: number, parts: readonly string[]): string {
  const size = `width="${width}" height="${height}"`;
  const open = `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="13" role="img">`;
  return [open, `<rect ${size} fill="#fff"/>`, ...parts, "</svg>\n"].join("\n");
}

export function label(x: number, y: number, text: string, anchor: "start" | "middle" | "end" = "start"): string {
  return `<text x="${pixels(x)}" y="${pixels(y)}" text-anchor="${anchor}" fill="${INK}">${escapeMarkup(text)}</text>`;
}

export function pixels(value: number): number {
  return Math.round(value * 10) / 10;
}

/** Four digits at most, with an exponent where that is shorter. */
export function shortNumber(value: number): string {
  const rounded = Number(value.toPrecision(4));
  return rounded !== 0 && (Math.abs(rounded) >= 1e5 || Math.abs(rounded) < 1e-3)
    ? rounded.toExponential().replace("e+", "e")
    : String(rounded);
}
