/** The unknowns of DPG on edges, and the ties among them: flux conditions and constrained hanging nodes. */
import { PolytopalError } from "../../errors.ts";
import { invert } from "../../geometry/dense.ts";
import { ListBuilder, listAt } from "../../lists.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { sidesOf } from "../../mesh/refine/sides.ts";
import type { EdgeFunctions } from "../../space/edge-trace.ts";
import { edgeLength, type FacetLaw } from "../../space/flux-method.ts";
import { legendre } from "../../space/rules.ts";
import type { Space } from "../../space/space.ts";

/** A node's value as constant + Σ weight · leader. */
export interface Tie {
  readonly leaders: ReadonlyMap<number, number>;
  readonly constant: number;
}

/** The Legendre polynomials below degree p, on [0, 1]: the functions of q̂. */
export function fluxFunctions(p: number): EdgeFunctions {
  return {
    places: Array.from({ length: p }, (_, k) => (1 - Math.cos((Math.PI * (k + 0.5)) / p)) / 2),
    at: (t) => Array.from({ length: p }, (_, k) => legendre(k, 2 * t - 1)[0]),
  };
}

/** The functions of û: those of the ends, then P(k) − P(k − 2) up to degree p. */
export function valueFunctions(p: number): EdgeFunctions {
  const { at } = fluxFunctions(p + 1);
  return {
    places: Array.from({ length: p + 1 }, (_, k) => (1 - Math.cos((Math.PI * k) / p)) / 2),
    at: (t) => at(t).map((value, k, all) => (k === 0 ? 1 - t : k === 1 ? t : value - all[k - 2])),
  };
}

/** q̂ on a facet with a law, from û. `nodes` are the p + 1 of û and the p of q̂. */
export function lawTies(mesh: Mesh, facet: number, nodes: readonly number[], law: FacetLaw): [number, Tie][] {
  const n = (nodes.length + 1) / 2,
    length = edgeLength(mesh, facet),
    moments: number[][] = [];
  const row = (a: number): number[] => [...law.subarray(a * n, a * n + n), -law[n * n + a]];
  return nodes.slice(n).map((node, k) => {
    const [own, other, sign] = k < 2 ? [row(1), row(0), 1 - 2 * k] : [row(k), moments[k - 2], 1];
    moments[k] = own.map((entry, j) => entry + sign * other[j]);
    const weights = moments[k].map((moment) => ((2 * k + 1) * moment) / length);
    return [
      node,
      { leaders: new Map(nodes.slice(0, n).map((leader, j) => [leader, weights[j]])), constant: weights[n] },
    ];
  });
}

/** The coefficients on the part of an edge from `start` to `end`, from those on the whole: [part][whole]. */
function restriction({ places, at }: EdgeFunctions, start: number, end: number): number[][] {
  const whole = places.map((t) => at(start + t * (end - start)));
  return invert(places.map(at)).map((row) =>
    row.map((_, j) => row.reduce((sum, weight, q) => sum + weight * whole[q][j], 0)),
  );
}

/**
 * Gives each side of a convex cell with hanging nodes the unknowns of one edge, numbered from `firstNode` on, and ties those of its
 * edges to them. `homes` has a vertex for each new node. A side that a neighbour's side overlaps in part stays free.
 */
