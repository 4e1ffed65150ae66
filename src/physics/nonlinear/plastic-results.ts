/** Stresses and plastic strain at any points, from the records that the quadrature points keep. */
import { vonMises } from "../hooke.ts";
import type { History, Material } from "../physics.ts";

/** As in assembly/nonlinear/plasticity.ts. */
export const RECORD = 17;
const PLASTIC_STRAIN = 6,
  POSITION = 13,
  WEIGHT = 16;

/**
 * Writes the plastic strain and the six stresses at a point of a cell. Shepard's weights make a convex blend, which is
 * exact at the quadrature points and never overshoots them. Before the first step the records are empty.
 */
function blend({ firstPoints, records }: History, cell: number, point: Float64Array, state: Float64Array): void {
  const first = firstPoints[cell] * RECORD,
    last = firstPoints[cell + 1] * RECORD;
  const squareTo = (at: number): number => point.reduce((sum, x, k) => sum + (x - records[at + POSITION + k]) ** 2, 0);
  let nearest = Infinity,
    total = 0;
  for (let at = first; at < last; at += RECORD) if (records[at + WEIGHT] > 0) nearest = Math.min(nearest, squareTo(at));
  state.fill(0);
  for (let at = first; at < last && nearest < Infinity; at += RECORD) {
    const square = squareTo(at),
      weight = records[at + WEIGHT] * (square <= nearest ? 1 : (nearest / square) ** 2);
    for (let k = 0; k < 7; k++) state[k] += weight * records[at + PLASTIC_STRAIN + k];
    total += weight;
  }
  for (let k = 0; k < 7 && total > 0; k++) state[k] /= total;
}

export function hasYielded({ records }: History): boolean {
  return records.some((value, k) => k % RECORD === PLASTIC_STRAIN && value > 0);
}

export function plasticResults(d: number, history: History): Material["derive"] {
  return (points, _gradients, _time, _hessians, sampled) => {
    const count = points.length / d,
      state = new Float64Array(7);
    const [stress, equivalent, plasticStrain] = [3 * d - 3, 1, 1].map((components) => ({
      components,
      values: new Float64Array(count * components),
    }));
    sampled.cells.forEach((cell, q) => {
      blend(history, cell, points.subarray(q * d, (q + 1) * d), state);
      const [alpha, xx, yy, zz, yz, xz, xy] = state;
      stress.values.set(d === 2 ? [xx, yy, xy] : state.subarray(1), q * stress.components);
      equivalent.values[q] = vonMises([xx, xy, xz, xy, yy, yz, xz, yz, zz]);
      plasticStrain.values[q] = alpha;
    });
    return { stress, vonMises: equivalent, plasticStrain };
  };
}
