// The terms of DPG on a cell's edges. A table lists û at the vertices, then for each edge p − 1 more of û and p of q̂.
import { Frame } from "../basis/box-polynomials";
import { Doubles, even } from "../dense/arrays";
import { multiplyTransposed } from "../dense/products";
import { releaseScratch, scratch, scratchInts, scratchMark, scratchZeros } from "../dense/scratch";
import { dot2, splat } from "../dense/simd";
import { weightedRows } from "../forms/terms";
import { Polygon } from "../geometry/polygon";
import { Batch } from "../table/batch";
import { fluxesOf } from "../table/fluxes";
import { Table } from "../table/table";
import { Residual } from "./rows";
import { Settings } from "./settings";
import { Tests, testsAt } from "./spaces";

/**
 * The weight of û − u and q̂ − q · n. The test functions are blind to some traces on regular hexagons, short edges
 * and split sides; these terms, which the exact solution satisfies, settle them and leave the rest alone.
 */
const PENALTY: f64 = 1e-7;

function normalParts(tests: Tests, nx: f64, ny: f64, stride: i32): Doubles {
  const parts = scratch(tests.vectorCount * stride);
  for (let a = 0; a < tests.vectorCount; a++) {
    const vector = tests.vectors.from(2 * a * stride);
    for (let q = 0; q < stride; q += 2)
      parts.setPair(a * stride + q, dot2(vector.pair(q), vector.pair(stride + q), splat(nx), splat(ny)));
  }
  return parts;
}

/** Adds ⟨û, τ · n⟩ and ⟨q̂, v⟩, and appends the penalty's rows. `conductance` is the conductivity over the cell's size. */
export function addEdgeTerms(
  residual: Residual,
  batch: Batch,
  table: Table,
  polygon: Polygon,
  frame: Frame,
  conductance: f64,
): void {
  const fluxes = fluxesOf(table),
    settings = changetype<Settings>(fluxes.settings),
    p = settings.order;
  const degree = settings.degrees[table.cell],
    rule = settings.edgeRule(degree),
    stride = even(rule.count);
  const sides = settings.sides.from(batch.cells.vertexOffsets[table.cell]),
    functions = settings.edgeFunctions(degree);
  const columns = scratchInts(2 * p + 1),
    mark = scratchMark();
  for (let e = 0; e < polygon.size; e++) {
    const sign: f64 = sides[e] < 0 ? -1 : 1,
      from = sign > 0 ? e : polygon.next(e),
      to = sign > 0 ? polygon.next(e) : e;
    const length = polygon.edgeLength(e),
      nx = polygon.normalX(e) / length,
      ny = polygon.normalY(e) / length;
    columns[0] = from;
    columns[1] = to;
    for (let k = 0; k < 2 * p - 1; k++) columns[2 + k] = polygon.size + e * (2 * p - 1) + k;
    const x = scratchZeros(stride),
      y = scratchZeros(stride),
      weights = scratchZeros(stride);
    for (let q = 0; q < rule.count; q++) {
      const t = rule.coordinate(0)[q];
      x[q] = polygon.x[from] + t * (polygon.x[to] - polygon.x[from]);
      y[q] = polygon.y[from] + t * (polygon.y[to] - polygon.y[from]);
      weights[q] = length * rule.weights[q];
    }
    const tests = testsAt(frame, degree, x, y, stride),
      traces = weightedRows(functions, 2 * p + 1, weights, stride);
    const block = scratch(tests.vectorCount * (p + 1));
    multiplyTransposed(block, normalParts(tests, nx, ny, stride), tests.vectorCount, traces, p + 1, stride);
    for (let a = 0; a < tests.vectorCount; a++) {
      const row = residual.row(a);
      for (let k = 0; k <= p; k++) row[columns[k]] += block[a * (p + 1) + k];
    }
    multiplyTransposed(block, tests.values, tests.scalarCount, traces.from((p + 1) * stride), p, stride);
    for (let a = 0; a < tests.scalarCount; a++) {
      const row = residual.row(tests.vectorCount + a).from(columns[p + 1]);
      for (let k = 0; k < p; k++) row[k] = sign * block[a * p + k];
    }

    // The trial polynomials are the first of the test polynomials.
    for (let q = 0; q < rule.count; q++) {
      const valueRow = residual.newRow(),
        fluxRow = residual.newRow();
      const forValue = sqrt(PENALTY * weights[q] * conductance),
        forFlux = forValue / conductance;
      for (let k = 0; k <= p; k++) valueRow[columns[k]] = forValue * functions[k * stride + q];
      for (let k = p + 1; k <= 2 * p; k++) fluxRow[columns[k]] = sign * forFlux * functions[k * stride + q];
      for (let a = 0; a < fluxes.scalarCount; a++) {
        const value = tests.values[a * stride + q];
        valueRow[fluxes.firstScalar + a] = -forValue * value;
        fluxRow[fluxes.firstVector + 2 * a] = -forFlux * value * nx;
        fluxRow[fluxes.firstVector + 2 * a + 1] = -forFlux * value * ny;
      }
    }
    releaseScratch(mark);
  }
}
