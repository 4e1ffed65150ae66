import { discretise } from "../../elements/choose.ts";
import { type Element, elementOption } from "../../elements/element.ts";
import { vem } from "../../elements/vem.ts";
import { PolytopalError } from "../../errors.ts";
import { type Coefficient, evaluateFields, field, type Field } from "../../expression/field.ts";
import { boundsOf, pick } from "../../geometry/points.ts";
import { indicesWhere, listAt, sequence } from "../../lists.ts";
import type { Dataset } from "../../mesh/dataset.ts";
import { type Mesh, meshOption } from "../../mesh/mesh.ts";
import { checkRefinable, leastArea } from "../../mesh/refine/refine.ts";
import { findOutliers, listTriangles } from "../../mesh/refine/search.ts";
import { splitCells } from "../../mesh/refine/split.ts";
import { checked, coefficient, flag, integer, optional, positive, type Shape } from "../../options.ts";
import { cellErrors } from "../norms.ts";

export interface AdaptiveInterpolationOptions {
  readonly mesh: Mesh;
  /** The function to interpolate. */
  readonly value: Coefficient;
  /** A linear element that takes hanging nodes. Default `vem`. */
  readonly element?: Element;
  /** On each cell's root-mean-square error, as a share of the function's largest size. Default 0.01. */
  readonly tolerance?: number;
  /** The most refinements. Default 10. */
  readonly maxSteps?: number;
  /** Whether a side may have only one hanging node. Default true. */
  readonly balance?: boolean;
}

export interface AdaptiveInterpolation {
  readonly mesh: Mesh;
  /** At the vertices. */
  readonly values: Float64Array;
  /** The largest relative error of a cell, which exceeds the tolerance if `maxSteps` ended the run. */
  readonly error: number;
  /** For writers and plots. */
  dataset(): Dataset;
}

const shape: Shape<AdaptiveInterpolationOptions> = {
  mesh: meshOption,
  value: coefficient,
  element: optional(elementOption),
  tolerance: optional(positive),
  maxSteps: optional(integer(0, 40)),
  balance: optional(flag),
};
const MAX_CELLS = 2_000_000;

/** Raises each cell's ∫ error², `integrals[4 * cell]`, to that of the peaks of `target` that its vertex `values` do not show. */
function addHiddenPeaks(mesh: Mesh, target: Field, values: Float64Array, integrals: Float64Array): void {
  const ranges = Array.from({ length: mesh.cellCount }, (_, cell) =>
    boundsOf(pick(values, 1, listAt(mesh.cells, cell)), 1),
  );
  const peaks = new Float64Array(mesh.cellCount);
  findOutliers(listTriangles(mesh, sequence(mesh.cellCount)), {
    field: target,
    time: 0,
    beamWidth: 256,
    computeExcess: (cell, value) => Math.max(0, ranges[cell].min[0] - value, value - ranges[cell].max[0]),
    onOutlier: (cell, excess, measure) => (peaks[cell] += measure * excess ** 2),
  });
  peaks.forEach((peak, cell) => (integrals[4 * cell] = Math.max(integrals[4 * cell], peak)));
}

/** Refines a plane mesh until a function's values at its vertices interpolate it well. */
export function interpolateAdaptive(options: AdaptiveInterpolationOptions): AdaptiveInterpolation {
  const {
    value,
    element = vem(),
    tolerance = 0.01,
    maxSteps = 10,
    balance = true,
  } = checked("interpolateAdaptive", shape, options);
  checkRefinable(options.mesh);
  for (let step = 0, { mesh } = options; ; step++) {
    const current = mesh,
      basis = discretise(element, current),
      values = evaluateFields([field("value", value)], current.vertices, 2);
    if (basis.mesh !== current || basis.space.nodeCount !== values.length)
      throw new PolytopalError(
        "unsupported",
        "interpolateAdaptive.element must have its unknowns at the vertices alone; use vem or laplace",
      );
    const integrals = cellErrors(basis, values, { value, gradient: [0, 0] }, 0),
      floor = leastArea(current);
    addHiddenPeaks(current, field("value", value), values, integrals);
    const meanSize = (cell: number, k: number): number =>
      Math.sqrt(integrals[4 * cell + k] / current.cellMeasure(cell));
    let largest = values.reduce((most, each) => Math.max(most, Math.abs(each)), 0),
      error = 0;
    for (let cell = 0; cell < current.cellCount; cell++)
      [largest, error] = [Math.max(largest, meanSize(cell, 2)), Math.max(error, meanSize(cell, 0))];
    const chosen = indicesWhere(
      current.cellCount,
      (cell) => meanSize(cell, 0) > tolerance * largest && current.cellMeasure(cell) > floor,
    );
    if (chosen.length === 0 || step === maxSteps) {
      const dataset = (): Dataset => ({
        mesh: current,
        pointData: new Map([["value", { components: 1, values }]]),
        cellData: current.cellData,
        pictured: "value",
      });
      return { mesh: current, values, error: error && error / largest, dataset };
    }
    if (current.cellCount + 3 * chosen.length > MAX_CELLS)
      throw new PolytopalError("too-large", `a tolerance of ${tolerance} needs more than ${MAX_CELLS} cells; raise it`);
    mesh = splitCells(current, chosen, balance);
  }
}
