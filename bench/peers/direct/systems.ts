/** The matrices of the comparison, and the file that carries one to each program. */
import { readFileSync, writeFileSync } from "node:fs";
import { SparseMatrix } from "../../../src/index.ts";
import { poissonSystem } from "../../cases/solvers.ts";

export interface Sample {
  readonly stiffness: SparseMatrix;
  readonly coordinates: Float64Array;
}

/** 26 on the diagonal, and −1 for each neighbour in a cube of points. */
function stencil(side: number): Sample {
  const offsets = [0],
    indices: number[] = [],
    values: number[] = [],
    coordinates: number[] = [];
  const around = (c: number): number[] => [c - 1, c, c + 1].filter((near) => near >= 0 && near < side);
  for (let row = 0; row < side ** 3; row++) {
    const point = [row % side, Math.floor(row / side) % side, Math.floor(row / side ** 2)],
      [xs, ys, zs] = point.map(around);
    const columns = zs.flatMap((z) => ys.flatMap((y) => xs.map((x) => x + side * (y + side * z))));
    coordinates.push(...point);
    values.push(...columns.map((column) => (column === row ? 26 : -1)));
    offsets.push(indices.push(...columns));
  }
  return {
    stiffness: SparseMatrix.fromCompressedRows({ offsets, indices, values }),
    coordinates: new Float64Array(coordinates),
  };
}

export const SAMPLES: Readonly<Record<string, (isQuick: boolean) => Sample>> = {
  "voronoi-200k": (isQuick) => poissonSystem(isQuick ? 1000 : 107_000),
  "voronoi-1m": (isQuick) => poissonSystem(isQuick ? 5000 : 535_000),
  "stencil-64k": (isQuick) => stencil(isQuick ? 10 : 40),
};

/** As doubles: the rows, the entries and the dimension; the values; the coordinates. Then, as integers: the offsets; the indices. */
export function writeSample(
  path: string,
  { stiffness: { rows, offsets, indices, values }, coordinates }: Sample,
): void {
  const parts = [
    Float64Array.of(rows, values.length, coordinates.length / rows),
    values,
    coordinates,
    offsets,
    indices,
  ];
  parts.forEach((part, k) => writeFileSync(path, part, { flag: k === 0 ? "w" : "a" }));
}

export function readSample(path: string): Sample {
  const { buffer, byteOffset } = readFileSync(path),
    [rows, entries, dimension] = new Float64Array(buffer, byteOffset, 3);
  const doubles = new Float64Array(buffer, byteOffset + 24, entries + rows * dimension),
    ints = new Int32Array(buffer, doubles.byteOffset + doubles.byteLength, rows + 1 + entries);
  return {
    stiffness: new SparseMatrix(
      rows,
      rows,
      ints.subarray(0, rows + 1),
      ints.subarray(rows + 1),
      doubles.subarray(0, entries),
    ),
    coordinates: doubles.subarray(entries),
  };
}
