/** Input for `Mesh.from` that consists of several meshes. */
import { box, type Mesh, type MeshOptions, tilingMesh, type TilingOptions, voronoiMesh } from "../../src/index.ts";
import { listAt, sequence } from "../../src/lists.ts";
import { outwardFaces } from "../../src/mesh/solid-cells.ts";

export type Transform = (point: number[]) => number[];

export interface CombineOptions {
  readonly transform?: Transform;
  /** Whether the meshes share the vertex at `point`. By default each keeps its own. */
  readonly isShared?: (point: number[]) => boolean;
}

/** Concatenates meshes. The cells of mesh k form the region `part<k>`. */
export function combineMeshes(meshes: readonly Mesh[], { transform, isShared }: CombineOptions = {}): MeshOptions {
  const vertices: number[][] = [];
  const indexOfKey = new Map<string, number>();
  const regions: Record<string, number[]> = {};
  const cells: (number[] | number[][])[] = [];
  meshes.forEach((mesh, part) => {
    const { dimension } = mesh;
    const indices = sequence(mesh.vertexCount).map((vertex) => {
      const point = [...mesh.vertices.subarray(dimension * vertex, dimension * (vertex + 1))];
      const key = isShared?.(point) ? String(point) : `${part}:${vertex}`;
      return indexOfKey.getOrInsertComputed(key, () => vertices.push(transform?.(point) ?? point) - 1);
    });
    const mapRing = (ring: Int32Array): number[] => Array.from(ring, (vertex) => indices[vertex]);
    regions[`part${part}`] = Array.from(sequence(mesh.cellCount), (cell) => cells.length + cell);
    for (let cell = 0; cell < mesh.cellCount; cell++)
      cells.push(dimension === 2 ? mapRing(listAt(mesh.cells, cell)) : outwardFaces(mesh, cell).map(mapRing));
  });
  return { vertices, cells: cells as MeshOptions["cells"], regions };
}

export type CellType = "boxes" | "simplices" | "voronoi";

/** Meshes the box from `min` to `max` with about `divisions` cells along each axis. */
export function createBlock(min: number[], max: number[], divisions: number, type: CellType = "boxes"): Mesh {
  const domain = box({ min, max });
  if (type === "voronoi") return voronoiMesh({ domain, cells: 2 + divisions ** min.length, smoothing: 2 });
  const patterns = type === "boxes" ? ["quadrilaterals", "hexahedra"] : ["triangles", "tetrahedra"];
  return tilingMesh({ domain, divisions, pattern: patterns[min.length - 2] as TilingOptions["pattern"] });
}

/** A rotation that aligns no coordinate plane with another. */
export function rotatePoint(point: number[]): number[] {
  const rotated = [...point];
  for (let axis = 1; axis < point.length; axis++) {
    const [u, v] = rotated.slice(axis - 1);
    rotated[axis - 1] = u * Math.cos(0.7 * axis) - v * Math.sin(0.7 * axis);
    rotated[axis] = u * Math.sin(0.7 * axis) + v * Math.cos(0.7 * axis);
  }
  return rotated;
}
