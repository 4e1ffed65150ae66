import { differentiate } from "../expression/differentiate.ts";
import { add, type Expression, multiply, subtract, sum, TIME } from "../expression/expression.ts";
import {
  type Coefficient,
  evaluateFields,
  expressionOf,
  field,
  type Field,
  isZero,
  NOT_NEGATIVE,
  POSITIVE,
} from "../expression/field.ts";
import { checked, coefficient, either, kind, type Kind, listOf, optional, type Shape } from "../options.ts";
import { hasVertexDofs } from "../space/basis.ts";
import { formsKernels } from "../wasm/generated/forms.ts";
import { massForm } from "./forms.ts";
import { MANUFACTURED, refuseGivenSource } from "./manufactured.ts";
import type { Discretization, Material, Physics } from "./physics.ts";
import { type RegionProperties, regionsOption, splitByRegion, tensorFields, type WithRegions } from "./regions.ts";

export interface DiffusionProperties {
  /** K: a scalar, or a symmetric positive definite tensor as a list of rows. Default 1. */
  readonly conductivity?: Coefficient | readonly (readonly Coefficient[])[];
  /** c. Default 0. */
  readonly reaction?: Coefficient;
  /** f. Default 0. */
  readonly source?: Coefficient;
  /** The factor of ∂u/∂t. Default 1. */
  readonly capacity?: Coefficient;
}

export interface DiffusionOptions extends DiffusionProperties, WithRegions<DiffusionProperties> {}

const properties: Shape<DiffusionProperties> = {
  conductivity: optional(
    either("a number, an expression, a function or a tensor of them", coefficient, listOf(listOf(coefficient), 2, 3)),
  ),
  reaction: optional(coefficient),
  source: optional(coefficient),
  capacity: optional(coefficient),
};
const shape: Shape<DiffusionOptions> = { ...properties, regions: regionsOption(properties) };

/** K ∇u, for a conductivity of one field or of a tensor of them. */
function conormalOf(conductivity: readonly Field[], dimension: number, u: Expression): Expression[] {
  const k = conductivity.map((entry) => expressionOf(entry, MANUFACTURED));
  const gradient = Array.from({ length: dimension }, (_, axis) => differentiate(u, axis));
  return gradient.map((slope, i) =>
    k.length === 1 ? multiply(k[0], slope) : sum(gradient.map((other, j) => multiply(k[i * dimension + j], other))),
  );
}

/** −K ∇u */
function fluxAt(
  conductivity: readonly Field[],
  d: number,
  points: Float64Array,
  gradients: Float64Array,
  time: number,
): Float64Array {
  const k = evaluateFields(conductivity, points, d, time),
    fluxes = new Float64Array(gradients.length);
  for (let point = 0, at = 0; at < fluxes.length; point++) {
    for (let i = 0; i < d; i++, at++) {
      if (conductivity.length === 1) fluxes[at] = -k[point] * gradients[at];
      else for (let j = 0; j < d; j++) fluxes[at] -= k[at * d + j] * gradients[point * d + j];
    }
  }
  return fluxes;
}

function material(
  region: RegionProperties<DiffusionProperties>,
  { basis, isModal }: Discretization,
  manufactured?: Expression,
): Material {
  const { mesh } = basis;
  const { dimension } = mesh;
  // Lumping the reaction alone would shift the eigenvalues.
  const mayLump = hasVertexDofs(basis) && !isModal;
  region.assertNotOmitted("conductivity", mesh);
  const given = region.get("conductivity"),
    isTensor = typeof given === "object";
  const conductivity = isTensor
    ? tensorFields(region.place("conductivity"), given, dimension)
    : [region.field("conductivity", POSITIVE, 1)];
  const reaction = region.field("reaction", NOT_NEGATIVE, 0),
    capacity = region.field("capacity", POSITIVE, 1);
  let source = region.field("source", undefined, 0);
  if (manufactured) {
    refuseGivenSource(region, "source");
    const rate = differentiate(manufactured, TIME);
    const stored = add(
      multiply(expressionOf(reaction, MANUFACTURED), manufactured),
      multiply(expressionOf(capacity, MANUFACTURED), rate),
    );
    source = field(
      "the manufactured source",
      subtract(stored, sum(conormalOf(conductivity, dimension, manufactured).map(differentiate))),
    );
  }
  return {
    cells: region.cells,
    stiffness: {
      purpose: isZero(reaction) ? "stiffness" : "mass",
      fields: [reaction, source, ...conductivity],
      stage: (batch) => formsKernels().diffusionForm.job(batch, isTensor, mayLump),
    },
    mass: massForm(1, capacity),
    loads: [source],
    missingMassMessage: region.getOmissionMessage("capacity", mesh),
    isGrounded: !isZero(reaction),
    modulus: conductivity,
    balance: { source: [source], reaction },
    derive: (points, gradients, time) => ({
      gradient: { components: dimension, values: gradients },
      flux: { components: dimension, values: fluxAt(conductivity, dimension, points, gradients, time) },
    }),
    conormal: ([u]) => conormalOf(conductivity, dimension, u),
  };
}

/** −∇ · (K ∇u) + c u = f: heat conduction, Darcy flow, electrostatics. */
export function diffusion(options: DiffusionOptions = {}): Physics {
  checked("diffusion", shape, options);
  return {
    type: "diffusion",
    equation: (discretization, manufactured) => ({
      name: "u",
      components: 1,
      assumptions: discretization.basis.mesh.dimension === 2 ? ["unit thickness"] : [],
      conditions: ["value", "flux", "robin", "force"],
      probed: ["gradient"],
      pictured: "u",
      isDefinite: true,
      freeMotions: () => [[1]],
      materials: splitByRegion("diffusion", discretization.basis.mesh, options).map((region) =>
        material(region, discretization, manufactured?.[0]),
      ),
    }),
  };
}

export const diffusionKind: Kind<Physics> = kind("diffusion", shape, diffusion);
