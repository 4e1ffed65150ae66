import { Scanner } from "../scanner.ts";
import { Draft } from "./draft.ts";
import { readRing, refuseSurplus } from "./records.ts";

/** The polygon format of the FVCA5 benchmark. */
export function readTyp2(name: string, bytes: Uint8Array): Draft {
  const scanner = new Scanner(name, bytes, "#"),
    draft = new Draft(name),
    ring: number[] = [];
  scanner.expect("Vertices");
  const vertexCount = scanner.count("the number of vertices", 4);
  draft.points = new Float64Array(3 * vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++)
    for (let k = 0; k < 2; k++) draft.points[3 * vertex + k] = scanner.number("a coordinate");
  for (const keyword of scanner.peek() === "control" ? ["Control", "volumes"] : ["cells"]) scanner.expect(keyword);
  const cellCount = scanner.count("the number of cells", 8);
  for (let cell = 0; cell < cellCount; cell++) draft.add("polygon", cell, readRing(scanner, 1, vertexCount, ring));
  refuseSurplus(scanner, "cells", cellCount);
  return draft;
}
