/** Measures of error that do not depend on a common offset in the solution or on the contrast between rows. */
import { sparseKernels } from "../wasm/generated/sparse.ts";
import type { Arena } from "../wasm/heap.ts";
import { RowBlocks } from "./blocks.ts";
import type { HeapMatrix } from "./matrix.ts";
import { getMaxComponentRange, getTranslatedComponents } from "./near-null-space.ts";
import { largestSize } from "./scaled.ts";
import type { Motions } from "./system.ts";

/** The lower bound on the scale of a solution, as a fraction of its largest entry. A constant solution has no range. */
const MIN_RELATIVE_RANGE = 1e-7;
/** A residual below this fraction of |A_ii x_i| is negligible: 10⁴ such rows add up to the rounding error of one. */
const NEGLIGIBLE_RESIDUAL = 1e-20;

export class ErrorNorms {
  /** |A_ii| */
  readonly diagonal: Float64Array;
  private readonly components: Int8Array;
  /** Over the rows that a translation changes. Times the range of x, it is the scale of the smallest fluxes. */
  private readonly minDiagonal: number;

  constructor(arena: Arena, { address, rows, indices }: HeapMatrix, motions: Motions) {
    const diagonal = arena.doubles(rows);
    const components = getTranslatedComponents(motions);
    new RowBlocks(rows, indices.length).run((first, last) =>
      sparseKernels().copyDiagonal.job(address, diagonal, first, last),
    );
    let minDiagonal = Infinity;
    for (let row = 0; row < rows; row++)
      if (components[row] >= 0 && diagonal[row] > 0 && diagonal[row] < minDiagonal) minDiagonal = diagonal[row];
    this.diagonal = diagonal;
    this.components = components;
    this.minDiagonal = minDiagonal;
  }

  /** Returns the range of `x`, or a small fraction of its largest entry if that is more. */
  getScale(x: Float64Array): number {
    return Math.max(getMaxComponentRange(x, this.components), MIN_RELATIVE_RANGE * largestSize(x));
  }

  /** Returns the relative error that `change` makes in the values of `x` or in their differences, whichever is larger. */
  getRelativeChange(change: Float64Array, x: Float64Array): number {
    const maxChange = largestSize(change);
    if (maxChange === 0) return 0;
    return Math.max(maxChange / largestSize(x), getMaxComponentRange(change, this.components) / (2 * this.getScale(x)));
  }

  /** Returns the largest entry of `residual` relative to the smallest fluxes of `x`, whose scale is `scale`. */
  getRelativeResidual(residual: Float64Array, x: Float64Array, scale: number): number {
    const { diagonal } = this;
    let maxResidual = 0;
    for (let row = 0; row < diagonal.length; row++) {
      const size = Math.abs(residual[row]);
      if (size > maxResidual && size > NEGLIGIBLE_RESIDUAL * diagonal[row] * Math.abs(x[row])) maxResidual = size;
    }
    return maxResidual === 0 ? 0 : maxResidual / (this.minDiagonal * scale);
  }

  /** Returns Σ ε |A_ii x_i|, the spurious source that rounding A can cause, relative to the smallest fluxes of `x`. */
  getRelativeRoundOff(x: Float64Array): number {
    const { diagonal } = this;
    let sum = 0;
    for (let row = 0; row < diagonal.length; row++) sum += diagonal[row] * Math.abs(x[row]);
    return sum === 0 ? 0 : (Number.EPSILON * sum) / (this.minDiagonal * this.getScale(x));
  }
}
