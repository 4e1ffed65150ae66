// The deformation at a table's points.
import { Doubles } from "../dense/arrays";
import { addScaled } from "../dense/products";
import { scratchRecord } from "../dense/records";
import { releaseScratch, scratch, scratchMark, scratchZeros } from "../dense/scratch";
import { add, cross2, inverse, mul, neg, splat, sub } from "../dense/simd";
import { Batch } from "../table/batch";
import { Status } from "../table/status";
import { Table } from "../table/table";
import { contract, contractEach } from "./points";

/** F = I + H. Tensors are 3 × 3 rows over the points. */
@unmanaged
export class Deformation {
  gradient: Doubles;
  /** F⁻ᵀ */
  inverse: Doubles;
  /** J − 1 */
  growth: Doubles;
}

/** The table's share of a vector with an entry per unknown, on the scratch stack. */
export function localValues(table: Table, values: Doubles): Doubles {
  const d = table.dimension,
    local = scratch(table.size * d);
  for (let a = 0; a < table.size; a++) for (let c = 0; c < d; c++) local[a * d + c] = values[table.nodes[a] * d + c];
  return local;
}

function invertInPlane(f: Deformation, s: i32): void {
  const h = f.gradient,
    one = splat(1);
  for (let q = 0; q < s; q += 2) {
    const xx = h.pair(q),
      xy = h.pair(s + q),
      yx = h.pair(3 * s + q),
      yy = h.pair(4 * s + q);
    const growth = add(add(xx, yy), cross2(xx, xy, yx, yy)),
      perVolume = inverse(add(one, growth));
    f.growth.setPair(q, growth);
    f.inverse.setPair(q, mul(perVolume, add(one, yy)));
    f.inverse.setPair(s + q, mul(perVolume, neg(yx)));
    f.inverse.setPair(3 * s + q, mul(perVolume, neg(xy)));
    f.inverse.setPair(4 * s + q, mul(perVolume, add(one, xx)));
  }
}

/** With C the cofactors of H: J − 1 = tr H + tr C + det H, and J F⁻ᵀ = (1 + tr H) I − Hᵀ + C. */
function invertInSpace(f: Deformation, s: i32): void {
  const h = f.gradient,
    c = f.inverse;
  for (let i = 0; i < 3; i++) {
    const u = h.from(3 * ((i + 1) % 3) * s),
      v = h.from(3 * ((i + 2) % 3) * s),
      row = c.from(3 * i * s);
    for (let q = 0; q < s; q += 2) {
      row.setPair(q, cross2(u.pair(s + q), u.pair(2 * s + q), v.pair(s + q), v.pair(2 * s + q)));
      row.setPair(s + q, cross2(u.pair(2 * s + q), u.pair(q), v.pair(2 * s + q), v.pair(q)));
      row.setPair(2 * s + q, cross2(u.pair(q), u.pair(s + q), v.pair(q), v.pair(s + q)));
    }
  }
  contract(f.growth, h, c, 3, s);
  for (let q = 0; q < s; q += 2) {
    const trace = add(add(h.pair(q), h.pair(4 * s + q)), h.pair(8 * s + q));
    f.growth.addPair(q, add(trace, add(add(c.pair(q), c.pair(4 * s + q)), c.pair(8 * s + q))));
    const perVolume = inverse(add(splat(1), f.growth.pair(q)));
    for (let i = 0; i < 3; i++) {
      c.addPair(4 * i * s + q, add(splat(1), trace));
      for (let j = 0, at = 3 * i * s + q; j < 3; j++, at += s)
        c.setPair(at, mul(perVolume, sub(c.pair(at), h.pair((3 * j + i) * s + q))));
    }
  }
}

/** With 2 axes, H must be 0 outside the plane, where the inverse is left unset. */
export function deformationOf(gradient: Doubles, axes: i32, stride: i32): Deformation {
  const f = scratchRecord<Deformation>();
  f.gradient = gradient;
  f.inverse = scratch(9 * stride);
  f.growth = scratch(stride);
  if (axes == 2) invertInPlane(f, stride);
  else invertInSpace(f, stride);
  return f;
}

/** From the table's own displacements, node by node. */
export function deform(table: Table, u: Doubles): Deformation {
  const d = table.dimension,
    s = table.stride,
    h = scratchZeros(9 * s);
  for (let a = 0; a < table.size; a++)
    for (let i = 0; i < d; i++) addScaled(h.from(3 * i * s), u[a * d + i], table.gradient(a, 0), d * s);
  if (table.count < s) for (let k = 1; k <= 9; k++) h[k * s - 1] = h[k * s - 2];
  return deformationOf(h, d, s);
}

export function isInverted(f: Deformation, count: i32): bool {
  for (let q = 0; q < count; q++) if (!(f.growth[q] > -1 && f.growth[q] < Infinity)) return true;
  return false;
}

/** F⁻ᵀ ∇φ, laid out like the table's gradients. */
export function spatialGradients(table: Table, f: Deformation): Doubles {
  const d = table.dimension,
    s = table.stride,
    gradients = scratch(table.size * d * s);
  for (let j = 0; j < d; j++)
    contractEach(gradients.from(j * s), f.inverse.from(3 * j * s), table.gradients, table.size, d, s);
  return gradients;
}

/** Writes nine numbers for each cell: H at its most compressed point. */
export function summariseDeformation(batch: Batch, displacement: Doubles, summaries: Doubles): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i),
      f = deform(table, localValues(table, displacement)),
      summary = summaries.from(9 * table.cell);
    if (isInverted(f, table.count)) return batch.fail(i, Status.Inverted);
    let worst = 0;
    for (let q = 1; q < table.count; q++) if (f.growth[q] < f.growth[worst]) worst = q;
    for (let k = 0; k < 9; k++) summary[k] = f.gradient[k * table.stride + worst];
    releaseScratch(mark);
  }
  return Status.Done;
}
