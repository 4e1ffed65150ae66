import { formatPoint, PolytopalError } from "../../errors.ts";
import { indicesWhere, listAt, listsOf } from "../../lists.ts";
import { checked, kind, type Kind, type Shape } from "../../options.ts";
import { pointAt } from "../domain/curves.ts";
import { type Domain, domainOption } from "../domain/domain.ts";
import { type Outline, resolutionOf } from "../domain/outline.ts";
import type { Mesh } from "../mesh.ts";
import { refineByRule, type RefinementRule, ruleShape } from "../refine/refine.ts";
import { finishMesh } from "./finish.ts";
import { divisionsOption, divisionsPerAxis, gridTopology, gridVertices } from "./grid.ts";

export interface QuadtreeOptions extends RefinementRule {
  /** A plane domain whose sides, interfaces and slits run along the lines of the first grid. */
  readonly domain: Domain;
  /** The cells of the first grid along each axis of the domain's bounding box, or one number for both. */
  readonly divisions: number | readonly number[];
}

const shape: Shape<QuadtreeOptions> = { domain: domainOption, divisions: divisionsOption, ...ruleShape };

/** The grid's cells that lie in the domain. */
function firstGrid({ bounds }: Domain, outline: Outline, counts: readonly number[]): Mesh {
  const [nx, ny] = counts,
    walls = new Map<number, number[]>(),
    tolerance = resolutionOf(bounds);
  // The label to the right of each vertical side; the cells after it in the row inherit it.
  const labels = new Int32Array(nx * ny).fill(-1);
  const gridPoint = (point: readonly number[]): number[] =>
    point.map((x, k) => {
      const step = (bounds.max[k] - bounds.min[k]) / counts[k],
        index = Math.round((x - bounds.min[k]) / step);
      return Math.abs(bounds.min[k] + index * step - x) <= tolerance ? index : NaN;
    });
  outline.sides.forEach(({ a, b, circle, left, right }, side) => {
    const ends = [a, b].map((end) => pointAt(outline.points, end)),
      [[i0, j0], [i1, j1]] = ends.map(gridPoint);
    if (circle || Number.isNaN(i0 + j0 + i1 + j1) || (i0 !== i1 && j0 !== j1)) {
      const [from, to] = ends.map(formatPoint);
      throw new PolytopalError(
        "invalid-input",
        `quadtree.domain: the side from ${from} to ${to} is not along the lines of a ${nx} by ${ny} grid; change divisions, or use a voronoi mesh`,
      );
    }
    for (let j = Math.min(j0, j1); j <= Math.max(j0, j1); j++) {
      for (let i = Math.min(i0, i1); i <= Math.max(i0, i1); i++)
        walls.set(j * (nx + 1) + i, [...(walls.get(j * (nx + 1) + i) ?? []), side]);
      if (i0 < nx && j < Math.max(j0, j1)) labels[j * nx + i0] = j1 > j0 ? right : left;
    }
  });
  for (let cell = 0; cell < labels.length; cell++)
    if (labels[cell] < 0) labels[cell] = cell % nx === 0 ? 0 : labels[cell - 1];
  const kept = indicesWhere(labels.length, (cell) => labels[cell] > 0),
    { cells } = gridTopology(counts);
  return finishMesh(
    outline,
    gridVertices(bounds, counts),
    listsOf(Array.from(kept, (cell) => listAt(cells, cell))),
    walls,
    (cell) => labels[kept[cell]],
  );
}

/** A grid whose cells are split into four where a rule asks. Hanging nodes are vertices of the coarser cell. */
export function quadtreeMesh(options: QuadtreeOptions): Mesh {
  const { domain, where, size, levels } = checked("quadtree", shape, options);
  if (!domain.outline) throw new PolytopalError("unsupported", "quadtree.domain must be plane");
  const mesh = firstGrid(domain, domain.outline, divisionsPerAxis("quadtree", options));
  return (where ?? size ?? levels) === undefined ? mesh : refineByRule("quadtree", mesh, options);
}

export const quadtreeKind: Kind<Mesh> = kind("quadtree", shape, quadtreeMesh);
