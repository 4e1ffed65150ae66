import { PolytopalError, quote } from "../../errors.ts";
import { listAt, sequence } from "../../lists.ts";
import { checked, integer, kind, type Kind, listOf, optional, positive, type Shape, text } from "../../options.ts";
import { type Mesh, meshOption } from "../mesh.ts";
import { inheritedLabels } from "../refine/inherit.ts";
import { ShellBuilder } from "./shell-builder.ts";
import { checkCellCount } from "./sides.ts";

export interface ExtrudedOptions {
  /** A plane mesh. */
  readonly mesh: Mesh;
  /** The solid runs from z = 0 to this. */
  readonly height: number;
  /** The number of equal layers. Default 1. */
  readonly layers?: number;
  /** The tags of the ends at z = 0 and z = height. Default `back` and `front`. */
  readonly tags?: readonly string[];
}

const shape: Shape<ExtrudedOptions> = {
  mesh: meshOption,
  height: positive,
  layers: optional(integer(1)),
  tags: optional(listOf(text, 2, 2)),
};

function prisms(plane: Mesh, height: number, layers: number): Mesh {
  const { vertexCount } = plane,
    vertices = new Float64Array(3 * vertexCount * (layers + 1)),
    builder = new ShellBuilder();
  for (let level = 0, at = 0; level <= layers; level++) {
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      vertices[at++] = plane.vertices[2 * vertex];
      vertices[at++] = plane.vertices[2 * vertex + 1];
      vertices[at++] = height * (level / layers);
    }
  }
  for (let layer = 0; layer < layers; layer++) {
    for (let cell = 0; cell < plane.cellCount; cell++) {
      const low = Array.from(listAt(plane.cells, cell), (vertex) => vertex + layer * vertexCount),
        high = low.map((vertex) => vertex + vertexCount),
        n = low.length;
      builder.add([
        low.toReversed(),
        high,
        ...low.map((_, k) => [low[k], low[(k + 1) % n], high[(k + 1) % n], high[k]]),
      ]);
    }
  }
  return builder.finish(vertices);
}

/** Prisms over the cells of a plane mesh, layer by layer. Its boundaries, regions and cell data run through all layers. */
export function extrudedMesh(options: ExtrudedOptions): Mesh {
  const { mesh: plane, height, layers = 1, tags = ["back", "front"] } = checked("extruded", shape, options),
    { cellCount } = plane;
  if (plane.dimension !== 2) throw new PolytopalError("invalid-input", "extruded.mesh must be plane");
  const taken = tags.find((tag) => plane.boundaries.has(tag));
  if (taken !== undefined)
    throw new PolytopalError(
      "invalid-input",
      `extruded.mesh has a boundary ${quote(taken)} already; name the ends with extruded.tags`,
    );
  checkCellCount("extruded.layers", cellCount * layers);
  const solid = prisms(plane, height, layers);
  const faceOf = (layer: number, cell: number, face: number): number =>
    listAt(solid.cellFacets, layer * cellCount + cell)[face];
  const above = (edge: number): number[] => {
    const cell = plane.facetCells[2 * edge],
      face = 2 + listAt(plane.cellFacets, cell).indexOf(edge);
    return Array.from({ length: layers }, (_, layer) => faceOf(layer, cell, face));
  };
  const boundaries = new Map<string, Int32Array>(
    [...plane.boundaries].map(([tag, edges]) => [tag, Int32Array.from([...edges].flatMap(above)).sort()]),
  );
  tags.forEach((tag, end) =>
    boundaries.set(
      tag,
      Int32Array.from([
        ...(boundaries.get(tag) ?? []),
        ...sequence(cellCount).map((cell) => faceOf(end * (layers - 1), cell, end)),
      ]),
    ),
  );
  return solid.withLabels({
    ...inheritedLabels(
      plane,
      sequence(solid.cellCount).map((cell) => cell % cellCount),
    ),
    boundaries,
  });
}

export const extrudedKind: Kind<Mesh> = kind("extruded", shape, extrudedMesh);
