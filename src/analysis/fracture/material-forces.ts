import type { Points } from "../../geometry/points.ts";
import { sampleInCells } from "../../space/sample.ts";
import { fractureKernels } from "../../wasm/generated/fracture.ts";
import { Arena } from "../../wasm/heap.ts";
import type { Solution } from "../solution.ts";
import { type BatchState, checkSolid, solidState, visitStates } from "./points.ts";

/** Adds a batch's ∫ Σ ∇φ + ∇uᵀ b φ to the nodal forces in the heap. */
export function addMaterialForces(
  { batch, eshelby, gradients, bodyForces }: BatchState,
  d: number,
  forces: Float64Array,
): void {
  using arena = new Arena();
  const loads = arena.doubles(bodyForces.length);
  for (let at = 0; at < loads.length; at += d) {
    for (let i = 0; i < d; i++)
      for (let k = 0; k < d; k++) loads[at + i] += gradients[(at + k) * d + i] * bodyForces[at + k];
  }
  fractureKernels().addNodalForces(batch, arena.doublesOf(eshelby), loads, forces);
}

/**
 * The material force on each node, in the order of `solution.coefficients`: the energy's derivative by the node's place
 * in the undeformed body. Inside a uniform material the exact solution has none, so there they show the mesh's faults.
 */
export function materialForces(solution: Solution): Float64Array {
  checkSolid(solution);
  using arena = new Arena();
  const forces = arena.doubles(solution.unknowns);
  for (const material of solution.model.equation.materials)
    visitStates(solution, material, material.cells, (state) => addMaterialForces(state, solution.components, forces));
  return forces.slice();
}

/** Eshelby's energy-momentum tensor W I − ∇uᵀ P of a solid, row by row at each point. */
export function eshelbyStress(solution: Solution, points: Points): Float64Array {
  checkSolid(solution);
  return eshelbyInCells(solution, ...solution.locate(points));
}

export function eshelbyInCells(solution: Solution, cells: Int32Array, points: Float64Array): Float64Array {
  const { gradients } = sampleInCells(solution.model.basis, solution.coefficients, cells, points);
  return solidState(solution.sample(cells, points), gradients, solution.components).eshelby;
}
