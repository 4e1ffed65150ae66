/** Where the sites of a solid Voronoi mesh lie, in units of the cell size. */
import { plus, pointAt } from "../../../geometry/vector.ts";
import { indicesWhere, sequence } from "../../../lists.ts";
import { pick } from "../../../geometry/points.ts";
import { Cutter, depthIn, type Room } from "./cutter.ts";

/** How far a site moves to get rid of a short edge, and how often that is tried. */
const NUDGE = 0.01,
  NUDGE_ROUNDS = 40;
const DARTS_PER_VOXEL = 12;

/** One random point in each of `count` bricks of equal volume, layer by layer, so that neighbours are close in memory. */
function stratified(count: number, size: readonly number[], random: () => number): Float64Array {
  const points = new Float64Array(3 * count),
    low = [0, 0, 0],
    width = [0, 0, 0];
  const fill = (axis: number, first: number, share: number): void => {
    if (axis < 0)
      return points.set(
        low.map((start, k) => start + width[k] * (0.02 + 0.96 * random())),
        3 * first,
      );
    const step = (size.slice(0, axis + 1).reduce((a, b) => a * b) / share) ** (1 / (axis + 1));
    const parts = axis === 0 ? share : Math.max(1, Math.min(share, Math.round(size[axis] / step)));
    for (let part = 0; part < parts; part++) {
      const from = Math.round((share * part) / parts),
        to = Math.round((share * (part + 1)) / parts);
      low[axis] = (size[axis] * from) / share;
      width[axis] = (size[axis] * (to - from)) / share;
      fill(axis - 1, first + from, to - from);
    }
  };
  fill(2, 0, count);
  return points;
}

/** Exactly `count` sites in a room whose volume is `count`. Of those that fall inside, a random surplus is dropped. */
export function evenSites(room: Room, count: number, random: () => number): Float64Array {
  for (let tried = Math.round(room.size.reduce((a, b) => a * b)); ; tried = Math.ceil(1.05 * tried)) {
    const points = stratified(tried, room.size, random),
      inside = indicesWhere(tried, (i) => depthIn(room, pointAt(points, i)) > 0);
    let wanted = count;
    if (inside.length >= count)
      return pick(
        points,
        3,
        inside.filter((_, k) => random() * (inside.length - k) < wanted && wanted-- > 0),
      );
  }
}

/** Sites at least `apart` from each other, by throwing darts at voxels that can hold one each until hardly any more fit. */
export function poissonSites(room: Room, apart: number, random: () => number): Float64Array {
  const counts = room.size.map((length) => Math.ceil((length * Math.sqrt(3)) / apart)),
    [nx, ny, nz] = counts,
    widths = room.size.map((length, k) => length / counts[k]);
  const [rx, ry, rz] = widths.map((width) => Math.ceil(apart / width)),
    voxels = new Float64Array(3 * nx * ny * nz).fill(Infinity);
  const isFree = (i: number, j: number, k: number, [x, y, z]: readonly number[]): boolean => {
    for (let c = Math.max(0, k - rz); c <= Math.min(nz - 1, k + rz); c++)
      for (let b = Math.max(0, j - ry); b <= Math.min(ny - 1, j + ry); b++)
        for (
          let row = nx * (b + ny * c), p = 3 * (row + Math.max(0, i - rx)), end = 3 * (row + Math.min(nx - 1, i + rx));
          p <= end;
          p += 3
        )
          if ((voxels[p] - x) ** 2 + (voxels[p + 1] - y) ** 2 + (voxels[p + 2] - z) ** 2 < apart * apart) return false;
    return true;
  };
  const total = nx * ny * nz,
    isTaken = (voxel: number): boolean => voxels[3 * voxel] < Infinity;
  const throwAt = (voxel: number): void => {
    const i = voxel % nx,
      j = Math.floor(voxel / nx) % ny,
      k = Math.floor(voxel / (nx * ny));
    const dart = [widths[0] * (i + random()), widths[1] * (j + random()), widths[2] * (k + random())];
    if (isFree(i, j, k, dart) && depthIn(room, dart) > 0) voxels.set(dart, 3 * voxel);
  };
  // The first darts go to random voxels, so that the order of the later sweeps leaves no pattern.
  for (let dart = 0; dart < total; dart++) throwAt(Math.floor(random() * total));
  for (let sweep = 0; sweep < DARTS_PER_VOXEL; sweep++)
    for (let voxel = 0; voxel < total; voxel++) if (!isTaken(voxel)) throwAt(voxel);
  const sites = pick(voxels, 3, indicesWhere(total, isTaken));
  return sites.length > 0 ? sites : evenSites(room, 1, random);
}

/** One of Lloyd's steps: the centroid of each site's cell. */
export function centroids(room: Room, sites: Float64Array): Float64Array {
  const cutter = new Cutter(room, sites),
    moved = sites.slice();
  for (let site = 0; 3 * site < sites.length; site++) {
    const centroid = cutter.cut(site).measure();
    for (let k = 0; centroid[3] > 0 && k < 3; k++) moved[3 * site + k] += centroid[k];
  }
  return moved;
}

/**
 * Moves sites a little, in place, until no cell has an edge below `shortest`. Unlike a collapse, that keeps faces flat.
 * A move makes a new short edge less often than it removes one, so each round has fewer cells to look at.
 */
export function nudgeSites(room: Room, sites: Float64Array, shortest: number, random: () => number): void {
  const count = sites.length / 3;
  for (let round = 0, suspects = sequence(count); round < NUDGE_ROUNDS && suspects.length > 0; round++) {
    const cutter = new Cutter(room, sites),
      isTouched = new Uint8Array(count);
    for (const site of suspects) {
      const cell = cutter.cut(site);
      if (!cell.hasEdgeBelow(shortest)) continue;
      const moved = plus(pointAt(sites, site), [random() - 0.5, random() - 0.5, random() - 0.5], 2 * NUDGE);
      if (depthIn(room, moved) > 0) sites.set(moved, 3 * site);
      isTouched[site] = 1;
      for (let p = 0; p < 3 * cell.vertexCount; p++)
        if (cell.names[cell.triples[p]] >= 0) isTouched[cell.names[cell.triples[p]]] = 1;
    }
    suspects = indicesWhere(count, (site) => isTouched[site] === 1);
  }
}
