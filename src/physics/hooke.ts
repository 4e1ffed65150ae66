/** Hooke's law for an isotropic material, on numbers and on expressions. */
import { differentiate } from "../expression/differentiate.ts";
import {
  add,
  constant,
  divide,
  type Expression,
  multiply,
  ONE,
  subtract,
  sum,
  ZERO,
} from "../expression/expression.ts";
import { evaluateFields, expressionOf, type Field } from "../expression/field.ts";
import type { DataArray } from "../mesh/mesh.ts";
import { MANUFACTURED } from "./manufactured.ts";

export interface Hooke {
  readonly dimension: number;
  readonly isPlaneStress: boolean;
  readonly young: Field;
  readonly poisson: Field;
  /** 3 × 3 row by row, or empty. */
  readonly eigenstrain: readonly Field[];
}

/** Where each reported stress lies in a 3 × 3 tensor: xx yy xy, or xx yy zz yz xz xy. */
export function stressOrder(dimension: number): number[] {
  return dimension === 2 ? [0, 4, 1] : [0, 4, 8, 5, 2, 1];
}

export function vonMises(s: ArrayLike<number>): number {
  return Math.sqrt(
    ((s[0] - s[4]) ** 2 + (s[4] - s[8]) ** 2 + (s[8] - s[0]) ** 2) / 2 + 3 * (s[1] ** 2 + s[2] ** 2 + s[5] ** 2),
  );
}

/** `meanStresses`, one per point, replace a third of the stress's trace. */
export function stressAt(
  { dimension: d, isPlaneStress, young, poisson, eigenstrain }: Hooke,
  points: Float64Array,
  gradients: Float64Array,
  time: number,
  meanStresses?: Float64Array,
): Record<string, DataArray> {
  const fields = [young, poisson, ...eigenstrain],
    given = evaluateFields(fields, points, d, time);
  const count = points.length / d,
    order = stressOrder(d);
  const stress = new Float64Array(count * order.length),
    equivalent = new Float64Array(count),
    tensor = new Float64Array(9);
  for (let q = 0; q < count; q++) {
    const at = q * fields.length,
      nu = given[at + 1],
      twiceMu = given[at] / (1 + nu),
      lambda = (twiceMu * nu) / (1 - (isPlaneStress ? 1 : 2) * nu);
    for (let k = 0; k < 9; k++) tensor[k] = eigenstrain.length > 0 ? -given[at + 2 + k] : 0;
    for (let i = 0; i < d; i++)
      for (let j = 0; j < d; j++)
        tensor[3 * i + j] += (gradients[(q * d + i) * d + j] + gradients[(q * d + j) * d + i]) / 2;
    const trace = tensor[0] + tensor[4] + (isPlaneStress ? 0 : tensor[8]),
      pressure = meanStresses ? meanStresses[q] - (twiceMu * trace) / 3 : lambda * trace;
    for (let k = 0; k < 9; k++) tensor[k] = twiceMu * tensor[k] + (k % 4 === 0 ? pressure : 0);
    if (isPlaneStress) tensor[8] = 0;
    for (let k = 0; k < order.length; k++) stress[q * order.length + k] = tensor[order[k]];
    equivalent[q] = vonMises(tensor);
  }
  return { stress: { components: order.length, values: stress }, vonMises: { components: 1, values: equivalent } };
}

/** The stress of a displacement, row by row. */
export function stressOf(
  { dimension: d, isPlaneStress, young, poisson, eigenstrain }: Hooke,
  u: readonly Expression[],
): Expression[] {
  const nu = expressionOf(poisson, MANUFACTURED),
    twiceMu = divide(expressionOf(young, MANUFACTURED), add(ONE, nu));
  const lambda = divide(multiply(twiceMu, nu), subtract(ONE, multiply(constant(isPlaneStress ? 1 : 2), nu)));
  const strain = (i: number, j: number): Expression => {
    const total = i < d ? multiply(constant(0.5), add(differentiate(u[i], j), differentiate(u[j], i))) : ZERO;
    return eigenstrain.length > 0 ? subtract(total, expressionOf(eigenstrain[3 * i + j], MANUFACTURED)) : total;
  };
  const pressure = multiply(lambda, sum((isPlaneStress ? [0, 1] : [0, 1, 2]).map((k) => strain(k, k))));
  return u.flatMap((_, i) => u.map((_, j) => add(multiply(twiceMu, strain(i, j)), i === j ? pressure : ZERO)));
}
