/** The edges of a mesh, traced on the finer one that a picture shows. */
import { diagonalOf } from "../geometry/points.ts";
import { listAt } from "../lists.ts";
import type { Mesh } from "../mesh/mesh.ts";

/** No edge is cut into more equal parts than this. */
const MOST_PARTS = 40;

/** The vertices of `fine` along each edge of some facets of `outline`, in order. */
export function edgeChains(fine: Mesh, outline: Mesh, facets: Int32Array): number[][] {
  const { dimension: d, bounds } = fine,
    step = 1e-6 * diagonalOf(bounds),
    numbers = new Map<string, number>();
  const keyOf = (point: readonly number[]): string =>
    point.map((x, k) => Math.floor((x - bounds.min[k]) / step + Math.SQRT1_2)).join();
  const pointOf = ({ vertices }: Mesh, vertex: number): number[] => [...vertices.subarray(d * vertex, d * vertex + d)];
  for (let vertex = 0; fine !== outline && vertex < fine.vertexCount; vertex++)
    numbers.set(keyOf(pointOf(fine, vertex)), vertex);
  let parts = 0;
  const chain = (a: number, b: number): number[] => {
    if (fine === outline) return [a, b];
    const from = pointOf(outline, a),
      to = pointOf(outline, b),
      at = (t: number): number | undefined => numbers.get(keyOf(from.map((x, k) => x + t * (to[k] - x))));
    for (let tried = MOST_PARTS; parts === 0; tried--) if (tried === 1 || at(1 / tried) !== undefined) parts = tried;
    return Array.from({ length: parts + 1 }, (_, k) => at(k / parts) ?? []).flat();
  };
  return [...facets].flatMap((facet) => {
    const ring = [...listAt(outline.facets, facet)];
    return d === 2 ? [chain(ring[0], ring[1])] : ring.map((a, k) => chain(a, ring[(k + 1) % ring.length]));
  });
}
