/** Whether the sources and fluxes of a pure Neumann problem add up to 0, as its data rather than as its load vector. */
import { evaluateFields, isZero, variesInSpace } from "../expression/field.ts";
import { plus, type Vector } from "../geometry/vector.ts";
import { indicesWhere } from "../lists.ts";
import { estimateChordGaps } from "../mesh/curved-boundary.ts";
import { getVertex, splitCell, splitFacet, toVector } from "../mesh/simplices.ts";
import type { FacetTerm } from "../physics/boundary.ts";
import { type Integral, type Integrand, integrateAdaptively, type Summand } from "../space/adaptive-quadrature.ts";
import type { Model } from "./model.ts";

/** The relative imbalance of data that are given to six digits. */
const DATA_TOLERANCE = 1e-5;
/** The relative quadrature error per simplex. */
const SIMPLEX_TOLERANCE = 1e-8;
/** From this size on, a load vector that balances resolves the data well enough, and saves integrating them again. */
const FINE_CELL_COUNT = 20_000;
/** The gaps of chords are estimates, and those next to a corner are missed. */
const CHORD_SAFETY_FACTOR = 2;

/** Returns the sum for the body of a cell, or undefined if the body is constrained. */
type FindIntegral = (cell: number) => Integral | undefined;

function createFluxIntegrand({ basis: { mesh } }: Model, { form }: FacetTerm): Required<Integrand> {
  return {
    dimension: mesh.dimension - 1,
    fields: form.fields,
    combine: (values, normal) => form.applied?.(values, normal.slice(0, mesh.dimension), 0, 0) ?? 0,
  };
}

function addExactly(integral: Integral | undefined, value: number): void {
  if (!integral) return;
  integral.value += value;
  integral.magnitude += Math.abs(value);
}

function integrateData(model: Model, findIntegral: FindIntegral): void {
  const { mesh } = model.basis;
  for (const { cells, balance } of model.equation.materials) {
    const fields = balance?.source ?? [];
    if (!fields.some(variesInSpace)) {
      const [source] = evaluateFields(fields, [0, 0, 0], 3);
      for (const cell of cells) addExactly(findIntegral(cell), source * mesh.cellMeasure(cell));
      continue;
    }
    const summands = cells.values().flatMap((cell): Summand[] => {
      const integral = findIntegral(cell);
      return integral ? splitCell(mesh, cell).flatMap((simplex) => (simplex.measure ? [[simplex, integral]] : [])) : [];
    });
    const measure = [...cells].reduce((sum, cell) => sum + mesh.cellMeasure(cell), 0);
    integrateAdaptively(summands, measure, { dimension: mesh.dimension, fields });
  }
  for (const term of model.boundary.terms) {
    const summands = [...term.facets].flatMap((facet): Summand[] => {
      const integral = findIntegral(mesh.facetCells[2 * facet]);
      return integral ? splitFacet(mesh, facet).map((simplex) => [simplex, integral]) : [];
    });
    const measure = summands.reduce((sum, [simplex]) => sum + simplex.measure, 0);
    integrateAdaptively(summands.values(), measure, createFluxIntegrand(model, term));
  }
  for (const { vertex, values } of model.boundary.pointLoads) {
    const position = mesh.cells.items.indexOf(vertex);
    const cell = mesh.cells.offsets.findLastIndex((offset) => offset <= position);
    addExactly(findIntegral(cell), evaluateFields(values, getVertex(mesh, vertex), 3)[0]);
  }
}

/** Adds to each error bound what the data would contribute between chords and their curves, region interfaces included. */
function addChordErrors(model: Model, findIntegral: FindIntegral): void {
  const { mesh } = model.basis;
  const { facetCells } = mesh;
  for (const { cells, balance } of model.equation.materials) {
    const fields = balance?.source ?? [];
    if (fields.every(isZero)) continue;
    const cellSet = new Set(cells);
    const outline = indicesWhere(
      mesh.facetCount,
      (facet) => cellSet.has(facetCells[2 * facet]) !== cellSet.has(facetCells[2 * facet + 1]),
    );
    for (const { facet, volume } of estimateChordGaps(mesh, outline)) {
      const cell = facetCells[2 * facet + Number(!cellSet.has(facetCells[2 * facet]))];
      const integral = findIntegral(cell);
      if (!integral) continue;
      const sources = evaluateFields(fields, [...mesh.facetCentre(facet), ...mesh.cellCentre(cell)], mesh.dimension);
      integral.error += CHORD_SAFETY_FACTOR * volume * Math.max(...sources.map(Math.abs));
    }
  }
  const boundaryGaps = estimateChordGaps(mesh, mesh.boundaryFacets);
  for (const term of model.boundary.terms) {
    const { fields, combine } = createFluxIntegrand(model, term);
    const facetSet = new Set(term.facets);
    const interiorFacets = term.facets.filter((facet) => facetCells[2 * facet + 1] >= 0);
    for (const { facet, volume, areaExcess, depth } of [...boundaryGaps, ...estimateChordGaps(mesh, interiorFacets)]) {
      const integral = findIntegral(facetCells[2 * facet]);
      if (!integral || !facetSet.has(facet)) continue;
      const [{ normal = [] }] = splitFacet(mesh, facet);
      const evaluateFlux = (point: Vector): number => combine(evaluateFields(fields, point, 3), normal);
      const center = toVector(mesh.facetCentre(facet));
      const flux = evaluateFlux(center);
      const normalDerivative = (flux - evaluateFlux(plus(center, normal, -depth))) / depth;
      integral.error += CHORD_SAFETY_FACTOR * (areaExcess * Math.abs(flux) + volume * Math.abs(normalDerivative));
    }
  }
}

/** Returns whether the errors of quadrature, of chords and of rounded data can explain a body's total. */
export function isBalanced({ value, magnitude, error }: Integral): boolean {
  return Math.abs(value) <= error + DATA_TOLERANCE * magnitude;
}

/**
 * Returns the total of the sources and fluxes of each free body. `findBody` gives a cell's body or −1, and `net` and
 * `gross` are the sum and the absolute sum of each body's load vector.
 */
export function integrateBodyLoads(
  model: Model,
  findBody: (cell: number) => number,
  net: Float64Array,
  gross: Float64Array,
): Integral[] {
  const loads = Array.from(gross, (magnitude, body): Integral => ({
    value: net[body],
    magnitude,
    error: 0,
    tolerance: SIMPLEX_TOLERANCE * magnitude,
  }));
  if (model.basis.mesh.cellCount >= FINE_CELL_COUNT && loads.every(isBalanced)) return loads;
  const integrals = loads.map((load): Integral => ({ ...load, value: 0, magnitude: 0 }));
  const findIntegral: FindIntegral = (cell) => integrals[findBody(cell)];
  integrateData(model, findIntegral);
  if (!integrals.every(isBalanced)) addChordErrors(model, findIntegral);
  return integrals;
}
