/** Lloyd's method: each site moves to the centroid of its cell. */
import { distanceToSegment } from "../../geometry/polygon.ts";
import { countOf, listAt } from "../../lists.ts";
import { besideChord, distanceTo, footOf, pointAt } from "../domain/curves.ts";
import type { Side } from "../domain/outline.ts";
import { farFrame } from "../domain/partition.ts";
import { type Diagram, Diagrams } from "./diagram.ts";
import type { Layout } from "./layout.ts";
import type { Sizes } from "./scraps.ts";

/** A diagram over a domain, with the sides that reach each cell that any does. */
export interface CutDiagram extends Diagram {
  readonly cuts: ReadonlyMap<number, readonly Side[]>;
}

/** Bounded so that the work stays near that of 200,000 cells. */
export function defaultSmoothing(count: number): number {
  return Math.max(2, Math.min(20, Math.floor(200_000 / count)));
}

function nearestSite({ sites, cells, neighbours }: Diagram, from: number, x: number, y: number): number {
  for (let site = -1; site !== from;) {
    site = from;
    for (let p = cells.offsets[site]; p < cells.offsets[site + 1]; p++)
      if (neighbours[p] < countOf(cells) && distanceTo(sites, neighbours[p], x, y) < distanceTo(sites, from, x, y))
        from = neighbours[p];
  }
  return from;
}

/** Whether a side comes within the margin of a cell: some of it must be left by the bisectors with all neighbours. */
function reaches(
  { sites, cells, neighbours }: Diagram,
  site: number,
  xy: Float64Array,
  { a, b }: Side,
  margin: number,
): boolean {
  const [x, y] = pointAt(sites, site);
  let from = 0,
    to = 1;
  for (let p = cells.offsets[site]; p < cells.offsets[site + 1]; p++) {
    const dx = sites[2 * neighbours[p]] - x,
      dy = sites[2 * neighbours[p] + 1] - y,
      apart = Math.sqrt(dx * dx + dy * dy);
    const limit = apart * (apart / 2 + margin);
    const first = (xy[2 * a] - x) * dx + (xy[2 * a + 1] - y) * dy - limit,
      last = (xy[2 * b] - x) * dx + (xy[2 * b + 1] - y) * dy - limit;
    if (first > 0 && last > 0) return false;
    if (first > 0) from = Math.max(from, first / (first - last));
    if (last > 0) to = Math.min(to, first / (first - last));
  }
  return from <= to;
}

/** A function from sites to their diagram over a layout. Each diagram overwrites the last. */
export function diagramsOver(layout: Layout): (sites: Float64Array) => CutDiagram {
  const diagrams = new Diagrams(2 * layout.tolerance),
    frame = farFrame(layout.points);
  return (sites) => withCuts(layout, diagrams.of(sites, frame));
}

function withCuts({ points, sides, tolerance }: Layout, diagram: Diagram): CutDiagram {
  const count = countOf(diagram.cells);
  const { cells, neighbours } = diagram,
    cuts = new Map<number, Side[]>();
  let start = 0;
  for (const side of sides) {
    const seen = new Set([(start = nearestSite(diagram, start, ...pointAt(points, side.a)))]);
    for (const site of seen) {
      if (site !== start && !reaches(diagram, site, points, side, 8 * tolerance)) continue;
      if (!cuts.get(site)?.push(side)) cuts.set(site, [side]);
      for (let p = cells.offsets[site]; p < cells.offsets[site + 1]; p++)
        if (neighbours[p] < count) seen.add(neighbours[p]);
    }
  }
  return { ...diagram, cuts };
}

