// The residual of the ultraweak form (Vaziri Astaneh et al. 2017) on one cell, as rows whose squares sum to its norm:
//   b = (K⁻¹ q, τ) − (u, div τ) + ⟨û, τ · n⟩ − (q, ∇v) + (c u, v) + ⟨q̂, v⟩,   l = (f, v).
import { frameOf } from "../basis/box-polynomials";
import { Doubles, none } from "../dense/arrays";
import { combineRows } from "../dense/combine";
import { addScaled, dot, multiplySymmetric, multiplyTransposed } from "../dense/products";
import { scratchRecord } from "../dense/records";
import { releaseScratch, scratch, scratchMark, scratchZeros } from "../dense/scratch";
import { factorCholesky, scale } from "../dense/triangular";
import { conduct, conductivityRoot, resist, rootWeights, setProduct } from "../forms/conduction";
import { meanConductivity, REACTION, SOURCE } from "../forms/diffusion";
import { weighted, weightedRows } from "../forms/terms";
import { cellPolygon } from "../geometry/polygon";
import { Batch } from "../table/batch";
import { fluxesOf } from "../table/fluxes";
import { Table } from "../table/table";
import { addEdgeTerms } from "./edges";
import { Residual } from "./rows";
import { Settings } from "./settings";
import { testsAt } from "./spaces";

/** The norm's length is at most this many cell sizes: the normal equations lose the square of the ratio. */
const LONGEST: f64 = 1000;
/** Added to the Gram matrix's diagonal, so that test functions which the points can hardly tell apart do no harm. */
const SHIFT: f64 = 1e-13;

/** Rows over the points for the test functions from `first` on. Their products are one term of the test norm. */
@unmanaged
class Term {
  rows: Doubles;
  first: i32;
  count: i32;
  length: i32;

  static of(rows: Doubles, first: i32, count: i32, length: i32): Term {
    const term = scratchRecord<Term>();
    term.rows = rows;
    term.first = first;
    term.count = count;
    term.length = length;
    return term;
  }

  /** Adds it to the lower triangle of the Gram matrix of `size` test functions from `start` on. */
  addTo(gram: Doubles, start: i32, size: i32, factor: f64): void {
    const from = max(start, this.first),
      n = min(start + size, this.first + this.count) - from;
    if (n <= 0 || factor == 0) return;
    const block = scratch(n * n),
      rows = this.rows.from((from - this.first) * this.length);
    multiplySymmetric(block, rows, rows, n, this.length);
    for (let i = 0; i < n; i++)
      addScaled(gram.from((from - start + i) * size + from - start), factor, block.from(i * n), i + 1);
  }

  /** Writes its products with the rows of some trial functions into their columns. */
  pairWith(residual: Residual, trials: Doubles, column: i32, count: i32): void {
    const block = scratch(this.count * count);
    multiplyTransposed(block, this.rows, this.count, trials, count, this.length);
    for (let i = 0; i < this.count; i++)
      residual
        .row(this.first + i)
        .from(column)
        .copy(block.from(i * count), count);
  }
}

/** B becomes L⁻¹ B, four rows at a time. */
function substitute(lower: Doubles, n: i32, b: Doubles, width: i32): void {
  const known = scratch(4 * width);
  for (let top = 0; top < n; top += 4) {
    const count = min(4, n - top);
    combineRows(known, width, lower.from(top * n), n, b, width, count, top, width);
    addScaled(b.from(top * width), -1, known, count * width);
    for (let i = top; i < top + count; i++) {
      for (let k = top; k < i; k++) addScaled(b.from(i * width), -lower[i * n + k], b.from(k * width), width);
      scale(b.from(i * width), 1 / lower[i * n + i], width);
    }
  }
}

function scaledCopy(row: Doubles, factor: f64, length: i32): Doubles {
  const copy = scratchZeros(length);
  addScaled(copy, factor, row, length);
  return copy;
}

