// F-bar: the material sees F̄ = (θ / J)^⅓ F, where θ = ΠJ is the projection of J onto the cell's polynomials of a degree
// (Simo, Taylor and Pister 1985). Forces and tangent are the derivatives of ∫ W(F̄), so the tangent stays symmetric. At
// small strains this is B-bar. For a virtual element, the mean of θ comes from the cell's exact volume.
import { Doubles, none } from "../dense/arrays";
import { addScaled } from "../dense/products";
import { scratchRecord } from "../dense/records";
import { releaseScratch, scratch, scratchMark } from "../dense/scratch";
import { CellPolynomials, createCellPolynomials } from "../forms/cell-polynomials";
import { Cells } from "../geometry/cells";
import { Batch } from "../table/batch";
import { Status } from "../table/status";
import { CellVolume, computeCellVolume } from "./cell-volume";
import { deform, Deformation, localValues } from "./kinematics";
import { addIsotropic, contractEach, Points } from "./points";

@unmanaged
export class Dilation {
  polynomials: CellPolynomials;
  /** Only for a virtual element. */
  exactVolume: CellVolume;
  /** θ − 1: its coefficients, and its values at the points. */
  coefficients: Doubles;
  change: Doubles;
  /** J at the points. */
  volumeRatio: Doubles;

  /** [k][DOF]: the derivatives of the coefficients, from the spatial gradients times the weights. */
  differentiate(weightedGradients: Doubles): Doubles {
    const table = this.polynomials.table;
    const n = table.size * table.dimension;
    const derivatives = this.polynomials.integrateRows(this.volumeRatio, weightedGradients, n);
    if (this.exactVolume)
      for (let i = 0; i < n; i++) derivatives[i] = this.polynomials.values[0] * this.exactVolume.gradient[i];
    return derivatives;
  }
}

export function computeDilation(cells: Cells, polynomials: CellPolynomials, u: Doubles, f: Deformation): Dilation {
  const table = polynomials.table;
  const dilation = scratchRecord<Dilation>();
  dilation.polynomials = polynomials;
  dilation.exactVolume = table.virtualOrder > 0 ? computeCellVolume(cells, table, u) : none<CellVolume>();
  dilation.coefficients = polynomials.project(f.growth);
  if (dilation.exactVolume) dilation.coefficients[0] = polynomials.values[0] * dilation.exactVolume.change;
  dilation.change = polynomials.evaluate(dilation.coefficients);
  dilation.volumeRatio = scratch(table.stride);
  for (let q = 0; q < table.stride; q++) dilation.volumeRatio[q] = 1 + f.growth[q];
  return dilation;
}

/** Writes each cell's θ − 1 as a polynomial record. */
export function recordDilation(batch: Batch, degree: i32, displacement: Doubles, records: Doubles): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i);
    const polynomials = createCellPolynomials(table, degree);
    if (!polynomials) return batch.fail(i, Status.Singular);
    const u = localValues(table, displacement);
    polynomials.writeRecord(computeDilation(batch.cells, polynomials, u, deform(table, u)).coefficients, records);
    releaseScratch(mark);
  }
  return Status.Done;
}

/** Turns the points' F into F̄. False if θ is not positive. */
export function applyDilation(dilation: Dilation, points: Points): bool {
  const s = points.stride;
  const h = points.gradient;
  for (let q = 0; q < s; q++) {
    if (!(dilation.change[q] > -1)) return false;
    const logVolume = Math.log1p(dilation.change[q]);
    const stretch = Math.expm1((logVolume - points.logVolume[q]) / 3);
    for (let k = 0; k < 9; k++) h[k * s + q] += stretch * (h[k * s + q] + (k % 4 == 0 ? 1 : 0));
    points.logVolume[q] = logVolume;
  }
  return true;
}

/** A third of the trace, at each point. */
function computeMeanNormal(tensor: Doubles, s: i32): Doubles {
  const mean = scratch(s);
  for (let q = 0; q < s; q++) mean[q] = (tensor[q] + tensor[4 * s + q] + tensor[8 * s + q]) / 3;
  return mean;
}

/** The work of a Kirchhoff pressure p is ∫ p δθ / θ = ∫ p̄ div δu + π δV. Without an exact volume, π = 0 and p̄ = J Π(p / θ). */
@unmanaged
class ProjectedPressure {
  pointwise: Doubles;
  uniform: f64;
}

