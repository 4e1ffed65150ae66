import { Doubles } from "../dense/arrays";

/** A rule on a reference shape, as src/space/rules.ts packs it: the count, then rows of weights and coordinates. */
@unmanaged
export class Rule {
  private length: f64;
  @inline get count(): i32 {
    return <i32>this.length;
  }
  /** They sum to 1. */
  @inline get weights(): Doubles {
    return changetype<Doubles>(this).from(1);
  }
  @inline coordinate(axis: i32): Doubles {
    return this.weights.from((axis + 1) * this.count);
  }
}
