import { Doubles } from "../dense/arrays";
import { Table } from "./table";

/** A coefficient at the points of a batch. A constant is one pair, which a mask of 0 finds from every point. */
@unmanaged
export class Field {
  data: Doubles;
  mask: i32;

  @inline get isConstant(): bool {
    return this.mask == 0;
  }
  @inline get isZero(): bool {
    return this.mask == 0 && this.data[0] == 0;
  }
  @inline at(table: Table, q: i32): f64 {
    return this.data[(table.firstPoint + q) & this.mask];
  }
  @inline pair(table: Table, q: i32): v128 {
    return this.data.pair((table.firstPoint + q) & this.mask);
  }
}
