/** Elements whose shape functions are generalised barycentric coordinates. */
import { between, checked, flag, integer, kind, type Kind, oneOf, optional, type Shape } from "../options.ts";
import { edgeTrace } from "../space/edge-trace.ts";
import { numberNodes } from "../space/space.ts";
import { barycentricKernels } from "../wasm/generated/barycentric.ts";
import type { Element } from "./element.ts";
import { checkBeta, demandOf, FAMILIES, type Family, objectionTo, type Prior, PRIORS } from "./families.ts";
import {
  checkQuadrature,
  type IntegrationOptions,
  INTEGRATIONS,
  integrationShape,
  polygonRule,
} from "./integration.ts";
import { withStoredTables } from "./stored.ts";
import { quadraticElement } from "./quadratic.ts";
import { type HarmonicOptions, harmonicShape, solidHarmonic, solidWachspress } from "./solid/barycentric.ts";
import { withSolid } from "./solid/solid.ts";

export interface MaxEntropyOptions extends IntegrationOptions {
  /** 1 (the default), or 2 for the signed quadratic functions, whose default integration is `corrected`. */
  readonly order?: number;
  /** Default `edge`. `uniform` and `gaussian` need strictly convex cells at order 1, and are not continuous at order 2. */
  readonly prior?: Prior;
  /** Of the Gaussian prior exp(−β r² / diameter²). Default 1. */
  readonly beta?: number;
}

const maxEntropyShape: Shape<MaxEntropyOptions> = {
  ...integrationShape,
  order: optional(integer(1, 2)),
  prior: optional(oneOf(...PRIORS)),
  beta: optional(between(0, 50)),
};

/** The linear element of a family, for options that are checked already. */
function linearElement(family: Family, options: MaxEntropyOptions): Element {
  const { integration = "projected", quadrature: given, prior = "edge", beta = 1 } = options;
  checkQuadrature(family, given);
  const quadrature = { ...given, rule: given?.rule ?? (family === "laplace" ? "reference" : "fan") };
  const demand = demandOf(family, prior);
  return {
    type: family,
    order: 1,
    dimensions: [2],
    objection: objectionTo(demand === "simple" && quadrature.rule !== "fan" ? "convex" : demand),
    discretise(mesh) {
      const space = numberNodes(mesh, { vertex: 1 }),
        recipe = [FAMILIES.indexOf(family), PRIORS.indexOf(prior), beta] as const;
      return {
        mesh,
        space,
        order: 1,
        trace: edgeTrace(mesh, space),
        tabulate(arena, purpose) {
          const rule = polygonRule(arena, purpose, 1, quadrature);
          return (batch) =>
            barycentricKernels().tabulateBarycentric.job(batch, ...recipe, ...rule, INTEGRATIONS.indexOf(integration));
        },
      };
    },
  };
}

export function barycentricElement(family: Family, options: IntegrationOptions): Element {
  return linearElement(family, checked(family, integrationShape, options));
}

/** Wachspress's rational functions, on strictly convex polygons, and on strictly convex polyhedra with flat faces. */
export function wachspress(options: IntegrationOptions = {}): Element {
  return withSolid(barycentricElement("wachspress", options), solidWachspress(options));
}

/** Mean value coordinates (Floater 2003), on any simple polygon. */
export function meanValue(options: IntegrationOptions = {}): Element {
  return barycentricElement("meanValue", options);
}

export interface LaplaceOptions extends IntegrationOptions {
  /** For balanced quadtrees of squares: takes exact stiffness tables from a store instead of integrating. Default false. */
  readonly stored?: boolean;
}

const laplaceShape: Shape<LaplaceOptions> = { ...integrationShape, stored: optional(flag) };

/** The Laplace functions of a regular polygon, mapped (Sukumar and Tabarraei 2004), on convex cells, straight angles included. */
export function laplace(options: LaplaceOptions = {}): Element {
  const { stored, ...integration } = checked("laplace", laplaceShape, options),
    element = barycentricElement("laplace", integration);
  return stored ? withStoredTables(element) : element;
}

/** Harmonic coordinates, solved for in each cell, on any simple polygon and on star-shaped polyhedra (Bishop 2014). */
export function harmonic(options: HarmonicOptions = {}): Element {
  return withSolid(linearElement("harmonic", checked("harmonic", harmonicShape, options)), solidHarmonic(options));
}

/** Maximum entropy on any simple polygon: never negative at order 1 (Hormann and Sukumar 2008), signed at order 2 (Sukumar 2013). */
export function maxEntropy(options: MaxEntropyOptions = {}): Element {
  const { order, prior = "edge", beta } = checked("maxEntropy", maxEntropyShape, options);
  checkBeta("maxEntropy", options);
  return order === 2 ? quadraticElement("maxEntropy", options, prior, beta) : linearElement("maxEntropy", options);
}

export const wachspressKind: Kind<Element> = kind("wachspress", integrationShape, wachspress);
export const meanValueKind: Kind<Element> = kind("meanValue", integrationShape, meanValue);
export const laplaceKind: Kind<Element> = kind("laplace", laplaceShape, laplace);
export const harmonicKind: Kind<Element> = kind("harmonic", harmonicShape, harmonic);
export const maxEntropyKind: Kind<Element> = kind("maxEntropy", maxEntropyShape, maxEntropy);
