import type { Scanner } from "../scanner.ts";

/** The numbers of a Gmsh section, whether it is text or binary. */
export interface GmshNumbers {
  int(what: string): number;
  /** A count or the number of a node, which version 4.1 may store in 8 bytes. */
  size(what: string): number;
  real(what: string): number;
}

export function textNumbers(scanner: Scanner): GmshNumbers {
  return {
    int: (what) => scanner.integer(what, -(2 ** 31)),
    size: (what) => scanner.integer(what, 0, Number.MAX_SAFE_INTEGER),
    real: (what) => scanner.number(what),
  };
}

/** Starts at the integer 1, which shows the byte order. */
export function binaryNumbers(scanner: Scanner, sizeBytes: number): GmshNumbers {
  const { bytes } = scanner,
    view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isLittle = bytes[scanner.position] === 1;
  const int = (what: string): number => view.getInt32(scanner.take(4, what), isLittle);
  const half = (what: string): number => int(what) >>> 0;
  const wide = (what: string): number =>
    isLittle ? half(what) + 2 ** 32 * half(what) : 2 ** 32 * half(what) + half(what);
  if (int("the integer 1") !== 1)
    throw scanner.error("the binary data is damaged; was the file saved or copied as text?");
  return { int, size: sizeBytes === 8 ? wide : half, real: (what) => view.getFloat64(scanner.take(8, what), isLittle) };
}
