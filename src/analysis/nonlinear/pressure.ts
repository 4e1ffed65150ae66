/** Pressures act on the deformed surface, which makes the tangent unsymmetric. */
import { PolytopalError } from "../../errors.ts";
import type { FacetTerm } from "../../physics/boundary.ts";
import { nonlinearKernels } from "../../wasm/generated/nonlinear.ts";
import type { Model } from "../model.ts";

/** Solvers that need a symmetric matrix get the tangent's symmetric part, and Newton's method may take longer. */
function needsSymmetry({ problem: { solver } }: Model): boolean {
  const type = typeof solver === "object" ? solver.type : solver;
  return type === "cholesky" || type === "cg";
}

export function hasSymmetricTangent(model: Model): boolean {
  return needsSymmetry(model) || !model.boundary.terms.some(({ isPressure }) => isPressure);
}

/** The model whose pressures are linearised at a displacement in the heap, whenever they are assembled. */
export function withFollowerPressures(model: Model, displacement: Float64Array, symmetrize: () => boolean): Model {
  const follow = (term: FacetTerm): FacetTerm => ({
    ...term,
    form: {
      ...term.form,
      stage: (batch) =>
        nonlinearKernels().followerPressure.job(
          batch,
          displacement,
          model.basis.order,
          needsSymmetry(model) || symmetrize(),
        ),
      applied() {
        throw new PolytopalError(
          "unsupported",
          `${term.place} follows the surface, which the residual estimator and integrals along a crack's faces do not allow for; use a traction, or the materialForce estimator`,
        );
      },
    },
  });
  return {
    ...model,
    boundary: { ...model.boundary, terms: model.boundary.terms.map((term) => (term.isPressure ? follow(term) : term)) },
  };
}
