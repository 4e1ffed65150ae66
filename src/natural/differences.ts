/** Finite differences on Voronoi cells (Sukumar 2003), as a basis whose tables have their points at the nodes. */
import { nextEdge, previousEdge, triangleOf } from "../geometry/delaunay.ts";
import { signedArea } from "../geometry/polygon.ts";
import { indicesWhere, listAt, type Lists } from "../lists.ts";
import type { Basis } from "../space/basis.ts";
import { HeapCells } from "../space/cells.ts";
import { edgeTrace } from "../space/edge-trace.ts";
import { triangleRule, uploadRule } from "../space/rules.ts";
import { numberNodes } from "../space/space.ts";
import { naturalElementsKernels } from "../wasm/generated/natural-elements.ts";
import { tableKernels } from "../wasm/generated/table.ts";
import { NORM_DEGREE } from "./basis.ts";
import type { NaturalCells } from "./cells.ts";
import { neighboursOfCells } from "./reach.ts";
import { uploadScheme } from "./scheme.ts";
import { cotangent, dotAt, edgesOfNodes, type Triangles } from "./triangles.ts";

/**
 * Each corner's signed part of its node's Voronoi cell. Next to an obtuse triangle on a wall these may leave a node
 * next to nothing; the triangles round such a node are shared out in thirds instead.
 */
export function voronoiShares(mesh: Triangles): Float64Array {
  const { vertices, triangles } = mesh,
    corners = edgesOfNodes(mesh);
  const part = (e: number): number =>
    (cotangent(mesh, e) * dotAt(vertices, triangles[e], triangles[nextEdge(e)], triangles[nextEdge(e)])) / 8;
  const third = (e: number): number => signedArea(vertices, triangles, 3 * triangleOf(e), 3 * triangleOf(e) + 3) / 3;
  const shares = new Float64Array(triangles.length).map((_, e) => part(e) + part(previousEdge(e)));
  const isStarved = (node: number): boolean =>
    listAt(corners, node).reduce((sum, e) => sum + shares[e] - third(e) / 100, 0) < 0;
  const pending = [...indicesWhere(vertices.length / 2, isStarved)];
  for (const node of pending) {
    if (!isStarved(node)) continue;
    for (const e of listAt(corners, node)) {
      shares.fill(third(e), 3 * triangleOf(e), 3 * triangleOf(e) + 3);
      pending.push(triangles[nextEdge(e)], triangles[previousEdge(e)]);
    }
  }
  return shares;
}

/** Only Delaunay neighbours are coupled. Between the nodes, natural neighbours interpolate. */
export function differencesBasis(cells: NaturalCells, blend: number): Basis {
  const { mesh } = cells,
    space = numberNodes(mesh, { vertex: 1 }),
    shares = voronoiShares(cells);
  let neighbours: Lists | undefined;
  return {
    mesh,
    space,
    order: 1,
    isMeshless: true,
    trace: {
      ...edgeTrace(mesh, space),
      // Each end takes the flux through its half of the facet.
      tabulate(arena) {
        const ends = uploadRule(arena, { weights: [0.5, 0.5], coordinates: [[0, 1]] }),
          traces = arena.doublesOf([1, 0, 0, 1]);
        return (batch) => tableKernels().tabulateEdges.job(batch, ends, traces);
      },
    },
    diffusionForm: (isTensor) => (batch) => naturalElementsKernels().differencesForm.job(batch, isTensor),
    tabulate(arena, purpose) {
      if (purpose === "stiffness" || purpose === "mass") {
        const copy = arena.doublesOf(shares);
        return (batch) => naturalElementsKernels().tabulateCorners.job(batch, copy);
      }
      const wide = new HeapCells(arena, mesh, (neighbours ??= neighboursOfCells(cells))),
        rule = uploadRule(arena, triangleRule(NORM_DEGREE));
      const [scheme] = uploadScheme(arena, { mesh: cells, functions: "plain", blend });
      return (batch) => naturalElementsKernels().tabulateBetweenNodes.job(batch, wide.address, scheme, rule);
    },
  };
}
