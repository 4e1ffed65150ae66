/** The shape of single polyhedral cells. */
import { boundsOf, pick, toleranceOf } from "../geometry/points.ts";
import { distanceToFan, fanAbout, seesFace, solidAngle, vectorArea } from "../geometry/polyhedron.ts";
import { minus, norm, pointAt, unit, type Vector } from "../geometry/vector.ts";
import { listAt, sizeAt } from "../lists.ts";
import type { Mesh } from "./mesh.ts";

/** The faces of a cell, each counter-clockwise from outside. */
export function outwardFaces({ facets, cellFacets, facetCells }: Mesh, cell: number): Int32Array[] {
  return Array.from(listAt(cellFacets, cell), (facet) =>
    facetCells[2 * facet] === cell ? listAt(facets, facet) : listAt(facets, facet).toReversed(),
  );
}

/** Whether a point is inside a cell, by its winding number. On the surface it may go either way. */
export function isInPolyhedron(mesh: Mesh, cell: number, point: Vector): boolean {
  let angle = 0;
  for (const ring of outwardFaces(mesh, cell))
    for (const [centre, a, b] of fanAbout(mesh.vertices, ring, point)) angle += solidAngle(centre, a, b);
  return angle > 2 * Math.PI;
}

export function distanceToSurface(mesh: Mesh, cell: number, point: Vector): number {
  return outwardFaces(mesh, cell).reduce(
    (least, ring) => Math.min(least, distanceToFan(fanAbout(mesh.vertices, ring, point))),
    Infinity,
  );
}

/** A face counts as flat, and a corner as straight, within this share of the cell's size. */
const FLAT = 1e-9;

/** Why a cell is not strictly convex with flat faces, as in "is not convex"; undefined if it is. */
export function convexityFault(mesh: Mesh, cell: number): string | undefined {
  const { vertices: xyz } = mesh,
    corners = listAt(mesh.cells, cell),
    faces = outwardFaces(mesh, cell),
    tolerance = toleranceOf(boundsOf(pick(xyz, 3, corners), 3), FLAT);
  let fault: string | undefined;
  for (const ring of faces) {
    const [nx, ny, nz] = unit(vectorArea(xyz, ring)),
      [x, y, z] = pointAt(xyz, ring[0]);
    for (const vertex of corners) {
      const depth = nx * (x - xyz[3 * vertex]) + ny * (y - xyz[3 * vertex + 1]) + nz * (z - xyz[3 * vertex + 2]);
      if (Math.abs(depth) <= tolerance ? ring.includes(vertex) : !ring.includes(vertex) && depth > 0) continue;
      if (ring.includes(vertex)) return "has a face that is not flat";
      if (!(depth >= -tolerance)) fault = "is not convex";
      // The far end of a short edge is close to the plane without lying in it.
      else if (!ring.some((near) => depth > 1e-6 * norm(minus(pointAt(xyz, near), pointAt(xyz, vertex)))))
        fault ??= "has a straight angle, so it is not strictly convex";
    }
  }
  return fault;
}

/** Why a cell is not a ball that its vertex mean sees whole, with faces that theirs do; undefined if it is. */
export function starFault(mesh: Mesh, cell: number): string | undefined {
  const { vertices: xyz, facets, facetCells } = mesh,
    centre = mesh.cellCentre(cell);
  let euler = sizeAt(mesh.cells, cell);
  for (const facet of listAt(mesh.cellFacets, cell)) {
    euler += 1 - sizeAt(facets, facet) / 2;
    if (!seesFace(xyz, listAt(facets, facet), centre, facetCells[2 * facet] === cell ? 1 : -1))
      return "is not star-shaped about the mean of its vertices";
  }
  return euler === 2 ? undefined : "is not a solid without handles (V − E + F is not 2)";
}
