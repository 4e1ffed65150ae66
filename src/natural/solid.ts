/** Laplace interpolation between sites in space. */
import { cos, sin } from "../geometry/angles.ts";
import { type Bounds, pick, toleranceOf } from "../geometry/points.ts";
import { seededRandom } from "../geometry/random.ts";
import { ListBuilder } from "../lists.ts";
import { naturalKernels } from "../wasm/generated/natural.ts";
import { Arena } from "../wasm/heap.ts";
import { type Engine, type NaturalWeights, splitEntries } from "./engine.ts";
import { computeExactLaplace } from "./exact-laplace.ts";
import { hullTolerance } from "./hull.ts";
import { FACE_CORNERS, Tetrahedra } from "./tetrahedra.ts";

/** Within this multiple of the coordinates' round-off, the hull is a layer of slivers that join distant sites. */
const SLIVER_DEPTH = 2;
/** The largest error in reproducing the position, relative to the cavity's size, and in reproducing its gradient. */
const VALUE_TOLERANCE = 1e-13;
const GRADIENT_TOLERANCE = 1e-9;
/** The number of directions, spread over the sphere, in which a way past the slivers is sought. */
const DIRECTION_COUNT = 48;
const CHUNK = 1024;

/** A point's cavity. The faces number the neighbours from 0, and the spokes lead to them. */
interface Star {
  readonly neighbours: number[];
  readonly spokes: number[];
  readonly faces: number[];
}

/** Whether the point and a face of its cavity span a parallelepiped of less than `minVolume`. */
function isFlat({ spokes: s, faces }: Star, minVolume: number): boolean {
  for (let f = 0; f < faces.length; f += 3) {
    const a = 3 * faces[f],
      b = 3 * faces[f + 1],
      c = 3 * faces[f + 2];
    let volume = 0;
    for (let k = 0, i = 1, j = 2; k < 3; i = j, j = k++)
      volume += s[a + k] * (s[b + i] * s[c + j] - s[b + j] * s[c + i]);
    if (Math.abs(volume) < minVolume) return true;
  }
  return false;
}

/** Whether `entries`, [neighbor][value, gradient], reproduce x, y, z and a constant, with their gradients. */
function hasLinearPrecision({ spokes }: Star, entries: Float64Array, radius: number): boolean {
  for (let axis = 0; axis < 4; axis++) {
    for (let k = Number(axis === 3); k < 4; k++) {
      let residual = -Number(k === axis + 1);
      for (let i = 0; 3 * i < spokes.length; i++)
        residual += entries[4 * i + k] * (axis < 3 ? spokes[3 * i + axis] : radius);
      if (!(Math.abs(residual) <= (k === 0 ? VALUE_TOLERANCE * radius : GRADIENT_TOLERANCE))) return false;
    }
  }
  return true;
}

export class SolidEngine implements Engine {
  private readonly mesh: Tetrahedra;
  /** A point well inside the hull, in no special plane. */
  private readonly core = [0, 0, 0];
  private readonly bounds: Bounds;
  private readonly sliverDepth: number;
  /** The fraction of the distance to the core that takes any point of the hull past the slivers. */
  private readonly shiftFraction: number;
  private readonly values: Float64Array;
  private readonly fields: number;

  constructor(sites: Float64Array, bounds: Bounds, values: Float64Array, fields: number) {
    this.bounds = bounds;
    this.values = values;
    this.fields = fields;
    this.mesh = new Tetrahedra(sites, bounds);
    const shares = Float64Array.from({ length: sites.length / 3 }, seededRandom(2)),
      total = shares.reduce((a, b) => a + b);
    sites.forEach((x, i) => (this.core[i % 3] += ((x - sites[i % 3]) * shares[Math.floor(i / 3)]) / total));
    this.core = this.core.map((x, k) => x + sites[k]);
    this.sliverDepth = SLIVER_DEPTH * toleranceOf(bounds, 0);
    this.shiftFraction = Math.min(0.01, (2 * this.sliverDepth) / this.mesh.computeDepth(this.core, this.sliverDepth));
  }

  private isInside(point: ArrayLike<number>): boolean {
    return this.mesh.hullFace(this.mesh.locate(point)) < 0;
  }

  private shiftTowardCore(point: Float64Array, fraction: number): Float64Array {
    return point.map((x, k) => x + fraction * (this.core[k] - x));
  }

  /** The cavity of a point; undefined on or outside the hull. */
  private starAt(centre: Float64Array): Star | undefined {
    const { mesh } = this;
    const start = mesh.locate(centre);
    if (mesh.hullFace(start) >= 0) return undefined;
    const places = new Map<number, number>(),
      star: Star = { neighbours: [], spokes: [], faces: [] };
    for (const face of mesh.cavity(start, centre).rim) {
      for (const k of FACE_CORNERS[face & 3]) {
        const site = mesh.corners[(face & ~3) + k];
        if (site < 0) return undefined;
        if (!places.has(site)) {
          places.set(site, star.neighbours.push(site) - 1);
          for (let axis = 0; axis < 3; axis++) star.spokes.push(mesh.sites[3 * site + axis] - centre[axis]);
        }
        star.faces.push(places.get(site) ?? 0);
      }
    }
    return star;
  }

