import { box, gridMesh, Mesh, voronoiMesh } from "../../src/index.ts";
import { listAt } from "../../src/lists.ts";
import { polygonMesh } from "../../src/mesh/mesh.ts";

export const unitSquare = box({ min: [0, 0], max: [1, 1] });
export const unitCube = box({ min: [0, 0, 0], max: [1, 1, 1] });

/** The same cells and tags at other positions. The map must keep the cells' orientation. */
export function mapped(mesh: Mesh, map: (point: number[]) => number[]): Mesh {
  const d = mesh.dimension,
    vertices = new Float64Array(mesh.vertices.length);
  for (let v = 0; v < mesh.vertexCount; v++) vertices.set(map([...mesh.vertices.subarray(d * v, d * v + d)]), d * v);
  return new Mesh(d, vertices, mesh, mesh);
}

/** n × n copies of some polygons that fill the unit square, with its sides tagged. */
export function tiled(tile: number[][][], n: number): Mesh {
  const numbers = new Map<string, number>(),
    vertices: number[][] = [],
    cells: number[][] = [];
  for (let k = 0; k < n * n; k++) {
    for (const polygon of tile) {
      cells.push(
        polygon.map(([x, y]) => {
          const point = [((k % n) + x) / n, (Math.floor(k / n) + y) / n];
          if (!numbers.has(point.join())) numbers.set(point.join(), vertices.push(point) - 1);
          return numbers.get(point.join())!;
        }),
      );
    }
  }
  return Mesh.from({ vertices, cells }).withTags({
    boundaries: { left: "x == 0", right: "x == 1", bottom: "y == 0", top: "y == 1" },
  });
}

export const cellsOf = (mesh: Mesh) =>
  Array.from({ length: mesh.cellCount }, (_, cell) => [...listAt(mesh.cells, cell)]);

export function singleCell(polygon: number[][]): Mesh {
  return polygonMesh(Float64Array.from(polygon.flat()), {
    offsets: Int32Array.of(0, polygon.length),
    items: Int32Array.from(polygon.keys()),
  });
}

/** Meshes of the unit square with about n × n cells or tiles, by the shape of their cells. */
// prettier-ignore
export const planeFamilies: Record<string, (n: number) => Mesh> = {
  voronoi: (n) => voronoiMesh({ domain: unitSquare, cells: n * n, seed: 3 }),
  quadrilaterals: (n) => mapped(gridMesh({ domain: unitSquare, divisions: n }), ([x, y]) => [x + 0.6 * x * (1 - x) * (y - 0.3), y + 0.5 * y * (1 - y) * (0.6 - x)]),
  triangles: (n) => tiled([[[0, 0], [1, 0], [0, 1]], [[1, 0], [1, 1], [0, 1]]], n),
  hangingNodes: (n) => tiled([[[0, 0], [0.5, 0], [0.5, 0.5], [0.5, 1], [0, 1], [0, 0.5]], [[0.5, 0], [1, 0], [1, 0.5], [0.5, 0.5]], [[0.5, 0.5], [1, 0.5], [1, 1], [0.5, 1]]], n),
  darts: (n) => tiled([[[0, 0], [1, 0], [1, 1], [0.7, 0.35]], [[0, 0], [0.7, 0.35], [1, 1], [0, 1]]], n),
  horseshoes: (n) => tiled([
    [[0, 0], [0.25, 0], [0.75, 0], [1, 0], [1, 1], [0.75, 1], [0.75, 0.25], [0.25, 0.25], [0.25, 1], [0, 1]],
    [[0.25, 0.25], [0.75, 0.25], [0.75, 1], [0.25, 1]],
  ], n),
};
