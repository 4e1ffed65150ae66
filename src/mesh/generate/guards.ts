/**
 * Fixed sites beside arcs, interfaces, slits and re-entrant corners, as in VoroCrust (Abdelkader et al. 2020). Each lies
 * where the circles around two neighbouring points of the boundary meet. While those circles hold no site, the points
 * are vertices of the diagram, so the cells are convex there, and match across an interface.
 */
import { atan2 } from "../../geometry/angles.ts";
import { boundsOf, pick } from "../../geometry/points.ts";
import { distance } from "../../geometry/polygon.ts";
import { indicesWhere } from "../../lists.ts";
import { divide } from "../domain/chords.ts";
import { besideChord, distanceTo, indexPoints, type Point, pointAt } from "../domain/curves.ts";
import type { Side } from "../domain/outline.ts";
import type { Diagram } from "./diagram.ts";
import type { Layout } from "./layout.ts";
import { HEXAGON_WIDTH, scaled, sharesBySize, type Sizing } from "./sizing.ts";

export interface Guard {
  readonly site: Point;
  /** A place for a site that is in the way. */
  readonly behind: Point;
  readonly face: number;
  readonly depth: number;
  readonly circles: readonly { readonly centre: Point; readonly radius: number }[];
}

/** Half the distance between rows of regular hexagons of unit area. */
const DEPTH = 0.5 / HEXAGON_WIDTH;

/** How far a guard looks for a site to replace, in its own depths. */
const REACH = 12;

const isInner = ({ left, right }: Side): boolean => left > 0 && right > 0;

/** For each side, whether the domain turns through a straight angle or more at its start, and at its end. */
function reflexEnds({ points, sides }: Layout): boolean[][] {
  const rays = Array.from(
    { length: points.length / 2 },
    (): { angle: number; s: number; end: number; isFilled: boolean }[] => [],
  );
  sides.forEach(({ a, b, left, right }, s) => {
    const direction = (p: number, q: number): number =>
      atan2(points[2 * q + 1] - points[2 * p + 1], points[2 * q] - points[2 * p]);
    rays[a].push({ angle: direction(a, b), s, end: 0, isFilled: left > 0 });
    rays[b].push({ angle: direction(b, a), s, end: 1, isFilled: right > 0 });
  });
  const ends = sides.map(() => [false, false]);
  for (const around of rays) {
    around
      .sort((p, q) => p.angle - q.angle)
      .forEach((ray, k) => {
        const next = around[(k + 1) % around.length],
          opening = next.angle - ray.angle + (k + 1 < around.length ? 0 : 2 * Math.PI);
        if (ray.isFilled && opening > Math.PI - 1e-6) ends[ray.s][ray.end] = ends[next.s][next.end] = true;
      });
  }
  return ends;
}

/** The squared radius of the circle around each end of the chords, such that neighbouring circles meet beside their chord. */
function squaredRadii(points: Float64Array, chords: readonly Side[], size: Float64Array): Float64Array {
  const squares = new Float64Array(points.length / 2),
    both = [...chords, ...chords.toReversed()];
  chords.forEach(({ a, b }, i) => {
    for (const p of [a, b])
      squares[p] = Math.max(squares[p], (distance(points, a, b) / 2) ** 2 + (DEPTH * size[i]) ** 2);
  });
  for (const { a, b } of [...both, ...both]) {
    const least = Math.max(squares[a], squares[b]) - 0.6 * distance(points, a, b) ** 2;
    for (const p of [a, b]) squares[p] = Math.max(squares[p], least);
  }
  return squares;
}

function guardsOf(layout: Layout, points: Float64Array, chords: readonly Side[], { sizes }: Sizing): Guard[] {
  const size = sizes(Float64Array.from(chords.flatMap((chord) => besideChord(points, chord, 0.5))));
  const squares = squaredRadii(points, chords, size),
    index = indexPoints(points);
  const candidates = chords.flatMap((chord, i) => {
    const { a, b } = chord,
      length = distance(points, a, b),
      share = 0.5 + (squares[a] - squares[b]) / (2 * length ** 2);
    const depth = Math.sqrt(squares[a] - (share * length) ** 2),
      reach = 2 * Math.sqrt(squares[a]);
    if (!(depth > 0 && length > 0.01 * size[i])) return [];
    const circles = [a, b].map((p) => ({ centre: pointAt(points, p), radius: Math.sqrt(squares[p]) }));
    return [1, -1].flatMap((sign) => {
      const label = sign > 0 ? chord.left : chord.right,
        site = besideChord(points, chord, share, sign * depth),
        [x, y] = site;
      const isHeld = (p: number): boolean =>
        p !== a && p !== b && distanceTo(points, p, x, y) ** 2 < 0.999 * squares[p];
      if (label === 0 || layout.labelAt(x, y) !== label || layout.sidesNear(x, y, 0.1 * depth).length > 0) return [];
      if (index.search(x - reach, y - reach, x + reach, y + reach, isHeld).length > 0) return [];
      return [
        {
          site,
          behind: besideChord(points, chord, share, 2.4 * sign * depth),
          face: layout.faceAt(x, y),
          depth,
          circles,
          room: 0.1 * Math.min(length, depth),
        },
      ];
    });
  });
  if (candidates.length === 0) return [];
  const others = indexPoints(sitesOf(candidates));
  return candidates.filter(
    ({ site: [x, y], room }, i) => others.search(x - room, y - room, x + room, y + room, (j) => j < i).length === 0,
  );
}

