// One level of smoothed-aggregation multigrid (Vaněk, Mandel and Brezina 1996), and the maps to the next.
import { Doubles, Ints } from "../dense/arrays";
import { addScaled } from "../dense/products";
import { mul, splat } from "../dense/simd";
import { Matrix } from "./matrix";

@unmanaged
export class Floats {
  @inline @operator("[]") get(i: i32): f64 {
    return load<f32>(changetype<usize>(this) + ((<usize>i) << 2));
  }
  @inline @operator("[]=") set(i: i32, value: f64): void {
    store<f32>(changetype<usize>(this) + ((<usize>i) << 2), <f32>value);
  }
  @inline from(i: i32): Floats {
    return changetype<Floats>(changetype<usize>(this) + ((<usize>i) << 2));
  }
}

/** Compressed rows whose entries have one number per motion. Single precision will do, since any map gives a valid cycle. */
@unmanaged
export class Transfer {
  offsets: Ints;
  indices: Ints;
  values: Floats;
}

export function describeTransfer(transfer: Transfer, offsets: Ints, indices: Ints, values: Floats): void {
  transfer.offsets = offsets;
  transfer.indices = indices;
  transfer.values = values;
}

/** The first fields are those of Motions in src/sparse/system.ts. All arrays have an entry per row. */
@unmanaged
export class Level {
  matrix: Matrix;
  motionCount: i32;
  motions: Doubles;
  components: i32;
  leaders: Ints;
  kinds: Ints;
  /** 1 / √A_ii */
  scales: Doubles;
  /** Negative for a row that is coupled to no other node. */
  aggregates: Ints;
  /** A coupling is strong if it is above this share of its node's strongest. */
  threshold: f64;

  @inline motionsAt(row: i32): Doubles {
    return this.motions.from(row * this.motionCount);
  }
  /** Where the rows of a node end. */
  @inline endOf(leader: i32): i32 {
    let row = leader + 1;
    while (row < this.matrix.rows && this.leaders[row] == leader) row++;
    return row;
  }
}

export function describeLevel(
  level: Level,
  matrix: Matrix,
  motionCount: i32,
  motions: Doubles,
  components: i32,
  leaders: Ints,
  kinds: Ints,
  scales: Doubles,
  aggregates: Ints,
  threshold: f64,
): void {
  level.matrix = matrix;
  level.motionCount = motionCount;
  level.motions = motions;
  level.components = components;
  level.leaders = leaders;
  level.kinds = kinds;
  level.scales = scales;
  level.aggregates = aggregates;
  level.threshold = threshold;
}

/** y += factor x, with a number per motion. A solid in space has six, which are worth spelling out. @inline */
export function addMultiple(y: Doubles, factor: f64, x: Doubles, k: i32): void {
  if (k == 1) y[0] += factor * x[0];
  else if (k != 6) addScaled(y, factor, x, k);
  else {
    const both = splat(factor);
    y.addPair(0, mul(both, x.pair0));
    y.addPair(2, mul(both, x.pair1));
    y.addPair(4, mul(both, x.pair(4)));
  }
}
