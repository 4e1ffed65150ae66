/** Writes a problem's system for other solvers, a part at a time. */
import { closeSync, openSync, readSync, renameSync, rmSync, writeSync } from "node:fs";
import { buildModel, type Problem, problemShape } from "../analysis/model.ts";
import { PartedSystem } from "../analysis/parts.ts";
import { PolytopalError } from "../errors.ts";
import { checked } from "../options.ts";
import { checkWritable, fileError } from "./files.ts";

/** The numbers that open a matrix and a vector in PETSc's binary files. */
const PETSC_MATRIX = 1211216,
  PETSC_VECTOR = 1211214;
const CHUNK_ROWS = 4096;

/** Writes all of the bytes, at the file's own position or at the given one. */
function write(file: number, data: string | Uint8Array, position?: number): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length;)
    done += writeSync(file, bytes, done, bytes.length - done, position === undefined ? null : position + done);
}

/** Turns the array's bytes in place. */
function bigEndian(array: Int32Array | Float64Array): Buffer {
  const bytes = Buffer.from(array.buffer, array.byteOffset, array.byteLength);
  return array instanceof Int32Array ? bytes.swap32() : bytes.swap64();
}

/** The format lists all row lengths, then all columns, then all values, so the values wait in a second file. */
function writePetsc(system: PartedSystem, [file, waiting]: readonly number[]): void {
  const { rows } = system,
    lengths = new Int32Array(rows),
    load = new Float64Array(rows);
  let row = 0,
    entries = 0;
  write(file, new Uint8Array(16 + 4 * rows));
  for (const part of system.parts) {
    const block = system.assemble(part);
    load.set(block.load, row);
    for (let i = 0; i < block.load.length; i++) lengths[row++] = block.offsets[i + 1] - block.offsets[i];
    if ((entries += block.values.length) >= 2 ** 31)
      throw new PolytopalError("too-large", "the matrix has more entries than PETSc's 32-bit format holds; use .mtx");
    write(file, bigEndian(block.indices));
    write(waiting, bigEndian(block.values));
  }
  for (
    let buffer = Buffer.alloc(1 << 22), at = 0, read;
    (read = readSync(waiting, buffer, 0, buffer.length, at)) > 0;
    at += read
  )
    write(file, buffer.subarray(0, read));
  write(file, Buffer.concat([bigEndian(Int32Array.of(PETSC_VECTOR, rows)), bigEndian(load)]));
  write(file, Buffer.concat([bigEndian(Int32Array.of(PETSC_MATRIX, rows, rows, entries)), bigEndian(lengths)]), 0);
}

function writeMarket(system: PartedSystem, [matrixFile, loadFile]: readonly number[]): void {
  const { rows } = system,
    header = (entries: number): string =>
      `%%MatrixMarket matrix coordinate real general\n${rows} ${rows} ${String(entries).padEnd(16)}\n`;
  let row = 0,
    entries = 0;
  write(matrixFile, header(0));
  write(loadFile, `%%MatrixMarket matrix array real general\n${rows} 1\n`);
  for (const part of system.parts) {
    const { offsets, indices, values, load } = system.assemble(part);
    for (let first = 0; first < load.length; first += CHUNK_ROWS) {
      const last = Math.min(load.length, first + CHUNK_ROWS),
        lines: string[] = [];
      for (let i = first; i < last; i++)
        for (let p = offsets[i]; p < offsets[i + 1]; p++) lines.push(`${row + i + 1} ${indices[p] + 1} ${values[p]}\n`);
      write(matrixFile, lines.join(""));
      write(loadFile, `${load.subarray(first, last).join("\n")}\n`);
    }
    row += load.length;
    entries += values.length;
  }
  write(matrixFile, header(entries), 0);
}

/**
 * Writes the matrix and the load of a linear static problem, and returns the paths: for `.petsc` or `.bin`, one file in
 * PETSc's binary format; for `NAME.mtx`, Matrix Market, with the load in `NAME_b.mtx`. Row i is `coefficients[i]`.
 */
export function writeSystemFile(path: string, problem: Problem): string[] {
  const isMarket = /\.mtx$/i.test(path),
    paths = isMarket ? [path, path.replace(/\.mtx$/i, "_b$&")] : [path];
  if (!isMarket && !/\.(petsc|bin)$/i.test(path))
    throw new PolytopalError(
      "invalid-input",
      `${path}: the extension names no format for a system; use .petsc, .bin or .mtx`,
    );
  paths.forEach(checkWritable);
  const system = new PartedSystem(
    buildModel({ ...checked("", problemShape, problem), solver: undefined }, "distributed"),
    1,
    false,
  );
  const partials = [0, 1].map((k) => `${path}.${process.pid}.${k}.partial`),
    files: number[] = [];
  try {
    for (const partial of partials) files.push(openSync(partial, "w+"));
    (isMarket ? writeMarket : writePetsc)(system, files);
    for (const file of files.splice(0)) closeSync(file);
    paths.forEach((each, k) => renameSync(partials[k], each));
    return paths;
  } catch (error) {
    throw error instanceof Error && "syscall" in error ? fileError("external", path, "write", error) : error;
  } finally {
    for (const file of files) closeSync(file);
    for (const partial of partials) rmSync(partial, { force: true });
  }
}
