/** Triangulations as natural neighbours need them. Half-edge e of triangle ⌊e / 3⌋ leaves the node `triangles[e]`. */
import { nextEdge, previousEdge } from "../geometry/delaunay.ts";
import { turn } from "../geometry/polygon.ts";
import { ListBuilder, type Lists, transpose, uniformLists } from "../lists.ts";

export interface Triangles {
  readonly vertices: Float64Array;
  /** Three nodes each, counter-clockwise. */
  readonly triangles: Int32Array;
  /** The twin of each half-edge, or −1 at a wall, which no neighbour is sought across. */
  readonly twins: Int32Array;
}

/** (b − a) · (c − a) */
export function dotAt(xy: Float64Array, a: number, b: number, c: number): number {
  return (
    (xy[2 * b] - xy[2 * a]) * (xy[2 * c] - xy[2 * a]) +
    (xy[2 * b + 1] - xy[2 * a + 1]) * (xy[2 * c + 1] - xy[2 * a + 1])
  );
}

/** The cotangent of the angle opposite a half-edge. */
export function cotangent({ vertices, triangles }: Triangles, e: number): number {
  const a = triangles[e],
    b = triangles[nextEdge(e)],
    c = triangles[previousEdge(e)];
  return dotAt(vertices, c, a, b) / turn(vertices, c, a, b);
}

/** Whether the angles opposite two twins sum to no more than π, up to round-off. */
export function isDelaunay({ vertices: xy, triangles }: Triangles, e: number, twin: number): boolean {
  const a = triangles[e],
    b = triangles[twin],
    c = triangles[previousEdge(e)],
    d = triangles[previousEdge(twin)];
  const sines = turn(xy, c, a, b) * dotAt(xy, d, b, a) + turn(xy, d, b, a) * dotAt(xy, c, a, b);
  return (
    sines >= 0 ||
    -sines <=
      1e-12 * Math.sqrt(dotAt(xy, c, a, a) * dotAt(xy, c, b, b)) * Math.sqrt(dotAt(xy, d, a, a) * dotAt(xy, d, b, b))
  );
}

/** Flips edges in place until all but the walls are Delaunay (Lawson 1977). Co-circular nodes keep their diagonals. Gives the number of flips. */
export function makeDelaunay(mesh: Triangles): number {
  const { vertices, triangles, twins } = mesh,
    pending: number[] = [];
  const link = (e: number, twin: number): void => {
    twins[e] = twin;
    if (twin >= 0) twins[twin] = e;
  };
  let flips = 0;
  for (let first = 0; first < twins.length; first++) {
    for (let e: number | undefined = first; e !== undefined; e = pending.pop()) {
      const twin = twins[e];
      if (twin < 0 || isDelaunay(mesh, e, twin)) continue;
      // The triangles a b c and b a d become d b c and c a d.
      const [toA, toB] = [previousEdge(e), previousEdge(twin)],
        [c, d] = [triangles[toA], triangles[toB]];
      if (!(turn(vertices, d, triangles[twin], c) > 0 && turn(vertices, c, triangles[e], d) > 0)) continue;
      const [outerA, outerB] = [twins[toA], twins[toB]];
      triangles[e] = d;
      triangles[twin] = c;
      link(e, outerB);
      link(twin, outerA);
      link(toA, toB);
      pending.push(e, nextEdge(e), twin, nextEdge(twin));
      flips++;
    }
  }
  return flips;
}

/** The half-edges that leave each node. */
export function edgesOfNodes({ vertices, triangles }: Triangles): Lists {
  return transpose(uniformLists(triangles, 1), vertices.length / 2);
}

/** The nodes that share an edge with each node, and their neighbours too where those are fewer than `least`. */
export function nodeNeighbours(mesh: Triangles, least = 0): Lists {
  const { offsets, items } = edgesOfNodes(mesh),
    { triangles } = mesh;
  const seen = new Int32Array(offsets.length).fill(-1),
    builder = new ListBuilder();
  for (let node = 0; node + 1 < offsets.length; node++) {
    const found: number[] = [];
    const add = (other: number): void => {
      if (seen[other] !== node) found.push(other);
      seen[other] = node;
    };
    const addAround = (centre: number): void => {
      for (let p = offsets[centre]; p < offsets[centre + 1]; p++) {
        add(triangles[nextEdge(items[p])]);
        add(triangles[previousEdge(items[p])]);
      }
    };
    seen[node] = node;
    addAround(node);
    if (found.length < least) found.slice().forEach(addAround);
    builder.add(found);
  }
  return builder.finish();
}
