/** The facets that have only one cell. Whatever is wrong between cells shows among them. */
import Flatbush from "flatbush";
import { boundsOf, diagonalOf, pick, toleranceOf } from "../../geometry/points.ts";
import { distance, signedArea } from "../../geometry/polygon.ts";
import { coneVolume, vectorArea, vertexMean } from "../../geometry/polyhedron.ts";
import { countOf, DisjointSets, indicesWhere, listAt } from "../../lists.ts";
import type { Topology } from "../topology.ts";
import { roundingOf } from "./rounding.ts";

/** Space is indexed by its shadow (x + α z, y + β z), at an angle that no mesh is likely to be aligned with. */
export const SLANT = [0.3819660112501051, 0.2679491924311227] as const;

export interface Side {
  readonly facet: number;
  readonly cell: number;
  readonly ring: Int32Array;
  readonly centre: number[];
  /** Of unit length, and outwards. */
  readonly normal: number[];
  /** Its length or area. */
  readonly measure: number;
  /** Of its cell: twice the measure over that of the cell's boundary, which for a thin cell is its thickness. */
  readonly thickness: number;
  /** The maximum distance of a vertex from the plane through `centre`. */
  readonly warp: number;
}

type Plane = Pick<Side, "centre" | "normal">;

export function dot(u: readonly number[], v: readonly number[]): number {
  return u[0] * v[0] + u[1] * v[1] + (u[2] ?? 0) * (v[2] ?? 0);
}

export class Surface {
  readonly sides: Side[];
  /** The vertices of the sides. */
  readonly corners: Int32Array;
  /** For each of those, the least thickness of a side at it. */
  readonly thicknessAt: Float64Array;
  /** How far off a line or plane rounding may have put a vertex. */
  readonly rounding: number;
  /** The same, whatever the digits say: for where the connectivity confirms that two sides belong together. */
  readonly slack: number;
  private readonly roundOff: number;
  private readonly sideIndex: Flatbush;
  private cornerIndex?: Flatbush;
  private clusters?: DisjointSets;
  readonly dimension: number;
  readonly vertices: Float64Array;
  readonly topology: Topology;
  private readonly cellBodies?: Int32Array;
  /** The body of each boundary vertex, or −1 if several use it. */
  private readonly vertexBodies?: Int32Array;

  /** With `cellBodies`, `findFacingSides` and `cornersNear` search only the body of their argument. */
  constructor(dimension: number, vertices: Float64Array, topology: Topology, cellBodies?: Int32Array) {
    this.dimension = dimension;
    this.vertices = vertices;
    this.topology = topology;
    const thicknesses = new Map<number, number>(),
      { facets, facetCells } = topology;
    this.thicknessAt = new Float64Array(vertices.length / dimension).fill(Infinity);
    this.sides = Array.from(
      indicesWhere(countOf(facets), (facet) => facetCells[2 * facet + 1] < 0),
      (facet) => {
        const cell = facetCells[2 * facet],
          ring = listAt(facets, facet),
          thickness = thicknesses.get(cell) ?? this.thicknessOf(cell);
        const area = this.areaOf(ring),
          measure = Math.sqrt(dot(area, area));
        thicknesses.set(cell, thickness);
        for (const vertex of ring) this.thicknessAt[vertex] = Math.min(this.thicknessAt[vertex], thickness);
        const plane = {
          centre: vertexMean(vertices, dimension, ring),
          normal: area.map((x) => x / measure || 0),
        };
        const [minHeight, maxHeight] = this.getHeightRange(plane, ring);
        const warp = Math.max(-minHeight, maxHeight);
        return { facet, cell, ring, centre: plane.centre, normal: plane.normal, measure, thickness, warp };
      },
    );
    this.corners = indicesWhere(this.thicknessAt.length, (vertex) => this.thicknessAt[vertex] < Infinity);
    const coordinates = pick(vertices, dimension, this.corners),
      bounds = boundsOf(coordinates, dimension);
    this.roundOff = 4 * toleranceOf(bounds, 1e-12);
    this.rounding = 2 * Math.sqrt(dimension) * roundingOf(coordinates) + this.roundOff;
    this.slack = Math.max(this.rounding, 1e-5 * diagonalOf(bounds));
    this.sideIndex = this.indexOf(this.sides.map(({ ring }) => ring));
    if (!cellBodies) return;
    const bodies = new Int32Array(this.thicknessAt.length);
    for (const { ring, cell } of this.sides) for (const vertex of ring) bodies[vertex] = cellBodies[cell];
    for (const { ring, cell } of this.sides)
      for (const vertex of ring) if (bodies[vertex] !== cellBodies[cell]) bodies[vertex] = -1;
    this.cellBodies = cellBodies;
    this.vertexBodies = bodies;
  }

