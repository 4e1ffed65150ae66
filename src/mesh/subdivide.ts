/** A mesh cut into small triangles or tetrahedra, on which a field of higher order can be drawn. */
import { triangulate } from "../geometry/polygon.ts";
import { IntBuffer, listAt, sequence, sizeAt, uniformLists } from "../lists.ts";
import { Mesh } from "./mesh.ts";
import { connectPolygons } from "./polygons.ts";
import { connectShells } from "./polyhedra.ts";
import { inheritLabels } from "./refine/inherit.ts";

export interface Subdivision {
  readonly mesh: Mesh;
  /** The cell that each small cell is part of, and one that each vertex lies in. Both ascend. */
  readonly parents: Int32Array;
  readonly owners: Int32Array;
}

/** A simplex of positive orientation. A corner is a vertex, or the vertex count plus a facet, or −1 for the cell's centre. */
type Simplex = number[];

const TETRAHEDRON_FACES = [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3];

function polygonSimplices(mesh: Mesh, cell: number): Simplex[] {
  const ring = listAt(mesh.cells, cell),
    [x, y] = mesh.cellCentre(cell),
    xy = mesh.vertices,
    least = 1e-9 * mesh.cellMeasure(cell);
  const fan = Array.from(ring, (a, k) => [-1, a, ring[(k + 1) % ring.length]]);
  const isSeen = ([, a, b]: Simplex): boolean =>
    (xy[2 * a] - x) * (xy[2 * b + 1] - y) - (xy[2 * a + 1] - y) * (xy[2 * b] - x) > least;
  if (ring.length > 3 && fan.every(isSeen)) return fan;
  const corners = triangulate(xy, ring);
  return Array.from({ length: ring.length - 2 }, (_, t) => corners.slice(3 * t, 3 * t + 3));
}

/** Cones from the centre to the fan of each face. */
function polyhedronSimplices(mesh: Mesh, cell: number): Simplex[] {
  return Array.from(listAt(mesh.cellFacets, cell)).flatMap((facet) => {
    const ring = Array.from(listAt(mesh.facets, facet));
    if (mesh.facetCells[2 * facet] !== cell) ring.reverse();
    return ring.length === 3
      ? [[-1, ...ring]]
      : ring.map((a, k) => [-1, mesh.vertexCount + facet, a, ring[(k + 1) % ring.length]]);
  });
}

/** At least the number of simplices that the cells are cut into first. */
export function simplexCount({ dimension, cells, cellFacets, facets }: Mesh): number {
  return dimension === 2 ? cells.items.length : cellFacets.items.reduce((sum, facet) => sum + sizeAt(facets, facet), 0);
}

/** Freudenthal's cut of a simplex into parts^dimension: the barycentric weights of its points, and the small simplices. */
function lattice(dimension: number, parts: number): { weights: number[][]; simplices: Simplex[] } {
  // The points are those with parts ≥ a₁ ≥ a₂ ≥ … ≥ 0, and a small simplex steps once along each axis.
  let points: number[][] = [[parts]];
  for (let axis = 0; axis < dimension; axis++)
    points = points.flatMap((point) => Array.from({ length: point[axis] + 1 }, (_, a) => [...point, a]));
  const numbers = new Map(points.map((point, k) => [point.join(), k]));
  const paths = dimension === 2 ? ["12", "21"] : ["123", "132", "231", "213", "312", "321"];
  const simplices = points.flatMap((start) =>
    paths.map((path, k) => {
      const at = [...start],
        corners = [numbers.get(at.join()) ?? -1];
      for (const axis of path) {
        at[Number(axis)]++;
        corners.push(numbers.get(at.join()) ?? -1);
      }
      // Every second path is an odd permutation, which turns its simplex over.
      return k % 2 ? [corners[1], corners[0], ...corners.slice(2)] : corners;
    }),
  );
  return {
    weights: points.map((point) => point.map((a, k) => (a - (point[k + 1] ?? 0)) / parts)),
    simplices: simplices.filter((corners) => !corners.includes(-1)),
  };
}

/** Cuts each edge into `parts`, and keeps regions and cell data. Neighbouring cells share their new vertices only if `isJoined`. */
export function subdivide(mesh: Mesh, parts: number, isJoined: boolean): Subdivision {
  const { dimension, vertices, vertexCount } = mesh,
    { weights, simplices } = lattice(dimension, parts);
  const coordinates: number[] = [],
    corners = new IntBuffer(),
    parents = new IntBuffer(),
    owners = new IntBuffer();
  const shared = new Map<string, number>();
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const own = new Map<string, number>(),
      centre = mesh.cellCentre(cell);
    for (const simplex of dimension === 2 ? polygonSimplices(mesh, cell) : polyhedronSimplices(mesh, cell)) {
      const places = simplex.map((corner) =>
        corner < 0
          ? centre
          : corner < vertexCount
            ? vertices.subarray(dimension * corner, dimension * (corner + 1))
            : mesh.facetCentre(corner - vertexCount),
      );
      const ascending = [...simplex.keys()].sort((a, b) => simplex[a] - simplex[b]);
      const numbers = weights.map((weight) => {
        const used = ascending.filter((k) => weight[k] > 0),
          known = isJoined && simplex[used[0]] >= 0 ? shared : own;
        const key = used.map((k) => `${simplex[k]}:${Math.round(parts * weight[k])}`).join(),
          found = known.get(key);
        if (found !== undefined) return found;
        for (let axis = 0; axis < dimension; axis++) {
          const start = places[used[0]][axis];
          coordinates.push(used.reduce((sum, k) => sum + weight[k] * (places[k][axis] - start), start));
        }
        known.set(key, owners.length);
        owners.push(cell);
        return owners.length - 1;
      });
      for (const small of simplices) {
        for (const k of dimension === 2 ? [0, 1, 2] : TETRAHEDRON_FACES) corners.push(numbers[small[k]]);
        parents.push(cell);
      }
    }
  }
  const triangles = uniformLists(corners.finish(), 3);
  const topology =
    dimension === 2
      ? connectPolygons(triangles, owners.length)
      : connectShells({ faces: triangles, cellStarts: sequence(parents.length + 1, 4) }, owners.length);
  const parentCells = parents.finish(),
    fine = new Mesh(dimension, Float64Array.from(coordinates), topology);
  // Unless `isJoined`, every cell becomes a body, which a reader must not keep separate.
  const source = mesh.withLabels({ boundaries: new Map(), contact: isJoined ? mesh.contact : undefined });
  return {
    mesh: inheritLabels(fine, source, parentCells, () => []),
    parents: parentCells,
    owners: owners.finish(),
  };
}
