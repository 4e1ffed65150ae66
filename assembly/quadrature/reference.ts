// Quadrature on the regular polygon, carried to a convex cell by the Laplace map (Sukumar and Tabarraei 2004).
import { Image, Regular } from "../basis/laplace";
import { pushForward } from "../basis/mapping";
import { scratchRecord } from "../dense/records";
import { scratchInts } from "../dense/scratch";
import { mul } from "../dense/simd";
import { Polygon } from "../geometry/polygon";
import { Batch } from "../table/batch";
import { scratchTable } from "../table/scratch-table";
import { Table } from "../table/table";
import { placeOnTriangle } from "./polygon";
import { Rule } from "./rule";

/** The Laplace functions at a triangle rule's points on the fan of the regular polygon. */
function referenceTable(n: i32, rule: Rule): Table {
  const regular = Regular.of(n),
    table = scratchTable(n, n * rule.count);
  for (let a = 0; a < n; a++)
    placeOnTriangle(
      table,
      a * rule.count,
      rule,
      0,
      0,
      regular.vertex(a, 0),
      regular.vertex(a, 1),
      regular.vertex(a + 1, 0),
      regular.vertex(a + 1, 1),
    );
  table.pad();
  for (let q = 0; q < table.stride; q += 2) regular.evaluate(table, q);
  return table;
}

/** A reference table for each number of vertices that occurs in a batch. */
@unmanaged
export class References {
  static of(batch: Batch, rule: Rule): References {
    let most = 0;
    for (let i = 0; i < batch.count; i++) most = max(most, batch.cells.vertexCount(batch.items[i]));
    const tables = scratchInts(most + 1);
    tables.fill(most + 1, 0);
    for (let i = 0; i < batch.count; i++) {
      const n = batch.cells.vertexCount(batch.items[i]);
      if (tables[n] == 0) tables[n] = changetype<i32>(referenceTable(n, rule));
    }
    return changetype<References>(tables);
  }

  /** Opens the table of item i at the mapped points, with the Laplace functions in its first rows. */
  open(batch: Batch, i: i32, polygon: Polygon): Table {
    const n = polygon.size,
      reference = load<Table>(changetype<usize>(this) + 4 * <usize>n),
      image = scratchRecord<Image>();
    const table = batch.open(i, reference.count, polygon.originX, polygon.originY, 0);
    for (let q = 0; q < table.stride; q += 2) {
      image.set(polygon, reference, q);
      table.coordinate(0).setPair(q, image.x);
      table.coordinate(1).setPair(q, image.y);
      const determinant = pushForward(table, reference, n, q, image.xu, image.yu, image.xv, image.yv);
      table.weights.setPair(q, mul(determinant, reference.weights.pair(q)));
    }
    return table;
  }
}
