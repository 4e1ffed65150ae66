/** The package's own types are source files that fail our compiler settings, so tsconfig.json points here. */
import type Delaunator from "delaunator";

export default class Constrainautor {
  constructor(delaunay: Delaunator<Float64Array>);
  constrainOne(a: number, b: number): number;
  /** The half-edge from a to b; minus that from b to a if only it exists; or Infinity. */
  findEdge(a: number, b: number): number;
}
