/** The bytes of an array in a VTU file: raw or base64, and perhaps compressed. */
import { Unzlib } from "fflate";

export interface ByteStream {
  /** No more than this many bytes are left. */
  readonly most: number;
  /** Fills the target, and tells whether there were enough bytes. */
  read(target: Uint8Array): boolean;
}

export function rawStream(bytes: Uint8Array): ByteStream {
  let position = 0;
  return {
    most: bytes.length,
    read(target) {
      target.set(bytes.subarray(position, (position += target.length)));
      return position <= bytes.length;
    },
  };
}

const BASE64_CHUNK_LENGTH = 65_536;

/** Decodes chunk by chunk, since padding also ends a header that was encoded apart from its data. */
export function base64Stream(text: Uint8Array): ByteStream {
  const buffer = new Uint8Array(Math.min(BASE64_CHUNK_LENGTH, text.length));
  let position = 0;
  let decoded = buffer.subarray(0, 0);
  const decodeChunk = (): boolean => {
    const window = new TextDecoder().decode(text.subarray(position, position + BASE64_CHUNK_LENGTH));
    const chunk = /^[A-Za-z\d+/\s]*=*/.exec(window)?.[0] ?? "";
    try {
      const { read, written } = buffer.setFromBase64(chunk, { lastChunkHandling: "stop-before-partial" });
      position += read;
      decoded = buffer.subarray(0, written);
      return read > 0;
    } catch {
      return false;
    }
  };
  return {
    most: 0.75 * text.length,
    read(target) {
      for (let offset = 0; offset < target.length;) {
        if (decoded.length === 0 && !decodeChunk()) return false;
        const part = decoded.subarray(0, target.length - offset);
        target.set(part, offset);
        offset += part.length;
        decoded = decoded.subarray(part.length);
      }
      return true;
    },
  };
}

function adler32(bytes: Uint8Array): number {
  let a = 1,
    b = 0;
  for (let i = 0; i < bytes.length; a %= 65521, b %= 65521)
    for (const end = Math.min(i + 2048, bytes.length); i < end; i++) b += a += bytes[i];
  return ((b << 16) | a) >>> 0;
}

/** Input goes in by slices, so that a block that expands past its stated size is given up after a few megabytes. */
const SLICE = 16_384;

/** Whether a zlib block is sound, and fills the target exactly. */
export function inflateInto(target: Uint8Array, block: Uint8Array): boolean {
  let filled = 0;
  try {
    const stream = new Unzlib((chunk) => {
      target.set(chunk, filled);
      filled += chunk.length;
    });
    for (let p = 0; p < block.length; p += SLICE) stream.push(block.subarray(p, p + SLICE), p + SLICE >= block.length);
    return (
      filled === target.length &&
      adler32(target) === new DataView(block.buffer, block.byteOffset).getUint32(block.length - 4)
    );
  } catch {
    return false;
  }
}
