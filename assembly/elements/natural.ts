// Natural elements (Sukumar, Moran and Belytschko 1998). A cell is a Delaunay triangle, and its nodes are all the
// natural neighbours that its points have.
import { Doubles, Ints } from "../dense/arrays";
import { releaseScratch, scratch, scratchMark, scratchZeros } from "../dense/scratch";
import { Cells } from "../geometry/cells";
import { lengthOf } from "../geometry/polygon";
import { correctDerivatives } from "../natural/correction";
import { Functions, Scheme } from "../natural/scheme";
import { Shapes } from "../natural/shapes";
import { placeOnTriangle } from "../quadrature/polygon";
import { Rule } from "../quadrature/rule";
import { Batch, Purpose } from "../table/batch";
import { scratchTable } from "../table/scratch-table";
import { Status } from "../table/status";
import { Table } from "../table/table";

/** Writes the functions at a table's points, which lie in the triangle and are relative to the cavity's origin. */
function fill(table: Table, shapes: Shapes, triangle: i32): bool {
  const rows = table.size * table.stride,
    nodes = table.nodes;
  table.values.fill(rows, 0);
  table.gradients.fill(2 * rows, 0);
  if (table.hessians.exists) table.hessians.fill(3 * rows, 0);
  for (let q = 0; q < table.stride; q += 2) {
    if (!shapes.evaluate(triangle, table.coordinate(0).pair(q), table.coordinate(1).pair(q))) return false;
    for (let k = 0; k < shapes.count; k++) {
      let a = 0;
      while (a < table.size && nodes[a] != shapes.numbers[k]) a++;
      // The table leaves out functions that vanish on it, up to round-off.
      if (a == table.size) continue;
      const jet = shapes.jets.at(k);
      table.value(a).addPair(q, jet.value);
      table.gradient(a, 0).addPair(q, jet.x);
      table.gradient(a, 1).addPair(q, jet.y);
      if (!table.hessians.exists) continue;
      table.hessian(a, 0).addPair(q, jet.xx);
      table.hessian(a, 1).addPair(q, jet.yy);
      table.hessian(a, 2).addPair(q, jet.xy);
    }
  }
  return true;
}

/** Makes a triangle's first corner the cavity's origin, and writes its corners relative to that. */
function centreOn(shapes: Shapes, triangle: i32, x: Doubles, y: Doubles): Doubles {
  const mesh = shapes.scheme.mesh,
    origin = mesh.pointAt(4 * triangle);
  shapes.cavity.originX = origin[0];
  shapes.cavity.originY = origin[1];
  for (let k = 0; k < 3; k++) {
    x[k] = mesh.pointAt(4 * triangle + k)[0] - origin[0];
    y[k] = mesh.pointAt(4 * triangle + k)[1] - origin[1];
  }
  return origin;
}

/** Places a line rule on edge k of a triangle, as the table's points from `first` on, with their normals. */
function placeOnEdge(table: Table, first: i32, rule: Rule, x: Doubles, y: Doubles, k: i32): void {
  const dx = x[(k + 1) % 3] - x[k],
    dy = y[(k + 1) % 3] - y[k],
    length = lengthOf(dx, dy);
  for (let q = 0; q < rule.count; q++) {
    table.coordinate(0)[first + q] = x[k] + rule.coordinate(0)[q] * dx;
    table.coordinate(1)[first + q] = y[k] + rule.coordinate(0)[q] * dy;
    table.weights[first + q] = rule.weights[q] * length;
  }
  table
    .normal(0)
    .from(first)
    .fill(table.stride - first, dy / length);
  table
    .normal(1)
    .from(first)
    .fill(table.stride - first, -dx / length);
}