/**
 * L⁻¹ [B | l] for the Gram matrix G = L Lᵀ, with the test functions in the order τ, v. With k the mean conductivity
 * and ℓ the domain's size, the graph norm is
 *   |K⁻¹ τ − ∇v|²_K + ℓ²/k |c v − div τ|² + ε² (k/ℓ² |v|² + |K⁻¹ τ|²_K),
 * and the standard norm has no products of τ with v, and k/ℓ² |v|² for the last part. Absent if G is not definite.
 */
export function cellResidual(batch: Batch, table: Table, isTensor: bool): Residual {
  const fluxes = fluxesOf(table),
    settings = changetype<Settings>(fluxes.settings),
    stride = table.stride;
  const polygon = cellPolygon(batch.cells, table.cell),
    frame = frameOf(polygon, settings.isTensor),
    degree = settings.degrees[table.cell];
  const tests = testsAt(frame, degree, table.coordinate(0), table.coordinate(1), stride);
  const vectors = tests.vectorCount,
    scalars = tests.scalarCount,
    all = vectors + scalars,
    curls = scalars - 1;
  const size = polygon.diameter(),
    conductivity = meanConductivity(batch, table, isTensor);
  const reach = min(settings.length, LONGEST * size) / sqrt(conductivity);
  const residual = Residual.open(table, all, 2 * polygon.size * settings.edgeRule(degree).count);

  const lower = conductivityRoot(batch, table, isTensor),
    flowRows = scratch(2 * all * stride);
  resist(flowRows, tests.vectors, vectors, table, lower, isTensor);
  conduct(flowRows.from(2 * vectors * stride), tests.gradients, scalars, table, lower, isTensor);
  const flow = Term.of(flowRows, 0, all, 2 * stride),
    trialFlows = scratch(2 * fluxes.vectorCount * stride);
  resist(trialFlows, fluxes.vectors, fluxes.vectorCount, table, lower, isTensor);
  flow.pairWith(residual, trialFlows, fluxes.firstVector, fluxes.vectorCount);

  const roots = rootWeights(table),
    reaction = batch.field(REACTION),
    perReach = scaledCopy(roots, 1 / reach, stride);
  const supply = Term.of(scratch((all - curls) * stride), curls, (reaction.isZero ? vectors : all) - curls, stride);
  const leaving = scaledCopy(roots, -reach, stride),
    reacting = scaledCopy(roots, reach, stride);
  for (let q = 0; q < stride; q++) reacting[q] *= reaction.at(table, q);
  for (let a = curls; a < curls + supply.count; a++) {
    const row = supply.rows.from((a - curls) * stride);
    if (a < vectors) setProduct(row, leaving, tests.divergences.from((a - curls) * stride), stride);
    else setProduct(row, reacting, tests.values.from((a - vectors) * stride), stride);
  }
  supply.pairWith(
    residual,
    weightedRows(fluxes.scalars, fluxes.scalarCount, perReach, stride),
    fluxes.firstScalar,
    fluxes.scalarCount,
  );
  const source = weighted(table, batch.field(SOURCE));
  for (let a = 0; a < scalars; a++)
    residual.row(vectors + a)[table.size] = dot(tests.values.from(a * stride), source, stride);
  addEdgeTerms(residual, batch, table, polygon, frame, conductivity / size);

  const mass = Term.of(weightedRows(tests.values, scalars, perReach, stride), vectors, scalars, stride);
  const isGraph = settings.epsilon > 0,
    small = settings.epsilon * settings.epsilon,
    mark = scratchMark();
  for (let start = 0, n = isGraph ? all : vectors; start < all; start += n, n = scalars) {
    const gram = scratchZeros(n * n);
    flow.addTo(gram, start, n, 1);
    supply.addTo(gram, start, n, 1);
    mass.addTo(gram, start, n, isGraph ? small : 1);
    Term.of(flowRows, 0, vectors, 2 * stride).addTo(gram, start, n, small);
    for (let i = 0; i < n; i++) gram[i * n + i] *= 1 + SHIFT;
    if (!factorCholesky(gram, n, 0)) return none<Residual>();
    substitute(gram, n, residual.row(start), residual.width);
    releaseScratch(mark);
  }
  return residual;
}
