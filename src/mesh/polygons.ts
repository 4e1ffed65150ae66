/** Checks polygon cells and finds their edges. */
import { convexity, crossesItself, distance, signedArea } from "../geometry/polygon.ts";
import { countOf, listAt, type Lists, uniformLists } from "../lists.ts";
import { badCell, bucketOf, checkIndices, SPARE_BUCKETS, type Topology } from "./topology.ts";

export const MAX_CELL_VERTICES = 4096;

/** Turns clockwise cells in place, keeping their first vertex, and refuses those that are no simple polygon. */
export function orientPolygons(xy: Float64Array, cells: Lists): void {
  const { offsets, items } = cells;
  for (let cell = 0; cell < countOf(cells); cell++) {
    const start = offsets[cell],
      end = offsets[cell + 1];
    if (end - start < 3 || end - start > MAX_CELL_VERTICES)
      throw badCell(cell, `has ${end - start} vertices; a polygon has from 3 to ${MAX_CELL_VERTICES}`);
    checkIndices(cell, items, start, end, xy.length / 2);
    let longest = 0;
    for (let p = start, a = items[end - 1]; p < end; a = items[p++]) {
      const length = distance(xy, a, items[p]);
      if (length === 0) throw badCell(cell, `has an edge of no length, from vertex ${a} to ${items[p]}`);
      if (length > longest) longest = length;
    }
    const area = signedArea(xy, items, start, end);
    if (area < 0) items.subarray(start + 1, end).reverse();
    if (convexity(xy, items, start, end) === "none" && crossesItself(xy, listAt(cells, cell)))
      throw badCell(cell, "is tangled: two of its edges cross");
    if (!(Math.abs(area) > 1e-14 * longest * longest)) throw badCell(cell, "has no area");
  }
}

/** Edges are numbered as the cells first meet them. */
export function connectPolygons(cells: Lists, vertexCount: number): Topology {
  const { offsets, items } = cells;
  // The edges of each bucket are chained from `latest` through `earlier`, counting from 1.
  const latest = new Int32Array(vertexCount + SPARE_BUCKETS);
  const earlier = new Int32Array(items.length);
  const ends = new Int32Array(2 * items.length);
  const facetCells = new Int32Array(2 * items.length);
  const cellFacets = new Int32Array(items.length);
  let count = 0;
  for (let cell = 0; cell + 1 < offsets.length; cell++) {
    for (let p = offsets[cell], end = offsets[cell + 1]; p < end; p++) {
      const a = items[p],
        b = items[p + 1 < end ? p + 1 : offsets[cell]],
        bucket = bucketOf(Math.min(a, b), Math.max(a, b));
      let edge = latest[bucket] - 1;
      while (
        edge >= 0 &&
        (ends[2 * edge] + ends[2 * edge + 1] !== a + b || (ends[2 * edge] !== a && ends[2 * edge] !== b))
      )
        edge = earlier[edge] - 1;
      if (edge < 0) {
        edge = count++;
        earlier[edge] = latest[bucket];
        latest[bucket] = count;
        ends[2 * edge] = a;
        ends[2 * edge + 1] = b;
        facetCells[2 * edge] = cell;
        facetCells[2 * edge + 1] = -1;
      } else if (ends[2 * edge] === a || facetCells[2 * edge + 1] >= 0) {
        const other = facetCells[2 * edge + Number(ends[2 * edge] !== a)];
        throw badCell(cell, `is tangled: it overlaps cell ${other} along the edge from vertex ${a} to ${b}`);
      } else facetCells[2 * edge + 1] = cell;
      cellFacets[p] = edge;
    }
  }
  return {
    cells,
    facets: uniformLists(ends.subarray(0, 2 * count), 2),
    cellFacets: { offsets, items: cellFacets },
    facetCells: facetCells.subarray(0, 2 * count),
  };
}
