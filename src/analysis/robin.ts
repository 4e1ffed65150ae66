/** The Robin conditions on each facet, and whether they are so stiff that they act as a Dirichlet condition. */
import { evaluateFields, field } from "../expression/field.ts";
import { computeFacetForces, type FacetForces, integrateShapes } from "./facet-forces.ts";
import type { Model } from "./model.ts";

/** Above this cell Biot number, coefficient · (ambient − u) has a larger error than the residual of the cells. */
const STIFF_BIOT_NUMBER = 10;
/** The relative round-off in the mean of ambient − u over a facet. */
const ROUND_OFF = 64 * Number.EPSILON;

/** One Robin condition on one facet, with the forces ∫ coefficient · (ambient − u) N. */
export interface RobinPart extends FacetForces {
  readonly conditionIndex: number;
  /** ∫ coefficient, which is positive. */
  readonly conductance: number;
}

export interface RobinFacet {
  readonly parts: RobinPart[];
  /** The sum over the parts. */
  conductance: number;
  isStiff: boolean;
}

/** Returns the conductivity or Young's modulus at the center of each cell that passes `isIncluded`, and 0 elsewhere. */
function evaluateModuli(
  { basis: { mesh }, equation }: Model,
  isIncluded: (cell: number) => boolean,
  time: number,
): Float64Array {
  const moduli = new Float64Array(mesh.cellCount);
  for (const material of equation.materials) {
    const cells = [...material.cells.filter(isIncluded)];
    const fields = material.modulus;
    const centers = cells.flatMap((cell) => mesh.cellCentre(cell));
    evaluateFields(fields, centers, mesh.dimension, time).forEach((value, k) => {
      const cell = cells[Math.floor(k / fields.length)];
      moduli[cell] = Math.max(moduli[cell], value);
    });
  }
  return moduli;
}

/** Returns the Robin conditions by facet, for the solution `coefficients`. */
export function findRobinFacets(model: Model, coefficients: Float64Array, time: number): Map<number, RobinFacet> {
  const { mesh } = model.basis;
  const robinFacets = new Map<number, RobinFacet>();
  for (const term of model.boundary.terms.filter(({ isGrounding }) => isGrounding)) {
    const { facets, conditionIndex = -1 } = term;
    const form = term.appliedForm ?? term.form;
    const forces = computeFacetForces(model, { facets, form }, time, coefficients);
    integrateShapes(model, facets, form.fields[0], time).forEach(({ total: [conductance] }, i) => {
      if (conductance <= 0) return;
      const robin = robinFacets.getOrInsert(facets[i], { parts: [], conductance: 0, isStiff: false });
      robin.parts.push({ ...forces[i], conditionIndex, conductance });
      robin.conductance += conductance;
    });
  }
  if (robinFacets.size === 0) return robinFacets;
  const facets = Int32Array.from(robinFacets.keys());
  const cells = facets.map((facet) => mesh.facetCells[2 * facet]);
  const cellSet = new Set(cells);
  const moduli = evaluateModuli(model, (cell) => cellSet.has(cell), time);
  const areas = integrateShapes(model, facets, field("1", 1));
  [...robinFacets.values()].forEach((robin, i) => {
    const cellConductance = (moduli[cells[i]] * areas[i].total[0] ** 2) / mesh.cellMeasure(cells[i]);
    robin.isStiff = robin.conductance > STIFF_BIOT_NUMBER * cellConductance;
  });
  return robinFacets;
}

/**
 * Splits `total`, the force of all Robin conditions on a facet, among them. Each gets a fraction by its conductance,
 * plus what it exchanges with the others because their ambient values differ, in which u cancels.
 */
export function splitRobinForce(
  { parts, conductance }: RobinFacet,
  total: number,
  component: number,
  coefficients: Float64Array,
): number[] {
  const components = parts[0].total.length;
  const gaps = parts.map((part) => part.total[component] / part.conductance);
  const scale = Math.max(
    ...Array.from(parts[0].nodes, (node) => Math.abs(coefficients[node * components + component])),
  );
  return parts.map((part, i) => {
    let force = total;
    parts.forEach((other, j) => {
      const difference = gaps[i] - gaps[j];
      if (Math.abs(difference) > ROUND_OFF * (scale + Math.abs(gaps[i] + gaps[j])))
        force += other.conductance * difference;
    });
    return (part.conductance / conductance) * force;
  });
}
