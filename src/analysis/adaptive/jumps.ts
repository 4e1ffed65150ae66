/** How far a solution's flux and slope are from continuous across the edges of a plane mesh. */
import { pick } from "../../geometry/points.ts";
import { distance } from "../../geometry/polygon.ts";
import { sizeAt } from "../../lists.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { lineRule } from "../../space/rules.ts";
import { sampleInCells } from "../../space/sample.ts";
import { conormalOf } from "../conormal.ts";
import { appliedLoads, supportedComponents } from "../facet-loads.ts";
import type { Solution } from "../solution.ts";

export interface Jumps {
  /** Per facet, ∫ |g − jump of σ n|² over the components that no support fixes. */
  readonly normal: Float64Array;
  /** Per inner facet, ∫ |jump of ∂u/∂s|². Only the projections of virtual elements have one. */
  readonly tangential: Float64Array;
  /** Per cell, the mean of |σ|² on its edges. */
  readonly meanSquares: Float64Array;
}

/** Cells are sampled this many at a time, since fresh memory for all at once would cost more than the sampling. */
const CELLS_PER_PASS = 4096;

/** The material is read this fraction of an edge's length inside each cell, since it may jump at the edge. */
const MATERIAL_INSET = 1e-8;

/** Gauss points on each cell's own copy of its edges, moved inward by `inset`, for the cells from `first` to `last`. */
function edgePoints(
  { vertices: xy, cells: { offsets, items } }: Mesh,
  places: readonly number[],
  first: number,
  last: number,
  inset = 0,
): [cells: Int32Array, points: Float64Array] {
  const cells = new Int32Array((offsets[last] - offsets[first]) * places.length),
    points = new Float64Array(2 * cells.length);
  for (let cell = first, at = 0; cell < last; cell++) {
    for (let p = offsets[cell]; p < offsets[cell + 1]; p++) {
      const a = 2 * items[p],
        b = 2 * items[p + 1 < offsets[cell + 1] ? p + 1 : offsets[cell]];
      for (let q = 0; q < places.length; q++, at++) {
        cells[at] = cell;
        points[2 * at] = xy[a] + places[q] * (xy[b] - xy[a]) - inset * (xy[b + 1] - xy[a + 1]);
        points[2 * at + 1] = xy[a + 1] + places[q] * (xy[b + 1] - xy[a + 1]) + inset * (xy[b] - xy[a]);
      }
    }
  }
  return [cells, points];
}

interface Sums {
  /** The jumps of σ n, less the load, and of ∂u/∂s, by facet, point and component. */
  readonly across: Float64Array;
  readonly along: Float64Array;
  readonly meanSquares: Float64Array;
}

function addCells(
  solution: Solution,
  places: readonly number[],
  isLoaded: Uint8Array,
  first: number,
  last: number,
  { across, along, meanSquares }: Sums,
): void {
  const { model, components } = solution,
    { mesh } = model.basis,
    { vertices: xy, facets, cellFacets, facetCells } = mesh,
    n = places.length;
  const [cells, points] = edgePoints(mesh, places, first, last),
    edges = cellFacets.items.subarray(cellFacets.offsets[first], cellFacets.offsets[last]);
  const samples = sampleInCells(model.basis, solution.coefficients, cells, points),
    { gradients } = samples;
  const [, materialPoints] = edgePoints(mesh, places, first, last, MATERIAL_INSET);
  const sigma = conormalOf(solution.derive(cells, materialPoints, samples), 2),
    loaded: number[] = [];
  for (let p = 0; p < edges.length; p++) {
    const cell = cells[p * n],
      facet = edges[p],
      a = facets.items[2 * facet],
      b = facets.items[2 * facet + 1];
    const isFirst = facetCells[2 * facet] === cell,
      scale = (isFirst ? 1 : -1) / distance(xy, a, b);
    const tx = (xy[2 * b] - xy[2 * a]) * scale,
      ty = (xy[2 * b + 1] - xy[2 * a + 1]) * scale,
      share = 1 / (n * sizeAt(cellFacets, cell));
    for (let q = 0; q < n; q++) {
      if (isFirst && isLoaded[facet]) loaded.push(p * n + q);
      for (let c = 0; c < components; c++) {
        const from = 2 * ((p * n + q) * components + c),
          to = (facet * n + (isFirst ? q : n - 1 - q)) * components + c;
        across[to] += sigma[from] * ty - sigma[from + 1] * tx;
        along[to] += gradients[from] * tx + gradients[from + 1] * ty;
        meanSquares[cell] += share * (sigma[from] ** 2 + sigma[from + 1] ** 2);
      }
    }
  }
  const loadedFacets = Int32Array.from(loaded, (at) => edges[Math.floor(at / n)]);
  appliedLoads(
    model,
    loadedFacets,
    pick(points, 2, loaded),
    pick(samples.values, components, loaded),
    solution.time,
  ).forEach((load, k) => {
    const i = Math.floor(k / components);
    across[(loadedFacets[i] * n + (loaded[i] % n)) * components + (k % components)] -= load;
  });
}

export function jumpsOf(solution: Solution): Jumps {
  const { model, components } = solution,
    { mesh, order } = model.basis,
    { vertices, facets, facetCells, facetCount, cellCount } = mesh;
  const {
      weights,
      coordinates: [places],
    } = lineRule(2 * order),
    isLoaded = new Uint8Array(facetCount);
  for (const term of model.boundary.terms) for (const facet of term.facets) isLoaded[facet] = 1;
  const across = new Float64Array(facetCount * places.length * components),
    along = new Float64Array(across.length),
    meanSquares = new Float64Array(cellCount);
  for (let first = 0; first < cellCount; first += CELLS_PER_PASS) {
    addCells(solution, places, isLoaded, first, Math.min(cellCount, first + CELLS_PER_PASS), {
      across,
      along,
      meanSquares,
    });
  }
  const normal = new Float64Array(facetCount),
    tangential = new Float64Array(facetCount),
    fixed = supportedComponents(model);
  for (let facet = 0, at = 0; facet < facetCount; facet++) {
    const length = distance(vertices, facets.items[2 * facet], facets.items[2 * facet + 1]);
    for (const weight of weights) {
      for (let c = 0; c < components; c++, at++) {
        if (!(fixed[facet] & (1 << c))) normal[facet] += length * weight * across[at] ** 2;
        if (facetCells[2 * facet + 1] >= 0) tangential[facet] += length * weight * along[at] ** 2;
      }
    }
  }
  return { normal, tangential, meanSquares };
}
