// Nodal direct serendipity elements on hexahedra. Cells and facets list their corners first, in logical order.
import { DirectSpace, directSpace, spanningFunctions, Supplement } from "../basis/direct-hexahedron";
import { Doubles, even, Ints, none } from "../dense/arrays";
import { multiplyTransposed } from "../dense/products";
import { releaseScratch, scratch, scratchMark, scratchZeros } from "../dense/scratch";
import { solveDense } from "../dense/solve";
import { Cells } from "../geometry/cells";
import { Hexahedron, hexahedronOf, hexahedronThrough } from "../geometry/hexahedron";
import { vector, Vector, vectorAt } from "../geometry/vector";
import { openAt, placeOnFaceTriangle, placeOnTetrahedron, pointOf, setPoint } from "../quadrature/polyhedron";
import { Rule } from "../quadrature/rule";
import { Batch, Purpose } from "../table/batch";
import { openFace, placeOnBilinear, setNormal } from "../table/faces";
import { Status } from "../table/status";
import { Table } from "../table/table";

/** Adds factor times the value of each spanning function at x to a row. */
function addValues(space: DirectSpace, x: Vector, factor: f64, row: Doubles): void {
  const mark = scratchMark(),
    functions = spanningFunctions(space, x);
  for (let j = 0; j < space.size; j++) row[j] += factor * functions[j].value;
  releaseScratch(mark);
}

/** Orders 1 and 2 are the cubic functions whose differences of the next order vanish on every edge, at four even steps. */
function addEdgeConditions(space: DirectSpace, order: i32, rows: Doubles): void {
  const axes = space.isFace ? 2 : 3,
    hexahedron = space.hexahedron;
  for (let axis = 0; axis < axes; axis++) {
    for (let from = 0; from < 1 << axes; from++) {
      if ((from >> axis) & 1) continue;
      const start = hexahedron.corner(from),
        step = hexahedron
          .corner(from | (1 << axis))
          .minus(start)
          .times(1.0 / 3);
      for (let first = 0; first < 3 - order; first++, rows = rows.from(space.size))
        for (let k = 0, binomial = 1; k <= order + 1; binomial = (-binomial * (order + 1 - k)) / (k + 1), k++)
          addValues(space, start.plus(step.times(first + k)), binomial, rows);
    }
  }
}

/** [node][spanning function], in rows of even length; absent if the nodes do not determine a function. */
function nodalCoefficients(space: DirectSpace, order: i32, table: Table, positions: Doubles): Doubles {
  const m = space.size,
    n = table.size,
    conditions = scratchZeros(m * m),
    solution = scratchZeros(m * n),
    coefficients = scratchZeros(n * even(m));
  for (let a = 0; a < n; a++) {
    addValues(space, vectorAt(positions, table.nodes[a]).minus(space.hexahedron.origin), 1, conditions.from(a * m));
    solution[a * n + a] = 1;
  }
  addEdgeConditions(space, order, conditions.from(n * m));
  if (!solveDense(conditions, m, solution, n)) return none<Doubles>();
  for (let a = 0; a < n; a++) for (let j = 0; j < m; j++) coefficients[a * even(m) + j] = solution[j * n + a];
  return coefficients;
}

function fillTable(space: DirectSpace, order: i32, table: Table, positions: Doubles): bool {
  const coefficients = nodalCoefficients(space, order, table, positions),
    n = table.size,
    width = even(space.size);
  const parts = scratchZeros(4 * width),
    shapes = scratch(4 * n),
    mark = scratchMark();
  for (let q = 0; coefficients.exists && q < table.stride; q++) {
    const functions = spanningFunctions(space, pointOf(table, q));
    for (let j = 0; j < space.size; j++) for (let k = 0; k < 4; k++) parts[k * width + j] = functions[j].parts[k];
    multiplyTransposed(shapes, coefficients, n, parts, 4, width);
    for (let a = 0; a < n; a++) {
      table.value(a)[q] = shapes[4 * a];
      for (let k = 0; k < 3; k++) table.gradient(a, k)[q] = shapes[4 * a + 1 + k];
    }
    releaseScratch(mark);
  }
  return coefficients.exists;
}

