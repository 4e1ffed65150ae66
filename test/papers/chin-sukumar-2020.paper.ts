import { moments, monomialExponents, type MomentOptions, type Solid } from "../../src/index.ts";
import { brick, octant, torus } from "../support/surfaces.ts";
import { below, near, type Paper } from "./paper.ts";

/** Looks up a moment by its exponents, written as digits. */
function momentsOf(solid: Solid, degree: number, options?: MomentOptions) {
  const all = moments(solid, degree, options),
    names = monomialExponents(3, degree).map((powers) => powers.join(""));
  return (name: string) => all[names.indexOf(name)];
}

const nameOf = (digits: string) =>
  `∫ ${[...digits].map((power, k) => ["", "xyz"[k], `${"xyz"[k]}²`][Number(power)]).join("") || 1}`;
const rowsOf = (of: (name: string) => number, expected: [string, number][], tolerance: number, note?: string) =>
  expected.map(([digits, value]) => near(nameOf(digits), of(digits), value, tolerance, note));

// prettier-ignore
const BEZIER: Solid = { apex: [0, 0, 0], patches: [{ type: "bezierTriangle", points: [[1, 0, 0], [0.2, 0.2, 0], [0.2, 0, 0.2], [0, 1, 0], [0, 0.2, 0.2], [0, 0, 1]] }] };

// prettier-ignore
const SPLINE: Solid = { apex: [0, 0, 0], patches: [{
  type: "spline",
  knots: [[0, 0, 0, 0.5, 1, 1, 1], [0, 0, 0, 1, 1, 1]],
  points: [
    [[-1.5, -1, 0.7], [-1.3, 0, 0.3], [-1.5, 1, 0.3]],
    [[-0.5, -0.8, 0.4], [-0.5, 0, 0.7], [-0.5, 0.8, 0.3]],
    [[0.5, -1, 0.7], [0.3, 0, 0.4], [0, 0.5, 1]],
    [[1.5, -1, 0.7], [1.5, 0, 0.4], [1.5, 0.5, 1]],
  ],
}] };

// prettier-ignore
const TABLE_1 = [
  [1.3798203125, -0.031140106201172, 0.005417441940308],
  [1.279365740740741, -0.017929898485725, 0.185262011702675],
  [1.279552083333333, -0.014459059453125, 0.172001609802917],
  [1.279552083333333, -0.014473543367347, 0.172069310793788],
  [1.279552083333333, -0.014473543367347, 0.17206906701566],
];

export const paper: Paper = {
  citation: "Chin and Sukumar (2020), An efficient method to integrate polynomials over polytopes and curved solids",
  notes: [
    "Every entry of Table 1 is 1.5 times what (49) gives for the patch, so the rows show 1.5 times our result.",
    "Two signs in the shift (32) are wrong. We anchor the recursion on the solid instead, which needs no shift.",
  ],
  experiments: [
    {
      name: "Torus",
      run() {
        const of = momentsOf(torus, 6);
        // prettier-ignore
        const expected: [string, number][] = [["000", 6], ["200", 117 / 4], ["002", 3 / 2], ["220", 2499 / 32], ["202", 57 / 8], ["222", 4623 / 256]];
        const odd = monomialExponents(3, 6).filter((powers) => powers.some((power) => power % 2));
        return [
          ...rowsOf(
            of,
            expected.map(([digits, value]) => [digits, value * Math.PI ** 2]),
            1e-13,
          ),
          below(
            "largest odd moment, over V R^q",
            Math.max(...odd.map(([i, j, k]) => Math.abs(of(`${i}${j}${k}`)) / (of("000") * 4 ** (i + j + k)))),
            1e-13,
          ),
        ];
      },
    },
    {
      name: "Sphere octant",
      run: () =>
        rowsOf(
          momentsOf({ apex: [0, 0, 0], patches: [octant()] }, 2),
          [
            ["000", Math.PI / 6],
            ["100", Math.PI / 16],
            ["200", Math.PI / 30],
            ["110", 1 / 15],
          ],
          1e-14,
        ),
    },
    {
      name: "Quadratic Bézier solid",
      run: () =>
        rowsOf(
          momentsOf(BEZIER, 2),
          [
            ["000", 193 / 3750],
            ["100", 4649 / 525000],
            ["200", 3679 / 1312500],
            ["110", 4647 / 4375000],
          ],
          1e-14,
          "recomputed",
        ),
    },
    {
      name: "B-spline solid, Table 1",
      run: () =>
        [1, 2, 3, 4, 5, undefined].flatMap((points) => {
          const of = momentsOf(SPLINE, 2, { quadrature: { points } }),
            rule = points ? `${points} × ${points} points` : "default rule";
          return ["000", "100", "020"].map((digits, k) =>
            near(`${rule}: ${nameOf(digits)}`, 1.5 * of(digits), TABLE_1[(points ?? 5) - 1][k], 1e-12),
          );
        }),
    },
    {
      name: "Shifted cube",
      run: () =>
        [1, 1e8, 1e15].flatMap((c) => {
          const of = momentsOf(brick([c - 1, -1, -1], [c + 1, 1, 1]), 2),
            at = `centre at ${c.toExponential()}`;
          return [
            near(`${at}: ∫ x`, of("100"), 8 * c, 1e-15),
            near(`${at}: ∫ x²`, of("200"), 8 * c * c + 8 / 3, 1e-15),
            near(`${at}: ∫ y²`, of("020"), 8 / 3, 1e-15),
          ];
        }),
    },
  ],
};
