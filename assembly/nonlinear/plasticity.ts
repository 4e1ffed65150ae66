// J2 plasticity with F = Fᵉ Fᵖ, Hencky's elastic energy and the exponential return map (Simo 1992).
import { Doubles } from "../dense/arrays";
import { diagonalise } from "../dense/eigen";
import { addScaled, dot } from "../dense/products";
import { scratchRecord } from "../dense/records";
import { releaseScratch, scratch, scratchMark, scratchZeros } from "../dense/scratch";
import { Batch } from "../table/batch";
import { Table } from "../table/table";
import { Hardening } from "./hardening";
import { deformationOf } from "./kinematics";
import { Points } from "./points";

/**
 * A point's record: (Cᵖ)⁻¹ − I and the equivalent plastic strain, and for results Cauchy's stress, the position and the
 * weight. Tensors are xx yy zz yz xz xy. src/physics/plastic-results.ts reads it.
 */
export const PLASTIC_STRAIN = 6,
  RECORD = 17;
const STRESS = 7,
  POSITION = 13,
  WEIGHT = 16;

/** @inline */
function voigt(i: i32, j: i32): i32 {
  return i == j ? i : 6 - i - j;
}

/** sum += A M Aᵀ, for 3 × 3 matrices and a symmetric M. */
function addCongruent(sum: Doubles, a: Doubles, m: Doubles): void {
  for (let i = 0; i < 3; i++) {
    const row = a.from(3 * i),
      x = dot(row, m, 3),
      y = dot(row, m.from(3), 3),
      z = dot(row, m.from(6), 3);
    for (let j = 0; j <= i; j++) sum[3 * j + i] = sum[3 * i + j] += x * a[3 * j] + y * a[3 * j + 1] + z * a[3 * j + 2];
  }
}

/** A point's state on the principal axes of the trial bᵉ = F (Cᵖ)⁻¹ Fᵀ. */
@unmanaged
class Principal {
  /** An axis per row. */
  axes: Doubles;
  /** The eigenvalues of bᵉ − I, the deviator of the logarithmic strain, its norm, and τ. */
  stretches: Doubles;
  deviator: Doubles;
  norm: f64;
  stresses: Doubles;

  /** Entry (i, j) of the tensor that has the given values on these axes. */
  @inline compose(values: Doubles, i: i32, j: i32): f64 {
    const n = this.axes;
    return values[0] * n[i] * n[j] + values[1] * n[3 + i] * n[3 + j] + values[2] * n[6 + i] * n[6 + j];
  }
}

/** bᵉ − I = H + Hᵀ + H Hᵀ + F ((Cᵖ)⁻¹ − I) Fᵀ */
function trialState(points: Points, q: i32, record: Doubles): Principal {
  const f = scratch(9),
    plastic = scratch(9),
    b = scratch(9),
    state = scratchRecord<Principal>();
  for (let k = 0; k < 9; k++) f[k] = points.gradient[k * points.stride + q];
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) {
      b[3 * i + j] = f[3 * i + j] + f[3 * j + i] + dot(f.from(3 * i), f.from(3 * j), 3);
      plastic[3 * i + j] = record[voigt(i, j)];
    }
  }
  for (let i = 0; i < 3; i++) f[4 * i] += 1;
  addCongruent(b, f, plastic);
  diagonalise(b, 3, (state.axes = scratch(9)));
  state.stretches = scratch(3);
  state.stresses = scratch(3);
  const e = (state.deviator = scratch(3));
  for (let m = 0; m < 3; m++) e[m] = Math.log1p((state.stretches[m] = b[4 * m])) / 2;
  const mean = (e[0] + e[1] + e[2]) / 3;
  for (let m = 0; m < 3; m++) e[m] -= mean;
  state.norm = sqrt(dot(e, e, 3));
  return state;
}

/** Adds F⁻¹ Δbᵉ F⁻ᵀ to the record, where the return has scaled the deviator by `secant`. `inverse` holds F⁻ᵀ. */
function addFlow(record: Doubles, state: Principal, secant: f64, inverse: Doubles, stride: i32): void {
  const changes = scratch(3),
    change = scratch(9),
    back = scratch(9),
    pulled = scratchZeros(9);
  for (let m = 0; m < 3; m++) changes[m] = (1 + state.stretches[m]) * Math.expm1(2 * (secant - 1) * state.deviator[m]);
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) {
      change[3 * i + j] = state.compose(changes, i, j);
      back[3 * i + j] = inverse[(3 * j + i) * stride];
    }
  }
  addCongruent(pulled, back, change);
  for (let i = 0; i < 3; i++) for (let j = 0; j <= i; j++) record[voigt(i, j)] += pulled[3 * i + j];
}

