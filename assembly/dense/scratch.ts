// A stack of working memory, one per thread. The façade empties it before each kernel call.
import { Doubles, Ints } from "./arrays";
import { GUARD_BYTES, guardBlock } from "./guard";

let top: usize = 0;
let end: usize = 0;

export function resetScratch(start: usize, bytes: usize): void {
  top = start;
  end = start + bytes;
}

/** Tells a trap for lack of scratch from any other. */
export function scratchExhausted(): bool {
  return top > end;
}

/** A loop over cells takes a mark before each, and releases to it afterwards. */
export function scratchMark(): usize {
  return top;
}

export function releaseScratch(mark: usize): void {
  top = mark;
}

/** @inline */
export function scratchBytes(bytes: u64): usize {
  const start = top;
  if (bytes + 16 + GUARD_BYTES > <u64>(end - top)) {
    top = end + 1;
    unreachable();
  }
  top += (<usize>bytes + 15) & ~15;
  guardBlock(start, top - start);
  top += GUARD_BYTES;
  return start;
}

/** Not cleared. */
export function scratch(count: i32): Doubles {
  return changetype<Doubles>(scratchBytes((<u64>count) << 3));
}

export function scratchZeros(count: i32): Doubles {
  const array = scratch(count);
  array.fill(count, 0);
  return array;
}

export function scratchInts(count: i32): Ints {
  return changetype<Ints>(scratchBytes((<u64>count) << 2));
}
