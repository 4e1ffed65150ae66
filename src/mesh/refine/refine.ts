import { PolytopalError } from "../../errors.ts";
import { type Coefficient, evaluateFields, field, POSITIVE } from "../../expression/field.ts";
import { toleranceOf } from "../../geometry/points.ts";
import { indicesWhere } from "../../lists.ts";
import { checked, coefficient, flag, integer, kind, type Kind, optional, points, type Shape } from "../../options.ts";
import { checkCellCount } from "../generate/sides.ts";
import { cellCentres, type Mesh, meshOption, type Predicate } from "../mesh.ts";
import { splitCells } from "./split.ts";

export interface RefinementRule {
  /** Splits the cells at whose centre or at one of whose vertices this holds. */
  readonly where?: Predicate;
  /** Splits cells until the root of their area is at most this, at their centre and vertices. */
  readonly size?: Coefficient;
  /** How many times a cell may be split. Default 1, and 20 with `size`. */
  readonly levels?: number;
  /** Splits neighbours too, so that no side gets more than one hanging node. Default true. */
  readonly balance?: boolean;
}

export interface RefineOptions extends RefinementRule {
  readonly mesh: Mesh;
  /** The numbers of the cells to split once. Without these, `where` or `size`, all are split. */
  readonly cells?: ArrayLike<number>;
}

export const ruleShape: Shape<RefinementRule> = {
  where: optional(coefficient),
  size: optional(coefficient),
  levels: optional(integer(0, 40)),
  balance: optional(flag),
};
const shape: Shape<RefineOptions> = { mesh: meshOption, cells: optional(points), ...ruleShape };

export function checkRefinable({ dimension }: Mesh): void {
  if (dimension !== 2)
    throw new PolytopalError("unsupported", "only plane meshes can be refined; generate a finer 3D mesh instead");
}

/** Below this area, a cell's halves would be lost in the round-off of its coordinates. */
export function leastArea(mesh: Mesh): number {
  return (1e4 * toleranceOf(mesh.bounds, 0)) ** 2;
}

/** Whether a test holds for a field's value at a cell's centre or at any of its vertices. */
function anywhere(
  mesh: Mesh,
  place: string,
  given: Coefficient,
  isPositive: boolean,
): (cell: number, test: (value: number) => boolean) => boolean {
  const fields = [field(place, given, isPositive ? POSITIVE : undefined)],
    { offsets, items } = mesh.cells;
  const atCentres = evaluateFields(fields, cellCentres(mesh), 2),
    atVertices = evaluateFields(fields, mesh.vertices, 2);
  return (cell, test) =>
    test(atCentres[cell]) ||
    items.subarray(offsets[cell], offsets[cell + 1]).some((vertex) => test(atVertices[vertex]));
}

export function refineByRule(
  call: string,
  start: Mesh,
  { where, size, levels = size === undefined ? 1 : 20, balance = true }: RefinementRule,
): Mesh {
  if (typeof size === "number" && size > 0 && where === undefined)
    checkCellCount(`${call}.size`, Math.floor(Math.min(start.measure / size ** 2, start.cellCount * 4 ** levels)));
  let mesh = start;
  for (let level = 0; level < levels; level++) {
    const holds = where === undefined ? undefined : anywhere(mesh, `${call}.where`, where as Coefficient, false);
    const wants = size === undefined ? undefined : anywhere(mesh, `${call}.size`, size, true),
      floor = leastArea(mesh);
    const chosen = indicesWhere(mesh.cellCount, (cell) => {
      const area = mesh.cellMeasure(cell);
      return (
        area > floor &&
        (holds?.(cell, (value) => value !== 0) ?? true) &&
        (wants?.(cell, (wanted) => area > wanted * wanted * (1 + 1e-9)) ?? true)
      );
    });
    if (chosen.length === 0 && level === 0 && !wants)
      throw new PolytopalError("invalid-input", `${call}.where holds in no cell`);
    if (chosen.length === 0) break;
    checkCellCount(call, mesh.cellCount + chosen.length * (holds || wants ? 3 : 4 ** (levels - level) - 1));
    mesh = splitCells(mesh, chosen, balance);
  }
  return mesh;
}

/** Splits cells of a plane mesh, and keeps its tags. Hanging nodes become vertices of the coarser cell. */
export function refineMesh(options: RefineOptions): Mesh {
  const { mesh, cells, where, size, levels, balance = true } = checked("refine", shape, options);
  checkRefinable(mesh);
  if (!cells) return refineByRule("refine", mesh, options);
  if ((where ?? size ?? levels) !== undefined)
    throw new PolytopalError("invalid-input", "refine.cells cannot be combined with where, size or levels");
  const chosen = Array.from(cells),
    bad = chosen.findIndex((cell) => !(Number.isInteger(cell) && cell >= 0 && cell < mesh.cellCount));
  if (bad >= 0)
    throw new PolytopalError(
      "invalid-input",
      `refine.cells[${bad}] is ${chosen[bad]}, but the cells are numbered from 0 to ${mesh.cellCount - 1}`,
    );
  return splitCells(mesh, chosen, balance);
}

export const refineKind: Kind<Mesh> = kind("refine", shape, refineMesh);
