/** Gmsh's formats 2.2 and 4.1, as text or binary. */
import { quote } from "../../errors.ts";
import { DoubleBuffer } from "../binary.ts";
import { expansionLimit, MAX_ARRAYS, MAX_COMPONENTS, MAX_GROUPS } from "../limits.ts";
import { Scanner } from "../scanner.ts";
import { BY_CORNERS, DIMENSIONS, Draft } from "./draft.ts";
import { binaryNumbers, type GmshNumbers, textNumbers } from "./gmsh-numbers.ts";
import { GMSH_TYPES, type GmshType } from "./gmsh-types.ts";
import { RepeatFinder, Renumbering } from "./numbering.ts";

class GmshReader {
  private version = 0;
  private isBinary = false;
  private numbers: GmshNumbers;
  private readonly draft: Draft;
  private readonly points = new DoubleBuffer();
  private vertexOfNode = new Renumbering(0);
  private readonly corners = new Int32Array(8);
  /** Both by 4 × number + dimension. */
  private readonly names = new Map<number, string>();
  private readonly groupsOfEntity = new Map<number, number[]>();
  private dataBytes = 0;
  private readonly scanner: Scanner;

  constructor(scanner: Scanner) {
    this.scanner = scanner;
    this.numbers = textNumbers(scanner);
    this.draft = new Draft(scanner.name);
  }

  read(): Draft {
    const { scanner, draft } = this;
    while (!scanner.atEnd()) {
      const word = scanner.word("a section"),
        key = word.slice(1).toLowerCase();
      // Gmsh itself passes over text between sections.
      if (word[0] !== "$") {
        scanner.skipLine();
        continue;
      }
      if (this.isBinary) scanner.skipLine();
      if (key === "meshformat") this.readFormat();
      else if (this.version === 0 && key !== "comments") throw scanner.error("a Gmsh mesh starts with $MeshFormat");
      else if (key === "physicalnames") this.readNames();
      else if (key === "entities") this.readEntities();
      else if (key === "partitionedentities")
        throw scanner.error("the mesh is partitioned; save it without partitions");
      else if (key === "nodes") this.readNodes();
      else if (key === "elements" && this.version < 4) this.readElementList();
      else if (key === "elements") this.readElementBlocks();
      else if (key === "elementdata") this.readElementData();
      else while (!scanner.atEnd() && scanner.peek() !== `$end${key}`) scanner.skipLine();
      scanner.expect(`$End${word.slice(1, 40)}`);
    }
    if (this.version === 0) throw scanner.error("this is no Gmsh mesh: it has no $MeshFormat");
    draft.points = this.points.finish();
    draft.renameGroups((dimension, number) => this.names.get(4 * Number(number) + dimension) || number);
    return draft;
  }

  private readFormat(): void {
    const { scanner } = this;
    this.version = scanner.number("the version");
    if (Math.floor(this.version) !== 2 && this.version !== 4.1)
      throw scanner.error(`version ${this.version} is not read; save as 2.2 or 4.1`);
    this.isBinary = scanner.integer("the file type", 0, 1) === 1;
    const sizeBytes = scanner.integer("the data size", 4, 8);
    scanner.skipLine();
    this.numbers = this.isBinary ? binaryNumbers(scanner, this.version < 4 ? 4 : sizeBytes) : textNumbers(scanner);
  }

  private quotedLine(): string {
    return this.scanner.restOfLine().replace(/^["“](.*)["”]$/, "$1");
  }

  private readNames(): void {
    const { scanner } = this;
    for (let left = scanner.count("the number of names", 5); left > 0; left--)
      this.names.set(scanner.integer("a dimension", 0, 3) + 4 * scanner.integer("a group number"), this.quotedLine());
  }

  private count(what: string, bytesEach: number): number {
    return this.scanner.fitting(`the number of ${what}`, this.numbers.size(`the number of ${what}`), bytesEach);
  }

  /** A count that is a line of text in binary files too. */
  private countLine(what: string, bytesEach: number): number {
    const count = this.scanner.count(`the number of ${what}`, bytesEach);
    if (this.isBinary) this.scanner.skipLine();
    return count;
  }

  private readEntities(): void {
    const { numbers } = this;
    [0, 1, 2, 3]
      .map(() => this.count("entities", 8))
      .forEach((count, dimension) => {
        for (let left = count; left > 0; left--) {
          const entity = numbers.int("an entity number");
          for (let k = dimension === 0 ? 3 : 6; k > 0; k--) numbers.real("a coordinate");
          const length = this.count("groups", 2);
          if (length > MAX_GROUPS)
            throw this.scanner.error(`an entity is in ${length} groups; the limit is ${MAX_GROUPS}`);
          this.groupsOfEntity.set(
            4 * entity + dimension,
            Array.from({ length }, () => Math.abs(numbers.int("a group number"))),
          );
          for (let k = dimension > 0 ? this.count("bounding entities", 2) : 0; k > 0; k--)
            numbers.int("a bounding entity");
        }
      });
  }

  /** The number of blocks, and that of the nodes or elements in them. */
  private readBlockCounts(what: string): [number, number] {
    const counts: [number, number] = [this.count("blocks", 8), this.count(what, 4)];
    for (const end of ["least", "greatest"]) this.numbers.size(`the ${end} number`);
    return counts;
  }

