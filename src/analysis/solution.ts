import type { Element } from "../elements/element.ts";
import { PolytopalError, quote, suggest } from "../errors.ts";
import { pick, type Points } from "../geometry/points.ts";
import { indicesWhere } from "../lists.ts";
import type { Dataset } from "../mesh/dataset.ts";
import { locatePoints } from "../mesh/locate.ts";
import type { DataArray, Mesh } from "../mesh/mesh.ts";
import { selectBoundary, type Selector } from "../mesh/select.ts";
import { check, checked, madeBy, type Option, text } from "../options.ts";
import { selectorShape } from "../physics/boundary.ts";
import { type Exact, exactOption } from "../physics/exact.ts";
import { sampleInCells, type Samples } from "../space/sample.ts";
import type { SolverReport } from "../sparse/system.ts";
import { type Balance, balanceOf } from "./balance.ts";
import { solutionDataset } from "./dataset.ts";
import { cellFluxErrors } from "./flux-results.ts";
import type { Model } from "./model.ts";
import { cellErrors, type ErrorNorms, errorNorms, fluxErrorNorms } from "./norms.ts";
import { type VolumeFlows, volumeFlows, volumeImbalances } from "./volumes/flows.ts";
import { computeReactions, type ReactionPart, type ReactionState, sumReactions } from "./reactions.ts";

export interface Timings {
  readonly assemble: number;
  readonly solve: number;
}

/** What one boundary condition does at a load step. */
export interface BoundaryResponse {
  /** The condition's place in the list. */
  readonly boundary: number;
  readonly on?: string | readonly string[];
  /** The mean over its part of the boundary. */
  readonly displacement: readonly number[];
  /** The total of its loads and reactions. */
  readonly force: readonly number[];
}

/** A point of the load–displacement curve. */
export interface LoadStep {
  /** The load factor. */
  readonly t: number;
  /** The relative unbalanced force after each of Newton's iterations. */
  readonly residuals: readonly number[];
  /** The largest at any vertex. */
  readonly maxDisplacement: number;
  readonly boundaries: readonly BoundaryResponse[];
}

export interface SolutionParts extends ReactionState {
  readonly model: Model;
  readonly solver: SolverReport;
  readonly seconds: Timings;
  /** For control volumes, where the flows are not those of the coefficients at rest. */
  readonly flows?: () => VolumeFlows;
  readonly loadSteps?: readonly LoadStep[];
}

export const solutionOption: Option = madeBy("solution", "loadSteps");

/** A solved field. Points go in nested or flat, anywhere in the closed domain; results come back flat, point by point. */
export class Solution {
  /** @internal */
  readonly model: Model;
  /** The unknowns, node by node. For most elements, the values at the mesh's vertices come first. */
  readonly coefficients: Float64Array;
  readonly solver: SolverReport;
  readonly seconds: Timings;
  /** The t at which coefficients and exact solutions are evaluated. */
  readonly time: number;
  /** The load–displacement curve of a nonlinear solid: every converged step, cut-back ones too. */
  readonly loadSteps: readonly LoadStep[];
  readonly #state: ReactionState;
  #reactions?: readonly ReactionPart[];
  #balance?: Balance;
  readonly #flows?: () => VolumeFlows;
  #materialOfCell?: Int32Array;

  /** @internal */
  constructor(parts: SolutionParts) {
    ({ model: this.model, coefficients: this.coefficients, solver: this.solver, seconds: this.seconds } = parts);
    this.#state = parts;
    this.time = parts.time ?? 0;
    this.#flows = parts.flows;
    this.loadSteps = parts.loadSteps ?? [];
  }

  get mesh(): Mesh {
    return this.model.problem.mesh;
  }
  get element(): Element {
    return this.model.element;
  }
  /** What to know about this result, such as a repair of the mesh or a default that had to be lowered. */
  get warnings(): readonly string[] {
    return this.model.warnings.messages;
  }
  /** Numbers per value: 1 for a temperature, 2 or 3 for a displacement. */
  get components(): number {
    return this.model.equation.components;
  }
  /** Their number, the fixed ones included. */
  get unknowns(): number {
    return this.coefficients.length;
  }

  evaluate(points: Points): Float64Array {
    return sampleInCells(this.model.basis, this.coefficients, ...this.locate(points)).values;
  }

  /** [point][component][axis] */
  gradient(points: Points): Float64Array {
    if (this.model.basis.flux) return this.quantity("gradient", points);
    return sampleInCells(this.model.basis, this.coefficients, ...this.locate(points)).gradients;
  }

  /** −K ∇u, for diffusion. */
  flux(points: Points): Float64Array {
    return this.quantity("flux", points);
  }