  /**
   * A point next to `point` that is clear of the slivers and of the sites; undefined outside the hull. It must be very
   * near: beside an edge of length s in a cell of length L, the coordinates change completely within s² / L.
   */
  private findInteriorPoint(point: Float64Array): Float64Array | undefined {
    const { core, sliverDepth } = this;
    const distance = Math.hypot(...core.map((x, k) => x - point[k])) || 1;
    const fallback = this.shiftTowardCore(point, this.shiftFraction + (4 * hullTolerance(this.bounds)) / distance);
    if (!this.isInside(fallback)) return undefined;
    for (let i = 0; i < DIRECTION_COUNT; i++) {
      // A Fibonacci lattice on the sphere.
      const z = (2 * i + 1) / DIRECTION_COUNT - 1;
      const angle = 2.4 * i + 1;
      const direction = [Math.sqrt(1 - z * z) * cos(angle), Math.sqrt(1 - z * z) * sin(angle), z];
      const candidate = point.map((x, k) => x + 5 * sliverDepth * direction[k]);
      const isClear = candidate.every((x, k) =>
        [sliverDepth, -sliverDepth].every((offset) => this.isInside(candidate.with(k, x + offset))),
      );
      if (isClear) return candidate;
    }
    return fallback;
  }

  /** Each neighbor's value and gradient, in integer arithmetic. */
  private computeExactEntries(point: Float64Array | undefined, needsGradients: boolean): Map<number, Float64Array> {
    const star = point && this.starAt(point);
    if (!star) return new Map();
    const entries = computeExactLaplace(point, pick(this.mesh.sites, 3, star.neighbours), star.faces, needsGradients);
    return new Map(star.neighbours.map((site, i) => [site, entries.subarray(4 * i, 4 * i + 4)]));
  }

  /** The neighbors and [neighbor][value, gradient] where floating point fails: on the hull, on a site, or in a flat cavity. */
  private computeDegenerateWeights(point: Float64Array, needsGradients: boolean): [number[], number[]] {
    const interiorPoint = this.findInteriorPoint(point);
    const values = this.computeExactEntries(interiorPoint, false);
    const coincidentSite = values.keys().find((site) => this.mesh.point(site).every((x, k) => x === point[k]));
    // At a distance d from the hull or a site, a round-off e in the sites perturbs the gradients by e / d².
    const fraction = Math.min(1e-3, 100 * Math.sqrt(this.shiftFraction));
    const isNearSite = coincidentSite !== undefined || values.values().some(([value]) => value > 1 - fraction);
    const needsShift = isNearSite || !this.isInside(this.shiftTowardCore(point, -fraction));
    const gradientPoint = needsShift ? this.shiftTowardCore(point, fraction) : interiorPoint;
    const gradients = this.computeExactEntries(needsGradients ? interiorPoint && gradientPoint : undefined, true);
    const sites = [...new Set([...values.keys(), ...gradients.keys()])];
    const entries = sites.flatMap((site) => [
      coincidentSite === undefined ? (values.get(site)?.[0] ?? 0) : Number(site === coincidentSite),
      ...(gradients.get(site)?.subarray(1) ?? [0, 0, 0]),
    ]);
    return [sites, entries];
  }

  weights(points: Float64Array, needsGradients = true): NaturalWeights {
    const neighbours = new ListBuilder(),
      faces = new ListBuilder(),
      count = points.length / 3;
    const stars = Array.from({ length: count }, (_, i) => this.starAt(points.subarray(3 * i, 3 * i + 3)));
    for (const star of stars) {
      neighbours.add(star?.neighbours ?? []);
      faces.add(star?.faces ?? []);
    }
    const { offsets, items } = neighbours.finish(),
      rims = faces.finish();
    using arena = new Arena();
    const entries = arena.doubles(4 * items.length),
      spokes = arena.doublesOf(stars.flatMap((star) => star?.spokes ?? []));
    naturalKernels().laplaceInSpace(
      count,
      arena.intsOf(offsets),
      spokes,
      arena.intsOf(rims.offsets),
      arena.intsOf(rims.items),
      entries,
    );
    const acceptedSites = new ListBuilder();
    const acceptedEntries: number[] = [];
    stars.forEach((star, i) => {
      const computed = entries.subarray(4 * offsets[i], 4 * offsets[i + 1]);
      const radius = star?.spokes.reduce((max, x) => Math.max(max, Math.abs(x)), 0) ?? 0;
      const [sites, row] =
        star && !isFlat(star, this.sliverDepth * radius ** 2) && hasLinearPrecision(star, computed, radius)
          ? [star.neighbours, computed]
          : this.computeDegenerateWeights(points.subarray(3 * i, 3 * i + 3), needsGradients);
      acceptedSites.add(sites);
      for (const entry of row) acceptedEntries.push(entry);
    });
    const accepted = acceptedSites.finish();
    return splitEntries(accepted.offsets, accepted.items, acceptedEntries, 4);
  }

  evaluate(points: Float64Array, derivative: number): [Float64Array, boolean] {
    const { fields } = this,
      width = derivative ? 3 : 1,
      results = new Float64Array((points.length / 3) * fields * width);
    for (let first = 0; 3 * first < points.length; first += CHUNK) {
      const { offsets, sites, values, gradients } = this.weights(
          points.subarray(3 * first, 3 * (first + CHUNK)),
          derivative > 0,
        ),
        shares = derivative ? gradients : values;
      for (let i = 0; i + 1 < offsets.length; i++) {
        const result = results.subarray((first + i) * fields * width, (first + i + 1) * fields * width);
        if (offsets[i] === offsets[i + 1]) result.fill(NaN);
        for (let p = offsets[i]; p < offsets[i + 1]; p++)
          for (let f = 0; f < fields; f++)
            for (let k = 0; k < width; k++)
              result[f * width + k] += shares[p * width + k] * this.values[sites[p] * fields + f];
      }
    }
    return [results, results.some(Number.isNaN)];
  }
}
