// A pressure that follows the surface: −∫ p v · (t₁ × t₂), where t₁ and t₂ are the images of the unit tangents.
import { Doubles } from "../dense/arrays";
import { dot } from "../dense/products";
import { releaseScratch, scratchMark } from "../dense/scratch";
import { Vector, vector } from "../geometry/vector";
import { Batch } from "../table/batch";
import { Status } from "../table/status";
import { Table } from "../table/table";
import { localValues } from "./kinematics";
import { normalAt, surfaceGradients, tangentOf } from "./surface";

function deformedTangent(table: Table, gradients: Doubles, u: Doubles, q: i32, which: i32): Vector {
  const d = table.dimension;
  let tangent = tangentOf(normalAt(table, q), which);
  for (let b = 0; b < table.size; b++)
    tangent = tangent.plus(
      vector(u[b * d], u[b * d + 1], d == 3 ? u[b * d + 2] : 0).times(gradients[(2 * b + which) * table.stride + q]),
    );
  return tangent;
}

/** Adds a point's share. δ(t₁ × t₂) = Σ δu_b × w_b, with w_b = ∂₁φ_b t₂ − ∂₂φ_b t₁. */
function addPoint(table: Table, gradients: Doubles, u: Doubles, q: i32, force: f64): void {
  const d = table.dimension,
    n = table.size * d,
    s = table.stride;
  const t1 = deformedTangent(table, gradients, u, q, 0),
    t2 = deformedTangent(table, gradients, u, q, 1),
    area = t1.cross(t2);
  for (let b = 0; b < table.size; b++) {
    const w = t2.times(gradients[2 * b * s + q]).minus(t1.times(gradients[(2 * b + 1) * s + q]));
    for (let i = 0; i < d; i++) {
      table.vector[b * d + i] -= force * table.value(b)[q] * area[i];
      for (let k = 0; k < d; k++) {
        const entry = i == k ? 0 : (k == (i + 1) % 3 ? force : -force) * w[3 - i - k];
        for (let a = 0; a < table.size; a++) table.matrix[(a * d + i) * n + b * d + k] += table.value(a)[q] * entry;
      }
    }
  }
}

/** The load f, linearised at a displacement: K = −∂f/∂u, or its symmetric part, and the vector f + K u. */
export function followerPressure(batch: Batch, displacement: Doubles, order: i32, symmetrise: bool): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i),
      n = table.size * table.dimension;
    const u = localValues(table, displacement),
      gradients = surfaceGradients(table, order),
      pointMark = scratchMark();
    batch.openSystem(table, table.dimension);
    const k = table.matrix;
    k.fill(n * n, 0);
    for (let q = 0; q < table.count; q++) {
      addPoint(table, gradients, u, q, table.weights[q] * batch.field(0).at(table, q));
      releaseScratch(pointMark);
    }
    for (let r = 0; symmetrise && r < n; r++)
      for (let c = 0; c < r; c++) k[r * n + c] = k[c * n + r] = (k[r * n + c] + k[c * n + r]) / 2;
    for (let r = 0; r < n; r++) table.vector[r] += dot(k.from(r * n), u, n);
    releaseScratch(mark);
  }
  return Status.Done;
}
