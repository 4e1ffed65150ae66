// Zipped elements (Berrone et al. 2025): Lagrange triangles on a fan, where each virtual node takes its value from the
// least-squares polynomial through the coarse ones. Fine nodes are numbered as src/elements/zipped-nodes.ts describes.
import { lagrangeTriangle, triangleNodes } from "../basis/lagrange";
import { inertiaFrame, monomialCount, monomials } from "../basis/monomials";
import { Doubles, Ints, none } from "../dense/arrays";
import { combineRows } from "../dense/combine";
import { factorQr } from "../dense/qr";
import { releaseScratch, scratch, scratchInts, scratchMark } from "../dense/scratch";
import { dot2 } from "../dense/simd";
import { Fan, fanOf } from "../geometry/fan";
import { cellPolygon, Polygon } from "../geometry/polygon";
import { placeOnTriangle } from "../quadrature/polygon";
import { Rule } from "../quadrature/rule";
import { Batch, Purpose } from "../table/batch";
import { isWellConditioned } from "../table/hierarchy";
import { scratchTable, tableOnRule } from "../table/scratch-table";
import { Status } from "../table/status";
import { Table } from "../table/table";

/** The fine node at step m along a ring in triangle a. The step m = ring is the next triangle's first. @inline */
function fineNode(n: i32, a: i32, ring: i32, m: i32): i32 {
  const place = a * ring + m;
  return ring == 0 ? 0 : 1 + ((n * ring * (ring - 1)) >> 1) + (place == n * ring ? 0 : place);
}

/** For each fine node: its function if it is coarse, and else `size` plus its number among the virtual ones. */
function numberFineNodes(n: i32, order: i32, size: i32, kept: Ints): Ints {
  const count = fineNode(n, 0, order + 1, 0),
    numbers = scratchInts(count);
  numbers.fill(count, -1);
  for (let a = 0; a < n; a++)
    for (let m = 0; m < order; m++) numbers[fineNode(n, a, order, m)] = m == 0 ? a : n + a * (order - 1) + m - 1;
  for (let k = n * order; k < size; k++) numbers[kept[k - n * order]] = k;
  for (let node = 0, next = size; node < count; node++) if (numbers[node] < 0) numbers[node] = next++;
  return numbers;
}

/**
 * Every function at every fine node, as [number][function]. At the virtual nodes it is the W of least norm with
 * D W = V, where D and V hold the monomials at the coarse and virtual nodes. Absent if D lacks full rank.
 */
function fineValues(polygon: Polygon, fan: Fan, order: i32, size: i32, numbers: Ints): Doubles {
  const n = polygon.size,
    count = fineNode(n, 0, order + 1, 0),
    coarse = scratchTable(0, size),
    tied = scratchTable(0, count - size),
    step = 1 / <f64>order;
  for (let a = 0; a < n; a++) {
    const ax = step * (polygon.x[a] - fan.x),
      ay = step * (polygon.y[a] - fan.y),
      bx = step * (polygon.x[a + 1] - fan.x),
      by = step * (polygon.y[a + 1] - fan.y);
    for (let ring = 0; ring <= order; ring++) {
      for (let m = 0; m < max(ring, 1); m++) {
        const number = numbers[fineNode(n, a, ring, m)],
          set = number < size ? coarse : tied,
          q = number < size ? number : number - size;
        set.coordinate(0)[q] = fan.x + <f64>(ring - m) * ax + <f64>m * bx;
        set.coordinate(1)[q] = fan.y + <f64>(ring - m) * ay + <f64>m * by;
      }
    }
  }
  coarse.pad();
  tied.pad();
  const frame = inertiaFrame(polygon),
    rank = monomialCount(order),
    d = monomials(frame, order, coarse.points, coarse.stride);
  if (size < coarse.stride) for (let m = 0; m < rank; m++) d[m * coarse.stride + size] = 0;
  const qr = factorQr(d, rank, coarse.stride, 1e-9);
  if (qr.rank < rank) return none<Doubles>();
  const weights = qr.minimumNorm(monomials(frame, order, tied.points, tied.stride), tied.stride),
    values = scratch(count * size);
  values.fill(size * size, 0);
  for (let f = 0; f < size; f++) {
    values[f * size + f] = 1;
    for (let q = 0; q < tied.count; q++) values[(size + q) * size + f] = weights[f * tied.stride + q];
  }
  return values;
}

