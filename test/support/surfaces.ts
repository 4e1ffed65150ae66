import type { Patch, Solid } from "../../src/index.ts";

/** The prism on a counter-clockwise polygon. */
export function prism(polygon: number[][], bottom: number, top: number) {
  const n = polygon.length,
    ring = [...polygon.keys()];
  return {
    vertices: [bottom, top].flatMap((z) => polygon.map(([x, y]) => [x, y, z])),
    faces: [ring.toReversed(), ring.map((a) => a + n), ...ring.map((a) => [a, (a + 1) % n, n + ((a + 1) % n), n + a])],
  };
}

// prettier-ignore
export const brick = ([x0, y0, z0]: number[], [x1, y1, z1]: number[]) => prism([[x0, y0], [x1, y0], [x1, y1], [x0, y1]], z0, z1);

// prettier-ignore
const CIRCLE = [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1], [1, 0]];
const CIRCLE_WEIGHTS = CIRCLE.map((_, i) => (i % 2 ? Math.SQRT1_2 : 1));
const CIRCLE_KNOTS = [0, 0, 0, 0.25, 0.25, 0.5, 0.5, 0.75, 0.75, 1, 1, 1];

/** The surface that a profile of [radius, z] sweeps about the z axis. */
export function revolved(profile: number[][], knots: number[], weights = profile.map(() => 1)): Patch {
  return {
    type: "spline",
    points: CIRCLE.map(([c, s]) => profile.map(([radius, z]) => [c * radius, s * radius, z])),
    weights: CIRCLE_WEIGHTS.map((w) => weights.map((other) => w * other)),
    knots: [CIRCLE_KNOTS, knots],
  };
}

/** With the radii 3 and 1. */
export const torus: Solid = {
  patches: [
    revolved(
      CIRCLE.map(([c, s]) => [3 + c, s]),
      CIRCLE_KNOTS,
      CIRCLE_WEIGHTS,
    ),
  ],
};

/** An octant of the unit sphere as a rational quartic (Farin, Piper and Worsey 1988). */
export function octant(signs = [1, 1, 1]): Patch {
  const s = Math.sqrt(3),
    t = Math.SQRT2,
    g = (s + 1) / (2 * s),
    h = 1 - ((5 - t) * (7 - s)) / 46;
  // By the largest index and the middle one: the coordinate that goes with each index, and the weight.
  const kinds: Record<string, [number[], number]> = {
    "40": [[0, 0, 0, 0, 1], 4 * s * (s - 1)],
    "31": [[0, (s - 1) / s, 0, 1], 3 * t],
    "22": [[0, 0, g], 4],
    "21": [[0, h, 1], (t * (3 + 2 * t - s)) / s],
  };
  const isMirrored = signs[0] * signs[1] * signs[2] < 0;
  const indices = [0, 1, 2, 3, 4].flatMap((row) =>
    Array.from({ length: row + 1 }, (_, k) => (isMirrored ? [4 - row, k, row - k] : [4 - row, row - k, k])),
  );
  const kindOf = (index: number[]) =>
    kinds[
      index
        .toSorted((a, b) => b - a)
        .slice(0, 2)
        .join("")
    ];
  return {
    type: "bezierTriangle",
    points: indices.map((index) => index.map((power, k) => signs[k] * kindOf(index)[0][power])),
    weights: indices.map((index) => kindOf(index)[1]),
  };
}
