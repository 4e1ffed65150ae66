/** A solution as fields on a mesh, for files and pictures. */
import { pick } from "../geometry/points.ts";
import { sequence } from "../lists.ts";
import type { Dataset } from "../mesh/dataset.ts";
import { cellCentres, type DataArray, type Mesh } from "../mesh/mesh.ts";
import { simplexCount, subdivide } from "../mesh/subdivide.ts";
import type { Basis } from "../space/basis.ts";
import type { Model } from "./model.ts";

/** Every quantity of a solution, by name, at flat points that lie in the given cells. */
export type Sampler = (cells: Int32Array, points: Float64Array) => Record<string, DataArray>;

/** A coarse mesh is cut up to twice as finely as its order asks, within the first number of small cells; none beyond the second. */
const SMOOTH_CELLS = 20_000,
  MOST_CELLS = 500_000;

/** Into how many parts an edge is cut; 0 if the mesh is drawn as it is. */
function partsOf({ mesh, order, space }: Basis): number {
  if (order <= 1 && space.vertexNode(0) >= 0) return 0;
  const within = (cells: number): number => Math.floor((cells / simplexCount(mesh)) ** (1 / mesh.dimension)),
    least = Math.max(order, 1);
  const parts = Math.min(Math.max(least, within(SMOOTH_CELLS)), 2 * least, within(MOST_CELLS));
  return parts === 1 && space.vertexNode(0) >= 0 ? 0 : parts;
}

/** The default order of a solid does not change the mesh of its output, whose cells and tags stay the user's own. */
function keepsMesh({ problem }: Model): boolean {
  return !problem.element && problem.physics.defaultOrder !== undefined;
}

/** The coefficients of the vertices' nodes, or without such nodes the mean of the values in the cells around. */
function vertexValues(
  { basis, equation: { name, components } }: Model,
  coefficients: Float64Array,
  sample: Sampler,
): Float64Array {
  const { mesh, space } = basis,
    { offsets, items } = mesh.cells;
  if (space.vertexNode(0) >= 0)
    return pick(
      coefficients,
      components,
      sequence(mesh.vertexCount).map((vertex) => space.vertexNode(vertex)),
    );
  const cells = new Int32Array(items.length),
    counts = new Int32Array(mesh.vertexCount),
    means = new Float64Array(mesh.vertexCount * components);
  for (let cell = 0; cell < mesh.cellCount; cell++) cells.fill(cell, offsets[cell], offsets[cell + 1]);
  for (const vertex of items) counts[vertex]++;
  sample(cells, pick(mesh.vertices, mesh.dimension, items))[name].values.forEach((value, k) => {
    const vertex = items[Math.floor(k / components)];
    means[vertex * components + (k % components)] += value / counts[vertex];
  });
  return means;
}

/**
 * The unknown at the vertices, and what derives from its gradient at the cells' centres. Where the vertices do not
 * tell the field, the cells are subdivided, and the mesh itself becomes the outline.
 */
export function solutionDataset(model: Model, coefficients: Float64Array, sample: Sampler): Dataset {
  const { name, components, pictured } = model.equation,
    { mesh, space } = model.basis,
    parts = keepsMesh(model) ? 0 : partsOf(model.basis);
  const derived = (cells: Int32Array, drawn: Mesh): [string, DataArray][] =>
    Object.entries(sample(cells, cellCentres(drawn))).filter(([key]) => key !== name);
  if (parts === 0) {
    return {
      mesh,
      pointData: new Map([[name, { components, values: vertexValues(model, coefficients, sample) }]]),
      cellData: new Map([...mesh.cellData, ...derived(sequence(mesh.cellCount), mesh)]),
      pictured,
    };
  }
  const { mesh: fine, parents, owners } = subdivide(mesh, parts, space.vertexNode(0) >= 0);
  return {
    mesh: fine,
    pointData: new Map([[name, sample(owners, fine.vertices)[name]]]),
    cellData: new Map([...fine.cellData, ...derived(parents, fine)]),
    pictured,
    outline: mesh,
    parents,
  };
}
