import { statSync } from "node:fs";
import { PolytopalError } from "../errors.ts";
import { writeCsv } from "../io/csv-writer.ts";
import { writeObj, writeOff } from "../io/polygon-writers.ts";
import { extensionOf } from "../io/read-mesh.ts";
import { writeVtu } from "../io/vtu-writer.ts";
import { type Dataset, datasetOf, type Drawable } from "../mesh/dataset.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { plotSvg } from "../plot/field.ts";
import { writeHtml } from "../problem/html.ts";
import { checkWritable, writeWhole } from "./files.ts";

type Writer = (source: Drawable) => string | Uint8Array;

// prettier-ignore
const WRITERS = new Map<string, Writer>([
  [".vtu", writeVtu],
  [".svg", plotSvg],
  [".html", writeHtml],
  [".csv", writeCsv],
  [".off", writeOff],
  [".obj", writeObj],
]);

/** The writer for a path, once it is known that the path can be written. */
export function writerFor(path: string): Writer {
  const writer = WRITERS.get(extensionOf(path));
  if (!writer)
    throw new PolytopalError(
      "invalid-input",
      `${path}: the extension names no output format; use one of ${[...WRITERS.keys()].join(", ")}`,
    );
  checkWritable(path);
  return writer;
}

/** What a file would leave out that its user may count on. Pictures, and tables of results, are not expected to hold the mesh. */
export function lossesOf(path: string, { mesh, pointData, cellData }: Dataset): string[] {
  const extension = extensionOf(path),
    isPolygons = extension === ".off" || extension === ".obj";
  if (!isPolygons && !(extension === ".csv" && pointData.size === 0)) return [];
  const named = (what: string, names: string[]): string[] =>
    names.length === 0 ? [] : [`${what} (${names.slice(0, 8).join(", ")}${names.length > 8 ? ", …" : ""})`];
  const lost = [
    ...named("the tags", mesh.tags),
    ...(mesh.contact === "separate" ? ['touchingBodies: "separate"'] : []),
    ...(isPolygons ? named("the fields", [...pointData.keys(), ...cellData.keys()]) : []),
    ...(isPolygons && mesh.dimension === 3 ? ["all but the boundary faces"] : []),
  ];
  return lost.map((what) => `${path} leaves out ${what}; use .vtu to keep everything`);
}

/** Refuses to write over an input, by whatever name or link. */
export function protectInput(input: string, outputs: readonly string[]): void {
  const identityOf = (path: string): string | undefined => {
    try {
      const { dev, ino } = statSync(path, { bigint: true });
      return `${dev} ${ino}`;
    } catch {
      // Reading or writing it will tell why.
      return undefined;
    }
  };
  const identity = identityOf(input),
    clash = identity && outputs.find((output) => identityOf(output) === identity);
  if (clash)
    throw new PolytopalError(
      "invalid-input",
      `${clash} is an input, and is not overwritten; choose another name for the output`,
    );
}

/** Writes a result in the format that the extension names, whole or not at all. Returns warnings of what that format leaves out. */
export function writeResultFile(path: string, source: Drawable): string[] {
  const write = writerFor(path),
    dataset = datasetOf(source);
  writeWhole(path, write("dataset" in source ? { ...source, dataset: () => dataset } : dataset));
  return lossesOf(path, dataset);
}

/** Writes a mesh in the format that the extension names, whole or not at all. Returns warnings of what that format leaves out. */
export function writeMeshFile(path: string, mesh: Mesh): string[] {
  return writeResultFile(path, mesh);
}