  /** Returns the signed distance of `vertex` from the plane of a side, positive outside. */
  getHeight({ centre, normal }: Plane, vertex: number): number {
    let height = 0;
    for (let axis = 0; axis < this.dimension; axis++)
      height += normal[axis] * (this.vertices[this.dimension * vertex + axis] - centre[axis]);
    return height;
  }

  getHeightRange(plane: Plane, ring: Int32Array): [min: number, max: number] {
    let min = Infinity;
    let max = -Infinity;
    for (let index = 0; index < ring.length; index++) {
      const height = this.getHeight(plane, ring[index]);
      min = Math.min(min, height);
      max = Math.max(max, height);
    }
    return [min, max];
  }

  pointAt(vertex: number): number[] {
    const { vertices, dimension } = this,
      p = dimension * vertex;
    return dimension === 2 ? [vertices[p], vertices[p + 1]] : [vertices[p], vertices[p + 1], vertices[p + 2]];
  }

  /** The vector from a to b. */
  between(a: number, b: number): number[] {
    const { vertices, dimension } = this,
      p = dimension * a,
      q = dimension * b;
    return [
      vertices[q] - vertices[p],
      vertices[q + 1] - vertices[p + 1],
      dimension === 2 ? 0 : vertices[q + 2] - vertices[p + 2],
    ];
  }

  distance(a: number, b: number): number {
    const step = this.between(a, b);
    return Math.sqrt(dot(step, step));
  }

  /** How far a vertex is along the line from a to b, and how far off it. */
  place(a: number, b: number, vertex: number): [along: number, off: number] {
    const u = this.between(a, b),
      w = this.between(a, vertex),
      square = dot(u, u),
      t = dot(u, w) / square;
    const rest = [w[0] - t * u[0], w[1] - t * u[1], w[2] - t * u[2]];
    return [t * Math.sqrt(square), Math.sqrt(dot(rest, rest))];
  }

  /** Whether rounding explains how far off an edge a vertex is. Rounding is monotone, so it leaves none outside the edge's box. */
  isRoundedOnto(a: number, b: number, vertex: number): boolean {
    const fromA = this.between(a, vertex),
      fromB = this.between(b, vertex);
    const isBetween = (x: number, k: number): boolean =>
      x * fromB[k] <= 0 || Math.min(Math.abs(x), Math.abs(fromB[k])) <= this.roundOff;
    return this.place(a, b, vertex)[1] <= this.rounding && fromA.every(isBetween);
  }

  /** Whether two vertices stand for one point, as on a slit, and are not just the ends of tiny edges. */
  areDoubles(a: number, b: number): boolean {
    if (a === b || this.distance(a, b) > this.reachOf(a, b)) return false;
    if (!this.clusters) {
      this.clusters = new DisjointSets(this.thicknessAt.length);
      for (const { ring } of this.sides)
        for (let k = 0, p = ring[ring.length - 1]; k < ring.length; p = ring[k++])
          if (this.distance(p, ring[k]) <= this.reachOf(p, ring[k])) this.clusters.join(p, ring[k]);
    }
    return this.distance(a, b) === 0 || this.clusters.find(a) !== this.clusters.find(b);
  }

