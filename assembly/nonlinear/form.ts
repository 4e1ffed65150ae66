// The total-Lagrangian balance ∫ P : ∇v = ∫ b · v, over the undeformed cell, with P ∇φ written as τ F⁻ᵀ ∇φ.
import { Doubles, Ints, none } from "../dense/arrays";
import { addScaled, dot, multiplySymmetric, multiplyTransposed } from "../dense/products";
import { scratchRecord } from "../dense/records";
import { releaseScratch, scratch, scratchMark, scratchZeros } from "../dense/scratch";
import { add, div, mul, splat, subMul } from "../dense/simd";
import { createCellPolynomials } from "../forms/cell-polynomials";
import { addLoad, weighted, weightedRows } from "../forms/terms";
import { Batch } from "../table/batch";
import { Status } from "../table/status";
import { Table } from "../table/table";
import { addCellTerms, applyDilation, CellTerms, computeDilation, Dilation, projectResponse } from "./dilation";
import { deform, Deformation, deformationOf, isInverted, localValues, spatialGradients } from "./kinematics";
import { neoHookean } from "./neo-hookean";
import { plasticity, RECORD } from "./plasticity";
import { BODY_FORCE, contract, contractEach, Points, POISSON, YOUNG } from "./points";
import { computeExcessPressure, isNearlyIncompressible, removePressure } from "./predicted-pressure";
import { stabilise } from "./stabilisation";

function openPoints(batch: Batch, table: Table, f: Deformation): Points {
  const points = scratchRecord<Points>(),
    d = (points.dimension = table.dimension),
    s = (points.stride = table.stride);
  points.mu = scratch(s);
  points.lambda = scratch(s);
  points.logVolume = points.logStrained = scratch(s);
  points.gradient = f.gradient;
  points.stress = scratchZeros((18 + d * d * d * d) * s);
  points.bulk = points.stress.from(9 * s);
  points.moduli = points.stress.from(18 * s);
  for (let q = 0; q < s; q += 2) {
    const nu = batch.field(POISSON).pair(table, q),
      twiceMu = div(batch.field(YOUNG).pair(table, q), add(splat(1), nu));
    points.mu.setPair(q, mul(splat(0.5), twiceMu));
    points.lambda.setPair(q, div(mul(twiceMu, nu), subMul(splat(1), splat(2), nu)));
  }
  points.logVolume[s - 1] = 0;
  for (let q = 0; q < table.count; q++) points.logVolume[q] = Math.log1p(f.growth[q]);
  return points;
}

/** F ← F (I + ε*)⁻¹, which is H ← (H − ε*) (I + ε*)⁻¹. False if I + ε* has no volume. */
function removeEigenstrain(batch: Batch, table: Table, points: Points): bool {
  const s = points.stride,
    strain = scratch(9 * s),
    rest = points.gradient;
  for (let k = 0; k < 9; k++)
    for (let q = 0; q < s; q += 2)
      strain.setPair(k * s + q, batch.field(BODY_FORCE + table.dimension + k).pair(table, q));
  const free = deformationOf(strain, 3, s);
  addScaled(rest, -1, strain, 9 * s);
  points.gradient = scratch(9 * s);
  points.logStrained = scratch(s);
  for (let i = 0; i < 3; i++)
    for (let j = 0; j < 3; j++)
      contract(points.entry(points.gradient, i, j), points.entry(rest, i, 0), points.entry(free.inverse, j, 0), 3, s);
  for (let q = 0; q < s; q++) points.logStrained[q] = points.logVolume[q] - Math.log1p(free.growth[q]);
  return !isInverted(free, s);
}

/** K_aibk = ∫ gₐⱼ a_ijkl g_bl and the vector −∫ τᵢⱼ gₐⱼ, for the spatial gradients g. */
function integrate(table: Table, points: Points, gradients: Doubles, weightedGradients: Doubles): void {
  const d = table.dimension,
    s = table.stride,
    size = table.size,
    n = size * d;
  const responses = scratch(n * s),
    block = scratch(size * size);
  for (let i = 0; i < d; i++) {
    for (let a = 0; a < size; a++)
      table.vector[a * d + i] = -dot(weightedGradients.from(a * d * s), points.entry(points.stress, i, 0), d * s);
    for (let k = 0; k <= i; k++) {
      for (let j = 0; j < d; j++)
        contractEach(responses.from(j * s), points.tangent(i, j, k, 0), gradients, size, d, s);
      if (k == i) multiplySymmetric(block, weightedGradients, responses, size, d * s);
      else multiplyTransposed(block, weightedGradients, size, responses, size, d * s);
      for (let a = 0; a < size; a++) {
        const row = table.matrix.from((a * d + i) * n + k),
          column = table.matrix.from(k * n + a * d + i);
        for (let b = 0; b < size; b++) row[b * d] = column[b * d * n] = block[a * size + b];
      }
    }
  }
}

/**
 * Each cell's tangent, and its loads less its internal forces. The material is plastic if there are records: those of a
 * cell's points start at `firstPoints[cell]`, and are read from `before` and written to `after`. `earlier` is
 * the displacement before the last correction, if there was one. J is projected onto polynomials of `dilationDegree`,
 * unless that is −1. The tangent, but not the stress, has a hardening modulus of at least `minHardening` flow stresses.
 */
export function finiteStrainForm(
  batch: Batch,
  displacement: Doubles,
  earlier: Doubles,
  hasEigenstrain: bool,
  dilationDegree: i32,
  minHardening: f64,
  firstPoints: Ints,
  before: Doubles,
  after: Doubles,
): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i),
      d = table.dimension,
      u = localValues(table, displacement),
      f = deform(table, u);
    if (isInverted(f, table.count)) return batch.fail(i, Status.Inverted);
    const points = openPoints(batch, table, f),
      first = before.exists ? firstPoints[table.cell] * RECORD : 0;
    let dilation = none<Dilation>();
    if (dilationDegree >= 0) {
      const polynomials = createCellPolynomials(table, dilationDegree);
      if (!polynomials) return batch.fail(i, Status.Singular);
      dilation = computeDilation(batch.cells, polynomials, u, f);
    }
    const excess =
      earlier.exists && isNearlyIncompressible(points)
        ? computeExcessPressure(batch.cells, table, u, f, dilation, points, earlier)
        : none<Doubles>();
    if (dilation && !applyDilation(dilation, points)) return batch.fail(i, Status.Inverted);
    if (hasEigenstrain && !removeEigenstrain(batch, table, points)) return batch.fail(i, Status.Inverted);
    if (before.exists) plasticity(batch, table, points, minHardening, before.from(first), after.from(first));
    else neoHookean(points);

    const gradients = spatialGradients(table, f),
      weightedGradients = weightedRows(gradients, table.size * d, table.weights, table.stride);
    const cellTerms = dilation ? projectResponse(dilation, points, excess) : none<CellTerms>();
    if (!dilation && excess.exists) removePressure(points, excess);
    batch.openSystem(table, d);
    integrate(table, points, gradients, weightedGradients);
    if (dilation) addCellTerms(dilation, points, cellTerms, weightedGradients);
    if (table.stabilisation.exists)
      stabilise(batch, table, points, u, before.exists ? before.from(first) : none<Doubles>());
    for (let c = 0; c < d; c++)
      if (!batch.field(BODY_FORCE + c).isZero) addLoad(table, d, c, weighted(table, batch.field(BODY_FORCE + c)));
    releaseScratch(mark);
  }
  return Status.Done;
}
