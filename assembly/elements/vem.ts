// Virtual elements of order k ≥ 2 (Beirão da Veiga et al. 2016). The unknowns are the values at the vertices and at the
// inner Lobatto points of the edges, then the means against the orthonormal polynomials q of degree k − 2. The table
// holds the L2 projections of the functions onto degree k, and of their gradients onto degree k − 1.
import { coordinatesAnywhere, Family } from "../basis/coordinates";
import { monomialCount } from "../basis/monomials";
import { Orthonormal, orthonormalMonomials } from "../basis/orthonormal";
import { Doubles, even, none } from "../dense/arrays";
import { combineRows, product, transposed } from "../dense/combine";
import { addScaled, multiplySymmetric, multiplyTransposed } from "../dense/products";
import { releaseScratch, scratch, scratchMark } from "../dense/scratch";
import { factorCholesky, solveCholesky } from "../dense/triangular";
import { cellPolygon, Polygon } from "../geometry/polygon";
import { Rule } from "../quadrature/rule";
import { placeOnFewestTriangles } from "../quadrature/triangles";
import { Batch, Purpose } from "../table/batch";
import { scratchTable } from "../table/scratch-table";
import { Status } from "../table/status";
import { Table } from "../table/table";

/** The nodes on the boundary as a table's points, with normals that are weighted for ∮ · n / area. */
function boundaryNodes(polygon: Polygon, lobatto: Rule): Table {
  const n = polygon.size,
    order = lobatto.count - 1,
    nodes = scratchTable(0, n * order),
    t = lobatto.coordinate(0);
  nodes.normals = scratch(2 * nodes.stride);
  const x = nodes.coordinate(0),
    y = nodes.coordinate(1),
    nx = nodes.normal(0),
    ny = nodes.normal(1),
    perArea = 1 / polygon.area;
  for (let a = 0, node = n; a < n; a++) {
    const normalX = polygon.normalX(a),
      normalY = polygon.normalY(a);
    x[a] = polygon.x[a];
    y[a] = polygon.y[a];
    nx[a] = lobatto.weights[0] * perArea * (polygon.normalX(a - 1) + normalX);
    ny[a] = lobatto.weights[0] * perArea * (polygon.normalY(a - 1) + normalY);
    for (let j = 1; j < order; j++, node++) {
      x[node] = x[a] - t[j] * normalY;
      y[node] = y[a] + t[j] * normalX;
      nx[node] = lobatto.weights[j] * perArea * normalX;
      ny[node] = lobatto.weights[j] * perArea * normalY;
    }
  }
  nodes.pad();
  return nodes;
}

/** The mean of q ∇φ, which is (∮ q φ n − ∫ φ ∇q) / area, as [function][axis][q] in padded rows. */
function gradientProjection(order: i32, size: i32, nodes: Table, atNodes: Doubles, derivatives: Doubles): Doubles {
  const count = monomialCount(order - 1),
    width = even(count),
    result = scratch(2 * size * width);
  for (let a = 0; a < size; a++) {
    const x = result.from(2 * a * width),
      y = x.from(width);
    x[width - 1] = y[width - 1] = 0;
    if (a < nodes.count) {
      const nx = nodes.normal(0)[a],
        ny = nodes.normal(1)[a];
      for (let m = 0; m < count; m++) {
        x[m] = nx * atNodes[m * nodes.stride + a];
        y[m] = ny * atNodes[m * nodes.stride + a];
      }
    } else {
      const slopes = derivatives.from(a - nodes.count);
      for (let m = 0; m < count; m++) {
        x[m] = -slopes[2 * m * width];
        y[m] = -slopes[(2 * m + 1) * width];
      }
    }
  }
  return result;
}

/** Πφ as [function][q], with ∫ ∇(φ − Πφ) · ∇q = 0 and the mean of φ. Absent if round-off would spoil it. */
function energyProjection(
  basis: Orthonormal,
  size: i32,
  firstMoment: i32,
  derivatives: Doubles,
  gradients: Doubles,
): Doubles {
  const m = basis.count - 1,
    length = 2 * even(monomialCount(basis.degree - 1)),
    slopes = derivatives.from(length);
  const gram = scratch(m * m),
    projection = scratch(basis.count * size);
  multiplySymmetric(gram, slopes, slopes, m, length);
  if (!factorCholesky(gram, m, 1e-10)) return none<Doubles>();
  multiplyTransposed(projection.from(size), slopes, m, gradients, size, length);
  solveCholesky(gram, m, projection.from(size), size);
  projection.fill(size, 0);
  projection[firstMoment] = 1;
  return transposed(projection, size, basis.count, size);
}

/** Turns Πφ into the L2 projection: in the enhanced space, φ has the moments of Πφ above degree k − 2. */
function enhance(projection: Doubles, count: i32, size: i32, firstMoment: i32): void {
  for (let a = 0; a < size; a++) {
    projection.from(a * count).fill(size - firstMoment, 0);
    if (a >= firstMoment) projection[a * count + a - firstMoment] = 1;
  }
}

