/** Meshes by recursive subdivision (Rashid and Sadri 2012, section 4.2). */
import { PolytopalError } from "../../errors.ts";
import { type Coefficient, evaluateFields, field, POSITIVE } from "../../expression/field.ts";
import { centroid, convexity, distance, signedArea } from "../../geometry/polygon.ts";
import { seededRandom } from "../../geometry/random.ts";
import { inscribedCentre } from "../../geometry/star.ts";
import { listAt, listsOf, sequence } from "../../lists.ts";
import { between, checked, coefficient, integer, kind, type Kind, optional, type Shape } from "../../options.ts";
import {
  besideChord,
  type Curve,
  distanceTo,
  edgeKey,
  joined,
  liesOn,
  offsetOf,
  type Point,
  pointAt,
  project,
} from "../domain/curves.ts";
import { type Domain, domainOption } from "../domain/domain.ts";
import { type Outline, resolutionOf } from "../domain/outline.ts";
import { outlineOf } from "../domain/plane.ts";
import { type Mesh, polygonMesh } from "../mesh.ts";
import { inheritLabels } from "../refine/inherit.ts";
import { gridMesh } from "./grid.ts";
import { checkCellCount } from "./sides.ts";
import { sizingOf } from "./sizing.ts";
import { chooseSpokes, type RimPoint } from "./spokes.ts";
import { triangleMesh } from "./triangles.ts";
import { voronoiMesh } from "./voronoi.ts";

export interface RecursiveOptions {
  /** A plane domain. */
  readonly domain: Domain;
  /** About how many cells to make. With it, `size` only grades them. */
  readonly cells?: number;
  /** The largest diameter of a cell, which may vary with position. */
  readonly size?: Coefficient;
  /** From 0, for the best cut every time, to 1. Default 0.3. */
  readonly randomness?: number;
  /** Default 1. */
  readonly seed?: number;
}

const shape: Shape<RecursiveOptions> = {
  domain: domainOption,
  cells: optional(integer(1)),
  size: optional(coefficient),
  randomness: optional(between(0, 1)),
  seed: optional(integer(0)),
};

/** A cell's area over its squared diameter: about that of the largest cells, and below which one is cut in two. */
const TYPICAL = 0.25,
  ELONGATED = 0.36;
/** About how many cells come from each region of the first mesh. */
const CELLS_PER_START = 30;
/** The cost of a new vertex, which makes spokes share those that neighbours made. */
const NEW_VERTEX = 0.04;

interface Region {
  readonly ring: number[];
  readonly parent: number;
  /** Its diameter over the size that is wanted there. */
  readonly excess: number;
}

/** Vertices, and the edges that have been halved so far. */
class Subdivision {
  xy: Float64Array;
  count: number;
  private readonly middles = new Map<number, number>();
  /** The arcs that edges stand for. */
  private readonly arcs = new Map<number, Curve>();

  constructor(start: Mesh, { points, sides }: Outline) {
    this.xy = start.vertices.slice();
    this.count = start.vertexCount;
    const tolerance = resolutionOf(start.bounds),
      regionOf = new Int32Array(start.cellCount);
    [...start.regions.values()].forEach((cells, r) => cells.forEach((cell) => (regionOf[cell] = r + 1)));
    const arcs = sides.filter(({ circle }) => circle);
    for (let facet = 0; facet < start.facetCount; facet++) {
      if (regionOf[start.facetCells[2 * facet]] === regionOf[start.facetCells[2 * facet + 1]]) continue;
      const [a, b] = listAt(start.facets, facet),
        middle = besideChord(this.xy, { a, b }, 0.5);
      const isUnder = (arc: Curve): boolean =>
        [a, b].every((p) => distanceTo(this.xy, p, ...project(points, arc, ...pointAt(this.xy, p))) <= tolerance) &&
        distance(this.xy, a, b) < 0.6 * (arc.circle?.radius ?? 0) &&
        liesOn(points, arc, ...project(points, arc, ...middle), tolerance);
      const arc = arcs.find(isUnder);
      if (arc) this.arcs.set(keyOf(a, b), arc);
    }
  }