/** The corner nearest to the crack tip of a table's enriched nodes, or −1 if it has none. */
function cornerAtTip(scheme: Scheme, table: Table, x: Doubles, y: Doubles): i32 {
  if (scheme.functions != Functions.Enriched) return -1;
  for (let a = 0; a < table.size; a++) {
    const node = table.nodes[a];
    if (node >= scheme.mesh.nodeCount || scheme.extras[node] < 0) continue;
    const tipX = scheme.vectors[3 * node] - table.origin[0],
      tipY = scheme.vectors[3 * node + 1] - table.origin[1];
    let nearest = 0;
    for (let k = 1; k < 3; k++)
      if (lengthOf(x[k] - tipX, y[k] - tipY) < lengthOf(x[nearest] - tipX, y[nearest] - tipY)) nearest = k;
    return nearest;
  }
  return -1;
}

function isEnriched(scheme: Scheme, cells: Cells, cell: i32): bool {
  return (
    scheme.functions == Functions.Enriched && cells.nodesOf(cell)[cells.nodeCount(cell) - 1] >= scheme.mesh.nodeCount
  );
}

/** `tipRule` serves the cells with enriched nodes, and crowds towards its origin. With an `edgeRule`, derivatives are corrected. */
export function tabulateNatural(batch: Batch, scheme: Scheme, rule: Rule, tipRule: Rule, edgeRule: Rule): Status {
  const shapes = Shapes.of(scheme, false),
    x = scratch(3),
    y = scratch(3),
    mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const triangle = batch.items[i],
      origin = centreOn(shapes, triangle, x, y),
      own = isEnriched(scheme, batch.cells, triangle) ? tipRule : rule;
    const isSampled = batch.purpose == Purpose.Samples;
    const table = isSampled
      ? batch.openSamples(i, origin[0], origin[1], 0)
      : batch.open(i, own.count, origin[0], origin[1], 0);
    if (!isSampled) {
      const a = max(cornerAtTip(scheme, table, x, y), 0),
        b = (a + 1) % 3,
        c = (a + 2) % 3;
      placeOnTriangle(table, 0, own, x[a], y[a], x[b], y[b], x[c], y[c]);
      table.pad();
    }
    if (shapes.withHessians) table.hessians = batch.take(3 * table.size * table.stride);
    if (!fill(table, shapes, triangle)) return batch.fail(i, Status.IllConditioned);
    if (changetype<usize>(edgeRule) == 0) continue;
    const rim = scratchTable(table.size, 3 * edgeRule.count);
    rim.nodes = table.nodes;
    rim.normals = scratchZeros(2 * rim.stride);
    for (let k = 0; k < 3; k++) placeOnEdge(rim, k * edgeRule.count, edgeRule, x, y, k);
    rim.pad();
    if (!fill(rim, shapes, triangle)) return batch.fail(i, Status.IllConditioned);
    correctDerivatives(table, rim, x, y);
    releaseScratch(mark);
  }
  return Status.Done;
}

/** The same for a scheme that only interpolates between its nodes: the tables have the nodes of `cells`, and not the batch's. */
export function tabulateBetweenNodes(batch: Batch, cells: Cells, scheme: Scheme, rule: Rule): Status {
  const own = batch.cells;
  batch.cells = cells;
  const status = tabulateNatural(batch, scheme, rule, rule, changetype<Rule>(0));
  batch.cells = own;
  return status;
}

/** Facet tables from the triangle behind, with derivatives. Facet f is its edge `edges[f]`, numbered 3 t + k. */
export function tabulateNaturalFacets(batch: Batch, scheme: Scheme, rule: Rule, edges: Ints): Status {
  const shapes = Shapes.of(scheme, false),
    x = scratch(3),
    y = scratch(3);
  for (let i = 0; i < batch.count; i++) {
    const edge = edges[batch.items[i]],
      origin = centreOn(shapes, edge / 3, x, y),
      table = batch.open(i, rule.count, origin[0], origin[1], 0);
    table.normals = batch.take(2 * table.stride);
    placeOnEdge(table, 0, rule, x, y, edge % 3);
    table.pad();
    if (shapes.withHessians) table.hessians = batch.take(3 * table.size * table.stride);
    if (!fill(table, shapes, edge / 3)) return batch.fail(i, Status.IllConditioned);
  }
  return Status.Done;
}
