/** Voronoi cells in a convex domain, one at a time. */
import { dot, type Vector } from "../../../geometry/vector.ts";
import { Bins } from "./bins.ts";
import { ConvexCell } from "./convex-cell.ts";

/** A convex domain in units of the cell size, with its box at the origin. */
export interface Room {
  readonly size: readonly number[];
  /** The half-spaces normal · x ≤ offset, with unit normals. */
  readonly walls: readonly { readonly normal: Vector; readonly offset: number }[];
}

/** How far a point is inside; negative outside. */
export function depthIn({ walls }: Room, point: Vector): number {
  return walls.reduce((least, { normal, offset }) => Math.min(least, offset - dot(normal, point)), Infinity);
}

/** The domain as one cell. Wall w is named −1 − w. */
export function roomCell({ size, walls }: Room): ConvexCell {
  const cell = new ConvexCell();
  cell.setBox(2 * Math.max(...size));
  walls.forEach(({ normal: [x, y, z], offset }, w) => cell.clip(x, y, z, offset, 0, -1 - w));
  return cell;
}

export class Cutter {
  readonly cell = new ConvexCell();
  private readonly whole: ConvexCell;
  private readonly bins: Bins;
  private readonly sites: Float64Array;
  private readonly weights?: Float64Array;

  /** With weights it cuts the cells of a power diagram, whose planes are shifted from the bisectors. */
  constructor(room: Room, sites: Float64Array, weights?: Float64Array) {
    this.sites = sites;
    this.weights = weights;
    this.whole = roomCell(room);
    this.bins = new Bins(sites, room.size);
  }

  /** The cell of a site, relative to it, until the next call. Sites beyond twice its radius cannot cut it. */
  cut(site: number): ConvexCell {
    const { cell, sites, bins, weights } = this,
      { found, squares } = bins,
      x = sites[3 * site],
      y = sites[3 * site + 1],
      z = sites[3 * site + 2];
    cell.setCopy(this.whole, x, y, z);
    for (let near = 0, far = 1.5 * bins.width; ;) {
      let reach = Infinity;
      for (let k = 0, count = bins.gather(site, near, far); k < count && squares[k] < reach; k++) {
        const other = found[k],
          apart = Math.sqrt(squares[k]),
          scale = 1 / apart,
          shift = weights ? 0.5 * scale * (weights[site] - weights[other]) : 0;
        const isCut = cell.clip(
          scale * (sites[3 * other] - x),
          scale * (sites[3 * other + 1] - y),
          scale * (sites[3 * other + 2] - z),
          0.5 * apart,
          shift,
          other,
        );
        if (isCut && k > 15) reach = 4.01 * cell.squaredRadius();
      }
      const needed = Math.sqrt(4.01 * cell.squaredRadius());
      if (needed <= far) return cell;
      near = far;
      far = Math.min(needed, 2 * far);
    }
  }
}
