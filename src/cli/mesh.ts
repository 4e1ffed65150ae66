import { type Command, Option } from "commander";
import { acceptingElements } from "../elements/choose.ts";
import { PolytopalError, withPlace } from "../errors.ts";
import { extensionOf, readMesh } from "../io/read-mesh.ts";
import { countBodies, TOUCHING_BODIES, type TouchingOptions } from "../mesh/bodies.ts";
import { Mesh } from "../mesh/mesh.ts";
import { meshQuality, type Range } from "../mesh/quality.ts";
import { readBytes } from "../node/files.ts";
import { readerBeside, readProblemFile } from "../node/input.ts";
import { protectInput, writeMeshFile, writerFor } from "../node/output.ts";
import { isObject } from "../problem/parse.ts";
import { describeMesh, figures, type Line } from "../problem/report.ts";
import { resolveCall } from "../problem/resolve.ts";
import { summariseMesh } from "../problem/summary.ts";
import { collect, printJson, printLines, warn } from "./terminal.ts";

interface Flags extends TouchingOptions {
  readonly json?: boolean;
}

/** The mesh of a mesh file, or the one that a problem file names or generates. */
function meshOf(path: string, { touchingBodies }: TouchingOptions, outputs: readonly string[] = []): Mesh {
  const readFile = (each: string): Uint8Array => {
    protectInput(each, outputs);
    return readBytes(each);
  };
  if (![".json", ".jsonc"].includes(extensionOf(path)))
    return readMesh(readFile(path), { name: path, readFile, touchingBodies });
  protectInput(path, outputs);
  const { mesh: entry } = readProblemFile(path);
  const expanded = typeof entry === "string" ? { type: "file", path: entry } : entry;
  const call = touchingBodies && isObject(expanded) ? { ...expanded, touchingBodies } : entry;
  const mesh =
    call !== undefined && withPlace(path, () => resolveCall("mesh", "mesh", call, readerBeside(path, outputs)));
  if (mesh instanceof Mesh) return mesh;
  throw new PolytopalError("invalid-input", `${path}: mesh is missing; it must be a path or one generator`);
}

function info(path: string, flags: Flags): void {
  const mesh = meshOf(path, flags),
    summary = summariseMesh(mesh),
    quality = meshQuality(mesh),
    elements = acceptingElements(mesh);
  const sizes = (tags: ReadonlyMap<string, Int32Array>): [string, number][] =>
    [...tags].map(([tag, items]) => [tag, items.length]);
  const boundaries = sizes(mesh.boundaries),
    regions = sizes(mesh.regions),
    cellData = [...mesh.cellData.keys()];
  const facets = mesh.facetCount,
    boundaryFacets = mesh.boundaryFacets.length,
    { bounds } = mesh;
  const bodies = countBodies(mesh);
  warn(mesh.warnings);
  if (flags.json) {
    const tags = { boundaries: Object.fromEntries(boundaries), regions: Object.fromEntries(regions) };
    return printJson({ ...summary, bodies, facets, boundaryFacets, bounds, ...tags, cellData, quality, elements });
  }
  const list = (tags: [string, number][]): string => tags.map(([tag, size]) => `${tag} (${size})`).join(", ") || "none";
  const range = ({ min, max }: Range): string =>
    figures(min, 4) === figures(max, 4) ? figures(min, 4) : `${figures(min, 4)} to ${figures(max, 4)}`;
  const warp = quality.warp === undefined ? "" : `, faces warped by up to ${figures(quality.warp, 2)} of a diameter`;
  printLines([
    ["mesh", describeMesh(summary)],
    ["bounds", `${figures(bounds.min)} to ${figures(bounds.max)}`],
    ["bodies", String(bodies)],
    ["facets", `${facets}, of which ${boundaryFacets} on the boundary`],
    ["boundaries", list(boundaries)],
    ["regions", list(regions)],
    ["cell data", cellData.join(", ") || "none"],
    [
      "cells",
      `${range(quality.cellVertices)} vertices, ${mesh.dimension === 2 ? "area" : "volume"} ${range(quality.cellMeasure)}`,
    ],
    ["edges", `length ${range(quality.edgeLength)}, down to ${figures(quality.edgeRatio, 2)} of a cell's diameter`],
    ["shape", `${quality.nonConvexCells} cells not convex, elongation up to ${figures(quality.elongation, 3)}${warp}`],
    ["elements", elements.join(", ") || "none"],
  ]);
}

function write(path: string, outputs: readonly string[], flags: Flags): void {
  // A wrong name shows before a large mesh is made.
  outputs.forEach(writerFor);
  const mesh = meshOf(path, flags, outputs),
    summary = summariseMesh(mesh);
  warn([...mesh.warnings, ...outputs.flatMap((output) => writeMeshFile(output, mesh))]);
  if (flags.json) printJson(summary);
  else printLines([["mesh", describeMesh(summary)], ...outputs.map((output): Line => ["wrote", output])]);
}

export function addMesh(program: Command): void {
  const mesh = program.command("mesh").description("inspect, convert and generate meshes");
  const command = (name: string, description: string): Command =>
    mesh.command(name).description(description).option("--json", "print the figures as JSON");
  const touchingBodies = new Option("--touching-bodies <mode>", "how to treat bodies that touch").choices(
    TOUCHING_BODIES,
  );
  command("info", "counts, tags, quality, and the elements that accept a mesh")
    .argument("<file>", "a mesh or a problem file")
    .addOption(touchingBodies)
    .action(info);
  command("convert", "write a mesh in another format")
    .argument("<in>", "a mesh or a problem file")
    .argument("<out>", "its extension gives the format")
    .addOption(touchingBodies)
    .action((path: string, out: string, flags: Flags) => write(path, [out], flags));
  command("generate", "write the mesh of a problem file")
    .argument("<problem>", "only its mesh is needed")
    .requiredOption("--out <file>", "its extension gives the format; may be repeated", collect)
    .action((path: string, flags: Flags & { out: string[] }) => write(path, flags.out, flags));
}
