import { PolytopalError } from "../errors.ts";
import type { Stage } from "../space/basis.ts";
import { hasTensor } from "./flux-results.ts";
import type { Model } from "./model.ts";

/** Fits a model to a difference scheme, whose own form takes the place of that of diffusion. */
export function withDifferences(model: Model, form: (isTensor: boolean) => Stage): Model {
  const { element, problem, equation } = model;
  if (problem.physics.type !== "diffusion")
    throw new PolytopalError(
      "unsupported",
      `${element.type} solves diffusion, not ${problem.physics.type}; use naturalNeighbor`,
    );
  const materials = equation.materials.map((material) => ({
    ...material,
    stiffness: { ...material.stiffness, stage: form(hasTensor(material)) },
  }));
  return { ...model, equation: { ...equation, materials } };
}
