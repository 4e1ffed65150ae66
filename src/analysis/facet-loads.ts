/** What the boundary conditions apply at points on the edges of a plane mesh. */
import { evaluateFields } from "../expression/field.ts";
import { pick } from "../geometry/points.ts";
import { indicesWhere } from "../lists.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { heldComponents } from "../physics/boundary.ts";
import type { Model } from "./model.ts";

/** The unit normal out of an edge's first cell. */
export function edgeNormal({ vertices: xy, facets }: Mesh, facet: number): [number, number] {
  const a = 2 * facets.items[2 * facet],
    b = 2 * facets.items[2 * facet + 1],
    length = Math.hypot(xy[b] - xy[a], xy[b + 1] - xy[a + 1]);
  return [(xy[b + 1] - xy[a + 1]) / length, (xy[a] - xy[b]) / length];
}

/** The flux or traction, [point][component], at flat points on the given facets, where the solution is u. */
export function appliedLoads(
  { basis: { mesh }, boundary, equation: { components } }: Model,
  facets: Int32Array,
  points: Float64Array,
  u: Float64Array,
  time: number,
): Float64Array {
  const loads = new Float64Array(facets.length * components);
  for (const { facets: loaded, form } of boundary.terms) {
    const isLoaded = new Set(loaded),
      own = indicesWhere(facets.length, (i) => isLoaded.has(facets[i]));
    const given = evaluateFields(form.fields, pick(points, 2, own), 2, time),
      width = form.fields.length;
    own.forEach((i, k) => {
      const normal = edgeNormal(mesh, facets[i]),
        data = given.subarray(k * width, (k + 1) * width);
      for (let c = 0; c < components; c++)
        loads[i * components + c] += form.applied?.(data, normal, u[i * components + c], c) ?? 0;
    });
  }
  return loads;
}

/** Per facet, a bit for each component that a support fixes. */
export function supportedComponents({ basis: { mesh }, boundary }: Model): Uint8Array {
  return heldComponents(boundary.supports, mesh.facetCount);
}