/** A projection minus the function itself at the boundary's nodes, [function][node] in padded rows. */
function excess(projection: Doubles, count: i32, size: i32, nodes: Table, atNodes: Doubles): Doubles {
  const rows = product(projection, atNodes, size, count, nodes.stride);
  for (let a = 0; a < nodes.count; a++) rows[a * nodes.stride + a] -= 1;
  if (nodes.count < nodes.stride) for (let a = 0; a < size; a++) rows[a * nodes.stride + nodes.count] = 0;
  return rows;
}

/**
 * Σ (u − Πu)(v − Πv) over the boundary's nodes. The projected gradient already holds the moments, and short edges cost
 * only a logarithm (Beirão da Veiga, Lovadina and Russo 2017).
 */
function stabilise(batch: Batch, table: Table, area: f64, order: i32, nodes: Table, defects: Doubles): void {
  const n = table.size;
  table.stabilisation = batch.take(n * n);
  multiplySymmetric(table.stabilisation, defects, defects, n, nodes.stride);
  if (batch.purpose != Purpose.Mass) return;
  // Less than a node's own mass, so that the modes that it governs lie above the resolved ones.
  table.massStabilisation = batch.takeZeros(n * n);
  addScaled(table.massStabilisation, area / <f64>(9 * order * nodes.count), table.stabilisation, n * n);
}

/** The Lagrange functions of the boundary's nodes, continued inwards by mean value coordinates, at a table's points. */
function boundaryFunctions(polygon: Polygon, lobatto: Rule, samples: Table): Table {
  const n = polygon.size,
    order = lobatto.count - 1,
    places = lobatto.coordinate(0);
  const functions = scratchTable(n * order, samples.count),
    linear = scratch(n + 1);
  functions.points.copy(samples.points, 2 * samples.stride);
  coordinatesAnywhere(Family.MeanValue, polygon, functions);
  for (let q = 0; q < functions.stride; q++) {
    for (let a = 0; a <= n; a++) linear[a] = functions.value(a % n)[q];
    for (let a = 0, node = n; a < n; a++) {
      const t = max<f64>(0, min<f64>(1, (1 + linear[a + 1] - linear[a]) / 2));
      for (let j = 1; j < order; j++, node++) {
        let value = (linear[a] * linear[a + 1]) / (places[j] * (1 - places[j]));
        for (let m = 1; m < order; m++) if (m != j) value *= (t - places[m]) / (places[j] - places[m]);
        functions.value(node)[q] = value;
        functions.value(a)[q] -= (1 - places[j]) * value;
        functions.value(polygon.next(a))[q] -= places[j] * value;
      }
    }
  }
  return functions;
}

/** Gives sampled projections the functions' own traces, so that probes are continuous and meet Dirichlet data. */
function restoreTraces(table: Table, polygon: Polygon, lobatto: Rule, nodes: Table, defects: Doubles): void {
  const stride = table.stride,
    change = scratch(table.size * stride),
    functions = boundaryFunctions(polygon, lobatto, table);
  combineRows(change, stride, defects, nodes.stride, functions.values, stride, table.size, nodes.count, stride);
  addScaled(table.values, -1, change, table.size * stride);
}

/** `rule` is exact to degree 2k − 2 or more, and `lobatto` has k + 1 points. */
export function tabulateVem(batch: Batch, rule: Rule, lobatto: Rule): Status {
  const mark = scratchMark(),
    order = lobatto.count - 1,
    isSampled = batch.purpose == Purpose.Samples;
  const count = monomialCount(order),
    lower = monomialCount(order - 1);
  for (let i = 0; i < batch.count; i++) {
    const polygon = cellPolygon(batch.cells, batch.items[i]),
      points = (polygon.size - 2) * rule.count;
    const table = isSampled
      ? batch.openSamples(i, polygon.originX, polygon.originY, 0)
      : batch.open(i, points, polygon.originX, polygon.originY, 0);
    const quadrature = isSampled ? scratchTable(0, points) : table,
      size = table.size,
      stride = table.stride;
    table.virtualOrder = order;
    table.edgeRule = lobatto;
    placeOnFewestTriangles(quadrature, polygon, rule);
    const basis = orthonormalMonomials(polygon, quadrature, order, order - 1);
    if (!basis.isSound) return batch.fail(i, Status.Singular);
    const nodes = boundaryNodes(polygon, lobatto),
      atNodes = basis.at(nodes.points, nodes.stride),
      derivatives = basis.derivatives();
    const gradients = gradientProjection(order, size, nodes, atNodes, derivatives);
    const projection = energyProjection(basis, size, nodes.count, derivatives, gradients);
    if (!projection.exists) return batch.fail(i, Status.Singular);
    if (batch.forAssembly)
      stabilise(batch, table, polygon.area, order, nodes, excess(projection, count, size, nodes, atNodes));
    enhance(projection, count, size, nodes.count);
    const atPoints = isSampled ? basis.at(table.points, stride) : basis.values;
    combineRows(table.values, stride, projection, count, atPoints, stride, size, count, stride);
    combineRows(table.gradients, stride, gradients, even(lower), atPoints, stride, 2 * size, lower, stride);
    if (isSampled) restoreTraces(table, polygon, lobatto, nodes, excess(projection, count, size, nodes, atNodes));
    releaseScratch(mark);
  }
  return Status.Done;
}
