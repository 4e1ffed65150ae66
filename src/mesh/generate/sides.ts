import { PolytopalError } from "../../errors.ts";
import type { Bounds } from "../../geometry/points.ts";
import { BOX_SIDES } from "../domain/box.ts";
import type { Domain } from "../domain/domain.ts";
import type { Mesh } from "../mesh.ts";

/** More than any solver here can use, and about what JavaScript's arrays can hold. */
export const MAX_CELLS = 20_000_000;

export function checkCellCount(place: string, cells: number): void {
  if (cells > MAX_CELLS)
    throw new PolytopalError("too-large", `${place} would make ${cells} cells; the limit is ${MAX_CELLS}`);
}

export function boundsOfBox(place: string, domain: Domain): Bounds {
  if (domain.type !== "box") throw new PolytopalError("unsupported", `${place} must be a box, not a ${domain.type}`);
  if (!domain.isPlainBox)
    throw new PolytopalError(
      "unsupported",
      `${place} must be a box without tags, a region or slits; voronoi and triangle meshes take those`,
    );
  return domain.bounds;
}

/** Tags the boundary facets whose vertices lie exactly on a side of the box. */
export function tagBoxSides(mesh: Mesh, { min, max }: Bounds): Mesh {
  const { dimension, vertices, facets } = mesh;
  const sides = BOX_SIDES.slice(0, 2 * dimension).map((tag, side) => {
    const axis = side >> 1,
      level = side & 1 ? max[axis] : min[axis];
    const isOnSide = (facet: number): boolean => {
      for (let p = facets.offsets[facet]; p < facets.offsets[facet + 1]; p++)
        if (vertices[facets.items[p] * dimension + axis] !== level) return false;
      return true;
    };
    return [tag, mesh.boundaryFacets.filter(isOnSide)] as const;
  });
  return mesh.withLabels({ boundaries: new Map(sides) });
}
