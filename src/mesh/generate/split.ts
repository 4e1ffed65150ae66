import { PolytopalError } from "../../errors.ts";
import { vertexMean } from "../../geometry/polyhedron.ts";
import { countOf, IntBuffer, listAt, sizeAt } from "../../lists.ts";
import { checked, kind, type Kind, type Shape } from "../../options.ts";
import { HEXAHEDRON_SIDES } from "../hexahedra.ts";
import { type Mesh, meshOption } from "../mesh.ts";
import { findEdges } from "../polyhedra.ts";
import { badCell } from "../topology.ts";
import { inheritedLabels } from "../refine/inherit.ts";
import { ShellBuilder } from "./shell-builder.ts";
import { checkCellCount } from "./sides.ts";

export interface SplitOptions {
  /** A solid mesh in which three faces of a cell meet at each of its vertices, as in tetrahedra, hexahedra and prisms. */
  readonly mesh: Mesh;
}

const shape: Shape<SplitOptions> = { mesh: meshOption };

/** A face at a vertex: its centre, and the midpoints of the edges that leave and enter the vertex, seen from outside. */
type Wing = readonly [centre: number, leaving: number, entering: number];

/** One hexahedron at each corner of each cell, through the centres of its edges, its faces and itself. Tags carry over. */
export function splitMesh(options: SplitOptions): Mesh {
  const { mesh } = checked("split", shape, options),
    { facets, vertexCount, facetCount, cellCount } = mesh;
  if (mesh.dimension !== 3) throw new PolytopalError("invalid-input", "split.mesh must be 3D");
  checkCellCount("split.mesh", mesh.cells.items.length);
  const { edges, facetEdges } = findEdges(facets, vertexCount),
    firstFace = vertexCount + countOf(edges),
    firstCell = firstFace + facetCount;
  const vertices = new Float64Array(3 * (firstCell + cellCount)),
    builder = new ShellBuilder(),
    parents = new IntBuffer();
  vertices.set(mesh.vertices);
  for (const [lists, first] of [
    [edges, vertexCount],
    [facets, firstFace],
    [mesh.cells, firstCell],
  ] as const)
    for (let i = 0; i < countOf(lists); i++)
      vertices.set(vertexMean(mesh.vertices, 3, listAt(lists, i)), 3 * (first + i));
  const wingAt = (facet: number, k: number, looksOut: boolean): Wing => {
    const [after, before] = [k, k - 1].map((edge) => vertexCount + (listAt(facetEdges, facet).at(edge) as number));
    return looksOut ? [firstFace + facet, after, before] : [firstFace + facet, before, after];
  };
  for (let cell = 0; cell < cellCount; cell++) {
    for (const vertex of listAt(mesh.cells, cell)) {
      const wings = [...listAt(mesh.cellFacets, cell)].flatMap((facet) => {
        const k = listAt(facets, facet).indexOf(vertex);
        return k < 0 ? [] : [wingAt(facet, k, mesh.facetCells[2 * facet] === cell)];
      });
      if (wings.length !== 3)
        throw badCell(cell, `has ${wings.length} faces at vertex ${vertex}; splitting into hexahedra needs 3`);
      const [uv, v, u] = wings[0],
        [[uw, , w], [vw]] = wings[1][1] === u ? [wings[1], wings[2]] : [wings[2], wings[1]];
      const corners = [vertex, u, v, uv, w, uw, vw, firstCell + cell];
      builder.add(HEXAHEDRON_SIDES.map((side) => side.map((c) => corners[c])));
      parents.push(cell);
    }
  }
  const solid = builder.finish(vertices);
  const quarters = (facet: number): number[] =>
    Array.from({ length: sizeAt(facets, facet) }, (_, k) =>
      solid.findFacet([listAt(facets, facet)[k], ...wingAt(facet, k, true)]),
    );
  const boundaries = new Map(
    [...mesh.boundaries].map(([tag, own]) => [tag, Int32Array.from([...own].flatMap(quarters)).sort()]),
  );
  return solid.withLabels({ ...inheritedLabels(mesh, parents.finish()), boundaries });
}

export const splitKind: Kind<Mesh> = kind("split", shape, splitMesh);