export function sitesOf(guards: readonly Guard[]): Float64Array {
  return Float64Array.from(guards.flatMap(({ site }) => site));
}

/** As many kinds of guard as the number of cells affords. A convex rim needs none, but looks better with them. */
export function placeGuards(layout: Layout, sizing: Sizing): Guard[] {
  const reflex = reflexEnds(layout),
    isNeeded = new Map(layout.sides.map((side, s) => [side, isInner(side) || reflex[s].includes(true)]));
  const shares = sharesBySize(
    layout,
    scaled(sizing.sizes, HEXAGON_WIDTH),
    (side) => !side.circle && isNeeded.get(side) === true,
  );
  const numbered = { points: layout.points, sides: layout.sides.map((side, s) => ({ ...side, s })) };
  const { points, sides } = divide(numbered, (_, s) => shares[s]);
  const needs = ({ a, b, s }: (typeof sides)[number]): boolean =>
    isInner(layout.sides[s]) || (a === layout.sides[s].a && reflex[s][0]) || (b === layout.sides[s].b && reflex[s][1]);
  const all = guardsOf(
    layout,
    points,
    sides.filter((chord) => chord.circle ?? needs(chord)),
    sizing,
  );
  if (all.length <= 0.5 * sizing.count) return all;
  const needed = guardsOf(layout, points, sides.filter(needs), sizing);
  return needed.length <= 0.8 * sizing.count ? needed : [];
}

/** At least one site, and all within reach of a guard, by a coarse raster. It spares large meshes an index of all. */
function sitesNear(guards: readonly Guard[], sites: Float64Array): Int32Array {
  const { min, max } = boundsOf(sites, 2),
    bins = Math.ceil(Math.sqrt(sites.length) / 8),
    isNear = new Uint8Array(bins * bins);
  const binOf = (value: number, k: number): number =>
    Math.max(0, Math.min(bins - 1, Math.floor((bins * (value - min[k])) / (max[k] - min[k])) || 0));
  for (const {
    site: [x, y],
    depth,
  } of guards)
    for (let j = binOf(y - REACH * depth, 1); j <= binOf(y + REACH * depth, 1); j++)
      isNear.fill(1, bins * j + binOf(x - REACH * depth, 0), bins * j + binOf(x + REACH * depth, 0) + 1);
  return indicesWhere(
    sites.length / 2,
    (s) => s === 0 || isNear[bins * binOf(sites[2 * s + 1], 1) + binOf(sites[2 * s], 0)] === 1,
  );
}

/** Puts each guard in place of a site near it, and gives the guard that each such site has become. */
export function postGuards(
  layout: Layout,
  guards: readonly Guard[],
  sites: Float64Array,
  random: () => number,
): Map<number, Guard> {
  const posts = new Map<number, Guard>();
  if (guards.length === 0) return posts;
  const near = sitesNear(guards, sites),
    index = indexPoints(pick(sites, 2, near));
  for (const guard of guards) {
    const isFree = (i: number): boolean =>
      !posts.has(near[i]) && layout.faceAt(...pointAt(sites, near[i])) === guard.face;
    for (const i of index.neighbors(...guard.site, 1, REACH * guard.depth, isFree)) posts.set(near[i], guard);
  }
  for (const [s, { site, behind, face, depth, circles }] of posts) {
    sites.set(site, 2 * s);
    for (const { centre, radius } of circles) {
      for (const other of index.neighbors(...centre, Infinity, radius).map((i) => near[i])) {
        if (
          posts.has(other) ||
          distanceTo(sites, other, ...centre) > radius ||
          layout.faceAt(...pointAt(sites, other)) !== face
        )
          continue;
        const [x, y] = behind.map((value) => value + depth * (random() - 0.5));
        if (layout.faceAt(x, y) === face) sites.set([x, y], 2 * other);
      }
    }
  }
  return posts;
}

/** After a step of Lloyd's method, returns the guards to their posts and pushes their neighbours out of their circles. */
export function holdGuards(
  layout: Layout,
  posts: ReadonlyMap<number, Guard>,
  { cells, neighbours }: Diagram,
  sites: Float64Array,
): void {
  for (const [s, { site, face, circles }] of posts) {
    sites.set(site, 2 * s);
    for (const other of neighbours.subarray(cells.offsets[s], cells.offsets[s + 1])) {
      if (posts.has(other) || 2 * other >= sites.length) continue;
      for (const { centre, radius } of circles) {
        const stretch = (1.05 * radius) / distanceTo(sites, other, ...centre);
        if (!(stretch > 1 && stretch < 100) || layout.faceAt(...pointAt(sites, other)) !== face) continue;
        const [x, y] = centre.map((value, k) => value + stretch * (sites[2 * other + k] - value));
        if (layout.faceAt(x, y) === face) sites.set([x, y], 2 * other);
      }
    }
  }
}
