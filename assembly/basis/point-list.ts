// The coordinates of one polygon at a list of points, for barycentric().
import { Doubles, Ints, none } from "../dense/arrays";
import { releaseScratch, scratchMark } from "../dense/scratch";
import { polygonOf } from "../geometry/polygon";
import { scratchTable } from "../table/scratch-table";
import { Status } from "../table/status";
import { Table } from "../table/table";
import { evaluateAnywhere } from "./boundary";
import { harmonicLength, solveHarmonic } from "./harmonic-polygon";
import { Recipe } from "./recipe";
import { serendipity } from "./serendipity";

/** Tables of about this many values stay in the nearest cache. */
const BLOCK_VALUES = 768;

export function harmonicSize(n: i32, order: i32): i32 {
  return harmonicLength(n, order);
}

export function prepareHarmonic(corners: Doubles, n: i32, order: i32, solution: Doubles): bool {
  return solveHarmonic(polygonOf(corners, none<Ints>(), n), order, solution);
}

/** Writes [point][column] and, if wanted, [point][column][axis]. Gradients are multiplied by `scale`. */
function writeColumns(table: Table, columns: Ints, width: i32, scale: f64, values: Doubles, gradients: Doubles): void {
  for (let a = 0; a < table.size; a++) {
    const value = table.value(a),
      x = table.gradient(a, 0),
      y = table.gradient(a, 1),
      count = table.count;
    for (let q = 0, to = values.from(columns[a]); q < count; q++, to = to.from(width)) to[0] = value[q];
    if (!gradients.exists) continue;
    for (let q = 0, to = gradients.from(2 * columns[a]); q < count; q++, to = to.from(2 * width)) {
      to[0] = scale * x[q];
      to[1] = scale * y[q];
    }
  }
}

/**
 * The corners run counter-clockwise, and are the caller's times `scale`; function a goes to `columns[a]` of `width`.
 * An order above the recipe's asks for serendipity functions.
 */
export function coordinatesOfPoints(
  recipe: Recipe,
  order: i32,
  corners: Doubles,
  n: i32,
  scale: f64,
  points: Doubles,
  count: i32,
  columns: Ints,
  width: i32,
  values: Doubles,
  gradients: Doubles,
): Status {
  const polygon = polygonOf(corners, none<Ints>(), n),
    block = max(16, (BLOCK_VALUES / n) & ~1),
    radial = recipe.radial,
    mark = scratchMark();
  for (let first = 0; first < count; first += block) {
    let table = scratchTable(recipe.order * n, min(block, count - first));
    for (let q = 0, point = points.from(2 * first); q < table.count; q++, point = point.from(2)) {
      table.coordinate(0)[q] = scale * point[0] - polygon.originX;
      table.coordinate(1)[q] = scale * point[1] - polygon.originY;
    }
    table.pad();
    if (radial.exists) recipe.radial = radial.from(2 * n * first);
    const found = evaluateAnywhere(recipe, polygon, table);
    recipe.radial = radial;
    if (recipe.outside >= 0) recipe.outside += first;
    if (!found) return Status.Diverged;
    if (order > recipe.order) {
      const linear = table;
      table = scratchTable(2 * n, linear.count);
      serendipity(polygon, linear, table);
    }
    writeColumns(
      table,
      columns,
      width,
      scale,
      values.from(first * width),
      gradients.exists ? gradients.from(2 * first * width) : gradients,
    );
    releaseScratch(mark);
  }
  return Status.Done;
}

/** The first point of the last list that was outside, or −1. */
export function pointOutside(recipe: Recipe): i32 {
  return recipe.outside;
}

export function newtonSteps(recipe: Recipe): f64 {
  return recipe.steps;
}
