// Quadrature on the triangles in which a polygon's supplements are smooth.
import { Supplements } from "../basis/supplements";
import { Doubles } from "../dense/arrays";
import { scratchRecord } from "../dense/records";
import { scratch } from "../dense/scratch";
import { Polygon } from "../geometry/polygon";
import { Batch, Purpose } from "../table/batch";
import { Table } from "../table/table";
import { placeOnTriangle } from "./polygon";
import { Rule } from "./rule";

@unmanaged
export class Partition {
  count: i32;
  /** Six coordinates per triangle. */
  corners: Doubles;

  add(ax: f64, ay: f64, bx: f64, by: f64, cx: f64, cy: f64): void {
    const triangle = this.corners.from(6 * this.count++);
    triangle[0] = ax;
    triangle[1] = ay;
    triangle[2] = bx;
    triangle[3] = by;
    triangle[4] = cx;
    triangle[5] = cy;
  }

  /** Sets the points of a table that has room for the rule on each triangle. */
  place(table: Table, rule: Rule): void {
    for (let t = 0; t < this.count; t++) {
      const c = this.corners.from(6 * t);
      placeOnTriangle(table, t * rule.count, rule, c[0], c[1], c[2], c[3], c[4], c[5]);
    }
    table.pad();
  }
}

/** Adds the triangles of a convex ring of flat points, once the ends of the ramps from edge a on have cut it. */
function cutByRamps(partition: Partition, supplements: Supplements, a: i32, ring: Doubles, count: i32): void {
  if (count < 3) return;
  if (a == supplements.polygon.size) {
    for (let k = 2; k + 2 < 2 * count; k += 2)
      partition.add(ring[0], ring[1], ring[k], ring[k + 1], ring[k + 2], ring[k + 3]);
    return;
  }
  const line = supplements.distance(a),
    width = supplements.widths[a],
    slack = 1e-13 * line.c;
  for (let side: f64 = -1; side <= 1; side += 2) {
    const part = scratch(4 * count);
    let size = 0,
      isReached = false;
    for (let k = 0; k < count; k++) {
      const p = ring.from(2 * k),
        r = ring.from(2 * ((k + 1) % count));
      const from = side * (line.at(p[0], p[1]) - width),
        to = side * (line.at(r[0], r[1]) - width);
      if (from > slack) isReached = true;
      if (from >= -slack) part.from(2 * size++).copy(p, 2);
      if (from * to >= 0 || min(abs(from), abs(to)) <= slack) continue;
      for (let axis = 0; axis < 2; axis++) part[2 * size + axis] = p[axis] + (from / (from - to)) * (r[axis] - p[axis]);
      size++;
    }
    if (isReached) cutByRamps(partition, supplements, a + 1, part, size);
  }
}

function partitionOf(supplements: Supplements): Partition {
  const partition = scratchRecord<Partition>(),
    n = supplements.polygon.size,
    x = supplements.polygon.x,
    y = supplements.polygon.y;
  partition.count = 0;
  // Cutting a piece in two adds at most two triangles, and n lines make at most n (n + 1) / 2 cuts.
  partition.corners = scratch(6 * n * (n + 2));
  if (supplements.hasRamps) {
    const ring = scratch(2 * n);
    for (let a = 0; a < n; a++) {
      ring[2 * a] = x[a];
      ring[2 * a + 1] = y[a];
    }
    cutByRamps(partition, supplements, 0, ring, n);
  } else {
    const fan = supplements.fan;
    for (let a = fan.first; a < fan.last; a++) partition.add(fan.x, fan.y, x[a], y[a], x[a + 1], y[a + 1]);
  }
  return partition;
}

/** Opens the table of a batch's cell at the caller's points, or else with the rule on each triangle of its partition. */
export function openOnPartition(
  batch: Batch,
  i: i32,
  polygon: Polygon,
  supplements: Supplements,
  rule: Rule,
  withShapes: bool,
): Table {
  if (batch.purpose == Purpose.Samples) return batch.openSamples(i, polygon.originX, polygon.originY, 0);
  const partition = partitionOf(supplements),
    table = batch.open(i, partition.count * rule.count, polygon.originX, polygon.originY, 0, withShapes);
  partition.place(table, rule);
  return table;
}
