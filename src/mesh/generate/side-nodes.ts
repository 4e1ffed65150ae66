import { PolytopalError } from "../../errors.ts";
import { seededRandom } from "../../geometry/random.ts";
import { indicesWhere, ListBuilder, listAt, sequence } from "../../lists.ts";
import { between, checked, integer, kind, type Kind, oneOf, optional, type Shape } from "../../options.ts";
import { besideChord, joined } from "../domain/curves.ts";
import { type Mesh, meshOption, polygonMesh } from "../mesh.ts";
import { inheritLabels } from "../refine/inherit.ts";

export interface SideNodeOptions {
  /** A plane mesh. */
  readonly mesh: Mesh;
  /** The share of its inner edges that get a vertex. Default 0.5. */
  readonly share?: number;
  /** `nearEnds`, the default, puts half of them within 7% of the edge's length from an end, down to 0.1%. */
  readonly placement?: "nearEnds" | "middle";
  /** Default 1. */
  readonly seed?: number;
}

const shape: Shape<SideNodeOptions> = {
  mesh: meshOption,
  share: optional(between(0, 1)),
  placement: optional(oneOf("nearEnds", "middle")),
  seed: optional(integer(0)),
};

/** r⁸ for a uniform r, within (0.001, 0.999), from either end. */
function nearAnEnd(random: () => number): number {
  let place = 0;
  while (!(place > 0.001 && place < 0.999)) place = random() ** 8;
  return random() < 0.5 ? place : 1 - place;
}

/** A mesh with one more vertex on some inner edges, picked at random (Rashid and Sadri 2012). Tags carry over. */
export function sideNodeMesh(options: SideNodeOptions): Mesh {
  const { mesh, share = 0.5, placement = "nearEnds", seed = 1 } = checked("sideNode", shape, options);
  if (mesh.dimension !== 2) throw new PolytopalError("invalid-input", "sideNode.mesh must be plane");
  const random = seededRandom(seed),
    inner = indicesWhere(mesh.facetCount, (facet) => mesh.facetCells[2 * facet + 1] >= 0);
  const vertexOn = new Int32Array(mesh.facetCount).fill(-1),
    added: number[] = [];
  let wanted = Math.round(share * inner.length);
  inner.forEach((facet, k) => {
    if (random() * (inner.length - k) >= wanted) return;
    wanted--;
    const [a, b] = listAt(mesh.facets, facet);
    vertexOn[facet] = mesh.vertexCount + added.length / 2;
    added.push(...besideChord(mesh.vertices, { a, b }, placement === "middle" ? 0.5 : nearAnEnd(random)));
  });
  const cells = new ListBuilder(),
    { offsets, items } = mesh.cells;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (let p = offsets[cell]; p < offsets[cell + 1]; p++) {
      cells.push(items[p]);
      if (vertexOn[mesh.cellFacets.items[p]] >= 0) cells.push(vertexOn[mesh.cellFacets.items[p]]);
    }
    cells.close();
  }
  const pieces = (facet: number): number[][] => {
    const ends = [...listAt(mesh.facets, facet)];
    return vertexOn[facet] < 0 ? [ends] : ends.map((end) => [end, vertexOn[facet]]);
  };
  return inheritLabels(
    polygonMesh(joined(mesh.vertices, added), cells.finish()),
    mesh,
    sequence(mesh.cellCount),
    pieces,
  );
}

export const sideNodeKind: Kind<Mesh> = kind("sideNode", shape, sideNodeMesh);
