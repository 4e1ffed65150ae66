/** One flux per facet that balances every cell's sources. */
import { DisjointSets, ListBuilder, listAt } from "../lists.ts";
import { cellCentres, type Mesh } from "../mesh/mesh.ts";
import { edgeLength, facetSides } from "../space/flux-method.ts";
import { heapMatrix } from "../sparse/matrix.ts";
import { prepareSolver } from "../sparse/solver.ts";
import { Arena } from "../wasm/heap.ts";
import { innerConditions } from "./flux-model.ts";
import { type CellFlows, cellFlows } from "./flux-results.ts";
import type { Model } from "./model.ts";
import { findRobinFacets } from "./robin.ts";

export interface Balance {
  /** Out of each facet's first cell. */
  readonly fluxes: Float64Array;
  /** Outflow − ∫ (f − c u), for each cell. */
  readonly imbalances: Float64Array;
}

/** An imbalance below this share of the largest flux is round-off. */
const ROUND_OFF = 1e-13;

const largest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** The method's own fluxes. The second cell of a facet in `jumps` keeps its own outflow. */
export function plainBalance(
  mesh: Mesh,
  { supplies, outflows }: CellFlows,
  jumps: ReadonlySet<number> = new Set(),
): Balance {
  const { offsets, items } = mesh.cellFacets,
    sides = facetSides(mesh),
    fluxes = new Float64Array(mesh.facetCount);
  sides.forEach((side, p) => side >= 0 && (fluxes[items[p]] = outflows[p]));
  const imbalances = supplies.map((supply, cell) => {
    let sum = -supply;
    for (let p = offsets[cell]; p < offsets[cell + 1]; p++)
      sum += sides[p] >= 0 || jumps.has(items[p]) ? outflows[p] : -fluxes[items[p]];
    return sum;
  });
  return { fluxes, imbalances };
}

/** Two-point conductances. A Robin condition is in series with its cell, and a prescribed flux conducts nothing. */
function conductances(model: Model, coefficients: Float64Array, { conductivities }: CellFlows): Float64Array {
  const { mesh } = model.basis;
  const { facetCells, dimension } = mesh;
  const outerConductances = new Float64Array(mesh.facetCount);
  for (const [facet, { conductance }] of findRobinFacets(model, coefficients, 0))
    outerConductances[facet] = conductance;
  for (const { facets } of model.boundary.supports) for (const facet of facets) outerConductances[facet] = Infinity;
  const resistances = conductivities.map((k, cell) => mesh.cellMeasure(cell) ** (1 / dimension) / k);
  return outerConductances.map((outerConductance, facet) => {
    const area = edgeLength(mesh, facet) ** (dimension - 1);
    const second = facetCells[2 * facet + 1];
    return area / (resistances[facetCells[2 * facet]] + (second < 0 ? area / outerConductance : resistances[second]));
  });
}

/**
 * What fluxes can remove of the imbalances, and a cell of each closed body, whose total they cannot change and so
 * share out by volume.
 */
function removable(
  mesh: Mesh,
  weights: Float64Array,
  imbalances: Float64Array,
): [part: Float64Array, closed: Set<number>] {
  const { facetCells } = mesh,
    bodies = new DisjointSets(mesh.cellCount),
    totals = new Map<number, [number, number]>();
  for (let facet = 0; facet < mesh.facetCount; facet++)
    if (facetCells[2 * facet + 1] >= 0) bodies.join(facetCells[2 * facet], facetCells[2 * facet + 1]);
  imbalances.forEach((imbalance, cell) => {
    const [sum, measure] = totals.get(bodies.find(cell)) ?? [0, 0];
    totals.set(bodies.find(cell), [sum + imbalance, measure + mesh.cellMeasure(cell)]);
  });
  for (const facet of mesh.boundaryFacets) if (weights[facet] > 0) totals.delete(bodies.find(facetCells[2 * facet]));
  const part = imbalances.map((imbalance, cell) => {
    const [sum, measure] = totals.get(bodies.find(cell)) ?? [0, 1];
    return imbalance - (sum * mesh.cellMeasure(cell)) / measure;
  });
  return [part, new Set(totals.keys())];
}

/** Subtracts the least flux, in the norm of the resistances, that has the imbalances for its sources (Odsæter et al. 2017). */
function correct(mesh: Mesh, weights: Float64Array, { fluxes, imbalances }: Balance): void {
  const { facetCells, cellCount } = mesh,
    [part, closed] = removable(mesh, weights, imbalances);
  const pattern = new ListBuilder(),
    values: number[] = [],
    coordinates = cellCentres(mesh);
  for (let cell = 0; cell < cellCount; cell++) {
    const row = new Map([[cell, 0]]);
    for (const facet of listAt(mesh.cellFacets, cell)) {
      const other = facetCells[2 * facet] + facetCells[2 * facet + 1] - cell;
      row.set(cell, (row.get(cell) ?? 0) + (closed.has(cell) ? 2 : 1) * weights[facet]);
      if (other >= 0) row.set(other, (row.get(other) ?? 0) - weights[facet]);
    }
    const columns = [...row.keys()].sort((a, b) => a - b);
    pattern.add(columns);
    for (const column of columns) values.push(row.get(column) || 1);
  }
  using arena = new Arena();
  const { offsets, items } = pattern.finish(),
    potentials = arena.doubles(cellCount);
  const matrix = heapMatrix(arena, arena.intsOf(offsets), arena.intsOf(items), arena.doublesOf(values));
  prepareSolver(arena, { matrix, coordinates, isDefinite: true }).solve(arena.doublesOf(part), potentials);
  weights.forEach((weight, facet) => {
    const first = facetCells[2 * facet],
      second = facetCells[2 * facet + 1];
    const change = weight * (potentials[first] - (second < 0 ? 0 : potentials[second]));
    fluxes[facet] -= change;
    imbalances[first] -= change;
    if (second >= 0) imbalances[second] += change;
  });
}

/** Mixed elements balance as they are, up to the solver's tolerance. DPG does so only up to its residual. */
export function balanceOf(model: Model, coefficients: Float64Array): Balance {
  const { mesh } = model.basis,
    flows = cellFlows(model, coefficients),
    jumps = new Set(innerConditions(model));
  const balance = plainBalance(mesh, flows, jumps);
  const isOff = (): boolean => largest(balance.imbalances) > ROUND_OFF * largest(balance.fluxes);
  for (let pass = 0; pass < 2 && jumps.size === 0 && isOff(); pass++)
    correct(mesh, conductances(model, coefficients, flows), balance);
  return balance;
}
