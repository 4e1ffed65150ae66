/** Cuts a plane mesh along an interface (Vaziri Astaneh et al. 2017). */
import { formatPoint, PolytopalError, refuse } from "../../errors.ts";
import { type Coefficient, evaluateFields, field, type Field } from "../../expression/field.ts";
import { convexity } from "../../geometry/polygon.ts";
import { indicesWhere, listAt } from "../../lists.ts";
import { between, checked, coefficient, kind, type Kind, listOf, optional, type Shape, text } from "../../options.ts";
import { type Mesh, meshOption } from "../mesh.ts";
import { type ChordCut, cutAlongChords, divideCells, type Levels, listEars } from "./chord-cut.ts";
import { findUnresolvedCells, insertHiddenVertices } from "./hidden-interface.ts";
import { leastArea } from "./refine.ts";
import { splitCells } from "./split.ts";

export interface CutOptions {
  readonly mesh: Mesh;
  /** Zero on the interface, negative on one side and positive on the other. Cells are refined until chords follow it. */
  readonly levelSet: Coefficient;
  /** The tags of the negative and the positive side. Default `inside` and `outside`. The cut is tagged `interface`. */
  readonly regions?: readonly string[];
  /** A corner that would be cut off with less than this share of its cell moves onto the interface. Default 0.01. */
  readonly collapse?: number;
}

const shape: Shape<CutOptions> = {
  mesh: meshOption,
  levelSet: coefficient,
  regions: optional(listOf(text, 2, 2)),
  collapse: optional(between(0, 0.05)),
};

/** The cell data that give each cell's parent while the cut is built. */
const PARENT_KEY = "\0parent";
const MAX_ADDED_CELLS = 100_000;

function attachCellIndices(mesh: Mesh): Mesh {
  const values = Float64Array.from({ length: mesh.cellCount }, (_, cell) => cell);
  return mesh.withLabels({ cellData: new Map(mesh.cellData).set(PARENT_KEY, { components: 1, values }) });
}

/** Cuts, checks the sign inside every cell, and refines where it is wrong. */
function resolveInterface(given: Mesh, levelSet: Field, collapse: number): [cut: ChordCut, isRefined: boolean] {
  const levels: Levels = (points) => evaluateFields([levelSet], points, 2);
  const minArea = leastArea(given);
  let mesh = given;
  for (let round = 0; ; round++) {
    const indexed = attachCellIndices(mesh);
    const seeded = round === 0 ? indexed : insertHiddenVertices(indexed, levelSet);
    const cut = cutAlongChords(seeded, levels, collapse, mesh.vertexCount);
    const parents = cut.mesh.cellData.get(PARENT_KEY)?.values ?? [];
    const unresolved = findUnresolvedCells(cut, levelSet).map((cell) => parents[cell]);
    const chosen = unresolved.filter((cell) => indexed.cellMeasure(cell) > minArea);
    if (chosen.length === 0) return [cut, round > 0];
    if (round > 0) mesh = splitCells(mesh, new Set(chosen), true);
    if (mesh.cellCount > 2 * given.cellCount + MAX_ADDED_CELLS)
      throw new PolytopalError(
        "too-large",
        `cut.levelSet has details that ${mesh.cellCount} cells do not resolve, near ${formatPoint(indexed.cellCentre(chosen[0]))}`,
      );
  }
}

/** Splits the cells that an interface crosses, tags both sides and the cut, and keeps the mesh's own tags. */
export function cutMesh(options: CutOptions): Mesh {
  const { mesh: given, levelSet, regions = ["inside", "outside"], collapse = 0.01 } = checked("cut", shape, options);
  if (given.dimension !== 2)
    throw new PolytopalError("unsupported", "only plane meshes can be cut; cut one and extrude it");
  const [{ mesh, sides, seam }, isRefined] = resolveInterface(given, field("cut.levelSet", levelSet), collapse);
  if (new Set(sides).size < 2)
    refuse(`cut.levelSet must change sign in the mesh, but no ${sides[0] ? "negative" : "positive"} part was found`);
  const cellData = new Map(mesh.cellData);
  cellData.delete(PARENT_KEY);
  const cut = mesh.withLabels({
    boundaries: new Map([
      ...mesh.boundaries,
      ["interface", Int32Array.from(new Set([...(mesh.boundaries.get("interface") ?? []), ...seam])).sort()],
    ]),
    regions: new Map([
      ...mesh.regions,
      ...regions.map((tag, side) => [tag, indicesWhere(mesh.cellCount, (cell) => sides[cell] === side)] as const),
    ]),
    cellData,
  });
  // An element that needs strictly convex cells must accept the result if it accepts the given mesh.
  const isStrict = (cell: number): boolean => convexity(given.vertices, listAt(given.cells, cell)) === "strict";
  if (!isRefined || indicesWhere(given.cellCount, isStrict).length < given.cellCount) return cut;
  return divideCells(cut, (ring) =>
    convexity(cut.vertices, ring) === "strict" ? [ring] : listEars(cut.vertices, ring),
  );
}

export const cutKind: Kind<Mesh> = kind("cut", shape, cutMesh);
