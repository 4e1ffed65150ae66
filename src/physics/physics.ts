import type { Element } from "../elements/element.ts";
import type { Expression } from "../expression/expression.ts";
import type { Field } from "../expression/field.ts";
import type { DataArray, Mesh } from "../mesh/mesh.ts";
import { madeBy, type Option } from "../options.ts";
import type { Basis, Purpose, Stage } from "../space/basis.ts";
import type { Hooke } from "./hooke.ts";

/** An integral that turns each table into a matrix and a vector. */
export interface Form {
  readonly purpose: Purpose;
  /** In the order in which the kernel reads them. */
  readonly fields: readonly Field[];
  readonly stage: Stage;
  /** For a form on facets: component c of the flux or traction that it applies at a point, from its fields' values there. */
  applied?(data: Float64Array, normal: readonly number[], u: number, c: number): number;
}

/** The terms of −∇ · σ + c u = f, for error estimators and crack integrals. */
export interface Balance {
  readonly source: readonly Field[];
  readonly reaction?: Field;
  /** For linear elasticity. A nonlinear solid instead derives `firstPiola` and `energy`. */
  readonly hooke?: Hooke;
}

/** The function that was sampled and the cell of each point, for quantities that depend on a whole cell. */
export interface Sampled {
  readonly basis: Basis;
  readonly coefficients: Float64Array;
  readonly cells: Int32Array;
}

/** What a material remembers: a record for each quadrature point, those of a cell from `firstPoints[cell]` on. */
export interface History {
  readonly firstPoints: Int32Array;
  readonly records: Float64Array;
}

/** The same in the heap, during a step: at its start, and at the current displacement. */
export interface Records {
  readonly firstPoints: Int32Array;
  readonly before: Float64Array;
  readonly after: Float64Array;
}

/** Where a nonlinear law is linearized. All arrays are in the heap. */
export interface Linearization {
  readonly displacement: Float64Array;
  /** The iterate before it. */
  readonly earlier?: Float64Array;
  readonly records?: Records;
  /** The tangent's minimum hardening modulus, as a multiple of the flow stress. Default 0. */
  readonly minHardening?: number;
}

export interface NonlinearLaw {
  /** The tangent, and the loads less the internal forces. */
  tangent(state: Linearization): Form;
  /** If it has one: the numbers in a record, and what takes the place of the material's `derive`. */
  readonly history?: { readonly recordSize: number; derive(history: History): Material["derive"] };
}

/** A part of the mesh with one set of coefficients. */
export interface Material {
  readonly cells: Int32Array;
  /** The stiffness and the load. */
  readonly stiffness: Form;
  readonly mass: Form;
  /** Those of the stiffness's fields that only enter the load. */
  readonly loads: readonly Field[];
  /** If the density or capacity is a placeholder: the error of an analysis that needs it. */
  readonly missingMassMessage?: string;
  /** Whether its own terms rule out the motions that the boundary must otherwise hold. */
  readonly isGrounded: boolean;
  readonly balance?: Balance;
  /** What the stiffness is proportional to: the conductivity's entries, Young's modulus, or a plate's rigidity. */
  readonly modulus: readonly Field[];
  /** For a solid at finite strain, whose `stiffness` refuses to run. */
  readonly nonlinear?: NonlinearLaw;
  /** The quantities that follow from the gradient, [point][component][axis], at flat points. An equation with `slopes` gets Hessians too. */
  derive(
    points: Float64Array,
    gradients: Float64Array,
    time: number,
    hessians: Float64Array | undefined,
    sampled: Sampled,
  ): Record<string, DataArray>;
  /** The terms on facets that weakly impose the slope g + G · n, from the fields g and G. */
  slopeForm?(slope: readonly Field[]): Form;
  /** What the normal multiplies to give the flux or traction of an exact solution, [component][axis]. */
  conormal(exact: readonly Expression[]): Expression[];
}

/** A physics on a mesh. */
export interface Equation {
  /** Of the unknown, in output files. */
  readonly name: string;
  readonly components: number;
  /** What the results depend on besides the properties, for reports. */
  readonly assumptions: readonly string[];
  /** The keys that its boundary conditions may have, besides a selector. */
  readonly conditions: readonly string[];
  /** The derived quantities that a probe reports. */
  readonly probed: readonly string[];
  /** The quantity that a picture shows. */
  readonly pictured: string;
  /** Whether its matrix is symmetric, and positive definite once the body is held. */
  readonly isDefinite: boolean;
  /** For an equation of fourth order: whether slopes are held only at vertices, and whether every edge needs one. */
  readonly slopes?: { readonly areNodal: boolean; readonly areRequired: boolean };
  /** The motions that cost no energy, at a point relative to the body's centre: [motion][component]. */
  freeMotions(point: readonly number[]): number[][];
  readonly materials: readonly Material[];
  /** Only for a nonlinear equation: the same at rest, with its own loads changed. */
  withScaledLoads?(scale: (load: Field, cells: Int32Array) => Field): Equation;
  /** A method's own error estimator: the square of each cell's indicator, and of the same measure of the solution. */
  estimate?(basis: Basis, coefficients: Float64Array): { squares: Float64Array; scale: number };
}

/** What a physics knows of the method that is to solve it. */
export interface Discretization {
  readonly basis: Basis;
  /** Whether the user named no element. */
  readonly isDefaultElement: boolean;
  /** Whether the matrices are for an eigenproblem. */
  readonly isModal: boolean;
}

/** An equation with its coefficients, such as `diffusion()` gives. */
export interface Physics {
  readonly type: string;
  /** @internal */
  readonly isNonlinear?: boolean;
  /** @internal The order of its default element, where that is above 1. */
  readonly defaultOrder?: 2;
  /** @internal If it has needs of its own: the given element once that meets them, or a default. */
  chooseElement?(mesh: Mesh, given?: Element): Element;
  /** @internal With a manufactured solution, the source is the one that it needs. */
  equation(discretization: Discretization, manufactured?: readonly Expression[]): Equation;
}

export const physicsOption: Option = madeBy("physics", "equation");
