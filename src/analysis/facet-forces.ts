/** The nodal forces of a form, kept apart facet by facet. */
import type { Field } from "../expression/field.ts";
import { pick } from "../geometry/points.ts";
import { loadForm } from "../physics/forms.ts";
import type { Form } from "../physics/physics.ts";
import { Arena } from "../wasm/heap.ts";
import { Assembler } from "./assembler.ts";
import type { Model } from "./model.ts";

export interface FacetForces {
  readonly nodes: Int32Array;
  /** [node][component] */
  readonly forces: Float64Array;
  /** The resultant, by component. */
  readonly total: Float64Array;
}

/** Returns groups of indices into `nodeLists`, such that no two lists of a group share a node. */
function colorLists(nodeLists: readonly Int32Array[]): number[][] {
  const colors: { indices: number[]; nodes: Set<number> }[] = [];
  nodeLists.forEach((nodes, index) => {
    let color = colors.find((each) => !nodes.some((node) => each.nodes.has(node)));
    if (!color) {
      color = { indices: [], nodes: new Set() };
      colors.push(color);
    }
    color.indices.push(index);
    for (const node of nodes) color.nodes.add(node);
  });
  return colors.map(({ indices }) => indices);
}

/** Returns f − K u of `form` on each of `facets`. Without `coefficients`, u is 0. */
export function computeFacetForces(
  model: Model,
  { facets, form }: { readonly facets: Int32Array; readonly form: Form },
  time: number,
  coefficients?: Float64Array,
): FacetForces[] {
  const { space } = model.basis;
  const { components } = model.equation;
  const nodeLists = Array.from(facets, (facet) => Int32Array.from(space.facetNodes(facet)));
  const results = new Array<FacetForces>(facets.length);
  using arena = new Arena();
  const assembler = new Assembler(arena, model);
  const residual = arena.doubles(space.nodeCount * components);
  const u = coefficients ? arena.doublesOf(coefficients) : arena.doubles(residual.length);
  for (const indices of colorLists(nodeLists)) {
    assembler.addResidual([{ facets: Int32Array.from(indices, (i) => facets[i]), form }], u, residual.fill(0), time);
    for (const i of indices) {
      const nodes = nodeLists[i];
      const forces = pick(residual, components, nodes).map((force) => -force);
      const total = new Float64Array(components);
      forces.forEach((force, k) => {
        total[k % components] += force * space.constantPart(nodes[Math.floor(k / components)]);
      });
      results[i] = { nodes, forces, total };
    }
  }
  return results;
}

/** Returns ∫ weight · N for each shape function N on each of `facets`, repeated for every component. */
export function integrateShapes(model: Model, facets: Int32Array, weight: Field, time = 0): FacetForces[] {
  const { components } = model.equation;
  const form = loadForm(components, "direct", new Array<Field>(components).fill(weight));
  return computeFacetForces(model, { facets, form }, time);
}
