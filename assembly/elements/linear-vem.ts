// Virtual elements of order 1 (Beirão da Veiga et al. 2013): the table holds the projections Πφ onto linear functions.
import { coordinatesAnywhere, Family } from "../basis/coordinates";
import { Doubles, even } from "../dense/arrays";
import { releaseScratch, scratch, scratchMark } from "../dense/scratch";
import { add, dot2, splat, sub } from "../dense/simd";
import { cellPolygon, Polygon } from "../geometry/polygon";
import { openOnPolygon, Pieces } from "../quadrature/polygon";
import { Rule } from "../quadrature/rule";
import { Batch, Purpose } from "../table/batch";
import { Status } from "../table/status";
import { Table } from "../table/table";

/** Rows over the vertices, padded with a zero: Πφ at the centroid, and its gradient. Its vertex mean is 1 / n, as that of φ. */
function projections(polygon: Polygon): Doubles {
  const n = polygon.size,
    stride = even(n),
    share = 1 / <f64>n,
    scale = 0.5 / polygon.area,
    linear = scratch(3 * stride),
    x = polygon.x,
    y = polygon.y;
  let meanX: f64 = 0,
    meanY: f64 = 0;
  for (let a = 0; a < n; a++) {
    meanX += share * x[a];
    meanY += share * y[a];
  }
  for (let row = 1; row <= 3; row++) linear[row * stride - 1] = 0;
  for (let a = 0; a < n; a++) {
    const gx = (y[a + 1] - y[a - 1]) * scale,
      gy = (x[a - 1] - x[a + 1]) * scale;
    linear[a] = share - gx * meanX - gy * meanY;
    linear[stride + a] = gx;
    linear[2 * stride + a] = gy;
  }
  return linear;
}

/**
 * (I − Π)ᵀ (I − Π): the sum over the vertices of the products of φ − Πφ. With Πφ_a = p_a · X for X = (1, x, y), and
 * M = Σ X Xᵀ, its entries are δ_ab + (M p_a − X_a) · p_b − p_a · X_b.
 */
function stabilisation(batch: Batch, polygon: Polygon, linear: Doubles): Doubles {
  const n = polygon.size,
    x = polygon.x,
    y = polygon.y,
    gx = linear.from(even(n)),
    gy = gx.from(even(n)),
    matrix = batch.take(n * n + 1);
  let sx: f64 = 0,
    sy: f64 = 0,
    xx: f64 = 0,
    xy: f64 = 0,
    yy: f64 = 0;
  for (let a = 0; a < n; a++) {
    sx += x[a];
    sy += y[a];
    xx += x[a] * x[a];
    xy += x[a] * y[a];
    yy += y[a] * y[a];
  }
  // The first entry of M p_a is Σ Πφ_a = 1, which cancels that of X_a. An odd row spills into the next, before that is written.
  for (let a = 0; a < n; a++) {
    const mx = splat(sx * linear[a] + xx * gx[a] + xy * gy[a] - x[a]),
      my = splat(sy * linear[a] + xy * gx[a] + yy * gy[a] - y[a]);
    const row = matrix.from(a * n),
      centre = linear.twice(a),
      slopeX = gx.twice(a),
      slopeY = gy.twice(a);
    for (let b = 0; b < n; b += 2)
      row.setPair(
        b,
        sub(dot2(mx, my, gx.pair(b), gy.pair(b)), add(centre, dot2(slopeX, slopeY, x.pair(b), y.pair(b)))),
      );
    row[a] += 1;
  }
  return matrix;
}

function openAtCentroid(batch: Batch, i: i32, polygon: Polygon): Table {
  const table = batch.open(i, 1, polygon.originX, polygon.originY, 0);
  for (let axis = 0; axis < 2; axis++) table.coordinate(axis).setPair(0, splat(0));
  table.weights[0] = polygon.area;
  table.weights[1] = 0;
  return table;
}

/** Samples take their values from mean value coordinates, which have the same traces, so that pictures are continuous. */
export function tabulateLinearVem(batch: Batch, rule: Rule): Status {
  const mark = scratchMark(),
    purpose = batch.purpose;
  for (let i = 0; i < batch.count; i++) {
    const polygon = cellPolygon(batch.cells, batch.items[i]),
      n = polygon.size,
      linear = projections(polygon);
    const table =
      purpose == Purpose.Stiffness
        ? openAtCentroid(batch, i, polygon)
        : openOnPolygon(batch, i, polygon, Pieces.Fan, rule);
    table.virtualOrder = 1;
    if (purpose == Purpose.Samples) coordinatesAnywhere(Family.MeanValue, polygon, table);
    const x = table.coordinate(0),
      y = table.coordinate(1);
    for (let a = 0; a < n; a++) {
      const slopeX = linear.twice(even(n) + a),
        slopeY = linear.twice(2 * even(n) + a),
        value = table.value(a),
        gradient = table.gradient(a, 0);
      for (let q = 0, stride = table.stride; q < stride; q += 2) {
        if (purpose != Purpose.Samples)
          value.setPair(q, add(linear.twice(a), dot2(slopeX, slopeY, x.pair(q), y.pair(q))));
        gradient.setPair(q, slopeX);
        gradient.setPair(stride + q, slopeY);
      }
    }
    if (batch.forAssembly) table.stabilisation = stabilisation(batch, polygon, linear);
    if (purpose == Purpose.Mass) {
      // A share of a vertex's lumped mass: enough to keep the matrix definite without adding slow spurious modes.
      table.massStabilisation = batch.take(n * n);
      for (let k = 0; k < n * n; k++)
        table.massStabilisation[k] = (table.stabilisation[k] * polygon.area) / <f64>(9 * n);
    }
    releaseScratch(mark);
  }
  return Status.Done;
}
