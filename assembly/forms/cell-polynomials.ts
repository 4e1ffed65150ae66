// The L2 projection Π onto the polynomials of a degree on one cell, in 2D and 3D, by the cell's own quadrature rule.
import { monomialCount } from "../basis/monomials";
import { Doubles, none } from "../dense/arrays";
import { addScaled, dot, multiplySymmetric, multiplyTransposed } from "../dense/products";
import { scratchRecord } from "../dense/records";
import { releaseScratch, scratch, scratchMark, scratchZeros } from "../dense/scratch";
import { factorCholesky, solveLower, solveLowerTransposed } from "../dense/triangular";
import { Table } from "../table/table";
import { weightedRows } from "./terms";

/** A frame is a centre c and a lower triangular d × d matrix L. Monomials are those of L⁻¹ (x − c). */
const FRAME_SIZE = 12;
const PIVOT_TOLERANCE = 1e-14;

function countMonomials(dimension: i32, degree: i32): i32 {
  const planarCount = monomialCount(degree);
  return dimension == 2 ? planarCount : (planarCount * (degree + 3)) / 3;
}

/** The length of one polynomial's record: its frame, then a coefficient per monomial. */
export function getPolynomialRecordSize(dimension: i32, degree: i32): i32 {
  return FRAME_SIZE + countMonomials(dimension, degree);
}

function subtractCentre(points: Doubles, centre: Doubles, dimension: i32, stride: i32): Doubles {
  const offsets = scratch(dimension * stride);
  for (let axis = 0; axis < dimension; axis++)
    for (let q = 0; q < stride; q++) offsets[axis * stride + q] = points[axis * stride + q] - centre[axis];
  return offsets;
}

/** [monomial][point] at points laid out as [axis][point]. The first monomial is 1. */
function tabulateMonomials(frame: Doubles, dimension: i32, degree: i32, points: Doubles, stride: i32): Doubles {
  const monomials = scratch(countMonomials(dimension, degree) * stride);
  monomials.fill(stride, 1);
  if (degree == 0) return monomials;
  const local = subtractCentre(points, frame, dimension, stride);
  solveLower(frame.from(3), dimension, local, stride);
  let row = monomials;
  for (let zPower = 0; zPower <= (dimension == 3 ? degree : 0); zPower++) {
    for (let yPower = 0; yPower + zPower <= degree; yPower++) {
      for (let xPower = 0; xPower + yPower + zPower <= degree; xPower++) {
        row.fill(stride, 1);
        for (let k = 0; k < xPower + yPower + zPower; k++) {
          const axis = k < xPower ? 0 : k < xPower + yPower ? 1 : 2;
          for (let q = 0; q < stride; q++) row[q] *= local[axis * stride + q];
        }
        row = row.from(stride);
      }
    }
  }
  return monomials;
}

/** The polynomials q_k with ∫ q_k q_l = δ_kl on a cell. q_0 is constant. */
@unmanaged
export class CellPolynomials {
  table: Table;
  count: i32;
  frame: Doubles;
  /** The Cholesky factor of the monomials' Gram matrix. */
  factor: Doubles;
  /** [k][point] */
  values: Doubles;

  @inline value(k: i32): Doubles {
    return this.values.from(k * this.table.stride);
  }

  /** Σ weights q_k for each k, where `weights` includes those of the quadrature. */
  computeMoments(weights: Doubles): Doubles {
    const moments = scratch(this.count);
    for (let k = 0; k < this.count; k++) moments[k] = dot(this.value(k), weights, this.table.stride);
    return moments;
  }

  /** The coefficients of Πf for the q_k, from f at the points. */
  project(samples: Doubles): Doubles {
    return this.computeMoments(weightedRows(samples, 1, this.table.weights, this.table.stride));
  }

  /** Σ coefficients[k] q_k at the points. */
  evaluate(coefficients: Doubles): Doubles {
    const samples = scratchZeros(this.table.stride);
    for (let k = 0; k < this.count; k++) addScaled(samples, coefficients[k], this.value(k), this.table.stride);
    return samples;
  }

