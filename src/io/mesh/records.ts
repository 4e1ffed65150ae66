/** Records that several text formats share. */
import type { Scanner } from "../scanner.ts";

/** Reads `k v1 … vk` into `ring`, and numbers the vertices from 0. */
export function readRing(
  scanner: Scanner,
  first: number,
  vertexCount: number,
  ring: number[],
  size?: number,
): number[] {
  size ??= scanner.count("the number of vertices of a polygon", 2);
  if (size < 3) throw scanner.error(`a polygon has only ${size} vertices`);
  for (let k = 0; k < size; k++) ring[k] = scanner.integer("a vertex number", first, first + vertexCount - 1) - first;
  ring.length = size;
  return ring;
}

export function refuseSurplus(scanner: Scanner, what: string, count: number): void {
  if (/^[-+.\d]/.test(scanner.peek()))
    throw scanner.error(`there are more ${what} than the ${count} that the file announces`);
}

/** Reads x, y and, if it is there, z from the rest of a line. */
export function readPointOnLine(scanner: Scanner, points: { push(value: number): void }): void {
  for (let k = 0; k < 3; k++) {
    if (k < 2 && scanner.atLineEnd()) throw scanner.error(`the vertex has no ${"xy"[k]} coordinate`);
    points.push(scanner.atLineEnd() ? 0 : scanner.number("a coordinate"));
  }
}
