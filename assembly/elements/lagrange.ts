// Lagrange triangles of any order, and bilinear quadrilaterals.
import { lagrangeSquare, lagrangeTriangle, triangleNodeCount } from "../basis/lagrange";
import { pushForward } from "../basis/mapping";
import { scratchRecord } from "../dense/records";
import { releaseScratch, scratchMark } from "../dense/scratch";
import { addMul, mul, splat } from "../dense/simd";
import { Rule } from "../quadrature/rule";
import { Batch, Purpose } from "../table/batch";
import { scratchTable, tableOnRule } from "../table/scratch-table";
import { Status } from "../table/status";
import { Table } from "../table/table";

/** x = u p + v r + u v s, from the cell's first vertex. On a triangle s = 0. */
@unmanaged
class BilinearMap {
  px: f64;
  py: f64;
  rx: f64;
  ry: f64;
  sx: f64;
  sy: f64;
}

/** Fills a table with the image of a reference table: its functions, and if `withPoints` its points and weights. @inline */
function carry(table: Table, reference: Table, map: BilinearMap, withPoints: bool): void {
  const stride = table.stride,
    px = splat(map.px),
    py = splat(map.py),
    sx = splat(map.sx),
    sy = splat(map.sy);
  for (let q = 0; q < stride; q += 2) {
    const u = reference.points.pair(q),
      v = reference.points.pair(stride + q);
    const xv = addMul(splat(map.rx), u, sx),
      yv = addMul(splat(map.ry), u, sy);
    const determinant = pushForward(table, reference, table.size, q, addMul(px, v, sx), addMul(py, v, sy), xv, yv);
    if (!withPoints) continue;
    table.points.setPair(q, addMul(mul(u, px), v, xv));
    table.points.setPair(stride + q, addMul(mul(u, py), v, yv));
    table.weights.setPair(q, mul(determinant, reference.weights.pair(q)));
  }
}

/** A table at the preimages of a table's points, by Newton's method, which needs one step where the map is affine. */
function pullBack(table: Table, map: BilinearMap): Table {
  const reference = scratchTable(table.size, table.count);
  for (let q = 0; q < table.stride; q++) {
    let u = 0.5,
      v = 0.5;
    for (let step = 0; step < 60; step++) {
      const xu = map.px + v * map.sx,
        yu = map.py + v * map.sy,
        xv = map.rx + u * map.sx,
        yv = map.ry + u * map.sy;
      const dx = table.coordinate(0)[q] - u * map.px - v * xv,
        dy = table.coordinate(1)[q] - u * map.py - v * yv;
      const scale = 1 / (xu * yv - yu * xv),
        du = (dx * yv - dy * xv) * scale,
        dv = (xu * dy - yu * dx) * scale;
      u += du;
      v += dv;
      // What a step leaves is du dv s.
      if (abs(du * dv) < 1e-17 || (map.sx == 0 && map.sy == 0)) break;
    }
    reference.coordinate(0)[q] = u;
    reference.coordinate(1)[q] = v;
  }
  return reference;
}

export function tabulateLagrange(batch: Batch, order: i32, triangleRule: Rule, squareRule: Rule): Status {
  const cells = batch.cells,
    map = scratchRecord<BilinearMap>();
  const triangle = tableOnRule(triangleNodeCount(order), triangleRule, 0.5),
    square = tableOnRule(4, squareRule, 1);
  lagrangeTriangle(order, triangle);
  lagrangeSquare(square);
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const vertices = cells.verticesOf(batch.items[i]),
      isTriangle = cells.vertexCount(batch.items[i]) == 3;
    const start = cells.point(vertices[0]),
      next = cells.point(vertices[1]),
      far = cells.point(vertices[2]);
    const last = isTriangle ? far : cells.point(vertices[3]);
    map.px = next[0] - start[0];
    map.py = next[1] - start[1];
    map.rx = last[0] - start[0];
    map.ry = last[1] - start[1];
    map.sx = isTriangle ? 0 : far[0] - last[0] - map.px;
    map.sy = isTriangle ? 0 : far[1] - last[1] - map.py;
    if (batch.purpose != Purpose.Samples) {
      const reference = isTriangle ? triangle : square;
      carry(batch.open(i, reference.count, start[0], start[1], 0), reference, map, true);
      continue;
    }
    const table = batch.openSamples(i, start[0], start[1], 0),
      reference = pullBack(table, map);
    if (isTriangle) lagrangeTriangle(order, reference);
    else lagrangeSquare(reference);
    carry(table, reference, map, false);
    releaseScratch(mark);
  }
  return Status.Done;
}
