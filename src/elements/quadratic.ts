/** Quadratic elements with a node at each vertex and on each edge, and none inside. */
import { PolytopalError } from "../errors.ts";
import { checked, integer, kind, type Kind, oneOf, optional, type Shape } from "../options.ts";
import { type EdgeFunctions, edgeTrace, evenPlaces, lagrangeFunctions } from "../space/edge-trace.ts";
import { numberNodes } from "../space/space.ts";
import { barycentricKernels } from "../wasm/generated/barycentric.ts";
import type { Element } from "./element.ts";
import { FAMILIES, type Family, objectionTo, type Prior, PRIORS } from "./families.ts";
import {
  checkQuadrature,
  type IntegrationOptions,
  INTEGRATIONS,
  integrationShape,
  polygonRule,
} from "./integration.ts";

export interface SerendipityOptions extends IntegrationOptions {
  /** The linear functions whose products make the element. Default `wachspress`. */
  readonly coordinates?: Family;
  /** Always 2. */
  readonly order?: number;
}

const shape: Shape<SerendipityOptions> = {
  ...integrationShape,
  coordinates: optional(oneOf(...FAMILIES)),
  order: optional(integer(2, 2)),
};

const BERNSTEIN: EdgeFunctions = { places: [0, 1, 0.5], at: (t) => [(1 - t) ** 2, t ** 2, 2 * t * (1 - t)] };

/** With a prior, the signed maximum-entropy functions; without, the family's serendipity functions. */
export function quadraticElement(family: Family, options: IntegrationOptions, prior?: Prior, beta = 1): Element {
  const type = prior ? "maxEntropy" : "serendipity",
    { integration = prior ? "corrected" : "projected", quadrature = {} } = options;
  const rule = quadrature.rule ?? (prior || quadrature.points ? "fan" : "quadrangulation");
  const degree = quadrature.degree ?? 2;
  checkQuadrature(type, quadrature, 2);
  if (rule === "reference")
    throw new PolytopalError(
      "invalid-input",
      `${type}.quadrature.rule: "reference" is not exact for quadratics; use "fan" or "quadrangulation"`,
    );
  return {
    type,
    order: 2,
    dimensions: [2],
    objection: objectionTo(prior ? (rule === "fan" ? "simple" : "convex") : "strictly convex"),
    discretise(mesh) {
      const space = numberNodes(mesh, { vertex: 1, edge: 1 });
      const recipe = [FAMILIES.indexOf(family), prior ? 2 : 1, PRIORS.indexOf(prior ?? "edge"), beta] as const;
      return {
        mesh,
        space,
        order: 2,
        trace: edgeTrace(mesh, space, prior ? BERNSTEIN : lagrangeFunctions(evenPlaces(2))),
        tabulate(arena, purpose) {
          const pieces = polygonRule(arena, purpose, 2, { ...quadrature, rule, degree });
          return (batch) =>
            barycentricKernels().tabulateQuadratic.job(batch, ...recipe, ...pieces, INTEGRATIONS.indexOf(integration));
        },
      };
    },
  };
}

/** Quadratic serendipity elements from products of barycentric coordinates (Talischi and Paulino 2014), on strictly convex cells. */
export function serendipity(options: SerendipityOptions = {}): Element {
  return quadraticElement(checked("serendipity", shape, options).coordinates ?? "wachspress", options);
}

export const serendipityKind: Kind<Element> = kind("serendipity", shape, serendipity);
