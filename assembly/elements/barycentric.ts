import { evaluateAnywhere } from "../basis/boundary";
import { evaluateInside } from "../basis/families";
import { Family, Prior, recipeOf } from "../basis/recipe";
import { Doubles, none } from "../dense/arrays";
import { releaseScratch, scratch, scratchMark } from "../dense/scratch";
import { cellPolygon, Polygon } from "../geometry/polygon";
import { openOnPolygon, Pieces } from "../quadrature/polygon";
import { References } from "../quadrature/reference";
import { Rule } from "../quadrature/rule";
import { Batch, Purpose } from "../table/batch";
import { Integration, makeConsistent } from "../table/consistency";
import { Status } from "../table/status";
import { Table } from "../table/table";

/** [vertex][axis] */
export function meanGradients(polygon: Polygon): Doubles {
  const means = scratch(2 * polygon.size);
  for (let a = 0; a < polygon.size; a++) {
    means[2 * a] = polygon.meanGradientX(a);
    means[2 * a + 1] = polygon.meanGradientY(a);
  }
  return means;
}

/** A mapped rule misses the area slightly, and consistency needs it exactly. */
function matchArea(table: Table, area: f64, integration: Integration): void {
  if (integration == Integration.Plain) return;
  let sum: f64 = 0;
  for (let q = 0; q < table.count; q++) sum += table.weights[q];
  for (let q = 0; q < table.count; q++) table.weights[q] *= area / sum;
}

/** Linear elements whose shape functions are a family of barycentric coordinates. */
export function tabulateBarycentric(
  batch: Batch,
  family: Family,
  prior: Prior,
  beta: f64,
  pieces: Pieces,
  rule: Rule,
  integration: Integration,
): Status {
  const recipe = recipeOf(family, 1, prior, beta);
  const isMapped = pieces == Pieces.Reference && batch.purpose != Purpose.Samples;
  const references = isMapped ? References.of(batch, rule) : none<References>(),
    mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const polygon = cellPolygon(batch.cells, batch.items[i]);
    const table = isMapped ? references.open(batch, i, polygon) : openOnPolygon(batch, i, polygon, pieces, rule);
    if (isMapped) matchArea(table, polygon.area, integration);
    const found =
      batch.purpose == Purpose.Samples
        ? evaluateAnywhere(recipe, polygon, table)
        : (isMapped && family == Family.Laplace) || evaluateInside(recipe, polygon, table);
    if (!found) return batch.fail(i, Status.Diverged);
    if (batch.forAssembly) makeConsistent(batch, table, meanGradients(polygon), polygon.area, integration);
    releaseScratch(mark);
  }
  return Status.Done;
}