  add(point: Point): number {
    if (2 * this.count === this.xy.length) this.xy = joined(this.xy, this.xy);
    this.xy.set(point, 2 * this.count);
    return this.count++;
  }

  /** The vertices from a up to, but without, b. */
  path(a: number, b: number): number[] {
    const middle = this.middles.get(keyOf(a, b));
    return middle === undefined ? [a] : [...this.path(a, middle), ...this.path(middle, b)];
  }

  /** A ring with the vertices that its neighbours have put on it. */
  completed(ring: readonly number[]): number[] {
    return ring.flatMap((a, k) => this.path(a, ring[(k + 1) % ring.length]));
  }

  /** On an arc, the new vertex moves onto it, unless that would take it over halfway to the hub. */
  halve(a: number, b: number, hub: Point): number {
    const arc = this.arcs.get(keyOf(a, b)),
      plain = besideChord(this.xy, { a, b }, 0.5),
      curved = arc ? project(this.xy, arc, ...plain) : plain;
    const hasRoom = 2 * offsetOf(this.xy, { a, b }, ...curved) < offsetOf(this.xy, { a, b }, ...hub),
      middle = this.add(hasRoom ? curved : plain);
    this.middles.set(keyOf(a, b), middle);
    if (arc) this.arcs.set(keyOf(a, middle), arc).set(keyOf(middle, b), arc);
    return middle;
  }
}

const keyOf = (a: number, b: number): number => edgeKey(Math.min(a, b), Math.max(a, b));

function diameterOf(xy: Float64Array, ring: readonly number[]): number {
  let largest = 0;
  for (const a of ring) for (const b of ring) if (a < b) largest = Math.max(largest, distance(xy, a, b));
  return largest;
}

/** The centroid, or if that hardly sees a side, the point that sees all best. */
function hubOf(xy: Float64Array, ring: readonly number[], thickness: number): Point {
  const centre = centroid(xy, ring);
  if (ring.every((a, k) => offsetOf(xy, { a, b: ring[(k + 1) % ring.length] }, ...centre) > 0.1 * thickness))
    return centre;
  const [x, y] = inscribedCentre(xy, ring);
  return [xy[2 * ring[0]] + x, xy[2 * ring[0] + 1] + y];
}

/** The parts of a region between spokes from its hub to vertices or the middles of sides. */
function divide(mesh: Subdivision, corners: readonly number[], noise: () => number): number[][] {
  const { xy } = mesh,
    ring = mesh.completed(corners),
    next = (k: number): number => ring[(k + 1) % ring.length];
  const diameter = diameterOf(xy, corners),
    thickness = signedArea(xy, ring) / diameter,
    hub = hubOf(xy, ring, thickness);
  const rimPoint = ([x, y]: Point, penalty: number): RimPoint => ({
    x: x - hub[0],
    y: y - hub[1],
    penalty: penalty + noise(),
  });
  // Vertices are at the even places of the rim, and the middles of sides at the odd ones.
  const rim = ring.flatMap((a, k) => [
    rimPoint(pointAt(xy, a), 0),
    rimPoint(
      besideChord(xy, { a, b: next(k) }, 0.5),
      distance(xy, a, next(k)) > 0.3 * diameter ? NEW_VERTEX : Infinity,
    ),
  ]);
  const spokes = chooseSpokes(rim, ring.length >= 4 && thickness < ELONGATED * diameter ? 2 : 3),
    centre = mesh.add(hub);
  const vertexAt = rim.map((_, k) =>
    k % 2 === 0 ? ring[k >> 1] : spokes.includes(k) ? mesh.halve(ring[k >> 1], next(k >> 1), hub) : -1,
  );
  const twice = [...vertexAt, ...vertexAt];
  return spokes.map((from, s) => [
    centre,
    ...twice.slice(from, (spokes[s + 1] ?? spokes[0] + rim.length) + 1).filter((vertex) => vertex >= 0),
  ]);
}

