// The 8-node serendipity element on rectangles, with bubbles (Zhou and Zou). All is made on [0, 1]² and mapped.
import { Doubles, Ints } from "../dense/arrays";
import { scratchRecord } from "../dense/records";
import { releaseScratch, scratch, scratchMark } from "../dense/scratch";
import { dot2, mul, splat } from "../dense/simd";
import { Rule } from "../quadrature/rule";
import { Batch, Purpose } from "../table/batch";
import { tabulateEdges } from "../table/edges";
import { scratchTable, tableOnRule } from "../table/scratch-table";
import { Status } from "../table/status";
import { Table } from "../table/table";

export const NODES = 8,
  BUBBLES = 16;

/** x = u p + v r, from the cell's first vertex, and the gradients of u and v. */
@unmanaged
export class Frame {
  origin: Doubles;
  px: f64;
  py: f64;
  rx: f64;
  ry: f64;
  ux: f64;
  uy: f64;
  vx: f64;
  vy: f64;
  area: f64;
}

export function frameOf(batch: Batch, i: i32): Frame {
  const cells = batch.cells,
    vertices = cells.verticesOf(batch.items[i]),
    frame = scratchRecord<Frame>();
  const origin = cells.point(vertices[0]),
    next = cells.point(vertices[1]),
    last = cells.point(vertices[3]);
  frame.origin = origin;
  frame.px = next[0] - origin[0];
  frame.py = next[1] - origin[1];
  frame.rx = last[0] - origin[0];
  frame.ry = last[1] - origin[1];
  frame.area = frame.px * frame.ry - frame.py * frame.rx;
  frame.ux = frame.ry / frame.area;
  frame.uy = -frame.rx / frame.area;
  frame.vx = -frame.py / frame.area;
  frame.vy = frame.px / frame.area;
  return frame;
}

/** Function a at point q, from its value and its slopes in coordinates on [−1, 1]². @inline */
function setShape(table: Table, a: i32, q: i32, value: f64, slopeX: f64, slopeY: f64): void {
  table.value(a)[q] = value;
  table.gradient(a, 0)[q] = 2 * slopeX;
  table.gradient(a, 1)[q] = 2 * slopeY;
}

/** (1 − x²) times the Legendre polynomials up to degree 3, and then their slopes. */
function lineBubbles(x: f64, out: Doubles): void {
  out[0] = 1;
  out[1] = x;
  out[2] = 1.5 * x * x - 0.5;
  out[3] = (2.5 * x * x - 1.5) * x;
  out[4] = 0;
  out[5] = 1;
  out[6] = 3 * x;
  out[7] = 7.5 * x * x - 1.5;
  for (let k = 0; k < 4; k++) {
    out[4 + k] = (1 - x * x) * out[4 + k] - 2 * x * out[k];
    out[k] *= 1 - x * x;
  }
}

/** Each bubble's degrees in x and y. The first eight are those of the serendipity space. */
// prettier-ignore
const DEGREES = memory.data<i32>([0,0, 1,0, 0,1, 1,1, 2,0, 0,2, 2,1, 1,2, 2,2, 3,0, 3,1, 3,2, 0,3, 1,3, 2,3, 3,3]);