  private readNodes(): void {
    const { numbers, points, scanner } = this;
    if (points.length > 0) throw scanner.error("there is a second $Nodes section");
    const number = (vertex: number): void => {
      const node = numbers.size("a node number");
      if (this.vertexOfNode.get(node) >= 0) throw scanner.error(`node ${node} is listed twice`);
      this.vertexOfNode.set(node, vertex);
    };
    const [blocks, total] = this.version < 4 ? [0, this.countLine("nodes", 8)] : this.readBlockCounts("nodes");
    this.vertexOfNode = new Renumbering(total);
    for (let vertex = 0; this.version < 4 && vertex < total; vertex++) {
      number(vertex);
      for (let k = 0; k < 3; k++) points.push(numbers.real("a coordinate"));
    }
    for (let block = 0; block < blocks; block++) {
      const [dimension, , isParametric] = this.readBlockHeader(),
        count = this.count("nodes", 8);
      for (let i = 0; i < count; i++) number(points.length / 3 + i);
      for (let i = 0; i < count; i++) {
        for (let k = 0; k < 3; k++) points.push(numbers.real("a coordinate"));
        for (let k = 0; isParametric && k < dimension; k++) numbers.real("a parameter");
      }
    }
  }

  private readBlockHeader(): number[] {
    return [0, 1, 2].map(() => this.numbers.int("the header of a block"));
  }

  private typeOf(number: number): GmshType {
    const type = GMSH_TYPES.get(number);
    if (!type) throw this.scanner.error(`elements of type ${number} are not read`);
    if (type.nodes > type.corners) this.draft.warnings.add(BY_CORNERS);
    return type;
  }

  private readCorners({ nodes, corners }: GmshType): void {
    for (let k = 0; k < nodes; k++) {
      const node = this.numbers.size("a node number");
      if (k < corners && (this.corners[k] = this.vertexOfNode.get(node)) < 0)
        throw this.scanner.error(`node ${node} is not in $Nodes`);
    }
  }

  /** Version 2.2, which repeats an element for each of its groups. */
  private readElementList(): void {
    const { numbers, draft, corners, isBinary } = this,
      total = this.countLine("elements", 8),
      repeats = new RepeatFinder(total);
    for (let left = total; left > 0;) {
      const header = this.readBlockHeader(),
        type = this.typeOf(header[isBinary ? 0 : 1]),
        dimension = DIMENSIONS[type.shape];
      for (let run = isBinary ? header[1] : 1; run > 0 && left > 0; run--, left--) {
        const number = isBinary ? numbers.int("an element number") : header[0],
          group = header[2] > 0 ? numbers.int("a group number") : 0;
        for (let k = 1; k < header[2]; k++) numbers.int("a tag");
        this.readCorners(type);
        const { count } = draft.layers[dimension],
          element = repeats.firstOf(dimension, corners, type.corners, count);
        if (element === count) draft.add(type.shape, number, corners, 0, type.corners);
        if (group !== 0) draft.group(dimension, String(Math.abs(group))).push(element);
      }
    }
  }

  private readElementBlocks(): void {
    const { draft } = this;
    for (let [blocks] = this.readBlockCounts("elements"); blocks > 0; blocks--) {
      const [, entity, number] = this.readBlockHeader(),
        type = this.typeOf(number),
        dimension = DIMENSIONS[type.shape];
      const groups = (this.groupsOfEntity.get(4 * entity + dimension) ?? []).map((group) =>
        draft.group(dimension, String(group)),
      );
      for (let left = this.count("elements", 4); left > 0; left--) {
        const origin = this.numbers.size("an element number");
        this.readCorners(type);
        for (const group of groups) group.push(draft.layers[dimension].count);
        draft.add(type.shape, origin, this.corners, 0, type.corners);
      }
    }
  }

  /** The last time step of each view becomes cell data. Cells that it leaves out get NaN. */
  private readElementData(): void {
    const { scanner, numbers, draft } = this;
    const header = <T>(what: string, read: () => T): T[] =>
      Array.from({ length: scanner.count(`the number of ${what}`, 2) }, read);
    const [name = "data"] = header("strings", () => (scanner.atEnd() ? "" : this.quotedLine()));
    header("times", () => scanner.number("a time"));
    const [, components = 0, count = 0] = header("integers", () => scanner.integer("a count"));
    if (components < 1 || components > MAX_COMPONENTS)
      throw scanner.error(`${quote(name)} has ${components} components`);
    this.dataBytes += draft.cellData.has(name)
      ? 0
      : 8 * components * Math.max(draft.layers[2].count, draft.layers[3].count);
    if (draft.cellData.size >= MAX_ARRAYS || this.dataBytes > expansionLimit(scanner.bytes.length))
      throw scanner.error(`${quote(name)} takes the cell data past the limit`);
    scanner.skipLine();
    const given = new Float64Array(scanner.fitting("the number of values", count * components, 2)),
      rows = new Renumbering(count);
    for (let row = 0; row < count; row++) {
      rows.set(numbers.int("an element number"), row);
      for (let c = 0; c < components; c++) given[row * components + c] = numbers.real("a value");
    }
    draft.cellData.set(name, (origins) => ({
      components,
      values: Float64Array.from(
        { length: origins.length * components },
        (_, i) => given[rows.get(origins[Math.floor(i / components)]) * components + (i % components)] ?? NaN,
      ),
    }));
  }
}

export function readGmsh(name: string, bytes: Uint8Array): Draft {
  return new GmshReader(new Scanner(name, bytes)).read();
}
