/** The visible faces of a solid, in parallel projection. */
import { signedArea } from "../geometry/polygon.ts";
import { vectorArea } from "../geometry/polyhedron.ts";
import { cross, dot, norm, pointAt, unit, type Vector } from "../geometry/vector.ts";
import { indicesWhere, listAt } from "../lists.ts";
import type { Mesh } from "../mesh/mesh.ts";

export interface Face {
  /** Counter-clockwise as it is seen. */
  readonly ring: number[];
  /** From 0 where it faces the light to 1 where it faces away. */
  readonly shade: number;
}

/** To the right, upwards and towards the viewer. y is up, unless that is the line of sight. */
function frameOf(view: Vector): Vector[] {
  const forward = unit(view),
    level = cross([0, 1, 0], forward),
    right = norm(level) > 1e-9 ? unit(level) : [1, 0, 0];
  return [right, cross(forward, right), forward];
}

/** Two coordinates per vertex, as seen from the direction `view`. */
export function flattenView(xyz: Float64Array, view: Vector): Float64Array {
  const frame = frameOf(view);
  return Float64Array.from({ length: (2 * xyz.length) / 3 }, (_, p) => dot(frame[p & 1], pointAt(xyz, p >> 1)));
}

/** The facets with exactly one cell that is shown. */
export function exposedFacets({ facetCells, facetCount }: Mesh, isShown: (cell: number) => boolean): Int32Array {
  return indicesWhere(
    facetCount,
    (facet) =>
      isShown(facetCells[2 * facet]) !== (facetCells[2 * facet + 1] >= 0 && isShown(facetCells[2 * facet + 1])),
  );
}

/** The exposed faces that look towards the viewer, the farthest first, so that later ones paint over them. */
export function visibleFaces(
  mesh: Mesh,
  isShown: (cell: number) => boolean,
  xyz: Float64Array,
  flat: Float64Array,
  view: Vector,
): Face[] {
  const frame = frameOf(view),
    light = unit([-0.4, 0.7, 0.6]);
  return Array.from(exposedFacets(mesh, isShown), (facet) => {
    const ring = [...listAt(mesh.facets, facet)];
    return isShown(mesh.facetCells[2 * facet]) ? ring : ring.reverse();
  })
    .filter((ring) => signedArea(flat, ring) > 0)
    .map((ring) => {
      const normal = unit(vectorArea(xyz, ring)),
        nearness = ring.reduce((sum, vertex) => sum + dot(frame[2], pointAt(xyz, vertex)), 0) / ring.length;
      return {
        ring,
        nearness,
        shade:
          (1 -
            dot(
              light,
              frame.map((axis) => dot(axis, normal)),
            )) /
          2,
      };
    })
    .sort((a, b) => a.nearness - b.nearness);
}
