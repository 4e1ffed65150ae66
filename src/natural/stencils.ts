/** The Voronoi data of nodes, for users who build or study difference schemes. */
import { refuse } from "../errors.ts";
import { nextEdge, previousEdge } from "../geometry/delaunay.ts";
import { dimensionOf, flatten, type Points } from "../geometry/points.ts";
import { listAt, type Lists, listsOf, sequence } from "../lists.ts";
import { Mesh } from "../mesh/mesh.ts";
import { naturalCells } from "./cells.ts";
import { voronoiShares } from "./differences.ts";
import { cross, dot, type Vector } from "./frames.ts";
import { triangulateSites } from "./hull.ts";
import { distinctSites } from "./sites.ts";
import { cotangent, edgesOfNodes, type Triangles } from "./triangles.ts";

/** The discrete Laplacian at node I is Σ α_IJ (u_J − u_I) / A_I, over its neighbours J. */
export interface VoronoiStencils {
  /** The nodes whose Voronoi cells share a side with that of each node, counter-clockwise. */
  readonly neighbours: Lists;
  /** For each neighbour: the distance h_IJ, and α_IJ, which is the length of the common side over that. */
  readonly distances: Float64Array;
  readonly weights: Float64Array;
  /** A_I: the measure of each Voronoi cell, cut off at the boundary. */
  readonly areas: Float64Array;
  /** In the plane the Laplacian's leading error is [(u_xx − u_yy) η + u_xy ζ] / A. */
  readonly eta: Float64Array;
  readonly zeta: Float64Array;
  /**
   * [node][axis]: that of the Laplace interpolant of the neighbours' values, without the node's own. On the boundary,
   * it is a least-squares fit.
   */
  gradient(values: ArrayLike<number>): Float64Array;
}

interface Spoke {
  readonly node: number;
  readonly to: Vector;
  readonly weight: number;
}

interface Star {
  readonly spokes: readonly Spoke[];
  /** The factors of u_J − u_I in the gradient. */
  slopes(): readonly (readonly [node: number, factor: Vector])[];
}

/** ∇α_J / Σ α, where each α_J is a sum of cotangents in the ring. */
function laplaceSlopes(ring: readonly Spoke[]): [number, Vector][] {
  const total = 2 * ring.reduce((sum, { weight }) => sum + weight, 0);
  const slopes = ring.map(({ to: p }, k): Vector => {
    const [[ax, ay], [bx, by]] = [1, -1].map((turn) => {
      const q = ring[(k + turn + ring.length) % ring.length].to,
        e: Vector = [q[0] - p[0], q[1] - p[1]],
        area = turn * cross(p, q),
        s = (turn * dot(q, e)) / area;
      return [(s * e[1] - e[0]) / area, -(s * e[0] + e[1]) / area];
    });
    return [(ax + bx) / total, (ay + by) / total];
  });
  const sum = [0, 1].map((axis) => slopes.reduce((all, slope) => all + slope[axis], 0));
  return ring.map(({ node, weight }, k) => [
    node,
    [slopes[k][0] - (2 * weight * sum[0]) / total, slopes[k][1] - (2 * weight * sum[1]) / total],
  ]);
}

function fittedSlopes(spokes: readonly Spoke[]): [number, Vector][] {
  const moment = (i: number, j: number): number =>
    spokes.reduce((sum, { to }) => sum + (to[i] * to[j]) / dot(to, to), 0);
  const xx = moment(0, 0),
    yy = moment(1, 1),
    xy = moment(0, 1);
  return spokes.map(({ node, to }) => {
    const scale = 1 / ((xx * yy - xy * xy) * dot(to, to));
    return [node, [scale * (yy * to[0] - xy * to[1]), scale * (xx * to[1] - xy * to[0])]];
  });
}

