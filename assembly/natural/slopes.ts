// Gradients at the nodes, from values alone.
import { Doubles, Ints } from "../dense/arrays";
import { addScaled } from "../dense/products";
import { scratch } from "../dense/scratch";
import { lengthOf } from "../geometry/polygon";

/** x, y, x², xy and y². */
const TERMS = 5;

/** Solves normal equations in place. A quadratic term that depends on the earlier ones is left out of the fit. */
function solveDropping(system: Doubles, width: i32, diagonal: Doubles): void {
  for (let k = 0; k < TERMS; k++) diagonal[k] = system[k * width + k];
  for (let k = 0; k < TERMS; k++) {
    const row = system.from(k * width),
      pivot = row[k];
    const scale = pivot > (k < 2 ? 0 : 1e-7 * diagonal[k] + 1e-20 * (diagonal[2] + diagonal[4])) ? 1 / pivot : 0;
    for (let j = 0; j < width; j++) row[j] *= scale;
    for (let i = 0; i < TERMS; i++) if (i != k) addScaled(system.from(i * width), -system[i * width + k], row, width);
  }
}

/**
 * Fits a quadratic through each node's value to those of its listed nodes, by least squares with the weights 1 / d².
 * Coefficients are [node][value, ∂x, ∂y][field]; the values are read and the slopes written.
 */
export function estimateSlopes(
  coordinates: Doubles,
  nodeCount: i32,
  offsets: Ints,
  others: Ints,
  fields: i32,
  coefficients: Doubles,
): void {
  const width = TERMS + fields,
    system = scratch(TERMS * width),
    row = scratch(width),
    diagonal = scratch(TERMS);
  for (let node = 0; node < nodeCount; node++) {
    const own = coefficients.from(3 * node * fields);
    system.fill(TERMS * width, 0);
    for (let p = offsets[node]; p < offsets[node + 1]; p++) {
      const other = others[p],
        x = coordinates[2 * other] - coordinates[2 * node],
        y = coordinates[2 * other + 1] - coordinates[2 * node + 1];
      const perLength = 1 / lengthOf(x, y);
      row[0] = x * perLength;
      row[1] = y * perLength;
      row[2] = x * row[0];
      row[3] = x * row[1];
      row[4] = y * row[1];
      for (let f = 0; f < fields; f++) row[TERMS + f] = (coefficients[3 * other * fields + f] - own[f]) * perLength;
      for (let i = 0; i < TERMS; i++) addScaled(system.from(i * width), row[i], row, width);
    }
    solveDropping(system, width, diagonal);
    for (let k = 0; k < 2; k++) own.from((k + 1) * fields).copy(system.from(k * width + TERMS), fields);
  }
}
