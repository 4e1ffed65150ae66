/**
 * The eight pieces of the square [0, 1]², one for each node of the serendipity element, and rules on them. A node's
 * control volume is the union of its pieces. One rule serves every integral, so that fluxes balance to round-off.
 *
 *     3 │  6  │ 2
 *     ──┘╲   ╱└──
 *      7   ╳   5
 *     ──┐╱   ╲┌──
 *     0 │  4  │ 1
 */
import type { Basis, Trace } from "./basis.ts";
import { lineRule, type Rule, squareRule, triangleRule } from "./rules.ts";

export interface ControlVolumes {
  readonly method: "postProcessed" | "galerkin" | "finiteVolume";
  /** The side of a corner's piece. */
  readonly corner: number;
  /** The traces, tested by themselves or by the volumes' indicators. */
  readonly traces: { readonly galerkin: Trace; readonly finiteVolume: Trace };
  /** The same basis with the bubbles as nodes inside the cells. */
  withBubbles(): Basis;
}

export const PIECES = 8,
  SEGMENTS = 12,
  BUBBLES = 16;
const DEGREE = 7,
  SIDES = [0, 1, 2, 3];

/** The piece behind and the piece ahead of each segment. */
export const SEGMENT_SIDES: readonly number[] = SIDES.flatMap((k) => [
  k,
  4 + k,
  4 + k,
  (k + 1) % 4,
  4 + k,
  4 + ((k + 1) % 4),
]);

type Point = readonly [u: number, v: number];
/** A weight, a point, and on a line its normal times its length. */
type Row = [weight: number, u: number, v: number, normalU: number, normalV: number];

/** Turns the square k times, each vertex to the next. */
export function turned([u, v]: Point, k: number): Point {
  return k === 0 ? [u, v] : turned([1 - v, u], k - 1);
}

const ruleOf = (rows: readonly Row[]): Rule => ({
  weights: rows.map(([weight]) => weight),
  coordinates: [1, 2, 3, 4].map((k) => rows.map((row) => row[k])),
});

/** A rule on the triangle or parallelogram at three corners, which takes the given share of the latter. */
function placed(
  { weights, coordinates: [s, t] }: Rule,
  share: number,
  corners: readonly Point[],
  turns: number,
): Row[] {
  const [[u, v], [au, av], [bu, bv]] = corners.map((corner) => turned(corner, turns));
  const area = share * ((au - u) * (bv - v) - (av - v) * (bu - u));
  return weights.map((w, q) => [
    w * area,
    u + s[q] * (au - u) + t[q] * (bu - u),
    v + s[q] * (av - v) + t[q] * (bv - v),
    0,
    0,
  ]);
}

/** The normal points to the right. */
function onLine({ weights, coordinates: [t] }: Rule, from: Point, to: Point, turns: number): Row[] {
  const [[u, v], [au, av]] = [turned(from, turns), turned(to, turns)];
  return weights.map((w, q) => [w, u + t[q] * (au - u), v + t[q] * (av - v), av - v, u - au]);
}

export interface PieceRules {
  readonly area: Rule;
  /** The same points, and then those of the segments. */
  readonly pieces: Rule;
  /** At those points: the indicator of each piece, and then its gradient, which lies on the segments. */
  readonly tests: readonly number[];
  /** On one edge, and there the indicators of its start, its end and its midpoint. */
  readonly edge: Rule;
  readonly edgeTests: readonly number[];
  /** The four edges, and the same a hair inside, where a coefficient that jumps has the cell's own value. */
  readonly outline: Rule;
  readonly innerOutline: Rule;
}

function layOut(s: number): PieceRules {
  const square = squareRule(DEGREE),
    line = lineRule(DEGREE),
    triangle = triangleRule(DEGREE),
    r = 1 - s;
  const pieces = [
    ...SIDES.map((k) =>
      placed(
        square,
        1,
        [
          [0, 0],
          [s, 0],
          [0, s],
        ],
        k,
      ),
    ),
    ...SIDES.map((k) => [
      ...placed(
        square,
        1,
        [
          [s, 0],
          [r, 0],
          [s, s],
        ],
        k,
      ),
      ...placed(
        triangle,
        0.5,
        [
          [s, s],
          [r, s],
          [0.5, 0.5],
        ],
        k,
      ),
    ]),
  ];
  const segments = SIDES.flatMap((k) => [
    onLine(line, [s, 0], [s, s], k),
    onLine(line, [r, 0], [r, s], k),
    onLine(line, [r, s], [0.5, 0.5], k),
  ]);
  const parts = [...pieces, ...segments],
    overParts = (entry: (part: number, row: Row) => number): number[] =>
      parts.flatMap((rows, part) => rows.map((row) => entry(part, row)));
  const inward = (piece: number, segment: number): number =>
    Number(SEGMENT_SIDES[2 * segment + 1] === piece) - Number(SEGMENT_SIDES[2 * segment] === piece);
  const spans = [
    [0, s],
    [r, 1],
    [s, r],
  ];
  const edge = {
    weights: spans.flatMap(([a, b]) => line.weights.map((w) => w * (b - a))),
    coordinates: [spans.flatMap(([a, b]) => line.coordinates[0].map((t) => a + t * (b - a)))],
  };
  const outline = (depth: number): Rule => ruleOf(SIDES.flatMap((k) => onLine(edge, [0, depth], [1, depth], k)));
  return {
    area: ruleOf(pieces.flat()),
    pieces: ruleOf(parts.flat()),
    tests: [
      ...pieces.flatMap((_, piece) => overParts((part) => Number(part === piece))),
      ...pieces.flatMap((_, piece) =>
        [3, 4].flatMap((axis) => overParts((part, row) => inward(piece, part - PIECES) * row[axis])),
      ),
    ],
    edge,
    edgeTests: spans.flatMap((_, node) => spans.flatMap((__, span) => line.weights.map(() => Number(span === node)))),
    outline: outline(0),
    innerOutline: outline(1e-7),
  };
}

let last: readonly [corner: number, rules: PieceRules] | undefined;

export function pieceRules(corner: number): PieceRules {
  if (last?.[0] !== corner) last = [corner, layOut(corner)];
  return last[1];
}

/** The three functions of an edge at the points of its rule, laid out like the indicators. */
export function edgeShapes({
  edge: {
    coordinates: [t],
  },
}: PieceRules): number[] {
  return [...t.map((x) => (1 - x) * (1 - 2 * x)), ...t.map((x) => x * (2 * x - 1)), ...t.map((x) => 4 * x * (1 - x))];
}
