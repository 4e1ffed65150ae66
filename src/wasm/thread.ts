import { PolytopalError } from "../errors.ts";
import { Arena, heapMemory } from "./heap.ts";
import { type Job, kernelFailure } from "./kernels.ts";
import { ABORT_ADDRESS, PAGE_BYTES, SCRATCH_BYTES } from "./layout.ts";
import { MAILBOX, type ThreadStart } from "./serve.ts";

/** A thread that takes longer than this to start, or to pick up a job, counts as dead. */
const PATIENCE_MILLISECONDS = 10_000;

/** The calling side of one worker thread. */
export class Thread {
  readonly start: ThreadStart;
  private readonly words: Int32Array;
  private readonly doubles: Float64Array;

  /** Its memory is never freed, since a thread that was given up on might still wake. */
  constructor() {
    const arena = new Arena();
    this.doubles = arena.doubles(MAILBOX.bytes / 8);
    this.words = new Int32Array(this.doubles.buffer, this.doubles.byteOffset, MAILBOX.bytes / 4);
    const scratch = arena.reserve(SCRATCH_BYTES);
    this.start = {
      memory: heapMemory(),
      mailbox: this.doubles.byteOffset,
      layout: MAILBOX,
      abortAddress: ABORT_ADDRESS,
      scratch,
      scratchBytes: SCRATCH_BYTES,
    };
  }

  get isStarting(): boolean {
    return this.state === MAILBOX.starting;
  }
  get isDead(): boolean {
    return this.state === MAILBOX.dead;
  }

  markDead(): void {
    this.setState(MAILBOX.dead);
  }

  awaitStart(): void {
    this.waitWhile(MAILBOX.starting, PATIENCE_MILLISECONDS);
  }

  post({ module, kernel, args }: Job): void {
    if (this.isDead) return;
    const { words } = this,
      binary = module.binaryInHeap();
    words[MAILBOX.binary] = binary.byteOffset;
    words[MAILBOX.binaryBytes] = binary.length;
    words[MAILBOX.kernel] = module.names.indexOf(kernel);
    words[MAILBOX.argumentCount] = args.length;
    words[MAILBOX.pages] = heapMemory().buffer.byteLength / PAGE_BYTES;
    this.doubles.set(args, MAILBOX.arguments);
    this.setState(MAILBOX.posted);
  }

  awaitPickUp(): void {
    this.waitWhile(MAILBOX.posted, PATIENCE_MILLISECONDS);
  }

  /** The job's result, or why there is none. */
  awaitResult({ kernel }: Job): number | PolytopalError {
    this.waitWhile(MAILBOX.running, Infinity);
    if (this.state === MAILBOX.idle) return this.doubles[MAILBOX.result];
    if (this.isDead) return new PolytopalError("internal", "a worker thread died; the next call starts another");
    return kernelFailure(kernel, this.state === MAILBOX.outOfScratch, "a trap in a worker thread");
  }

  private get state(): number {
    return Atomics.load(this.words, MAILBOX.state);
  }

  private setState(state: number): void {
    Atomics.store(this.words, MAILBOX.state, state);
    Atomics.notify(this.words, MAILBOX.state);
  }

  private waitWhile(state: number, milliseconds: number): void {
    for (let spins = 0; this.state === state; spins++) {
      if (spins < MAILBOX.spins || Atomics.wait(this.words, MAILBOX.state, state, milliseconds) !== "timed-out")
        continue;
      Atomics.compareExchange(this.words, MAILBOX.state, state, MAILBOX.dead);
    }
  }
}
