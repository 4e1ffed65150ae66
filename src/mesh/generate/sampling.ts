/** Random sites in a domain, as dense as the sizes ask. */
import { pick } from "../../geometry/points.ts";
import { indexPoints } from "../domain/curves.ts";
import type { Layout } from "./layout.ts";
import { areaOf, centresOf, FACE, halve, MASS, SCRAP, shred, type Sizes, split } from "./scraps.ts";
import type { Sizing } from "./sizing.ts";

/** The numbers of flat points along a Hilbert curve, on which neighbours are close in memory. */
function spatialOrder(xy: Float64Array): Int32Array {
  const order = new Int32Array(xy.length / 2);
  if (order.length === 0) return order;
  // The index keeps its leaves in that order, and a search for everything visits them in it.
  order.set(indexPoints(xy).search(-Infinity, -Infinity, Infinity, Infinity));
  return order;
}

/** Writes a random point of a scrap, a little off its sides. */
function throwDart(s: Float64Array, at: number, random: () => number, sites: Float64Array, site: number): void {
  const first = random(),
    second = random();
  const u = 0.01 + 0.97 * Math.min(first, second),
    v = 0.01 + 0.97 * Math.abs(first - second);
  for (let k = 0; k < 2; k++)
    sites[2 * site + k] = s[at + k] + u * (s[at + 2 + k] - s[at + k]) + v * (s[at + 4 + k] - s[at + k]);
}

/** Whole numbers in proportion to the masses. If there are enough, none that has a mass is 0. */
function apportion(masses: Float64Array, count: number): Int32Array {
  const faces = [...masses.keys()].filter((face) => masses[face] > 0).sort((a, b) => masses[a] - masses[b]);
  const shares = new Int32Array(masses.length),
    least = Number(count >= faces.length);
  let mass = masses.reduce((a, b) => a + b);
  for (const face of faces) {
    count -= shares[face] = face === faces.at(-1) ? count : Math.max(least, Math.round((count * masses[face]) / mass));
    mass -= masses[face];
  }
  return shares;
}

/** Exactly `count` sites, one in each stretch of equal mass along a Hilbert curve through each face. */
export function stratifiedSites(layout: Layout, sizes: Sizes, count: number, random: () => number): Float64Array {
  const sites = new Float64Array(2 * count),
    { scraps } = shred(layout, sizes, Math.min(4 * count + 1, Math.max(4000, count / 64)));
  const masses = new Float64Array(layout.faces.labels.length),
    owed = masses.map(() => 0.5);
  for (let at = 0; at < scraps.length; at += SCRAP) masses[scraps[at + FACE]] += scraps[at + MASS];
  const shares = apportion(masses, count);
  const stack = new Float64Array(2 * SCRAP * 32);
  let site = 0;
  const scatter = (from: Float64Array, at: number, darts: number, depth: number): void => {
    if (darts === 1) return throwDart(from, at, random, sites, site++);
    const half = darts >> 1,
      to = 2 * SCRAP * depth;
    split(from, at, half / darts, stack, to);
    scatter(stack, to, half, depth + 1);
    scatter(stack, to + SCRAP, darts - half, depth + 1);
  };
  for (const i of spatialOrder(centresOf(scraps))) {
    const at = SCRAP * i,
      face = scraps[at + FACE];
    owed[face] += (shares[face] * scraps[at + MASS]) / masses[face];
    if (owed[face] >= 1) scatter(scraps, at, Math.floor(owed[face]), 0);
    owed[face] %= 1;
  }
  return sites;
}

/** Disks in hashed square bins, whose width is the power of two at or above their radius. */
class Disks {
  readonly centres: number[] = [];
  private readonly radii: number[] = [];
  private readonly earlier: number[] = [];
  private readonly widths: number[] = [];
  private readonly latest: Int32Array;

  constructor(expected: number) {
    this.latest = new Int32Array(2 ** Math.ceil(Math.log2(2 * expected + 64))).fill(-1);
  }

  private bin(i: number, j: number): number {
    return ((i | 0) + Math.imul(j, 0x9e3779b1)) & (this.latest.length - 1);
  }

  add(x: number, y: number, radius: number): void {
    const width = 2 ** Math.ceil(Math.log2(radius)),
      bin = this.bin(Math.floor(x / width), Math.floor(y / width));
    if (!this.widths.includes(width)) this.widths.push(width);
    this.centres.push(x, y);
    this.earlier.push(this.latest[bin]);
    this.latest[bin] = this.radii.push(radius) - 1;
  }

  /** Whether one disk holds all of so many flat points, which start at an offset. */
  covers(xy: Float64Array, start: number, count: number): boolean {
    const { centres, radii, earlier, latest } = this,
      end = start + 2 * count;
    for (const width of this.widths) {
      const column = Math.floor(xy[start] / width),
        row = Math.floor(xy[start + 1] / width);
      for (let k = 0; k < 9; k++) {
        for (
          let disk = latest[this.bin(column + (k % 3) - 1, row + Math.floor(k / 3) - 1)];
          disk >= 0;
          disk = earlier[disk]
        ) {
          let at = start;
          while (
            at < end &&
            (xy[at] - centres[2 * disk]) ** 2 + (xy[at + 1] - centres[2 * disk + 1]) ** 2 < radii[disk] ** 2
          )
            at += 2;
          if (at === end) return true;
        }
      }
    }
    return false;
  }
}

/** The area per site of a maximal sample, over its radius squared: the disks of half that radius cover 54.7%. */
export const POISSON_AREA = Math.PI / 4 / 0.547;

/**
 * A maximal Poisson-disk sample beside some fixed sites (Ebeida et al. 2012): darts are thrown at scraps, and
 * those that no disk covers are halved, until none is left.
 */
export function poissonSites(
  layout: Layout,
  { sizes, count }: Sizing,
  fixed: Float64Array,
  random: () => number,
): Float64Array {
  const disks = new Disks(count),
    share = 1 / Math.sqrt(POISSON_AREA);
  sizes(fixed).forEach((size, i) => disks.add(fixed[2 * i], fixed[2 * i + 1], share * size));
  let { scraps } = shred(layout, sizes, 2 * count);
  for (let level = 0; scraps.length > 0 && level < 60; level++) {
    const total = scraps.length / SCRAP,
      darts = new Float64Array(2 * total),
      open: number[] = [];
    for (let i = 0; i < total; i++) throwDart(scraps, SCRAP * i, random, darts, i);
    const size = sizes(darts),
      order = Int32Array.from(size.keys());
    for (let left = total; left > 0; left--) {
      const drawn = Math.floor(left * random()),
        i = order[drawn];
      order[drawn] = order[left - 1];
      if (!disks.covers(darts, 2 * i, 1)) disks.add(darts[2 * i], darts[2 * i + 1], share * size[i]);
    }
    for (let at = 0; at < scraps.length; at += SCRAP)
      if (areaOf(scraps, at) > layout.tolerance ** 2 && !disks.covers(scraps, at, 3)) open.push(at);
    scraps = halve(scraps, open);
  }
  const sites = Float64Array.from(disks.centres.slice(fixed.length));
  return pick(sites, 2, spatialOrder(sites));
}
