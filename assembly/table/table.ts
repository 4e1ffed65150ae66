import { Doubles, Ints } from "../dense/arrays";
import { Rule } from "../quadrature/rule";

/**
 * All that an equation knows of a cell or facet: its nodes, quadrature points and shape functions. Rows run over the
 * points and are padded to `stride`, an even length; a padding point repeats the last one with weight 0.
 */
@unmanaged
export class Table {
  cell: i32;
  dimension: i32;
  /** The number of shape functions, and the node of each. */
  size: i32;
  nodes: Ints;
  count: i32;
  stride: i32;
  /** Where the table's points start among those of its batch. */
  firstPoint: i32;
  /** Points are relative to this one. */
  origin: Doubles;
  /** [axis][point] */
  points: Doubles;
  weights: Doubles;
  /** [function][point] */
  values: Doubles;
  /** [function][axis][point] */
  gradients: Doubles;
  /** Optional. [function][xx, yy, xy][point] */
  hessians: Doubles;
  /** Optional, laid out like the values and gradients: test functions that differ from them. */
  testValues: Doubles;
  testGradients: Doubles;
  /** Facets only: unit outward normals, [axis][point]. */
  normals: Doubles;
  /** Optional, size × size: the parts of ∫ ∇u·∇v and of ∫ u v that the points do not see. */
  stabilisation: Doubles;
  massStabilisation: Doubles;
  /** The order of a virtual element, whose gradients are projections, and else 0. Above 1, the rule of its edges' nodes. */
  virtualOrder: i32;
  edgeRule: Rule;
  /** Elements with a flux of their own: the address of their record in fluxes.ts. */
  fluxes: usize;
  /** Made by the form, for size × components unknowns, node by node. */
  matrix: Doubles;
  vector: Doubles;

  @inline coordinate(axis: i32): Doubles {
    return this.points.from(axis * this.stride);
  }
  @inline value(a: i32): Doubles {
    return this.values.from(a * this.stride);
  }
  @inline gradient(a: i32, axis: i32): Doubles {
    return this.gradients.from((a * this.dimension + axis) * this.stride);
  }
  @inline hessian(a: i32, entry: i32): Doubles {
    return this.hessians.from((3 * a + entry) * this.stride);
  }
  @inline normal(axis: i32): Doubles {
    return this.normals.from(axis * this.stride);
  }

  volume(): f64 {
    let sum: f64 = 0;
    for (let q = 0; q < this.count; q++) sum += this.weights[q];
    return sum;
  }

  /** Call when the points are set. */
  pad(): void {
    const last = this.count - 1;
    if (this.count == this.stride) return;
    for (let k = 0; k < this.dimension; k++) this.coordinate(k)[last + 1] = this.coordinate(k)[last];
    this.weights[last + 1] = 0;
  }
}
