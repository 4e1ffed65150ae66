/** Small files of every format, written out by hand or by the code here. */
import { zlibSync } from "fflate";

const bytes = (...parts: (string | ArrayBufferView)[]) =>
  new Uint8Array(
    Buffer.concat(
      parts.map((part) =>
        typeof part === "string" ? Buffer.from(part) : new Uint8Array(part.buffer, part.byteOffset, part.byteLength),
      ),
    ),
  );
const ints = (...values: number[]) => Int32Array.from(values);

const POINTS = [
  [0, 0, 0],
  [1.5, 0, 0],
  [1.5, 1, 0],
  [0, 1, 0],
  [2.5, 0.5, 0],
];
const lines = (line: (point: string, i: number) => string) =>
  POINTS.map((point, i) => line(point.join(" "), i + 1)).join("\n");
const NAMES = '$PhysicalNames\n3\n0 9 "pin"\n1 1 "côté gauche"\n2 2 "plate"\n$EndPhysicalNames\n';

export function vtu(arrays: { points: string; cells: string; counts: number[] }, attributes = "", tail = "") {
  return `<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" ${attributes}>\n<UnstructuredGrid>\n<Piece NumberOfPoints="${arrays.counts[0]}" NumberOfCells="${arrays.counts[1]}">
<Points>\n${arrays.points}\n</Points>\n<Cells>\n${arrays.cells}\n</Cells>\n</Piece>\n</UnstructuredGrid>\n${tail}</VTKFile>\n`;
}
const ascii = (name: string, values: string) =>
  `<DataArray type="Float64" Name="${name}" format="ascii">\n${values}\n</DataArray>`;
const cellsOf = (arrays: Record<string, string>) =>
  Object.entries(arrays)
    .map(([name, values]) => ascii(name, values))
    .join("\n");
const cells = cellsOf({ connectivity: "0 1 2 3 1 4 2", offsets: "4 7", types: "9 5" });

/** A VTU file whose points are one zlib block, said to hold `count` of them. */
export function zipped(data: Uint8Array, count: number) {
  const block = zlibSync(data),
    base64 = (part: ArrayBufferView) => Buffer.from(bytes(part)).toString("base64");
  const points = `<DataArray type="Float64" format="binary">${base64(ints(1, 24 * count, 0, block.length))}${base64(block)}</DataArray>`;
  return vtu({ points, cells, counts: [count, 2] }, 'compressor="vtkZLibDataCompressor"');
}

/** A rectangle and a triangle, of area 2. */
export const PLANE: Record<string, string | Uint8Array> = {
  "a.off": `OFF\n# é\n5 2 0\n${lines((p) => p)}\n4 0 1 2 3 255 0 0\n3 1 4 2\n`,
  "a.obj": `${lines((p) => `v ${p}`)}\nf 1/1 2//3 \\\n3 4\nf -4 -1 -3\n`,
  "a.typ2": "Vertices\n5\n0. 0.\n1.5D+00 0\n15E-001 1\n0 1\n2.5 .5\ncells\n2\n4 1 2 3 4\n3 2 5 3\n",
  "a.ele": "3 3 0\n1 1 2 3\n2 1 3 4\n3 2 5 3\n",
  "a.vtk": `# vtk DataFile Version 2.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 5 float\n${lines((p) => p)}\nCELLS 2 9\n4 0 1 3 2\n3 1 4 2\nCELL_TYPES 2\n8\n5\nCELL_DATA 2\nSCALARS k double\nLOOKUP_TABLE default\n0.5 nan\n`,
  "poly.vtk": `# vtk DataFile Version 5.1\nx\nASCII\nDATASET POLYDATA\nPOINTS 5 float\n${lines((p) => p)}\nPOLYGONS 3 7\nOFFSETS vtktypeint64\n0 4 7\nCONNECTIVITY vtktypeint64\n0 1 2 3 1 4 2\n`,
  "a.vtu": vtu({
    points: ascii(
      "Points",
      lines((p) => p),
    ),
    cells,
    counts: [5, 2],
  }),
  "zlib.vtu": zipped(bytes(Float64Array.from(POINTS.flat())), 5),
  "22.msh": `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${NAMES}$Nodes\n5\n${lines((p, i) => `${i} ${p}`)}\n$EndNodes\n$Elements\n5\n1 15 2 9 1 1\n2 1 2 1 1 1 4\n3 3 2 2 1 1 2 3 4\n4 2 2 2 1 2 5 3\n5 2 2 7 1 2 5 3\n$EndElements\n$ElementData\n1\n"k"\n1\n0\n3\n0\n1\n1\n4 0.5\n$EndElementData\n`,
  "41.msh": `$MeshFormat\n4.1 0 8\n$EndMeshFormat\n${NAMES}$Entities\n0 0 1 0\n1 0 0 0 2.5 1 0 1 2 0\n$EndEntities\n$Nodes\n1 5 1 500\n2 1 0 5\n1\n2\n3\n4\n500\n${lines((p) => p)}\n$EndNodes\n$Elements\n2 2 1 2\n2 1 3 1\n1 1 2 3 4\n2 1 2 1\n2 2 500 3\n$EndElements\n`,
  "binary.msh": bytes(
    "$MeshFormat\n2.2 1 8\n",
    ints(1),
    "\n$EndMeshFormat\n$Nodes\n5\n",
    ...POINTS.flatMap((p, i) => [ints(i + 1), Float64Array.from(p)]),
    "\n$EndNodes\n$Elements\n2\n",
    ints(3, 1, 1, 1, 2, 1, 2, 3, 4, 2, 1, 1, 2, 2, 2, 5, 3),
    "\n$EndElements\n",
  ),
};

const tetrahedron = (faces: Record<string, string>) =>
  vtu({
    points: ascii("Points", "0 0 0 2 0 0 0 2 0 0 0 3"),
    cells: cellsOf({ connectivity: "0 1 2 3", offsets: "4", types: "42", ...faces }),
    counts: [4, 1],
  });

/** A tetrahedron of volume 2. */
export const SOLID: Record<string, string> = {
  "rf.ele": "# cells\n1 0\n0 4\n0 3 0 1 2\n1 3 0 1\n3\n2 3 0 2 3\n3 3 1 2 3\n",
  "streams.vtu": tetrahedron({ faces: "4 3 0 1 2 3 0 1 3 3 0 2 3 3 1 2 3", faceoffsets: "17" }),
  "numbered.vtu": tetrahedron({
    face_connectivity: "0 1 2 0 1 3 0 2 3 1 2 3",
    face_offsets: "3 6 9 12",
    polyhedron_to_faces: "3 0 1 2",
    polyhedron_offsets: "4",
  }),
  "collapsed.vtk":
    "# vtk DataFile Version 3.0\nx\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 4 int\n0 0 0 2 0 0 0 2 0 0 0 3\nCELLS 1 9\n8 0 1 2 2 3 3 3 3\nCELL_TYPES 1\n12\n",
};

export const FILES = { ...PLANE, ...SOLID };
export const NODES: Record<string, string> = {
  "a.node": "5 2 0 1\n1 0 0 1\n2 1.5 0 1\n3 1.5 1 1\n4 0 1 1\n5 2.5 0.5 1\n",
  "rf.node": "4 3 0 0\n0 0 0 0\n1 2 0 0\n2 0 2 0\n3 0 0 3\n",
};
export const PROBLEM = `{ // heat\n"mesh": "a.off",\n"physics": { "type": "diffusion", "conductivity": 2.5 },\n"boundary": [{ "on": "boundary", "value": "x" }],\n"probes": [[1, 0.5]],\n}\n`;
