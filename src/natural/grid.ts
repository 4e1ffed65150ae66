/** Interpolated fields on a regular grid. */
import { PolytopalError, refuse } from "../errors.ts";
import { type Bounds, pick } from "../geometry/points.ts";
import { IntBuffer, indicesWhere, uniformLists } from "../lists.ts";
import type { Dataset } from "../mesh/dataset.ts";
import { polygonMesh } from "../mesh/mesh.ts";
import { either, integer, listOf, optional, point, type Shape, text } from "../options.ts";

const MAX_POINTS = 5e7;

export interface SampleGridOptions {
  /** The steps along every axis, or along each. There is one more point than steps. */
  readonly divisions: number | readonly number[];
  /** Opposite corners. By default, those of the sites' box. */
  readonly min?: readonly number[];
  readonly max?: readonly number[];
  /** Of the fields, in files and pictures. */
  readonly names?: readonly string[];
}

export interface SampledGrid {
  /** The number of points along each axis. */
  readonly shape: readonly number[];
  /** Flat; x varies fastest. */
  readonly points: Float64Array;
  /** [point][field] */
  readonly values: Float64Array;
  /** The cells of a plane grid that have values at all their corners, for `writeVtu` and `plotSvg`. */
  dataset(): Dataset;
}

export const gridShape: Shape<SampleGridOptions> = {
  divisions: either("a whole number, 1 or more, or a list of them", integer(1), listOf(integer(1), 2, 3)),
  min: optional(point),
  max: optional(point),
  names: optional(listOf(text, 1)),
};

function gridDataset({ shape, points, values }: Omit<SampledGrid, "dataset">, names: readonly string[]): Dataset {
  if (shape.length !== 2)
    throw new PolytopalError("unsupported", "only a plane grid can be drawn or written as a mesh");
  const [columns, rows] = shape,
    fields = names.length,
    corners = new IntBuffer(),
    numbers = new Int32Array(columns * rows);
  for (let at = 0; at < columns * (rows - 1); at++) {
    const ring = [at, at + 1, at + columns + 1, at + columns];
    if ((at + 1) % columns === 0 || ring.some((corner) => Number.isNaN(values[corner * fields]))) continue;
    for (const corner of ring) {
      corners.push(corner);
      numbers[corner] = 1;
    }
  }
  const kept = indicesWhere(numbers.length, (at) => numbers[at] > 0);
  if (kept.length === 0) refuse("no cell of the grid lies inside the sites' hull; use more divisions");
  kept.forEach((at, number) => (numbers[at] = number));
  return {
    mesh: polygonMesh(
      pick(points, 2, kept),
      uniformLists(
        corners.finish().map((at) => numbers[at]),
        4,
      ),
    ),
    pointData: new Map(
      names.map((name, f) => [
        name,
        { components: 1, values: Float64Array.from(kept, (at) => values[at * fields + f]) },
      ]),
    ),
    cellData: new Map(),
    pictured: names[0],
  };
}

export function sampleGrid(
  options: SampleGridOptions,
  bounds: Bounds,
  fields: number,
  evaluate: (points: Float64Array) => Float64Array,
): SampledGrid {
  const { divisions, min = bounds.min, max = bounds.max } = options,
    dimension = bounds.min.length;
  const { names = Array.from({ length: fields }, (_, f) => (fields > 1 ? `value${f + 1}` : "value")) } = options;
  const steps = typeof divisions === "number" ? bounds.min.map(() => divisions) : divisions;
  for (const [key, list] of Object.entries({ divisions: steps, min, max }))
    if (list.length !== dimension) refuse(`grid.${key} must have ${dimension} entries, not ${list.length}`);
  if (min.some((low, k) => !(low < max[k]))) refuse("grid.min must be below grid.max along every axis");
  if (names.length !== fields || new Set(names).size !== fields)
    refuse(`grid.names must have ${fields} different names, one for each field`);
  const shape = steps.map((count) => count + 1),
    count = shape.reduce((a, b) => a * b);
  if (count * fields > MAX_POINTS)
    refuse(`the grid has ${count * fields} values, and the most is ${MAX_POINTS}; use fewer divisions`);
  const points = new Float64Array(count * dimension);
  for (let k = 0, run = 1; k < dimension; run *= shape[k++]) {
    const places = Float64Array.from({ length: shape[k] }, (_, i) =>
      i === steps[k] ? max[k] : min[k] + ((max[k] - min[k]) * i) / steps[k],
    );
    for (let at = k; at < points.length;)
      for (const x of places) for (let r = 0; r < run; r++, at += dimension) points[at] = x;
  }
  const grid = { shape, points, values: evaluate(points) };
  return { ...grid, dataset: () => gridDataset(grid, names) };
}
