// Arrays are bare addresses with typed access. They own nothing and know no length.
import { checked } from "./guard";

@unmanaged
export class Doubles {
  @inline @operator("[]") get(i: i32): f64 {
    return load<f64>(checked(changetype<usize>(this) + ((<usize>i) << 3), 8));
  }
  @inline @operator("[]=") set(i: i32, value: f64): void {
    store<f64>(checked(changetype<usize>(this) + ((<usize>i) << 3), 8), value);
  }
  /** Entries i and i + 1. */
  @inline pair(i: i32): v128 {
    return v128.load(checked(changetype<usize>(this) + ((<usize>i) << 3), 16));
  }
  @inline setPair(i: i32, value: v128): void {
    v128.store(checked(changetype<usize>(this) + ((<usize>i) << 3), 16), value);
  }
  @inline addPair(i: i32, value: v128): void {
    this.setPair(i, f64x2.add(this.pair(i), value));
  }
  /** Entry i in both lanes. */
  @inline twice(i: i32): v128 {
    return v128.load64_splat(checked(changetype<usize>(this) + ((<usize>i) << 3), 8));
  }
  /** The array that starts at entry i. */
  @inline from(i: i32): Doubles {
    return changetype<Doubles>(changetype<usize>(this) + ((<usize>i) << 3));
  }
  /** Pair k of the first few, at a fixed offset that costs no address arithmetic. */
  @inline get pair0(): v128 {
    return v128.load(changetype<usize>(this), 0);
  }
  @inline get pair1(): v128 {
    return v128.load(changetype<usize>(this), 16);
  }
  @inline get twice0(): v128 {
    return v128.load64_splat(changetype<usize>(this), 0);
  }
  @inline get twice1(): v128 {
    return v128.load64_splat(changetype<usize>(this), 8);
  }
  @inline get twice2(): v128 {
    return v128.load64_splat(changetype<usize>(this), 16);
  }
  @inline get twice3(): v128 {
    return v128.load64_splat(changetype<usize>(this), 24);
  }
  @inline get exists(): bool {
    return changetype<usize>(this) != 0;
  }

  /** A loop, because memory.fill calls into the engine, which costs more than a short array does. */
  fill(count: i32, value: f64): void {
    const both = f64x2.splat(value);
    for (let i = 0; i + 1 < count; i += 2) this.setPair(i, both);
    if (count & 1) this[count - 1] = value;
  }

  copy(source: Doubles, count: i32): void {
    for (let i = 0; i + 1 < count; i += 2) this.setPair(i, source.pair(i));
    if (count & 1) this[count - 1] = source[count - 1];
  }
}

@unmanaged
export class Ints {
  @inline @operator("[]") get(i: i32): i32 {
    return load<i32>(checked(changetype<usize>(this) + ((<usize>i) << 2), 4));
  }
  @inline @operator("[]=") set(i: i32, value: i32): void {
    store<i32>(checked(changetype<usize>(this) + ((<usize>i) << 2), 4), value);
  }
  /** Entries i to i + 3. */
  @inline four(i: i32): v128 {
    return v128.load(checked(changetype<usize>(this) + ((<usize>i) << 2), 16));
  }
  @inline from(i: i32): Ints {
    return changetype<Ints>(changetype<usize>(this) + ((<usize>i) << 2));
  }
  @inline get exists(): bool {
    return changetype<usize>(this) != 0;
  }

  fill(count: i32, value: i32): void {
    for (let i = 0; i < count; i++) this[i] = value;
  }

  /** Shell's sort, ascending: an insertion sort on the short lists that are usual here. */
  sort(count: i32): void {
    let gap = 1;
    while (gap * 24 < count) gap = 3 * gap + 1;
    for (; gap > 0; gap /= 3) {
      for (let i = gap; i < count; i++) {
        const value = this[i];
        let j = i;
        for (; j >= gap && this[j - gap] > value; j -= gap) this[j] = this[j - gap];
        this[j] = value;
      }
    }
  }
}

/** An absent array or record. */
export function none<T>(): T {
  return changetype<T>(0);
}

/** The next even number: rows are padded to whole pairs. */
export function even(count: i32): i32 {
  return (count + 1) & ~1;
}
