/** A sufficient condition for a symmetric matrix to be nonsingular, which takes one pass over its entries. */
import { DisjointSets } from "../lists.ts";
import type { HeapMatrix } from "./matrix.ts";

/** A row is weakly dominant if its off-diagonal entries exceed the diagonal by at most this fraction, which is round-off. */
const WEAK_MARGIN = 1e-15;
/** A row is strictly dominant if its diagonal exceeds the off-diagonal entries by this fraction. */
const STRICT_MARGIN = 1e-6;
/** An entry connects two rows if it is at least this fraction of the diagonal entry. */
const MIN_COUPLING = 1e-6;

/** Returns whether all rows of `matrix` are diagonally dominant, and each is connected to a strictly dominant one. */
export function isChainedDiagonallyDominant({ rows, offsets, indices, values }: HeapMatrix): boolean {
  // The additional member `rows` is joined to every strictly dominant row.
  const components = new DisjointSets(rows + 1);
  const diagonal = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    let offDiagonalSum = 0;
    for (let p = offsets[row]; p < offsets[row + 1]; p++) {
      if (indices[p] === row) diagonal[row] = values[p];
      else offDiagonalSum += Math.abs(values[p]);
    }
    if (offDiagonalSum > (1 + WEAK_MARGIN) * diagonal[row]) return false;
    if (offDiagonalSum < (1 - STRICT_MARGIN) * diagonal[row]) components.join(row, rows);
    for (let p = offsets[row]; p < offsets[row + 1] && indices[p] < row; p++)
      if (Math.abs(values[p]) >= MIN_COUPLING * Math.max(diagonal[row], diagonal[indices[p]]))
        components.join(row, indices[p]);
  }
  const root = components.find(rows);
  return diagonal.every((_, row) => components.find(row) === root);
}
