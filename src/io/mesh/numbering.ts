/** Tables for files that number things freely, or list them twice. */

/** From a file's numbers, which are mostly dense, to ours; −1 if there is none. */
export class Renumbering {
  private readonly dense: Int32Array;
  private readonly sparse = new Map<number, number>();

  constructor(count: number) {
    this.dense = new Int32Array(2 * count + 2).fill(-1);
  }

  set(theirs: number, ours: number): void {
    if (theirs >= 0 && theirs < this.dense.length) this.dense[theirs] = ours;
    else this.sparse.set(theirs, ours);
  }

  get(theirs: number): number {
    return this.dense[theirs] ?? this.sparse.get(theirs) ?? -1;
  }
}

/** Finds elements with the same dimension and corners, in a chained hash table. */
export class RepeatFinder {
  private readonly heads: Int32Array;
  /** Records of: the next in the chain, the element, 4 × size + dimension, and the corners. */
  private records = new Int32Array(64);
  private end = 1;

  constructor(count: number) {
    this.heads = new Int32Array(count + 1);
  }

  /** The element that first had these corners, which is `element` if they are new. */
  firstOf(dimension: number, corners: Int32Array, size: number, element: number): number {
    let hash = 0;
    for (let k = 0; k < size; k++) hash = Math.imul(hash ^ (hash >>> 15) ^ corners[k], 0x9e3779b1);
    const { heads, end } = this,
      bucket = (hash >>> 1) % heads.length,
      kind = 4 * size + dimension;
    for (let p = heads[bucket]; p > 0; p = this.records[p]) {
      let isSame = this.records[p + 2] === kind;
      for (let k = 0; isSame && k < size; k++) isSame = this.records[p + 3 + k] === corners[k];
      if (isSame) return this.records[p + 1];
    }
    if (end + 3 + size > this.records.length) {
      const larger = new Int32Array(2 * this.records.length);
      larger.set(this.records);
      this.records = larger;
    }
    const { records } = this;
    records[end] = heads[bucket];
    records[end + 1] = element;
    records[end + 2] = kind;
    for (let k = 0; k < size; k++) records[end + 3 + k] = corners[k];
    heads[bucket] = end;
    this.end += 3 + size;
    return element;
  }
}