/** Fills a reference table: corners, midpoints, and bubbles if it has room for them. */
export function serendipityShapes(table: Table): Table {
  const alongX = scratch(8),
    alongY = scratch(8);
  for (let q = 0; q < table.stride; q++) {
    const x = 2 * table.coordinate(0)[q] - 1,
      y = 2 * table.coordinate(1)[q] - 1;
    for (let k = 0; k < 4; k++) {
      const i: f64 = k == 1 || k == 2 ? 1 : -1,
        j: f64 = k >= 2 ? 1 : -1,
        s = i * x,
        t = j * y;
      setShape(
        table,
        k,
        q,
        ((1 + s) * (1 + t) * (s + t - 1)) / 4,
        (i * (1 + t) * (2 * s + t)) / 4,
        (j * (1 + s) * (s + 2 * t)) / 4,
      );
      if (k & 1) setShape(table, 4 + k, q, ((1 + s) * (1 - y * y)) / 2, (i * (1 - y * y)) / 2, -y * (1 + s));
      else setShape(table, 4 + k, q, ((1 - x * x) * (1 + t)) / 2, -x * (1 + t), (j * (1 - x * x)) / 2);
    }
    if (table.size == NODES) continue;
    lineBubbles(x, alongX);
    lineBubbles(y, alongY);
    for (let b = 0; b < BUBBLES; b++) {
      const degrees = changetype<Ints>(DEGREES).from(2 * b),
        i = degrees[0],
        j = degrees[1];
      setShape(table, NODES + b, q, alongX[i] * alongY[j], alongX[4 + i] * alongY[j], alongX[i] * alongY[4 + j]);
    }
  }
  return table;
}

/** Each pair of rows (s, t) becomes (a s + b t, c s + d t). */
export function mapPairs(to: Doubles, from: Doubles, pairs: i32, stride: i32, a: f64, b: f64, c: f64, d: f64): void {
  for (let row = 0; row < 2 * pairs * stride; row += 2 * stride) {
    for (let q = row; q < row + stride; q += 2) {
      const s = from.pair(q),
        t = from.pair(stride + q);
      to.setPair(q, dot2(splat(a), splat(b), s, t));
      to.setPair(stride + q, dot2(splat(c), splat(d), s, t));
    }
  }
}

/** Opens the table of item i at the images of a reference table's points. */
export function openMapped(batch: Batch, i: i32, frame: Frame, reference: Table, withShapes: bool): Table {
  const table = batch.open(i, reference.count, frame.origin[0], frame.origin[1], 0, withShapes);
  mapPairs(table.points, reference.points, 1, table.stride, frame.px, frame.rx, frame.py, frame.ry);
  for (let q = 0; q < table.stride; q += 2) table.weights.setPair(q, mul(splat(frame.area), reference.weights.pair(q)));
  return table;
}

/** `tests`, if there are any, holds the reference values and then the gradients of the test functions. */
export function tabulateRectangles(batch: Batch, size: i32, rule: Rule, tests: Doubles): Status {
  const isSampled = batch.purpose == Purpose.Samples;
  let reference = tableOnRule(size, rule, 1);
  if (!isSampled) serendipityShapes(reference);
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const frame = frameOf(batch, i);
    const table = isSampled
      ? batch.openSamples(i, frame.origin[0], frame.origin[1], 0)
      : openMapped(batch, i, frame, reference, true);
    const stride = table.stride;
    if (isSampled) {
      reference = scratchTable(size, table.count);
      mapPairs(reference.points, table.points, 1, stride, frame.ux, frame.uy, frame.vx, frame.vy);
      serendipityShapes(reference);
    }
    table.values.copy(reference.values, size * stride);
    mapPairs(table.gradients, reference.gradients, size, stride, frame.ux, frame.vx, frame.uy, frame.vy);
    if (tests.exists) {
      table.testValues = tests;
      table.testGradients = batch.take(2 * size * stride);
      mapPairs(table.testGradients, tests.from(size * stride), size, stride, frame.ux, frame.vx, frame.uy, frame.vy);
    }
    releaseScratch(mark);
  }
  return Status.Done;
}

/** Edge tables whose test functions, if there are any, are given like the traces. */
export function tabulateTestedEdges(batch: Batch, rule: Rule, traces: Doubles, tests: Doubles): Status {
  tabulateEdges(batch, rule, traces);
  for (let i = 0; i < batch.count; i++) batch.table(i).testValues = tests;
  return Status.Done;
}

/** Tables with only the points of a rule, for the coefficients. */
export function tabulatePoints(batch: Batch, rule: Rule): Status {
  const reference = tableOnRule(0, rule, 1),
    mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    openMapped(batch, i, frameOf(batch, i), reference, false);
    releaseScratch(mark);
  }
  return Status.Done;
}
