/** VTK's XML format for unstructured grids. */
import { quote } from "../../errors.ts";
import { asDoubles, NUMBER_TYPES, type Numbers, spatial } from "../binary.ts";
import { MAX_COMPONENTS } from "../limits.ts";
import { Draft } from "../mesh/draft.ts";
import { Scanner } from "../scanner.ts";
import { badFile } from "../text.ts";
import { ArrayReader, keywordOf } from "./arrays.ts";
import { Grid, POLYHEDRON } from "./grid.ts";
import { OURS, restoreTags } from "./tags.ts";
import { childrenOf, parseXml, type XmlElement } from "./xml.ts";

const MAX_COUNT = 2 ** 31 - 1;

const arraysIn = (parent: XmlElement, section: string): XmlElement[] =>
  childrenOf(childrenOf(parent, section)[0], "dataarray");

/** Reads the array of a name among those of the cells. */
type CellArrays = (name: string, count?: number) => Numbers;

/** Polyhedra as streams of faces, up to file version 2.2. */
function streamedFaces(grid: Grid, read: CellArrays): (cell: number) => void {
  const ends = read("faceoffsets", grid.cellCount),
    stream = read("faces");
  let start = 0;
  return (cell) => grid.addFaceStream(stream, start, (start = ends[cell]));
}

/** Polyhedra as lists of numbered faces, which two cells may share. */
function numberedFaces(grid: Grid, read: CellArrays): (cell: number) => void {
  const ends = read("polyhedron_offsets", grid.cellCount),
    faces = read("polyhedron_to_faces");
  const faceEnds = read("face_offsets"),
    points = read("face_connectivity");
  let start = 0,
    left = 2 * points.length;
  return (cell) => {
    grid.checkRange(faces, start, ends[cell]);
    for (; start < ends[cell]; start++) {
      const face = faces[start],
        from = face === 0 ? 0 : faceEnds[face - 1];
      if ((left -= faceEnds[face] - from) < 0) throw grid.error("has a face that more than two cells use");
      grid.addFace(points, from, faceEnds[face]);
    }
    grid.closePolyhedron();
  };
}

function readCells(reader: ArrayReader, piece: XmlElement, draft: Draft): Grid {
  const count = reader.wholeNumber(piece, "NumberOfCells", 0, MAX_COUNT),
    grid = new Grid(draft, count);
  const arrays = new Map(arraysIn(piece, "cells").map((array) => [keywordOf(array, "name"), array]));
  const read: CellArrays = (name, size) => {
    const array = arrays.get(name);
    if (!array) throw reader.error(piece, `has no array "${name}" in its Cells`);
    return reader.read(array, size);
  };
  if (count === 0) return grid;
  const types = read("types", count),
    ends = read("offsets", count),
    points = read("connectivity", ends[count - 1]);
  let addPolyhedron: ((cell: number) => void) | undefined;
  for (let cell = 0; cell < count; cell++) {
    if (types[cell] !== POLYHEDRON) grid.add(types[cell], points, cell === 0 ? 0 : ends[cell - 1], ends[cell]);
    else (addPolyhedron ??= (arrays.has("polyhedron_offsets") ? numberedFaces : streamedFaces)(grid, read))(cell);
  }
  return grid;
}

export function readVtu(name: string, bytes: Uint8Array): Draft {
  const scanner = new Scanner(name, bytes),
    [file] = childrenOf(parseXml(scanner), "vtkfile"),
    draft = new Draft(name);
  if (!file) throw badFile(name, 1, "this is no VTU file: it has no VTKFile element");
  const reader = new ArrayReader(scanner, file),
    [dataset] = childrenOf(file, "unstructuredgrid"),
    pieces = childrenOf(dataset, "piece");
  if (!dataset) throw reader.error(file, `holds ${quote(file.attributes.get("type"))}, not an UnstructuredGrid`);
  if (pieces.length !== 1)
    throw reader.error(dataset, `has ${pieces.length} pieces; merge them into one, as ParaView's Clean to Grid does`);
  const [piece] = pieces,
    [points] = arraysIn(piece, "points");
  if (!points) throw reader.error(piece, "has no Points");
  const dimension = reader.wholeNumber(points, "NumberOfComponents", 2, 3, 3);
  const given = asDoubles(reader.read(points, dimension * reader.wholeNumber(piece, "NumberOfPoints", 0, MAX_COUNT)));
  draft.points = dimension === 3 ? given : spatial(given);

  const grid = readCells(reader, piece, draft);
  for (const array of arraysIn(piece, "celldata")) {
    const key = array.attributes.get("name") ?? "data",
      stride = reader.wholeNumber(array, "NumberOfComponents", 1, MAX_COMPONENTS, 1);
    const components = stride === 3 && array.attributes.has("planevector") ? 2 : stride;
    if (NUMBER_TYPES.has(keywordOf(array, "type")))
      grid.addCellData(key, reader.read(array, stride * grid.cellCount), stride, components);
    else draft.warnings.add(`the cell data ${quote(key)} is left out, since it holds no numbers`);
  }
  const named = arraysIn(dataset, "fielddata").map((array) => [array.attributes.get("name") ?? "", array] as const);
  restoreTags(
    draft,
    new Map(named.filter(([key]) => key.startsWith(OURS)).map(([key, array]) => [key, reader.read(array)])),
  );
  return draft;
}