  /** [k][row]: Σ factors q_k row over the points, for each of `rowCount` rows. */
  integrateRows(factors: Doubles, rows: Doubles, rowCount: i32): Doubles {
    const stride = this.table.stride;
    const integrals = scratch(this.count * rowCount);
    const weighted = weightedRows(this.values, this.count, factors, stride);
    multiplyTransposed(integrals, weighted, this.count, rows, rowCount, stride);
    return integrals;
  }

  /** Adds mᵀ b + bᵀ m + mᵀ C m to the table's matrix, with C_kl = Σ moduli q_k q_l. m and b are [k][DOF]; b is overwritten. */
  addToMatrix(m: Doubles, b: Doubles, moduli: Doubles): void {
    const n = this.table.size * this.table.dimension;
    const c = this.integrateRows(moduli, this.values, this.count);
    for (let k = 0; k < this.count; k++) {
      const mRow = m.from(k * n);
      const bRow = b.from(k * n);
      for (let l = 0; l < this.count; l++) addScaled(bRow, c[k * this.count + l] / 2, m.from(l * n), n);
      for (let i = 0; i < n; i++) {
        addScaled(this.table.matrix.from(i * n), mRow[i], bRow, n);
        addScaled(this.table.matrix.from(i * n), bRow[i], mRow, n);
      }
    }
  }

  /** Stores Σ coefficients[k] q_k as the cell's record, for `evaluatePolynomialRecords`. */
  writeRecord(coefficients: Doubles, records: Doubles): void {
    const record = records.from(this.table.cell * (FRAME_SIZE + this.count));
    record.copy(this.frame, FRAME_SIZE);
    addScaled(record, 1, this.table.origin, this.table.dimension);
    record.from(FRAME_SIZE).copy(coefficients, this.count);
    solveLowerTransposed(this.factor, this.count, record.from(FRAME_SIZE), 1);
  }
}

/** The centroid and the Cholesky factor of the second moments, in which thin cells are well conditioned too. */
function setInertiaFrame(frame: Doubles, table: Table): bool {
  const d = table.dimension;
  const stride = table.stride;
  const volume = table.volume();
  for (let axis = 0; axis < d; axis++) frame[axis] = dot(table.weights, table.coordinate(axis), stride) / volume;
  const offsets = subtractCentre(table.points, frame, d, stride);
  const moments = frame.from(3);
  multiplySymmetric(moments, offsets, weightedRows(offsets, d, table.weights, stride), d, stride);
  for (let k = 0; k < d * d; k++) moments[k] /= volume;
  return factorCholesky(moments, d, PIVOT_TOLERANCE);
}

/** On the scratch stack. Absent if the table's points do not determine the polynomials of `degree`. */
export function createCellPolynomials(table: Table, degree: i32): CellPolynomials {
  const stride = table.stride;
  const count = countMonomials(table.dimension, degree);
  const polynomials = scratchRecord<CellPolynomials>();
  polynomials.table = table;
  polynomials.count = count;
  polynomials.frame = scratchZeros(FRAME_SIZE);
  if (degree > 0 && !setInertiaFrame(polynomials.frame, table)) return none<CellPolynomials>();
  const values = tabulateMonomials(polynomials.frame, table.dimension, degree, table.points, stride);
  const gram = scratch(count * count);
  multiplySymmetric(gram, values, weightedRows(values, count, table.weights, stride), count, stride);
  if (!factorCholesky(gram, count, PIVOT_TOLERANCE)) return none<CellPolynomials>();
  solveLower(gram, count, values, stride);
  polynomials.factor = gram;
  polynomials.values = values;
  return polynomials;
}

/** Evaluates record i at flat point i, for `count` points. The caller sizes `values`. */
export function evaluatePolynomialRecords(
  records: Doubles,
  dimension: i32,
  degree: i32,
  points: Doubles,
  count: i32,
  values: Doubles,
): void {
  const size = getPolynomialRecordSize(dimension, degree);
  const mark = scratchMark();
  for (let i = 0; i < count; i++) {
    const record = records.from(i * size);
    const monomials = tabulateMonomials(record, dimension, degree, points.from(i * dimension), 1);
    values[i] = dot(record.from(FRAME_SIZE), monomials, size - FRAME_SIZE);
    releaseScratch(mark);
  }
}
