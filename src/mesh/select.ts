/** Finds the parts of a mesh that the user names. */
import { formatPoint, PolytopalError, quote, suggest } from "../errors.ts";
import { flatten, pick, toleranceOf } from "../geometry/points.ts";
import type { Mesh, Predicate } from "./mesh.ts";

/** One of three ways to name a part of the boundary. */
export interface Selector {
  /** A tag, or several. `"boundary"` is the whole boundary, unless the mesh has such a tag. */
  readonly on?: string | readonly string[];
  /** True at the centre of each boundary facet that is meant. */
  readonly where?: Predicate;
  /** The position of a vertex. */
  readonly at?: readonly number[];
}

export interface Selection {
  readonly facets: Int32Array;
  /** −1 unless a vertex was selected. */
  readonly vertex: number;
}

function taggedFacets(place: string, mesh: Mesh, tag: string): Int32Array {
  const facets = mesh.boundaries.get(tag) ?? (tag === "boundary" ? mesh.boundaryFacets : undefined);
  if (facets?.length) return facets;
  const cause = facets
    ? "has no facets"
    : mesh.regions.has(tag)
      ? "is a region, not a boundary"
      : `is no tag of the mesh; ${suggest(tag, [...new Set([...mesh.boundaries.keys(), "boundary"])])}`;
  throw new PolytopalError("invalid-input", `${place}: ${quote(tag)} ${cause}`);
}

function vertexAt(place: string, mesh: Mesh, at: readonly number[]): number {
  const { dimension, vertices } = mesh;
  const point = flatten(place, [at], dimension);
  let nearest = 0,
    least = Infinity,
    secondLeast = Infinity;
  for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
    let squared = 0;
    for (let k = 0; k < dimension; k++) squared += (vertices[vertex * dimension + k] - point[k]) ** 2;
    secondLeast = Math.min(secondLeast, Math.max(squared, least));
    if (squared < least) [nearest, least] = [vertex, squared];
  }
  const position = formatPoint(pick(vertices, dimension, [nearest]));
  if (Math.sqrt(least) > toleranceOf(mesh.bounds, 1e-6))
    throw new PolytopalError(
      "invalid-input",
      `${place}: there is no vertex at ${formatPoint(point)}; the nearest is ${position}`,
    );
  if (secondLeast === least)
    throw new PolytopalError(
      "invalid-input",
      `${place}: two vertices lie at ${position}, as on a slit; use on or where`,
    );
  return nearest;
}

export function selectBoundary(place: string, mesh: Mesh, { on, where, at }: Selector): Selection {
  if ([on, where, at].filter((each) => each !== undefined).length !== 1)
    throw new PolytopalError("invalid-input", `${place} needs exactly one of on, where and at`);
  if (at !== undefined) return { facets: new Int32Array(), vertex: vertexAt(`${place}.at`, mesh, at) };
  if (where !== undefined) return { facets: mesh.facetsWhere(`${place}.where`, where), vertex: -1 };
  const tagged = [on ?? []].flat().flatMap((tag) => [...taggedFacets(`${place}.on`, mesh, tag)]);
  return { facets: Int32Array.from(new Set(tagged)), vertex: -1 };
}

export function selectRegion(place: string, mesh: Mesh, tag: string): Int32Array {
  const cells = mesh.regions.get(tag);
  if (!cells)
    throw new PolytopalError(
      "invalid-input",
      `${place}: ${quote(tag)} is no region of the mesh; ${suggest(tag, [...mesh.regions.keys()])}`,
    );
  return cells;
}
