import { BANDS, PALETTE, type Range } from "./colours.ts";
import { digits, make } from "./dom.ts";

export function showColourBar(element: HTMLElement, { low, high, isCapped }: Range): void {
  const bands = Array.from(
    { length: BANDS },
    (_, k) => `rgb(${PALETTE.subarray(4 * k, 4 * k + 3).join(" ")}) ${(100 * k) / BANDS}% ${(100 * (k + 1)) / BANDS}%`,
  );
  element.style.setProperty("--ramp", `linear-gradient(to top, ${bands.join()})`);
  element.replaceChildren(
    ...[0, 0.25, 0.5, 0.75, 1].map((t) => {
      const value = low + t * (high - low);
      return make(
        "span",
        {},
        `${isCapped && t === 1 ? "≥ " : ""}${digits(Math.abs(value) < 5e-4 * (high - low) ? 0 : value, 3)}`,
      );
    }),
  );
}
