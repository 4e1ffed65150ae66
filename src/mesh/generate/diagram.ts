/** Voronoi diagrams, as the duals of Delaunay triangulations. */
import Delaunator from "delaunator";
import { nextEdge, triangleOf } from "../../geometry/delaunay.ts";
import { distance } from "../../geometry/polygon.ts";
import { DisjointSets, type Lists } from "../../lists.ts";

export interface Diagram {
  /** The sites, and then the points that enclose them. */
  readonly sites: Float64Array;
  /** Numbered as the cells first meet them. Some may be unused. */
  readonly vertices: Float64Array;
  readonly cells: Lists;
  /** The site beyond the edge that leaves each item of `cells`. */
  readonly neighbours: Int32Array;
}

function setCircumcentre(centres: Float64Array, at: number, xy: Float64Array, a: number, b: number, c: number): void {
  const ax = xy[2 * a],
    ay = xy[2 * a + 1];
  const bx = xy[2 * b] - ax,
    by = xy[2 * b + 1] - ay,
    cx = xy[2 * c] - ax,
    cy = xy[2 * c + 1] - ay;
  const bb = bx * bx + by * by,
    cc = cx * cx + cy * cy,
    scale = 0.5 / (bx * cy - by * cx);
  centres[2 * at] = ax + (cy * bb - by * cc) * scale;
  centres[2 * at + 1] = ay + (bx * cc - cx * bb) * scale;
}

/** Co-circular sites give the same vertex more than once. Removes the edges between such vertices, in place. */
function mergeCoincident({ vertices, cells: { offsets, items }, neighbours }: Diagram, tolerance: number): void {
  const same = new DisjointSets(vertices.length / 2),
    count = offsets.length - 1;
  for (let site = 0; site < count; site++)
    for (let p = offsets[site], a = items[offsets[site + 1] - 1]; p < offsets[site + 1]; a = items[p++])
      if (distance(vertices, a, items[p]) < tolerance) same.join(a, items[p]);
  for (let site = 0, p = 0, size = 0; site < count; offsets[++site] = size) {
    for (const end = offsets[site + 1], first = items[p]; p < end; p++) {
      const vertex = same.find(items[p]);
      if (vertex === same.find(p + 1 < end ? items[p + 1] : first)) continue;
      neighbours[size] = neighbours[p];
      items[size++] = vertex;
    }
  }
}

/** Makes one diagram after another in the same memory, as Lloyd's method needs them: each overwrites the last. */
export class Diagrams {
  private delaunay?: Delaunator<Float64Array>;
  private points = new Float64Array();
  private vertices = new Float64Array();
  /** Of the vertex at each triangle's circumcentre, from 1. */
  private numbers = new Int32Array();
  private items = new Int32Array();
  private neighbours = new Int32Array();
  readonly tolerance: number;

  /** Vertices within the tolerance become one. */
  constructor(tolerance: number) {
    this.tolerance = tolerance;
  }

  private triangulate(sites: Float64Array, enclosing: readonly number[]): Delaunator<Float64Array> {
    const length = sites.length + enclosing.length;
    if (length > this.points.length) {
      const most = length / 2 + (enclosing.length >> 4);
      [this.points, this.vertices, this.delaunay] = [new Float64Array(2 * most), new Float64Array(4 * most), undefined];
      [this.numbers, this.items, this.neighbours] = [2, 6, 6].map((each) => new Int32Array(each * most));
    } else this.numbers.fill(0);
    const { points } = this;
    points.set(sites);
    points.set(enclosing, sites.length);
    // Room to spare is filled with repeats, which the triangulation passes over.
    for (let i = length; i < points.length; i++) points[i] = points[i - 2];
    this.delaunay?.update();
    return (this.delaunay ??= new Delaunator(points));
  }

  /** The cells of flat sites, which the other points must enclose. */
  of(sites: Float64Array, enclosing: readonly number[]): Diagram {
    const { triangles, halfedges } = this.triangulate(sites, enclosing),
      { points, vertices, numbers, items, neighbours } = this;
    // Until its cell is listed, a site's end in `offsets` holds a half-edge that leaves it.
    const count = sites.length / 2,
      offsets = new Int32Array(count + 1).fill(-1, 1);
    for (let e = 0; e < triangles.length; e++) if (triangles[e] < count) offsets[triangles[e] + 1] = e;
    let size = 0,
      vertexCount = 0;
    for (let site = 0; site < count; offsets[++site] = size) {
      for (let first = offsets[site + 1], e = first; e >= 0;) {
        const t = triangleOf(e),
          twin = halfedges[e];
        if (numbers[t] === 0) {
          setCircumcentre(vertices, vertexCount, points, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]);
          numbers[t] = ++vertexCount;
        }
        neighbours[size] = triangles[nextEdge(e)];
        items[size++] = numbers[t] - 1;
        e = nextEdge(twin) === first ? -1 : nextEdge(twin);
      }
    }
    const diagram = {
      sites: points,
      vertices: vertices.subarray(0, 2 * vertexCount),
      cells: { offsets, items },
      neighbours,
    };
    mergeCoincident(diagram, this.tolerance);
    return { ...diagram, cells: { offsets, items: items.subarray(0, offsets[count]) } };
  }
}
