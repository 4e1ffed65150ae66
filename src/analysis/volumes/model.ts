import { PolytopalError } from "../../errors.ts";
import type { Model } from "../model.ts";

/** Fits a model to the finite volume element method, whose tables test with the volumes' indicators. */
export function withFiniteVolumes(model: Model): Model {
  const { type } = model.problem.physics;
  if (type !== "diffusion")
    throw new PolytopalError(
      "unsupported",
      `the method finiteVolume solves diffusion, not ${type}; use the method galerkin`,
    );
  return { ...model, equation: { ...model.equation, isDefinite: false } };
}
