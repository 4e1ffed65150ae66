// Virtual elements of order 1 on any polyhedron. The table holds Πφ_a = 1 / n + ḡ_a · (x − centre), with ḡ the mean gradient.
import { restoreLinearPrecision } from "../basis/linear-precision";
import { solidMeanValue } from "../basis/solid-mean-value";
import { Doubles } from "../dense/arrays";
import { dot } from "../dense/products";
import { releaseScratch, scratch, scratchMark, scratchZeros } from "../dense/scratch";
import { addMul, splat } from "../dense/simd";
import { cellPolyhedron, Polyhedron } from "../geometry/polyhedron";
import { conesOf } from "../geometry/tetrahedra";
import { vectorAt } from "../geometry/vector";
import { openAt, openOnPolyhedron, pointOf, setPoint } from "../quadrature/polyhedron";
import { Rule } from "../quadrature/rule";
import { Batch, Purpose } from "../table/batch";
import { Status } from "../table/status";
import { Table } from "../table/table";

/**
 * scale · (I − Π)ᵀ (I − Π). With x about the centre, M = Σ x xᵀ and y = M ḡ / 2 − x, its entries are
 * δ_ab − 1 / n + ḡ_a · y_b + y_a · ḡ_b.
 */
function stabilisation(batch: Batch, polyhedron: Polyhedron, means: Doubles, scale: f64): Doubles {
  const n = polyhedron.size,
    y = scratch(3 * n),
    matrix = batch.take(n * n),
    share = scale / <f64>n;
  let xx: f64 = 0,
    yy: f64 = 0,
    zz: f64 = 0,
    yz: f64 = 0,
    xz: f64 = 0,
    xy: f64 = 0;
  for (let a = 0; a < n; a++) {
    const p = vectorAt(y, a);
    p.setDifference(polyhedron.point(a), polyhedron.centre);
    xx += p.x * p.x;
    yy += p.y * p.y;
    zz += p.z * p.z;
    yz += p.y * p.z;
    xz += p.x * p.z;
    xy += p.x * p.y;
  }
  for (let a = 0; a < n; a++) {
    const p = vectorAt(y, a),
      g = vectorAt(means, a),
      gx = g.x,
      gy = g.y,
      gz = g.z;
    const px = scale * (0.5 * (xx * gx + xy * gy + xz * gz) - p.x),
      py = scale * (0.5 * (xy * gx + yy * gy + yz * gz) - p.y),
      pz = scale * (0.5 * (xz * gx + yz * gy + zz * gz) - p.z);
    p.set(px, py, pz);
    for (let b = 0; b <= a; b++) {
      const r = vectorAt(y, b),
        h = vectorAt(means, b),
        entry = gx * r.x + gy * r.y + gz * r.z + (px * h.x + py * h.y + pz * h.z) - share;
      matrix[a * n + b] = entry;
      matrix[b * n + a] = entry;
    }
    matrix[a * n + a] += scale;
  }
  return matrix;
}

function openAtCentroid(batch: Batch, i: i32, polyhedron: Polyhedron): Table {
  const table = openAt(batch, i, polyhedron.origin, 1);
  setPoint(table, 0, polyhedron.centroid());
  table.weights[0] = polyhedron.volume;
  table.pad();
  return table;
}

/** Values that are linear on each cone of a star-shaped cell, and the vertex mean at its centre. */
function coneValues(polyhedron: Polyhedron, table: Table): void {
  const cones = conesOf(polyhedron),
    n = polyhedron.size,
    stride = table.stride,
    rows = scratchZeros((n + polyhedron.faceCount + 1) * stride);
  for (let q = 0; q < stride; q++) {
    const x = pointOf(table, q),
      t = cones.find(x, 0, cones.count);
    for (let k = 0; k < 4; k++) rows[cones.node(t, k) * stride + q] = cones.barycentric(t, k, x);
  }
  polyhedron.shareCentres(rows, stride);
  const atCentre = rows.from((n + polyhedron.faceCount) * stride);
  for (let a = 0; a < n; a++)
    for (let q = 0; q < stride; q++) table.value(a)[q] = rows[a * stride + q] + atCentre[q] / <f64>n;
}

function setProjections(polyhedron: Polyhedron, means: Doubles, table: Table, withValues: bool): void {
  const stride = table.stride,
    centre = polyhedron.centre,
    share = 1 / <f64>polyhedron.size;
  for (let q = 0; q < stride; q += 2) {
    const x = table.points.pair(q),
      y = table.points.pair(stride + q),
      z = table.points.pair(2 * stride + q);
    for (let a = 0, n = polyhedron.size; a < n; a++) {
      const g = means.from(3 * a),
        gradient = table.gradients.from(3 * a * stride + q);
      gradient.setPair(0, g.twice0);
      gradient.setPair(stride, g.twice1);
      gradient.setPair(2 * stride, g.twice2);
      if (withValues)
        table.values.setPair(
          a * stride + q,
          addMul(addMul(addMul(splat(share - vectorAt(means, a).dot(centre)), x, g.twice0), y, g.twice1), z, g.twice2),
        );
    }
  }
}

/** Samples take their values from functions with the same traces, so that probes and pictures are continuous. */
export function tabulateSolidVem(batch: Batch, rule: Rule): Status {
  const mark = scratchMark(),
    purpose = batch.purpose;
  for (let i = 0; i < batch.count; i++) {
    const polyhedron = cellPolyhedron(batch.cells, batch.items[i]),
      n = polyhedron.size;
    if (!(polyhedron.volume > 0)) return batch.fail(i, Status.Inverted);
    const means = polyhedron.meanGradients();
    const table =
      purpose == Purpose.Stiffness
        ? openAtCentroid(batch, i, polyhedron)
        : openOnPolyhedron(batch, i, polyhedron, rule);
    table.virtualOrder = 1;
    if (purpose == Purpose.Samples) {
      if (polyhedron.isStarShaped()) coneValues(polyhedron, table);
      else solidMeanValue(polyhedron, table);
      restoreLinearPrecision(polyhedron, means, table);
    }
    setProjections(polyhedron, means, table, purpose != Purpose.Samples);
    // The modes that Π misses get the mean stiffness of the three that it sees, which scales with the cell's size.
    if (batch.forAssembly)
      table.stabilisation = stabilisation(batch, polyhedron, means, (polyhedron.volume * dot(means, means, 3 * n)) / 3);
    if (purpose == Purpose.Mass)
      table.massStabilisation = stabilisation(batch, polyhedron, means, polyhedron.volume / <f64>(9 * n));
    releaseScratch(mark);
  }
  return Status.Done;
}
