import { PolytopalError } from "../../errors.ts";
import { type Coefficient, field, type Field, POSITIVE, type Range } from "../../expression/field.ts";
import { checked, coefficient, kind, type Kind, optional, type Shape } from "../../options.ts";
import { type ElasticProperties, elasticShape } from "../elasticity.ts";
import type { Physics } from "../physics.ts";
import { type RegionProperties, regionsOption, type WithRegions } from "../regions.ts";
import { plasticResults, RECORD } from "./plastic-results.ts";
import { type FiniteStrainOptions, finiteStrainShape, finiteStrainSolid, type SolidKind } from "./solid.ts";

/** The flow stress is σ₀ (1 + (α / ε₀)ⁿ) at the equivalent plastic strain α. */
export interface PlasticProperties extends ElasticProperties {
  /** σ₀ */
  readonly yieldStress?: Coefficient;
  /** ε₀, the plastic strain that doubles the flow stress. Without it there is no hardening. */
  readonly hardeningStrain?: Coefficient;
  /** n, above 0 and at most 1. Default 1, which is linear hardening. */
  readonly hardeningExponent?: Coefficient;
}

export interface PlasticityOptions extends PlasticProperties, WithRegions<PlasticProperties>, FiniteStrainOptions {}

const properties: Shape<PlasticProperties> = {
  ...elasticShape,
  yieldStress: optional(coefficient),
  hardeningStrain: optional(coefficient),
  hardeningExponent: optional(coefficient),
};
const shape: Shape<PlasticityOptions> = { ...properties, ...finiteStrainShape, regions: regionsOption(properties) };

const EXPONENT: Range = { low: 0, high: 1 + Number.EPSILON, expected: "above 0 and at most 1" };

function hardeningOf(region: RegionProperties<PlasticProperties>): Field[] {
  const hardens = (region.get("hardeningStrain") ?? region.get("hardeningExponent")) !== undefined;
  return [
    region.field("yieldStress", POSITIVE),
    hardens ? region.field("hardeningStrain", POSITIVE) : field("0", 0),
    region.field("hardeningExponent", EXPONENT, 1),
  ];
}

function refuseWithoutPath(): never {
  throw new PolytopalError(
    "unsupported",
    "the stress of plasticity depends on the load's path, and does not follow from a given displacement",
  );
}

const solid: SolidKind<PlasticProperties> = {
  type: "plasticity",
  probed: ["stress", "vonMises", "plasticStrain"],
  law: (region, { hooke }) => ({
    hardening: hardeningOf(region),
    history: { recordSize: RECORD, derive: (history) => plasticResults(hooke.dimension, history) },
    derive: refuseWithoutPath,
    conormal: refuseWithoutPath,
  }),
  manufacture: refuseWithoutPath,
};

/** A metal at finite strain: von Mises (J2) flow with isotropic power-law hardening, in 3D or plane strain. */
export function plasticity(options: PlasticityOptions): Physics {
  return finiteStrainSolid<PlasticProperties>(solid, checked("plasticity", shape, options));
}

export const plasticityKind: Kind<Physics> = kind("plasticity", shape, plasticity);
