/** Keeps vertex values within a range and conserves their weighted sum, by the local repair of Liska and Shashkov (2008). */
import type { HeapMatrix } from "../../sparse/matrix.ts";

export interface ValueRange {
  readonly min: number;
  readonly max: number;
}

/** A value that leaves the range by less than this fraction of it is left alone. */
export const RANGE_TOLERANCE = 1e-3;
const ROUND_OFF = 1e-12;
/** How many rings of neighbors may take up a value's excess. */
const MAX_RING_COUNT = 8;

/** The range of some values, and of `other` if given. */
export function getRange(values: ArrayLike<number>, other: ValueRange = { min: Infinity, max: -Infinity }): ValueRange {
  let { min, max } = other;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < min) min = values[i];
    if (values[i] > max) max = values[i];
  }
  return { min, max };
}

export function sumRow({ offsets, values }: HeapMatrix, row: number): number {
  let sum = 0;
  for (let p = offsets[row]; p < offsets[row + 1]; p++) sum += values[p];
  return sum;
}

/** Moves what u[dof] has beyond `bound` to the nearest free DOFs that have room, in proportion to that room. */
function redistributeExcess(
  matrix: HeapMatrix,
  u: Float64Array,
  dof: number,
  bound: number,
  isFree: (dof: number) => boolean,
): void {
  const direction = Math.sign(u[dof] - bound);
  const weight = sumRow(matrix, dof);
  const visited = new Set([dof]);
  let ring = [dof];
  let excess = weight * Math.abs(u[dof] - bound);
  for (let ringCount = 0; ringCount < MAX_RING_COUNT && excess > 0; ringCount++) {
    const neighbors = new Set(
      ring.flatMap((row) => [...matrix.indices.subarray(matrix.offsets[row], matrix.offsets[row + 1])]),
    );
    ring = [...neighbors.difference(visited)].filter(isFree);
    for (const neighbor of ring) visited.add(neighbor);
    const receivers = ring.filter((row) => direction * (bound - u[row]) > 0 && sumRow(matrix, row) > 0);
    const capacity = receivers.reduce((sum, row) => sum + sumRow(matrix, row) * Math.abs(bound - u[row]), 0);
    const moved = Math.min(excess, capacity);
    for (const row of receivers) u[row] += (moved / capacity) * (bound - u[row]);
    u[dof] -= (direction * moved) / weight;
    excess -= moved;
  }
}

/**
 * Brings the free entries of u to within `tolerance` of a range, whose ends may be infinite. The weights are the row sums of `matrix`, which
 * has a row for every DOF and also gives the neighbors.
 */
export function limitToRange(
  matrix: HeapMatrix,
  u: Float64Array,
  { min, max }: ValueRange,
  tolerance: number,
  isFree: (dof: number) => boolean,
): void {
  for (let dof = 0; dof < u.length; dof++) {
    const bound = Math.min(max, Math.max(min, u[dof]));
    if (Math.abs(u[dof] - bound) > tolerance + ROUND_OFF * Math.abs(bound) && isFree(dof))
      redistributeExcess(matrix, u, dof, bound, isFree);
  }
}
