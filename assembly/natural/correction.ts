// Derivatives that obey the divergence theorem under the quadrature rule, so that the patch test is exact.
// Neighbouring triangles use the same points on their common edge, so those terms cancel in the sum.
import { Doubles } from "../dense/arrays";
import { addScaled, dot } from "../dense/products";
import { scratchRecord } from "../dense/records";
import { scratch } from "../dense/scratch";
import { Table } from "../table/table";

/** A triangle's barycentric coordinates λ, as the test functions. */
@unmanaged
class Tests {
  table: Table;
  rim: Table;
  area: f64;
  /** [k][axis] */
  slopes: Doubles;
  /** λ_k, and the same times the weights: [k][point]. */
  values: Doubles;
  weighted: Doubles;
  /** λ_k n times the weights, on the edges: [k][axis][point]. */
  fluxes: Doubles;

  /**
   * Adds a constant or linear function to `slope`, the derivative of f along an axis, such that
   * ∫ q ∂f = ∮ q f n − ∫ f ∂q for all such functions q.
   */
  correct(slope: Doubles, axis: i32, f: Doubles, fOnRim: Doubles, isLinear: bool): void {
    const stride = this.table.stride,
      integral = dot(this.table.weights, f, stride),
      defects = scratch(3);
    for (let k = 0; k < 3; k++) {
      const outflow = dot(this.fluxes.from((2 * k + axis) * this.rim.stride), fOnRim, this.rim.stride);
      defects[k] = outflow - this.slopes[2 * k + axis] * integral - dot(this.weighted.from(k * stride), slope, stride);
    }
    // The inverse of the matrix ∫ λ_i λ_j is (12 δ − 3) / area.
    const sum = defects[0] + defects[1] + defects[2];
    for (let k = 0; k < 3; k++)
      addScaled(slope, (isLinear ? 12 * defects[k] - 3 * sum : sum) / this.area, this.values.from(k * stride), stride);
  }
}

function testsOn(table: Table, rim: Table, x: Doubles, y: Doubles): Tests {
  const tests = scratchRecord<Tests>(),
    stride = table.stride,
    twiceArea = x[1] * y[2] - y[1] * x[2];
  tests.table = table;
  tests.rim = rim;
  tests.area = twiceArea / 2;
  tests.slopes = scratch(6);
  tests.values = scratch(3 * stride);
  tests.weighted = scratch(3 * stride);
  tests.fluxes = scratch(6 * rim.stride);
  for (let k = 0, i = 1, j = 2; k < 3; i = j, j = k++) {
    const gx = (y[i] - y[j]) / twiceArea,
      gy = (x[j] - x[i]) / twiceArea,
      atOrigin: f64 = k == 0 ? 1 : 0;
    tests.slopes[2 * k] = gx;
    tests.slopes[2 * k + 1] = gy;
    for (let q = 0; q < stride; q++) {
      const value = atOrigin + gx * table.coordinate(0)[q] + gy * table.coordinate(1)[q];
      tests.values[k * stride + q] = value;
      tests.weighted[k * stride + q] = value * table.weights[q];
    }
    for (let q = 0; q < rim.stride; q++) {
      const weight = rim.weights[q] * (atOrigin + gx * rim.coordinate(0)[q] + gy * rim.coordinate(1)[q]);
      for (let axis = 0; axis < 2; axis++) tests.fluxes[(2 * k + axis) * rim.stride + q] = weight * rim.normal(axis)[q];
    }
  }
  return tests;
}

/**
 * `rim` holds the same functions on the edges of the triangle (x, y), whose first corner is the origin. A table with
 * Hessians is of order 2: its gradients are corrected against linear functions, and its Hessians against constants.
 */
export function correctDerivatives(table: Table, rim: Table, x: Doubles, y: Doubles): void {
  const tests = testsOn(table, rim, x, y),
    stride = table.stride,
    mixed = scratch(stride),
    isQuadratic = table.hessians.exists;
  for (let a = 0; a < table.size; a++) {
    if (isQuadratic) {
      const xy = table.hessian(a, 2);
      mixed.copy(xy, stride);
      for (let k = 0; k < 2; k++) {
        tests.correct(table.hessian(a, k), k, table.gradient(a, k), rim.gradient(a, k), false);
        tests.correct(k == 0 ? xy : mixed, 1 - k, table.gradient(a, k), rim.gradient(a, k), false);
      }
      for (let q = 0; q < stride; q++) xy[q] = (xy[q] + mixed[q]) / 2;
    }
    for (let k = 0; k < 2; k++) tests.correct(table.gradient(a, k), k, table.value(a), rim.value(a), isQuadratic);
  }
}
