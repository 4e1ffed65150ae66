/** Fits a diffusion model to an element that has the flux among its unknowns. */
import { PolytopalError } from "../errors.ts";
import { evaluateFields, field, type Field } from "../expression/field.ts";
import { invert } from "../geometry/dense.ts";
import type { FacetTerm } from "../physics/boundary.ts";
import { loadForm } from "../physics/forms.ts";
import type { Equation, Form, Material } from "../physics/physics.ts";
import type { FacetLaw, FluxMethod } from "../space/flux-method.ts";
import { fluxesKernels } from "../wasm/generated/fluxes.ts";
import { Arena } from "../wasm/heap.ts";
import { Assembler } from "./assembler.ts";
import { conductivityOf, hasTensor, ownEstimate } from "./flux-results.ts";
import type { Model } from "./model.ts";

/** −K⁻¹ q */
function gradientsOf(
  conductivity: readonly Field[],
  d: number,
  points: Float64Array,
  fluxes: Float64Array,
): Float64Array {
  const k = evaluateFields(conductivity, points, d);
  if (conductivity.length === 1) return fluxes.map((flux, at) => -flux / k[Math.floor(at / d)]);
  const gradients = new Float64Array(fluxes.length);
  for (let at = 0; at < fluxes.length; at += d) {
    const inverse = invert(Array.from({ length: d }, (_, i) => [...k.subarray((at + i) * d, (at + i + 1) * d)]));
    gradients.set(
      inverse.map((row) => -row.reduce((sum, entry, j) => sum + entry * fluxes[at + j], 0)),
      at,
    );
  }
  return gradients;
}

/** Each facet's matrix and vector under a form, one facet after the other. */
export function facetSystems(model: Model, facets: Int32Array, form: Form): Float64Array {
  const n = model.basis.space.facetNodes(model.basis.mesh.boundaryFacets[0]).length;
  using arena = new Arena();
  const systems = arena.doubles(facets.length * n * (n + 1));
  new Assembler(arena, model).sweep({ facets, form }, 0, [
    (batch) => fluxesKernels().exportSystems.job(batch, systems),
  ]);
  return systems.slice();
}

/** The sum of the conditions on each boundary facet that has no value. */
function facetLaws(model: Model): Map<number, FacetLaw> {
  const {
      basis: { mesh, space },
      boundary,
    } = model,
    n = space.facetNodes(0).length,
    size = n * (n + 1);
  const laws = new Map(Array.from(mesh.boundaryFacets, (facet) => [facet, new Float64Array(size)]));
  for (const { facets } of boundary.supports) for (const facet of facets) laws.delete(facet);
  for (const { facets, form } of boundary.terms) {
    const systems = facetSystems(model, facets, form);
    facets.forEach((facet, i) => laws.get(facet)?.forEach((_, k, law) => (law[k] += systems[i * size + k])));
  }
  return laws;
}

/** The facets inside the mesh that have a condition. */
export function innerConditions({ basis: { mesh }, boundary }: Model): number[] {
  return [...boundary.supports, ...boundary.terms].flatMap(({ facets }) => [
    ...facets.filter((facet) => mesh.facetCells[2 * facet + 1] >= 0),
  ]);
}

function refuse(message: string): never {
  throw new PolytopalError("unsupported", message);
}

export function withFluxMethod(model: Model, method: FluxMethod): Model {
  const {
      element: { type },
      problem,
      equation,
      boundary,
    } = model,
    { dimension } = model.basis.mesh;
  if (problem.physics.type !== "diffusion") refuse(`${type} solves diffusion, not ${problem.physics.type}; use vem`);
  for (const { place } of boundary.pointLoads)
    refuse(`${place}: ${type} takes no point sources; spread it over a cell as a source`);
  if (!method.mayJump && innerConditions(model).length > 0)
    refuse(`boundary: this element takes no conditions on facets inside the mesh; use directMixed in its hybrid form`);
  const materials = equation.materials.map((material): Material => ({
    ...material,
    stiffness: { ...material.stiffness, stage: method.form(hasTensor(material)) },
    get mass(): Form {
      return refuse(`${type} has no mass matrix, which modes and transients need; use vem`);
    },
    derive: (points, fluxes) => ({
      gradient: { components: dimension, values: gradientsOf(conductivityOf(material), dimension, points, fluxes) },
      flux: { components: dimension, values: fluxes },
    }),
  }));
  const estimate: Equation["estimate"] = (basis, coefficients) => ownEstimate({ ...fitted, basis }, coefficients);
  const fitted: Model = { ...model, equation: { ...equation, materials, estimate, isDefinite: method.isDefinite } };
  if (!method.obeying) return fitted;
  // The terms now add nothing, but still tell which bodies are held.
  const terms = boundary.terms.map((term): FacetTerm => ({
    ...term,
    appliedForm: term.form,
    form: loadForm(1, "direct", [field("0", 0)]),
  }));
  return { ...fitted, basis: method.obeying(facetLaws(model)), boundary: { ...boundary, terms } };
}
