/** What an element adds to its basis if the flux is one of its unknowns. Such elements solve steady diffusion. */
import { listAt } from "../lists.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { Basis, Stage } from "./basis.ts";

/** R row by row, then b: the flux out of a facet has the moments R û − b against the functions of the trace û. */
export type FacetLaw = Float64Array;

export interface FluxMethod {
  /** Takes the place of the diffusion form, and reads the same fields. */
  form(isTensor: boolean): Stage;
  readonly isDefinite: boolean;
  /** Whether the flux may jump across a facet, as it must where a facet inside the mesh has a condition. */
  readonly mayJump: boolean;
  /** If flux conditions are not natural: the basis that obeys a law on each boundary facet that has no value. */
  obeying?(laws: ReadonlyMap<number, FacetLaw>): Basis;
  /** If the facets' fluxes are not those of the cells' vector functions. */
  facetFluxes?(coefficients: Float64Array): Float64Array;
  /** Writes each cell's squared error estimate and its energy, from the form's fields. The arrays are in the heap. */
  indicators?(isTensor: boolean, coefficients: Float64Array, squares: Float64Array, energies: Float64Array): Stage;
}

/** For each facet of each cell: 0 on the boundary, and else 1 if the facet looks out of the cell, or −1. */
export function facetSides({ cellFacets, facetCells, cellCount }: Mesh): Int32Array {
  const sides = new Int32Array(cellFacets.items.length);
  for (let cell = 0; cell < cellCount; cell++) {
    for (let p = cellFacets.offsets[cell]; p < cellFacets.offsets[cell + 1]; p++) {
      const second = facetCells[2 * cellFacets.items[p] + 1];
      sides[p] = second < 0 ? 0 : second === cell ? -1 : 1;
    }
  }
  return sides;
}

/** The length of a facet's first edge, which in the plane is the whole facet. */
export function edgeLength({ facets, vertices, dimension }: Mesh, facet: number): number {
  const [a, b] = listAt(facets, facet);
  let squares = 0;
  for (let k = 0; k < dimension; k++) squares += (vertices[a * dimension + k] - vertices[b * dimension + k]) ** 2;
  return Math.sqrt(squares);
}