/** The part of a flat convex polygon where n · x ≤ limit. */
function clip(polygon: readonly number[], nx: number, ny: number, limit: number): number[] {
  const kept: number[] = [];
  for (let b = 0, a = polygon.length - 2; b < polygon.length; a = b, b += 2) {
    const before = nx * polygon[a] + ny * polygon[a + 1] - limit,
      after = nx * polygon[b] + ny * polygon[b + 1] - limit;
    const share = before / (before - after);
    if (before > 0 !== after > 0)
      kept.push(
        polygon[a] + share * (polygon[b] - polygon[a]),
        polygon[a + 1] + share * (polygon[b + 1] - polygon[a + 1]),
      );
    if (after <= 0) kept.push(polygon[b], polygon[b + 1]);
  }
  return kept;
}

/**
 * For each cut cell, a convex part that no side enters, relative to its site. Each side is walled off at its point
 * nearest the site, so a centroid never leaves its region or crosses a slit.
 */
export function freeParts(
  { points, tolerance }: Layout,
  { sites, vertices, cells, cuts }: CutDiagram,
): Map<number, number[]> {
  return new Map(
    [...cuts].map(([site, sides]) => {
      const [x, y] = pointAt(sites, site),
        away = ({ a, b }: Side): number => distanceToSegment(points, a, b, x, y);
      let part = [...listAt(cells, site)].flatMap((v) => [vertices[2 * v] - x, vertices[2 * v + 1] - y]);
      for (const side of sides) {
        const isOn = away(side) <= tolerance,
          share = Math.max(0, Math.min(1, footOf(points, side, x, y)));
        const [px, py] = besideChord(points, side, share, isOn ? (side.left ? -1e3 : 1e3) * tolerance : 0);
        part = clip(part, px - x, py - y, isOn ? 0 : (px - x) ** 2 + (py - y) ** 2);
      }
      return [site, part];
    }),
  );
}

/** Visits the triangles between each site and the edges of its cell or part, with their centroids relative to the site. */
function visitFans(
  { sites, vertices, cells }: Diagram,
  parts: ReadonlyMap<number, readonly number[]> | undefined,
  visit: (site: number, x: number, y: number, area: number) => void,
): void {
  const { offsets, items } = cells;
  for (let site = 0; site + 1 < offsets.length; site++) {
    const part = parts?.get(site),
      x = sites[2 * site],
      y = sites[2 * site + 1],
      count = part ? part.length / 2 : offsets[site + 1] - offsets[site];
    for (let k = -1, ax = 0, ay = 0; count > 0 && k < count; k++) {
      const corner = k < 0 ? count - 1 : k;
      const bx = part ? part[2 * corner] : vertices[2 * items[offsets[site] + corner]] - x;
      const by = part ? part[2 * corner + 1] : vertices[2 * items[offsets[site] + corner] + 1] - y;
      if (k >= 0) visit(site, (ax + bx) / 3, (ay + by) / 3, (ax * by - ay * bx) / 2);
      ax = bx;
      ay = by;
    }
  }
}

/** The centroid of each cell, or of its part. The density size⁻⁴ keeps cells in proportion to the sizes (Du and Wang 2006). */
export function centroids(
  diagram: Diagram,
  parts?: ReadonlyMap<number, readonly number[]>,
  sizes?: Sizes,
): Float64Array {
  const { sites } = diagram,
    count = countOf(diagram.cells),
    moments = new Float64Array(2 * count),
    masses = new Float64Array(count);
  const samples: number[] = [];
  // At 5/4 of the way to each triangle's centroid, a linear density gives a regular hexagon its exact moment.
  if (sizes)
    visitFans(diagram, parts, (site, x, y) => samples.push(sites[2 * site] + 1.25 * x, sites[2 * site + 1] + 1.25 * y));
  const size = sizes?.(Float64Array.from(samples));
  let sample = 0;
  visitFans(diagram, parts, (site, x, y, area) => {
    const mass = size ? area * ((size[0] / size[sample++]) ** 2) ** 2 : area;
    masses[site] += mass;
    moments[2 * site] += mass * x;
    moments[2 * site + 1] += mass * y;
  });
  for (let i = 0; i < moments.length; i++)
    moments[i] = sites[i] + (masses[i >> 1] > 0 ? moments[i] / masses[i >> 1] : 0);
  return moments;
}
