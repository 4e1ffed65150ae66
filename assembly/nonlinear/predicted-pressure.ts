// A correction that turns a cell also changes its volume, to second order. In a nearly incompressible solid that makes
// a large false pressure, which would spoil the next tangent. So the tangent takes the pressure that the correction
// predicted, as a mixed method does (Magisano, Leonetti and Garcea 2017). Forces and the rate of convergence are unchanged.
import { Doubles } from "../dense/arrays";
import { addScaled, dot } from "../dense/products";
import { scratch, scratchZeros } from "../dense/scratch";
import { Cells } from "../geometry/cells";
import { Table } from "../table/table";
import { computeDilation, Dilation } from "./dilation";
import { deform, Deformation, localValues } from "./kinematics";
import { addIsotropic, Points } from "./points";

export function isNearlyIncompressible(points: Points): bool {
  return points.lambda[0] > 10 * points.mu[0];
}

/** λ times the excess of ln J, or of ln θ if there is a `dilation`, over its linear prediction from `earlier`. */
export function computeExcessPressure(
  cells: Cells,
  table: Table,
  u: Doubles,
  f: Deformation,
  dilation: Dilation,
  points: Points,
  earlier: Doubles,
): Doubles {
  const d = table.dimension;
  const s = table.stride;
  const previousU = localValues(table, earlier);
  const previous = deform(table, previousU);
  // δJ = J F⁻ᵀ : δF
  let increment = scratchZeros(s);
  for (let q = 0; q < s; q++) {
    for (let i = 0; i < d; i++)
      for (let j = 0, index = 3 * i * s + q; j < d; j++, index += s)
        increment[q] += previous.inverse[index] * (f.gradient[index] - previous.gradient[index]);
    increment[q] *= 1 + previous.growth[q];
  }
  let start = previous.growth;
  if (dilation) {
    const polynomials = dilation.polynomials;
    const previousDilation = computeDilation(cells, polynomials, previousU, previous);
    const coefficients = polynomials.project(increment);
    if (previousDilation.exactVolume) {
      addScaled(previousU, -1, u, table.size * d);
      coefficients[0] = -polynomials.values[0] * dot(previousDilation.exactVolume.gradient, previousU, table.size * d);
    }
    increment = polynomials.evaluate(coefficients);
    start = previousDilation.change;
  }
  const end = dilation ? dilation.change : f.growth;
  const excess = scratch(s);
  for (let q = 0; q < s; q++)
    excess[q] = points.lambda[q] * (Math.log1p(end[q]) - Math.log1p(start[q]) - increment[q] / (1 + start[q]));
  return excess;
}

/** Takes a pointwise pressure's geometric stiffness out of the points' tangent. */
export function removePressure(points: Points, pressure: Doubles): void {
  addIsotropic(points, scratchZeros(points.stride), pressure);
}
