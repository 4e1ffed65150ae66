import { DoubleBuffer } from "../binary.ts";
import { Scanner } from "../scanner.ts";
import { Draft } from "./draft.ts";
import { readPointOnLine, readRing, refuseSurplus } from "./records.ts";

/** Geomview's object file format. Colours and normals after a record are skipped. */
export function readOff(name: string, bytes: Uint8Array): Draft {
  const scanner = new Scanner(name, bytes, "#"),
    draft = new Draft(name),
    points = new DoubleBuffer(),
    ring: number[] = [];
  const keyword = /^(st)?c?n?off/.exec(scanner.peek());
  if (keyword) scanner.position += keyword[0].length;
  else if (!/^\d+$/.test(scanner.peek())) scanner.expect("OFF");
  const vertexCount = scanner.count("the number of vertices", 4),
    faceCount = scanner.count("the number of faces", 8);
  scanner.skipLine();
  for (let vertex = 0; vertex < vertexCount; vertex++, scanner.skipLine()) {
    if (scanner.atEnd()) throw scanner.cutOff("a vertex");
    readPointOnLine(scanner, points);
  }
  for (let face = 0; face < faceCount; face++, scanner.skipLine())
    draft.add("polygon", face, readRing(scanner, 0, vertexCount, ring));
  refuseSurplus(scanner, "faces", faceCount);
  draft.points = points.finish();
  return draft;
}