function projectPressure(dilation: Dilation, pressure: Doubles): ProjectedPressure {
  const polynomials = dilation.polynomials;
  const s = polynomials.table.stride;
  const cauchy = scratch(s);
  for (let q = 0; q < s; q++) cauchy[q] = pressure[q] / (1 + dilation.change[q]);
  const coefficients = polynomials.project(cauchy);
  const projected = scratchRecord<ProjectedPressure>();
  projected.uniform = dilation.exactVolume ? coefficients[0] * polynomials.values[0] : 0;
  if (dilation.exactVolume) coefficients[0] = 0;
  projected.pointwise = polynomials.evaluate(coefficients);
  for (let q = 0; q < s; q++) projected.pointwise[q] *= dilation.volumeRatio[q];
  return projected;
}

/** What `addCellTerms` needs besides the points: w (c − p) / θ², and the π of the forces and of the tangent. */
@unmanaged
export class CellTerms {
  moduli: Doubles;
  forcePressure: f64;
  tangentPressure: f64;
}

/**
 * With p and c the mean normal parts of τ and of B = ∂τ/∂ ln J, the points get τ + (p̄ − p) I and
 * a − I ⊗ B − B ⊗ I + (c + p̄) I ⊗ I + (p − p̄) δᵢₗ δⱼₖ, and B − c I in `bulk`. The tangent's p̄ leaves out `excess`, if given.
 */
export function projectResponse(dilation: Dilation, points: Points, excess: Doubles): CellTerms {
  const d = points.dimension;
  const s = points.stride;
  const p = computeMeanNormal(points.stress, s);
  const c = computeMeanNormal(points.bulk, s);
  const predicted = scratch(s);
  predicted.copy(p, s);
  if (excess.exists) addScaled(predicted, -1, excess, s);
  const forForces = projectPressure(dilation, p);
  const forTangent = excess.exists ? projectPressure(dilation, predicted) : forForces;
  const terms = scratchRecord<CellTerms>();
  terms.forcePressure = forForces.uniform;
  terms.tangentPressure = forTangent.uniform;
  terms.moduli = scratch(s);
  for (let q = 0; q < s; q++) {
    const theta = 1 + dilation.change[q];
    terms.moduli[q] = (dilation.polynomials.table.weights[q] * (c[q] - predicted[q])) / (theta * theta);
  }
  for (let i = 0; i < d; i++) {
    for (let j = 0; j < d; j++) {
      for (let k = 0; k < d; k++) {
        addScaled(points.tangent(i, j, k, k), -1, points.entry(points.bulk, i, j), s);
        addScaled(points.tangent(k, k, i, j), -1, points.entry(points.bulk, i, j), s);
      }
    }
  }
  for (let i = 0; i < d; i++) {
    addScaled(points.entry(points.bulk, i, i), -1, c, s);
    addScaled(points.entry(points.stress, i, i), -1, p, s);
    addScaled(points.entry(points.stress, i, i), 1, forForces.pointwise, s);
  }
  addScaled(c, 1, forTangent.pointwise, s);
  addScaled(p, -1, forTangent.pointwise, s);
  addIsotropic(points, c, p);
  return terms;
}

/** With e = ln θ, adds ∫ (c − p) δe Δe + (B − c I) : (δe ∇Δu + Δe ∇δu) to the tangent, and the terms of π V. */
export function addCellTerms(dilation: Dilation, points: Points, terms: CellTerms, weightedGradients: Doubles): void {
  const polynomials = dilation.polynomials;
  const table = polynomials.table;
  const d = table.dimension;
  const s = table.stride;
  const n = table.size * d;
  const responses = scratch(n * s);
  for (let i = 0; i < d; i++)
    contractEach(responses.from(i * s), points.entry(points.bulk, i, 0), weightedGradients, table.size, d, s);
  const inverseTheta = scratch(s);
  for (let q = 0; q < s; q++) inverseTheta[q] = 1 / (1 + dilation.change[q]);
  const couplings = polynomials.integrateRows(inverseTheta, responses, n);
  polynomials.addToMatrix(dilation.differentiate(weightedGradients), couplings, terms.moduli);
  if (!dilation.exactVolume) return;
  addScaled(table.vector, -terms.forcePressure, dilation.exactVolume.gradient, n);
  addScaled(table.matrix, terms.tangentPressure, dilation.exactVolume.hessian, n * n);
}
