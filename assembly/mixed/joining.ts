// How mixed elements meet across facets: through multipliers, or by sharing the moments of the normal flux.
import { Doubles, Ints } from "../dense/arrays";
import { product, transposed } from "../dense/combine";
import { factorQr } from "../dense/qr";
import { scratch, scratchZeros } from "../dense/scratch";
import { Batch } from "../table/batch";
import { Fluxes } from "../table/fluxes";
import { Table } from "../table/table";

/** Gives a table's fluxes their moments, as zeros. */
export function openMoments(batch: Batch, fluxes: Fluxes, facetCount: i32, perFacet: i32): void {
  fluxes.facetCount = facetCount;
  fluxes.perFacet = perFacet;
  fluxes.moments = batch.takeZeros(facetCount * perFacet * fluxes.vectorCount);
}

function recombine(rows: Doubles, combinations: Doubles, count: i32, length: i32): void {
  rows.copy(product(combinations, rows, count, count, length), count * length);
}

/** Changes to the vectors that have one moment each, along the facet's own normal, and then those that have none. */
function makeConforming(table: Table, fluxes: Fluxes, sides: Ints): bool {
  const n = fluxes.vectorCount,
    count = fluxes.facetCount * fluxes.perFacet;
  const moments = scratch(count * n),
    wanted = scratchZeros(count * count);
  moments.copy(fluxes.moments, count * n);
  const qr = factorQr(moments, count, n, 1e-13);
  if (qr.rank < count) return false;
  for (let row = 0; row < count; row++) wanted[row * count + row] = sides[row / fluxes.perFacet] < 0 ? -1 : 1;
  const combinations = qr.orthonormalRows(n);
  combinations.copy(transposed(qr.minimumNorm(wanted, count), count, n, count), count * n);
  recombine(fluxes.vectors, combinations, n, table.dimension * table.stride);
  recombine(fluxes.divergences, combinations, n, table.stride);
  fluxes.moments.fill(count * n, 0);
  for (let row = 0; row < count; row++) fluxes.moments[row * n + row] = wanted[row * count + row];
  return true;
}

/**
 * The hybrid form has multipliers on all facets. The conforming form has them only on the boundary, where `sides`
 * is 0, to take the conditions. False if the moments are not independent.
 */
export function join(batch: Batch, table: Table, fluxes: Fluxes, sides: Ints, isConforming: bool): bool {
  fluxes.multiplierRows = changetype<Ints>(batch.take(fluxes.firstVector));
  for (let row = 0, node = 0; row < fluxes.facetCount * fluxes.perFacet; row++)
    if (!isConforming || sides[row / fluxes.perFacet] == 0) fluxes.multiplierRows[node++] = row;
  return !isConforming || makeConforming(table, fluxes, sides);
}
