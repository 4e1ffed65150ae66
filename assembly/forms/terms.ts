// Integrals that several forms share.
import { Doubles } from "../dense/arrays";
import { addScaled, dot, multiplySymmetric, multiplyTransposed } from "../dense/products";
import { scratch } from "../dense/scratch";
import { add, mul, splat, total } from "../dense/simd";
import { Field } from "../table/field";
import { Table } from "../table/table";

/** The quadrature weights times a coefficient, on the scratch stack. */
export function weighted(table: Table, field: Field): Doubles {
  const weights = scratch(table.stride);
  for (let q = 0; q < table.stride; q += 2) weights.setPair(q, mul(table.weights.pair(q), field.pair(table, q)));
  return weights;
}

/** Σ weights / Σ w: the mean over the cell of the coefficient in the weights. */
export function meanOf(table: Table, weights: Doubles): f64 {
  let sum = splat(0),
    measure = sum;
  for (let q = 0; q < table.stride; q += 2) {
    sum = add(sum, weights.pair(q));
    measure = add(measure, table.weights.pair(q));
  }
  return total(sum) / total(measure);
}

/** Rows over the points, each multiplied by the weights, on the scratch stack. */
export function weightedRows(rows: Doubles, count: i32, weights: Doubles, stride: i32): Doubles {
  const product = scratch(count * stride);
  for (let r = 0; r < count; r++) {
    const from = rows.from(r * stride),
      to = product.from(r * stride);
    for (let q = 0; q < stride; q += 2) to.setPair(q, mul(weights.pair(q), from.pair(q)));
  }
  return product;
}

/** Adds factor times a matrix over the nodes to the block of each component. */
export function addToEachComponent(table: Table, components: i32, factor: f64, block: Doubles): void {
  const n = table.size;
  if (components == 1) {
    addScaled(table.matrix, factor, block, n * n);
    return;
  }
  for (let a = 0; a < n; a++) {
    for (let c = 0; c < components; c++) {
      const row = table.matrix.from((a * components + c) * n * components + c);
      for (let b = 0; b < n; b++) row[b * components] += factor * block[a * n + b];
    }
  }
}

/** Moves a fraction of each positive entry off the diagonal onto it, which keeps the row sums and the definiteness. */
function lumpMatrix(matrix: Doubles, n: i32, fraction: f64): void {
  for (let a = 0; a < n; a++) {
    for (let b = 0; b < n; b++) {
      const moved = a == b ? 0 : fraction * max<f64>(0, matrix[a * n + b]);
      matrix[a * n + b] -= moved;
      matrix[a * n + a] += moved;
    }
  }
}

/** Adds ∫ ρ u · v to the matrix, with `lumpedFraction` of it lumped. */
export function addMass(table: Table, components: i32, density: Field, lumpedFraction: f64 = 0): void {
  const n = table.size,
    weights = weighted(table, density),
    block = scratch(n * n);
  const rows = weightedRows(table.values, n, weights, table.stride);
  if (table.testValues.exists) multiplyTransposed(block, table.testValues, n, rows, n, table.stride);
  else multiplySymmetric(block, table.values, rows, n, table.stride);
  if (table.massStabilisation.exists) addScaled(block, meanOf(table, weights), table.massStabilisation, n * n);
  if (lumpedFraction > 0) lumpMatrix(block, n, lumpedFraction);
  addToEachComponent(table, components, 1, block);
}

/** Adds Σ weights · φ to one component of the vector. */
export function addLoad(table: Table, components: i32, component: i32, weights: Doubles): void {
  const tests = table.testValues.exists ? table.testValues : table.values;
  for (let a = 0; a < table.size; a++)
    table.vector[a * components + component] += dot(tests.from(a * table.stride), weights, table.stride);
}
