import { PolytopalError } from "../errors.ts";
import { sequence } from "../lists.ts";
import { type Exact, exactFields } from "../physics/exact.ts";
import type { Basis } from "../space/basis.ts";
import { HeapCells } from "../space/cells.ts";
import { sweep } from "../space/sweep.ts";
import { tableKernels } from "../wasm/generated/table.ts";
import { Arena } from "../wasm/heap.ts";

export interface ErrorNorms {
  readonly l2: number;
  /** The seminorm: the L2 norm of the error's gradient. */
  readonly h1: number;
  /** Divided by the same norm of the exact solution, unless that is 0. */
  readonly relativeL2: number;
  readonly relativeH1: number;
  /** For elements with a flux of their own: the L2 errors of the flux and of its divergence, which should be f − c u. */
  readonly flux?: number;
  readonly divergence?: number;
  readonly relativeFlux?: number;
  readonly relativeDivergence?: number;
}

/** Four integrals per cell: of the squared error and its squared gradient, and the same of the exact solution. */
export function cellErrors(basis: Basis, coefficients: Float64Array, exact: Exact, time: number): Float64Array {
  const { mesh, space } = basis,
    { dimension } = mesh,
    components = coefficients.length / space.nodeCount;
  const known = exactFields(exact),
    gradient = known.gradient(dimension);
  if (known.values.length !== components)
    throw new PolytopalError(
      "invalid-input",
      `exact has ${known.values.length} components, but the solution has ${components}`,
    );
  using arena = new Arena();
  const integrals = arena.doubles(4 * mesh.cellCount),
    copy = arena.doublesOf(coefficients);
  sweep({
    cells: new HeapCells(arena, mesh, space.cellNodes).address,
    items: sequence(mesh.cellCount),
    purpose: "norms",
    tabulate: basis.tabulate(arena, "norms"),
    fields: known.values.flatMap((value, c) => [value, ...gradient.slice(c * dimension, (c + 1) * dimension)]),
    time,
    stages: [(batch) => tableKernels().integrateErrors.job(batch, copy, components, integrals)],
  });
  return integrals.slice();
}

export function errorNorms(integrals: Float64Array): ErrorNorms {
  const sums = [0, 0, 0, 0];
  for (let i = 0; i < integrals.length; i++) sums[i & 3] += integrals[i];
  const [l2, h1, exactL2, exactH1] = sums.map(Math.sqrt);
  return { l2, h1, relativeL2: l2 / (exactL2 || 1), relativeH1: h1 / (exactH1 || 1) };
}

/** The norms of u, and of the flux from its own integrals. */
export function fluxErrorNorms([values, fluxes]: [Float64Array, Float64Array]): ErrorNorms {
  const { l2: flux, h1: divergence, relativeL2: relativeFlux, relativeH1: relativeDivergence } = errorNorms(fluxes);
  return { ...errorNorms(values), flux, divergence, relativeFlux, relativeDivergence };
}
