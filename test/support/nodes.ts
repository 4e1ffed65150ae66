/** Node sets for the meshless methods. */
import { constrainedDelaunay } from "../../src/geometry/delaunay.ts";
import { seededRandom } from "../../src/geometry/random.ts";
import { Mesh } from "../../src/index.ts";

/** The Delaunay triangles of some points, without those whose corners all pass `isHole`. */
export function cloudMesh(points: number[][], isHole: (point: number[]) => boolean = () => false): Mesh {
  const { triangles } = constrainedDelaunay(Float64Array.from(points.flat()));
  const cells = Array.from({ length: triangles.length / 3 }, (_, t) => [...triangles.subarray(3 * t, 3 * t + 3)]);
  return Mesh.from({ vertices: points, cells: cells.filter((cell) => !cell.every((v) => isHole(points[v]))) });
}

/** The image of a grid of m × n steps on the unit square. Diagonals rise to the right, or without `rising` are random. */
export function mappedGrid(m: number, n: number, map: (u: number, v: number) => number[], rising = true): Mesh {
  const random = seededRandom(7),
    at = (i: number, j: number) => j * (m + 1) + i;
  const vertices = Array.from({ length: (m + 1) * (n + 1) }, (_, k) =>
    map((k % (m + 1)) / m, Math.floor(k / (m + 1)) / n),
  );
  const cells = Array.from({ length: m * n }, (_, k) => {
    const [i, j] = [k % m, Math.floor(k / m)],
      [a, b, c, d] = [at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)];
    return rising || random() < 0.5
      ? [
          [a, b, c],
          [a, c, d],
        ]
      : [
          [a, b, d],
          [b, c, d],
        ];
  }).flat();
  const side = (count: number, vertex: (k: number) => number) =>
    Array.from({ length: count }, (_, k) => [vertex(k), vertex(k + 1)]);
  const boundaries = {
    left: side(n, (k) => at(0, k)),
    right: side(n, (k) => at(m, k)),
    bottom: side(m, (k) => at(k, 0)),
    top: side(m, (k) => at(k, n)),
  };
  return Mesh.from({ vertices, cells, boundaries });
}

export const squareGrid = (n: number, rising = true) => mappedGrid(n, n, (u, v) => [u, v], rising);

/** A point at a radius, v of the way round a quarter turn. */
export const polar = (r: number, v: number) => [r * Math.sin((Math.PI / 2) * (1 - v)), r * Math.sin((Math.PI / 2) * v)];

/** The unit square with n steps along each side, and random nodes inside. */
export function randomSquare(n: number, inside: number, seed = 1): Mesh {
  const random = seededRandom(seed),
    rim = Array.from({ length: n }, (_, k) => [
      [k / n, 0],
      [1, k / n],
      [1 - k / n, 1],
      [0, 1 - k / n],
    ]).flat();
  const mesh = cloudMesh([
    ...rim,
    ...Array.from({ length: inside }, () => [0.02 + 0.96 * random(), 0.02 + 0.96 * random()]),
  ]);
  return mesh.withTags({ boundaries: { left: "x == 0", right: "x == 1", bottom: "y == 0", top: "y == 1" } });
}

/** A quarter of the unit disc in three blocks of n × n steps, with the tags `axes` and `arc`. */
export function quarterDisc(n: number): Mesh {
  const c = 0.4268,
    points: number[][] = [];
  for (let j = 0; j <= n; j++) {
    for (let i = 0; i <= n; i++) {
      const [u, v] = [i / n, j / n],
        inner = [0.5 + v * (c - 0.5), v * c];
      const outer = polar(1, v / 2).map((x, k) => inner[k] + u * (x - inner[k]));
      points.push([u * (0.5 + v * (c - 0.5)), v * (0.5 + u * (c - 0.5))]);
      if (i > 0) points.push(outer, ...(j < n ? [outer.toReversed()] : []));
    }
  }
  return cloudMesh(points).withTags({ boundaries: { axes: "x * y == 0", arc: "x * y > 0" } });
}
