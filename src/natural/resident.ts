import { Arena, heapBytesInUse } from "../wasm/heap.ts";

/** Beyond this total, the copies that were least recently used are dropped. */
const BUDGET_BYTES = 128 * 1024 * 1024;

interface Slot<T> {
  readonly arena: Arena;
  bytes: number;
  content?: T;
}

/** The slots that hold memory, least recently used first. */
const filled = new Set<Slot<unknown>>();
let finaliser: FinalizationRegistry<Slot<unknown>> | undefined;
let latest: Slot<unknown> | undefined;

function empty(slot: Slot<unknown>): void {
  slot.arena.dispose();
  slot.content = undefined;
  filled.delete(slot);
}

/** A copy in the heap that nobody has to free: it goes with its owner or when room is short, and is made again on demand. */
export class Resident<T> {
  private readonly slot: Slot<T> = { arena: new Arena(), bytes: 0 };
  private readonly upload: (arena: Arena) => T;

  constructor(upload: (arena: Arena) => T) {
    this.upload = upload;
    (finaliser ??= new FinalizationRegistry(empty)).register(this, this.slot);
  }

  /** Valid until another resident is asked for. */
  get(): T {
    const { slot } = this;
    if (latest !== slot && filled.delete(slot)) filled.add(slot);
    latest = slot;
    if (slot.content) return slot.content;
    let total = 0;
    for (const other of [...filled].reverse()) if ((total += other.bytes) > BUDGET_BYTES) empty(other);
    const before = heapBytesInUse();
    try {
      slot.content = this.upload(slot.arena);
    } catch (error) {
      empty(slot);
      throw error;
    }
    slot.bytes = heapBytesInUse() - before;
    filled.add(slot);
    return slot.content;
  }
}