/** Smooth functions are polynomials of the reference coordinates, and the others of x on each tetrahedron. */
function openOnHexahedron(batch: Batch, i: i32, space: DirectSpace, rule: Rule): Table {
  const hexahedron = space.hexahedron,
    pieces = space.pieces,
    rows = scratch(9);
  const table = openAt(batch, i, hexahedron.origin, (space.isSmooth ? 1 : pieces.count) * rule.count);
  if (batch.purpose == Purpose.Samples) return table;
  for (let q = 0; space.isSmooth && q < rule.count; q++) {
    const reference = vector(rule.coordinate(0)[q], rule.coordinate(1)[q], rule.coordinate(2)[q]);
    setPoint(table, q, hexahedron.at(reference));
    table.weights[q] = rule.weights[q] * hexahedron.inverseJacobian(reference, rows);
  }
  for (let t = 0; !space.isSmooth && t < pieces.count; t++)
    placeOnTetrahedron(
      table,
      t * rule.count,
      rule,
      pieces.corner(t, 0),
      pieces.corner(t, 1),
      pieces.corner(t, 2),
      pieces.corner(t, 3),
      pieces.volumes[t],
    );
  table.pad();
  return table;
}

/** `isCentral` marks the vertices of the diamonds' central tetrahedra. The rule is on the cube if smooth, else on a tetrahedron. */
export function tabulateDirectHexahedra(
  batch: Batch,
  order: i32,
  supplement: Supplement,
  positions: Doubles,
  isCentral: Ints,
  rule: Rule,
): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const corners = batch.cells.nodesOf(batch.items[i]);
    const space = directSpace(
      hexahedronOf(batch.cells, corners),
      max(order, 3),
      supplement,
      isCentral[corners[0]] != 0,
      false,
    );
    if (!fillTable(space, order, openOnHexahedron(batch, i, space, rule), positions))
      return batch.fail(i, Status.Singular);
    releaseScratch(mark);
  }
  return Status.Done;
}

/** A trace depends on its face alone, so a right prism over the face stands in for the cell. */
function prismOver(facets: Cells, corners: Ints): Hexahedron {
  const origin = vectorAt(facets.coordinates, corners[0]),
    points = scratch(24);
  for (let c = 0; c < 4; c++) vectorAt(points, c).setDifference(vectorAt(facets.coordinates, corners[c]), origin);
  const rise = vectorAt(points, 1).cross(vectorAt(points, 2)).unit().times(vectorAt(points, 3).length);
  for (let c = 0; c < 4; c++) vectorAt(points, 4 + c).copy(vectorAt(points, c).plus(rise));
  return hexahedronThrough(origin, points);
}

/** The same for facets, with a rule on the square if smooth, else on a triangle. */
export function tabulateDirectFaces(
  batch: Batch,
  order: i32,
  supplement: Supplement,
  positions: Doubles,
  isCentral: Ints,
  rule: Rule,
): Status {
  const facets = batch.cells,
    area = vector(0, 0, 0),
    mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const corners = facets.nodesOf(batch.items[i]),
      ring = facets.verticesOf(batch.items[i]),
      prism = prismOver(facets, corners);
    const space = directSpace(prism, max(order, 3), supplement, isCentral[corners[0]] != 0, true);
    const table = openFace(batch, i, prism.origin, (space.isSmooth ? 1 : 2) * rule.count);
    if (space.isSmooth)
      placeOnBilinear(table, rule, prism.corner(0), prism.corner(1), prism.corner(3), prism.corner(2));
    for (
      let t = 0, end = supplement == Supplement.Marching || isCentral[corners[0]] ? 0 : 1;
      !space.isSmooth && t < 2;
      t++
    ) {
      const a = prism.corner(end),
        b = prism.corner(end ^ 3),
        c = prism.corner(end ^ (1 + t));
      area.setArea(a, b, c);
      placeOnFaceTriangle(table, t * rule.count, rule, a, b, c, area.length);
    }
    area.setArea(
      vectorAt(facets.coordinates, ring[0]),
      vectorAt(facets.coordinates, ring[1]),
      vectorAt(facets.coordinates, ring[2]),
    );
    for (let q = 0; q < table.count; q++) setNormal(table, q, area);
    table.pad();
    if (!fillTable(space, order, table, positions)) return batch.fail(i, Status.Singular);
    releaseScratch(mark);
  }
  return Status.Done;
}
