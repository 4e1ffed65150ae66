/** Rebuilds a topology from replaced facets, and carries the boundary tags along. */
import { countOf, IntBuffer, ListBuilder, listAt } from "../../lists.ts";
import { connectPolygons } from "../polygons.ts";
import { connectShells } from "../polyhedra.ts";
import type { Topology } from "../topology.ts";

/** A mesh during repair. Its cells keep their indices. */
export interface Revision {
  readonly dimension: number;
  readonly vertices: Float64Array;
  readonly topology: Topology;
  readonly boundaries: ReadonlyMap<string, Int32Array>;
  readonly warnings: readonly string[];
  /** For each entry of `topology.cellFacets.items`, the facet of the unrevised mesh that it is part of. */
  readonly sourceFacets?: Int32Array;
}

/** Returns the rings that replace `facet` in `cell`. Both `ring` and the result are oriented outwards from `cell`. */
export type Replacement = (ring: Int32Array, facet: number, cell: number) => readonly ArrayLike<number>[];

export function replaceFacets(mesh: Revision, replace: Replacement, warning?: string): Revision {
  const { dimension, vertices, topology: previous } = mesh;
  const { offsets, items } = previous.cellFacets;
  const rings = new ListBuilder();
  const cellStarts = new Int32Array(offsets.length);
  const sourceFacets = new IntBuffer();
  // For each previous facet, the range of its subfacets in the new `cellFacets.items`.
  const ranges = new Int32Array(2 * countOf(previous.facets));
  for (let cell = 0; cell + 1 < offsets.length; cell++) {
    for (let index = offsets[cell]; index < offsets[cell + 1]; index++) {
      const facet = items[index];
      const ring = listAt(previous.facets, facet);
      ranges[2 * facet] = sourceFacets.length;
      for (const part of replace(previous.facetCells[2 * facet] === cell ? ring : ring.toReversed(), facet, cell)) {
        if (dimension === 2) rings.push(part[0]);
        else rings.add(part);
        sourceFacets.push(mesh.sourceFacets?.[index] ?? facet);
      }
      ranges[2 * facet + 1] = sourceFacets.length;
    }
    if (dimension === 2) rings.close();
    cellStarts[cell + 1] = sourceFacets.length;
  }
  const topology =
    dimension === 2
      ? connectPolygons(rings.finish(), vertices.length / 2)
      : connectShells({ faces: rings.finish(), cellStarts }, vertices.length / 3);
  const getSubfacets = (facet: number): number[] => [
    ...topology.cellFacets.items.subarray(ranges[2 * facet], ranges[2 * facet + 1]),
  ];
  return {
    dimension,
    vertices,
    topology,
    boundaries: new Map(
      [...mesh.boundaries].map(([tag, facets]) => [
        tag,
        Int32Array.from(new Set([...facets].flatMap(getSubfacets))).sort(),
      ]),
    ),
    warnings: warning ? [...mesh.warnings, warning] : mesh.warnings,
    sourceFacets: sourceFacets.finish(),
  };
}
