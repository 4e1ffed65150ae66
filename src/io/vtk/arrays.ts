/** Decodes the DataArray elements of a VTU file. */
import { quote } from "../../errors.ts";
import { DoubleBuffer, NUMBER_TYPES, type Numbers, numbersOf } from "../binary.ts";
import { expansionLimit } from "../limits.ts";
import { Scanner } from "../scanner.ts";
import { base64Stream, type ByteStream, inflateInto, rawStream } from "./streams.ts";
import { childrenOf, type XmlElement } from "./xml.ts";

const UNDERSCORE = 95;

/** An attribute that is a keyword. */
export function keywordOf(element: XmlElement | undefined, key: string): string {
  return element?.attributes.get(key)?.trim().toLowerCase() ?? "";
}

export class ArrayReader {
  private readonly isBigEndian: boolean;
  private readonly appended?: XmlElement;
  private expanded = 0;
  private readonly scanner: Scanner;
  private readonly file: XmlElement;

  constructor(scanner: Scanner, file: XmlElement) {
    this.scanner = scanner;
    this.file = file;
    this.isBigEndian = keywordOf(file, "byte_order") === "bigendian";
    [this.appended] = childrenOf(file, "appendeddata");
  }

  error(element: XmlElement, cause: string): Error {
    this.scanner.position = element.start - 1;
    const name = element.attributes.get("name");
    return this.scanner.error(`${name === undefined ? `<${element.name}>` : `the array ${quote(name)}`} ${cause}`);
  }

  wholeNumber(element: XmlElement, key: string, low: number, high: number, otherwise?: number): number {
    const text = keywordOf(element, key.toLowerCase()),
      value = text ? Number(text) : (otherwise ?? NaN);
    if (Number.isInteger(value) && value >= low && value <= high) return value;
    throw this.error(element, `needs a whole number from ${low} to ${high} as ${key}, not ${quote(text)}`);
  }

  /** The values, of which there must be `count` if that is given. */
  read(array: XmlElement, count?: number): Numbers {
    const type = NUMBER_TYPES.get(keywordOf(array, "type")),
      format = keywordOf(array, "format") || "ascii";
    if (!type) throw this.error(array, `has the type ${quote(array.attributes.get("type"))}, which is no number type`);
    const checkCount = (found: number): void => {
      if (!Number.isInteger(found) || found !== (count ?? found))
        throw this.error(array, `has ${found} values${count === undefined ? "" : `, where ${count} are needed`}`);
    };
    if (format !== "ascii") {
      const bytes = this.readBytes(array, this.streamOf(array, format), (size) => checkCount(size / type.size));
      return numbersOf(bytes, type, this.isBigEndian);
    }
    const values = new DoubleBuffer();
    for (let run = 0; run < array.text.length; run += 2) {
      const scanner = new Scanner(this.scanner.name, this.scanner.bytes.subarray(0, array.text[run + 1]));
      for (scanner.position = array.text[run]; !scanner.atEnd();) values.push(scanner.value());
    }
    checkCount(values.length);
    return values.finish();
  }

  private streamOf(array: XmlElement, format: string): ByteStream {
    const {
        appended,
        scanner: { bytes },
      } = this,
      { text } = array;
    if (format === "binary") {
      const hasText = (run: number): boolean => bytes.subarray(text[run], text[run + 1]).some((byte) => byte > 32);
      const run = text.findIndex((_, k) => k % 2 === 0 && hasText(k));
      return base64Stream(bytes.subarray(text[run] ?? 0, text[run + 1] ?? 0));
    }
    if (format !== "appended") throw this.error(array, `has the unknown format ${quote(format)}`);
    const start = appended ? bytes.indexOf(UNDERSCORE, appended.start) + 1 : 0;
    if (start === 0) throw this.error(array, "is appended, but the file has no appended data");
    const rest = bytes.subarray(start + this.wholeNumber(array, "offset", 0, Number.MAX_SAFE_INTEGER));
    return keywordOf(appended, "encoding") === "raw" ? rawStream(rest) : base64Stream(rest);
  }

  /** Sizes are checked before anything is allocated. */
  private readBytes(array: XmlElement, stream: ByteStream, checkSize: (size: number) => void): Uint8Array<ArrayBuffer> {
    const take = (size: number): Uint8Array<ArrayBuffer> => {
      const bytes = size <= stream.most && new Uint8Array(size);
      if (bytes && stream.read(bytes)) return bytes;
      throw this.error(array, "is cut off or damaged");
    };
    const reserve = (size: number): number => {
      const limit = expansionLimit(this.scanner.bytes.length);
      checkSize(size);
      if ((this.expanded += size) <= limit) return size;
      throw this.error(
        array,
        `expands to ${size} bytes, past the limit of ${limit} for a file of this size; save it without compression`,
      );
    };
    const header = NUMBER_TYPES.get(keywordOf(this.file, "header_type").replace(/^int/, "uint") || "uint32");
    if (!header || !/^$|int(32|64)$/.test(keywordOf(this.file, "header_type")))
      throw this.error(this.file, "needs UInt32 or UInt64 as header_type");
    const sizes = (count: number): Numbers => numbersOf(take(count * header.size), header, this.isBigEndian);
    const compressor = keywordOf(this.file, "compressor");
    if (!compressor) return take(reserve(sizes(1)[0]));
    if (!compressor.includes("zlib"))
      throw this.error(
        array,
        `is compressed by ${quote(this.file.attributes.get("compressor"))}; save it with zlib or without compression`,
      );
    const [blocks, blockSize, lastSize] = sizes(3),
      compressed = sizes(blocks);
    if (compressed.some((size) => size > stream.most)) throw this.error(array, "is cut off or damaged");
    const bytes = new Uint8Array(reserve(blocks === 0 ? 0 : (blocks - 1) * blockSize + (lastSize || blockSize)));
    compressed.forEach((size, k) => {
      if (!inflateInto(bytes.subarray(k * blockSize, (k + 1) * blockSize), take(size)))
        throw this.error(array, `is damaged in compressed block ${k}`);
    });
    return bytes;
  }
}
