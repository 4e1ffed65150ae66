/** Turns what a reader found into a checked mesh. */
import { formatPoint, quote, withPlace } from "../../errors.ts";
import { boundsOf, pick, toleranceOf } from "../../geometry/points.ts";
import { countOf, listAt, type Lists, listsOf, sizeAt } from "../../lists.ts";
import type { TouchingOptions } from "../../mesh/bodies.ts";
import { dropUnusedVertices } from "../../mesh/compact.ts";
import { Mesh, mendedMesh, polygonMesh, polyhedronMesh } from "../../mesh/mesh.ts";
import { MAX_CELL_CORNERS } from "../limits.ts";
import { badFile } from "../text.ts";
import type { Draft, Layer } from "./draft.ts";

/** The x and y of points at constant z. */
function planeCoordinates(name: string, xyz: Float64Array): Float64Array {
  const bounds = boundsOf(xyz, 3),
    low = bounds.min[2],
    high = bounds.max[2];
  if (high - low > toleranceOf(bounds, 1e-9))
    throw badFile(
      name,
      undefined,
      `the mesh is a surface in space, with z from ${low} to ${high}; polygons must lie at constant z`,
    );
  const xy = new Float64Array((2 * xyz.length) / 3);
  for (let i = 0; i < xy.length; i++) xy[i] = xyz[i + (i >> 1)];
  return xy;
}

/** Takes over the mesh's arrays. */
function withoutUnusedVertices(mesh: Mesh): Mesh {
  const { vertices, numbers } = dropUnusedVertices(mesh.vertices, mesh.dimension, mesh.cells.items),
    { items } = mesh.facets;
  for (let p = 0; p < items.length; p++) items[p] = numbers[items[p]];
  return new Mesh(mesh.dimension, vertices, mesh, mesh);
}

function distinct(list: Int32Array): Int32Array {
  return list.sort().filter((item, i) => item !== list[i - 1]);
}

/** The vertices of the elements in each group. */
function groupedRings({ rings, groups }: Layer): Map<string, Lists> {
  const all = rings.finish();
  return new Map(
    [...groups].map(([tag, members]) => [tag, listsOf(Array.from(members.finish(), (i) => listAt(all, i)))]),
  );
}

export function finishMesh(draft: Draft, options: TouchingOptions): Mesh {
  const { name, points, layers, warnings } = draft,
    dimension = layers[3].count > 0 ? 3 : 2,
    top = layers[dimension];
  if (top.count === 0) {
    const hint =
      layers[1].count > 0 ? ", only lines; if it comes from Gmsh, put the surface in a physical group too" : "";
    throw badFile(name, undefined, `the file has no cells${hint}`);
  }
  for (const [lower, what] of ["points", "lines"].slice(0, dimension - 1).entries()) {
    for (const tag of layers[lower].groups.keys())
      warnings.add(`the group ${quote(tag)} of ${what} is left out; select its vertices with "at"`);
  }
  const rings = top.rings.finish(),
    cellStarts = draft.cellStarts.finish();
  const spans =
    dimension === 2 ? rings : { offsets: cellStarts.map((face) => rings.offsets[face]), items: rings.items };
  for (let cell = 0; cell < top.count; cell++) {
    if (sizeAt(spans, cell) > MAX_CELL_CORNERS)
      throw badFile(
        name,
        undefined,
        `cell ${cell} lists ${sizeAt(spans, cell)} vertices; the limit is ${MAX_CELL_CORNERS}`,
      );
  }
  const stored = draft.storedTags?.(spans);
  const { vertices, numbers } = dropUnusedVertices(points, 3, rings.items);
  const wild = vertices.findIndex((x) => !(Math.abs(x) < 1e60));
  if (wild >= 0)
    throw badFile(
      name,
      undefined,
      `vertex ${numbers.indexOf(Math.floor(wild / 3))} has the coordinate ${vertices[wild]}`,
    );
  const coordinates = dimension === 2 ? planeCoordinates(name, vertices) : vertices;
  const mesh = withPlace(name, () =>
    dimension === 2 ? polygonMesh(coordinates, rings) : polyhedronMesh(coordinates, { faces: rings, cellStarts }),
  );

  const facetsOf = (tag: string, lists: Lists): Int32Array =>
    Int32Array.from({ length: countOf(lists) }, (_, i) => {
      const ring = listAt(lists, i),
        facet = mesh.findFacet(ring.map((vertex) => numbers[vertex] ?? -1));
      if (facet >= 0) return facet;
      const place = formatPoint(pick(points, 3, ring.subarray(0, 1)));
      throw badFile(name, undefined, `the group ${quote(tag)} has an element at ${place} that is no side of a cell`);
    });
  const sides = [...groupedRings(layers[dimension - 1]), ...(stored?.boundaries ?? [])];
  const regions = [
    ...[...top.groups].map(([tag, cells]) => [tag, cells.finish()] as const),
    ...(stored?.regions ?? []),
  ];
  const origins = top.origins.finish(),
    cellData = new Map([...draft.cellData].map(([key, on]) => [key, on(origins)]));
  const labelled = mesh.withLabels({
    boundaries: new Map(sides.map(([tag, lists]) => [tag, distinct(facetsOf(tag, lists))])),
    regions: new Map(regions.map(([tag, cells]) => [tag, distinct(cells)])),
    cellData,
    warnings: [...warnings],
  });
  const touchingBodies = options.touchingBodies ?? stored?.touchingBodies;
  return withoutUnusedVertices(withPlace(name, () => mendedMesh(labelled, { touchingBodies })));
}
