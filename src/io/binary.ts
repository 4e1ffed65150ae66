/** Numbers as binary files hold them. */
export type Numbers =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

export interface NumberType {
  readonly size: number;
  /** Takes over a buffer of little-endian numbers. */
  view(buffer: ArrayBuffer): Numbers;
}

function plain(Type: { new (buffer: ArrayBuffer): Numbers; BYTES_PER_ELEMENT: number }): NumberType {
  return { size: Type.BYTES_PER_ELEMENT, view: (buffer) => new Type(buffer) };
}

/** Integers of 64 bits become doubles in place. */
function wide(Halves: Int32ArrayConstructor | Uint32ArrayConstructor): NumberType {
  const view = (buffer: ArrayBuffer): Numbers => {
    const halves = new Halves(buffer),
      values = new Float64Array(buffer);
    for (let i = 0; i < values.length; i++) values[i] = (halves[2 * i] >>> 0) + 2 ** 32 * halves[2 * i + 1];
    return values;
  };
  return { size: 8, view };
}

export const NUMBER_TYPES: ReadonlyMap<string, NumberType> = new Map([
  ["int8", plain(Int8Array)],
  ["uint8", plain(Uint8Array)],
  ["int16", plain(Int16Array)],
  ["uint16", plain(Uint16Array)],
  ["int32", plain(Int32Array)],
  ["uint32", plain(Uint32Array)],
  ["int64", wide(Int32Array)],
  ["uint64", wide(Uint32Array)],
  ["float32", plain(Float32Array)],
  ["float64", plain(Float64Array)],
]);

/** Takes over bytes that fill their buffer. */
export function numbersOf(bytes: Uint8Array<ArrayBuffer>, { size, view }: NumberType, isBigEndian: boolean): Numbers {
  for (let start = 0; isBigEndian && start < bytes.length; start += size) {
    for (let low = start, high = start + size - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
  return view(bytes.buffer);
}

export function asDoubles(values: Numbers): Float64Array {
  return values instanceof Float64Array ? values : new Float64Array(values);
}

/** A Float64Array that grows. */
export class DoubleBuffer {
  length = 0;
  data = new Float64Array(64);

  push(value: number): void {
    if (this.length === this.data.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.data);
      this.data = larger;
    }
    this.data[this.length++] = value;
  }

  finish(): Float64Array {
    return this.data.subarray(0, this.length);
  }
}

/** Plane vectors with a third component of 0. */
export function spatial(plane: Float64Array): Float64Array {
  const values = new Float64Array(1.5 * plane.length);
  for (let i = 0; i < plane.length; i++) values[i + (i >> 1)] = plane[i];
  return values;
}
