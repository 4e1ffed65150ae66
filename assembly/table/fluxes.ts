// The part of a table that elements with a flux of their own add.
import { Doubles, Ints } from "../dense/arrays";
import { Batch } from "./batch";
import { Table } from "./table";

/**
 * A cell lists its facets' nodes first, then the vector functions of the flux, then the scalar ones. Outside assembly
 * the vectors lie in the table's gradient rows and the scalars in its value rows, so sampling gives u and the flux.
 */
@unmanaged
export class Fluxes {
  firstVector: i32;
  vectorCount: i32;
  firstScalar: i32;
  scalarCount: i32;
  /** [function][axis][point] */
  vectors: Doubles;
  /** [function][point], for the vectors and for the scalars. */
  divergences: Doubles;
  scalars: Doubles;
  /** Mixed elements: ∫ μ ψ · n outwards, [facet][μ][ψ]. Each facet's first μ is 1. */
  moments: Doubles;
  facetCount: i32;
  perFacet: i32;
  /** Mixed elements: the row of moments that each multiplier node takes. */
  multiplierRows: Ints;
  /** The address of whatever else the element's own form needs. */
  settings: usize;
}

/** Gives a table its flux functions, as zeros. In assembly it needs no rows of its own. */
export function openFluxes(batch: Batch, table: Table, vectorCount: i32, scalarCount: i32): Fluxes {
  const fluxes = changetype<Fluxes>(batch.take((<i32>offsetof<Fluxes>() + 7) >> 3));
  const d = table.dimension,
    stride = table.stride;
  fluxes.vectorCount = vectorCount;
  fluxes.scalarCount = scalarCount;
  fluxes.firstScalar = table.size - scalarCount;
  fluxes.firstVector = fluxes.firstScalar - vectorCount;
  fluxes.facetCount = 0;
  fluxes.divergences = batch.takeZeros(vectorCount * stride);
  if (batch.forAssembly) {
    fluxes.vectors = batch.takeZeros(vectorCount * d * stride);
    fluxes.scalars = batch.takeZeros(scalarCount * stride);
  } else {
    table.values.fill(table.size * (d + 1) * stride, 0);
    fluxes.vectors = table.gradient(fluxes.firstVector, 0);
    fluxes.scalars = table.value(fluxes.firstScalar);
  }
  table.fluxes = changetype<usize>(fluxes);
  return fluxes;
}

export function fluxesOf(table: Table): Fluxes {
  return changetype<Fluxes>(table.fluxes);
}
