import { Doubles } from "../dense/arrays";
import { lengthOf } from "../geometry/polygon";
import { Rule } from "../quadrature/rule";
import { Batch } from "./batch";
import { Status } from "./status";

/** Facet tables in the plane. `traces` holds each function at the points of the line rule, the same on every edge. */
export function tabulateEdges(batch: Batch, rule: Rule, traces: Doubles): Status {
  for (let i = 0; i < batch.count; i++) {
    const ends = batch.cells.verticesOf(batch.items[i]);
    const from = batch.cells.point(ends[0]),
      to = batch.cells.point(ends[1]);
    const dx = to[0] - from[0],
      dy = to[1] - from[1],
      length = lengthOf(dx, dy);
    const table = batch.open(i, rule.count, from[0], from[1], 0);
    for (let q = 0; q < table.count; q++) {
      table.coordinate(0)[q] = rule.coordinate(0)[q] * dx;
      table.coordinate(1)[q] = rule.coordinate(0)[q] * dy;
      table.weights[q] = rule.weights[q] * length;
    }
    table.pad();
    table.values.fill(table.size * table.stride, 0);
    for (let a = 0; a < table.size; a++) table.value(a).copy(traces.from(a * table.count), table.count);
    table.normals = batch.take(2 * table.stride);
    table.normal(0).fill(table.stride, dy / length);
    table.normal(1).fill(table.stride, -dx / length);
  }
  return Status.Done;
}
