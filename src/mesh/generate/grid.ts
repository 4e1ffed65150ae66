import { PolytopalError } from "../../errors.ts";
import type { Bounds } from "../../geometry/points.ts";
import { uniformLists } from "../../lists.ts";
import { checked, either, integer, kind, type Kind, listOf, type Option, type Shape } from "../../options.ts";
import { type Domain, domainOption } from "../domain/domain.ts";
import { Mesh } from "../mesh.ts";
import type { Topology } from "../topology.ts";
import { boundsOfBox, checkCellCount, tagBoxSides } from "./sides.ts";
import { brickTopology } from "./solid-grid.ts";

export interface GridOptions {
  /** A box. */
  readonly domain: Domain;
  /** The number of cells along each axis, or one number for all. */
  readonly divisions: number | readonly number[];
}

export const divisionsOption: Option = either(
  "a whole number of cells, or one per axis",
  integer(1),
  listOf(integer(1), 2, 3),
);
const shape: Shape<GridOptions> = { domain: domainOption, divisions: divisionsOption };

export function divisionsPerAxis(call: string, { domain, divisions }: GridOptions): number[] {
  const counts = typeof divisions === "number" ? new Array<number>(domain.dimension).fill(divisions) : [...divisions];
  if (counts.length !== domain.dimension)
    throw new PolytopalError(
      "invalid-input",
      `${call}.divisions has ${counts.length} numbers, but the domain has ${domain.dimension} axes`,
    );
  checkCellCount(
    `${call}.divisions`,
    counts.reduce((a, b) => a * b),
  );
  return counts;
}

/** x runs fastest. The last vertex of each line is exactly on the far side. */
export function gridVertices({ min, max }: Bounds, counts: readonly number[]): Float64Array {
  const dimension = counts.length,
    total = counts.reduce((product, n) => product * (n + 1), 1);
  const vertices = new Float64Array(total * dimension);
  for (let axis = 0, run = 1; axis < dimension; run *= counts[axis++] + 1) {
    const n = counts[axis];
    const levels = Float64Array.from({ length: n + 1 }, (_, i) =>
      i === n ? max[axis] : min[axis] + ((max[axis] - min[axis]) * i) / n,
    );
    if (levels.some((level, i) => level === levels[i + 1]))
      throw new PolytopalError("invalid-input", "the cells are too small for the precision of the box's coordinates");
    for (let at = axis; at < vertices.length;)
      for (let i = 0; i <= n; i++) for (let k = 0; k < run; k++, at += dimension) vertices[at] = levels[i];
  }
  return vertices;
}

export function gridTopology(counts: readonly number[]): Topology {
  if (counts.length === 3) return brickTopology(counts);
  // Edges along x come first. Each edge looks out of the cell below or to the left of it, where there is one.
  const [nx, ny] = counts,
    alongX = nx * (ny + 1),
    items = new Int32Array(4 * nx * ny),
    edges = new Int32Array(items.length);
  const ends = new Int32Array(2 * (alongX + (nx + 1) * ny)),
    facetCells = new Int32Array(ends.length).fill(-1);
  const place = (p: number, edge: number, from: number, to: number, isOwner: boolean): void => {
    items[p] = from;
    edges[p] = edge;
    facetCells[2 * edge + Number(!isOwner)] = p >> 2;
    if (!isOwner) return;
    ends[2 * edge] = from;
    ends[2 * edge + 1] = to;
  };
  for (let j = 0, cell = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++, cell++) {
      const low = cell + j,
        high = low + nx + 1;
      place(4 * cell, cell, low, low + 1, j === 0);
      place(4 * cell + 1, alongX + low + 1, low + 1, high + 1, true);
      place(4 * cell + 2, cell + nx, high + 1, high, true);
      place(4 * cell + 3, alongX + low, high, low, i === 0);
    }
  }
  const cells = uniformLists(items, 4);
  return { cells, facets: uniformLists(ends, 2), cellFacets: { offsets: cells.offsets, items: edges }, facetCells };
}

/** Equal rectangles or bricks in a box. */
export function gridMesh(options: GridOptions): Mesh {
  const { domain } = checked("grid", shape, options);
  const bounds = boundsOfBox("grid.domain", domain),
    counts = divisionsPerAxis("grid", options);
  return tagBoxSides(new Mesh(domain.dimension, gridVertices(bounds, counts), gridTopology(counts)), bounds);
}

export const gridKind: Kind<Mesh> = kind("grid", shape, gridMesh);
