import { PolytopalError } from "../errors.ts";
import type { Lists } from "../lists.ts";

/** Who touches whom. Facets are edges in the plane and faces in space. */
export interface Topology {
  /** The vertices of each cell: counter-clockwise in the plane, and each once in space. */
  readonly cells: Lists;
  /** The vertices of each facet, ordered so that its normal points out of its first cell. */
  readonly facets: Lists;
  /** The facets of each cell. In the plane, facet k of a cell runs from its vertex k to the next. */
  readonly cellFacets: Lists;
  /** Two cells per facet. The second is −1 on the boundary. */
  readonly facetCells: Int32Array;
}

export function badCell(cell: number, cause: string): PolytopalError {
  return new PolytopalError("invalid-mesh", `cell ${cell} ${cause}`);
}

export function checkIndices(cell: number, items: Int32Array, start: number, end: number, vertexCount: number): void {
  for (let p = start; p < end; p++) {
    if (items[p] < 0 || items[p] >= vertexCount)
      throw badCell(cell, `uses vertex ${items[p]}, but the vertices are numbered from 0 to ${vertexCount - 1}`);
  }
}

export const SPARE_BUCKETS = 256;

/** Where to chain an edge or face: near its least vertex, for the cache, but spread, so that a fan makes no long chain. */
export function bucketOf(least: number, other: number): number {
  return least + (Math.imul(other, 0x9e3779b1) >>> 24);
}
