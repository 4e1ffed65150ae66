/** Reading and changing a problem, which is plain data. */
import type { ProblemFile } from "polytopal";

export type Path = readonly (string | number)[];

export function isObject(value: unknown): value is ProblemFile {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A copy with one value replaced. */
export function withValue<T>(data: T, [key, ...rest]: Path, value: unknown): T {
  const inner = rest.length === 0 ? value : withValue((data as ProblemFile)[key], rest, value);
  return (Array.isArray(data) ? data.with(Number(key), inner) : { ...data, [key]: inner }) as T;
}

/** A generator's call with cells smaller by a factor; nothing for a mesh that has no size to set. */
export function refined(mesh: unknown, factor: number): ProblemFile | undefined {
  if (!isObject(mesh)) return undefined;
  const { cells, divisions, size, layers, domain } = mesh,
    more = (count: unknown, by = factor): number => Math.max(1, Math.round(Number(count) * by));
  const corner = isObject(domain) ? (domain.min ?? (domain.faces && [0, 0, 0])) : undefined;
  if (mesh.mesh) {
    const inner = refined(mesh.mesh, factor);
    return inner && { ...mesh, mesh: inner, ...(typeof layers === "number" && { layers: more(layers) }) };
  }
  if (typeof cells === "number")
    return { ...mesh, cells: more(cells, factor ** (Array.isArray(corner) ? corner.length : 2)) };
  if (divisions)
    return { ...mesh, divisions: Array.isArray(divisions) ? divisions.map((count) => more(count)) : more(divisions) };
  if (size) return { ...mesh, size: typeof size === "number" ? size / factor : `(${String(size)}) / ${factor}` };
  return undefined;
}

/** JSON in which whatever is short stays on one line. */
export function layOut(value: unknown, indent = ""): string {
  const line = JSON.stringify(value) ?? "null",
    inner = `${indent}  `;
  if (line.length <= 36 || typeof value !== "object" || value === null) return line;
  if (Array.isArray(value)) return `[\n${value.map((item) => inner + layOut(item, inner)).join(",\n")}\n${indent}]`;
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return `{\n${entries.map(([key, item]) => `${inner}${JSON.stringify(key)}: ${layOut(item, inner)}`).join(",\n")}\n${indent}}`;
}
