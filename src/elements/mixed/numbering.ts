/** The unknowns of mixed elements, in the hybrid and the conforming form. */
import { ListBuilder, listAt, sizeAt } from "../../lists.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import type { FluxMethod } from "../../space/flux-method.ts";
import { numberNodes, type Space } from "../../space/space.ts";
import { fluxesKernels } from "../../wasm/generated/fluxes.ts";

/** The facets' nodes become moments of the flux, the boundary gets multipliers after all others, and nothing is condensed. */
function conformingSpace(mesh: Mesh, shared: Space, perFacet: number): Space {
  const { dimension, boundaryFacets } = mesh,
    builder = new ListBuilder(),
    nodeCount = shared.nodeCount + boundaryFacets.length * perFacet;
  const firstNodes = new Map(Array.from(boundaryFacets, (facet, k) => [facet, shared.nodeCount + k * perFacet]));
  const facetNodes = (facet: number): number[] => {
    const first = firstNodes.get(facet);
    return first === undefined ? [] : Array.from({ length: perFacet }, (_, j) => first + j);
  };
  for (let cell = 0; cell < mesh.cellCount; cell++)
    builder.add([...Array.from(listAt(mesh.cellFacets, cell)).flatMap(facetNodes), ...listAt(shared.cellNodes, cell)]);
  return {
    ...shared,
    nodeCount,
    facetNodes,
    sharedCount: nodeCount,
    cellNodes: builder.finish(),
    constantPart: (node) => Number(node >= shared.nodeCount && (node - shared.nodeCount) % perFacet === 0),
    positions() {
      const all = new Float64Array(nodeCount * dimension);
      all.set(shared.positions());
      for (const facet of boundaryFacets)
        for (const node of facetNodes(facet)) all.set(mesh.facetCentre(facet), node * dimension);
      return all;
    },
  };
}

/** `functions` counts a cell's vectors and scalars from its number of facets. Each facet's first multiplier is 1. */
export function mixedSpace(
  mesh: Mesh,
  perFacet: number,
  functions: (facets: number) => number,
  isConforming: boolean,
): Space {
  const inside = (cell: number): number =>
    functions(sizeAt(mesh.cellFacets, cell)) - (isConforming ? perFacet * sizeAt(mesh.cellFacets, cell) : 0);
  const space = numberNodes(mesh, {
    vertex: 0,
    [mesh.dimension === 2 ? "edge" : "face"]: perFacet,
    cell: inside,
    isHierarchical: true,
  });
  if (isConforming) return conformingSpace(mesh, space, perFacet);
  return { ...space, constantPart: (node) => Number(node < space.sharedCount && node % perFacet === 0) };
}

export function mixedMethod(isConforming: boolean): FluxMethod {
  return {
    form: (isTensor) => (batch) => fluxesKernels().mixedForm.job(batch, isTensor),
    isDefinite: !isConforming,
    mayJump: !isConforming,
  };
}
