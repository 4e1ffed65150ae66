import { PolytopalError, quote } from "../../errors.ts";
import type { Points } from "../../geometry/points.ts";
import { convexity } from "../../geometry/polygon.ts";
import { listAt } from "../../lists.ts";
import { pointAt } from "../../mesh/domain/curves.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { check, listOf, type Option, points } from "../../options.ts";
import type { Basis } from "../../space/basis.ts";
import { edgeTrace } from "../../space/edge-trace.ts";
import { triangleRule, uploadRule } from "../../space/rules.ts";
import { numberNodes } from "../../space/space.ts";
import { partitionedKernels } from "../../wasm/generated/partitioned.ts";
import { takeMacroCells } from "./given.ts";
import { Plan } from "./plan.ts";
import { splitIntoMacroCells } from "./split.ts";

/**
 * The macro-cells of some cells, each a polygon given by its points: by the cell's number, or from a function of the
 * cell's points and number. Cells without any are split automatically.
 */
export type MacroCells =
  Readonly<Record<number, readonly Points[]>> | ((polygon: number[][], cell: number) => readonly Points[] | undefined);

export interface PartitionedOptions {
  /** Whether each macro-cell has a quadrature cell in its middle, besides those at its corners. Default true. */
  readonly centralCell?: boolean;
  /** How far the central cell starts on the way from the sides to the centroid: ξ, from 0.1 to 0.9. Default 0.5. */
  readonly inset?: number;
  /** The weight of small gradients against small jumps between quadrature cells: β, from 0.1 to 0.9. Default 0.5. */
  readonly smoothness?: number;
  /** Corners wider than this many degrees get two quadrature cells; 125 suits side nodes. Default 180. */
  readonly wideAngle?: number;
  readonly partition?: MacroCells;
}

export const macroCellsOption: Option = listOf(points, 1);

/**
 * Appends a plan for the kernel: the numbers of extra points and of corners; each extra point as (from, to, share) or
 * (−1, x, y); and each macro-cell as its size, its points and the twins of its sides.
 */
function pack(plan: Plan, packed: number[]): void {
  const twins = plan.twins();
  packed.push(plan.extras.length, twins.length);
  plan.extras.forEach(({ from, to, share }, e) =>
    packed.push(from, ...(from < 0 ? pointAt(plan.xy, plan.ring.length + e) : [to, share])),
  );
  for (const ring of plan.macroCells) packed.push(ring.length, ...ring, ...twins.splice(0, ring.length));
}

/** Undefined if the cell is its own macro-cell. */
function planOf({ vertices, cells }: Mesh, cell: number, partition: MacroCells | undefined): Plan | undefined {
  const given =
    typeof partition === "function"
      ? partition(
          Array.from(listAt(cells, cell), (vertex) => pointAt(vertices, vertex)),
          cell,
        )
      : partition?.[cell];
  if (given === undefined && convexity(vertices, cells.items, cells.offsets[cell], cells.offsets[cell + 1]) !== "none")
    return undefined;
  const ring = listAt(cells, cell),
    plan = new Plan(vertices, ring),
    place = `partitioned.partition[${cell}]`;
  if (given !== undefined) {
    check(place, macroCellsOption, given);
    takeMacroCells(place, plan, pointAt(vertices, ring[0]), given);
  } else if (!splitIntoMacroCells(plan))
    throw new PolytopalError(
      "unsupported",
      `cell ${cell} cannot be split into convex parts; give it a partition, or use vem`,
    );
  return plan;
}

export function partitionedBasis(mesh: Mesh, options: PartitionedOptions): Basis {
  const { centralCell = true, inset = 0.5, smoothness = 0.5, wideAngle = 180, partition } = options;
  const stray = Object.keys(typeof partition === "object" ? partition : {}).find(
    (key) => !/^(0|[1-9]\d*)$/.test(key) || Number(key) >= mesh.cellCount,
  );
  if (stray !== undefined)
    throw new PolytopalError(
      "invalid-input",
      `partitioned.partition: ${quote(stray)} is no cell; they are numbered from 0 to ${mesh.cellCount - 1}`,
    );
  const starts = new Int32Array(mesh.cellCount).fill(-1),
    packed: number[] = [];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const plan = planOf(mesh, cell, partition);
    if (!plan) continue;
    starts[cell] = packed.length;
    pack(plan, packed);
  }
  const space = numberNodes(mesh, { vertex: 1 }),
    plans = Float64Array.from(packed);
  const design = [centralCell ? inset : 1, Math.cos((wideAngle * Math.PI) / 180), smoothness] as const;
  return {
    mesh,
    space,
    order: 1,
    trace: edgeTrace(mesh, space),
    tabulate(arena, purpose) {
      // The triangles are so small that degree 4 is ample for norms.
      const rule = uploadRule(arena, triangleRule(purpose === "norms" ? 4 : 2)),
        lists = [arena.intsOf(starts), arena.doublesOf(plans)] as const;
      return (batch) => partitionedKernels().tabulatePartitioned.job(batch, rule, ...lists, ...design);
    },
  };
}
