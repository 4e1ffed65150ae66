// Cell residuals f − K u in which the rigid-body part of u cannot amplify the rounding errors of K.
import { Doubles } from "../dense/arrays";
import { addScaled, dot, sumAbsoluteProducts } from "../dense/products";
import { releaseScratch, scratch, scratchMark } from "../dense/scratch";
import { scale } from "../dense/triangular";
import { Batch } from "./batch";
import { unknownOf } from "./condense";
import { Table } from "./table";

/** A mode is linearly dependent if orthogonalization leaves less than this fraction of its squared norm. */
const DEPENDENT_FRACTION = 1e-22;
/** The relative rounding error that is assumed for a cell matrix whose null space shows no larger one. */
const MIN_ENTRY_ERROR = f64.EPSILON;
/** A rotation is a null vector if its defect is at most this multiple of the relative error of the entries. */
const ROTATION_DEFECT_FACTOR = 64;

/** Returns ‖K v‖∞ / ‖|K| |v|‖∞ for the n × n `matrix` K, or 0 if the denominator is 0. */
function measureDefect(matrix: Doubles, mode: Doubles, n: i32): f64 {
  let maxProduct: f64 = 0;
  let maxBound: f64 = 0;
  for (let i = 0; i < n; i++) {
    maxProduct = max(maxProduct, abs(dot(matrix.from(i * n), mode, n)));
    maxBound = max(maxBound, sumAbsoluteProducts(matrix.from(i * n), mode, n));
  }
  return maxBound > 0 ? maxProduct / maxBound : 0;
}

/** Subtracts from `vector` its projection onto the `count` orthonormal rows of `basis`, in two Gram–Schmidt passes. */
function orthogonalize(vector: Doubles, basis: Doubles, count: i32, n: i32): void {
  for (let k = 0; k < 2 * count; k++) {
    const row = basis.from((k % count) * n);
    addScaled(vector, -dot(row, vector, n), row, n);
  }
}

/** Orthonormalizes row `count` of `basis` against the earlier rows. Returns false if it depends on them. */
function extendBasis(basis: Doubles, count: i32, n: i32): bool {
  const row = basis.from(count * n);
  const initial = dot(row, row, n);
  orthogonalize(row, basis, count, n);
  const remaining = dot(row, row, n);
  if (!(remaining > DEPENDENT_FRACTION * initial)) return false;
  scale(row, 1 / sqrt(remaining), n);
  return true;
}

/** Returns P v for the entries v of `vector` at the DOFs of `table`, where P removes the `count` rows of `basis`. */
function gatherDeformation(table: Table, components: i32, vector: Doubles, basis: Doubles, count: i32): Doubles {
  const n = table.size * components;
  const deformation = scratch(n);
  for (let i = 0; i < n; i++) deformation[i] = vector[unknownOf(table, components, i)];
  orthogonalize(deformation, basis, count, n);
  return deformation;
}

/**
 * Replaces each table's vector f by f − K P u, where u = `solution` + `correction` is not rounded, and P removes the
 * rigid-body modes that are null vectors of K. Adds K P u − f to `nodalForces`, and an estimate of the error that
 * rounding K causes in it to `roundOff`. For a symmetric K the modes are also removed from both forces, which are then
 * in equilibrium.
 *
 * Those four vectors have an entry per DOF, and `modes` has `modeCount` per DOF, with the translations first. A
 * translation is a null vector if its defect is at most `maxDefect`. `maxima` accumulates, over all cells, the largest
 * entry of P u, the largest force, and the largest force that rounding u can cause, followed by its DOF.
 */
export function subtractCellForces(
  batch: Batch,
  components: i32,
  modes: Doubles,
  modeCount: i32,
  maxDefect: f64,
  isSymmetric: bool,
  solution: Doubles,
  correction: Doubles,
  nodalForces: Doubles,
  roundOff: Doubles,
  maxima: Doubles,
): void {
  const mark = scratchMark();
  for (let item = 0; item < batch.count; item++) {
    const table = batch.table(item);
    const n = table.size * components;
    const basis = scratch(modeCount * n);
    let basisSize = 0;
    let entryError = MIN_ENTRY_ERROR;
    for (let m = 0; m < modeCount; m++) {
      const mode = basis.from(basisSize * n);
      for (let i = 0; i < n; i++) mode[i] = modes[unknownOf(table, components, i) * modeCount + m];
      const defect = measureDefect(table.matrix, mode, n);
      const isNullVector = defect <= (m < components ? maxDefect : ROTATION_DEFECT_FACTOR * entryError);
      // The defect of a translation that is no null vector may still be round-off, up to a bound that grows with n.
      if (m < components) entryError = max(entryError, isNullVector ? defect : min(defect, (n * n * f64.EPSILON) / 2));
      if (isNullVector && extendBasis(basis, basisSize, n)) basisSize++;
    }

    const deformation = gatherDeformation(table, components, solution, basis, basisSize);
    addScaled(deformation, 1, gatherDeformation(table, components, correction, basis, basisSize), n);
    const forces = scratch(n);
    const errors = scratch(n);
    for (let i = 0; i < n; i++) {
      const row = table.matrix.from(i * n);
      forces[i] = dot(row, deformation, n);
      errors[i] = copysign((entryError / 2) * sumAbsoluteProducts(row, deformation, n), deformation[i]);
    }
    if (isSymmetric) orthogonalize(forces, basis, basisSize, n);
    if (isSymmetric) orthogonalize(errors, basis, basisSize, n);

    for (let i = 0; i < n; i++) {
      const dof = unknownOf(table, components, i);
      table.vector[i] -= forces[i];
      nodalForces[dof] -= table.vector[i];
      roundOff[dof] += errors[i];
      maxima[0] = max(maxima[0], abs(deformation[i]));
      maxima[1] = max(maxima[1], abs(forces[i]));
      const resolution = (f64.EPSILON / 2) * abs(table.matrix[i * n + i] * solution[dof]);
      if (resolution <= maxima[2]) continue;
      maxima[2] = resolution;
      maxima[3] = dof;
    }
    releaseScratch(mark);
  }
}
