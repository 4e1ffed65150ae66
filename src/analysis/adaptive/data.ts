/** The coefficients of a problem that vary in space, each with the effect of its errors on the energy norm. */
import { evaluateFields, type Field, variesInSpace } from "../../expression/field.ts";
import { listAt, sequence } from "../../lists.ts";
import { cellCentres } from "../../mesh/mesh.ts";
import { type Boundary, resolveBoundary } from "../../physics/boundary.ts";
import { exactFields } from "../../physics/exact.ts";
import type { Form } from "../../physics/physics.ts";
import { edgeLength } from "../../space/flux-method.ts";
import { conormalOf } from "../conormal.ts";
import { edgeNormal } from "../facet-loads.ts";
import type { Model } from "../model.ts";
import type { Solution } from "../solution.ts";
import { cellModuli } from "./residual.ts";

/** A coefficient on some cells or facets. */
export interface Datum {
  readonly field: Field;
  readonly support: "cells" | "facets";
  readonly owners: Int32Array;
  /** Whether deviations are measured as ratios, as suits a modulus. */
  readonly isRelative?: boolean;
  /** The squared energy error per unit of ∫ deviation² over `owner`. */
  getWeight(owner: number): number;
}

export interface ProblemData {
  readonly data: readonly Datum[];
  /** The squared energy norm of the solution, in the units of the weights. */
  computeEnergy(): number;
}

/** The solution at each cell's center. */
interface CellState {
  readonly moduli: Float64Array;
  /** [cell][component] */
  readonly values: Float64Array;
  /** |σ|² / modulus */
  readonly energyDensities: Float64Array;
}

function sampleCells(solution: Solution): CellState {
  const { basis, equation } = solution.model;
  const centres = cellCentres(basis.mesh);
  const moduli = cellModuli(solution, centres);
  const samples = solution.sample(sequence(moduli.length), centres);
  const conormal = conormalOf(samples, 2);
  const energyDensities = new Float64Array(moduli.length);
  conormal.forEach((entry, i) => {
    const cell = Math.floor(i / (2 * solution.components));
    energyDensities[cell] += entry ** 2 / moduli[cell];
  });
  return { moduli, values: samples[equation.name].values, energyDensities };
}

/** A method that builds the flux conditions into its basis has left them out of the model's boundary. */
function getOriginalBoundary({ basis, boundary, equation, problem }: Model): Boundary {
  if (!basis.flux) return boundary;
  const exact = problem.exact === undefined ? undefined : exactFields(problem.exact).values;
  return resolveBoundary(problem.boundary ?? [], { mesh: basis.mesh, equation, exact }, problem.manufactured ?? false);
}

export function listVaryingData(solution: Solution): ProblemData {
  const { model, components, time } = solution;
  const { mesh } = model.basis;
  let state: CellState | undefined;
  const getState = (): CellState => {
    state ??= sampleCells(solution);
    return state;
  };
  /** A cell that an interface crosses takes the larger density of the two materials, which its neighbors show. */
  const getEnergyDensity = (cell: number): number => {
    const { energyDensities } = getState();
    let density = 0;
    for (const facet of listAt(mesh.cellFacets, cell))
      for (const side of [0, 1]) density = Math.max(density, energyDensities[mesh.facetCells[2 * facet + side]] ?? 0);
    return density;
  };
  const domainArea = mesh.measure;
  /** By the Poincaré inequality, with the logarithmic energy of a point source for the load that quadrature misses. */
  const getSourceWeight = (cell: number): number => {
    const area = mesh.cellMeasure(cell);
    return (area * (1 + Math.log(domainArea / area))) / (Math.PI ** 2 * getState().moduli[cell]);
  };
  /** The change in the solution on a facet per unit of flux or traction. */
  const getCompliance = (facet: number): number =>
    edgeLength(mesh, facet) / (Math.PI * getState().moduli[mesh.facetCells[2 * facet]]);
  const data: Datum[] = [];
  const addData = (fields: readonly (Field | null | undefined)[], datum: Omit<Datum, "field">): void => {
    for (const field of new Set(fields)) if (field && variesInSpace(field)) data.push({ field, ...datum });
  };

  for (const { cells, modulus, balance } of model.equation.materials) {
    if (!balance) continue;
    const { source, reaction, hooke } = balance;
    const inCells = { support: "cells", owners: cells } as const;
    addData(source, { ...inCells, getWeight: getSourceWeight });
    addData([reaction], { ...inCells, getWeight: (cell) => getSourceWeight(cell) * getState().values[cell] ** 2 });
    addData([modulus[0], modulus.at(-1)], { ...inCells, isRelative: true, getWeight: getEnergyDensity });
    addData([hooke?.poisson], { ...inCells, getWeight: getEnergyDensity });
    addData(hooke?.eigenstrain ?? [], { ...inCells, getWeight: (cell) => getState().moduli[cell] });
  }

  /** Each field's weight on each facet, from the load's derivatives by that field and by u, which a Robin term has. */
  const computeLoadWeights = (form: Form, facets: Int32Array, fieldIndex: number): Map<number, number> => {
    const width = form.fields.length;
    const values = evaluateFields(
      form.fields,
      [...facets].flatMap((facet) => mesh.facetCentre(facet)),
      2,
      time,
    );
    return new Map(
      Array.from(facets, (facet, i) => {
        const row = values.subarray(i * width, (i + 1) * width);
        const normal = edgeNormal(mesh, facet);
        const compliance = getCompliance(facet);
        let weight = 0;
        for (let c = 0; c < components; c++) {
          const u = getState().values[mesh.facetCells[2 * facet] * components + c];
          const computeLoad = (fieldStep: number, uStep: number): number =>
            form.applied?.(row.with(fieldIndex, row[fieldIndex] + fieldStep), normal, u + uStep, c) ?? 0;
          const step = 1 + Math.abs(row[fieldIndex]);
          const sensitivity = (computeLoad(step, 0) - computeLoad(0, 0)) / step;
          weight += compliance * (sensitivity / (1 + compliance * (computeLoad(0, 0) - computeLoad(0, 1)))) ** 2;
        }
        return [facet, weight];
      }),
    );
  };
  const { terms, supports } = getOriginalBoundary(model);
  for (const { facets, form } of terms.filter((term) => term.form.applied)) {
    form.fields.forEach((field, fieldIndex) => {
      if (!variesInSpace(field)) return;
      const weights = computeLoadWeights(form, facets, fieldIndex);
      data.push({ field, support: "facets", owners: facets, getWeight: (facet) => weights.get(facet) ?? 0 });
    });
  }
  for (const { facets, values } of supports)
    addData(values, { support: "facets", owners: facets, getWeight: (facet) => 1 / getCompliance(facet) });

  const computeEnergy = (): number =>
    getState().energyDensities.reduce((sum, density, cell) => sum + density * mesh.cellMeasure(cell), 0);
  return { data, computeEnergy };
}
