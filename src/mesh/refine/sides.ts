/** A polygon's true corners, and the middles of the sides between them. Hanging nodes are no corners. */
import { distance } from "../../geometry/polygon.ts";
import type { Mesh } from "../mesh.ts";

/** The sine of an angle that still counts as straight. */
const STRAIGHT = 1e-6;
/** A vertex this near to the middle of a side, as a share of its length, serves as the middle. */
const SNAP = 0.2;

export interface Side {
  /** Positions in the cell's ring: of the side's first corner, and of the facet that its middle starts or lies on. */
  readonly corner: number;
  readonly middle: number;
  /** Where on that facet the middle lies; 0 if it is the facet's first vertex. */
  readonly along: number;
  readonly facetCount: number;
}

/** Undefined if the cell is not convex. */
export function sidesOf({ vertices: xy, cells }: Mesh, cell: number): Side[] | undefined {
  const start = cells.offsets[cell],
    n = cells.offsets[cell + 1] - start,
    at = (k: number): number => cells.items[start + (k % n)];
  const corners: number[] = [];
  for (let k = 0; k < n; k++) {
    const a = at(k + n - 1),
      b = at(k),
      c = at(k + 1),
      before = distance(xy, a, b),
      after = distance(xy, b, c);
    const ux = xy[2 * b] - xy[2 * a],
      uy = xy[2 * b + 1] - xy[2 * a + 1],
      vx = xy[2 * c] - xy[2 * b],
      vy = xy[2 * c + 1] - xy[2 * b + 1];
    const slack =
      STRAIGHT * before * after +
      2 * Number.EPSILON * (Math.abs(xy[2 * b]) + Math.abs(xy[2 * b + 1])) * (before + after);
    if (ux * vy - uy * vx > slack) corners.push(k);
    else if (ux * vy - uy * vx < -slack || ux * vx + uy * vy < 0) return undefined;
  }
  if (corners.length < 3) return undefined;
  return corners.map((corner, s) => {
    const facetCount = (corners[(s + 1) % corners.length] - corner + n) % n;
    if (facetCount === 1) return { corner, middle: corner, along: 0.5, facetCount };
    const length = distance(xy, at(corner), at(corner + facetCount)),
      offset = (k: number): number => distance(xy, at(corner), at(k)) / length - 0.5;
    let k = corner;
    while (offset(k + 1) <= 0) k++;
    const nearest = -offset(k) <= offset(k + 1) ? k : k + 1;
    if (Math.abs(offset(nearest)) <= SNAP) return { corner, middle: nearest % n, along: 0, facetCount };
    return { corner, middle: k % n, along: offset(k) / (offset(k) - offset(k + 1)), facetCount };
  });
}
