/** The pieces of the control volumes as a mesh. */
import { pick } from "../../geometry/points.ts";
import { ListBuilder, listAt } from "../../lists.ts";
import { type Mesh, polygonMesh } from "../../mesh/mesh.ts";
import { turned } from "../../space/control-volumes.ts";

/** Eight polygons for each rectangle, in the order of its nodes. The vertices are the old ones, two per edge and five per cell. */
export function pieceMesh(mesh: Mesh, corner: number): Mesh {
  const { facets, vertexCount, facetCount, cellCount } = mesh,
    firstInner = vertexCount + 2 * facetCount;
  const vertices = new Float64Array(2 * (firstInner + 5 * cellCount)),
    pieces = new ListBuilder(),
    sides = [0, 1, 2, 3];
  vertices.set(mesh.vertices);
  for (let cell = 0; cell < cellCount; cell++) {
    const corners = listAt(mesh.cells, cell),
      edges = listAt(mesh.cellFacets, cell),
      [x, y, ax, ay, , , bx, by] = pick(mesh.vertices, 2, corners);
    const place = (vertex: number, point: readonly [number, number], turns: number): number => {
      const [u, v] = turned(point, turns);
      vertices.set([x + u * (ax - x) + v * (bx - x), y + u * (ay - y) + v * (by - y)], 2 * vertex);
      return vertex;
    };
    const onEdge = (k: number, end: number): number =>
      place(
        vertexCount + 2 * edges[k] + (facets.items[2 * edges[k]] === corners[k] ? end : 1 - end),
        [end ? 1 - corner : corner, 0],
        k,
      );
    const inner = sides.map((k) => place(firstInner + 5 * cell + k, [corner, corner], k)),
      centre = place(firstInner + 5 * cell + 4, [0.5, 0.5], 0);
    for (const k of sides) pieces.add([corners[k], onEdge(k, 0), inner[k], onEdge((k + 3) % 4, 1)]);
    for (const k of sides) pieces.add([onEdge(k, 0), onEdge(k, 1), inner[(k + 1) % 4], centre, inner[k]]);
  }
  return polygonMesh(vertices, pieces.finish());
}
