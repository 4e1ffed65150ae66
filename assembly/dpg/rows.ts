import { Doubles, even } from "../dense/arrays";
import { scratchRecord } from "../dense/records";
import { scratch } from "../dense/scratch";
import { Table } from "../table/table";

/** A least-squares problem on a cell. A row has an entry for each of the table's nodes, and then its right-hand side. */
@unmanaged
export class Residual {
  private entries: Doubles;
  width: i32;
  count: i32;

  /** Starts with `count` zero rows, and has room for `more` and for one per node. */
  static open(table: Table, count: i32, more: i32): Residual {
    const residual = scratchRecord<Residual>();
    residual.width = even(table.size + 1);
    residual.count = count;
    residual.entries = scratch((count + more + table.size + 1) * residual.width);
    residual.entries.fill(count * residual.width, 0);
    return residual;
  }

  @inline get exists(): bool {
    return changetype<usize>(this) != 0;
  }
  @inline row(i: i32): Doubles {
    return this.entries.from(i * this.width);
  }

  /** Appends a zero row. */
  newRow(): Doubles {
    const row = this.row(this.count++);
    row.fill(this.width, 0);
    return row;
  }
}
