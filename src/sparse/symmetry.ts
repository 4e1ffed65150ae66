/** Checks on a square matrix that did not come from the assembler, and its symmetric pattern. */
import { PolytopalError } from "../errors.ts";
import { transpose } from "../lists.ts";
import type { Arena } from "../wasm/heap.ts";
import { type HeapMatrix, heapMatrix } from "./matrix.ts";
import { rowName, type System } from "./system.ts";

/** Mirrored entries may differ by this share of √(A_ii A_jj). */
const ASYMMETRY = 1e-12;

/** A_ij, by bisection. */
function entryAt({ offsets, indices, values }: HeapMatrix, i: number, j: number): number {
  let low = offsets[i];
  for (let high = offsets[i + 1]; low < high;) {
    const middle = (low + high) >>> 1;
    if (indices[middle] < j) low = middle + 1;
    else high = middle;
  }
  return low < offsets[i + 1] && indices[low] === j ? values[low] : 0;
}

/** Whether each entry has a mirror image, and, given a tolerance, one of the same value. The rows are read once, in step. */
export function isMirrored(
  { rows, offsets, indices, values }: Omit<HeapMatrix, "address">,
  tolerance = Infinity,
): boolean {
  const cursors = offsets.slice();
  for (let i = 0; i < rows; i++) {
    let p = cursors[i];
    if (p < offsets[i + 1] && indices[p] === i) p++;
    for (const end = offsets[i + 1]; p < end; p++) {
      const j = indices[p],
        mirror = cursors[j]++;
      if (j < i || mirror >= offsets[j + 1] || indices[mirror] !== i) return false;
      if (Math.abs(values[p] - values[mirror]) > tolerance * Math.abs(values[p])) return false;
    }
  }
  return true;
}

/** Throws unless the values are symmetric. True if the pattern is known to be so too. */
export function checkSymmetric(system: System, solver: string): boolean {
  const { matrix } = system,
    { rows, offsets, indices, values } = matrix;
  if (isMirrored(matrix, ASYMMETRY)) return true;
  const roots = Float64Array.from({ length: rows }, (_, i) => Math.sqrt(Math.abs(entryAt(matrix, i, i))));
  for (let i = 0; i < rows; i++) {
    for (let p = offsets[i]; p < offsets[i + 1]; p++) {
      const j = indices[p],
        mirror = entryAt(matrix, j, i);
      if (Math.abs(values[p] - mirror) <= ASYMMETRY * Math.max(roots[i] * roots[j], Math.abs(mirror))) continue;
      throw new PolytopalError(
        "invalid-input",
        `the matrix is not symmetric, which ${solver} needs: ${rowName(system, i)} has ${values[p]} in column ${j}, whose mirror image is ${mirror}; use lu`,
      );
    }
  }
  return false;
}

/** The matrix itself if its pattern is symmetric, and otherwise the pattern of A + Aᵀ, without values. */
export function symmetricPattern(arena: Arena, matrix: HeapMatrix): HeapMatrix {
  if (isMirrored(matrix)) return matrix;
  const { rows, offsets, indices } = matrix,
    mirror = transpose({ offsets, items: indices }, rows);
  const starts = arena.ints(rows + 1),
    merged = arena.uninitialised<Int32Array>(Int32Array, 2 * indices.length);
  for (let i = 0, size = 0; i < rows; starts[++i] = size) {
    for (let p = offsets[i], q = mirror.offsets[i]; p < offsets[i + 1] || q < mirror.offsets[i + 1];) {
      const own = p < offsets[i + 1] ? indices[p] : rows,
        other = q < mirror.offsets[i + 1] ? mirror.items[q] : rows;
      merged[size++] = Math.min(own, other);
      if (own <= other) p++;
      if (other <= own) q++;
    }
  }
  return heapMatrix(arena, starts, merged.subarray(0, starts[rows]), arena.doubles(0));
}
