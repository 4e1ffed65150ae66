/** What solvers are told of a model, besides its matrix. */
import { evaluateFields } from "../expression/field.ts";
import type { Motions } from "../sparse/system.ts";
import type { Arena } from "../wasm/heap.ts";
import type { Model } from "./model.ts";

/** The equation's free motions at each row, given its unknown and its position. */
export function motionsOf(
  arena: Arena,
  { basis: { mesh, space }, equation }: Model,
  unknowns: Int32Array,
  coordinates: Float64Array,
): Motions {
  const { dimension, bounds } = mesh,
    { components } = equation,
    rows = unknowns.length;
  const centre = bounds.min.map((low, k) => (low + bounds.max[k]) / 2);
  // The motions are affine, so their values at the centre and a step from it along each axis give them everywhere.
  const atCentre = equation.freeMotions(centre.map(() => 0)).flat(),
    count = atCentre.length / components;
  const slopes = centre.map((_, axis) =>
    equation
      .freeMotions(centre.map((_, k) => Number(k === axis)))
      .flat()
      .map((value, m) => value - atCentre[m]),
  );
  const values = arena.doubles(rows * count),
    leaders = arena.ints(rows),
    kinds = arena.ints(rows);
  for (let row = 0, previous = -1; row < rows; row++) {
    const node = Math.floor(unknowns[row] / components),
      kind = unknowns[row] - node * components,
      part = space.constantPart(node);
    leaders[row] = node === previous ? leaders[row - 1] : row;
    previous = node;
    if (kind > 0) kinds[row] = kind;
    for (let m = 0; m < count; m++) {
      let value = atCentre[m * components + kind];
      for (let k = 0; m >= components && k < dimension; k++)
        value += slopes[k][m * components + kind] * (coordinates[row * dimension + k] - centre[k]);
      values[row * count + m] = part * value;
    }
  }
  return { count, values, components, leaders, kinds };
}

/** Judged at one cell of each material. */
function isNearlyIncompressible({ basis: { mesh }, equation }: Model): boolean {
  return equation.materials.some(({ cells, balance }) => {
    const hooke = balance?.hooke;
    return (
      hooke &&
      !hooke.isPlaneStress &&
      cells.length > 0 &&
      evaluateFields([hooke.poisson], mesh.cellCentre(cells[0]), mesh.dimension, 0)[0] > 0.48
    );
  });
}

/** Multigrid is at its best with one node per vertex, and a material that does not lock. */
export function prefersDirect(model: Model): boolean {
  return model.basis.space.sharedCount > model.basis.mesh.vertexCount || isNearlyIncompressible(model);
}
