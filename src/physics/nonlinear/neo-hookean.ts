import { PolytopalError } from "../../errors.ts";
import { differentiate } from "../../expression/differentiate.ts";
import {
  add,
  apply,
  constant,
  divide,
  type Expression,
  multiply,
  ONE,
  subtract,
  sum,
  TIME,
  ZERO,
} from "../../expression/expression.ts";
import { expressionOf, field } from "../../expression/field.ts";
import { checked, kind, type Kind, type Shape } from "../../options.ts";
import { type ElasticProperties, elasticShape } from "../elasticity.ts";
import type { Hooke } from "../hooke.ts";
import { MANUFACTURED, refuseGivenSource } from "../manufactured.ts";
import type { Physics } from "../physics.ts";
import { regionsOption, type WithRegions } from "../regions.ts";
import { neoHookeanResults } from "./neo-hookean-results.ts";
import { type FiniteStrainOptions, finiteStrainShape, finiteStrainSolid, type SolidKind } from "./solid.ts";

/** `young` and `poisson` are those of small strains. */
export interface NeoHookeanOptions extends ElasticProperties, WithRegions<ElasticProperties>, FiniteStrainOptions {}

const shape: Shape<NeoHookeanOptions> = { ...elasticShape, ...finiteStrainShape, regions: regionsOption(elasticShape) };

/** P = μ F + (λ ln J − μ) F⁻ᵀ of a displacement, row by row. */
function firstPiolaOf({ dimension: d, young, poisson, eigenstrain }: Hooke, u: readonly Expression[]): Expression[] {
  if (eigenstrain.length > 0)
    throw new PolytopalError("unsupported", "neoHookean derives no loads from exact if it has an eigenstrain");
  const nu = expressionOf(poisson, MANUFACTURED),
    mu = divide(expressionOf(young, MANUFACTURED), multiply(constant(2), add(ONE, nu)));
  const lambda = divide(multiply(mu, nu), subtract(constant(0.5), nu));
  const f = (i: number, j: number): Expression =>
    add(i % 3 === j % 3 ? ONE : ZERO, i % 3 < d && j % 3 < d ? differentiate(u[i % 3], j % 3) : ZERO);
  const cofactor = (i: number, j: number): Expression =>
    subtract(multiply(f(i + 1, j + 1), f(i + 2, j + 2)), multiply(f(i + 1, j + 2), f(i + 2, j + 1)));
  const volume = sum([0, 1, 2].map((j) => multiply(f(0, j), cofactor(0, j))));
  const factor = divide(subtract(multiply(lambda, apply("log", volume)), mu), volume);
  return u.flatMap((_, i) => u.map((_, j) => add(multiply(mu, f(i, j)), multiply(factor, cofactor(i, j)))));
}

const solid: SolidKind<ElasticProperties> = {
  type: "neoHookean",
  probed: ["stress", "vonMises"],
  law: ({ cells }, { hooke, bodyForce, dilationDegree }) => ({
    derive: neoHookeanResults(hooke, cells, dilationDegree),
    conormal: (u) => firstPiolaOf(hooke, u),
    balance: hooke.eigenstrain.length > 0 ? undefined : { source: bodyForce },
  }),
  manufacture(region, hooke, u, inertia) {
    refuseGivenSource(region, "bodyForce");
    const stress = firstPiolaOf(hooke, u),
      d = hooke.dimension,
      density = inertia ? expressionOf(inertia, MANUFACTURED) : ZERO;
    return u.map((component, i) => {
      const divergence = sum(stress.slice(i * d, (i + 1) * d).map(differentiate));
      return field(
        "the manufactured body force",
        subtract(multiply(density, differentiate(differentiate(component, TIME), TIME)), divergence),
      );
    });
  },
};

/** A rubber-like solid at finite strain, with the energy μ/2 (I₁ − 3) − μ ln J + λ/2 (ln J)², in 3D or plane strain. */
export function neoHookean(options: NeoHookeanOptions): Physics {
  return finiteStrainSolid<ElasticProperties>(solid, checked("neoHookean", shape, options));
}

export const neoHookeanKind: Kind<Physics> = kind("neoHookean", shape, neoHookean);
