/** Decides which cells of an input mesh form one body, and gives bodies their own vertices. */
import { pick } from "../../geometry/points.ts";
import { countOf, listAt, sequence } from "../../lists.ts";
import { connectCells, labelBodies } from "../bodies.ts";
import type { Topology } from "../topology.ts";
import { replaceFacets, type Revision } from "./revise.ts";

/**
 * Labels the bodies of `input`, given its repair. A coarse facet with hanging nodes connects its cell to the finer ones
 * if those already use all its vertices. Other connections that the repair made are between touching bodies.
 */
export function labelInputBodies(input: Topology, { topology, sourceFacets }: Revision): Int32Array {
  const sets = connectCells(input);
  const neighbors = new Map<number, number[]>();
  sourceFacets?.forEach((source, index) => {
    const facet = topology.cellFacets.items[index];
    const [first, second] = topology.facetCells.subarray(2 * facet, 2 * facet + 2);
    if (second < 0 || input.facetCells[2 * source + 1] >= 0) return;
    neighbors.getOrInsert(source, []).push(first + second - input.facetCells[2 * source]);
  });
  for (const [facet, cells] of neighbors) {
    const isShared = (vertex: number): boolean => cells.some((cell) => listAt(input.cells, cell).includes(vertex));
    if (listAt(input.facets, facet).every(isShared))
      for (const cell of cells) sets.join(cell, input.facetCells[2 * facet]);
  }
  return labelBodies(input, sets);
}

/** Appends a copy of a vertex for each further body that uses it. */
export function duplicateSharedVertices(mesh: Revision, bodies: Int32Array): Revision {
  const { dimension, vertices, topology } = mesh;
  const vertexCount = vertices.length / dimension;
  const owners = new Int32Array(vertexCount).fill(-1);
  const copies = new Map<number, number>();
  const originals = [...sequence(vertexCount)];
  for (let cell = 0; cell < countOf(topology.cells); cell++) {
    for (const vertex of listAt(topology.cells, cell)) {
      if (owners[vertex] < 0) owners[vertex] = bodies[cell];
      if (owners[vertex] !== bodies[cell])
        copies.getOrInsertComputed(bodies[cell] * vertexCount + vertex, () => originals.push(vertex) - 1);
    }
  }
  if (copies.size === 0) return mesh;
  return replaceFacets({ ...mesh, vertices: pick(vertices, dimension, originals) }, (ring, _, cell) => [
    ring.map((vertex) => copies.get(bodies[cell] * vertexCount + vertex) ?? vertex),
  ]);
}
