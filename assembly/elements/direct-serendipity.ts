import { directSpace } from "../basis/direct";
import { Supplement, supplementsOf } from "../basis/supplements";
import { Doubles, Ints } from "../dense/arrays";
import { releaseScratch, scratchMark } from "../dense/scratch";
import { cellPolygon } from "../geometry/polygon";
import { openOnPartition } from "../quadrature/partition";
import { Rule } from "../quadrature/rule";
import { Batch, Purpose } from "../table/batch";
import { correctGradients } from "../table/correction";
import { canBeHeld, isWellConditioned, orientModes, restoreModes } from "../table/hierarchy";
import { Status } from "../table/status";

/**
 * `rules` has the address of a triangle rule for each number of vertices, and `edgeFlags` an entry for each edge of
 * each cell. Rational supplements need their gradients corrected, for which `traces` are given on the `line` rule.
 */
export function tabulateDirect(
  batch: Batch,
  order: i32,
  kind: Supplement,
  smoothness: i32,
  rules: Ints,
  edgeFlags: Ints,
  line: Rule,
  traces: Doubles,
): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const cell = batch.items[i],
      polygon = cellPolygon(batch.cells, cell),
      n = polygon.size,
      edges = edgeFlags.from(batch.cells.vertexOffsets[cell]);
    const supplements = supplementsOf(polygon, kind, smoothness),
      space = directSpace(supplements, order);
    if (changetype<usize>(space) == 0) return batch.fail(i, Status.IllConditioned);
    const table = openOnPartition(batch, i, polygon, supplements, changetype<Rule>(rules[n]), true);
    space.fill(table);
    if (batch.forAssembly) {
      if (!isWellConditioned(table, n) || !canBeHeld(table, n, order, edges))
        return batch.fail(i, Status.IllConditioned);
      if (supplements.kind == Supplement.Rational && !correctGradients(table, polygon, order, line, traces))
        return batch.fail(i, Status.IllConditioned);
    }
    if (batch.purpose == Purpose.Samples) restoreModes(table, polygon, order);
    orientModes(table, n, order, edges);
    releaseScratch(mark);
  }
  return Status.Done;
}
