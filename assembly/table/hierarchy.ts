// Steps for tables that list a polygon's vertex functions, then order − 1 on each edge, then those inside.
import { legendre } from "../basis/jacobi";
import { Doubles, Ints, none } from "../dense/arrays";
import { scratch } from "../dense/scratch";
import { addMul, dot2, splat, total } from "../dense/simd";
import { scale } from "../dense/triangular";
import { Polygon } from "../geometry/polygon";
import { edgeFunction } from "./correction";
import { Table } from "./table";

/** What `edgeFlags` in src/space/edge-trace.ts says of each edge of a cell. */
export const enum EdgeFlag {
  Reversed = 1,
  Named = 2,
}

/** Turns edge modes that run counter-clockwise into those of the mesh's edges: the odd ones change sign. */
export function orientModes(table: Table, vertices: i32, order: i32, edges: Ints): void {
  for (let a = 0; a < vertices; a++) {
    for (let j = 1; edges[a] & EdgeFlag.Reversed && j + 1 < order; j += 2) {
      scale(table.value(vertices + a * (order - 1) + j), -1, table.stride);
      scale(table.gradient(vertices + a * (order - 1) + j, 0), -1, 2 * table.stride);
    }
  }
}

/** A smooth field is the small difference of nodal functions, and loses about ε times their energy. */
const NODAL_ENERGY: f64 = 1e8;
/** Where only a function's own round-off counts, or that of its coefficient, the loss is ε times the root of its energy. */
export const MODAL_ENERGY: f64 = 1e16;

/** The sum of ∫ |∇φ|² over `count` functions, whose pairs of gradient rows are `step` apart. The limits leave seven digits. */
export function energyOf(table: Table, gradients: Doubles, step: i32, count: i32): f64 {
  let energy = splat(0);
  for (let a = 0; a < count; a++) {
    const x = gradients.from(a * step),
      y = x.from(table.stride);
    for (let q = 0; q < table.stride; q += 2)
      energy = addMul(energy, table.weights.pair(q), dot2(x.pair(q), y.pair(q), x.pair(q), y.pair(q)));
  }
  return total(energy);
}

/** Whether the first `count` functions of a table, which carry values, are tame enough. */
export function isWellConditioned(table: Table, count: i32): bool {
  return energyOf(table, table.gradients, 2 * table.stride, count) < NODAL_ENERGY;
}

/** The same for the modes of each edge that may get Dirichlet data. Elsewhere their size does no harm. */
export function canBeHeld(table: Table, vertices: i32, order: i32, edges: Ints): bool {
  for (let a = 0; a < vertices; a++) {
    const energy = energyOf(table, table.gradient(vertices + a * (order - 1), 0), 2 * table.stride, order - 1);
    if (!(energy < (edges[a] & EdgeFlag.Named ? MODAL_ENERGY : Infinity))) return false;
  }
  return true;
}

/**
 * Gives sampled hierarchical functions their exact traces at points on the boundary. The modes of a short edge are
 * huge inside the cell, and their formula leaves a round-off to match.
 */
export function restoreModes(table: Table, polygon: Polygon, order: i32): void {
  const roundOff = 4e-16 * (polygon.diameter() + abs(polygon.originX) + abs(polygon.originY)),
    modes = scratch(order);
  for (let edge = 0; edge < polygon.size; edge++) {
    const nx = polygon.normalX(edge),
      ny = polygon.normalY(edge),
      length = polygon.edgeLength(edge);
    for (let q = 0; q < table.count; q++) {
      const x = table.coordinate(0)[q] - polygon.x[edge],
        y = table.coordinate(1)[q] - polygon.y[edge],
        t = (y * nx - x * ny) / (length * length);
      if (abs(x * nx + y * ny) > roundOff * length || t < -1e-12 || t > 1 + 1e-12) continue;
      legendre(order - 2, 2 * t - 1, modes, none<Doubles>());
      for (let a = 0; a < table.size; a++) table.value(a)[q] = 0;
      for (let k = 0; k <= order; k++)
        table.value(edgeFunction(polygon, order, edge, k))[q] =
          k == 0 ? 1 - t : k == 1 ? t : 4 * t * (1 - t) * modes[k - 2];
    }
  }
}
