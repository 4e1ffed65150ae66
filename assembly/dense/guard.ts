// Bounds checks, which only the checked build compiles. Arrays know no length, so each block ends in guard words instead.

/** GUARD_WORD in src/wasm/layout.ts: no index, and twice over a NaN that no arithmetic makes. */
const GUARD: u32 = 0x7ff4dead;
export const GUARD_BYTES: usize = ASC_NO_ASSERT ? 0 : 32;

/** The address, once it is known that its first and last word lie before the end of their block. @inline */
export function checked(address: usize, bytes: usize): usize {
  if (!ASC_NO_ASSERT) trapOnGuard(address, bytes);
  return address;
}

function trapOnGuard(address: usize, bytes: usize): void {
  if (address < 4096 || load<u32>(address) == GUARD || load<u32>(address + bytes - 4) == GUARD) unreachable();
}

/** Fills a new block with NaNs, which show if it is read before it is written, and sets the guard after it. @inline */
export function guardBlock(start: usize, bytes: usize): void {
  if (!ASC_NO_ASSERT) {
    memory.fill(start, 0xff, bytes);
    for (let at: usize = 0; at < GUARD_BYTES; at += 4) store<u32>(start + bytes + at, GUARD);
  }
}
