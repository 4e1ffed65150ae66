// A table's stabilisation S vanishes on linear functions, so the energy μ uᵀ S u is the same after any rigid rotation.
import { Doubles } from "../dense/arrays";
import { addScaled, dot } from "../dense/products";
import { scratchRecord } from "../dense/records";
import { scratchZeros } from "../dense/scratch";
import { addToEachComponent } from "../forms/terms";
import { Batch } from "../table/batch";
import { Table } from "../table/table";
import { Hardening } from "./hardening";
import { PLASTIC_STRAIN, RECORD } from "./plasticity";
import { Points } from "./points";

/** S u, for each component. */
function stabilisingForces(table: Table, u: Doubles): Doubles {
  const d = table.dimension,
    n = table.size,
    forces = scratchZeros(n * d);
  for (let a = 0; a < n; a++)
    for (let b = 0; b < n; b++) addScaled(forces.from(a * d), table.stabilisation[a * n + b], u.from(b * d), d);
  return forces;
}

/**
 * Adds 2μβ S. With plastic records, β = σ / max(σ + 3μα, s): the secant of the last converged step, lowered further if
 * the von Mises stress s of the stabilised modes themselves would pass the flow stress σ. All are means over the cell.
 */
export function stabilise(batch: Batch, table: Table, points: Points, u: Doubles, records: Doubles): void {
  const n = table.size * table.dimension,
    volume = table.volume(),
    forces = stabilisingForces(table, u);
  const mu = dot(table.weights, points.mu, table.stride) / volume;
  let modulus = 2 * mu;
  if (records.exists) {
    const law = scratchRecord<Hardening>(),
      square = max(0, dot(forces, u, n)),
      own = mu * sqrt((6 * square) / volume);
    let flow: f64 = 0,
      trial: f64 = 0,
      total: f64 = 0;
    for (let q = 0; q < table.count; q++) {
      law.read(batch, table, q);
      const alpha = records[q * RECORD + PLASTIC_STRAIN],
        stress = law.flowStress(alpha),
        weight = abs(table.weights[q]);
      flow += weight * stress;
      trial += weight * (stress + 3 * points.mu[q] * alpha);
      total += weight;
    }
    modulus *= flow / max(trial, own * total);
    if (own * total > trial)
      for (let r = 0; r < n; r++) addScaled(table.matrix.from(r * n), (-modulus * forces[r]) / square, forces, n);
  }
  addToEachComponent(table, table.dimension, modulus, table.stabilisation);
  addScaled(table.vector, -modulus, forces, n);
}
