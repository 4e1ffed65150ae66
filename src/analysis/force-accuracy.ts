/** Rejects a solution whose fluxes, stresses or reactions double precision does not determine. */
import { formatPoint, PolytopalError } from "../errors.ts";
import { pick } from "../geometry/points.ts";
import { getMaxComponentRange } from "../sparse/near-null-space.ts";
import { formatPercentage, largestAt, largestSize, MAX_ERROR } from "../sparse/scaled.ts";
import type { Model } from "./model.ts";

/** A solution has no flux if no cell deforms by more than these fractions of its range and of its largest value. */
const MIN_DEFORMATION_PER_RANGE = 1e-6;
const MIN_DEFORMATION_PER_VALUE = 1e-14;

/** A solution and its nodal forces or fluxes. The arrays have an entry per DOF. */
export interface ForceState {
  readonly solution: Float64Array;
  /** The result of `getTranslatedComponents`. */
  readonly components: Int8Array;
  /** K u − f without the Robin terms. */
  readonly nodalForces: Float64Array;
  /** f − K u, but 0 under Dirichlet and Robin conditions. */
  readonly imbalances: Float64Array;
  /** Over all cells: the largest entry of u less the cell's rigid-body motion, and the largest nodal force. */
  readonly maxDeformation: number;
  readonly maxForce: number;
  /** The largest nodal force that rounding u can cause in a cell, and its DOF. */
  readonly maxForceError: number;
  readonly maxErrorDof: number;
}

function formatDofPosition({ basis, equation }: Model, dof: number): string {
  return formatPoint(pick(basis.space.positions(), basis.mesh.dimension, [Math.floor(dof / equation.components)]));
}

/** Returns the largest component of the net imbalance, relative to the reactions. */
function getRelativeImbalance(model: Model, { components, nodalForces, imbalances, maxForce }: ForceState): number {
  const netImbalances = new Float64Array(model.equation.components);
  let totalForce = maxForce;
  components.forEach((component, dof) => {
    if (component < 0) return;
    netImbalances[component] += imbalances[dof];
    totalForce += Math.abs(nodalForces[dof]);
  });
  return largestSize(netImbalances) / totalForce;
}

/** Throws if rounding the solution changes its fluxes by more than `MAX_ERROR`, or if they are not in equilibrium. */
export function assertForceAccuracy(model: Model, state: ForceState): void {
  const { solution, components, maxDeformation, maxErrorDof } = state;
  // A method whose fluxes are DOFs minimizes a residual, so its nodal forces are not fluxes.
  if (model.basis.flux?.obeying) return;
  if (maxDeformation <= MIN_DEFORMATION_PER_RANGE * getMaxComponentRange(solution, components)) return;
  if (maxDeformation <= MIN_DEFORMATION_PER_VALUE * largestSize(solution)) return;
  const forceError = state.maxForceError / state.maxForce;
  if (forceError > MAX_ERROR)
    throw new PolytopalError(
      "singular",
      `double precision cannot resolve the fluxes or stresses: near ${formatDofPosition(model, maxErrorDof)}, rounding the value ${Number(solution[maxErrorDof].toPrecision(7))} of ${model.equation.name} may change them by ${formatPercentage(forceError)}; subtract a common offset from the prescribed values, or reduce the contrast between coefficients or the aspect ratio of the cells`,
    );
  // Rounding errors in the matrix of a very stiff region act as a support, which the corrections do not reveal.
  const imbalance = getRelativeImbalance(model, state);
  if (imbalance > MAX_ERROR)
    throw new PolytopalError(
      "singular",
      `the matrix is singular in double precision: the reactions differ from the loads by ${formatPercentage(imbalance)}, most of all near ${formatDofPosition(model, largestAt(state.imbalances))}; reduce the contrast between coefficients`,
    );
}
