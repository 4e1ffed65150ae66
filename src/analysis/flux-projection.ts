/** The commuting projection onto a mixed element's fluxes. */
import { type Element, elementOption } from "../elements/element.ts";
import { PolytopalError } from "../errors.ts";
import { differentiate } from "../expression/differentiate.ts";
import { sum } from "../expression/expression.ts";
import { expressionOf, field } from "../expression/field.ts";
import type { Points } from "../geometry/points.ts";
import { sequence } from "../lists.ts";
import { locatePoints } from "../mesh/locate.ts";
import { type Mesh, meshOption } from "../mesh/mesh.ts";
import { checked, either, finite, listOf, type Shape, text } from "../options.ts";
import { diffusion } from "../physics/diffusion.ts";
import { loadForm } from "../physics/forms.ts";
import { vectorFields } from "../physics/regions.ts";
import { HeapCells } from "../space/cells.ts";
import { facetSides } from "../space/flux-method.ts";
import { sampleInCells, sampleRuns } from "../space/sample.ts";
import { sweep } from "../space/sweep.ts";
import { fluxesKernels } from "../wasm/generated/fluxes.ts";
import { Arena } from "../wasm/heap.ts";
import { facetSystems } from "./flux-model.ts";
import { buildModel } from "./model.ts";
import { ignoreWarning } from "./warnings.ts";

export interface FluxProjectionOptions {
  readonly mesh: Mesh;
  /** `directMixed` in its hybrid form. */
  readonly element: Element;
  /** A number or an expression for each axis. */
  readonly flux: readonly (number | string)[];
}

/** A vector field whose normal component is continuous across facets. */
export interface ProjectedFlux {
  /** [point][axis] */
  flux(points: Points): Float64Array;
  divergence(points: Points): Float64Array;
  /** The total through each facet, out of its first cell. */
  facetFluxes(): Float64Array;
}

const shape: Shape<FluxProjectionOptions> = {
  mesh: meshOption,
  element: elementOption,
  flux: listOf(either("a number or an expression", finite, text), 2, 3),
};

/**
 * The element's flux with a field's moments on each facet, and those of its divergence in each cell. Its divergence is
 * the L2 projection of the field's, so a field without sources stays without.
 */
export function projectFlux(options: FluxProjectionOptions): ProjectedFlux {
  const { mesh, element, flux } = checked("projectFlux", shape, options),
    model = buildModel({ mesh, element, physics: diffusion(), onWarning: ignoreWarning });
  const { basis } = model,
    { space } = basis,
    components = vectorFields("projectFlux.flux", flux, mesh.dimension);
  if (!basis.flux?.mayJump)
    throw new PolytopalError("unsupported", "projectFlux.element must be directMixed in its hybrid form");
  const divergence = field(
    "the divergence of projectFlux.flux",
    sum(components.map((each, axis) => differentiate(expressionOf(each, "projectFlux"), axis))),
  );
  const n = space.facetNodes(0).length,
    systems = facetSystems(model, sequence(mesh.facetCount), loadForm(1, "tensor", components));
  using arena = new Arena();
  const all = arena.doubles(space.nodeCount),
    offsets = arena.intsOf(mesh.cellFacets.offsets),
    sides = arena.intsOf(facetSides(mesh));
  for (let facet = 0; facet < mesh.facetCount; facet++)
    all.set(systems.subarray((facet * (n + 1) + n) * n, (facet + 1) * (n + 1) * n), facet * n);
  sweep({
    cells: new HeapCells(arena, mesh, space.cellNodes).address,
    items: sequence(mesh.cellCount),
    purpose: "norms",
    tabulate: basis.tabulate(arena, "norms"),
    fields: [field("0", 0), divergence, field("1", 1), ...components],
    stages: [(batch) => fluxesKernels().projectCells.job(batch, offsets, sides, all)],
  });
  const coefficients = all.slice();
  const locate = (points: Points): [cells: Int32Array, points: Float64Array] => locatePoints("points", mesh, points);
  return {
    flux: (points) => sampleInCells(basis, coefficients, ...locate(points)).gradients,
    divergence: (points) => {
      using arena = new Arena();
      const [cells, flat] = locate(points),
        values = arena.doubles(cells.length),
        copy = arena.doublesOf(coefficients);
      sweep({
        ...sampleRuns(cells, flat),
        cells: new HeapCells(arena, mesh, space.cellNodes).address,
        tabulate: basis.tabulate(arena, "samples"),
        stages: [(batch) => fluxesKernels().sampleDivergence.job(batch, copy, values)],
      });
      return values.slice();
    },
    facetFluxes: () => Float64Array.from({ length: mesh.facetCount }, (_, facet) => coefficients[facet * n]),
  };
}
