/** Ultraweak discontinuous Petrov–Galerkin elements on polygons (Vaziri Astaneh, Fuentes, Mora and Demkowicz 2017). */
import { PolytopalError } from "../../errors.ts";
import { listsOf, sizeAt } from "../../lists.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { sidesOf } from "../../mesh/refine/sides.ts";
import { between, checked, group, integer, kind, type Kind, oneOf, optional, type Shape } from "../../options.ts";
import type { Basis, Purpose } from "../../space/basis.ts";
import { edgeTrace } from "../../space/edge-trace.ts";
import { edgeLength, type FacetLaw, facetSides } from "../../space/flux-method.ts";
import { lineRule, squareRule, triangleRule, uploadRule } from "../../space/rules.ts";
import { numberNodes } from "../../space/space.ts";
import { dpgKernels } from "../../wasm/generated/dpg.ts";
import type { Arena } from "../../wasm/heap.ts";
import type { Element } from "../element.ts";
import { normDegree } from "../integration.ts";
import { fluxFunctions, hangingTies, lawTies, resolveTies, type Tie, valueFunctions, withLeaders } from "./skeleton.ts";

export interface DpgOptions {
  /** The degree p of the trace û, and the order of convergence. u and the flux have degree p − 1. Default 2. */
  readonly order?: number;
  /** By how much the test functions' degree exceeds p. By default each cell takes what it needs, and at least 2. */
  readonly enrichment?: number;
  /** Polynomials of a total degree (`triangle`, the default), or of a degree in each of x and y (`box`). */
  readonly space?: "triangle" | "box";
  /** The test norm. Default `standard`. */
  readonly norm?: "standard" | "graph";
  /** The weight of the L2 terms in the graph norm. Default 1. */
  readonly epsilon?: number;
  /** `free` (the default) gives each part of a split side its own unknowns; `constrained` treats the side as one edge. */
  readonly hangingNodes?: "free" | "constrained";
  /** A higher degree for the rule in cells than twice that of the test functions, for sharp sources. */
  readonly quadrature?: { readonly degree?: number };
}

const shape: Shape<DpgOptions> = {
  order: optional(integer(1, 8)),
  enrichment: optional(integer(1, 8)),
  space: optional(oneOf("triangle", "box")),
  norm: optional(oneOf("standard", "graph")),
  epsilon: optional(between(1e-4, 1e4)),
  hangingNodes: optional(oneOf("free", "constrained")),
  quadrature: optional(group({ degree: optional(integer(1, 63)) })),
};

/** Beyond this the test functions of one cell are no longer independent in double precision. */
const HIGHEST_DEGREE = 16;

function dimensionOf(degree: number, { space }: DpgOptions): number {
  return space === "box" ? (degree + 1) ** 2 : ((degree + 1) * (degree + 2)) / 2;
}

/** The least degree from p + 2 on that gives each cell as many test functions as unknowns. */
function testDegrees(mesh: Mesh, p: number, options: DpgOptions): Int32Array {
  return Int32Array.from({ length: mesh.cellCount }, (_, cell) => {
    if (options.enrichment) return p + options.enrichment;
    const edges =
      (options.hangingNodes === "constrained" ? sidesOf(mesh, cell)?.length : undefined) ?? sizeAt(mesh.cells, cell);
    const unknowns = 3 * dimensionOf(p - 1, options) + 2 * edges * p;
    let m = p + 2;
    while (m < HIGHEST_DEGREE && 2 * dimensionOf(m, options) - 1 + dimensionOf(m - 1, options) < unknowns) m++;
    return m;
  });
}

/** As `Settings.rules` in assembly/dpg/settings.ts. */
function uploadRules(
  arena: Arena,
  p: number,
  degrees: Int32Array,
  purpose: Purpose,
  { space, quadrature }: DpgOptions,
): Int32Array {
  const addresses = arena.ints(4 * (HIGHEST_DEGREE + 1)),
    values = valueFunctions(p),
    fluxes = fluxFunctions(p);
  const forCells = (degree: number): number =>
    Math.max(purpose === "norms" ? normDegree(p) + 2 : degree, quadrature?.degree ?? 0);
  for (const m of new Set(degrees)) {
    const totalDegree = space === "box" ? 2 * m : m,
      edge = lineRule(totalDegree + p),
      [places] = edge.coordinates;
    const columns = places.map((t) => [...values.at(t), ...fluxes.at(t)]),
      padding = places.length % 2 ? [0] : [];
    const functions = arena.doublesOf(
      columns[0].flatMap((_, a) => [...columns.map((column) => column[a]), ...padding]),
    );
    addresses.set(
      [
        uploadRule(arena, triangleRule(forCells(2 * totalDegree))),
        uploadRule(arena, edge),
        functions.byteOffset,
        uploadRule(arena, squareRule(forCells(2 * m + 2))),
      ],
      4 * m,
    );
  }
  return addresses;
}

