/** Cells and facets as sums of simplices. Points have three coordinates, and z = 0 in the plane. */
import { convexity, triangulate } from "../geometry/polygon.ts";
import { vectorArea } from "../geometry/polyhedron.ts";
import { cross, dot, minus, norm, times, type Vector } from "../geometry/vector.ts";
import { listAt } from "../lists.ts";
import type { Mesh } from "./mesh.ts";

export interface Simplex {
  readonly points: readonly Vector[];
  /** Negative for a simplex that is subtracted. */
  readonly measure: number;
  /** For a part of a facet: the unit normal out of its first cell. */
  readonly normal?: Vector;
}

export function toVector([x, y, z = 0]: readonly number[]): Vector {
  return [x, y, z];
}

export function getVertex({ vertices, dimension }: Mesh, vertex: number): Vector {
  const first = dimension * vertex;
  return [vertices[first], vertices[first + 1], dimension === 3 ? vertices[first + 2] : 0];
}

/** Returns a polygon's fan about `center`, or about its first point. */
function createFan(points: readonly Vector[], center?: Vector): Vector[][] {
  if (center && points.length > 3) return points.map((point, k) => [center, point, points[(k + 1) % points.length]]);
  return points.slice(2).map((point, k) => [points[0], points[k + 1], point]);
}

/** A warped boundary face is the fan about its center. Inside the mesh, any fan that both cells use will do. */
function triangulateFace(mesh: Mesh, facet: number): Vector[][] {
  const points = Array.from(listAt(mesh.facets, facet), (vertex) => getVertex(mesh, vertex));
  return createFan(points, mesh.facetCells[2 * facet + 1] < 0 ? mesh.facetCentre(facet) : undefined);
}

function computeVectorArea([a, b, c]: readonly Vector[]): Vector {
  return times(0.5, cross(minus(b, a), minus(c, a)));
}

export function splitFacet(mesh: Mesh, facet: number): Simplex[] {
  const ring = listAt(mesh.facets, facet);
  if (mesh.dimension === 2) {
    const points = Array.from(ring, (vertex) => getVertex(mesh, vertex));
    const area = cross(minus(points[1], points[0]), [0, 0, 1]);
    return [{ points, measure: norm(area), normal: times(1 / norm(area), area) }];
  }
  const facetArea = vectorArea(mesh.vertices, ring);
  return triangulateFace(mesh, facet).flatMap((points) => {
    const area = computeVectorArea(points);
    const measure = Math.sign(dot(area, facetArea)) * norm(area);
    return measure === 0 ? [] : [{ points, measure, normal: times(1 / measure, area) }];
  });
}

export function splitCell(mesh: Mesh, cell: number): Simplex[] {
  const ring = listAt(mesh.cells, cell);
  if (mesh.dimension === 2) {
    const isConvex = convexity(mesh.vertices, ring) !== "none";
    const corners = Array.from(isConvex ? ring : triangulate(mesh.vertices, ring), (vertex) => getVertex(mesh, vertex));
    const triangles = isConvex
      ? createFan(corners)
      : Array.from({ length: corners.length / 3 }, (_, k) => corners.slice(3 * k, 3 * k + 3));
    return triangles.map((points) => ({ points, measure: computeVectorArea(points)[2] }));
  }
  const apex = getVertex(mesh, ring[0]);
  return Array.from(listAt(mesh.cellFacets, cell)).flatMap((facet) =>
    triangulateFace(mesh, facet).map((points) => {
      const volume = dot(minus(points[0], apex), computeVectorArea(points)) / 3;
      return { points: [apex, ...points], measure: mesh.facetCells[2 * facet] === cell ? volume : -volume };
    }),
  );
}
