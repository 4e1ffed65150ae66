// Polygonal splines of order d (Floater and Lai 2016), from barycentric coordinates φ. For vertex i, l₋, l₀ and l₊ are
// the affine coordinates in the triangle of the vertices i − 1, i and i + 1.
import { coordinatesAnywhere, coordinatesInside, Family } from "../basis/coordinates";
import { combineJets, jetAt, multiplyJets, scratchJets, setLinear, timesMonomials } from "../basis/jets";
import { inertiaFrame } from "../basis/monomials";
import { Doubles, Ints } from "../dense/arrays";
import { addScaled } from "../dense/products";
import { releaseScratch, scratch, scratchMark, scratchZeros } from "../dense/scratch";
import { solveDense } from "../dense/solve";
import { cellPolygon, Polygon } from "../geometry/polygon";
import { openOnPolygon, Pieces } from "../quadrature/polygon";
import { Rule } from "../quadrature/rule";
import { Batch, Purpose } from "../table/batch";
import { correctGradients, edgeFunction } from "../table/correction";
import { energyOf, isWellConditioned, MODAL_ENERGY, orientModes, restoreModes } from "../table/hierarchy";
import { scratchTable } from "../table/scratch-table";
import { Status } from "../table/status";
import { Table } from "../table/table";

/** In the order of BASES in src/elements/spline.ts. */
export const enum SplineBasis {
  Hierarchical,
  Bernstein,
  Nodal,
}

/** The area of the triangle from the point to the vertices a and b, over that of the ear at vertex i. */
function setAffine(table: Table, jet: Doubles, polygon: Polygon, i: i32, a: i32, b: i32): void {
  const x = polygon.x,
    y = polygon.y,
    perEar = 1 / polygon.turn(i - 1, i, i + 1),
    slopeX = (y[a] - y[b]) * perEar,
    slopeY = (x[b] - x[a]) * perEar;
  setLinear(table, jet, -slopeX * x[a] - slopeY * y[a], slopeX, slopeY);
}

function copyFunction(table: Table, a: i32, jet: Doubles): void {
  jet.copy(table.value(a), table.stride);
  jet.from(table.stride).copy(table.gradient(a, 0), 2 * table.stride);
}

/** b / W of Wachspress's weights is a multiple of φ l₋ l₊ at any vertex; the largest ear gives it best. */
function setBubble(table: Table, jet: Doubles, polygon: Polygon): void {
  const factor = scratchJets(table, 1);
  let i = 0;
  for (let a = 1; a < polygon.size; a++) if (polygon.turn(a - 1, a, a + 1) > polygon.turn(i - 1, i, i + 1)) i = a;
  copyFunction(table, i, jet);
  for (let a = i - 1; a <= i; a++) {
    setAffine(table, factor, polygon, i, a, a + 1);
    multiplyJets(table, jet, jet, factor);
  }
}

/**
 * The paper's basis as jets, from a table that holds the φ. Vertex i has φ l₀^(d − 1), and gives C(d − 1, k) φ l₀^(d − 1 − k)
 * times l₊^k or l₋^k to the function k steps along the edge after or before it. Then come the bubbles.
 */
function bernsteinJets(table: Table, polygon: Polygon, order: i32, size: i32): Doubles {
  const n = polygon.size,
    length = 3 * table.stride,
    jets = scratchJets(table, size),
    powers = scratchJets(table, order);
  const factor = scratchJets(table, 1),
    power = scratchJets(table, 1),
    term = scratchJets(table, 1);
  jets.fill(size * length, 0);
  for (let i = 0; i < n; i++) {
    copyFunction(table, i, powers);
    setAffine(table, factor, polygon, i, i + 1, i - 1);
    for (let k = 1; k < order; k++) multiplyJets(table, jetAt(table, powers, k), jetAt(table, powers, k - 1), factor);
    jetAt(table, jets, i).copy(jetAt(table, powers, order - 1), length);
    for (let back = 0; back < 2; back++) {
      setAffine(table, factor, polygon, i, i - 1 + back, i + back);
      power.copy(factor, length);
      for (let k = 1, binomial = order - 1; k < order; k++, binomial = (binomial * (order - k)) / k) {
        const place = back
          ? edgeFunction(polygon, order, (i + n - 1) % n, order - k + 1)
          : edgeFunction(polygon, order, i, k + 1);
        multiplyJets(table, term, jetAt(table, powers, order - 1 - k), power);
        addScaled(jetAt(table, jets, place), <f64>binomial, term, length);
        if (k + 1 < order) multiplyJets(table, power, power, factor);
      }
    }
  }
  if (order < 3) return jets;
  setBubble(table, jetAt(table, jets, n * order), polygon);
  timesMonomials(table, inertiaFrame(polygon), order - 3, jetAt(table, jets, n * order));
  return jets;
}

