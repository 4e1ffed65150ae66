/** The force that the Dirichlet and Robin conditions must exert at each DOF to keep a linear model in equilibrium. */
import { listAt } from "../lists.ts";
import { Arena } from "../wasm/heap.ts";
import { Assembler, massTerms, stiffnessTerms, type Term } from "./assembler.ts";
import { Constraints } from "./constraints.ts";
import type { Model } from "./model.ts";

/**
 * Returns M · rate + K u − f without the Robin terms, where `rate` is u̇ for diffusion and ü for a solid. It is complete
 * at fixed DOFs and on Robin facets, since only the cells that touch those are visited.
 */
export function computeResidualWithoutRobin(
  model: Model,
  coefficients: Float64Array,
  time: number,
  rate?: Float64Array,
): Float64Array {
  const { space } = model.basis;
  const { components } = model.equation;
  const isRequired = new Uint8Array(space.nodeCount);
  new Constraints(model).isFixed.forEach((isFixed, dof) => {
    isRequired[Math.floor(dof / components)] |= isFixed;
  });
  const robinTerms = model.boundary.terms.filter(({ isGrounding }) => isGrounding);
  for (const { facets } of robinTerms)
    for (const facet of facets) for (const node of Array.from(space.facetNodes(facet))) isRequired[node] = 1;
  const hasRequiredNode = (cell: number): boolean => listAt(space.cellNodes, cell).some((node) => isRequired[node]);
  using arena = new Arena();
  const assembler = new Assembler(arena, model);
  const residual = arena.doubles(coefficients.length);
  const addTerms = (terms: readonly Term[], vector: Float64Array): void => {
    const restricted = terms
      .filter((term) => !robinTerms.some((robinTerm) => robinTerm === term))
      .map((term) => ("cells" in term ? { ...term, cells: term.cells.filter(hasRequiredNode) } : term));
    assembler.addResidual(restricted, arena.doublesOf(vector), residual, time);
  };
  addTerms(stiffnessTerms(model), coefficients);
  if (rate) addTerms(massTerms(model), rate);
  assembler.addPointLoads(residual, -1, time);
  return residual.slice();
}