/**
 * On the principal axes, with x the eigenvalues of bᵉ: a_mmnn = ∂τₘ/∂εₙ − τₘ δₘₙ, and with g = (τₘ − τₙ) / (xₘ − xₙ),
 * a_mnmn = g xₙ and a_mnnm = g xₘ − τₘ. Since τₘ − τₙ is a multiple of ln(xₘ / xₙ), equal stretches need no care.
 */
function setTangent(points: Points, q: i32, state: Principal, law: Hardening, bulk: f64): void {
  const d = points.dimension,
    size = d * d,
    shear = points.mu[q] * law.secant,
    e = state.deviator;
  const alongFlow =
    law.secant < 1 || law.slope < 1 ? (2 * (points.mu[q] * law.slope - shear)) / (state.norm * state.norm) : 0;
  const dyads = scratch(9 * size),
    responses = scratchZeros(9 * size),
    row = scratch(size);
  for (let m = 0, at = 0; m < 3; m++)
    for (let n = 0; n < 3; n++)
      for (let i = 0; i < d; i++)
        for (let j = 0; j < d; j++) dyads[at++] = state.axes[3 * m + i] * state.axes[3 * n + j];
  for (let m = 0; m < 3; m++) {
    for (let n = 0; n < 3; n++) {
      const normal = bulk - (2 * shear) / 3 + alongFlow * e[m] * e[n] + (m == n ? 2 * shear - state.stresses[m] : 0);
      addScaled(responses.from(4 * m * size), normal, dyads.from(4 * n * size), size);
      if (m == n) continue;
      const gap = (state.stretches[m] - state.stretches[n]) / (1 + state.stretches[n]);
      const modulus = gap == 0 ? shear : (shear * Math.log1p(gap)) / gap,
        response = responses.from((3 * m + n) * size);
      addScaled(response, modulus, dyads.from((3 * m + n) * size), size);
      addScaled(response, modulus * (1 + gap) - state.stresses[m], dyads.from((3 * n + m) * size), size);
    }
  }
  for (let r = 0; r < size; r++) {
    row.fill(size, 0);
    for (let k = 0; k < 9; k++) addScaled(row, dyads[k * size + r], responses.from(k * size), size);
    for (let c = 0; c < size; c++) points.moduli[(r * size + c) * points.stride + q] = row[c];
  }
}

/** Reads the cell's records of the last converged step, and writes those of this state. */
export function plasticity(
  batch: Batch,
  table: Table,
  points: Points,
  minHardening: f64,
  before: Doubles,
  after: Doubles,
): void {
  const law = scratchRecord<Hardening>(),
    inverse = deformationOf(points.gradient, 3, points.stride).inverse,
    mark = scratchMark();
  for (let q = 0; q < table.count; q++) {
    const record = after.from(q * RECORD),
      mu = points.mu[q],
      bulk = points.lambda[q] + (2 * mu) / 3;
    record.copy(before.from(q * RECORD), STRESS);
    const state = trialState(points, q, record),
      perVolume = Math.exp(-points.logVolume[q]);
    law.read(batch, table, q);
    if (law.flow(sqrt<f64>(6) * mu * state.norm, mu, record[PLASTIC_STRAIN]))
      addFlow(record, state, law.secant, inverse.from(q), points.stride);
    record[PLASTIC_STRAIN] = law.plasticStrain;
    for (let m = 0; m < 3; m++)
      state.stresses[m] = bulk * points.logStrained[q] + 2 * mu * law.secant * state.deviator[m];
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        const stress = state.compose(state.stresses, i, j);
        points.entry(points.stress, i, j)[q] = stress;
        record[STRESS + voigt(i, j)] = stress * perVolume;
      }
      points.entry(points.bulk, i, i)[q] = bulk;
    }
    for (let k = 0; k < table.dimension; k++) record[POSITION + k] = table.origin[k] + table.coordinate(k)[q];
    record[WEIGHT] = abs(table.weights[q]);
    const minModulus = minHardening * law.flowStress(law.plasticStrain);
    law.slope = max(law.slope, minModulus / (minModulus + 3 * mu));
    setTangent(points, q, state, law, bulk);
    releaseScratch(mark);
  }
}
