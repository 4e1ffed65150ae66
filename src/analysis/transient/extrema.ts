/** The maximum principle of diffusion, for DOFs that are the values at the vertices. */
import type { HeapMatrix } from "../../sparse/matrix.ts";
import { getRange, sumRow, type ValueRange } from "./limiter.ts";

/** Values that differ by less than this fraction of a DOF's change count as equal. */
const TIE_TOLERANCE = 1e-3;
const ROUND_OFF = 1e-10;

/** A backward Euler step, M change / τ + K (start + change) = load, with a row for every DOF. */
export interface DiffusionStep {
  readonly stiffness: HeapMatrix;
  readonly load: Float64Array;
  readonly start: Float64Array;
  readonly change: Float64Array;
  readonly freeDofs: Int32Array;
}

/**
 * Adds to `drift` the change of each DOF that has moved away from all its neighbors with no source to drive it, and returns
 * the largest sum. A consistent mass does that ahead of a front that is thinner than a cell.
 */
export function accumulateSpuriousDrift(
  { stiffness, load, start, change, freeDofs }: DiffusionStep,
  drift: Float64Array,
): number {
  const { offsets, indices, values } = stiffness;
  const isSpurious = (i: number): boolean => {
    if (Math.abs(change[i]) <= ROUND_OFF * Math.abs(start[i])) return false;
    const value = start[i] + change[i];
    const direction = Math.sign(change[i]);
    // What sources, fluxes, reactions and Robin conditions supply: the load less the row sum's part of K u.
    let source = load[i];
    let sourceScale = 0;
    for (let p = offsets[i]; p < offsets[i + 1]; p++) {
      if (direction * (start[indices[p]] + change[indices[p]] - value) > TIE_TOLERANCE * Math.abs(change[i]))
        return false;
      source -= values[p] * value;
      sourceScale += Math.abs(values[p] * value);
    }
    return direction * source <= ROUND_OFF * sourceScale;
  };
  let maxDrift = 0;
  for (const i of freeDofs) {
    if (!isSpurious(i)) continue;
    drift[i] += Math.abs(change[i]);
    maxDrift = Math.max(maxDrift, drift[i]);
  }
  return maxDrift;
}

/** Widens the range of the earlier values by what a step's loads allow: to an ambient value, or without end for a source. */
export function widenRangeByLoads({ stiffness, load, freeDofs }: DiffusionStep, range: ValueRange): ValueRange {
  const { offsets, values } = stiffness;
  const equilibria = new Float64Array(freeDofs.length);
  freeDofs.forEach((i, k) => {
    let scale = 0;
    for (let p = offsets[i]; p < offsets[i + 1]; p++) scale += Math.abs(values[p]);
    const absorption = sumRow(stiffness, i);
    // With neither load nor absorption this is NaN, which no range includes.
    equilibria[k] = load[i] / (absorption > ROUND_OFF * scale ? absorption : 0);
  });
  return getRange(equilibria, range);
}