export function hangingTies(
  mesh: Mesh,
  p: number,
  nodesOf: (facet: number) => number[],
  firstNode: number,
): { ties: Map<number, Tie>; homes: number[] } {
  const { vertices, facets, facetCells } = mesh,
    ties = new Map<number, Tie>(),
    homes: number[] = [];
  const split: { cell: number; edges: number[]; ends: number[] }[] = [],
    uses = new Uint8Array(mesh.facetCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const ring = listAt(mesh.cells, cell),
      own = listAt(mesh.cellFacets, cell);
    for (const { corner, facetCount } of sidesOf(mesh, cell) ?? []) {
      if (facetCount === 1) continue;
      const edges = Array.from({ length: facetCount }, (_, k) => own[(corner + k) % own.length]);
      split.push({ cell, edges, ends: [ring[corner], ring[(corner + facetCount) % ring.length]] });
      for (const facet of edges) uses[facet]++;
    }
  }
  for (const { cell, edges, ends } of split) {
    if (edges.some((facet) => uses[facet] > 1 || facetCells[2 * facet + 1] < 0)) continue;
    const fromStart = (vertex: number): number =>
      Math.hypot(vertices[2 * vertex] - vertices[2 * ends[0]], vertices[2 * vertex + 1] - vertices[2 * ends[0] + 1]);
    const leaders = [...ends, ...Array.from({ length: 2 * p - 1 }, () => firstNode + homes.push(ends[0]) - 1)];
    for (const facet of edges) {
      const [start, end] = Array.from(listAt(facets, facet), (vertex) => fromStart(vertex) / fromStart(ends[1]));
      const nodes = nodesOf(facet),
        sign = facetCells[2 * facet] === cell ? 1 : -1;
      const tie =
        (offset: number, factor: number) =>
        (row: number[], a: number): void => {
          if (!ends.includes(nodes[offset + a]))
            ties.set(nodes[offset + a], {
              leaders: new Map(row.map((weight, j) => [leaders[offset + j], factor * weight])),
              constant: 0,
            });
        };
      restriction(valueFunctions(p), start, end).forEach(tie(0, 1));
      restriction(fluxFunctions(p), start, end).forEach(tie(p + 1, sign));
    }
  }
  return { ties, homes };
}

/** Replaces the leaders that are tied themselves. */
export function resolveTies(ties: Map<number, Tie>): void {
  const open = new Set<number>();
  const resolve = (node: number, tie: Tie): Tie => {
    if (![...tie.leaders.keys()].some((leader) => ties.has(leader))) return tie;
    if (open.has(node))
      throw new PolytopalError(
        "unsupported",
        `the hanging nodes round vertex ${node} hang on each other; use hangingNodes: "free"`,
      );
    open.add(node);
    const leaders = new Map<number, number>();
    for (const [leader, weight] of tie.leaders) {
      const own = ties.get(leader);
      for (const [free, share] of own ? resolve(leader, own).leaders : [[leader, 1]])
        leaders.set(free, (leaders.get(free) ?? 0) + weight * share);
    }
    ties.set(node, { leaders, constant: tie.constant });
    return { leaders, constant: tie.constant };
  };
  for (const [node, tie] of ties) resolve(node, tie);
}

/** The space with more shared nodes, at the given vertices, in which each cell also has the leaders of its nodes. */
export function withLeaders(space: Space, ties: ReadonlyMap<number, Tie>, homes: readonly number[]): Space {
  const { sharedCount, nodeCount, cellNodes } = space,
    builder = new ListBuilder();
  if (homes.length === 0) return space;
  for (let cell = 0; cell + 1 < cellNodes.offsets.length; cell++) {
    const nodes = listAt(cellNodes, cell),
      shared = new Set(nodes.filter((node) => node < sharedCount));
    for (const node of shared) for (const leader of ties.get(node)?.leaders.keys() ?? []) shared.add(leader);
    builder.add([...shared, ...nodes.filter((node) => node >= sharedCount).map((node) => node + homes.length)]);
  }
  return {
    ...space,
    nodeCount: nodeCount + homes.length,
    sharedCount: sharedCount + homes.length,
    cellNodes: builder.finish(),
    positions() {
      const old = space.positions(),
        all = new Float64Array(old.length + 2 * homes.length);
      all.set(old.subarray(0, 2 * sharedCount));
      homes.forEach((vertex, k) => all.set(old.subarray(2 * vertex, 2 * vertex + 2), 2 * (sharedCount + k)));
      all.set(old.subarray(2 * sharedCount), 2 * (sharedCount + homes.length));
      return all;
    },
  };
}
