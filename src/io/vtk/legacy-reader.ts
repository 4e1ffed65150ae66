/** VTK's legacy format, versions 2.0 to 5.1, as text or big-endian binary. */
import { quote } from "../../errors.ts";
import { asDoubles, NUMBER_TYPES, type Numbers, numbersOf } from "../binary.ts";
import { MAX_COMPONENTS } from "../limits.ts";
import { Draft } from "../mesh/draft.ts";
import { Scanner } from "../scanner.ts";
import { decodeBytes } from "../text.ts";
import { Grid, POLYGON, POLYHEDRON } from "./grid.ts";
import { OURS, restoreTags } from "./tags.ts";

const TYPE_NAMES = new Map(
  Object.entries({
    char: "int8",
    signed_char: "int8",
    unsigned_char: "uint8",
    short: "int16",
    unsigned_short: "uint16",
    int: "int32",
    unsigned_int: "uint32",
    long: "int64",
    unsigned_long: "uint64",
    float: "float32",
    double: "float64",
    vtkidtype: "int32",
  }),
);
/** The sections of polygonal data in the order that numbers their cells, with the type of those. */
const POLY_SECTIONS = new Map([
  ["vertices", 2],
  ["lines", 4],
  ["polygons", POLYGON],
  ["triangle_strips", 6],
]);
/** Attributes of the form `KEYWORD name type`, with their components. */
const ATTRIBUTES = new Map(
  Object.entries({ vectors: 3, normals: 3, tensors: 9, tensors6: 6, global_ids: 1, pedigree_ids: 1, edge_flags: 1 }),
);

interface CellList {
  readonly count: number;
  readonly items: Numbers;
  /** Without them, each cell starts with its size. */
  readonly offsets?: Numbers;
}

class LegacyReader {
  private isBinary = false;
  private readonly draft: Draft;
  private readonly lists = new Map<string, CellList>();
  private types?: Numbers;
  /** What the arrays that follow belong to, and how many of those there are. */
  private owner = "dataset";
  private tuples = 0;
  private readonly cellData: [string, Numbers, number][] = [];
  private readonly fieldData = new Map<string, Numbers>();
  private readonly scanner: Scanner;

  constructor(scanner: Scanner) {
    this.scanner = scanner;
    this.draft = new Draft(scanner.name);
  }

  read(): Draft {
    const { scanner, draft } = this;
    this.readHeader();
    while (!scanner.atEnd()) this.readSection(scanner.word("a keyword").toLowerCase());
    const grid = this.addCells();
    for (const [name, values, components] of this.cellData) grid.addCellData(name, values, components);
    restoreTags(draft, this.fieldData);
    return draft;
  }

