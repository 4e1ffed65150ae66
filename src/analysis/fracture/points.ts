/** The state of a solid at the quadrature points of some cells, a batch at a time. */
import { PolytopalError } from "../../errors.ts";
import { check } from "../../options.ts";
import { evaluateFields } from "../../expression/field.ts";
import type { DataArray } from "../../mesh/mesh.ts";
import type { Material } from "../../physics/physics.ts";
import { HeapCells } from "../../space/cells.ts";
import { sweep } from "../../space/sweep.ts";
import { fractureKernels } from "../../wasm/generated/fracture.ts";
import { tableKernels } from "../../wasm/generated/table.ts";
import { Arena } from "../../wasm/heap.ts";
import { balanceOf, conormalOf } from "../conormal.ts";
import { type Solution, solutionOption } from "../solution.ts";

export const PURPOSE = "material forces and crack integrals";

/** All arrays run point by point; tensors are row by row. */
export interface SolidState {
  readonly gradients: Float64Array;
  /** The first Piola–Kirchhoff stress, which for small strains is the stress. */
  readonly stresses: Float64Array;
  /** Σ = W I − ∇uᵀ P. It differs from W I − Fᵀ P by P, which has no divergence. */
  readonly eshelby: Float64Array;
}

export function checkSolid(solution: Solution): void {
  check("solution", solutionOption, solution);
  const { model, components } = solution;
  if (components !== model.basis.mesh.dimension)
    throw new PolytopalError("unsupported", `${PURPOSE} are for solids, not ${model.problem.physics.type}`);
  for (const material of model.equation.materials) {
    if (balanceOf(model, material, PURPOSE).hooke?.eigenstrain.length)
      throw new PolytopalError("unsupported", `${PURPOSE} do not take an eigenstrain`);
  }
}

export function solidState(derived: Record<string, DataArray>, gradients: Float64Array, d: number): SolidState {
  const stresses = conormalOf(derived, d),
    eshelby = new Float64Array(gradients.length);
  for (let at = 0, q = 0; at < gradients.length; at += d * d, q++) {
    let work = 0;
    for (let k = 0; k < d * d; k++) work += stresses[at + k] * gradients[at + k];
    for (let i = 0; i < d; i++) {
      eshelby[at + i * d + i] = derived.energy ? derived.energy.values[q] : work / 2;
      for (let j = 0; j < d; j++)
        for (let k = 0; k < d; k++) eshelby[at + i * d + j] -= gradients[at + k * d + i] * stresses[at + k * d + j];
    }
  }
  return { gradients, stresses, eshelby };
}

export interface BatchState extends SolidState {
  readonly batch: number;
  readonly points: Float64Array;
  readonly weights: Float64Array;
  readonly bodyForces: Float64Array;
  /** Another scalar function of the same basis: its value and gradient at each point. */
  scalar(coefficients: Float64Array): Float64Array;
}

/** Some columns of a table with rows of the given width. */
function columns(records: Float64Array, count: number, width: number, wanted: readonly number[]): Float64Array {
  const picked = new Float64Array(count * wanted.length);
  for (let q = 0, at = 0; q < count; q++) for (const column of wanted) picked[at++] = records[q * width + column];
  return picked;
}

/** The rule is the one for mass matrices, whose corrected gradients give a uniform stress no material forces. */
export function visitStates(
  solution: Solution,
  material: Material,
  cells: Int32Array,
  visit: (state: BatchState) => void,
): void {
  const { basis } = solution.model,
    { dimension: d } = basis.mesh,
    axes = Array.from({ length: d }, (_, k) => k),
    { source } = balanceOf(solution.model, material, PURPOSE);
  const list = (
    batch: number,
    coefficients: Float64Array,
    components: number,
    wanted: readonly number[][],
  ): Float64Array[] => {
    using arena = new Arena();
    const width = 2 + d + components * (d + 1),
      records = arena.uninitialised<Float64Array>(Float64Array, width * tableKernels().batchPointCount(batch));
    const count = fractureKernels().listPoints(batch, coefficients, components, records);
    return wanted.map((each) => columns(records, count, width, each));
  };
  using arena = new Arena();
  const u = arena.doublesOf(solution.coefficients),
    slopes = axes.flatMap((c) => axes.map((k) => 3 + d + c * (d + 1) + k));
  const visitBatch = (batch: number): void => {
    const [pointCells, weights, points, gradients] = list(batch, u, d, [[0], [1], axes.map((k) => 2 + k), slopes]);
    const sampled = { basis, coefficients: solution.coefficients, cells: Int32Array.from(pointCells) };
    const scalar = (coefficients: Float64Array): Float64Array =>
      list(batch, coefficients, 1, [[2 + d, ...axes.map((k) => 3 + d + k)]])[0];
    const bodyForces = evaluateFields(source, points, d, solution.time);
    visit({
      ...solidState(material.derive(points, gradients, solution.time, undefined, sampled), gradients, d),
      batch,
      points,
      weights,
      bodyForces,
      scalar,
    });
  };
  const address = new HeapCells(arena, basis.mesh, basis.space.cellNodes).address;
  sweep({
    cells: address,
    items: cells,
    purpose: "mass",
    tabulate: basis.tabulate(arena, "mass"),
    visit: (batches) => batches.forEach(visitBatch),
  });
}
