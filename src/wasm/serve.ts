/** The loop of a worker thread. Jobs and modules reach it through the heap, so it needs no messages and no files. */

/** Where things lie in a thread's mailbox: 32-bit words, and doubles for the result and the arguments. */
export const MAILBOX = {
  state: 0,
  binary: 1,
  binaryBytes: 2,
  kernel: 3,
  argumentCount: 4,
  pages: 5,
  result: 4,
  arguments: 5,
  bytes: 512,
  /** The states. */
  starting: 0,
  idle: 1,
  posted: 2,
  running: 3,
  trapped: 4,
  outOfScratch: 5,
  dead: 6,
  /** Looks at the state before going to sleep: about 50 µs, which bridges the gaps between the stages of a batch. */
  spins: 10_000,
} as const;

export interface ThreadStart {
  readonly memory: WebAssembly.Memory;
  readonly mailbox: number;
  readonly layout: typeof MAILBOX;
  readonly abortAddress: number;
  readonly scratch: number;
  readonly scratchBytes: number;
}

/** Never returns. Node runs this function from its text, so it must refer to nothing outside itself. */
export function serve({ memory, mailbox, layout, abortAddress, scratch, scratchBytes }: ThreadStart): void {
  const words = new Int32Array(memory.buffer, mailbox, layout.bytes / 4),
    doubles = new Float64Array(memory.buffer, mailbox, layout.bytes / 8);
  const abort = new Int32Array(memory.buffer, abortAddress, 1);
  const modules = new Map<
    number,
    { named: Record<string, (...args: number[]) => number>; listed: ((...args: number[]) => number)[] }
  >();
  for (let state: number = layout.idle, pages = 0; ;) {
    Atomics.store(words, layout.state, state);
    Atomics.notify(words, layout.state);
    for (
      let spins = 0;
      Atomics.compareExchange(words, layout.state, layout.posted, layout.running) !== layout.posted;
      spins++
    ) {
      while (spins < layout.spins && Atomics.load(words, layout.state) === state) spins++;
      Atomics.wait(words, layout.state, state);
      if (Atomics.load(words, layout.state) === layout.dead) return;
    }
    Atomics.notify(words, layout.state);
    // This thread learns that the memory has grown only when it asks.
    if (pages !== words[layout.pages]) pages = memory.grow(0);
    const binary = words[layout.binary] >>> 0;
    try {
      let module = modules.get(binary);
      if (!module) {
        const compiled = new WebAssembly.Module(
          new Uint8Array(memory.buffer, binary, words[layout.binaryBytes]).slice(),
        );
        const named = new WebAssembly.Instance(compiled, { env: { memory } }).exports as Record<
          string,
          (...args: number[]) => number
        >;
        modules.set(binary, (module = { named, listed: Object.values(named) }));
      }
      module.named.resetScratch(scratch, scratchBytes);
      doubles[layout.result] = module.listed[words[layout.kernel]](
        ...doubles.subarray(layout.arguments, layout.arguments + words[layout.argumentCount]),
      );
      state = layout.idle;
    } catch {
      state = modules.get(binary)?.named.scratchExhausted() ? layout.outOfScratch : layout.trapped;
      Atomics.store(abort, 0, 1);
    }
  }
}
