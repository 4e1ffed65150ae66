/** Many lists of integers in two flat arrays: list i is `items[offsets[i] … offsets[i + 1])`. */
export interface Lists {
  readonly offsets: Int32Array;
  readonly items: Int32Array;
}

export function countOf(lists: Lists): number {
  return lists.offsets.length - 1;
}

export function sizeAt({ offsets }: Lists, i: number): number {
  return offsets[i + 1] - offsets[i];
}

/** A view of list i. */
export function listAt({ offsets, items }: Lists, i: number): Int32Array {
  return items.subarray(offsets[i], offsets[i + 1]);
}

/** 0, step, 2 step, … */
export function sequence(count: number, step = 1): Int32Array {
  const numbers = new Int32Array(count);
  for (let i = 0; i < count; i++) numbers[i] = i * step;
  return numbers;
}

/** Lists that all have one size. */
export function uniformLists(items: Int32Array, size: number): Lists {
  return { offsets: sequence(items.length / size + 1, size), items };
}

/** The numbers below `count` that pass a test. */
export function indicesWhere(count: number, test: (index: number) => boolean): Int32Array {
  const found = new IntBuffer();
  for (let i = 0; i < count; i++) if (test(i)) found.push(i);
  return found.finish();
}

/** For each value below `count`, the lists that hold it, ascending. */
export function transpose({ offsets, items }: Lists, count: number): Lists {
  const starts = new Int32Array(count + 2);
  for (let p = 0; p < items.length; p++) starts[items[p] + 2]++;
  for (let i = 0; i < count; i++) starts[i + 2] += starts[i + 1];
  const owners = new Int32Array(items.length);
  for (let i = 0; i + 1 < offsets.length; i++)
    for (let p = offsets[i]; p < offsets[i + 1]; p++) owners[starts[items[p] + 1]++] = i;
  return { offsets: starts.subarray(0, count + 1), items: owners };
}

/** An Int32Array that grows. */
export class IntBuffer {
  length = 0;
  private data = new Int32Array(64);

  push(value: number): void {
    if (this.length === this.data.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.data);
      this.data = larger;
    }
    this.data[this.length++] = value;
  }

  finish(): Int32Array {
    return this.data.slice(0, this.length);
  }
}

export class ListBuilder {
  private readonly offsets = new IntBuffer();
  private readonly items = new IntBuffer();

  constructor() {
    this.close();
  }

  get count(): number {
    return this.offsets.length - 1;
  }

  /** Extends the open list. */
  push(item: number): void {
    this.items.push(item);
  }

  close(): void {
    this.offsets.push(this.items.length);
  }

  add(list: ArrayLike<number>): void {
    for (let k = 0; k < list.length; k++) this.push(list[k]);
    this.close();
  }

  finish(): Lists {
    return { offsets: this.offsets.finish(), items: this.items.finish() };
  }
}

export function listsOf(lists: Iterable<ArrayLike<number>>): Lists {
  const builder = new ListBuilder();
  for (const list of lists) builder.add(list);
  return builder.finish();
}

/** Disjoint sets of the numbers below a count, each named by its least member. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = sequence(count);
  }

  find(member: number): number {
    const { parents } = this;
    while (parents[member] !== member) member = parents[member] = parents[parents[member]];
    return member;
  }

  join(a: number, b: number): void {
    const first = this.find(a),
      second = this.find(b);
    this.parents[Math.max(first, second)] = Math.min(first, second);
  }
}

/** At most `maxCount` entries, evenly spread. */
export function subsample(values: ArrayLike<number>, maxCount: number): number[] {
  const count = Math.min(values.length, maxCount);
  return Array.from({ length: count }, (_, k) => values[Math.ceil(((k + 1) * values.length) / count) - 1]);
}
