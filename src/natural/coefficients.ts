/** What the richer interpolants need at the sites besides values. Both give [site][function][field]. */
import { nextEdge } from "../geometry/delaunay.ts";
import { indicesWhere, listAt } from "../lists.ts";
import { naturalKernels } from "../wasm/generated/natural.ts";
import { Arena } from "../wasm/heap.ts";
import { cotangent, dotAt, nodeNeighbours, type Triangles } from "./triangles.ts";

/** A fit of five terms wants more neighbours than that. */
const LEAST_NEIGHBOURS = 7;

function spread(values: Float64Array, fields: number, functions: number): Float64Array {
  const coefficients = new Float64Array(functions * values.length);
  values.forEach((value, i) => (coefficients[functions * (i - (i % fields)) + (i % fields)] = value));
  return coefficients;
}

/** Values and gradients. Without given ones, [site][field][axis], each is that of a quadratic fitted to the site's neighbours. */
export function withGradients(
  mesh: Triangles,
  values: Float64Array,
  fields: number,
  gradients?: Float64Array,
): Float64Array {
  const coefficients = spread(values, fields, 3);
  gradients?.forEach(
    (slope, i) =>
      (coefficients[(3 * Math.floor(i / (2 * fields)) + 1 + (i & 1)) * fields + ((i >> 1) % fields)] = slope),
  );
  if (gradients) return coefficients;
  using arena = new Arena();
  const { offsets, items } = nodeNeighbours(mesh, LEAST_NEIGHBOURS),
    copy = arena.doublesOf(coefficients);
  naturalKernels().estimateSlopes(
    arena.doublesOf(mesh.vertices),
    values.length / fields,
    arena.intsOf(offsets),
    arena.intsOf(items),
    fields,
    copy,
  );
  return copy.slice();
}

/** Values and their Voronoi Laplacians. A site on the hull has no bounded cell, and takes the mean of its neighbours further in. */
export function withLaplacians(mesh: Triangles, values: Float64Array, fields: number): Float64Array {
  const { vertices, triangles, twins } = mesh,
    count = vertices.length / 2,
    coefficients = spread(values, fields, 2);
  const areas = new Float64Array(count),
    isKnown = new Uint8Array(count).fill(1);
  const laplacian = (site: number, f: number): number => (2 * site + 1) * fields + f;
  triangles.forEach((a, e) => {
    const b = triangles[nextEdge(e)];
    if (twins[e] < 0) return void (isKnown[a] = 0);
    const weight = (cotangent(mesh, e) + cotangent(mesh, twins[e])) / 2;
    areas[a] += (weight * dotAt(vertices, a, b, b)) / 4;
    for (let f = 0; f < fields; f++)
      coefficients[laplacian(a, f)] += weight * (values[b * fields + f] - values[a * fields + f]);
  });
  for (let site = 0; site < count; site++)
    for (let f = 0; f < fields; f++)
      coefficients[laplacian(site, f)] = isKnown[site] ? coefficients[laplacian(site, f)] / areas[site] : 0;
  const neighbours = nodeNeighbours(mesh),
    knownOf = (site: number): Int32Array => listAt(neighbours, site).filter((other) => isKnown[other]);
  for (let front = [...indicesWhere(count, (site) => !isKnown[site] && knownOf(site).length > 0)]; front.length > 0;) {
    for (const site of front) {
      const known = knownOf(site);
      for (const other of known)
        for (let f = 0; f < fields; f++)
          coefficients[laplacian(site, f)] += coefficients[laplacian(other, f)] / known.length;
    }
    for (const site of front) isKnown[site] = 1;
    front = [...new Set(front.flatMap((site) => [...listAt(neighbours, site)]))].filter((site) => !isKnown[site]);
  }
  return coefficients;
}