function planeStars(mesh: Triangles): [Star[], Float64Array] {
  const { vertices, triangles, twins } = mesh,
    corners = edgesOfNodes(mesh),
    shares = voronoiShares(mesh),
    areas = new Float64Array(vertices.length / 2);
  triangles.forEach((node, e) => (areas[node] += shares[e]));
  const stars = Array.from(areas, (_, centre): Star => {
    const weights = new Map<number, number>(),
      edges = listAt(corners, centre);
    for (const e of edges) {
      for (const [node, side] of [
        [triangles[nextEdge(e)], e],
        [triangles[previousEdge(e)], previousEdge(e)],
      ])
        weights.set(node, (weights.get(node) ?? 0) + cotangent(mesh, side) / 2);
    }
    const all = Array.from(weights, ([node, weight]): Spoke => ({
      node,
      weight,
      to: [vertices[2 * node] - vertices[2 * centre], vertices[2 * node + 1] - vertices[2 * centre + 1]],
    }));
    const spokes = all
      .filter(({ weight }) => Math.abs(weight) > 1e-9)
      .sort((a, b) => Math.atan2(a.to[1], a.to[0]) - Math.atan2(b.to[1], b.to[0]));
    return { spokes, slopes: () => (edges.some((e) => twins[e] < 0) ? fittedSlopes(all) : laplaceSlopes(spokes)) };
  });
  return [stars, areas];
}

/** On a line a side has the measure 1. */
function lineStars(x: Float64Array): [Star[], Float64Array] {
  if (x.length < 2) refuse(`a line needs at least 2 nodes, not ${x.length}`);
  const order = sequence(x.length).sort((a, b) => x[a] - x[b]),
    stars: Star[] = [],
    areas = new Float64Array(x.length);
  order.forEach((centre, k) => {
    const spokes = [order[k - 1], order[k + 1]]
      .filter((node) => node !== undefined)
      .map((node): Spoke => {
        if (x[node] === x[centre]) refuse(`nodes ${centre} and ${node} are both at ${x[node]}`);
        return { node, to: [x[node] - x[centre], 0], weight: 1 / Math.abs(x[node] - x[centre]) };
      });
    const span = spokes.reduce((sum, { to }) => sum + Math.abs(to[0]), 0);
    areas[centre] = span / 2;
    stars[centre] = { spokes, slopes: () => spokes.map(({ node, to }) => [node, [Math.sign(to[0]) / span, 0]]) };
  });
  return [stars, areas];
}

function trianglesOf(nodes: Mesh | Points): Triangles {
  if (nodes instanceof Mesh)
    return nodes.dimension === 2 ? naturalCells(nodes) : refuse("voronoiStencils needs a plane mesh");
  const { points, bounds, firsts } = distinctSites(flatten("nodes", nodes, 2), 2),
    repeat = firsts.findIndex((first, i) => first !== i);
  return repeat < 0
    ? triangulateSites(points, bounds)
    : refuse(`nodes ${firsts[repeat]} and ${repeat} are at the same place`);
}

/** The stencils of a plane mesh's vertices, of points in their convex hull, or of points `[[x], …]` on a line. */
export function voronoiStencils(nodes: Mesh | Points): VoronoiStencils {
  const line = !(nodes instanceof Mesh) && dimensionOf(nodes) === 1 ? flatten("nodes", nodes, 1) : undefined,
    dimension = line ? 1 : 2;
  const [stars, areas] = line ? lineStars(line) : planeStars(trianglesOf(nodes)),
    all = stars.flatMap(({ spokes }) => spokes);
  const moments = (term: (to: Vector) => number): Float64Array =>
    Float64Array.from(stars, ({ spokes }) =>
      line ? 0 : spokes.reduce((sum, { to, weight }) => sum + weight * term(to), 0),
    );
  return {
    neighbours: listsOf(stars.map(({ spokes }) => spokes.map(({ node }) => node))),
    distances: Float64Array.from(all, ({ to }) => Math.hypot(...to)),
    weights: Float64Array.from(all, ({ weight }) => weight),
    areas,
    eta: moments(([x, y]) => (x * x - y * y) / 4),
    zeta: moments(([x, y]) => x * y),
    gradient(values) {
      const u = flatten("values", values, 1),
        gradients = new Float64Array(dimension * stars.length);
      if (u.length !== stars.length) refuse(`values has ${u.length} entries, but there are ${stars.length} nodes`);
      stars.forEach((star, centre) => {
        for (const [node, factor] of star.slopes())
          for (let k = 0; k < dimension; k++) gradients[dimension * centre + k] += factor[k] * (u[node] - u[centre]);
      });
      return gradients;
    },
  };
}
