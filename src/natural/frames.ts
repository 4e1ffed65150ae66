/** The two directions in which each vertex's slopes are measured, chosen so that a support fixes whole unknowns. */
import { listAt } from "../lists.ts";
import type { Mesh } from "../mesh/mesh.ts";

export type Vector = readonly [x: number, y: number];

/** A line that turns by less than 25° at a vertex stands for a smooth curve. */
const SMOOTH = Math.cos((25 * Math.PI) / 180);
const PARALLEL = 1e-6;

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1];
export const cross = (a: Vector, b: Vector): number => a[0] * b[1] - a[1] * b[0];
export const isParallel = (a: Vector, b: Vector): boolean => Math.abs(cross(a, b)) < PARALLEL;
const unit = ([x, y]: Vector): Vector => [x / Math.hypot(x, y), y / Math.hypot(x, y)];
const combine = (s: number, a: Vector, t: number, b: Vector): Vector => [s * a[0] + t * b[0], s * a[1] + t * b[1]];

/** End 2 f + k is vertex k of facet f. This leads from it to the facet's other end. */
export function chordFrom({ vertices, facets: { items } }: Mesh, end: number): Vector {
  const a = 2 * items[end],
    b = 2 * items[end ^ 1];
  return [vertices[b] - vertices[a], vertices[b + 1] - vertices[a + 1]];
}

export class Frames {
  private readonly tangents = new Map<number, Vector>();
  private readonly directions = new Map<number, Vector[]>();
  private readonly mesh: Mesh;

  /**
   * On a curve, both facets at a vertex share the tangent of the circle through their ends. Holding the slope along
   * each of them would clamp a simply supported plate (Babuška and Pitkäranta 1990).
   */
  constructor(mesh: Mesh) {
    this.mesh = mesh;
    const inner = [...new Set([...mesh.boundaries.values()].flatMap((facets) => [...facets]))].filter(
      (facet) => mesh.facetCells[2 * facet + 1] >= 0,
    );
    for (const facets of [[...mesh.boundaryFacets], inner]) {
      const endsAt = new Map<number, number[]>();
      for (const facet of facets)
        listAt(mesh.facets, facet).forEach((vertex, k) =>
          endsAt.set(vertex, [...(endsAt.get(vertex) ?? []), 2 * facet + k]),
        );
      for (const ends of endsAt.values()) if (ends.length === 2) this.joinIfSmooth(ends[0], ends[1]);
      for (const [vertex, ends] of endsAt) {
        const found = this.directions.get(vertex) ?? [];
        for (const tangent of ends.map((end) => this.tangent(end)))
          if (found.length < 2 && !found.some((other) => isParallel(other, tangent))) found.push(tangent);
        this.directions.set(vertex, found);
      }
    }
  }

  private joinIfSmooth(first: number, second: number): void {
    const a = chordFrom(this.mesh, first),
      b = chordFrom(this.mesh, second);
    if (-dot(unit(a), unit(b)) < SMOOTH) return;
    const [x, y] = unit(combine(1 / dot(a, a), a, -1 / dot(b, b), b));
    this.tangents.set(first, [x, y]).set(second, [-x, -y]);
  }

  /** The direction in which a facet leaves one of its ends. At a corner, it mirrors the tangent at the other end. */
  tangent(end: number): Vector {
    const chord = unit(chordFrom(this.mesh, end)),
      opposite = this.tangents.get(end ^ 1);
    return this.tangents.get(end) ?? (opposite ? combine(1, opposite, -2 * dot(opposite, chord), chord) : chord);
  }

  /** The axes inside, the tangent and the normal on a line, and both tangents at a corner. */
  at(vertex: number): [Vector, Vector] {
    const [first = [1, 0], second = [-first[1], first[0]]] = this.directions.get(vertex) ?? [];
    return [first, second];
  }
}
