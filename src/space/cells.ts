/** Cells and facets in the heap, as kernels read them. */
import { listAt, type Lists, listsOf, sizeAt } from "../lists.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { tableKernels } from "../wasm/generated/table.ts";
import type { Arena } from "../wasm/heap.ts";
import type { Basis } from "./basis.ts";

function uploadLists(arena: Arena, { offsets, items }: Lists): [Int32Array, Int32Array] {
  return [arena.intsOf(offsets), arena.intsOf(items)];
}

export class HeapCells {
  /** Of the record that kernels take. */
  readonly address: number;
  readonly coordinates: Float64Array;
  /** The total length of the cells' node lists. */
  readonly nodeEntries: number;
  /** The sum of the squares of those lengths. */
  readonly nodePairs: number = 0;
  readonly arena: Arena;
  readonly mesh: Mesh;

  constructor(arena: Arena, mesh: Mesh, cellNodes: Lists = mesh.cells) {
    this.arena = arena;
    this.mesh = mesh;
    this.nodeEntries = cellNodes.items.length;
    for (let cell = 0; cell < mesh.cellCount; cell++) this.nodePairs += sizeAt(cellNodes, cell) ** 2;
    this.address = arena.record();
    this.coordinates = arena.doublesOf(mesh.vertices);
    const vertices = uploadLists(arena, mesh.cells),
      nodes = cellNodes === mesh.cells ? vertices : uploadLists(arena, cellNodes);
    tableKernels().describeCells(this.address, mesh.dimension, this.coordinates, ...vertices, ...nodes);
    if (mesh.dimension === 3) {
      tableKernels().describeFaces(
        this.address,
        ...uploadLists(arena, mesh.cellFacets),
        ...uploadLists(arena, mesh.facets),
        arena.intsOf(mesh.facetCells),
      );
    }
  }

  /** A record whose cell i is the facet `facets[i]`. */
  describeFacets(arena: Arena, { space }: Basis, facets: Int32Array): number {
    const vertices = listsOf(Array.from(facets, (facet) => listAt(this.mesh.facets, facet)));
    const nodes = listsOf(Array.from(facets, (facet) => space.facetNodes(facet)));
    const address = arena.record();
    tableKernels().describeCells(
      address,
      this.mesh.dimension,
      this.coordinates,
      ...uploadLists(arena, vertices),
      ...uploadLists(arena, nodes),
    );
    return address;
  }
}
