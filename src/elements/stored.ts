/** Laplace elements on balanced quadtrees, from stored tables (Tabarraei and Sukumar 2007). */
import type { Mesh } from "../mesh/mesh.ts";
import { quadtreeKernels } from "../wasm/generated/quadtree.ts";
import type { Element } from "./element.ts";
import { storedTable } from "./square-patterns.ts";

/** The corners and side middles of a square, counter-clockwise, in halves of its side. */
const HALVES_X = [0, 1, 2, 2, 2, 1, 0, 0],
  HALVES_Y = [0, 0, 0, 1, 2, 2, 2, 1];

/** 8 times the mask of the sides with a hanging node, plus the ring position of the lower left corner; −1 for any other cell. */
function patternOf({ vertices: xy, cells: { offsets, items } }: Mesh, cell: number): number {
  const start = offsets[cell],
    n = offsets[cell + 1] - start,
    level = (k: number): number => xy[2 * items[start + k]] + xy[2 * items[start + k] + 1];
  let first = 0,
    last = 0;
  for (let k = 1; k < n; k++) {
    if (level(k) < level(first)) first = k;
    if (level(k) > level(last)) last = k;
  }
  const x = xy[2 * items[start + first]],
    y = xy[2 * items[start + first] + 1],
    half = (xy[2 * items[start + last]] - x) / 2;
  const tolerance = 1e-12 * half + 8 * Number.EPSILON * (Math.abs(x) + Math.abs(y));
  let mask = 0,
    k = 0;
  for (let place = 0; place < 8; place++) {
    const vertex = items[start + ((first + k) % n)];
    const isThere =
      Math.abs(xy[2 * vertex] - x - HALVES_X[place] * half) +
        Math.abs(xy[2 * vertex + 1] - y - HALVES_Y[place] * half) <=
      tolerance;
    if (!isThere && place % 2 === 0) return -1;
    if (isThere && place % 2 === 1) mask |= 1 << (place >> 1);
    if (isThere) k++;
  }
  return k === n ? 8 * mask + first : -1;
}

/** The Laplace element with its stiffness tables taken from the store. */
export function withStoredTables(laplace: Element): Element {
  return {
    ...laplace,
    objection: (mesh, cell) =>
      patternOf(mesh, cell) < 0
        ? "is not an upright square with at most a hanging node in the middle of each side"
        : undefined,
    discretise(mesh) {
      const basis = laplace.discretise(mesh),
        patterns = new Int32Array(mesh.cellCount),
        isUsed = new Uint8Array(16);
      for (let cell = 0; cell < mesh.cellCount; cell++) isUsed[(patterns[cell] = patternOf(mesh, cell)) >> 3] = 1;
      return {
        ...basis,
        tabulate(arena, purpose) {
          if (purpose !== "stiffness") return basis.tabulate(arena, purpose);
          const tables = Array.from(isUsed, (used, mask) => (used ? storedTable(mask) : []));
          const offsets = tables.map((_, mask) => tables.slice(0, mask).reduce((sum, { length }) => sum + length, 0));
          const arrays = [
            arena.intsOf(patterns),
            arena.intsOf(offsets),
            arena.doublesOf(([] as number[]).concat(...tables)),
          ] as const;
          return (batch) => quadtreeKernels().tabulateStored.job(batch, ...arrays);
        },
      };
    },
  };
}
