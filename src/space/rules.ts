/** Quadrature rules on reference shapes. */
import type { Arena } from "../wasm/heap.ts";

export interface Rule {
  /** They sum to 1. */
  readonly weights: readonly number[];
  /** [axis][point] */
  readonly coordinates: readonly (readonly number[])[];
}

/** The Legendre polynomial of degree n on [−1, 1], and its slope. */
export function legendre(n: number, x: number): [value: number, slope: number] {
  let value = 1,
    before = 0,
    slope = 0;
  for (let k = 1; k <= n; k++) {
    slope = k * value + x * slope;
    [before, value] = [value, ((2 * k - 1) * x * value - (k - 1) * before) / k];
  }
  return [value, slope];
}

/** Gauss–Legendre on [0, 1], exact to the given degree. */
export function lineRule(degree: number): Rule {
  const n = (degree >> 1) + 1;
  const roots = Array.from({ length: n }, (_, i) => {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (n + 0.5));
    for (let step = 0; step < 8; step++) {
      const [value, slope] = legendre(n, x);
      x -= value / slope;
    }
    return x;
  });
  return {
    weights: roots.map((x) => 1 / ((1 - x * x) * legendre(n, x)[1] ** 2)),
    coordinates: [roots.map((x) => (1 + x) / 2)],
  };
}

/** The rule on the product of two shapes. */
export function productRule(a: Rule, b: Rule): Rule {
  return {
    weights: a.weights.flatMap((first) => b.weights.map((second) => first * second)),
    coordinates: [
      ...a.coordinates.map((axis) => axis.flatMap((x) => b.weights.map(() => x))),
      ...b.coordinates.map((axis) => a.weights.flatMap(() => axis)),
    ],
  };
}

export function squareRule(degree: number): Rule {
  return productRule(lineRule(degree), lineRule(degree));
}

/**
 * Dunavant's (1985) rules, refined to the last digit by Newton's method. An orbit is a weight, and then nothing for the
 * centroid, a for the barycentric coordinates (a, a, 1 − 2a), or a and b for (a, b, 1 − a − b).
 */
// prettier-ignore
const SYMMETRIC: readonly { degree: number; orbits: number[][] }[] = [
  { degree: 1, orbits: [[1]] },
  { degree: 2, orbits: [[1 / 3, 1 / 6]] },
  { degree: 4, orbits: [[0.22338158967801147, 0.4459484909159649], [0.10995174365532187, 0.09157621350977074]] },
  { degree: 5, orbits: [[0.225], [0.1323941527885062, 0.4701420641051151], [0.12593918054482714, 0.10128650732345634]] },
  { degree: 6, orbits: [[0.11678627572637937, 0.24928674517091043], [0.05084490637020682, 0.06308901449150223], [0.08285107561837357, 0.053145049844816945, 0.3103524510337844]] },
  { degree: 7, orbits: [[-0.14957004446768174], [0.1756152574332078, 0.2603459660790398], [0.05334723560883849, 0.06513010290221581], [0.07711376089025714, 0.04869031542531641, 0.31286549600487384]] },
  { degree: 8, orbits: [[0.14431560767778717], [0.09509163426728462, 0.4592925882927232], [0.10321737053471824, 0.1705693077517602], [0.03245849762319808, 0.05054722831703098], [0.027230314174434993, 0.008394777409957605, 0.2631128296346381]] },
  { degree: 10, orbits: [[0.09081799038275358], [0.036725957756466705, 0.4855776333836574], [0.04532105943552794, 0.10948157548503705], [0.07275791684542011, 0.14170721941487996, 0.30793983876412095], [0.028327242531057485, 0.025003534762686387, 0.2466725606399027], [0.009421666963732823, 0.009540815400299458, 0.06680325101220026]] },
];

function orbitPoints([weight, a, b = a]: number[], size: number): number[][] {
  if (size === 1) return [[weight, 1 / 3, 1 / 3]];
  const c = 1 - a - b;
  // prettier-ignore
  const places = [[a, b], [c, a], [b, c], [b, a], [a, c], [c, b]];
  return places.slice(0, size === 2 ? 3 : 6).map((place) => [weight, ...place]);
}

function symmetricRules(): (Rule & { degree: number })[] {
  return SYMMETRIC.map(({ degree, orbits }) => {
    const points = orbits.flatMap((orbit) => orbitPoints(orbit, orbit.length));
    const [weights, ...coordinates] = [0, 1, 2].map((k) => points.map((point) => point[k]));
    return { degree, weights, coordinates };
  });
}

/** The sizes of the symmetric triangle rules, whose degrees are 1, 2, 4, 5, 6, 7, 8 and 10. */
export const SYMMETRIC_SIZES: readonly number[] = [1, 3, 6, 7, 12, 13, 16, 25];

/** The symmetric triangle rule with one of {@link SYMMETRIC_SIZES} points. That with 13 has a negative weight. */
export function symmetricRule(points: number): Rule & { degree: number } {
  return symmetricRules()[SYMMETRIC_SIZES.indexOf(points)];
}

/** On the triangle (0, 0), (1, 0), (0, 1), with positive weights and all points inside. Symmetric up to degree 10. */
export function triangleRule(degree: number): Rule {
  const fits = (rule: Rule & { degree: number }): boolean => rule.degree >= degree && rule.weights.every((w) => w > 0);
  return symmetricRules().find(fits) ?? collapsedRule(degree);
}

/** Gauss points on a square that is collapsed onto the triangle at the origin. */
function collapsedRule(degree: number): Rule {
  const {
    weights,
    coordinates: [r, s],
  } = productRule(lineRule(degree + 1), lineRule(degree));
  return {
    weights: weights.map((w, q) => 2 * w * r[q]),
    coordinates: [r.map((x, q) => x * (1 - s[q])), r.map((x, q) => x * s[q])],
  };
}

/** The address of the rule as kernels take it. */
export function uploadRule(arena: Arena, { weights, coordinates }: Rule): number {
  return arena.doublesOf([weights.length, ...weights, ...coordinates.flat()]).byteOffset;
}
