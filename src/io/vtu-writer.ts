import { IntBuffer, listAt } from "../lists.ts";
import { escapeMarkup } from "../markup.ts";
import { datasetOf, type Drawable } from "../mesh/dataset.ts";
import type { DataArray, Mesh } from "../mesh/mesh.ts";
import { spatial } from "./binary.ts";
import { componentNames } from "./components.ts";
import { POLYGON, POLYHEDRON } from "./vtk/grid.ts";
import { OURS, tagArrays } from "./vtk/tags.ts";

function dataArray(name: string, values: Float64Array | Int32Array | Uint8Array, components = 1, more = ""): string {
  const type = values instanceof Float64Array ? "Float64" : values instanceof Int32Array ? "Int32" : "UInt8";
  const block = new Uint8Array(4 + values.byteLength);
  new DataView(block.buffer).setUint32(0, values.byteLength, true);
  block.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), 4);
  return `<DataArray type="${type}" Name="${escapeMarkup(name)}" NumberOfComponents="${components}"${more} format="binary">${block.toBase64()}</DataArray>`;
}

/** Plane vectors get a third component, without which ParaView does not warp by them. */
function fieldArray(name: string, { components, values }: DataArray, dimension: number): string {
  if (components === 2 && dimension === 2) return dataArray(name, spatial(values), 3, ' PlaneVector="1"');
  const names = components === dimension ? [] : (componentNames(name, components, dimension) ?? []);
  return dataArray(name, values, components, names.map((each, k) => ` ComponentName${k}="${each}"`).join(""));
}

/** For each cell, its number of faces, and then the size and vertices of each, turned outwards. */
function faceArrays({ cellCount, cellFacets, facets, facetCells }: Mesh): string[] {
  const stream = new IntBuffer(),
    ends = new Int32Array(cellCount);
  for (let cell = 0; cell < cellCount; cell++) {
    const own = listAt(cellFacets, cell);
    stream.push(own.length);
    for (const facet of own) {
      const start = facets.offsets[facet],
        size = facets.offsets[facet + 1] - start,
        isOutward = facetCells[2 * facet] === cell;
      stream.push(size);
      for (let k = 0; k < size; k++) stream.push(facets.items[start + (isOutward ? k : size - 1 - k)]);
    }
    ends[cell] = stream.length;
  }
  return [dataArray("faces", stream.finish()), dataArray("faceoffsets", ends)];
}

/** The number of each cell's last region, or −1, to colour by. */
function regionArray({ regions, cellCount }: Mesh): string[] {
  if (regions.size === 0) return [];
  const numbers = new Int32Array(cellCount).fill(-1);
  [...regions.values()].forEach((cells, k) => cells.forEach((cell) => (numbers[cell] = k)));
  return [dataArray(`${OURS}region`, numbers)];
}

/** A mesh or a result as a VTK unstructured grid, for ParaView. {@link readMesh} gives back its tags and cell data. */
export function writeVtu(source: Drawable): string {
  const { mesh, pointData, cellData } = datasetOf(source),
    { dimension } = mesh;
  const fields = (data: ReadonlyMap<string, DataArray>): string[] =>
    [...data].map(([name, array]) => fieldArray(name, array, dimension));
  const section = (name: string, arrays: string[]): string[] =>
    arrays.length > 0 ? [`<${name}>`, ...arrays, `</${name}>`] : [];
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt32">',
    "<UnstructuredGrid>",
    ...section(
      "FieldData",
      tagArrays(mesh).map(([name, list]) => dataArray(name, list, 1, ` NumberOfTuples="${list.length}"`)),
    ),
    `<Piece NumberOfPoints="${mesh.vertexCount}" NumberOfCells="${mesh.cellCount}">`,
    ...section("Points", [dataArray("Points", dimension === 2 ? spatial(mesh.vertices) : mesh.vertices, 3)]),
    ...section("Cells", [
      dataArray("connectivity", mesh.cells.items),
      dataArray("offsets", mesh.cells.offsets.subarray(1)),
      dataArray("types", new Uint8Array(mesh.cellCount).fill(dimension === 2 ? POLYGON : POLYHEDRON)),
      ...(dimension === 3 ? faceArrays(mesh) : []),
    ]),
    ...section("PointData", fields(pointData)),
    ...section("CellData", [...fields(cellData), ...regionArray(mesh)]),
    "</Piece></UnstructuredGrid></VTKFile>\n",
  ].join("\n");
}
