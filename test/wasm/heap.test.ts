import * as fc from "fast-check";
import { expect, test } from "vitest";
import { heapBytesInUse, Arena } from "../../src/wasm/heap.ts";
import { expectError } from "../support/numbers.ts";

test("blocks start as zeros, never overlap, and all come back", () => {
  const before = heapBytesInUse();
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(3000), fc.boolean())), (steps) => {
      using arena = new Arena();
      const live: [Float64Array, number][] = [];
      steps.forEach(([size, frees], mark) => {
        if (frees && live.length > 0) arena.free(live.splice(size % live.length, 1)[0][0]);
        const array = arena.doubles(size);
        expect(array.every((value) => value === 0)).toBe(true);
        live.push([array.fill(mark + 1), mark + 1]);
      });
      expect(live.every(([array, mark]) => array.every((value) => value === mark))).toBe(true);
    }),
    { seed: 6 },
  );
  expect(heapBytesInUse()).toBe(before);
});

test("a job beyond 4 GiB is refused with its size", () => {
  expectError(
    () => {
      using arena = new Arena();
      return arena.doubles(2 ** 30);
    },
    "too-large",
    /needs at least 8.\d GiB, and WebAssembly has 4.0 GiB/,
  );
});
