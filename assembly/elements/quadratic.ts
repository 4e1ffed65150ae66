// Elements with a function for each vertex and each edge, which reproduce quadratics.
import { evaluateAnywhere } from "../basis/boundary";
import { evaluateInside } from "../basis/families";
import { Family, Prior, Recipe, recipeOf } from "../basis/recipe";
import { linearTableFor, serendipity } from "../basis/serendipity";
import { Doubles, Ints } from "../dense/arrays";
import { releaseScratch, scratch, scratchInts, scratchMark } from "../dense/scratch";
import { cellPolygon, Polygon, triangulate } from "../geometry/polygon";
import { fanOf, openOnPolygon, Pieces } from "../quadrature/polygon";
import { Rule } from "../quadrature/rule";
import { Batch, Purpose } from "../table/batch";
import { Integration } from "../table/consistency";
import {
  addEdgeMoments,
  addFlux,
  correctGradients,
  makeQuadraticConsistent,
  MOMENTS,
} from "../table/quadratic-consistency";
import { scratchTable } from "../table/scratch-table";
import { Status } from "../table/status";
import { Table } from "../table/table";

/** The first of the two Gauss points on [0, 1]. */
const GAUSS: f64 = 0.21132486540518713;

/** Two Gauss points on each side that two triangles share, taken from the one in which it runs to a lower vertex. */
function openInnerSides(polygon: Polygon, triangles: Ints, count: i32, ends: Ints): Table {
  const n = polygon.size,
    sides = scratchTable(2 * n, 3 * count - n);
  for (let e = 0, q = 0; e < 3 * count; e++) {
    const a = triangles[e],
      b = triangles[e % 3 == 2 ? e - 2 : e + 1];
    if (a < b || (a == n - 1 && b == 0)) continue;
    const x = a == n ? 0 : polygon.x[a],
      y = a == n ? 0 : polygon.y[a];
    ends[q] = a;
    ends[q + 1] = b;
    for (let k = 0; k < 2; k++, q++) {
      sides.coordinate(0)[q] = x + (k == 0 ? GAUSS : 1 - GAUSS) * (polygon.x[b] - x);
      sides.coordinate(1)[q] = y + (k == 0 ? GAUSS : 1 - GAUSS) * (polygon.y[b] - y);
    }
  }
  return sides;
}

/** Adds ∮ φ p n over the inner side from a to b. */
function addSideMoments(moments: Doubles, sides: Table, ends: Ints, a: i32, b: i32): void {
  const x = sides.coordinate(0),
    y = sides.coordinate(1);
  let side = 0;
  while (ends[side] != max(a, b) || ends[side + 1] != min(a, b)) side += 2;
  const scale = (a > b ? 0.5 : -0.5) / (1 - 2 * GAUSS),
    nx = scale * (y[side + 1] - y[side]),
    ny = scale * (x[side] - x[side + 1]);
  for (let f = 0; f < sides.size; f++)
    for (let q = side; q < side + 2; q++) addFlux(moments.from(2 * MOMENTS * f), sides.value(f)[q], x[q], y[q], nx, ny);
}

/** Corrects the gradients on each triangle of the rule by itself (Sukumar 2013). */
function correctByTriangle(recipe: Recipe, polygon: Polygon, table: Table, each: i32): bool {
  const n = polygon.size,
    count = table.count / each,
    triangles = count == n ? fanOf(n) : triangulate(polygon);
  const ends = scratchInts(3 * count),
    sides = openInnerSides(polygon, triangles, count, ends),
    moments = scratch(4 * n * MOMENTS);
  if (!evaluateInside(recipe, polygon, sides)) return false;
  for (let t = 0; t < count; t++) {
    moments.fill(4 * n * MOMENTS, 0);
    for (let k = 0; k < 3; k++) {
      const a = triangles[3 * t + k],
        b = triangles[3 * t + ((k + 1) % 3)];
      if (a < n && b == polygon.next(a)) addEdgeMoments(moments, polygon, a, false);
      else addSideMoments(moments, sides, ends, a, b);
    }
    correctGradients(table, t * each, each, moments);
  }
  return true;
}

/** At order 2 the signed maximum-entropy functions; at order 1, serendipity functions from the family's products. */
export function tabulateQuadratic(
  batch: Batch,
  family: Family,
  order: i32,
  prior: Prior,
  beta: f64,
  pieces: Pieces,
  rule: Rule,
  integration: Integration,
): Status {
  const recipe = recipeOf(family, order, prior, beta),
    isSerendipity = order == 1,
    mark = scratchMark();
  const byTriangle = !isSerendipity && pieces == Pieces.Fan && integration == Integration.Corrected;
  for (let i = 0; i < batch.count; i++) {
    const polygon = cellPolygon(batch.cells, batch.items[i]),
      table = openOnPolygon(batch, i, polygon, pieces, rule);
    const base = isSerendipity ? linearTableFor(table, polygon.size) : table;
    const found =
      batch.purpose == Purpose.Samples
        ? evaluateAnywhere(recipe, polygon, base)
        : evaluateInside(recipe, polygon, base);
    if (!found) return batch.fail(i, Status.Diverged);
    if (isSerendipity) serendipity(polygon, base, table);
    if (batch.forAssembly && !byTriangle) makeQuadraticConsistent(batch, table, polygon, isSerendipity, integration);
    else if (batch.forAssembly && !correctByTriangle(recipe, polygon, table, rule.count))
      return batch.fail(i, Status.Diverged);
    releaseScratch(mark);
  }
  return Status.Done;
}
