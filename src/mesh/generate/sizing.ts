/** How large cells are at each point, and what follows for their number and for the boundary's division. */
import { type Coefficient, evaluateFields, field, POSITIVE, variesInSpace } from "../../expression/field.ts";
import { evenShares, fewestChords } from "../domain/chords.ts";
import { lengthOf, pointAlong } from "../domain/curves.ts";
import type { Outline, Side } from "../domain/outline.ts";
import { Layout } from "./layout.ts";
import { shred, type Sizes } from "./scraps.ts";
import { checkCellCount } from "./sides.ts";

export interface Sizing {
  /** The number of cells, or of whatever the sizes measure. */
  readonly count: number;
  /** The square root of the area that each takes. */
  readonly sizes: Sizes;
  readonly isGraded: boolean;
}

/** The distance between the sites of regular hexagons of unit area. */
export const HEXAGON_WIDTH = Math.sqrt(2 / Math.sqrt(3));
/** However small a circle is. */
const FEWEST_CHORDS = 12;

export const scaled =
  (sizes: Sizes, factor: number): Sizes =>
  (points) =>
    sizes(points).map((size) => factor * size);

/** With a `count`, the sizes are scaled to meet it; without, a cell takes the area `area` · size². */
export function sizingOf(
  call: string,
  outline: Outline,
  size: Coefficient = 1,
  count: number | undefined,
  area: number,
): Sizing {
  const given = field(`${call}.size`, size, POSITIVE),
    isGraded = variesInSpace(given);
  const evaluate: Sizes = (points) => evaluateFields([given], points, 2),
    [uniform] = isGraded ? [0] : evaluate(new Float64Array(2));
  const sizes: Sizes = isGraded ? evaluate : (points) => new Float64Array(points.length / 2).fill(uniform);
  const layout = new Layout(outline, (side) => evenShares(fewestChords(outline.points, side, 48)));
  const { mass } = shred(layout, sizes, isGraded ? 4000 : 1);
  const cells = count ?? Math.max(1, Math.round(mass / area));
  checkCellCount(`${call}.${count ? "cells" : "size"}`, cells);
  return { count: cells, sizes: scaled(sizes, Math.sqrt(count ? mass / count : area)), isGraded };
}

/** For each side that `picks`, the shares of its length that cut it into parts of about the given sizes. */
export function sharesBySize(
  { points, sides }: Pick<Outline, "points" | "sides">,
  sizes: Sizes,
  picks: (side: Side) => boolean,
): number[][] {
  const steps = sides.map((): { from: number; to: number; parts: number }[] => []);
  let open = sides.flatMap((side, s) =>
    picks(side)
      ? [
          { s, from: 0, to: 0.5 },
          { s, from: 0.5, to: 1 },
        ]
      : [],
  );
  while (open.length > 0) {
    const size = sizes(
      Float64Array.from(open.flatMap(({ s, from, to }) => pointAlong(points, sides[s], (from + to) / 2))),
    );
    open = open.flatMap(({ s, from, to }, i) => {
      const parts = (lengthOf(points, sides[s]) * (to - from)) / size[i],
        middle = (from + to) / 2;
      if (parts > 0.5 && to - from > 1e-7)
        return [
          { s, from, to: middle },
          { s, from: middle, to },
        ];
      steps[s].push({ from, to, parts: Math.min(parts, 0.5) });
      return [];
    });
    checkCellCount("the division of the boundary", 10 * open.length);
  }
  return steps.map((list, s) => {
    const total = list.reduce((sum, { parts }) => sum + parts, 0),
      shares: number[] = [];
    const count = Math.max(Math.round(total), sides[s].slit ? 2 : fewestChords(points, sides[s], FEWEST_CHORDS));
    let passed = 0;
    for (const { from, to, parts } of list.sort((p, q) => p.from - q.from)) {
      for (let next; shares.length + 1 < count && (next = ((shares.length + 1) * total) / count - passed) <= parts;)
        shares.push(from + ((to - from) * next) / parts);
      passed += parts;
    }
    return shares;
  });
}
