/** Natural-neighbour functions as a basis for the assembler. */
import { pick } from "../geometry/points.ts";
import { listAt, ListBuilder, type Lists, sequence } from "../lists.ts";
import type { Basis, Trace } from "../space/basis.ts";
import { edgeTrace } from "../space/edge-trace.ts";
import { lineRule, productRule, type Rule, triangleRule, uploadRule } from "../space/rules.ts";
import type { Space } from "../space/space.ts";
import { naturalElementsKernels } from "../wasm/generated/natural-elements.ts";
import { edgeOfFacet, type NaturalCells } from "./cells.ts";
import { neighboursOfCells } from "./reach.ts";
import { type Scheme, uploadScheme } from "./scheme.ts";

/** The functions are only piecewise smooth, so norms take the 25-point rule. */
export const NORM_DEGREE = 10;

export interface NaturalIntegration {
  readonly rule: Rule;
  readonly isCorrected: boolean;
}

export interface NaturalScheme extends Scheme {
  readonly mesh: NaturalCells;
}

export interface CrackTip {
  /** The end of a crack. */
  readonly tip: readonly number[];
  /** The vertices within this distance get the further function. */
  readonly radius: number;
}

/** Gauss points along rays from the origin, at distances u², which makes r^(k/2) a polynomial. */
function tipRule(): Rule {
  const {
    weights,
    coordinates: [u, s],
  } = productRule(lineRule(11), lineRule(9));
  return {
    weights: weights.map((w, q) => 4 * w * u[q] ** 3),
    coordinates: [u.map((x, q) => x * x * (1 - s[q])), u.map((x, q) => x * x * s[q])],
  };
}

/** The correction and the boundary's terms must share one rule. */
function edgeRule({ functions }: Scheme): Rule {
  return lineRule(functions === "plain" ? 3 : 7);
}

export function naturalBasis(
  scheme: NaturalScheme,
  space: Space,
  trace: Trace,
  { rule, isCorrected }: NaturalIntegration,
): Basis {
  return {
    mesh: scheme.mesh.mesh,
    space,
    order: scheme.functions === "farin" ? 2 : 1,
    trace,
    isMeshless: true,
    tabulate(arena, purpose) {
      const [address] = uploadScheme(arena, scheme),
        forAssembly = purpose === "stiffness" || purpose === "mass";
      const inside = uploadRule(arena, forAssembly ? rule : triangleRule(NORM_DEGREE)),
        atTips = uploadRule(arena, tipRule()),
        onEdges = forAssembly && isCorrected ? uploadRule(arena, edgeRule(scheme)) : 0;
      return (batch) => naturalElementsKernels().tabulateNatural.job(batch, address, inside, atTips, onEdges);
    },
  };
}

/** Facet tables that come from the cell behind each facet, and so have derivatives too. */
export function cellTraces(scheme: NaturalScheme): Trace["tabulate"] {
  return (arena, facets) => {
    const [address] = uploadScheme(arena, scheme),
      rule = uploadRule(arena, edgeRule(scheme));
    const edges = arena.intsOf(facets.map((facet) => edgeOfFacet(scheme.mesh.mesh, facet)));
    return (batch) => naturalElementsKernels().tabulateNaturalFacets.job(batch, address, rule, edges);
  };
}

/** A space in which node k belongs to the vertex `owners[k]`, and a facet has all the nodes of the cell behind it. */
export function cellSpace(
  { mesh }: NaturalCells,
  cellNodes: Lists,
  owners: Int32Array,
  vertexNode: Space["vertexNode"],
): Space {
  return {
    nodeCount: owners.length,
    sharedCount: owners.length,
    cellNodes,
    facetNodes: (facet) => listAt(cellNodes, mesh.facetCells[2 * facet]),
    vertexNode,
    positions: () => pick(mesh.vertices, 2, owners),
    constantPart: (node) => Number(vertexNode(owners[node]) === node),
  };
}

/** One function per vertex. On a wall only those of its two ends remain, and they are linear. */
export function plainBasis(cells: NaturalCells, blend: number, integration: NaturalIntegration): Basis {
  const { mesh } = cells,
    space = cellSpace(cells, neighboursOfCells(cells), sequence(mesh.vertexCount), (vertex) => vertex);
  const narrow: Space = { ...space, facetNodes: (facet) => listAt(mesh.facets, facet) };
  return naturalBasis({ mesh: cells, functions: "plain", blend }, narrow, edgeTrace(mesh, narrow), integration);
}

/** The vertices near a tip have a second function, √r φ. These are numbered last. */
export function enrichedBasis(
  cells: NaturalCells,
  blend: number,
  integration: NaturalIntegration,
  tipOf: readonly (CrackTip | undefined)[],
): Basis {
  const { mesh } = cells,
    owners = [...tipOf.keys()],
    extras = Int32Array.from(tipOf, (tip, vertex) => (tip ? owners.push(vertex) - 1 : -1));
  const vectors = Float64Array.from(tipOf.flatMap((each) => (each ? [...each.tip, each.radius] : [0, 0, 0])));
  const extrasOf = (vertices: Int32Array): Int32Array =>
    vertices.map((vertex) => extras[vertex]).filter((node) => node >= 0);
  const neighbours = neighboursOfCells(cells),
    lists = new ListBuilder();
  for (let cell = 0; cell < mesh.cellCount; cell++)
    lists.add([...listAt(neighbours, cell), ...extrasOf(listAt(neighbours, cell))]);
  const scheme: NaturalScheme = { mesh: cells, functions: "enriched", blend, vectors, extras };
  const facetNodes = (facet: number): number[] => [
    ...listAt(mesh.facets, facet),
    ...extrasOf(listAt(mesh.facets, facet)),
  ];
  const interpolate: Trace["interpolate"] = (facet) => {
    const ends = listAt(mesh.facets, facet),
      nodes = facetNodes(facet);
    return {
      nodes,
      points: pick(mesh.vertices, 2, ends),
      weights: nodes.flatMap((node) => [Number(node === ends[0]), Number(node === ends[1])]),
    };
  };
  const space = cellSpace(cells, lists.finish(), Int32Array.from(owners), (vertex) => vertex);
  return naturalBasis(scheme, { ...space, facetNodes }, { tabulate: cellTraces(scheme), interpolate }, integration);
}
