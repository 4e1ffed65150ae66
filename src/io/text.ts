/** Text as people save it. */
import { PolytopalError } from "../errors.ts";

/** A file's bytes, or its text. */
export type FileContent = string | Uint8Array | ArrayBuffer;

export function badFile(name: string, line: number | undefined, cause: string): PolytopalError {
  return new PolytopalError("invalid-file", `${name}${line === undefined ? "" : `:${line}`}: ${cause}`);
}

/** UTF-16 shows in a byte-order mark, or in the zero bytes of a start that is ASCII. */
function utf16Of([a, b, c, d]: Uint8Array): string | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return "utf-16be";
  return undefined;
}

/** The bytes of a file in an encoding that extends ASCII, without a byte-order mark. */
export function asciiBytes(content: FileContent): Uint8Array {
  let bytes =
    typeof content === "string"
      ? new TextEncoder().encode(content)
      : content instanceof Uint8Array
        ? content
        : new Uint8Array(content);
  const wide = utf16Of(bytes);
  if (wide) bytes = new TextEncoder().encode(new TextDecoder(wide).decode(bytes));
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
}

/** Windows-1252 from 0x80 to 0x9f. Some versions of Node decode that code page as Latin-1. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

/** UTF-8, or Windows-1252 if it is not. */
export function decodeBytes(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("latin1")
      .decode(bytes)
      .replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
  }
}

export function decodeText(content: FileContent): string {
  return decodeBytes(asciiBytes(content));
}
