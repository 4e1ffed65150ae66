import { PolytopalError } from "../errors.ts";
import type { RegionProperties } from "./regions.ts";

/** What coefficients are differentiated for, in errors. */
export const MANUFACTURED = "a manufactured solution";

export function refuseGivenSource<Properties extends object>(
  region: RegionProperties<Properties>,
  key: keyof Properties & string,
): void {
  if (region.get(key) === undefined) return;
  throw new PolytopalError(
    "invalid-input",
    `${region.place(key)} is derived from exact when manufactured is true; remove one of the two`,
  );
}
