/** Embedded modules, instantiated on first use, and calls into them. */
import { instantiateSync } from "@assemblyscript/loader";
import { PolytopalError } from "../errors.ts";
import { Arena, heapMemory } from "./heap.ts";
import { SCRATCH_BYTES } from "./layout.ts";

type Exports = Record<string, (...args: number[]) => number>;
type Argument = number | boolean | null | ArrayBufferView;

export interface KernelModule {
  readonly exports: Exports;
  /** Of the exports, in their order. */
  readonly names: readonly string[];
  /** The module's bytes, from which other threads make their own instances. */
  binaryInHeap(): Uint8Array;
}

/** A kernel call as data, which any thread can run. */
export interface Job {
  readonly module: KernelModule;
  readonly kernel: string;
  readonly args: readonly number[];
}

export interface Kernel<Args extends Argument[]> {
  (...args: Args): number;
  job(...args: Args): Job;
}

export type Kernels<Signatures extends Record<string, Argument[]>> = {
  readonly [K in keyof Signatures]: Kernel<Signatures[K]>;
};

let scratch: number | undefined;

function toNumber(argument: Argument): number {
  if (typeof argument !== "object" || argument === null) return Number(argument);
  if (argument.buffer instanceof ArrayBuffer)
    throw new PolytopalError("internal", "a kernel was given an array outside the heap");
  return argument.byteOffset;
}

export function kernelFailure(kernel: string, isOutOfScratch: boolean, cause: unknown): PolytopalError {
  if (isOutOfScratch)
    return new PolytopalError("too-large", "a cell has too many vertices or unknowns; split it, or lower the order", {
      cause,
    });
  return new PolytopalError("internal", `the kernel ${kernel} failed: ${String(cause)}`, { cause });
}

/** Runs a job on this thread. */
export function runJob({ module: { exports }, kernel, args }: Job): number {
  scratch ??= new Arena().reserve(SCRATCH_BYTES);
  exports.resetScratch(scratch, SCRATCH_BYTES);
  try {
    return exports[kernel](...args);
  } catch (cause) {
    throw kernelFailure(kernel, exports.scratchExhausted() !== 0, cause);
  }
}

/** A function that gives a module's kernels, and compiles the module when first called. */
export function kernelModule<Signatures extends Record<string, Argument[]>>(
  source: string | (() => Uint8Array<ArrayBuffer>),
): () => Kernels<Signatures> {
  let kernels: Kernels<Signatures> | undefined;
  const load = (): Kernels<Signatures> => {
    const binary = typeof source === "string" ? Uint8Array.fromBase64(source) : source(),
      { instance } = instantiateSync(binary, { env: { memory: heapMemory() } });
    let copy: Uint8Array | undefined;
    const binaryInHeap = (): Uint8Array => {
      if (!copy) (copy = new Arena().uninitialised<Uint8Array>(Uint8Array, binary.length)).set(binary);
      return copy;
    };
    const module = { exports: instance.exports as Exports, names: Object.keys(instance.exports), binaryInHeap };
    const entries = module.names.map((kernel) => {
      const job = (...args: Argument[]): Job => ({ module, kernel, args: args.map(toNumber) });
      return [kernel, Object.assign((...args: Argument[]) => runJob(job(...args)), { job })];
    });
    return Object.fromEntries(entries) as Kernels<Signatures>;
  };
  return () => (kernels ??= load());
}