  private readHeader(): void {
    const { scanner } = this;
    if (scanner.atEnd() || !/^#\s*vtk/i.test(scanner.restOfLine()))
      throw scanner.error('a VTK file starts with "# vtk DataFile Version"');
    // The title may be empty, or say anything.
    for (
      let line = "";
      !/^(ascii|binary)$/.test(line) || scanner.peek() !== "dataset";
      this.isBinary = line === "binary"
    ) {
      if (scanner.atEnd()) throw scanner.cutOff("ASCII or BINARY, and then DATASET,");
      line = scanner.restOfLine().toLowerCase();
    }
    scanner.expect("DATASET");
    const kind = scanner.word("the kind of dataset");
    if (!/^(unstructured_grid|polydata)$/i.test(kind))
      throw scanner.error(`the dataset is ${quote(kind)}; save it as an UNSTRUCTURED_GRID`);
  }

  private readSection(keyword: string): void {
    const { scanner } = this,
      components = (): number => scanner.integer("the number of components", 1, MAX_COMPONENTS);
    if (keyword === "points")
      this.draft.points = asDoubles(this.values(3 * scanner.integer("the number of points"), this.type()));
    else if (keyword === "cells" || POLY_SECTIONS.has(keyword)) this.lists.set(keyword, this.readList());
    else if (keyword === "cell_types") this.types = this.values(scanner.integer("the number of cells"), "int");
    else if (keyword === "cell_data" || keyword === "point_data")
      [this.owner, this.tuples] = [keyword, scanner.integer("a count")];
    else if (keyword === "metadata") this.skipMetadata();
    else if (keyword === "field") this.readField();
    else if (keyword === "scalars") {
      const name = this.name(),
        type = this.type(),
        size = scanner.atLineEnd() ? 1 : components(),
        { position } = scanner;
      if (scanner.peek() === "lookup_table") for (let k = 0; k < 2; k++) scanner.word("the name of a table");
      else scanner.position = position;
      this.readArray(name, size, this.tuples, type);
    } else if (keyword === "color_scalars") this.readArray(this.name(), components(), this.tuples, "unsigned_char");
    else if (keyword === "texture_coordinates") this.readArray(this.name(), components(), this.tuples, this.type());
    else if (keyword === "lookup_table") {
      this.name();
      this.values(4 * scanner.integer("the size of the table"), "unsigned_char");
    } else {
      const size = ATTRIBUTES.get(keyword);
      if (!size) throw scanner.error(`expected a keyword, but found ${quote(keyword)}; is a count above too small?`);
      this.readArray(this.name(), size, this.tuples, this.type());
    }
  }

  private type(): string {
    return this.scanner.word("a data type").toLowerCase();
  }

  /** Blanks and other awkward bytes of a name are written as %XX. */
  private name(): string {
    const bytesOf = (run: string): Uint8Array => Uint8Array.from(run.slice(1).split("%"), (hex) => parseInt(hex, 16));
    return this.scanner.word("a name").replace(/(?:%[\da-f]{2}){1,999}/gi, (run) => decodeBytes(bytesOf(run)));
  }

  private values(count: number, typeName: string): Numbers {
    const { scanner } = this,
      type = NUMBER_TYPES.get(TYPE_NAMES.get(typeName) ?? typeName.replace("vtktype", ""));
    if (!type && (this.isBinary || typeName !== "bit"))
      throw scanner.error(`arrays of type ${quote(typeName)} are not read`);
    if (type && this.isBinary) {
      scanner.skipLine();
      const start = scanner.take(count * type.size, `the last of ${count} values`);
      return numbersOf(new Uint8Array(scanner.bytes.subarray(start, scanner.position)), type, true);
    }
    const values = new Float64Array(scanner.fitting("the number of values", count, 2));
    for (let i = 0; i < count; i++) values[i] = scanner.value();
    return values;
  }

  private readList(): CellList {
    const { scanner } = this,
      count = scanner.integer("the number of cells"),
      size = scanner.integer("the size of the list"),
      { position } = scanner;
    if (scanner.peek() !== "offsets") {
      scanner.position = position;
      return { count, items: this.values(size, "int") };
    }
    scanner.expect("OFFSETS");
    const offsets = this.values(count, this.type());
    this.skipAnyMetadata();
    scanner.expect("CONNECTIVITY");
    return { count: Math.max(0, count - 1), offsets, items: this.values(size, this.type()) };
  }

  /** It ends with an empty line. */
  private skipMetadata(): void {
    const { scanner } = this;
    do {
      if (scanner.atEnd()) return;
      do scanner.skipLine();
      while (!scanner.atLineEnd());
    } while (/^(information|name|data)$/.test(scanner.peek()) && !/^\S+\s+\d+\s+\d/.test(this.nextLine()));
  }

  private nextLine(): string {
    const { scanner } = this,
      { position } = scanner,
      line = scanner.restOfLine();
    scanner.position = position;
    return line;
  }

  private skipAnyMetadata(): void {
    if (this.scanner.peek() === "metadata") this.skipMetadata();
  }

  private readField(): void {
    const { scanner } = this;
    this.name();
    for (let left = scanner.count("the number of arrays", 2); left > 0; left--) {
      const name = this.name();
      if (name === "NULL_ARRAY") continue;
      this.readArray(
        name,
        scanner.integer("the number of components", 1, MAX_COMPONENTS),
        scanner.integer("a count"),
        this.type(),
      );
      this.skipAnyMetadata();
    }
  }

  private readArray(name: string, components: number, tuples: number, type: string): void {
    if (type === "string") return this.skipStrings(name, components * tuples);
    const values = this.values(components * tuples, type);
    if (this.owner === "cell_data") this.cellData.push([name, values, components]);
    else if (name.startsWith(OURS)) this.fieldData.set(name, values);
  }

  /** Strings are lines, or follow a length of 1, 2, 4 or 8 bytes whose first two bits tell which. */
  private skipStrings(name: string, count: number): void {
    const { scanner } = this,
      byte = (): number => scanner.bytes[scanner.take(1, "a string")];
    if (this.owner === "cell_data")
      this.draft.warnings.add(`the cell data ${quote(name)} is left out, since it holds no numbers`);
    scanner.skipLine();
    for (let left = scanner.fitting("the number of strings", count, 1); left > 0; left--) {
      if (!this.isBinary) scanner.skipLine();
      else {
        const first = byte();
        let length = first & 63;
        for (let k = 1; k < 8 >> (first >> 6); k++) length = 256 * length + byte();
        scanner.take(length, "the end of a string");
      }
    }
  }

  private addCells(): Grid {
    const { lists, types, scanner } = this,
      cells = lists.get("cells");
    if (cells && types?.length !== cells.count)
      throw scanner.error(`there are ${cells.count} CELLS, but ${types?.length ?? "no"} CELL_TYPES`);
    const sections = cells ? ["cells"] : [...POLY_SECTIONS.keys()];
    const grid = new Grid(
      this.draft,
      sections.reduce((sum, section) => sum + (lists.get(section)?.count ?? 0), 0),
    );
    for (const section of sections) {
      const { count = 0, items = new Uint8Array(), offsets } = lists.get(section) ?? {};
      for (let cell = 0, end = 0; cell < count; cell++) {
        const start = offsets ? offsets[cell] : end + 1,
          type = POLY_SECTIONS.get(section) ?? types?.[cell] ?? 0;
        end = offsets ? offsets[cell + 1] : start + items[end];
        if (type === POLYHEDRON) grid.addFaceStream(items, start, end);
        else grid.add(type, items, start, end);
      }
    }
    return grid;
  }
}

export function readLegacyVtk(name: string, bytes: Uint8Array): Draft {
  return new LegacyReader(new Scanner(name, bytes)).read();
}
