/** The integration cells of the natural elements: Delaunay triangles on a mesh's vertices, with its tags. */
import { formatPoint, PolytopalError } from "../errors.ts";
import { triangleOf } from "../geometry/delaunay.ts";
import { triangulate } from "../geometry/polygon.ts";
import { IntBuffer, indicesWhere, listAt, uniformLists } from "../lists.ts";
import { Mesh } from "../mesh/mesh.ts";
import { connectPolygons } from "../mesh/polygons.ts";
import { isDelaunay, makeDelaunay, type Triangles } from "./triangles.ts";

export interface NaturalCells extends Triangles {
  /** Its cell t is triangle t. */
  readonly mesh: Mesh;
}

/** The facets that must stay edges: the tagged ones, and those between regions. */
function keptFacets(mesh: Mesh): Int32Array {
  const isKept = new Uint8Array(mesh.facetCount),
    { facetCells } = mesh;
  for (const facets of mesh.boundaries.values()) for (const facet of facets) isKept[facet] = 1;
  for (const cells of mesh.regions.values()) {
    const members = new Set(cells);
    for (const cell of cells)
      for (const facet of listAt(mesh.cellFacets, cell))
        if (!members.has(facetCells[2 * facet] + facetCells[2 * facet + 1] - cell)) isKept[facet] = 1;
  }
  return indicesWhere(mesh.facetCount, (facet) => isKept[facet] > 0 && facetCells[2 * facet + 1] >= 0);
}

/** A facet's half-edge in its first or second triangle. */
export function edgeOfFacet({ facetCells, cellFacets }: Mesh, facet: number, side = 0): number {
  return cellFacets.items.indexOf(facet, 3 * facetCells[2 * facet + side]);
}

function twinsOf(mesh: Mesh): Int32Array {
  const twins = new Int32Array(3 * mesh.cellCount).fill(-1);
  for (let facet = 0; facet < mesh.facetCount; facet++) {
    if (mesh.facetCells[2 * facet + 1] < 0) continue;
    const e = edgeOfFacet(mesh, facet),
      twin = edgeOfFacet(mesh, facet, 1);
    twins[e] = twin;
    twins[twin] = e;
  }
  return twins;
}

function wallOff(twins: Int32Array, e: number): void {
  if (twins[e] >= 0) twins[twins[e]] = -1;
  twins[e] = -1;
}

/**
 * Splits the cells and flips edges, which keeps a crack's doubled vertices apart. The boundary, tagged facets and the
 * borders of regions are walls, and so are all edges in the `rigid` cells, whose functions are then linear.
 */
export function naturalCells(source: Mesh, rigid: ReadonlySet<number> = new Set()): NaturalCells {
  const { vertices } = source,
    corners = new IntBuffer(),
    owners = new IntBuffer();
  for (let cell = 0; cell < source.cellCount; cell++) {
    const ring = listAt(source.cells, cell);
    for (const corner of ring.length === 3 ? ring : triangulate(vertices, ring)) corners.push(corner);
    for (let k = 2; k < ring.length; k++) owners.push(cell);
  }
  const triangles = corners.finish(),
    parents = owners.finish();
  const connect = (): Mesh => new Mesh(2, vertices, connectPolygons(uniformLists(triangles, 3), source.vertexCount));
  const split = connect(),
    twins = twinsOf(split);
  for (const facet of keptFacets(source))
    wallOff(twins, edgeOfFacet(split, split.findFacet(listAt(source.facets, facet))));
  if (rigid.size > 0) for (let e = 0; e < twins.length; e++) if (rigid.has(parents[triangleOf(e)])) wallOff(twins, e);
  const flips = makeDelaunay({ vertices, triangles, twins });
  if (flips === 0 && parents.length === source.cellCount) return { vertices, triangles, twins, mesh: source };
  const joined = flips > 0 ? connect() : split;
  const boundaries = [...source.boundaries].map(
    ([tag, facets]) => [tag, facets.map((facet) => joined.findFacet(listAt(source.facets, facet))).sort()] as const,
  );
  const regions = [...source.regions].map(([tag, cells]) => {
    const members = new Set(cells);
    return [tag, indicesWhere(parents.length, (t) => members.has(parents[t]))] as const;
  });
  return {
    vertices,
    triangles,
    twins,
    mesh: joined.withLabels({
      boundaries: new Map(boundaries),
      regions: new Map(regions),
      warnings: source.warnings,
      contact: source.contact,
    }),
  };
}

/** The same cells with no walls inside, for functions that are smooth there. */
export function withoutInnerWalls(cells: NaturalCells): NaturalCells {
  const { mesh } = cells,
    twins = twinsOf(mesh);
  const blocked = twins.findIndex((twin, e) => twin !== cells.twins[e] && !isDelaunay(cells, e, twin));
  if (blocked < 0) return { ...cells, twins };
  const place = formatPoint(mesh.facetCentre(mesh.cellFacets.items[blocked]));
  throw new PolytopalError(
    "unsupported",
    `the interface at ${place} is no Delaunay edge, which farin needs to be smooth across it; put more vertices on it`,
  );
}
