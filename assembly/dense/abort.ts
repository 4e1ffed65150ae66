/** ABORT_ADDRESS in src/wasm/layout.ts. */
const ABORT_ADDRESS: usize = 64;

/** For a loop that waits for another thread: traps once any thread has failed, since the wait might never end. */
export function stopIfAborted(): void {
  if (atomic.load<i32>(ABORT_ADDRESS) != 0) unreachable();
}
