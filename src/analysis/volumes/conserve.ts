/** Solutions on control volumes, with the bubbles that make them balance. */
import { BUBBLES } from "../../space/control-volumes.ts";
import type { Model } from "../model.ts";
import { computeResidualWithoutRobin } from "../residual.ts";
import { Solution, type SolutionParts } from "../solution.ts";
import { type Instant, type VolumeFlows, volumeFlows } from "./flows.ts";

/** Follows a solution from step to step. */
export class Conservation {
  /** Only for the method `postProcessed`. */
  private readonly bubbles?: Float64Array;
  private readonly enriched: Model;
  private flows?: () => VolumeFlows;

  /** If the model has control volumes that can balance. */
  static of(model: Model): Conservation | undefined {
    return model.basis.volumes && model.problem.physics.type === "diffusion" ? new Conservation(model) : undefined;
  }
  private readonly model: Model;

  private constructor(model: Model) {
    this.model = model;
    const { volumes, mesh } = model.basis;
    this.enriched = volumes?.method === "postProcessed" ? { ...model, basis: volumes.withBubbles() } : model;
    if (this.enriched !== model) this.bubbles = new Float64Array(BUBBLES * mesh.cellCount);
  }

  /** Without bubbles to carry on, flows are found only if they are asked for. */
  advance(instant: Instant): void {
    const flows = this.bubbles && volumeFlows(this.model, instant, this.bubbles);
    this.flows = () => flows ?? volumeFlows(this.model, instant);
  }

  /** The solution with the present bubbles and flows. */
  solution(parts: SolutionParts): Solution {
    const { model, bubbles, flows } = this,
      { coefficients: u, time = 0 } = parts;
    if (!bubbles) return new Solution({ ...parts, flows });
    const coefficients = new Float64Array(u.length + bubbles.length);
    coefficients.set(u);
    coefficients.set(bubbles, u.length);
    return new Solution({
      // Reactions are those of the Galerkin solution, without the bubbles.
      getResidualWithoutRobin: () => computeResidualWithoutRobin(model, u, time),
      ...parts,
      model: this.enriched,
      coefficients,
      flows: flows ?? (() => volumeFlows(model, { u, time })),
    });
  }
}

/** A steady solution, post-processed if its element asks for that. */
export function conserved(parts: SolutionParts): Solution {
  const conservation = Conservation.of(parts.model);
  conservation?.advance({ u: parts.coefficients, time: 0 });
  return conservation?.solution(parts) ?? new Solution(parts);
}
