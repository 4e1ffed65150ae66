import { PolytopalError } from "../../errors.ts";
import { convexity } from "../../geometry/polygon.ts";
import { vertexMean } from "../../geometry/polyhedron.ts";
import { IntBuffer, ListBuilder, listAt } from "../../lists.ts";
import { checked, integer, kind, type Kind, optional, type Shape } from "../../options.ts";
import { checkCellCount } from "../generate/sides.ts";
import { type Mesh, meshOption, polygonMesh } from "../mesh.ts";
import { inheritLabels } from "./inherit.ts";
import { checkRefinable } from "./refine.ts";

export interface PentagonRefinementOptions {
  readonly mesh: Mesh;
  /** How many times. Default 1. The angles of pentagons flatten, to 162° at level 5 from a regular one. */
  readonly levels?: number;
}

const shape: Shape<PentagonRefinementOptions> = {
  mesh: meshOption,
  levels: optional(integer(0, 12)),
};

/** Old vertices keep their numbers, and the midpoints of the edges follow. */
function subdivideOnce(mesh: Mesh): Mesh {
  const { vertexCount, facetCount, facets } = mesh,
    points = [...mesh.vertices],
    cells = new ListBuilder(),
    parents = new IntBuffer();
  const add = (point: number[]): number => points.push(...point) / 2 - 1;
  for (let facet = 0; facet < facetCount; facet++) add(mesh.facetCentre(facet));
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const v = Array.from(listAt(mesh.cells, cell)),
      u = Array.from(listAt(mesh.cellFacets, cell), (facet) => vertexCount + facet);
    const mean = vertexMean(mesh.vertices, 2, v),
      before = (list: number[], i: number): number => list[(i || v.length) - 1];
    let children: number[][];
    if (v.length === 3) children = [u, ...v.map((vertex, i) => [vertex, u[i], before(u, i)])];
    else if (v.length === 4) {
      const centre = add(mean);
      children = v.map((vertex, i) => [vertex, u[i], centre, before(u, i)]);
    } else {
      const w = u.map((middle) => add(mean.map((x, axis) => (x + points[2 * middle + axis]) / 2)));
      children = [w, ...v.map((vertex, i) => [vertex, u[i], w[i], before(w, i), before(u, i)])];
    }
    for (const child of children) {
      cells.add(child);
      parents.push(cell);
    }
  }
  const halves = (facet: number): number[][] => Array.from(listAt(facets, facet), (end) => [end, vertexCount + facet]);
  return inheritLabels(polygonMesh(Float64Array.from(points), cells.finish()), mesh, parents.finish(), halves);
}

/**
 * Splits every cell of a convex mesh, and leaves no hanging nodes: a triangle or a quadrilateral into four, and a pentagon into
 * six (Floater and Lai 2016). A cell of more sides becomes a smaller one inside a ring of pentagons.
 */
export function pentagonRefinementMesh(options: PentagonRefinementOptions): Mesh {
  const { mesh, levels = 1 } = checked("pentagonRefinement", shape, options),
    { vertices, cells } = mesh;
  checkRefinable(mesh);
  let refined = mesh;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    if (convexity(vertices, listAt(cells, cell)) === "none")
      throw new PolytopalError("unsupported", `cell ${cell} is not convex, which pentagonRefinement needs; use refine`);
  }
  checkCellCount("pentagonRefinement", mesh.cellCount * (cells.items.length > 4 * mesh.cellCount ? 6 : 4) ** levels);
  for (let level = 0; level < levels; level++) refined = subdivideOnce(refined);
  return refined;
}

export const pentagonRefinementKind: Kind<Mesh> = kind("pentagonRefinement", shape, pentagonRefinementMesh);
