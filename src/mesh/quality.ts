/** Figures of a mesh's shape. */
import { convexity } from "../geometry/polygon.ts";
import { vectorArea, vertexMean } from "../geometry/polyhedron.ts";
import { listAt, sizeAt } from "../lists.ts";
import type { Mesh } from "./mesh.ts";

export interface Range {
  readonly min: number;
  readonly max: number;
}

export interface MeshQuality {
  readonly cellVertices: Range;
  readonly cellMeasure: Range;
  readonly edgeLength: Range;
  /** The least ratio of a cell's shortest edge to its diameter. */
  readonly edgeRatio: number;
  /** The greatest diameter over that of a disk or ball of the cell's measure. */
  readonly elongation: number;
  /** A cell with a warped face counts as one. */
  readonly nonConvexCells: number;
  /** In space: the greatest distance of a vertex from the mean plane of its face, over the cell's diameter. */
  readonly warp?: number;
}

/** Heights over a face below this share of the diameter are round-off. */
const FLAT = 1e-8;

function distanceOf({ vertices, dimension }: Mesh, a: number, b: number): number {
  let square = 0;
  for (let k = 0; k < dimension; k++) square += (vertices[dimension * a + k] - vertices[dimension * b + k]) ** 2;
  return Math.sqrt(square);
}

/** How far a polyhedron's faces leave their planes, and how far its vertices rise above them. */
function heightsOf(
  { vertices, cells, facets, cellFacets, facetCells }: Mesh,
  cell: number,
  diameter: number,
): [warp: number, bulge: number] {
  let warp = 0,
    bulge = 0;
  for (const facet of listAt(cellFacets, cell)) {
    const ring = listAt(facets, facet),
      [x, y, z] = vertexMean(vertices, 3, ring),
      [nx, ny, nz] = vectorArea(vertices, ring),
      area = Math.hypot(nx, ny, nz);
    // Round-off decides the normal of a speck.
    if (area < FLAT * diameter ** 2) continue;
    const scale = (facetCells[2 * facet] === cell ? 1 : -1) / (area * diameter);
    const height = (v: number): number =>
      scale * (nx * (vertices[3 * v] - x) + ny * (vertices[3 * v + 1] - y) + nz * (vertices[3 * v + 2] - z));
    for (const vertex of ring) warp = Math.max(warp, Math.abs(height(vertex)));
    for (const vertex of listAt(cells, cell)) bulge = Math.max(bulge, height(vertex));
  }
  return [warp, bulge];
}

export function meshQuality(mesh: Mesh): MeshQuality {
  const [cellVertices, cellMeasure, edgeLength] = [0, 1, 2].map(() => ({ min: Infinity, max: 0 }));
  const widen = (range: { min: number; max: number }, value: number): void => {
    range.min = Math.min(range.min, value);
    range.max = Math.max(range.max, value);
  };
  let edgeRatio = 1,
    elongation = 1,
    nonConvexCells = 0,
    warp = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const own = listAt(mesh.cells, cell),
      measure = mesh.cellMeasure(cell);
    let diameter = 0;
    for (let i = 0; i < own.length; i++)
      for (let j = 0; j < i; j++) diameter = Math.max(diameter, distanceOf(mesh, own[i], own[j]));
    for (const facet of listAt(mesh.cellFacets, cell)) {
      for (let k = 0, n = sizeAt(mesh.facets, facet), p = mesh.facets.offsets[facet]; k < n; k++) {
        const length = distanceOf(mesh, mesh.facets.items[p + k], mesh.facets.items[p + ((k + 1) % n)]);
        widen(edgeLength, length);
        edgeRatio = Math.min(edgeRatio, length / diameter);
      }
    }
    widen(cellVertices, own.length);
    widen(cellMeasure, measure);
    elongation = Math.max(elongation, diameter / ((2 * mesh.dimension * measure) / Math.PI) ** (1 / mesh.dimension));
    if (mesh.dimension === 2) nonConvexCells += Number(convexity(mesh.vertices, own) === "none");
    else {
      const [ownWarp, bulge] = heightsOf(mesh, cell, diameter);
      warp = Math.max(warp, ownWarp);
      nonConvexCells += Number(bulge > FLAT);
    }
  }
  return {
    cellVertices,
    cellMeasure,
    edgeLength,
    edgeRatio,
    elongation,
    nonConvexCells,
    ...(mesh.dimension === 3 && { warp }),
  };
}
