/** Patterns that tile a rectangle, drawn on a lattice of whole numbers so that shared vertices match exactly. */
import { constrainedDelaunay, previousEdge, triangleOf } from "../../geometry/delaunay.ts";
import { ListBuilder, type Lists } from "../../lists.ts";

type Point = readonly [number, number];

export interface Tile {
  /** Lattice steps across a tile. */
  readonly steps: Point;
  /** The share of a tile by which vertices can move apart without tangling a cell. */
  readonly play: number;
  /** Whether points at straight angles are vertices. Such a tile must not stick out. */
  readonly hasSideNodes?: boolean;
  /** The polygons of tile (i, j), from its lower left corner, in a tiling of so many rows. */
  polygons(i: number, j: number, rows: number): readonly (readonly Point[])[];
}

// prettier-ignore
export const TILES = {
  quadrilaterals: { steps: [1, 1], play: 1, polygons: () => [[[0, 0], [1, 0], [1, 1], [0, 1]]] },
  triangles: { steps: [1, 1], play: 0.5, polygons: () => [[[0, 0], [1, 0], [1, 1]], [[0, 0], [1, 1], [0, 1]]] },
  // Arnold, Boffi and Falk (2002): every other line zigzags by a third of a row.
  trapezoids: { steps: [1, 3], play: 0.6, polygons: (i, j, rows) => {
    const corner = (x: number, y: number): Point => [x, 3 * y + ((j + y) % 2 && j + y < rows ? ((i + x) % 2 ? 1 : -1) : 0)];
    return [[corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1)]];
  } },
  // Berrone et al. (2025): two darts around a rhombus.
  darts: { steps: [10, 10], play: 0.2, polygons: () => [
    [[0, 0], [10, 0], [10, 10], [7, 3]], [[0, 0], [3, 7], [10, 10], [0, 10]], [[0, 0], [7, 3], [10, 10], [3, 7]],
  ] },
  honeycomb: { steps: [2, 3], play: 0.3, polygons: (_, j) => {
    const x = j % 2 ? 0 : 1;
    return [[[x, -2], [x + 1, -1], [x + 1, 1], [x, 2], [x - 1, 1], [x - 1, -1]]];
  } },
  octagons: { steps: [7, 7], play: 0.14, polygons: () => [
    [[0, -2], [2, 0], [0, 2], [-2, 0]], [[2, 0], [5, 0], [7, 2], [7, 5], [5, 7], [2, 7], [0, 5], [0, 2]],
  ] },
  // Rashid and Sadri (2012): every point of the lattice is a vertex.
  lShapes: { steps: [3, 2], play: 0.3, hasSideNodes: true, polygons: () => [
    [[0, 0], [1, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2], [0, 1]], [[3, 2], [2, 2], [1, 2], [1, 1], [2, 1], [2, 0], [3, 0], [3, 1]],
  ] },
} as const satisfies Record<string, Tile>;

export interface Polygons {
  readonly vertices: Float64Array;
  readonly cells: Lists;
}

/** The points at which a ring turns. */
function cornersOf(ring: readonly Point[]): Point[] {
  const distinct = ring.filter(
    ([x, y], k) => x !== ring[(k + 1) % ring.length][0] || y !== ring[(k + 1) % ring.length][1],
  );
  return distinct.filter(([x, y], k) => {
    const before = distinct[(k || distinct.length) - 1],
      after = distinct[(k + 1) % distinct.length];
    return (x - before[0]) * (after[1] - y) !== (y - before[1]) * (after[0] - x);
  });
}

/** Tiles the unit square. What sticks out is pressed onto its sides. */
export function layTiles(tile: Tile, columns: number, rows: number): Polygons {
  const [dx, dy] = tile.steps,
    width = columns * dx,
    height = rows * dy;
  const lines: Int32Array[] = [],
    vertices: number[] = [],
    cells = new ListBuilder();
  const clamp = (value: number, most: number): number => Math.max(0, Math.min(most, value));
  for (let j = 0; j <= rows; j++) {
    for (let i = 0; i <= columns; i++) {
      for (const polygon of tile.polygons(i, j, rows)) {
        const ring = polygon.map(([x, y]): Point => [clamp(i * dx + x, width), clamp(j * dy + y, height)]),
          corners = cornersOf(ring);
        if (corners.length < 3) continue;
        for (const [x, y] of tile.hasSideNodes ? ring : corners)
          cells.push(((lines[y] ??= new Int32Array(width + 1))[x] ||= vertices.push(x / width, y / height) / 2) - 1);
        cells.close();
      }
    }
  }
  return { vertices: Float64Array.from(vertices), cells: cells.finish() };
}

/**
 * A cell around each of some points that span the unit square. It joins the centroids of their Delaunay triangles,
 * and at the boundary the midpoints of edges and the square's corners.
 */
export function centroidDual(points: Float64Array): Polygons {
  // A slight shear, exact on the rounded points, cuts all squares the same way.
  const rounded = points.map((value) => Math.round(value * 2 ** 30) / 2 ** 30);
  const { triangles, halfedges } = constrainedDelaunay(
    rounded.map((value, i) => (i & 1 ? value : value - rounded[i + 1] / 2 ** 20)),
  );
  const vertices: number[] = [],
    cells = new ListBuilder(),
    midpoints = new Map<number, number>();
  const addMean = (...among: number[]): number =>
    vertices.push(...[0, 1].map((k) => among.reduce((sum, p) => sum + points[2 * p + k], 0) / among.length)) / 2 - 1;
  for (let e = 0; e < triangles.length; e += 3) addMean(triangles[e], triangles[e + 1], triangles[e + 2]);
  const leaving = new Int32Array(points.length / 2).fill(-1);
  triangles.forEach((p, e) => {
    if (halfedges[e] < 0 || leaving[p] < 0) leaving[p] = e;
    const before = previousEdge(e);
    if (halfedges[before] < 0) midpoints.set(before, addMean(triangles[before], p));
  });
  leaving.forEach((first, p) => {
    if (points[2 * p] % 1 === 0 && points[2 * p + 1] % 1 === 0) cells.push(addMean(p));
    const addMidpoint = (e: number): void => {
      if (halfedges[e] < 0) cells.push(midpoints.get(e) ?? -1);
    };
    addMidpoint(first);
    let e = first;
    do {
      cells.push(triangleOf(e));
      addMidpoint(previousEdge(e));
      e = halfedges[previousEdge(e)];
    } while (e >= 0 && e !== first);
    cells.close();
  });
  return { vertices: Float64Array.from(vertices), cells: cells.finish() };
}
