import { DoubleBuffer } from "../binary.ts";
import { Scanner } from "../scanner.ts";
import { Draft } from "./draft.ts";
import { readPointOnLine } from "./records.ts";

const BACKSLASH = 92;

/** Reads entries such as `7`, `7/2/5` and `-1`, on lines that a backslash may continue. */
function readFace(scanner: Scanner, vertexCount: number): number[] {
  const ring: number[] = [];
  while (!scanner.atLineEnd()) {
    if (scanner.bytes[scanner.position] === BACKSLASH) {
      scanner.skipLine();
      continue;
    }
    const index = scanner.numberBefore("/", "a vertex number"),
      vertex = index < 0 ? vertexCount + index : index - 1;
    if (!(Number.isInteger(vertex) && vertex >= 0 && vertex < vertexCount))
      throw scanner.error(`${index} names none of the ${vertexCount} vertices so far`);
    ring.push(vertex);
  }
  if (ring.length < 3) throw scanner.error(`the face has only ${ring.length} vertices`);
  return ring;
}

/** Wavefront's format, of which only vertices and faces matter here. */
export function readObj(name: string, bytes: Uint8Array): Draft {
  const scanner = new Scanner(name, bytes, "#"),
    draft = new Draft(name),
    points = new DoubleBuffer();
  for (; !scanner.atEnd(); scanner.skipLine()) {
    const keyword = scanner.word("a keyword").toLowerCase();
    if (keyword === "v") readPointOnLine(scanner, points);
    else if (keyword === "f") draft.add("polygon", draft.layers[2].count, readFace(scanner, points.length / 3));
  }
  draft.points = points.finish();
  return draft;
}
