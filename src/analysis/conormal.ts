/** The pointwise quantities that estimators and crack integrals build on. */
import { PolytopalError } from "../errors.ts";
import { evaluateFields, type Field } from "../expression/field.ts";
import { pick } from "../geometry/points.ts";
import { indicesWhere } from "../lists.ts";
import type { DataArray } from "../mesh/mesh.ts";
import { stressOrder } from "../physics/hooke.ts";
import type { Balance, Material } from "../physics/physics.ts";
import type { Model } from "./model.ts";
import type { Solution } from "./solution.ts";

/** What the normal multiplies to give the flux or traction, [point][component][axis], from a material's derived quantities. */
export function conormalOf({ firstPiola, stress, flux }: Record<string, DataArray>, d: number): Float64Array {
  if (firstPiola) return firstPiola.values;
  if (!stress) {
    const opposite = flux.values.slice();
    for (let k = 0; k < opposite.length; k++) opposite[k] = -opposite[k];
    return opposite;
  }
  const order = stressOrder(d),
    tensors = new Float64Array((stress.values.length / order.length) * d * d);
  order.forEach((entry, k) => {
    const i = Math.floor(entry / 3),
      j = entry % 3;
    for (let q = 0; q * d * d < tensors.length; q++)
      tensors[(q * d + i) * d + j] = tensors[(q * d + j) * d + i] = stress.values[q * order.length + k];
  });
  return tensors;
}

export function balanceOf({ problem, element }: Model, { balance }: Material, purpose: string): Balance {
  if (balance) return balance;
  throw new PolytopalError("unsupported", `${problem.physics.type} with ${element.type} does not support ${purpose}`);
}

/** Fields that differ by material, as [point][field], at flat points in the given cells. */
export function materialFields(
  { model, time }: Solution,
  cells: Int32Array,
  points: Float64Array,
  width: number,
  fieldsOf: (material: Material) => readonly Field[],
): Float64Array {
  const { dimension, cellCount } = model.basis.mesh,
    { materials } = model.equation;
  if (materials.length === 1) return evaluateFields(fieldsOf(materials[0]), points, dimension, time);
  const values = new Float64Array(cells.length * width),
    owners = new Int32Array(cellCount);
  materials.forEach((material, m) => {
    for (const cell of material.cells) owners[cell] = m + 1;
    const own = indicesWhere(cells.length, (i) => owners[cells[i]] === m + 1),
      part = evaluateFields(fieldsOf(material), pick(points, dimension, own), dimension, time);
    own.forEach((i, k) => values.set(part.subarray(k * width, (k + 1) * width), i * width));
  });
  return values;
}
