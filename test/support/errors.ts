import { expect } from "vitest";

/** Matches an error of the package, for `toThrow`. */
export function matchError(code: string, message: RegExp) {
  return expect.objectContaining({ code, message: expect.stringMatching(message) });
}
