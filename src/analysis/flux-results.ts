/** Sweeps over a solution that has a flux of its own: what flows through its cells, and its errors. */
import type { Field } from "../expression/field.ts";
import { PolytopalError } from "../errors.ts";
import { type Exact, exactFields } from "../physics/exact.ts";
import type { Material } from "../physics/physics.ts";
import type { Purpose, Stage } from "../space/basis.ts";
import { HeapCells } from "../space/cells.ts";
import { facetSides, type FluxMethod } from "../space/flux-method.ts";
import { sweep } from "../space/sweep.ts";
import { fluxesKernels } from "../wasm/generated/fluxes.ts";
import { Arena } from "../wasm/heap.ts";
import type { Model } from "./model.ts";

/** One field, or a tensor of them. They follow the reaction and the source in the diffusion form. */
export function conductivityOf({ stiffness }: Material): readonly Field[] {
  return stiffness.fields.slice(2);
}

export function hasTensor(material: Material): boolean {
  return conductivityOf(material).length > 1;
}

function fluxMethodOf({ basis, element }: Model): FluxMethod {
  if (basis.flux) return basis.flux;
  throw new PolytopalError(
    "unsupported",
    `${element.type} has no flux that balances in each cell; use directMixed or dpg`,
  );
}

/** Runs a stage on all cells, with the fields of the diffusion form and any more. */
function sweepMaterials(
  arena: Arena,
  { basis, equation }: Model,
  purpose: Purpose,
  stage: (isTensor: boolean) => Stage,
  more: readonly Field[] = [],
): void {
  const cells = new HeapCells(arena, basis.mesh, basis.space.cellNodes).address,
    tabulate = basis.tabulate(arena, purpose);
  for (const material of equation.materials)
    sweep({
      cells,
      items: material.cells,
      purpose,
      tabulate,
      fields: [...material.stiffness.fields, ...more],
      stages: [stage(hasTensor(material))],
    });
}

export interface CellFlows {
  /** ∫ f − c u and the mean conductivity of each cell. */
  readonly supplies: Float64Array;
  readonly conductivities: Float64Array;
  /** The flux out through each facet of each cell, in the order of `mesh.cellFacets`. */
  readonly outflows: Float64Array;
}

/** The flows as the method found them. */
export function cellFlows(model: Model, coefficients: Float64Array): CellFlows {
  const { mesh } = model.basis,
    { offsets, items } = mesh.cellFacets,
    own = fluxMethodOf(model).facetFluxes?.(coefficients);
  using arena = new Arena();
  const supplies = arena.doubles(mesh.cellCount),
    conductivities = arena.doubles(mesh.cellCount),
    outflows = arena.doubles(items.length);
  const copy = arena.doublesOf(coefficients),
    starts = arena.intsOf(offsets);
  sweepMaterials(
    arena,
    model,
    "stiffness",
    (isTensor) => (batch) =>
      fluxesKernels().balanceCells.job(batch, isTensor, copy, starts, supplies, conductivities, outflows),
  );
  if (own) facetSides(mesh).forEach((side, p) => (outflows[p] = (side || 1) * own[items[p]]));
  return { supplies: supplies.slice(), conductivities: conductivities.slice(), outflows: outflows.slice() };
}

/** Four integrals per cell as `cellErrors` gives them, and the same of the flux and its divergence. */
export function cellFluxErrors(
  model: Model,
  coefficients: Float64Array,
  exact: Exact,
): [values: Float64Array, fluxes: Float64Array] {
  const { cellCount, dimension } = model.basis.mesh,
    known = exactFields(exact);
  if (known.values.length !== 1)
    throw new PolytopalError("invalid-input", `exact has ${known.values.length} components, but the solution has 1`);
  using arena = new Arena();
  const values = arena.doubles(4 * cellCount),
    fluxes = arena.doubles(4 * cellCount),
    copy = arena.doublesOf(coefficients);
  sweepMaterials(
    arena,
    model,
    "norms",
    (isTensor) => (batch) => fluxesKernels().integrateFluxErrors.job(batch, isTensor, copy, values, fluxes),
    [...known.values, ...known.gradient(dimension)],
  );
  return [values.slice(), fluxes.slice()];
}

/** Each cell's squared error estimate, and the solution's energy ∫ K⁻¹ q · q. */
export function ownEstimate(model: Model, coefficients: Float64Array): { squares: Float64Array; scale: number } {
  const { indicators } = fluxMethodOf(model),
    { cellCount } = model.basis.mesh;
  if (!indicators)
    throw new PolytopalError("unsupported", `${model.element.type} has no error estimator; use dpg or vem`);
  using arena = new Arena();
  const squares = arena.doubles(cellCount),
    energies = arena.doubles(cellCount),
    copy = arena.doublesOf(coefficients);
  sweepMaterials(arena, model, "stiffness", (isTensor) => indicators(isTensor, copy, squares, energies));
  return { squares: squares.slice(), scale: energies.reduce((a, b) => a + b) };
}
