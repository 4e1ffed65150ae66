/** How one polygon is divided into macro-cells. */
import { centroid, turn } from "../../geometry/polygon.ts";

/** A corner of macro-cells that is no vertex: on the edge between two vertices, or with `from` −1 inside the polygon. */
export interface Extra {
  readonly from: number;
  readonly to: number;
  readonly share: number;
}

/** The angle from the ray p → a to the ray p → b, counter-clockwise, above 0 and up to 2π. */
export function angleAt(xy: Float64Array, p: number, a: number, b: number): number {
  const inner =
    (xy[2 * a] - xy[2 * p]) * (xy[2 * b] - xy[2 * p]) +
    (xy[2 * a + 1] - xy[2 * p + 1]) * (xy[2 * b + 1] - xy[2 * p + 1]);
  const angle = Math.atan2(turn(xy, p, a, b), inner);
  return angle > 0 ? angle : angle + 2 * Math.PI;
}

export const at = (ring: readonly number[], k: number): number => ring[(k + ring.length) % ring.length];

/** The angle inside a ring at its corner k. At the tip of a slit it is 2π, even if round-off lets the faces overlap. */
export function cornerAngle(xy: Float64Array, ring: readonly number[], k: number): number {
  const angle = angleAt(xy, ring[k], at(ring, k + 1), at(ring, k - 1));
  return angle < 1e-13 ? 2 * Math.PI : angle;
}

/** The least distance from a ring's centroid to the line of a side, negative if it sees one from outside. */
export function clearance(xy: Float64Array, ring: readonly number[]): number {
  const [x, y] = centroid(xy, ring);
  return ring.reduce((least, a, k) => {
    const b = at(ring, k + 1),
      dx = xy[2 * b] - xy[2 * a],
      dy = xy[2 * b + 1] - xy[2 * a + 1];
    return Math.min(least, (dx * (y - xy[2 * a + 1]) - dy * (x - xy[2 * a])) / Math.hypot(dx, dy));
  }, Infinity);
}

/** Points are numbered by their place in the polygon's ring, then the extra ones, and are relative to the first. */
export class Plan {
  xy: Float64Array;
  /** The polygon's points. A vertex that it passes twice, on the cut to a hole, has the number of its first place. */
  readonly ring: readonly number[];
  readonly extras: Extra[] = [];
  readonly macroCells: number[][] = [];

  constructor(vertices: Float64Array, cell: Int32Array) {
    this.ring = Array.from(cell, (vertex) => cell.indexOf(vertex));
    this.xy = Float64Array.from(
      { length: 2 * cell.length },
      (_, i) => vertices[2 * cell[i >> 1] + (i & 1)] - vertices[2 * cell[0] + (i & 1)],
    );
  }

  /** The number of the new point. */
  add(x: number, y: number, extra: Extra = { from: -1, to: -1, share: 0 }): number {
    this.xy = Float64Array.of(...this.xy, x, y);
    return this.ring.length + this.extras.push(extra) - 1;
  }

  /** Whether the boundary has the edge from one vertex to another. A cut to a hole, which runs both ways, is inside. */
  hasEdge(from: number, to: number): boolean {
    const runs = (a: number, b: number): boolean => this.ring.some((p, k, ring) => p === a && at(ring, k + 1) === b);
    return runs(from, to) && !runs(to, from);
  }

  /** If the side from p to q runs along an edge of the boundary: that edge, and the shares of it at both ends. */
  edgeUnder(p: number, q: number): (Extra & { readonly endShare: number }) | undefined {
    const n = this.ring.length;
    const start = this.extras[p - n] as Extra | undefined,
      end = this.extras[q - n] as Extra | undefined;
    const from = start?.from ?? p,
      to = end?.to ?? q,
      share = start?.share ?? 0,
      endShare = end?.share ?? 1;
    const isOneEdge = (start?.to ?? to) === to && (end?.from ?? from) === from;
    return isOneEdge && share < endShare && this.hasEdge(from, to) ? { from, to, share, endShare } : undefined;
  }

  /** For each side of each macro-cell in turn, the number of the side that runs the other way, or −1. */
  twins(): number[] {
    const count = this.xy.length / 2;
    const sides = this.macroCells.flatMap((ring) => ring.map((p, k) => [p, at(ring, k + 1)]));
    const numbers = new Map(sides.map(([p, q], side) => [p * count + q, side]));
    return sides.map(([p, q]) => numbers.get(q * count + p) ?? -1);
  }
}
