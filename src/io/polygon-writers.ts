/** OFF and OBJ, which hold polygons and nothing else. */
import { countOf, listAt, type Lists, listsOf } from "../lists.ts";
import { dropUnusedVertices } from "../mesh/compact.ts";
import { datasetOf, type Drawable } from "../mesh/dataset.ts";

/** The cells of a plane mesh, or the boundary of a solid one, with a line of three coordinates for each vertex. */
function polygonsOf(source: Drawable): { points: string[]; polygons: Lists } {
  const { mesh } = datasetOf(source),
    { dimension } = mesh;
  const polygons =
    dimension === 2 ? mesh.cells : listsOf(Array.from(mesh.boundaryFacets, (facet) => listAt(mesh.facets, facet)));
  const { vertices } = dimension === 2 ? mesh : dropUnusedVertices(mesh.vertices, 3, polygons.items);
  const points = Array.from(
    { length: vertices.length / dimension },
    (_, i) => `${vertices[dimension * i]} ${vertices[dimension * i + 1]} ${dimension === 2 ? 0 : vertices[3 * i + 2]}`,
  );
  return { points, polygons };
}

function linesOf(polygons: Lists, line: (ring: Int32Array) => string): string[] {
  return Array.from({ length: countOf(polygons) }, (_, i) => line(listAt(polygons, i)));
}

/** A plane mesh, or the boundary of a solid one, as an OFF file. Tags and fields are left out. */
export function writeOff(source: Drawable): string {
  const { points, polygons } = polygonsOf(source);
  return [
    "OFF",
    `${points.length} ${countOf(polygons)} 0`,
    ...points,
    ...linesOf(polygons, (ring) => `${ring.length} ${ring.join(" ")}`),
    "",
  ].join("\n");
}

/** A plane mesh, or the boundary of a solid one, as an OBJ file. Tags and fields are left out. */
export function writeObj(source: Drawable): string {
  const { points, polygons } = polygonsOf(source);
  return [
    ...points.map((point) => `v ${point}`),
    ...linesOf(polygons, (ring) => `f ${ring.map((vertex) => vertex + 1).join(" ")}`),
    "",
  ].join("\n");
}
