/** The quadrature rule and shape functions of one partitioned element. */
import { PolytopalError } from "../../errors.ts";
import { flatten, type Points } from "../../geometry/points.ts";
import { sequence, uniformLists } from "../../lists.ts";
import { polygonMesh } from "../../mesh/mesh.ts";
import type { PlaneRule } from "../../space/quadrature-error.ts";
import { HeapCells } from "../../space/cells.ts";
import { sweep } from "../../space/sweep.ts";
import { partitionedKernels } from "../../wasm/generated/partitioned.ts";
import { Arena } from "../../wasm/heap.ts";
import { discretise } from "../choose.ts";
import type { PartitionedOptions } from "./basis.ts";
import { partitioned } from "./partitioned.ts";

export interface PartitionedRule extends PlaneRule {
  /** The centroids of the quadrature cells, flat. Each macro-cell's central one follows those at its corners. */
  readonly points: Float64Array;
  /** Their areas. */
  readonly weights: Float64Array;
  /** [point][vertex] */
  readonly values: Float64Array;
  /** [point][vertex][axis] */
  readonly gradients: Float64Array;
}

/** The quadrature cells of {@link partitioned} on a simple polygon, with each vertex's function on each. */
export function partitionedRule(polygon: Points, options: PartitionedOptions = {}): PartitionedRule {
  const xy = flatten("polygon", polygon, 2),
    n = xy.length / 2;
  if (n < 3) throw new PolytopalError("invalid-input", `polygon has ${n} corners, and needs 3 or more`);
  const mesh = polygonMesh(xy, uniformLists(sequence(n), n)),
    basis = discretise(partitioned(options), mesh);
  using arena = new Arena();
  const cells = new HeapCells(arena, mesh).address,
    tabulate = basis.tabulate(arena, "stiffness");
  let rule = {} as PartitionedRule;
  const visit = ([batch]: readonly number[]): void => {
    const count = partitionedKernels().pointsInTable(batch);
    const [points, weights, values, gradients] = [2, 1, n, 2 * n].map((size) => arena.doubles(size * count));
    partitionedKernels().exportTable(batch, points, weights, values, gradients);
    rule = { points: points.slice(), weights: weights.slice(), values: values.slice(), gradients: gradients.slice() };
  };
  sweep({ cells, items: sequence(1), purpose: "stiffness", tabulate, visit });
  return rule;
}
