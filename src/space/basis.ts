import type { Mesh } from "../mesh/mesh.ts";
import type { Arena } from "../wasm/heap.ts";
import type { Job } from "../wasm/kernels.ts";
import type { ControlVolumes } from "./control-volumes.ts";
import type { FluxMethod } from "./flux-method.ts";
import type { Space } from "./space.ts";

/** In the order of Purpose in assembly/table/batch.ts. */
export const PURPOSES = ["stiffness", "mass", "norms", "samples"] as const;

/**
 * What tables are wanted for:
 * - `stiffness`: the element's own rule, with consistent gradients and any stabilisation;
 * - `mass`: the same, with a rule that is good for products of values too;
 * - `norms`: an accurate rule, and the functions as they are;
 * - `samples`: the functions as they are, at the caller's points anywhere in the closed cell.
 */
export type Purpose = (typeof PURPOSES)[number];

/** Gives the job that does one step for the batch at an address. The job returns a status. */
export type Stage = (batch: number) => Job;

/** How Dirichlet data become coefficients on one facet. */
export interface FacetInterpolation {
  readonly nodes: ArrayLike<number>;
  /** Where the data are read, flat. */
  readonly points: ArrayLike<number>;
  /** [node][point]; without it, each node takes the value at its own point. */
  readonly weights?: ArrayLike<number>;
}

export type SlopeData = "fromValues" | "fromNormalSlope";

/** The shape functions on the facets. */
export interface Trace {
  /** Fills a table with values and normals for each facet of a batch. */
  tabulate(arena: Arena, facets: Int32Array): Stage;
  interpolate(facet: number): FacetInterpolation;
  /** If slopes are unknowns: those at a facet's ends, from a function's values or from its slope across the facet. */
  readonly slopes?: Record<SlopeData, (facet: number) => FacetInterpolation>;
}

/** An element on a mesh. */
export interface Basis {
  /** The cells that have tables. A meshless method makes its own, with the tags of the user's mesh. */
  readonly mesh: Mesh;
  readonly space: Space;
  /** The degree of the polynomials that it reproduces. */
  readonly order: number;
  /** The `order` that its element was created with, where that is higher. */
  readonly elementOrder?: number;
  readonly trace: Trace;
  /** Where a function is interpolated inside the cells: a flat point for each node from `space.sharedCount` on. */
  readonly interiorPoints?: Float64Array;
  /** If the flux is among the unknowns. Samples then give the flux in place of the gradient. */
  readonly flux?: FluxMethod;
  /** Whether its functions pass smoothly from cell to cell. */
  readonly isMeshless?: boolean;
  /** Whether its tables hold the projected gradients of virtual elements. */
  readonly isVirtual?: boolean;
  /** If each node has a control volume. */
  readonly volumes?: ControlVolumes;
  /** For a difference scheme: takes the place of the diffusion form, and reads the same fields. */
  diffusionForm?(isTensor: boolean): Stage;
  /** Fills a table for each cell of a batch. What the kernel needs goes into the arena. */
  tabulate(arena: Arena, purpose: Purpose): Stage;
}

/** Whether the DOFs are the values at the vertices, so that a mass matrix may be lumped at no loss of order. */
export function hasVertexDofs({ order, space, mesh, flux }: Basis): boolean {
  return order === 1 && !flux && space.nodeCount === mesh.vertexCount && space.vertexNode(0) === 0;
}
