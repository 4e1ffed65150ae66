import { PolytopalError, quote } from "../errors.ts";
import { type TouchingOptions, touchingBodiesOption } from "../mesh/bodies.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { callback, checked, optional, type Shape, text } from "../options.ts";
import type { Draft } from "./mesh/draft.ts";
import { finishMesh } from "./mesh/finish.ts";
import { readGmsh } from "./mesh/gmsh.ts";
import { readNodeEle } from "./mesh/node-ele.ts";
import { readObj } from "./mesh/obj.ts";
import { readOff } from "./mesh/off.ts";
import { readTyp2 } from "./mesh/typ2.ts";
import { asciiBytes, badFile, type FileContent } from "./text.ts";
import { readLegacyVtk } from "./vtk/legacy-reader.ts";
import { readVtu } from "./vtk/vtu-reader.ts";

export interface ReadMeshOptions extends TouchingOptions {
  /** The file's name. Its extension gives the format, and errors cite it. */
  readonly name: string;
  /** Gives the content of the other file of a pair: `a.node` if the name is `a.ele`, and the reverse. */
  readonly readFile?: (name: string) => FileContent;
}

/** `sibling` gives the name and bytes of the file with the same stem and another extension. */
type Reader = (name: string, bytes: Uint8Array, sibling: (extension: string) => [string, Uint8Array]) => Draft;

const shape: Shape<ReadMeshOptions> = {
  name: text,
  readFile: optional(callback),
  touchingBodies: touchingBodiesOption,
};
const READERS = new Map<string, Reader>([
  [".vtu", readVtu],
  [".vtk", readLegacyVtk],
  [".msh", readGmsh],
  [".ele", readNodeEle],
  [".node", readNodeEle],
  [".typ2", readTyp2],
  [".off", readOff],
  [".obj", readObj],
]);

/** In lower case, with its dot. */
export function extensionOf(name: string): string {
  return /\.[^./\\]*$/.exec(name)?.[0].toLowerCase() ?? "";
}

function bytesOf(name: string, content: FileContent): Uint8Array {
  if (typeof content !== "string" && !ArrayBuffer.isView(content) && !(content instanceof ArrayBuffer))
    throw new PolytopalError("invalid-input", `${name}: the content must be text or bytes, not ${quote(content)}`);
  const bytes = asciiBytes(content);
  if (bytes.length === 0) throw badFile(name, undefined, "the file is empty");
  if ((bytes[0] === 0x1f && bytes[1] === 0x8b) || (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3))
    throw badFile(name, undefined, "the file is an archive; unpack it first");
  return bytes;
}

/** Reads a mesh from a file's bytes or text. Its `warnings` tell what was left out or mended. */
export function readMesh(content: FileContent, options: ReadMeshOptions): Mesh {
  const { name, readFile } = checked("readMesh", shape, options),
    extension = extensionOf(name),
    read = READERS.get(extension);
  if (!read)
    throw badFile(name, undefined, `the extension names no mesh format; use one of ${[...READERS.keys()].join(", ")}`);
  const sibling = (wanted: string): [string, Uint8Array] => {
    const other = name.slice(0, -extension.length) + (name.endsWith(extension) ? wanted : wanted.toUpperCase());
    if (!readFile)
      throw new PolytopalError("invalid-input", `${name} goes with ${other}; give readFile to read it with`);
    return [other, bytesOf(other, readFile(other))];
  };
  return finishMesh(read(name, bytesOf(name, content), sibling), options);
}
