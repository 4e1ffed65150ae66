/** Pairs up the faces of polyhedral cells, and finds their edges. */
import { countOf, ListBuilder, type Lists, sizeAt, uniformLists } from "../lists.ts";
import type { Shells } from "./shells.ts";
import { badCell, bucketOf, SPARE_BUCKETS, type Topology } from "./topology.ts";

/** 1 if two faces are the same ring, −1 if one is the other reversed, and else 0. Each is read from the given position. */
function compareRings({ offsets, items }: Lists, f: number, fromF: number, g: number, fromG: number): number {
  const n = offsets[f + 1] - offsets[f];
  if (offsets[g + 1] - offsets[g] !== n || items[offsets[f] + fromF] !== items[offsets[g] + fromG]) return 0;
  let same = true,
    reversed = true;
  for (let k = 1; k < n && (same || reversed); k++) {
    const vertex = items[offsets[f] + ((fromF + k) % n)];
    same &&= vertex === items[offsets[g] + ((fromG + k) % n)];
    reversed &&= vertex === items[offsets[g] + ((fromG + n - k) % n)];
  }
  return reversed ? -1 : Number(same);
}

/** Takes shells that look outwards. Faces are numbered, and a cell's vertices listed, as first met. */
export function connectShells({ faces, cellStarts }: Shells, vertexCount: number): Topology {
  const { offsets, items } = faces;
  const cells = new ListBuilder(),
    facets = new ListBuilder();
  const cellFacets = new Int32Array(countOf(faces)),
    facetCells = new Int32Array(2 * countOf(faces));
  // New faces are chained by their least vertex and its neighbours, counting from 1.
  const latest = new Int32Array(vertexCount + SPARE_BUCKETS),
    earlier = new Int32Array(countOf(faces)),
    leastAt = new Int32Array(countOf(faces));
  const listedIn = new Int32Array(vertexCount).fill(-1);
  for (let cell = 0; cell + 1 < cellStarts.length; cell++) {
    for (let face = cellStarts[cell]; face < cellStarts[cell + 1]; face++) {
      let least = offsets[face];
      for (let p = least; p < offsets[face + 1]; p++) {
        if (items[p] < items[least]) least = p;
        if (listedIn[items[p]] !== cell) cells.push(items[p]);
        listedIn[items[p]] = cell;
      }
      leastAt[face] = least - offsets[face];
      const before = items[(least > offsets[face] ? least : offsets[face + 1]) - 1],
        after = items[least + 1 < offsets[face + 1] ? least + 1 : offsets[face]];
      const bucket = bucketOf(items[least], before + after);
      let twin = latest[bucket] - 1,
        direction = 0;
      while (twin >= 0 && (direction = compareRings(faces, face, leastAt[face], twin, leastAt[twin])) === 0)
        twin = earlier[twin] - 1;
      const facet = (cellFacets[face] = twin < 0 ? facets.count : cellFacets[twin]);
      if (twin < 0) {
        earlier[face] = latest[bucket];
        latest[bucket] = face + 1;
        for (let p = offsets[face]; p < offsets[face + 1]; p++) facets.push(items[p]);
        facets.close();
        facetCells[2 * facet] = cell;
        facetCells[2 * facet + 1] = -1;
      } else if (direction > 0 || facetCells[2 * facet + 1] >= 0) {
        throw badCell(
          cell,
          `and cell ${facetCells[2 * facet + Number(direction < 0)]} lie on the same side of a face: one of them is inverted, or they overlap`,
        );
      } else facetCells[2 * facet + 1] = cell;
    }
    cells.close();
  }
  return {
    cells: cells.finish(),
    facets: facets.finish(),
    cellFacets: { offsets: cellStarts, items: cellFacets },
    facetCells: facetCells.subarray(0, 2 * facets.count),
  };
}

export interface Edges {
  /** The two vertices of each edge, the lower first. */
  readonly edges: Lists;
  /** Edge k of a face runs from its vertex k to the next. */
  readonly facetEdges: Lists;
}

export function findEdges(facets: Lists, vertexCount: number): Edges {
  const { offsets, items } = facets;
  const latest = new Int32Array(vertexCount + SPARE_BUCKETS),
    earlier = new Int32Array(items.length),
    ends = new Int32Array(2 * items.length);
  const facetEdges = new Int32Array(items.length);
  let count = 0;
  for (let facet = 0; facet < countOf(facets); facet++) {
    for (let k = 0, n = sizeAt(facets, facet); k < n; k++) {
      const a = items[offsets[facet] + k],
        b = items[offsets[facet] + ((k + 1) % n)],
        low = Math.min(a, b),
        high = Math.max(a, b),
        bucket = bucketOf(low, high);
      let edge = latest[bucket] - 1;
      while (edge >= 0 && (ends[2 * edge] !== low || ends[2 * edge + 1] !== high)) edge = earlier[edge] - 1;
      if (edge < 0) {
        edge = count++;
        earlier[edge] = latest[bucket];
        latest[bucket] = edge + 1;
        ends[2 * edge] = low;
        ends[2 * edge + 1] = high;
      }
      facetEdges[offsets[facet] + k] = edge;
    }
  }
  return { edges: uniformLists(ends.slice(0, 2 * count), 2), facetEdges: { offsets, items: facetEdges } };
}
