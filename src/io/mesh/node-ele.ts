/** A .node file with an .ele file: polyhedra in the RF layout, or the simplices of TetGen and Triangle. */
import { Scanner } from "../scanner.ts";
import { Draft, BY_CORNERS } from "./draft.ts";
import { readRing, refuseSurplus } from "./records.ts";

interface Nodes {
  readonly dimension: number;
  readonly count: number;
  /** The number of the first, 0 or 1. */
  readonly first: number;
}

function readNodes(scanner: Scanner, draft: Draft): Nodes {
  const count = scanner.count("the number of vertices", 6),
    dimension = scanner.integer("the dimension", 2, 3);
  let extras = 0,
    first = 0;
  while (!scanner.atLineEnd()) extras += scanner.integer("a number of attributes");
  draft.points = new Float64Array(3 * count);
  for (let vertex = 0; vertex < count; vertex++) {
    const number = scanner.integer("a vertex number");
    if (vertex === 0) first = Math.min(number, 1);
    if (number !== first + vertex) throw scanner.error(`expected vertex ${first + vertex}, but found ${number}`);
    for (let k = 0; k < dimension; k++) draft.points[3 * vertex + k] = scanner.number("a coordinate");
    for (let k = 0; k < extras; k++) scanner.number("an attribute");
  }
  refuseSurplus(scanner, "vertices", count);
  return { dimension, count, first };
}

function readPolyhedra(scanner: Scanner, draft: Draft, cellCount: number, { first, count }: Nodes): void {
  const ring: number[] = [];
  for (let cell = 0; cell < cellCount; cell++) {
    scanner.integer("a cell number");
    for (let left = scanner.count("the number of faces", 8); left > 0; left--) {
      scanner.integer("a face number");
      draft.addFace(readRing(scanner, first, count, ring));
    }
    draft.closePolyhedron(cell);
  }
}

/** The first attribute of a simplex numbers its region. */
function readSimplices(scanner: Scanner, draft: Draft, cellCount: number, size: number, nodes: Nodes): void {
  const { dimension, first, count } = nodes,
    ring: number[] = [];
  if (!(dimension === 2 ? [3, 6] : [4, 10]).includes(size))
    throw scanner.error(`no simplex in ${dimension}D has ${size} nodes`);
  if (size > dimension + 1) draft.warnings.add(BY_CORNERS);
  const hasRegions = !scanner.atLineEnd() && scanner.integer("the number of attributes") > 0;
  for (let cell = 0; cell < cellCount; cell++, scanner.skipLine()) {
    scanner.integer("a cell number");
    draft.add(
      dimension === 2 ? "polygon" : "pyramid",
      cell,
      readRing(scanner, first, count, ring, size),
      0,
      dimension + 1,
    );
    if (hasRegions) draft.group(dimension, String(scanner.number("a region number"))).push(cell);
  }
}

export function readNodeEle(
  name: string,
  bytes: Uint8Array,
  sibling: (extension: string) => [string, Uint8Array],
): Draft {
  const open = (extension: string): Scanner =>
    name.toLowerCase().endsWith(extension) ? new Scanner(name, bytes, "#") : new Scanner(...sibling(extension), "#");
  const draft = new Draft(name),
    nodes = readNodes(open(".node"), draft),
    scanner = open(".ele");
  const cellCount = scanner.count("the number of cells", 8),
    size = scanner.atLineEnd() ? 0 : scanner.integer("the number of nodes of a cell");
  if (size === 0) readPolyhedra(scanner, draft, cellCount, nodes);
  else readSimplices(scanner, draft, cellCount, size, nodes);
  refuseSurplus(scanner, "cells", cellCount);
  return draft;
}
