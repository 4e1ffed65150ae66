/** Meshless methods, which take a mesh's vertices as their nodes, with its boundary and regions. */
import { formatPoint, PolytopalError } from "../errors.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { selectRegion } from "../mesh/select.ts";
import { type CrackTip, enrichedBasis, plainBasis } from "../natural/basis.ts";
import { naturalCells, withoutInnerWalls } from "../natural/cells.ts";
import { differencesBasis } from "../natural/differences.ts";
import { farinBasis } from "../natural/farin.ts";
import { blendOption, type Interpolant, interpolantOption, laplaceShare } from "../natural/scheme.ts";
import {
  checked,
  either,
  finite,
  group,
  integer,
  kind,
  type Kind,
  listOf,
  oneOf,
  optional,
  positive,
  type Shape,
  text,
} from "../options.ts";
import { symmetricRule, triangleRule } from "../space/rules.ts";
import type { Element } from "./element.ts";
import { checkQuadrature, type Quadrature } from "./integration.ts";

export interface NaturalNeighborOptions {
  /** Default `sibson`. `farin` is C1 and of order 2, with three unknowns per vertex. */
  readonly interpolant?: Interpolant;
  /** For `sibson`: the share of Laplace coordinates that is mixed in, from 0 to 1. */
  readonly blend?: number;
  /** `corrected` (the default) adjusts the derivatives so that the patch test is exact. `plain` is the published method. */
  readonly integration?: "corrected" | "plain";
  /** The rule on each Delaunay triangle. Default: 6 points, and 25 for `farin`. */
  readonly quadrature?: Omit<Quadrature, "rule">;
  /** Regions that take linear triangles instead. */
  readonly finiteElements?: string | readonly string[];
  /** Crack tips, near which √r times each function joins the space. */
  readonly enrich?: readonly CrackTip[];
}

const shape: Shape<NaturalNeighborOptions> = {
  interpolant: interpolantOption,
  blend: blendOption,
  integration: optional(oneOf("corrected", "plain")),
  quadrature: optional(group({ degree: optional(integer(1, 63)), points: optional(integer(1, 25)) })),
  finiteElements: optional(either("a tag or a list of tags", text, listOf(text))),
  enrich: optional(listOf(group({ tip: listOf(finite, 2, 2), radius: positive }))),
};

/** For each vertex, the nearest tip that reaches it. */
function tipsOf({ vertices, vertexCount }: Mesh, tips: readonly CrackTip[]): (CrackTip | undefined)[] {
  const gap = ({ tip }: CrackTip, vertex: number): number =>
    Math.hypot(vertices[2 * vertex] - tip[0], vertices[2 * vertex + 1] - tip[1]);
  const nearest = Array.from({ length: vertexCount }, (_, vertex) =>
    tips
      .filter((each) => gap(each, vertex) <= each.radius)
      .sort((a, b) => gap(a, vertex) - gap(b, vertex))
      .at(0),
  );
  const idle = tips.findIndex((each) => !nearest.includes(each));
  if (idle < 0) return nearest;
  throw new PolytopalError(
    "invalid-input",
    `naturalNeighbor.enrich[${idle}]: no vertex lies within ${tips[idle].radius} of ${formatPoint(tips[idle].tip)}`,
  );
}

/** The natural element method (Sukumar, Moran and Belytschko 1998). No function reaches across a boundary or a crack. */
export function naturalNeighbor(options: NaturalNeighborOptions = {}): Element {
  const {
    interpolant = "sibson",
    quadrature = {},
    finiteElements = [],
    enrich = [],
  } = checked("naturalNeighbor", shape, options);
  const blend = laplaceShare("naturalNeighbor", interpolant, options.blend),
    isSmooth = interpolant === "farin",
    tags = [finiteElements].flat();
  checkQuadrature("naturalNeighbor", quadrature, 2);
  if (isSmooth && tags.length + enrich.length > 0)
    throw new PolytopalError(
      "invalid-input",
      `naturalNeighbor.${tags.length > 0 ? "finiteElements" : "enrich"} needs the interpolant sibson or laplace, not farin`,
    );
  const { points, degree = isSmooth ? 10 : 4 } = quadrature;
  const integration = {
    rule: points ? symmetricRule(points) : triangleRule(degree),
    isCorrected: options.integration !== "plain",
  };
  return {
    type: "naturalNeighbor",
    order: isSmooth ? 2 : 1,
    dimensions: [2],
    isSmooth,
    discretise(mesh) {
      const cells = naturalCells(
        mesh,
        new Set(tags.flatMap((tag) => [...selectRegion("naturalNeighbor.finiteElements", mesh, tag)])),
      );
      if (isSmooth) return farinBasis(withoutInnerWalls(cells), integration);
      return enrich.length > 0
        ? enrichedBasis(cells, blend, integration, tipsOf(mesh, enrich))
        : plainBasis(cells, blend, integration);
    },
  };
}

export interface VoronoiDifferencesOptions {
  /** What gives the values between the vertices. Default `laplace`. */
  readonly interpolant?: "laplace" | "sibson";
}

const differencesShape: Shape<VoronoiDifferencesOptions> = { interpolant: optional(oneOf("laplace", "sibson")) };

/** Finite differences from a flux balance on each vertex's Voronoi cell (Sukumar 2003), for diffusion. */
export function voronoiDifferences(options: VoronoiDifferencesOptions = {}): Element {
  const { interpolant = "laplace" } = checked("voronoiDifferences", differencesShape, options);
  return {
    type: "voronoiDifferences",
    order: 1,
    dimensions: [2],
    discretise: (mesh) => differencesBasis(naturalCells(mesh), Number(interpolant === "laplace")),
  };
}

export const naturalNeighborKind: Kind<Element> = kind("naturalNeighbor", shape, naturalNeighbor);
export const voronoiDifferencesKind: Kind<Element> = kind("voronoiDifferences", differencesShape, voronoiDifferences);
