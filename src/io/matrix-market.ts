/** The Matrix Market exchange format (Boisvert, Pozo and Remington 1996). */
import { PolytopalError, quote, suggest } from "../errors.ts";
import { IntBuffer } from "../lists.ts";
import { checked, optional, type Shape, text } from "../options.ts";
import { MAX_ROWS } from "../sparse/compress.ts";
import { checkMatrix } from "../sparse/input.ts";
import { SparseMatrix } from "../sparse/matrix.ts";
import { isMirrored } from "../sparse/symmetry.ts";
import { Scanner } from "./scanner.ts";
import { asciiBytes, badFile, type FileContent } from "./text.ts";

export interface ReadMatrixMarketOptions {
  /** The file's name, which errors cite. */
  readonly name?: string;
}

interface Banner {
  readonly isDense: boolean;
  readonly hasValues: boolean;
  /** What an entry's mirror image is multiplied by; 0 if it has none. */
  readonly mirror: number;
}

const shape: Shape<ReadMatrixMarketOptions> = { name: optional(text) };
const MIRRORS: Readonly<Record<string, number>> = { general: 0, symmetric: 1, hermitian: 1, "skew-symmetric": -1 };

function readBanner(name: string, bytes: Uint8Array): Banner {
  if (bytes[0] === 0x1f && bytes[1] === 0x8b)
    throw badFile(name, undefined, "the file is compressed with gzip; unpack it first");
  const scanner = new Scanner(name, bytes),
    start = scanner.word("the banner");
  if (!/^%%?MatrixMarket$/i.test(start))
    throw scanner.error(`a Matrix Market file starts with %%MatrixMarket, not ${quote(start)}`);
  const choose = (what: string, ...known: string[]): string => {
    if (scanner.atLineEnd()) throw scanner.error(`the banner lacks its ${what}; use one of ${known.join(", ")}`);
    const word = scanner.word(what).toLowerCase();
    if (word === "complex") throw scanner.error("complex matrices are not supported");
    if (!known.includes(word)) throw scanner.error(`unknown ${what} ${quote(word)}; ${suggest(word, known)}`);
    return word;
  };
  choose("object", "matrix");
  const isDense = choose("format", "coordinate", "array") === "array";
  const hasValues = choose("field", "real", "double", "integer", ...(isDense ? [] : ["pattern"])) !== "pattern";
  return { isDense, hasValues, mirror: MIRRORS[choose("symmetry", ...Object.keys(MIRRORS))] };
}

/** Collects entries, and their mirror images. */
class Entries {
  private readonly rowIndices = new IntBuffer();
  private readonly columnIndices = new IntBuffer();
  private readonly values: Float64Array;
  private readonly mirror: number;

  constructor(count: number, mirror: number) {
    this.mirror = mirror;
    this.values = new Float64Array(mirror === 0 ? count : 2 * count);
  }

  add(i: number, j: number, value: number): void {
    this.push(i, j, value);
    if (this.mirror !== 0 && i !== j) this.push(j, i, this.mirror * value);
  }

  finish(rows: number, columns: number): SparseMatrix {
    const values = this.values.subarray(0, this.rowIndices.length);
    return SparseMatrix.fromTriplets({
      rows,
      columns,
      rowIndices: this.rowIndices.finish(),
      columnIndices: this.columnIndices.finish(),
      values,
    });
  }

  private push(i: number, j: number, value: number): void {
    this.values[this.rowIndices.length] = value;
    this.rowIndices.push(i);
    this.columnIndices.push(j);
  }
}

function readCoordinates(scanner: Scanner, { hasValues, mirror }: Banner, rows: number, columns: number): Entries {
  const onLine = (what: string): string => {
    if (scanner.atLineEnd()) throw scanner.error(`the line ends where ${what} should be`);
    return what;
  };
  const count = scanner.count(onLine("the number of entries"), 4),
    entries = new Entries(count, mirror);
  for (let k = 0, triangle = 0; k < count; k++) {
    if (!scanner.atLineEnd()) throw scanner.error(`the line should end before ${quote(scanner.word("a word"))}`);
    const i = scanner.integer("a row", 1, rows),
      j = scanner.integer(onLine("a column"), 1, columns),
      value = hasValues ? scanner.number(onLine("a value")) : 1;
    triangle ||= Math.sign(i - j);
    if (mirror !== 0 && triangle * (i - j) < 0)
      throw scanner.error(
        "a symmetric file lists only one triangle, but this entry is in the other; call the matrix general",
      );
    if (mirror < 0 && i === j && value !== 0)
      throw scanner.error("a skew-symmetric matrix has nothing on its diagonal");
    entries.add(i - 1, j - 1, value);
  }
  return entries;
}

/** Values come by columns, and only from the lower triangle if they have mirror images. */
function readArray(scanner: Scanner, { mirror }: Banner, rows: number, columns: number): Entries {
  const count = mirror === 0 ? rows * columns : (rows * (rows + mirror)) / 2;
  if (2 * count > scanner.bytes.length - scanner.position)
    throw scanner.error(`the file is cut off: it cannot hold ${count} values`);
  const entries = new Entries(count, mirror);
  for (let j = 0; j < columns; j++) {
    for (let i = mirror === 0 ? 0 : j + Number(mirror < 0); i < rows; i++) {
      const value = scanner.number("a value");
      if (value !== 0) entries.add(i, j, value);
    }
  }
  return entries;
}

/** Reads a real, integer or pattern matrix, sparse or dense. A symmetric one gets both its triangles. */
export function readMatrixMarket(content: FileContent, options: ReadMatrixMarketOptions = {}): SparseMatrix {
  const { name = "matrix" } = checked("readMatrixMarket", shape, options);
  if (typeof content !== "string" && !ArrayBuffer.isView(content) && !(content instanceof ArrayBuffer))
    throw new PolytopalError("invalid-input", `readMatrixMarket takes a file's text or bytes, not ${quote(content)}`);
  const bytes = asciiBytes(content),
    banner = readBanner(name, bytes),
    scanner = new Scanner(name, bytes, "%");
  const rows = scanner.integer("the number of rows", 0, MAX_ROWS),
    columns = scanner.integer("the number of columns", 0, MAX_ROWS);
  if (banner.mirror !== 0 && rows !== columns)
    throw scanner.error(`a symmetric matrix must be square, not ${rows} by ${columns}`);
  const entries = (banner.isDense ? readArray : readCoordinates)(scanner, banner, rows, columns);
  if (!scanner.atEnd())
    throw scanner.error(`${quote(scanner.word("a word"))} follows the last entry that the sizes announce`);
  return entries.finish(rows, columns);
}

/** The text of a matrix, with every digit. One that is exactly symmetric is written as its lower triangle. */
export function writeMatrixMarket(matrix: SparseMatrix): string {
  checkMatrix(matrix);
  const { rows, columns, offsets, indices, values } = matrix,
    isSymmetric = rows === columns && isMirrored(matrix, 0),
    parts: string[] = [];
  let count = 0;
  for (let i = 0; i < rows; i++) {
    const lines: string[] = [];
    for (let p = offsets[i]; p < offsets[i + 1] && !(isSymmetric && indices[p] > i); p++)
      lines.push(`${i + 1} ${indices[p] + 1} ${values[p]}\n`);
    count += lines.length;
    parts.push(lines.join(""));
  }
  try {
    return `%%MatrixMarket matrix coordinate real ${isSymmetric ? "symmetric" : "general"}\n${rows} ${columns} ${count}\n${parts.join("")}`;
  } catch (cause) {
    throw new PolytopalError("too-large", `the text of ${count} entries is longer than a string can be`, { cause });
  }
}
