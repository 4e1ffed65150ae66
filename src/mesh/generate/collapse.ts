import { convexity, distance } from "../../geometry/polygon.ts";
import { countOf, type Lists, sequence, transpose } from "../../lists.ts";

/** In place of the sides of a vertex that stays where it is. */
export const PINNED = 255;

/** Writes items from `start` to `end` into a ring, renamed and without repeats, and returns where it ends. */
function writeRenamed(
  items: Int32Array,
  start: number,
  end: number,
  names: Int32Array,
  ring: Int32Array,
  at: number,
): number {
  for (let p = start, first = names[items[start]]; p < end; p++)
    if (names[items[p]] !== (p + 1 < end ? names[items[p + 1]] : first)) ring[at++] = names[items[p]];
  return at;
}

/**
 * Collapses edges shorter than the `shortest` of their cell, where that leaves every cell strictly convex. `sides` has,
 * for each vertex, a bit for each side of a box that it must stay on. Vertices and cells change in place.
 */
export function collapseShortEdges(
  xy: Float64Array,
  cells: Lists,
  sides: Uint8Array,
  shortest: (cell: number) => number,
): Lists {
  const { offsets, items } = cells,
    owners = transpose(cells, sides.length);
  const names = sequence(sides.length),
    touched = new Uint8Array(sides.length);
  let ring = new Int32Array();
  const staysConvex = (vertex: number): boolean => {
    for (let p = owners.offsets[vertex]; p < owners.offsets[vertex + 1]; p++) {
      const start = offsets[owners.items[p]],
        end = offsets[owners.items[p] + 1];
      if (end - start > ring.length) ring = new Int32Array(end - start);
      const size = writeRenamed(items, start, end, names, ring, 0);
      if (size < 3 || convexity(xy, ring, 0, size) !== "strict") return false;
    }
    return true;
  };
  const tryCollapse = (kept: number, dropped: number): void => {
    const x = xy[2 * kept],
      y = xy[2 * kept + 1];
    if (sides[kept] === sides[dropped])
      for (let k = 0; k < 2; k++) xy[2 * kept + k] = (xy[2 * kept + k] + xy[2 * dropped + k]) / 2;
    names[dropped] = kept;
    if (staysConvex(kept) && staysConvex(dropped)) touched[kept] = touched[dropped] = 1;
    else {
      names[dropped] = dropped;
      xy[2 * kept] = x;
      xy[2 * kept + 1] = y;
    }
  };
  for (let cell = 0; cell < countOf(cells); cell++) {
    const limit = shortest(cell);
    for (let p = offsets[cell], a = items[offsets[cell + 1] - 1]; p < offsets[cell + 1]; a = items[p++]) {
      const b = items[p],
        common = sides[a] & sides[b];
      if (distance(xy, a, b) >= limit || touched[a] || touched[b] || common === PINNED) continue;
      if (common === sides[b]) tryCollapse(a, b);
      else if (common === sides[a]) tryCollapse(b, a);
    }
  }
  for (let cell = 0, start = 0; cell < countOf(cells); cell++) {
    const end = offsets[cell + 1];
    offsets[cell + 1] = writeRenamed(items, start, end, names, items, offsets[cell]);
    start = end;
  }
  return { offsets, items: items.subarray(0, offsets[countOf(cells)]) };
}
