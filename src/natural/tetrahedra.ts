/** Delaunay tetrahedra of sites in space, by the cavities of Bowyer (1981) and Watson (1981) with exact predicates. */
import { insphere, orient3d } from "robust-predicates";
import type { Bounds } from "../geometry/points.ts";
import { seededRandom } from "../geometry/random.ts";
import { cross, minus, norm, pointAt } from "../geometry/vector.ts";
import { sequence } from "../lists.ts";

/** The corner that joins each face of the hull to everything outside. */
const FAR = -1;

/** The corners of face k, which lies opposite corner k, so that all faces turn the same way seen from inside. */
export const FACE_CORNERS: readonly (readonly number[])[] = [
  [1, 2, 3],
  [0, 3, 2],
  [0, 1, 3],
  [0, 2, 1],
];

type Point = ArrayLike<number>;

export class Tetrahedra {
  /** Four per tetrahedron. Face 4 t + k lies opposite corner k. */
  readonly corners: number[] = [];
  /** The same face as the next tetrahedron numbers it. */
  private readonly twins: number[] = [];
  private readonly unused: number[] = [];
  /** A tetrahedron to start a walk from, for each of side³ buckets. */
  private readonly starts: Int32Array;
  private readonly side: number;
  private latest = 0;
  readonly sites: Float64Array;
  private readonly bounds: Bounds;

  /** Takes distinct sites that do not lie in one plane. */
  constructor(sites: Float64Array, bounds: Bounds) {
    this.sites = sites;
    this.bounds = bounds;
    const random = seededRandom(1),
      order = sequence(sites.length / 3);
    this.side = Math.ceil(Math.cbrt(order.length / 4));
    this.starts = new Int32Array(this.side ** 3);
    for (let i = order.length - 1; i > 0; i--) {
      const j = Math.floor(random() * (i + 1));
      [order[i], order[j]] = [order[j], order[i]];
    }
    const first = this.begin(order);
    for (const site of order) if (!first.includes(site)) this.insert(site);
  }

  point(site: number): Float64Array {
    return this.sites.subarray(3 * site, 3 * site + 3);
  }

  /** Positive if the point lies on the same side of a face as the corner opposite. */
  private height(face: number, p: Point): number {
    const s = this.sites,
      base = face & ~3,
      [i, j, k] = FACE_CORNERS[face & 3];
    const a = 3 * this.corners[base + i],
      b = 3 * this.corners[base + j],
      c = 3 * this.corners[base + k];
    return orient3d(s[a], s[a + 1], s[a + 2], s[b], s[b + 1], s[b + 2], s[c], s[c + 1], s[c + 2], p[0], p[1], p[2]);
  }

  /** The face of the hull that a tetrahedron outside stands on, or −1 for one inside. */
  hullFace(t: number): number {
    for (let face = 4 * t; face < 4 * t + 4; face++) if (this.corners[face] === FAR) return face;
    return -1;
  }

  /** The distance from an interior point to the hull. Faces narrower than `minWidth` have no reliable normal, and are skipped. */
  computeDepth(point: Point, minWidth: number): number {
    let depth = Infinity;
    this.corners.forEach((corner, face) => {
      if (corner !== FAR || this.twins[face & ~3] < 0) return;
      const [a, b, c] = FACE_CORNERS[face & 3].map((k) => pointAt(this.sites, this.corners[(face & ~3) + k]));
      const doubleArea = norm(cross(minus(b, a), minus(c, a)));
      if (doubleArea > minWidth * norm(minus(b, a))) depth = Math.min(depth, -this.height(face, point) / doubleArea);
    });
    return depth;
  }

  /** Whether its circumsphere holds the point. That of a tetrahedron outside is the half-space beyond its face. */
  private holds(t: number, p: Point): boolean {
    const face = this.hullFace(t),
      s = this.sites,
      { corners } = this;
    if (face >= 0) {
      const height = this.height(face, p);
      return height === 0 ? this.holds(this.twins[face] >> 2, p) : height > 0;
    }
    const a = 3 * corners[4 * t],
      b = 3 * corners[4 * t + 1],
      c = 3 * corners[4 * t + 2],
      d = 3 * corners[4 * t + 3];
    return (
      insphere(
        s[a],
        s[a + 1],
        s[a + 2],
        s[b],
        s[b + 1],
        s[b + 2],
        s[c],
        s[c + 1],
        s[c + 2],
        s[d],
        s[d + 1],
        s[d + 2],
        p[0],
        p[1],
        p[2],
      ) > 0
    );
  }