  /** The total flux through each facet of the mesh, out of its first cell. For `directMixed` and `dpg`. */
  facetFluxes(): Float64Array {
    return (this.#balance ??= balanceOf(this.model, this.coefficients)).fluxes.slice();
  }

  /** For each cell, what {@link facetFluxes} carry out of it, less the integral of f − c u. With `controlVolumes`, the same for each node's volume. */
  massBalance(): Float64Array {
    if (this.model.basis.volumes) return volumeImbalances(this.model, this.volumeFlows());
    return (this.#balance ??= balanceOf(this.model, this.coefficients)).imbalances.slice();
  }

  /** Cauchy's stress: xx yy xy in the plane, and xx yy zz yz xz xy in space. */
  stress(points: Points): Float64Array {
    return this.quantity("stress", points);
  }

  vonMises(points: Points): Float64Array {
    return this.quantity("vonMises", points);
  }

  /** The equivalent plastic strain, for plasticity. */
  plasticStrain(points: Points): Float64Array {
    return this.quantity("plasticStrain", points);
  }

  /** A plate's moments per length, xx yy xy. They are positive where it sags under a positive load. */
  moment(points: Points): Float64Array {
    return this.quantity("moment", points);
  }

  /** Any quantity of the physics, by its name in output files. */
  quantity(name: string, points: Points): Float64Array {
    check("name", text, name);
    const all = this.sample(...this.locate(points));
    if (Object.hasOwn(all, name)) return all[name].values;
    throw new PolytopalError(
      "invalid-input",
      `${this.model.problem.physics.type} has no ${quote(name)}; ${suggest(name, Object.keys(all))}`,
    );
  }

  /** The total force that supports and Robin conditions exert on a part of the boundary, or the heat that they let in. */
  reaction(part: string | Selector): Float64Array {
    const selector = typeof part === "string" ? { on: part } : checked("reaction", selectorShape, part);
    const selection = selectBoundary("reaction", this.model.basis.mesh, selector);
    const facets = new Set(selection.facets);
    return this.sumReactions(({ facet, vertex }) => (facet < 0 ? vertex === selection.vertex : facets.has(facet)));
  }

  /** @internal Returns the total, by component, of the reactions that pass `isIncluded`. */
  sumReactions(isIncluded: (reaction: ReactionPart) => boolean): Float64Array {
    this.#reactions ??= computeReactions(this.model, this.#state);
    return sumReactions(this.model, this.#reactions, isIncluded);
  }

  /** Against the given solution, or the problem's `exact`. */
  errors(exact: Exact | undefined = this.model.problem.exact): ErrorNorms {
    check("exact", exactOption, exact);
    if (this.model.basis.flux) return fluxErrorNorms(cellFluxErrors(this.model, this.coefficients, exact as Exact));
    return errorNorms(cellErrors(this.model.basis, this.coefficients, exact as Exact, this.time));
  }

  /** The fields on a mesh, as they are written and drawn. */
  dataset(): Dataset {
    const dataset = solutionDataset(this.model, this.coefficients, (cells, points) => this.sample(cells, points));
    return this.model.equation.withScaledLoads ? { ...dataset, deformed: 1 } : dataset;
  }

  /** @internal */
  volumeFlows(): VolumeFlows {
    return this.#flows?.() ?? volumeFlows(this.model, { u: this.coefficients, time: this.time });
  }

  /** @internal The cell of each point, and the flat points. */
  locate(points: Points, place = "points"): [cells: Int32Array, points: Float64Array] {
    return locatePoints(place, this.model.basis.mesh, points);
  }

  /** @internal Every quantity at flat points that lie in the given cells. */
  sample(cells: Int32Array, points: Float64Array): Record<string, DataArray> {
    const { basis, equation } = this.model;
    return this.derive(cells, points, sampleInCells(basis, this.coefficients, cells, points, Boolean(equation.slopes)));
  }

  /** @internal The same, from the samples at those points. */
  derive(cells: Int32Array, points: Float64Array, { values, gradients, hessians }: Samples): Record<string, DataArray> {
    const { basis, equation } = this.model,
      { dimension } = basis.mesh,
      { components, materials } = equation;
    if (materials.length === 1) {
      const derived = materials[0].derive(points, gradients, this.time, hessians, {
        basis,
        coefficients: this.coefficients,
        cells,
      });
      return { [equation.name]: { components, values }, ...derived };
    }
    const all: Record<string, DataArray> = { [equation.name]: { components, values } },
      owners = this.#materials();
    materials.forEach((material, m) => {
      const own = indicesWhere(cells.length, (i) => owners[cells[i]] === m);
      const derived = material.derive(
        pick(points, dimension, own),
        pick(gradients, components * dimension, own),
        this.time,
        hessians && pick(hessians, 3, own),
        { basis, coefficients: this.coefficients, cells: own.map((i) => cells[i]) },
      );
      for (const [name, { components: size, values: part }] of Object.entries(derived)) {
        const whole = (all[name] ??= { components: size, values: new Float64Array(cells.length * size) }).values;
        for (let i = 0; i < own.length; i++)
          for (let k = 0; k < size; k++) whole[own[i] * size + k] = part[i * size + k];
      }
    });
    return all;
  }

  #materials(): Int32Array {
    if (this.#materialOfCell) return this.#materialOfCell;
    const owners = new Int32Array(this.model.basis.mesh.cellCount);
    this.model.equation.materials.forEach(({ cells }, m) => cells.forEach((cell) => (owners[cell] = m)));
    return (this.#materialOfCell = owners);
  }
}
