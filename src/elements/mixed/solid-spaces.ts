/** The polynomials of the mixed spaces on hexahedra, in coordinates that run from −1 to 1. */

const MAPPED_SPACES = ["rt", "bddf", "abf"] as const;
export const SPACES = ["full", "reduced", ...MAPPED_SPACES] as const;
export type MixedSpace = (typeof SPACES)[number];

type Exponents = readonly number[];
/** A vector as the sum of factor · monomial along an axis. */
type Vector = readonly (readonly [axis: number, monomial: Exponents, factor: number])[];

export interface SolidSpace {
  readonly isMapped: boolean;
  /** Vectors without divergence, and the others. */
  readonly solenoidal: readonly Vector[];
  readonly others: readonly Vector[];
  readonly supplementCount: number;
  /** Both start with the constant. */
  readonly scalars: readonly Exponents[];
  readonly multipliers: readonly Exponents[];
}

const AXES = [0, 1, 2];
const degreeOf = (monomial: Exponents): number => monomial.reduce((a, b) => a + b, 0);
const raised = (monomial: Exponents, axis: number, by = 1): Exponents =>
  monomial.map((power, k) => power + (k === axis ? by : 0));

/** The monomials with at most these exponents, lower total degrees first. */
function upToEach(limits: Exponents): Exponents[] {
  return limits
    .reduce<Exponents[]>(
      (lists, limit) => lists.flatMap((list) => Array.from({ length: limit + 1 }, (_, power) => [...list, power])),
      [[]],
    )
    .sort((a, b) => degreeOf(a) - degreeOf(b));
}

const upToTotal = (degree: number, variables = 3): Exponents[] =>
  upToEach(new Array<number>(variables).fill(degree)).filter((monomial) => degreeOf(monomial) <= degree);

const alongAxes = (monomials: (axis: number) => Exponents[]): Vector[] =>
  AXES.flatMap((axis) => monomials(axis).map((monomial): Vector => [[axis, monomial, 1]]));

/** A monomial along an axis, with what cancels its divergence along another. */
function balanced(monomial: Exponents, axis: number, other: number): Vector {
  const own = [axis, monomial, 1] as const;
  return monomial[axis] === 0
    ? [own]
    : [own, [other, raised(raised(monomial, axis, -1), other), -monomial[axis] / (monomial[other] + 1)]];
}

/** The vectors of degree r that have no divergence, and x times the scalars. */
function physicalSpace(r: number, scalarDegree: number): SolidSpace {
  const scalars = upToTotal(scalarDegree);
  return {
    isMapped: false,
    solenoidal: upToTotal(r).flatMap((monomial) =>
      (monomial[2] === 0 ? AXES : [0, 1]).map((axis) => balanced(monomial, axis, 2)),
    ),
    others: scalars.map((monomial) => AXES.map((axis) => [axis, raised(monomial, axis), 1] as const)),
    supplementCount: r === 0 ? 2 : 3 * (r + 1),
    scalars,
    multipliers: upToTotal(r, 2),
  };
}

export function solidSpace(space: MixedSpace, r: number): SolidSpace {
  const mapped = { isMapped: true, solenoidal: [], supplementCount: 0 },
    cube = (degree: number): Exponents => [degree, degree, degree];
  switch (space) {
    case "full":
      return physicalSpace(r, r);
    case "reduced":
      return physicalSpace(r, r - 1);
    case "rt":
      return {
        ...mapped,
        others: alongAxes((axis) => upToEach(raised(cube(r), axis))),
        scalars: upToEach(cube(r)),
        multipliers: upToEach([r, r]),
      };
    case "bddf":
      return {
        ...mapped,
        solenoidal: AXES.flatMap((i) =>
          AXES.filter((j) => j !== i).map((j) => balanced(raised(raised(cube(0), i), j), i, j)),
        ),
        others: alongAxes(() => upToTotal(1)),
        scalars: upToTotal(0),
        multipliers: upToTotal(1, 2),
      };
    case "abf":
      return {
        ...mapped,
        others: alongAxes((axis) => upToEach(raised(cube(r + 1), axis, 2))),
        scalars: upToEach(cube(r + 2)).filter((monomial) => monomial.filter((power) => power === r + 2).length <= 1),
        multipliers: upToEach([r + 1, r + 1]),
      };
  }
}

/** The flat exponents and terms, as `Settings` in assembly/mixed/settings.ts holds them. */
export function packTerms({ solenoidal, others, scalars }: SolidSpace): { monomials: number[]; terms: number[] } {
  const places = new Map<string, number>(),
    monomials: number[] = [],
    terms: number[] = [];
  const add = (owner: number, row: number, monomial: Exponents, factor: number): void => {
    const place = places.get(monomial.join()) ?? monomials.push(...monomial) / 3 - 1;
    places.set(monomial.join(), place);
    terms.push(owner, row, place, factor);
  };
  [...solenoidal, ...others].forEach((vector, a) => {
    for (const [axis, monomial, factor] of vector) {
      add(a, axis, monomial, factor);
      if (a >= solenoidal.length && monomial[axis] > 0) add(a, 3, raised(monomial, axis, -1), factor * monomial[axis]);
    }
  });
  scalars.forEach((monomial, a) => add(a, 4, monomial, 1));
  return { monomials, terms };
}
