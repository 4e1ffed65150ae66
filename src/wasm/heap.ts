/** The one memory of all kernels. It is shared, so that threads can use it and so that views survive its growth. */
import { PolytopalError } from "../errors.ts";
import { IS_CHECKED } from "./generated/target.ts";
import { GUARD_WORD, HEAP_START, PAGE_BYTES } from "./layout.ts";

const ALIGNMENT = 64;
const GROWTH_BYTES = 32 * 1024 * 1024;
/** Room for any record that a kernel describes. */
const RECORD_BYTES = 256;

let memory: WebAssembly.Memory | undefined;
let limit = 0;
/** Free blocks below `top`, by address. */
const gaps: { start: number; end: number }[] = [];
let top = HEAP_START;
/** Memory from here on has never been handed out, and is still zero. */
let untouched = HEAP_START;
/** The same before the last block was handed out. */
let untouchedBefore = HEAP_START;

export function heapMemory(): WebAssembly.Memory {
  // A phone may refuse to reserve all 4 GiB.
  for (let pages = 65535; !memory; pages >>= 1) {
    try {
      memory = new WebAssembly.Memory({ initial: HEAP_START / PAGE_BYTES, maximum: pages, shared: true });
      limit = pages * PAGE_BYTES;
    } catch (cause) {
      if (pages < 4096) throw new PolytopalError("too-large", "there is no room for a WebAssembly memory", { cause });
    }
  }
  return memory;
}

export function heapBytesInUse(): number {
  return gaps.reduce((used, gap) => used - (gap.end - gap.start), top - HEAP_START);
}

/** The largest block that could still be had. */
export function heapBytesFree(): number {
  heapMemory();
  return gaps.reduce((largest, gap) => Math.max(largest, gap.end - gap.start), limit - top);
}

export function tooLarge(what: string, bytes: number): PolytopalError {
  const gibibytes = (size: number): string => `${(size / 2 ** 30).toFixed(1)} GiB`;
  const need = `${what} needs at least ${gibibytes(heapBytesInUse() + bytes)}, and WebAssembly has ${gibibytes(limit)}`;
  return new PolytopalError(
    "too-large",
    `${need}; use a coarser mesh, or the solver petsc for a linear static problem (docs/petsc.md)`,
  );
}

function blockSize(bytes: number): number {
  return Math.max(1, Math.ceil(bytes / ALIGNMENT) + Number(IS_CHECKED)) * ALIGNMENT;
}

function allocate(bytes: number): number {
  const heap = heapMemory();
  const index = gaps.findIndex((gap) => gap.end - gap.start >= bytes);
  if (index >= 0) {
    const { start } = gaps[index];
    if ((gaps[index].start += bytes) === gaps[index].end) gaps.splice(index, 1);
    return start;
  }
  if (!(top + bytes <= limit)) throw tooLarge("this job", bytes);
  const size = heap.buffer.byteLength;
  try {
    if (top + bytes > size) heap.grow(Math.ceil((Math.min(limit, top + bytes + GROWTH_BYTES) - size) / PAGE_BYTES));
  } catch {
    throw tooLarge("this job", bytes);
  }
  top += bytes;
  return top - bytes;
}

function release(start: number, bytes: number): void {
  const freed = { start, end: start + bytes };
  let index = gaps.findIndex((gap) => gap.start > start);
  if (index < 0) index = gaps.length;
  if (gaps[index]?.start === freed.end) freed.end = gaps.splice(index, 1)[0].end;
  if (gaps[index - 1]?.end === start) freed.start = gaps.splice(--index, 1)[0].start;
  if (freed.end === top) top = freed.start;
  else gaps.splice(index, 0, freed);
}

/** Clears a block of older guards, and sets its own after its last pair of doubles. */
function guard(start: number, bytes: number, size: number): void {
  new Int32Array(heapMemory().buffer, start, size / 4).fill(0).fill(GUARD_WORD, 4 * Math.ceil(bytes / 16));
}

type HeapArray = Float64Array | Float32Array | Int32Array | Uint8Array;
interface ArrayType<T> {
  new (buffer: ArrayBufferLike, offset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** Owns blocks of the heap, and frees them together. Its arrays are views, which kernels take directly and users never see. */
export class Arena {
  private readonly blocks = new Map<number, number>();
  private readonly children: Arena[] = [];

  /** An arena that can be emptied on its own, and at the latest with this one. */
  child(): Arena {
    return this.children[this.children.push(new Arena()) - 1];
  }

  /** The address of a block that is not cleared. */
  reserve(bytes: number): number {
    const size = blockSize(bytes);
    const start = allocate(size);
    if (IS_CHECKED) guard(start, bytes, size);
    if (start + size > untouched) [untouchedBefore, untouched] = [untouched, start + size];
    else untouchedBefore = untouched;
    this.blocks.set(start, size);
    return start;
  }

  /** Zeros. Fresh pages are left alone, since touching them is what takes the time. */
  zeros<T extends HeapArray>(type: ArrayType<T>, length: number): T {
    const clean = untouched;
    const array = this.uninitialised(type, length);
    const dirtyBytes = Math.min(array.byteLength, clean - array.byteOffset);
    if (dirtyBytes > 0) new Uint8Array(array.buffer, array.byteOffset, dirtyBytes).fill(0);
    return array;
  }

  uninitialised<T extends HeapArray>(type: ArrayType<T>, length: number): T {
    const start = this.reserve(length * type.BYTES_PER_ELEMENT);
    return new type(heapMemory().buffer, start, length);
  }

  doubles(length: number): Float64Array {
    return this.zeros<Float64Array>(Float64Array, length);
  }

  ints(length: number): Int32Array {
    return this.zeros<Int32Array>(Int32Array, length);
  }

  doublesOf(source: ArrayLike<number>): Float64Array {
    const array = this.uninitialised<Float64Array>(Float64Array, source.length);
    array.set(source);
    return array;
  }

  intsOf(source: ArrayLike<number>): Int32Array {
    const array = this.uninitialised<Int32Array>(Int32Array, source.length);
    array.set(source);
    return array;
  }

  /** The address of a zeroed record, for a kernel to fill in. */
  record(): number {
    return this.doubles(RECORD_BYTES / 8).byteOffset;
  }

  /** Gives back the end of a block, which must never have been written. */
  shrink({ byteOffset: start }: HeapArray, bytes: number): void {
    const size = this.blocks.get(start) ?? 0,
      kept = blockSize(bytes),
      isLast = untouched === start + size;
    if (kept >= size || IS_CHECKED) return;
    this.blocks.set(start, kept);
    release(start + kept, size - kept);
    if (isLast) untouched = Math.max(start + kept, untouchedBefore);
  }

  /** Frees one block early. */
  free(block: HeapArray | number): void {
    const start = typeof block === "number" ? block : block.byteOffset;
    const size = this.blocks.get(start);
    if (size === undefined) throw new PolytopalError("internal", "a block was freed by an arena that does not own it");
    this.blocks.delete(start);
    release(start, size);
  }

  dispose(): void {
    for (const child of this.children.splice(0)) child.dispose();
    for (const start of [...this.blocks.keys()].reverse()) this.free(start);
  }

  [Symbol.dispose](): void {
    this.dispose();
  }
}
