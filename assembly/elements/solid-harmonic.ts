// Harmonic polyhedral elements (Bishop 2014).
import { restoreLinearPrecision } from "../basis/linear-precision";
import { interpolateHarmonics } from "../basis/smoothed-gradients";
import { harmonicsOf } from "../basis/solid-harmonic";
import { Doubles, Ints } from "../dense/arrays";
import { addScaled, dot } from "../dense/products";
import { releaseScratch, scratchInts, scratchMark, scratchZeros } from "../dense/scratch";
import { cellPolyhedron, Polyhedron } from "../geometry/polyhedron";
import { vectorAt } from "../geometry/vector";
import { openAt, openOnPolyhedron, pointOf, setPoint } from "../quadrature/polyhedron";
import { Rule } from "../quadrature/rule";
import { Batch, Purpose } from "../table/batch";
import { Integration, makeConsistent } from "../table/consistency";
import { Status } from "../table/status";
import { Table } from "../table/table";
import { referenceRows, tabulateTrilinear } from "./solid-lagrange";

/** One point per vertex. Each cone is halved at the midpoint of its edge, and a vertex takes the volume and centroid of its halves. */
function openAtVertices(batch: Batch, i: i32, polyhedron: Polyhedron): Table {
  const n = polyhedron.size,
    table = openAt(batch, i, polyhedron.origin, n),
    moments = scratchZeros(3 * n);
  table.weights.fill(n, 0);
  for (let t = 0; t < polyhedron.triangleCount; t++) {
    for (let k = 1; k < 3; k++) {
      const a = polyhedron.triangles[3 * t + k],
        half = polyhedron.coneVolume(t) / 2,
        moment = vectorAt(moments, a);
      table.weights[a] += half;
      moment.add(half / 4, polyhedron.centre);
      moment.add(half / 4, polyhedron.corner(t, 0));
      moment.add((3 * half) / 8, polyhedron.corner(t, k));
      moment.add(half / 8, polyhedron.corner(t, 3 - k));
    }
  }
  for (let a = 0; a < n; a++) setPoint(table, a, vectorAt(moments, a).times(1 / table.weights[a]));
  table.pad();
  return table;
}

/** The least change of the gradients for which the rule finds ∮ φ n: each point takes w / Σ w² of what is missing. */
function correctGradients(table: Table, means: Doubles, volume: f64): void {
  const weights = table.weights,
    stride = table.stride,
    squares = dot(weights, weights, stride);
  for (let row = 0; row < 3 * table.size; row++) {
    const gradient = table.gradients.from(row * stride);
    addScaled(gradient, (volume * means[row] - dot(weights, gradient, stride)) / squares, weights, stride);
  }
}

function tabulateCell(batch: Batch, i: i32, level: i32, rule: Rule, atVertices: bool, integration: Integration): bool {
  const polyhedron = cellPolyhedron(batch.cells, batch.items[i]),
    harmonics = harmonicsOf(polyhedron, level);
  if (changetype<usize>(harmonics) == 0) return false;
  const table = atVertices ? openAtVertices(batch, i, polyhedron) : openOnPolyhedron(batch, i, polyhedron, rule);
  const cones = harmonics.cones,
    holders = scratchInts(table.stride),
    means = polyhedron.meanGradients(),
    isOnCones = !atVertices && batch.purpose != Purpose.Samples;
  for (let q = 0; q < table.stride; q++) {
    const x = pointOf(table, q);
    holders[q] = harmonics.find(isOnCones ? min(q / rule.count, cones.count - 1) : cones.find(x, 0, cones.count), x);
  }
  interpolateHarmonics(harmonics, polyhedron.volume, holders, table);
  restoreLinearPrecision(polyhedron, means, table);
  if (!batch.forAssembly) return true;
  if (integration == Integration.Corrected) correctGradients(table, means, polyhedron.volume);
  else makeConsistent(batch, table, means, polyhedron.volume, integration);
  return true;
}

/** The rule is laid on each cone, unless `atVertices`. Cells that `isTrilinear` marks take the rule on the cube instead. */
export function tabulateSolidHarmonic(
  batch: Batch,
  level: i32,
  rule: Rule,
  atVertices: bool,
  integration: Integration,
  isTrilinear: Ints,
  cubeRule: Rule,
): Status {
  const rows = referenceRows(cubeRule),
    mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    if (isTrilinear[batch.items[i]]) {
      if (!tabulateTrilinear(batch, i, rows, cubeRule.count)) return batch.fail(i, Status.Inverted);
    } else if (!tabulateCell(batch, i, level, rule, atVertices, integration)) return batch.fail(i, Status.Singular);
    releaseScratch(mark);
  }
  return Status.Done;
}
