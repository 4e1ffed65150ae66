/** Discrete functions at the caller's points. */
import { pick } from "../geometry/points.ts";
import { IntBuffer, sequence } from "../lists.ts";
import { plateKernels } from "../wasm/generated/plate.ts";
import { tableKernels } from "../wasm/generated/table.ts";
import { Arena } from "../wasm/heap.ts";
import type { Basis, Stage } from "./basis.ts";
import { HeapCells } from "./cells.ts";
import { sweep, type Sweep } from "./sweep.ts";

export interface Samples {
  /** [point][component] */
  readonly values: Float64Array;
  /** [point][component][axis] */
  readonly gradients: Float64Array;
  /** [point][xx, yy, xy], if asked for. */
  readonly hessians?: Float64Array;
}

/** Bounds a table's size when many points fall into one cell. */
const POINTS_PER_TABLE = 256;

/** A sweep's items and sample offsets for points that lie in the given cells, one table for each run of a cell. */
export function sampleRuns(cells: Int32Array, points: Float64Array): Pick<Sweep, "items" | "purpose" | "samples"> {
  const items = new IntBuffer(),
    offsets = new IntBuffer();
  for (let i = 0, start = 0; i < cells.length; i++) {
    if (i > 0 && cells[i] === cells[i - 1] && i - start < POINTS_PER_TABLE) continue;
    items.push(cells[i]);
    offsets.push((start = i));
  }
  offsets.push(cells.length);
  return { items: items.finish(), purpose: "samples", samples: { offsets: offsets.finish(), points } };
}

interface Resident {
  readonly arena: Arena;
  readonly basis: Basis;
  readonly cells: number;
  readonly tabulate: Stage;
}

let resident: Resident | undefined;
let residentFunction: { source: Float64Array; copy: Float64Array } | undefined;

/** Frees the heap's copy of the last function sampled. It is kept so that sampling point by point stays cheap. */
export function releaseSampled(): void {
  resident?.arena.dispose();
  resident = residentFunction = undefined;
}

function makeResident(basis: Basis, coefficients: Float64Array): [Resident, Float64Array] {
  try {
    if (resident?.basis !== basis) {
      releaseSampled();
      const arena = new Arena();
      resident = {
        arena,
        basis,
        cells: new HeapCells(arena, basis.mesh, basis.space.cellNodes).address,
        tabulate: basis.tabulate(arena, "samples"),
      };
    }
    if (residentFunction?.source !== coefficients) {
      if (residentFunction) resident.arena.free(residentFunction.copy);
      residentFunction = { source: coefficients, copy: resident.arena.doublesOf(coefficients) };
    }
    return [resident, residentFunction.copy];
  } catch (error) {
    releaseSampled();
    throw error;
  }
}

/** The function with the given coefficients, node by node, at flat points that lie in the given cells. */
export function sampleInCells(
  basis: Basis,
  coefficients: Float64Array,
  cells: Int32Array,
  points: Float64Array,
  withHessians = false,
): Samples {
  const { dimension } = basis.mesh,
    components = coefficients.length / basis.space.nodeCount;
  if (cells.some((cell, i) => i > 0 && cells[i - 1] > cell)) {
    const order = sequence(cells.length).sort((a, b) => cells[a] - cells[b]),
      places = new Int32Array(order.length);
    order.forEach((point, position) => (places[point] = position));
    const { values, gradients, hessians } = sampleInCells(
      basis,
      coefficients,
      order.map((point) => cells[point]),
      pick(points, dimension, order),
      withHessians,
    );
    return {
      values: pick(values, components, places),
      gradients: pick(gradients, components * dimension, places),
      hessians: hessians && pick(hessians, 3, places),
    };
  }
  const [{ cells: address, tabulate }, copy] = makeResident(basis, coefficients);
  using arena = new Arena();
  const values = arena.doubles(cells.length * components),
    gradients = arena.doubles(values.length * dimension),
    hessians = withHessians ? arena.doubles(3 * values.length) : undefined;
  const stages: Stage[] = [(batch) => tableKernels().sampleFunction.job(batch, copy, components, values, gradients)];
  if (hessians) stages.push((batch) => plateKernels().sampleHessians.job(batch, copy, hessians));
  sweep({ ...sampleRuns(cells, points), cells: address, tabulate, stages });
  return { values: values.slice(), gradients: gradients.slice(), hessians: hessians?.slice() };
}
