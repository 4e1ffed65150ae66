/** Natural-neighbour functions in the heap, as kernels read them. */
import { PolytopalError } from "../errors.ts";
import { between, oneOf, optional, type Option } from "../options.ts";
import { naturalKernels } from "../wasm/generated/natural.ts";
import type { Arena } from "../wasm/heap.ts";
import type { Triangles } from "./triangles.ts";

export const INTERPOLANTS = ["sibson", "laplace", "farin"] as const;
/** In the order of Functions in assembly/natural/scheme.ts. */
const FUNCTIONS = ["plain", "farin", "secondOrder", "enriched"] as const;

/** Sibson's and the Laplace interpolant reproduce linear functions. Farin's is C1 and reproduces quadratics. */
export type Interpolant = (typeof INTERPOLANTS)[number];

export const interpolantOption: Option = optional(oneOf(...INTERPOLANTS));
export const blendOption: Option = optional(between(0, 1));

/** assembly/natural/scheme.ts describes the parts. */
export interface Scheme {
  readonly mesh: Triangles;
  readonly functions: (typeof FUNCTIONS)[number];
  readonly blend: number;
  readonly vectors?: Float64Array;
  readonly extras?: Int32Array;
}

/** The share of Laplace coordinates. */
export function laplaceShare(call: string, interpolant: Interpolant, blend?: number): number {
  if (blend !== undefined && interpolant !== "sibson")
    throw new PolytopalError(
      "invalid-input",
      `${call}.blend mixes laplace into sibson, and does not apply to ${interpolant}`,
    );
  return blend ?? Number(interpolant === "laplace");
}

/** The addresses of the scheme and of its triangulation. */
export function uploadScheme(
  arena: Arena,
  { mesh, functions, blend, vectors, extras }: Scheme,
): [scheme: number, mesh: number] {
  const kernels = naturalKernels(),
    count = mesh.triangles.length / 3,
    addresses: [number, number] = [arena.record(), arena.record()];
  const coordinates = arena.doublesOf(mesh.vertices),
    corners = arena.reserve(64 * count),
    lists = [arena.intsOf(mesh.triangles), arena.intsOf(mesh.twins)];
  kernels.describeTriangulation(
    addresses[1],
    coordinates.length / 2,
    coordinates,
    count,
    lists[0],
    lists[1],
    corners,
    arena.doubles(coordinates.length / 2),
  );
  for (const list of lists) arena.free(list);
  kernels.describeScheme(
    ...addresses,
    FUNCTIONS.indexOf(functions),
    blend,
    vectors ? arena.doublesOf(vectors) : null,
    extras ? arena.intsOf(extras) : null,
  );
  return addresses;
}