/** [function][jet], from each edge function's Bernstein coefficients. */
function edgeCoefficients(polygon: Polygon, order: i32, size: i32, bernstein: Doubles): Doubles {
  const coefficients = scratchZeros(size * size);
  for (let a = 0; a < size; a++) coefficients[a * size + a] = 1;
  for (let edge = 0; edge < polygon.size; edge++) {
    for (let k = 0; k <= order; k++) {
      const row = coefficients.from(size * edgeFunction(polygon, order, edge, k));
      row.from(edgeFunction(polygon, order, edge, 2)).copy(bernstein.from(k * (order + 1) + 2), order - 1);
    }
  }
  return coefficients;
}

/**
 * Adds bubbles so that at the inner nodes each function is 0, or 1 at its own. Hierarchical vertex functions equal φ
 * there instead, and so reproduce linear fields alone.
 */
function fitInnerNodes(
  coefficients: Doubles,
  polygon: Polygon,
  order: i32,
  size: i32,
  basis: SplineBasis,
  points: Doubles,
): bool {
  const outer = polygon.size * order,
    inner = size - outer,
    nodes = scratchTable(size, inner);
  for (let q = 0; q < inner; q++) {
    nodes.coordinate(0)[q] = points[2 * q] - polygon.originX;
    nodes.coordinate(1)[q] = points[2 * q + 1] - polygon.originY;
  }
  nodes.pad();
  coordinatesInside(Family.Wachspress, polygon, nodes);
  const wanted = scratchZeros(inner * size),
    bubbles = scratch(inner * inner);
  for (let q = 0; q < inner; q++) {
    for (let a = 0; basis == SplineBasis.Hierarchical && a < polygon.size; a++)
      wanted[q * size + a] = nodes.value(a)[q];
    wanted[q * size + outer + q] = 1;
  }
  combineJets(nodes, size, coefficients, bernsteinJets(nodes, polygon, order, size), size);
  for (let q = 0; q < inner; q++) {
    for (let a = 0; a < outer; a++) wanted[q * size + a] -= nodes.value(a)[q];
    for (let b = 0; b < inner; b++) bubbles[q * inner + b] = nodes.value(outer + b)[q];
  }
  if (!solveDense(bubbles, inner, wanted, size)) return false;
  for (let a = 0; a < size; a++)
    for (let b = 0; b < inner; b++) coefficients[a * size + outer + b] = wanted[b * size + a];
  return true;
}

/**
 * `bernstein` has the coefficients of each function of an edge, `innerPoints` the place of each node inside a cell, and
 * `edgeFlags` an entry for each edge of each cell. Gradients are corrected if `traces` are given on the `line` rule.
 */
export function tabulateSpline(
  batch: Batch,
  family: Family,
  order: i32,
  basis: SplineBasis,
  bernstein: Doubles,
  innerPoints: Doubles,
  edgeFlags: Ints,
  rule: Rule,
  line: Rule,
  traces: Doubles,
): Status {
  const mark = scratchMark(),
    isSampled = batch.purpose == Purpose.Samples,
    isHierarchical = basis == SplineBasis.Hierarchical;
  for (let i = 0; i < batch.count; i++) {
    const cell = batch.items[i],
      polygon = cellPolygon(batch.cells, cell),
      n = polygon.size,
      edges = edgeFlags.from(batch.cells.vertexOffsets[cell]);
    const table = openOnPolygon(batch, i, polygon, Pieces.Fan, rule),
      size = table.size,
      inner = size - n * order;
    const coefficients = edgeCoefficients(polygon, order, size, bernstein);
    if (
      inner > 0 &&
      basis != SplineBasis.Bernstein &&
      !fitInnerNodes(coefficients, polygon, order, size, basis, innerPoints.from(2 * inner * cell))
    )
      return batch.fail(i, Status.IllConditioned);
    if (!(isSampled ? coordinatesAnywhere(family, polygon, table) : coordinatesInside(family, polygon, table)))
      return batch.fail(i, Status.Diverged);
    const jets = bernsteinJets(table, polygon, order, size);
    combineJets(table, size, coefficients, jets, size);
    if (batch.forAssembly) {
      if (!(energyOf(table, jets.from(table.stride), 3 * table.stride, size) < MODAL_ENERGY))
        return batch.fail(i, Status.IllConditioned);
      if (!isWellConditioned(table, isHierarchical ? n : size)) return batch.fail(i, Status.IllConditioned);
      if (traces.exists && !correctGradients(table, polygon, order, line, traces))
        return batch.fail(i, Status.IllConditioned);
    }
    if (isHierarchical && isSampled) restoreModes(table, polygon, order);
    if (isHierarchical) orientModes(table, n, order, edges);
    releaseScratch(mark);
  }
  return Status.Done;
}
