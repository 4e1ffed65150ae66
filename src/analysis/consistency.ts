import { type Element, elementOption } from "../elements/element.ts";
import { PolytopalError } from "../errors.ts";
import { sequence } from "../lists.ts";
import { type Mesh, meshOption } from "../mesh/mesh.ts";
import { checked, type Shape } from "../options.ts";
import { diffusion } from "../physics/diffusion.ts";
import { barycentricKernels } from "../wasm/generated/barycentric.ts";
import { Arena } from "../wasm/heap.ts";
import { Assembler } from "./assembler.ts";
import { buildModel } from "./model.ts";
import { ignoreWarning } from "./warnings.ts";

export interface ConsistencyOptions {
  readonly mesh: Mesh;
  /** One with a single unknown at each vertex, in the plane. */
  readonly element: Element;
}

/** Frobenius norms for each cell. K is its Laplace matrix, row a of N is its vertex a, and row a of R is ∮ φ_a n. */
export interface ConsistencyErrors {
  /** ‖K N − R‖, the error in the nodal forces of linear fields. The patch test needs it to vanish. */
  readonly force: Float64Array;
  /** ‖Nᵀ (K N − R)‖, the error in their energy. */
  readonly energy: Float64Array;
}

const shape: Shape<ConsistencyOptions> = { mesh: meshOption, element: elementOption };

/** Shows in which cells, and by how much, a linear element's integration misses the patch test. */
export function consistencyErrors(options: ConsistencyOptions): ConsistencyErrors {
  const { mesh, element } = checked("consistencyErrors", shape, options),
    model = buildModel({ mesh, element, physics: diffusion(), onWarning: ignoreWarning });
  if (mesh.dimension !== 2 || model.basis.space.cellNodes !== mesh.cells)
    throw new PolytopalError(
      "unsupported",
      "consistencyErrors needs a plane mesh, and an element whose unknowns are its cells' vertex values",
    );
  using arena = new Arena();
  const force = arena.doubles(mesh.cellCount),
    energy = arena.doubles(mesh.cellCount);
  new Assembler(arena, model).sweep(
    { cells: sequence(mesh.cellCount), form: model.equation.materials[0].stiffness },
    0,
    [(batch) => barycentricKernels().measureConsistency.job(batch, force, energy)],
  );
  return { force: force.slice(), energy: energy.slice() };
}
