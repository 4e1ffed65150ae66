/** Turns `{ "type": name, ...options }` into the call `name(options)`. */
import { ELEMENTS } from "../elements/kinds.ts";
import { PolytopalError, quote, suggest } from "../errors.ts";
import { readDomain } from "../io/geojson.ts";
import { readMesh } from "../io/read-mesh.ts";
import { type TouchingOptions, touchingBodiesOption } from "../mesh/bodies.ts";
import { DOMAINS, MESHES } from "../mesh/kinds.ts";
import { Mesh, type TagOptions, tagShape } from "../mesh/mesh.ts";
import { check, familyOf, group, kind, type Kind, type Option, optional, text } from "../options.ts";
import { PHYSICS } from "../physics/kinds.ts";
import { isObject, type ProblemFile } from "./parse.ts";

/** Gives the content of a file that a problem names. */
export type FileReader = (path: string) => Uint8Array | string;

/** The calls of each family, among them those that read files. */
export function families(readFile: FileReader): Readonly<Record<string, readonly Kind<unknown>[]>> {
  const file = kind(
    "file",
    { path: text, touchingBodies: touchingBodiesOption },
    ({ path, touchingBodies }: { path: string } & TouchingOptions) =>
      readMesh(readFile(path), { name: path, readFile, touchingBodies }),
  );
  const geoJson = kind(
    "file",
    { path: text, regionProperty: optional(text) },
    ({ path, regionProperty }: { path: string; regionProperty?: string }) =>
      readDomain(readFile(path), { name: path, regionProperty }),
  );
  return { domain: [...DOMAINS, geoJson], mesh: [...MESHES, file], element: ELEMENTS, physics: PHYSICS };
}

/** The kind that a call names, in any case, and its other keys. A bare name is a call without options. */
export function findKind<K extends { readonly type: string }>(
  place: string,
  kinds: readonly K[],
  call: unknown,
): [K, ProblemFile] {
  const { type, ...options } = isObject(call) ? call : { type: call },
    names = kinds.map((each) => each.type);
  if (typeof type !== "string")
    throw new PolytopalError("invalid-input", `${place} needs a "type": one of ${names.join(", ")}`);
  const found = kinds.find((each) => each.type.toLowerCase() === type.toLowerCase());
  if (!found)
    throw new PolytopalError("invalid-input", `${place}: unknown type ${quote(type)}; ${suggest(type, names)}`);
  return [found, options];
}

/** The family of an option that takes a call, an optional call or a list of calls. */
function nestedFamily(option: Option): string | undefined {
  const { innerType, element } = option.def as { innerType?: Option; element?: Option },
    inner = innerType ?? element;
  return familyOf(option) ?? (inner && nestedFamily(inner));
}

/** Makes the calls among the options, and checks the result against the shape. */
export function resolveOptions(
  place: string,
  shape: Readonly<Record<string, Option>>,
  options: ProblemFile,
  readFile: FileReader,
): ProblemFile {
  const missing = Object.keys(shape).find((key) => familyOf(shape[key]) && options[key] === undefined);
  if (missing && Object.keys(options).every((key) => Object.hasOwn(shape, key))) {
    const types = families(readFile)[familyOf(shape[missing]) ?? ""].map(({ type }) => type);
    throw new PolytopalError(
      "invalid-input",
      `${place && `${place}.`}${missing} is missing; its "type" is one of ${types.join(", ")}`,
    );
  }
  const entries = Object.entries(options).map(([key, value]) => {
    const family = Object.hasOwn(shape, key) ? nestedFamily(shape[key]) : undefined,
      at = place ? `${place}.${key}` : key;
    if (!family || value === undefined) return [key, value];
    return [
      key,
      Array.isArray(value)
        ? value.map((each, i) => resolveCall(`${at}[${i}]`, family, each, readFile))
        : resolveCall(at, family, value, readFile),
    ];
  });
  const resolved = Object.fromEntries(entries) as ProblemFile;
  check(place, group(shape), resolved);
  return resolved;
}

/** A mesh or domain may be given as a path, and any mesh may add `boundaries` and `regions` by predicate. */
export function resolveCall(place: string, family: string, call: unknown, readFile: FileReader): unknown {
  if (call instanceof Mesh) return call;
  const isMesh = family === "mesh";
  const [{ shape, make }, given] = findKind(
    place,
    families(readFile)[family],
    (isMesh || family === "domain") && typeof call === "string" ? { type: "file", path: call } : call,
  );
  const options = resolveOptions(place, isMesh ? { ...tagShape, ...shape } : shape, given, readFile),
    isOwn = ([key]: [string, unknown]): boolean => Object.hasOwn(shape, key);
  const made = make(Object.fromEntries(Object.entries(options).filter(isOwn)) as never);
  return made instanceof Mesh
    ? made.withTags(Object.fromEntries(Object.entries(options).filter((entry) => !isOwn(entry))) as TagOptions)
    : made;
}
