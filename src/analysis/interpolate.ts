import { PolytopalError } from "../errors.ts";
import { field, type Field } from "../expression/field.ts";
import { pick } from "../geometry/points.ts";
import { sequence } from "../lists.ts";
import { checked, optional, type Shape } from "../options.ts";
import { diffusion } from "../physics/diffusion.ts";
import { type Components, componentsOption, fullFields } from "../physics/exact.ts";
import { massForm } from "../physics/forms.ts";
import { type Physics, physicsOption } from "../physics/physics.ts";
import type { Basis } from "../space/basis.ts";
import { HeapCells } from "../space/cells.ts";
import { sampleInCells } from "../space/sample.ts";
import { sweep } from "../space/sweep.ts";
import { tableKernels } from "../wasm/generated/table.ts";
import { Arena } from "../wasm/heap.ts";
import { Constraints } from "./constraints.ts";
import { buildModel, type Model, type Problem, problemShape } from "./model.ts";
import { ignoreWarning } from "./warnings.ts";
import { Solution } from "./solution.ts";
import { stopwatch } from "./stopwatch.ts";

export interface InterpolateOptions extends Pick<Problem, "mesh" | "element"> {
  /** The function, with as many components as the physics has. */
  readonly value: Components;
  /** Says what the function is, for output. Default `diffusion()`. */
  readonly physics?: Physics;
}

const shape: Shape<InterpolateOptions> = {
  mesh: problemShape.mesh,
  element: problemShape.element,
  value: componentsOption,
  physics: optional(physicsOption),
};

/** Each cell's inner points as the samples of a sweep. */
function innerSamples({ mesh, space }: Basis, points: Float64Array): { offsets: Int32Array; points: Float64Array } {
  const { offsets, items } = space.cellNodes;
  return {
    points,
    offsets: sequence(mesh.cellCount + 1).map((cell) =>
      cell === 0 ? 0 : items[offsets[cell] - 1] + 1 - space.sharedCount,
    ),
  };
}

function refuse({ element }: Model): never {
  throw new PolytopalError(
    "unsupported",
    `${element.type} is not fixed by its values on the facets, which interpolate needs; use vem`,
  );
}

function coefficientsOf(model: Model, values: readonly Field[]): Float64Array {
  const { basis } = model,
    { mesh, space } = basis,
    components = values.length;
  const everywhere = { facets: sequence(mesh.facetCount), vertex: -1, index: -1, values };
  const constraints = new Constraints({ ...model, boundary: { ...model.boundary, supports: [everywhere] } });
  if (constraints.isFixed.subarray(0, space.sharedCount * components).includes(0)) refuse(model);
  using arena = new Arena();
  const coefficients = arena.doubles(space.nodeCount * components),
    { fields, stage } = massForm(components, field("1", 1), values);
  constraints.setValues(coefficients);
  if (space.nodeCount > space.sharedCount) {
    const samples = basis.interiorPoints && innerSamples(basis, basis.interiorPoints),
      purpose = samples ? "samples" : "mass";
    sweep({
      cells: new HeapCells(arena, mesh, space.cellNodes).address,
      items: sequence(mesh.cellCount),
      purpose,
      samples,
      tabulate: basis.tabulate(arena, purpose),
      fields,
      stages: [
        stage,
        (batch) => tableKernels().recoverInterior.job(batch, components, space.sharedCount, coefficients),
      ],
    });
  }
  return coefficients.slice();
}

/** Round-off on a short edge can grow inside a cell. A constant shows where it does. */
function checkRoundOff(model: Model): void {
  const {
      basis,
      equation: { components },
    } = model,
    cells = sequence(basis.mesh.cellCount);
  const coefficients = coefficientsOf(model, fullFields("1", new Array<number>(components).fill(Math.PI), components));
  // A cell's centre may be a node, where nothing shows.
  const offCentre = (cell: number): number[] => {
    const { mesh } = basis,
      corner = pick(mesh.vertices, mesh.dimension, [mesh.cells.items[mesh.cells.offsets[cell]]]);
    return mesh.cellCentre(cell).map((x, axis) => x + 0.13 * (corner[axis] - x));
  };
  const points = Float64Array.from(Array.from(cells, offCentre).flat());
  const bad = sampleInCells(basis, coefficients, cells, points).values.findIndex(
    (value) => !(Math.abs(value - Math.PI) < 1e-7),
  );
  if (bad >= 0)
    throw new PolytopalError(
      "unsupported",
      `cell ${Math.floor(bad / components)}: round-off would spoil its interpolant; use a lower order, or cells of a better shape`,
    );
}

/**
 * A function in an element's space. It is interpolated on each facet as Dirichlet data are. Inside a cell it is
 * matched at the element's nodes, or in L2 if the unknowns there are not tied to points.
 */
export function interpolate(options: InterpolateOptions): Solution {
  const lap = stopwatch(),
    { mesh, element, value, physics = diffusion() } = checked("interpolate", shape, options);
  const model = buildModel({ mesh, element, physics, onWarning: ignoreWarning }, "interpolation");
  if (model.basis.mesh !== mesh || model.basis.space.vertexNode(0) < 0) refuse(model);
  const coefficients = coefficientsOf(model, fullFields("interpolate.value", value, model.equation.components));
  if (model.basis.order > 1) checkRoundOff(model);
  return new Solution({
    model,
    coefficients,
    solver: { type: "none", iterations: 0, residual: 0 },
    seconds: { assemble: lap(), solve: 0 },
  });
}
