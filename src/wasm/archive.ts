/** The single-file bundles hold all kernels as one archive, since modules repeat each other further apart than gzip looks. */
import { inflateSync } from "fflate";

/**
 * An archive is deflated. It starts with 32-bit words: the length of its content, the number of steps, and three per
 * step, for how many bytes to take from the rest of the archive, how many then to repeat, and from where in the content.
 */
export function unpackArchive(archive: Uint8Array): Uint8Array<ArrayBuffer> {
  const packed = inflateSync(archive),
    view = new DataView(packed.buffer, packed.byteOffset);
  const word = (k: number): number => view.getUint32(4 * k, true),
    content = new Uint8Array(word(0));
  for (let step = 0, read = 8 + 12 * word(1), written = 0; step < word(1); step++) {
    const [fresh, repeated, from] = [2, 3, 4].map((k) => word(3 * step + k));
    content.set(packed.subarray(read, (read += fresh)), written);
    content.copyWithin(written + fresh, from, from + repeated);
    written += fresh + repeated;
  }
  return content;
}