  doubleOf(vertex: number): number | undefined {
    return this.cornersNear([vertex], this.reachOf(vertex, vertex)).find((other) => this.areDoubles(vertex, other));
  }

  /** The sides that may come within a margin of the box of some vertices. */
  sidesNear(vertices: ArrayLike<number>, margin: number): Side[] {
    return this.sideIndex.search(...this.shadowOf(vertices, margin)).map((i) => this.sides[i]);
  }

  /** Returns the sides of other cells near `side` whose normal has a dot product below `maxProduct` with its normal. */
  findFacingSides({ ring, cell, normal }: Side, margin: number, maxProduct: number): Side[] {
    return this.sidesNear(ring, margin).filter(
      (other) =>
        dot(normal, other.normal) < maxProduct &&
        other.cell !== cell &&
        this.cellBodies?.[other.cell] === this.cellBodies?.[cell],
    );
  }

  cornersNear(vertices: readonly number[], margin: number): number[] {
    this.cornerIndex ??= this.indexOf(Array.from(this.corners, (vertex) => [vertex]));
    const corners = this.cornerIndex.search(...this.shadowOf(vertices, margin)).map((i) => this.corners[i]);
    const bodies = this.vertexBodies;
    if (!bodies) return corners;
    return corners.filter((corner) =>
      vertices.every((vertex) => bodies[corner] === bodies[vertex] || Math.min(bodies[corner], bodies[vertex]) < 0),
    );
  }

  /** The sides that a ray may meet: along x up to `maxX` in the plane, and along the slant in space. */
  sidesOnRay([x, y, z = 0]: readonly number[], maxX: number): Side[] {
    const u = x + SLANT[0] * z,
      v = y + SLANT[1] * z;
    return this.sideIndex.search(u, v, this.dimension === 2 ? maxX : u, v).map((i) => this.sides[i]);
  }

  private reachOf(a: number, b: number): number {
    return Math.min(this.slack, 0.02 * Math.min(this.thicknessAt[a], this.thicknessAt[b]));
  }

  private shadowOf(list: ArrayLike<number>, margin: number): [number, number, number, number] {
    const { vertices, dimension } = this,
      reach = 1.5 * margin + this.roundOff;
    let left = Infinity,
      bottom = Infinity,
      right = -Infinity,
      top = -Infinity;
    for (let k = 0; k < list.length; k++) {
      const p = dimension * list[k],
        z = dimension === 2 ? 0 : vertices[p + 2],
        u = vertices[p] + SLANT[0] * z,
        v = vertices[p + 1] + SLANT[1] * z;
      left = Math.min(left, u);
      right = Math.max(right, u);
      bottom = Math.min(bottom, v);
      top = Math.max(top, v);
    }
    return [left - reach, bottom - reach, right + reach, top + reach];
  }

  private indexOf(lists: readonly ArrayLike<number>[]): Flatbush {
    const index = new Flatbush(lists.length, 8);
    for (const list of lists) index.add(...this.shadowOf(list, 0));
    index.finish();
    return index;
  }

  private areaOf(ring: Int32Array): readonly number[] {
    if (this.dimension === 3) return vectorArea(this.vertices, ring);
    const [dx, dy] = this.between(ring[0], ring[1]);
    return [dy, -dx];
  }

  private thicknessOf(cell: number): number {
    const {
        vertices,
        topology: { cells, facets, cellFacets, facetCells },
      } = this,
      apex = cells.items[cells.offsets[cell]];
    let measure = this.dimension === 2 ? signedArea(vertices, listAt(cells, cell)) : 0,
      around = 0;
    for (const facet of listAt(cellFacets, cell)) {
      const ring = listAt(facets, facet);
      if (this.dimension === 2) around += distance(vertices, ring[0], ring[1]);
      else {
        const area = vectorArea(vertices, ring);
        around += Math.sqrt(dot(area, area));
        measure += (facetCells[2 * facet] === cell ? 1 : -1) * coneVolume(vertices, apex, ring);
      }
    }
    return (2 * measure) / around;
  }
}
