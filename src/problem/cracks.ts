import type { CrackOptions } from "../analysis/fracture/crack.ts";
import { analyseCrack, type CrackResult } from "../analysis/fracture/integrals.ts";
import { eshelbyInCells, materialForces } from "../analysis/fracture/material-forces.ts";
import type { Solution } from "../analysis/solution.ts";
import { pick } from "../geometry/points.ts";
import { distance } from "../geometry/polygon.ts";
import { listAt, sequence } from "../lists.ts";
import type { Dataset } from "../mesh/dataset.ts";
import { cellCentres } from "../mesh/mesh.ts";

export function summariseCracks(solution: Solution, cracks: readonly CrackOptions[]): CrackResult[] {
  return cracks.map((crack, k) => analyseCrack(`cracks[${k}]`, solution, crack));
}

/** The forces at a plane mesh's vertices. Those of the nodes along an edge are shared between its ends, as by a lever. */
function gatherVertexForces(solution: Solution): Float64Array {
  const { mesh, space } = solution.model.basis;
  const forces = materialForces(solution);
  const positions = space.positions();
  const vertexForces = pick(
    forces,
    2,
    sequence(mesh.vertexCount).map((vertex) => space.vertexNode(vertex)),
  );
  for (let facet = 0; facet < mesh.facetCount; facet++) {
    const ends = listAt(mesh.facets, facet);
    const edgeNodes = Array.from(space.facetNodes(facet)).filter(
      (node) => node >= mesh.vertexCount && space.constantPart(node),
    );
    for (const node of edgeNodes) {
      const distances = Array.from(ends, (vertex) => distance(positions, node, space.vertexNode(vertex)));
      ends.forEach((vertex, k) => {
        const weight = distances[1 - k] / (distances[0] + distances[1]);
        for (const axis of [0, 1]) vertexForces[2 * vertex + axis] += weight * forces[2 * node + axis];
      });
    }
  }
  return vertexForces;
}

/** Adds the material forces at the vertices and Eshelby's stress on the cells, unless the output is subdivided. */
export function withMaterialForces(dataset: Dataset, solution: Solution): Dataset {
  const { mesh } = solution.model.basis;
  if (dataset.mesh !== mesh) return dataset;
  return {
    ...dataset,
    pointData: new Map([
      ...dataset.pointData,
      ["materialForce", { components: 2, values: gatherVertexForces(solution) }],
    ]),
    cellData: new Map([
      ...dataset.cellData,
      [
        "eshelbyStress",
        { components: 4, values: eshelbyInCells(solution, sequence(mesh.cellCount), cellCentres(mesh)) },
      ],
    ]),
  };
}
