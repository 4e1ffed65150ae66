// Squares of a balanced quadtree: their tables are copies of 16 stored ones, scaled.
import { Doubles, Ints } from "../dense/arrays";
import { mul, splat } from "../dense/simd";
import { Batch } from "../table/batch";
import { Status } from "../table/status";

function scaledCopy(target: Doubles, source: Doubles, length: i32, factor: f64): void {
  const both = splat(factor);
  for (let k = 0; k < length; k += 2) target.setPair(k, mul(both, source.pair(k)));
}

/**
 * `patterns` has a number per cell: 8 times the mask of its sides with a hanging node, plus the position in its ring of
 * the lower left corner. At `offsets[mask]`, `stored` has an even point count, a spare entry, and the unit square's
 * points, weights, values and gradients, with the functions in order from that corner.
 */
export function tabulateStored(batch: Batch, patterns: Ints, offsets: Ints, stored: Doubles): Status {
  const cells = batch.cells;
  for (let i = 0; i < batch.count; i++) {
    const cell = batch.items[i],
      mask = patterns[cell] >> 3,
      first = patterns[cell] & 7,
      n = cells.vertexCount(cell);
    const corner = cells.point(cells.verticesOf(cell)[first]),
      right = cells.point(cells.verticesOf(cell)[(first + 1 + (mask & 1)) % n]);
    const side = right[0] - corner[0],
      unit = stored.from(offsets[mask] + 2),
      count = <i32>unit[-2];
    const table = batch.open(i, count, corner[0], corner[1], 0);
    scaledCopy(table.points, unit, 2 * count, side);
    scaledCopy(table.weights, unit.from(2 * count), count, side * side);
    const values = unit.from(3 * count),
      gradients = values.from(n * count),
      tail = n - first;
    scaledCopy(table.value(first), values, tail * count, 1);
    scaledCopy(table.values, values.from(tail * count), first * count, 1);
    scaledCopy(table.gradient(first, 0), gradients, 2 * tail * count, 1 / side);
    scaledCopy(table.gradients, gradients.from(2 * tail * count), 2 * first * count, 1 / side);
  }
  return Status.Done;
}