/** Fills the table from point `first` on with the functions in triangle a, at the points of a reference table. */
function fillTriangle(
  table: Table,
  first: i32,
  reference: Table,
  fan: Fan,
  a: i32,
  lattice: Ints,
  numbers: Ints,
  values: Doubles,
): void {
  const size = table.size,
    count = reference.size,
    stride = reference.stride,
    slopes = fan.slopesOf(a),
    mark = scratchMark();
  const local = scratch(size * count),
    gradients = scratch(2 * count * stride);
  for (let node = 0, place = lattice; node < count; node++, place = place.from(3)) {
    const row = values.from(size * numbers[fineNode(fan.last, a, place[1] + place[2], place[2])]),
      byU = reference.gradient(node, 0),
      byV = reference.gradient(node, 1);
    for (let f = 0; f < size; f++) local[f * count + node] = row[f];
    for (let q = 0; q < stride; q += 2) {
      gradients.setPair(2 * node * stride + q, dot2(slopes.twice0, slopes.twice2, byU.pair(q), byV.pair(q)));
      gradients.setPair((2 * node + 1) * stride + q, dot2(slopes.twice1, slopes.twice3, byU.pair(q), byV.pair(q)));
    }
  }
  combineRows(
    table.values.from(first),
    table.stride,
    local,
    count,
    reference.values,
    stride,
    size,
    count,
    reference.count,
  );
  for (let axis = 0; axis < 2; axis++)
    combineRows(
      table.gradient(0, axis).from(first),
      2 * table.stride,
      local,
      count,
      gradients.from(axis * stride),
      2 * stride,
      size,
      count,
      reference.count,
    );
  releaseScratch(mark);
}

function fillSamples(table: Table, fan: Fan, order: i32, numbers: Ints, values: Doubles): void {
  const reference = scratchTable(monomialCount(order), 1),
    lattice = triangleNodes(order),
    mark = scratchMark();
  for (let q = 0; q < table.stride; q++) {
    const x = table.coordinate(0)[q],
      y = table.coordinate(1)[q],
      a = fan.locate(x, y);
    reference.coordinate(0).fill(2, fan.u(a, x, y));
    reference.coordinate(1).fill(2, fan.v(a, x, y));
    lagrangeTriangle(order, reference);
    fillTriangle(table, q, reference, fan, a, lattice, numbers, values);
    releaseScratch(mark);
  }
}

/** `centres` are relative to each cell's first vertex, and `kept` lists the fine nodes that stay inside each. */
export function tabulateZipped(batch: Batch, order: i32, rule: Rule, centres: Doubles, kept: Ints): Status {
  const reference = tableOnRule(monomialCount(order), rule, 0.5),
    lattice = triangleNodes(order);
  lagrangeTriangle(order, reference);
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const cell = batch.items[i],
      polygon = cellPolygon(batch.cells, cell),
      n = polygon.size,
      x = polygon.x,
      y = polygon.y,
      size = batch.cells.nodeCount(cell);
    const fan = fanOf(polygon, x[0] + centres[2 * cell], y[0] + centres[2 * cell + 1], 0, n);
    const numbers = numberFineNodes(n, order, size, kept.from(cell * monomialCount(order - 3))),
      values = fineValues(polygon, fan, order, size, numbers);
    if (!values.exists) return batch.fail(i, Status.IllConditioned);
    if (batch.purpose == Purpose.Samples) {
      fillSamples(batch.openSamples(i, polygon.originX, polygon.originY, 0), fan, order, numbers, values);
    } else {
      const table = batch.open(i, n * rule.count, polygon.originX, polygon.originY, 0);
      for (let a = 0; a < n; a++) {
        placeOnTriangle(table, a * rule.count, rule, fan.x, fan.y, x[a], y[a], x[a + 1], y[a + 1]);
        fillTriangle(table, a * rule.count, reference, fan, a, lattice, numbers, values);
      }
      table.pad();
      // The rows of gradients follow those of values.
      for (let row = 1; table.count < table.stride && row <= 3 * size; row++)
        table.values[row * table.stride - 1] = table.values[row * table.stride - 2];
      if (batch.forAssembly && !isWellConditioned(table, size)) return batch.fail(i, Status.IllConditioned);
    }
    releaseScratch(mark);
  }
  return Status.Done;
}
