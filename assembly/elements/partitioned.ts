// Partitioned elements (Rashid and Sadri 2012): the table holds one linear function per node on each piece of the cell.
import { Doubles, Ints } from "../dense/arrays";
import { releaseScratch, scratchMark } from "../dense/scratch";
import { cellPolygon } from "../geometry/polygon";
import { Network, Piece, plannedNetwork, wholeNetwork } from "../partitioned/network";
import { fitLinear, valuesAtPoints } from "../partitioned/shapes";
import { placeOnTriangle } from "../quadrature/polygon";
import { Rule } from "../quadrature/rule";
import { Batch, Purpose } from "../table/batch";
import { Status } from "../table/status";
import { Table } from "../table/table";

/** Writes a piece's functions at the table's points from `first` up to `end`, and at a padding point after them. */
function fillFrom(table: Table, piece: Piece, first: i32, end: i32): void {
  const n = table.size,
    x = table.coordinate(0),
    y = table.coordinate(1),
    polygon = piece.polygon;
  if (end == table.count) {
    table.pad();
    end = table.stride;
  }
  for (let a = 0; a < n; a++) {
    const value = piece.linear[a],
      gx = piece.linear[n + a],
      gy = piece.linear[2 * n + a];
    for (let q = first; q < end; q++) {
      table.value(a)[q] = value + gx * (x[q] - polygon.originX) + gy * (y[q] - polygon.originY);
      table.gradient(a, 0)[q] = gx;
      table.gradient(a, 1)[q] = gy;
    }
  }
}

function fillAtCentroids(table: Table, network: Network): void {
  for (let piece = network.pieces, q = 0; piece.exists; piece = piece.next, q++) {
    table.coordinate(0)[q] = piece.polygon.originX;
    table.coordinate(1)[q] = piece.polygon.originY;
    table.weights[q] = piece.polygon.area;
    fillFrom(table, piece, q, q + 1);
  }
}

/** The rule goes on the triangles from each piece's centroid to its segments. */
function fillOnFans(table: Table, network: Network, rule: Rule): void {
  for (let piece = network.pieces, q = 0; piece.exists; piece = piece.next) {
    const polygon = piece.polygon,
      first = q;
    for (let s = 0; s < polygon.size; s++, q += rule.count) {
      const a = piece.points[s],
        b = piece.points[polygon.next(s)];
      placeOnTriangle(
        table,
        q,
        rule,
        polygon.originX,
        polygon.originY,
        network.x(a),
        network.y(a),
        network.x(b),
        network.y(b),
      );
    }
    fillFrom(table, piece, first, q);
  }
}

/** Adds a share of what the linear functions miss at a piece's point j to the values at the table's point q. */
function addDefect(table: Table, q: i32, piece: Piece, j: i32, share: f64, values: Doubles): void {
  const n = table.size,
    linear = piece.linear,
    x = piece.polygon.x[j],
    y = piece.polygon.y[j],
    row = values.from(piece.points[j] * n);
  for (let a = 0; a < n; a++)
    table.value(a)[q] += share * (row[a] - linear[a] - linear[n + a] * x - linear[2 * n + a] * y);
}

/**
 * A sample has the gradient of its piece. Its value is linear on the triangle from the piece's centroid to a segment,
 * which makes it continuous, with the linear trace on the element's edges.
 */
function fillSample(table: Table, q: i32, network: Network, values: Doubles): void {
  let holder = network.pieces,
    segment = 0,
    depth: f64 = -Infinity,
    start: f64 = 0,
    end: f64 = 0;
  for (let piece = network.pieces; piece.exists && depth < 0; piece = piece.next) {
    const polygon = piece.polygon,
      x = polygon.x,
      y = polygon.y;
    const px = table.coordinate(0)[q] - polygon.originX,
      py = table.coordinate(1)[q] - polygon.originY;
    for (let s = 0; s < polygon.size; s++) {
      const twice = x[s] * y[s + 1] - y[s] * x[s + 1];
      const u = (px * y[s + 1] - py * x[s + 1]) / twice,
        v = (x[s] * py - y[s] * px) / twice,
        least = min(min(u, v), 1 - u - v);
      if (!(twice > 0 && least > depth)) continue;
      holder = piece;
      segment = s;
      depth = least;
      start = u;
      end = v;
    }
  }
  fillFrom(table, holder, q, q + 1);
  addDefect(table, q, holder, segment, start, values);
  addDefect(table, q, holder, holder.polygon.next(segment), end, values);
}

/** A cell's plan starts at `starts[cell]` in `plans`; at −1 it is its own macro-cell. `cosine` is that of a wide angle. */
export function tabulatePartitioned(
  batch: Batch,
  rule: Rule,
  starts: Ints,
  plans: Doubles,
  inset: f64,
  cosine: f64,
  beta: f64,
): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const cell = batch.items[i],
      polygon = cellPolygon(batch.cells, cell),
      x = polygon.originX,
      y = polygon.originY;
    const network =
      starts[cell] < 0
        ? wholeNetwork(polygon, inset, cosine)
        : plannedNetwork(polygon, plans.from(starts[cell]), inset, cosine);
    const values = valuesAtPoints(network, beta);
    if (!values.exists) return batch.fail(i, Status.Singular);
    for (let piece = network.pieces; piece.exists; piece = piece.next) fitLinear(piece, values, polygon.size);
    if (batch.purpose == Purpose.Stiffness) fillAtCentroids(batch.open(i, network.pieceCount, x, y, 0), network);
    else if (batch.purpose != Purpose.Samples)
      fillOnFans(batch.open(i, network.segmentCount * rule.count, x, y, 0), network, rule);
    else {
      const table = batch.openSamples(i, x, y, 0);
      for (let q = 0; q < table.count; q++) fillSample(table, q, network, values);
    }
    releaseScratch(mark);
  }
  return Status.Done;
}

export function pointsInTable(batch: Batch): i32 {
  return batch.table(0).count;
}

/** Writes the batch's first table point by point, for a mesh of one cell. */
export function exportTable(
  batch: Batch,
  points: Doubles,
  weights: Doubles,
  values: Doubles,
  gradients: Doubles,
): void {
  const table = batch.table(0);
  for (let q = 0; q < table.count; q++) {
    weights[q] = table.weights[q];
    for (let k = 0; k < 2; k++) points[2 * q + k] = table.origin[k] + table.coordinate(k)[q];
    for (let a = 0; a < table.size; a++) {
      const at = q * table.size + table.nodes[a];
      values[at] = table.value(a)[q];
      for (let k = 0; k < 2; k++) gradients[2 * at + k] = table.gradient(a, k)[q];
    }
  }
}