function uploadTies(arena: Arena, settings: number, ties: ReadonlyMap<number, Tie>, nodeCount: number): void {
  const tieOfNode = arena.ints(nodeCount).fill(-1),
    all = [...ties.values()];
  [...ties.keys()].forEach((node, k) => (tieOfNode[node] = k));
  const { offsets, items } = listsOf(all.map(({ leaders }) => [...leaders.keys()]));
  dpgKernels().describeTies(
    settings,
    tieOfNode,
    arena.intsOf(offsets),
    arena.intsOf(items),
    arena.doublesOf(all.flatMap(({ leaders }) => [...leaders.values()])),
    arena.doublesOf(all.map(({ constant }) => constant)),
  );
}

function dpgBasis(mesh: Mesh, p: number, options: DpgOptions): Basis {
  const plain = numberNodes(mesh, {
    vertex: 1,
    edge: 2 * p - 1,
    cell: 3 * dimensionOf(p - 1, options),
    isHierarchical: true,
  });
  const nodesOf = (facet: number): number[] => Array.from(plain.facetNodes(facet)),
    isBox = options.space === "box";
  const skeleton = { ...plain, facetNodes: (facet: number) => nodesOf(facet).slice(0, p + 1) };
  const hanging =
    options.hangingNodes === "constrained" ? hangingTies(mesh, p, nodesOf, plain.sharedCount) : { ties: [], homes: [] };
  const degrees = testDegrees(mesh, p, options),
    { min, max } = mesh.bounds,
    length = Math.max(max[0] - min[0], max[1] - min[1]);
  const epsilon = options.norm === "graph" ? (options.epsilon ?? 1) : 0;

  const obeying = (laws: ReadonlyMap<number, FacetLaw>): Basis => {
    const ties = new Map([
      ...hanging.ties,
      ...[...laws].flatMap(([facet, law]) => lawTies(mesh, facet, nodesOf(facet), law)),
    ]);
    resolveTies(ties);
    const space = withLeaders(skeleton, ties, hanging.homes);
    return {
      mesh,
      space,
      order: p,
      trace: edgeTrace(mesh, space, valueFunctions(p)),
      tabulate(arena, purpose) {
        const settings = arena.record(),
          rules = uploadRules(arena, p, degrees, purpose, options);
        dpgKernels().describeDpg(
          settings,
          p,
          isBox,
          epsilon,
          length,
          arena.intsOf(degrees),
          arena.intsOf(facetSides(mesh)),
          rules,
        );
        uploadTies(arena, settings, ties, space.nodeCount);
        return (batch) => dpgKernels().tabulateDpg.job(batch, settings);
      },
      flux: {
        form: (isTensor) => (batch) => dpgKernels().dpgForm.job(batch, isTensor),
        indicators:
          (...args) =>
          (batch) =>
            dpgKernels().dpgIndicators.job(batch, ...args),
        isDefinite: true,
        mayJump: false,
        obeying,
        facetFluxes: (coefficients) =>
          Float64Array.from(
            { length: mesh.facetCount },
            (_, facet) => coefficients[mesh.vertexCount + facet * (2 * p - 1) + p - 1] * edgeLength(mesh, facet),
          ),
      },
    };
  };
  return obeying(new Map());
}

/** A minimum-residual method for steady diffusion on any simple polygons, with an error estimator of its own. */
export function dpg(options: DpgOptions = {}): Element {
  const { order = 2, norm, epsilon } = checked("dpg", shape, options);
  if (epsilon !== undefined && norm !== "graph")
    throw new PolytopalError("invalid-input", 'dpg.epsilon belongs to the graph norm; add norm: "graph"');
  return { type: "dpg", order, dimensions: [2], discretise: (mesh) => dpgBasis(mesh, order, options) };
}

export const dpgKind: Kind<Element> = kind("dpg", shape, dpg);