  private bucketOf(p: Point): number {
    const { min, max } = this.bounds,
      { side } = this;
    return min.reduce(
      (bucket, low, k) =>
        bucket * side + Math.max(0, Math.min(side - 1, Math.floor((side * (p[k] - low)) / (max[k] - low)))),
      0,
    );
  }

  /** The tetrahedron that holds a point, or one outside whose face the point lies beyond. */
  locate(p: Point): number {
    let t = this.starts[this.bucketOf(p)];
    if (this.twins[4 * t] < 0) t = this.latest;
    if (this.hullFace(t) >= 0) t = this.twins[this.hullFace(t)] >> 2;
    for (let k = 0; k < 4; k++) {
      if (this.height(4 * t + k, p) >= 0) continue;
      t = this.twins[4 * t + k] >> 2;
      if (this.hullFace(t) >= 0) break;
      k = -1;
    }
    return t;
  }

  /** The tetrahedra whose circumspheres hold a point, from one of them on, and the faces that bound them. */
  cavity(start: number, p: Point): { members: Set<number>; rim: number[] } {
    const members = new Set([start]),
      rim: number[] = [];
    for (const t of members) {
      for (let face = 4 * t; face < 4 * t + 4; face++) {
        const next = this.twins[face] >> 2;
        if (members.has(next) || this.holds(next, p)) members.add(next);
        else rim.push(face);
      }
    }
    return { members, rim };
  }

  /** Joins faces to a new corner. Each is given with the corners of a tetrahedron that has it, and its twin. */
  private fill(apex: number, faces: readonly (readonly [corners: number[], k: number, twin: number])[]): void {
    const { corners, twins } = this,
      open = new Map<number, number>(),
      span = this.sites.length;
    for (const [old, k, twin] of faces) {
      const base = 4 * (this.latest = this.unused.pop() ?? corners.length / 4);
      for (let i = 0; i < 4; i++) [corners[base + i], twins[base + i]] = [i === k ? apex : old[i], twin];
      twins[twin] = base + k;
      for (const i of FACE_CORNERS[k]) {
        const [a, b] = FACE_CORNERS[k].filter((j) => j !== i).map((j) => old[j]);
        const edge = Math.min(a, b) * span + Math.max(a, b),
          other = open.get(edge);
        if (other === undefined) open.set(edge, base + i);
        else [twins[base + i], twins[other]] = [other, base + i];
      }
    }
  }

  /** Makes the first tetrahedron, and gives its corners. */
  private begin(order: Int32Array): number[] {
    const { corners } = this,
      [a, b] = order.subarray(0, 2);
    const offLine = (site: number): number => {
      const [u, v] = [b, site].map((end) => this.point(end).map((x, k) => x - this.point(a)[k]));
      return Math.hypot(...u.map((_, k) => u[k] * v[(k + 1) % 3] - u[(k + 1) % 3] * v[k]));
    };
    corners.push(
      a,
      a,
      b,
      order.reduce((best, site) => (offLine(site) > offLine(best) ? site : best)),
    );
    corners[0] = order.find((site) => this.height(0, this.point(site)) !== 0) ?? a;
    if (this.height(0, this.point(corners[0])) < 0) [corners[1], corners[2]] = [b, a];
    const first = corners.slice();
    this.twins.push(0, 0, 0, 0);
    this.fill(
      FAR,
      FACE_CORNERS.map(([i, j], k) => [first.with(i, first[j]).with(j, first[i]), k, k]),
    );
    return first;
  }

  private insert(site: number): void {
    const p = this.point(site),
      { members, rim } = this.cavity(this.locate(p), p);
    const faces = rim.map(
      (face) => [this.corners.slice(face & ~3, (face & ~3) + 4), face & 3, this.twins[face]] as const,
    );
    for (const t of members) {
      this.twins[4 * t] = -1;
      this.unused.push(t);
    }
    this.fill(site, faces);
    this.starts[this.bucketOf(p)] = this.latest;
  }
}
