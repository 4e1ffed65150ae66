import { Frame, frameOf, polynomials } from "../basis/box-polynomials";
import { releaseScratch, scratch, scratchMark } from "../dense/scratch";
import { cellPolygon, Polygon, triangulate } from "../geometry/polygon";
import { placeOnTriangle } from "../quadrature/polygon";
import { Rule } from "../quadrature/rule";
import { Batch, Purpose } from "../table/batch";
import { openFluxes } from "../table/fluxes";
import { Status } from "../table/status";
import { Table } from "../table/table";
import { Settings } from "./settings";

/** Ears are two triangles fewer than a fan, and all the work is in proportion to the points. */
function openOnEars(batch: Batch, i: i32, polygon: Polygon, rule: Rule): Table {
  const ears = triangulate(polygon),
    count = polygon.size - 2,
    x = polygon.x,
    y = polygon.y;
  const table = batch.open(i, count * rule.count, polygon.originX, polygon.originY, 0, !batch.forAssembly);
  for (let t = 0; t < count; t++) {
    const a = ears[3 * t],
      b = ears[3 * t + 1],
      c = ears[3 * t + 2];
    placeOnTriangle(table, t * rule.count, rule, x[a], y[a], x[b], y[b], x[c], y[c]);
  }
  table.pad();
  return table;
}

/** Whether the cell is its own box, where a product rule needs a seventh of the points. */
function fillsBox(polygon: Polygon, frame: Frame): bool {
  return frame.isTensor && polygon.area * frame.maps[0] * frame.maps[4] > 4 - 1e-14;
}

function openOnBox(batch: Batch, i: i32, polygon: Polygon, frame: Frame, rule: Rule): Table {
  const table = batch.open(i, rule.count, polygon.originX, polygon.originY, 0, !batch.forAssembly);
  for (let q = 0; q < rule.count; q++) {
    for (let k = 0; k < 2; k++)
      table.coordinate(k)[q] = (2 * rule.coordinate(k)[q] - 1 - frame.maps[3 * k + 2]) / frame.maps[4 * k];
    table.weights[q] = polygon.area * rule.weights[q];
  }
  table.pad();
  return table;
}

/** The trial functions inside cells: polynomials of degree p − 1 for u and for each component of the flux. */
export function tabulateDpg(batch: Batch, settings: Settings): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const cell = batch.items[i],
      polygon = cellPolygon(batch.cells, cell),
      frame = frameOf(polygon, settings.isTensor);
    const degree = settings.degrees[cell];
    const table =
      batch.purpose == Purpose.Samples
        ? batch.openSamples(i, polygon.originX, polygon.originY, 0)
        : fillsBox(polygon, frame)
          ? openOnBox(batch, i, polygon, frame, settings.boxRule(degree))
          : openOnEars(batch, i, polygon, settings.cellRule(degree));
    const count = frame.size(settings.order - 1),
      stride = table.stride,
      fluxes = openFluxes(batch, table, 2 * count, count);
    const gradients = scratch(2 * count * stride);
    polynomials(frame, settings.order - 1, table.coordinate(0), table.coordinate(1), stride, fluxes.scalars, gradients);
    // Vector 2a + k is polynomial a along axis k.
    for (let a = 0; a < count; a++)
      for (let k = 0; k < 2; k++)
        fluxes.vectors.from((4 * a + 3 * k) * stride).copy(fluxes.scalars.from(a * stride), stride);
    fluxes.divergences.copy(gradients, 2 * count * stride);
    fluxes.settings = changetype<usize>(settings);
    releaseScratch(mark);
  }
  return Status.Done;
}