/** A few convex regions that fill the domain. */
function startOf({ domain, size }: RecursiveOptions, { sides }: Outline, count: number): Mesh {
  if (domain.isPlainBox) return gridMesh({ domain, divisions: 1 });
  for (
    let cells = Math.ceil(Math.max(count / CELLS_PER_START, Math.min(count / 4, 4 * sides.length)));
    cells < count / 2;
    cells *= 2
  ) {
    const mesh = voronoiMesh({ domain, size, cells }),
      { offsets, items } = mesh.cells;
    if (
      sequence(mesh.cellCount).every(
        (cell) => convexity(mesh.vertices, items, offsets[cell], offsets[cell + 1]) !== "none",
      )
    )
      return mesh;
  }
  return triangleMesh({ domain, size, cells: Math.ceil(count / 3) });
}

/**
 * Polygons, not all convex, from cutting the region that is furthest above its size into three, or two if it is
 * elongated, again and again. Tags, regions and slits are kept, and new vertices follow arcs.
 */
export function recursiveMesh(options: RecursiveOptions): Mesh {
  const { domain, cells, size, randomness = 0.3, seed = 1 } = checked("recursive", shape, options);
  if ((cells ?? size) === undefined)
    throw new PolytopalError("invalid-input", "recursive.cells is missing; give cells or size");
  const outline = outlineOf("recursive.domain", domain),
    start = startOf(options, outline, sizingOf("recursive", outline, size, cells, TYPICAL).count);
  const mesh = new Subdivision(start, outline),
    random = seededRandom(seed),
    wanted = field("recursive.size", size ?? 1, POSITIVE);
  const measured = (parts: Omit<Region, "excess">[]): Region[] => {
    const sizes = evaluateFields([wanted], Float64Array.from(parts.flatMap(({ ring }) => centroid(mesh.xy, ring))), 2);
    return parts.map(({ ring, parent }, i) => ({ ring, parent, excess: diameterOf(mesh.xy, ring) / sizes[i] }));
  };
  let regions = measured(
    Array.from({ length: start.cellCount }, (_, parent) => ({ ring: [...listAt(start.cells, parent)], parent })),
  );
  const isDue = (region: Region | undefined, count: number): boolean =>
    region !== undefined && (cells ? count < cells : region.excess > 1);
  // The queue is served in rounds, which take the sizes in one call. Parts are seldom within 10% of their region's size.
  while (isDue(regions.sort((a, b) => b.excess - a.excess)[0], regions.length)) {
    const parts: Omit<Region, "excess">[] = [];
    let done = 0;
    for (
      ;
      isDue(regions[done], regions.length - done + parts.length) && regions[done].excess >= 0.9 * regions[0].excess;
      done++
    )
      for (const ring of divide(mesh, regions[done].ring, () => 0.1 * randomness * random()))
        parts.push({ ring, parent: regions[done].parent });
    regions = regions.slice(done).concat(measured(parts));
    checkCellCount("recursive.size", regions.length);
  }
  // A region's first vertex is its hub, so this keeps neighbours close in memory.
  regions.sort((a, b) => a.parent - b.parent || a.ring[0] - b.ring[0]);
  const pieces = (facet: number): number[][] => {
    const [a, b] = listAt(start.facets, facet);
    return mesh.path(a, b).map((vertex, k, path) => [vertex, path[k + 1] ?? b]);
  };
  const fine = polygonMesh(mesh.xy.slice(0, 2 * mesh.count), listsOf(regions.map(({ ring }) => mesh.completed(ring))));
  return inheritLabels(
    fine,
    start,
    Int32Array.from(regions, ({ parent }) => parent),
    pieces,
  );
}

export const recursiveKind: Kind<Mesh> = kind("recursive", shape, recursiveMesh);
