import { listAt } from "../../lists.ts";
import { materialForces } from "../fracture/material-forces.ts";
import type { Solution } from "../solution.ts";
import type { Estimate } from "./residual.ts";

/**
 * Each cell's indicator is the mean size of the material forces on its nodes inside one material (Tabarraei and Sukumar
 * 2007). The scale is that of the forces on the boundary and on interfaces, which are real.
 */
export function materialForceEstimate(solution: Solution): Estimate {
  const {
      basis: { mesh, space },
      equation,
    } = solution.model,
    forces = materialForces(solution);
  const owners = new Int32Array(space.nodeCount),
    isReal = new Uint8Array(space.nodeCount);
  for (const facet of mesh.boundaryFacets) for (const node of Array.from(space.facetNodes(facet))) isReal[node] = 1;
  equation.materials.forEach(({ cells }, m) => {
    for (const cell of cells)
      for (const node of listAt(space.cellNodes, cell)) if ((owners[node] ||= m + 1) !== m + 1) isReal[node] = 1;
  });
  const sizes = Float64Array.from(isReal, (_, node) => Math.hypot(forces[2 * node], forces[2 * node + 1]));
  const squares = Float64Array.from({ length: mesh.cellCount }, (_, cell) => {
    const inner = listAt(space.cellNodes, cell).filter((node) => !isReal[node]);
    return inner.length === 0 ? 0 : (inner.reduce((sum, node) => sum + sizes[node], 0) / inner.length) ** 2;
  });
  return { squares, scale: sizes.reduce((sum, size, node) => sum + isReal[node] * size, 0) ** 2 };
}
