/** The change of volume of a solid, projected onto polynomials in each cell so that it does not lock. */
import type { Field } from "../expression/field.ts";
import { pick } from "../geometry/points.ts";
import type { Stage } from "../space/basis.ts";
import { HeapCells } from "../space/cells.ts";
import { sweep } from "../space/sweep.ts";
import { formsKernels } from "../wasm/generated/forms.ts";
import { Arena } from "../wasm/heap.ts";
import type { Discretization, Sampled } from "./physics.ts";

/** The degree that stands for no projection, as the kernels take it. */
export const POINTWISE = -1;

/**
 * Returns the degree of the polynomials. One below the element's order keeps that order, and is what the default
 * element and `vem` get. Another named element is left as it is, unless `meanDilation` asks for the cell's mean.
 */
export function chooseDilationDegree({ basis, isDefaultElement }: Discretization, meanDilation?: boolean): number {
  if (meanDilation && !isDefaultElement) return 0;
  return basis.isVirtual || (isDefaultElement && meanDilation !== false) ? basis.order - 1 : POINTWISE;
}

/** A pass over some cells that stores a record for each, from a displacement. */
export interface CellRecordPass {
  readonly cells: Int32Array;
  readonly recordSize: number;
  readonly fields?: readonly Field[];
  /** Both arrays are in the heap. */
  createStage(displacement: Float64Array, records: Float64Array): Stage;
}

function computeCellRecords(pass: CellRecordPass, { basis, coefficients }: Sampled, time: number): Float64Array {
  using arena = new Arena();
  const records = arena.doubles(pass.recordSize * basis.mesh.cellCount);
  sweep({
    cells: new HeapCells(arena, basis.mesh, basis.space.cellNodes).address,
    items: pass.cells,
    purpose: "stiffness",
    tabulate: basis.tabulate(arena, "stiffness"),
    fields: pass.fields,
    time,
    stages: [pass.createStage(arena.doublesOf(coefficients), records)],
  });
  return records.slice();
}

/** Returns a function that gives the records of all cells of the mesh, and runs the pass once per displacement. */
export function cacheCellRecords(pass: CellRecordPass): (sampled: Sampled, time: number) => Float64Array {
  const cache = new WeakMap<Float64Array, Float64Array>();
  return (sampled, time) => {
    const records = cache.get(sampled.coefficients) ?? computeCellRecords(pass, sampled, time);
    cache.set(sampled.coefficients, records);
    return records;
  };
}

/** Returns a function that evaluates, at flat points, the polynomials of `degree` that a pass stores for each cell. */
export function createPolynomialSampler(
  dimension: number,
  degree: number,
  pass: Omit<CellRecordPass, "recordSize">,
): (sampled: Sampled, points: Float64Array, time: number) => Float64Array {
  const recordSize = formsKernels().getPolynomialRecordSize(dimension, degree);
  const getRecords = cacheCellRecords({ ...pass, recordSize });
  return (sampled, points, time) => {
    using arena = new Arena();
    const records = arena.doublesOf(pick(getRecords(sampled, time), recordSize, sampled.cells));
    const values = arena.doubles(sampled.cells.length);
    formsKernels().evaluatePolynomialRecords(
      records,
      dimension,
      degree,
      arena.doublesOf(points),
      values.length,
      values,
    );
    return values.slice();
  };
}
