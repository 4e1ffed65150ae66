/** Local coordinates on a boundary facet. */
import { convexity, triangulate } from "../../geometry/polygon.ts";
import { cross, unit, type Vector } from "../../geometry/vector.ts";
import { sequence } from "../../lists.ts";
import { dot, type Side, type Surface } from "./surface.ts";

/** The part of another facet that projects onto a facet. */
export interface Projection {
  /** The projected length in 2D, or area in 3D. */
  readonly measure: number;
  /** The length in 2D, or the area over the perimeter in 3D. */
  readonly width: number;
  /** The maximum distance from the facet's plane. */
  readonly gap: number;
  /** A point of the part, on the facet's plane. */
  readonly position: Vector;
}

/** Returns the part of `polygon` on the left of the line from `start` to `end` (Sutherland and Hodgman 1974). */
function clipPolygon(polygon: readonly Vector[], start: Vector, end: Vector): Vector[] {
  const offsets = polygon.map(([u, v]) => (end[0] - start[0]) * (v - start[1]) - (end[1] - start[1]) * (u - start[0]));
  const clipped: Vector[] = [];
  polygon.forEach((point, index) => {
    const next = (index + 1) % polygon.length;
    if (offsets[index] >= 0) clipped.push(point);
    if (offsets[index] * offsets[next] >= 0) return;
    const fraction = offsets[index] / (offsets[index] - offsets[next]);
    clipped.push(point.map((x, axis) => x + fraction * (polygon[next][axis] - x)));
  });
  return clipped;
}

/** Coordinates (u, v, height) about the facet's center, in which its ring is counter-clockwise. In 2D, v is 0. */
export class FacetFrame {
  private readonly side: Side;
  private readonly vertices: Float64Array;
  private readonly axes: readonly Vector[];
  private convexParts?: Vector[][];

  constructor({ vertices }: Pick<Surface, "vertices">, side: Side) {
    const [x, y, z = 0] = side.normal;
    const tangent = unit(Math.abs(z) < 0.7 ? [-y, x, 0] : [z, 0, -x]);
    this.side = side;
    this.vertices = vertices;
    this.axes = [tangent, cross([x, y, z], tangent), [x, y, z]];
  }

  projectPoint(point: Vector): Vector {
    const offset = this.side.centre.map((x, axis) => point[axis] - x);
    return this.axes.map((axis) => dot(axis, offset));
  }

  projectVertex(vertex: number): Vector {
    const dimension = this.side.centre.length;
    return this.projectPoint(this.side.centre.map((_, axis) => this.vertices[dimension * vertex + axis]));
  }

  /** Returns the flat (u, v) coordinates of `ring`. */
  projectRing(ring: Iterable<number>): Float64Array {
    return Float64Array.from([...ring].flatMap((vertex) => this.projectVertex(vertex).slice(0, 2)));
  }

  /** Projects a facet of the opposite orientation onto this one. */
  projectFacet({ ring }: Side): Projection {
    const { centre, measure: length } = this.side;
    const corners = Array.from(ring, (vertex) => this.projectVertex(vertex));
    let measure = 0;
    let perimeter = 0;
    let gap = 0;
    let maxMeasure = 0;
    let mean = [0, 0];
    for (const part of this.getConvexParts()) {
      const clipped = part.reduce(
        (polygon, start, index) => clipPolygon(polygon, start, part[(index + 1) % part.length]),
        corners,
      );
      let partMeasure = 0;
      clipped.forEach(([u, v], index) => {
        const [nextU, nextV] = clipped[(index + 1) % clipped.length];
        partMeasure += (centre.length === 2 ? Math.abs(nextU - u) : nextU * v - u * nextV) / 2;
        perimeter += Math.hypot(nextU - u, nextV - v);
      });
      if (!(partMeasure > Number.EPSILON * length)) continue;
      measure += partMeasure;
      for (const point of clipped) gap = Math.max(gap, Math.abs(point[2]));
      if (partMeasure < maxMeasure) continue;
      maxMeasure = partMeasure;
      mean = mean.map((_, axis) => clipped.reduce((sum, point) => sum + point[axis], 0) / clipped.length);
    }
    const position = centre.map((x, axis) => x + mean[0] * this.axes[0][axis] + mean[1] * this.axes[1][axis]);
    return { measure, width: centre.length === 2 ? measure : measure / perimeter, gap, position };
  }

  private getConvexParts(): Vector[][] {
    this.convexParts ??= this.decompose();
    return this.convexParts;
  }

  /** An edge is widened to a rectangle, so that both dimensions clip against polygons. */
  private decompose(): Vector[][] {
    const { ring, centre, measure } = this.side;
    if (centre.length === 2)
      return [[0, 1, 2, 3].map((corner) => [(corner % 3 === 0 ? -measure : measure) / 2, corner < 2 ? -1 : 1])];
    const uv = this.projectRing(ring);
    const indices = sequence(ring.length);
    const getCorner = (index: number): Vector => [uv[2 * index], uv[2 * index + 1]];
    if (convexity(uv, indices) !== "none") return [Array.from(indices, getCorner)];
    const corners = triangulate(uv, indices).map(getCorner);
    return Array.from({ length: ring.length - 2 }, (_, index) => corners.slice(3 * index, 3 * index + 3));
  }
}
