/** Traces that are the same polynomials on every edge of a plane mesh. */
import { invert } from "../geometry/dense.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { tableKernels } from "../wasm/generated/table.ts";
import type { Arena } from "../wasm/heap.ts";
import type { Trace } from "./basis.ts";
import { lobattoRule } from "./lobatto.ts";
import { legendre, lineRule, uploadRule } from "./rules.ts";
import type { Space } from "./space.ts";

/** Functions of t, which runs from 0 at a facet's first vertex to 1 at its second, in the order of the facet's nodes. */
export interface EdgeFunctions {
  at(t: number): number[];
  /** Where Dirichlet data are interpolated, one place per function. */
  readonly places: readonly number[];
}

/** The ends, and then evenly spaced places between them. */
export function evenPlaces(order: number): number[] {
  return [0, 1, ...Array.from({ length: order - 1 }, (_, k) => (k + 1) / order)];
}

export function lagrangeFunctions(places: readonly number[]): EdgeFunctions {
  return {
    places,
    at: (t) =>
      places.map((own) =>
        places.reduce((value, other) => (other === own ? value : (value * (t - other)) / (own - other)), 1),
      ),
  };
}

/** The Bernstein polynomials of an order, with those of the ends first. */
export function bernsteinFunctions(order: number): EdgeFunctions {
  const places = evenPlaces(order),
    binomial = (k: number): number => (k === 0 ? 1 : (binomial(k - 1) * (order - k + 1)) / k);
  const powers = places.map((place) => Math.round(place * order));
  return { places, at: (t) => powers.map((k) => binomial(k) * t ** k * (1 - t) ** (order - k)) };
}

/** 1 − t, t, and 4 t (1 − t) times the Legendre polynomials. Data are interpolated at the Lobatto points. */
export function hierarchicalFunctions(order: number): EdgeFunctions {
  const inner = lobattoRule(order + 1).coordinates[0].slice(1, -1);
  return {
    places: [0, 1, ...inner],
    at: (t) => [1 - t, t, ...inner.map((_, j) => 4 * t * (1 - t) * legendre(j, 2 * t - 1)[0])],
  };
}

/** For each edge of each cell: 1 if the facet runs against the cell, plus 2 if a boundary condition can name it. */
export function edgeFlags(arena: Arena, mesh: Mesh): Int32Array {
  const { cells, cellFacets, facets } = mesh,
    flags = arena.ints(cells.items.length),
    named = new Uint8Array(mesh.facetCount);
  for (const part of [mesh.boundaryFacets, ...mesh.boundaries.values()]) for (const facet of part) named[facet] = 2;
  cellFacets.items.forEach(
    (facet, p) => (flags[p] = named[facet] + Number(facets.items[2 * facet] !== cells.items[p])),
  );
  return flags;
}

/** The address of a line rule that is good for products of the functions, and each function at its points. */
export function uploadTraces(arena: Arena, { places, at }: EdgeFunctions): [rule: number, traces: Float64Array] {
  const rule = lineRule(2 * places.length + 1),
    values = rule.coordinates[0].map((t) => at(t));
  return [uploadRule(arena, rule), arena.doublesOf(places.flatMap((_, a) => values.map((row) => row[a])))];
}

export function edgeTrace(mesh: Mesh, space: Space, functions: EdgeFunctions = lagrangeFunctions([0, 1])): Trace {
  const { places } = functions,
    { vertices, facets } = mesh;
  const weights = invert(places.map((t) => functions.at(t))).flat();
  return {
    tabulate(arena) {
      const traces = uploadTraces(arena, functions);
      return (batch) => tableKernels().tabulateEdges.job(batch, ...traces);
    },
    interpolate(facet) {
      const a = 2 * facets.items[2 * facet],
        b = 2 * facets.items[2 * facet + 1];
      const along = (t: number, k: number): number =>
        t === 1 ? vertices[b + k] : vertices[a + k] + t * (vertices[b + k] - vertices[a + k]);
      return { nodes: space.facetNodes(facet), points: places.flatMap((t) => [along(t, 0), along(t, 1)]), weights };
    },
  };
}
