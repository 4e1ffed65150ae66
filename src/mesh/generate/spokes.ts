/** Where to cut a polygon from a point inside it, so that the parts are compact. */

/** A point of the polygon's boundary, relative to the hub. */
export interface RimPoint {
  readonly x: number;
  readonly y: number;
  /** What a spoke to it adds to the cost, or ∞ if none may end here. */
  readonly penalty: number;
}

/** A spoke should meet the boundary at no sharper an angle than this. */
const SHARPEST = Math.PI / 4;

const angleBetween = (ax: number, ay: number, bx: number, by: number): number =>
  Math.abs(Math.atan2(ax * by - ay * bx, ax * bx + ay * by));

/**
 * The two or three points of the rim, in order, at which spokes end. Their cost is the sum of the parts' squared
 * perimeters, as a share of the whole's, which favours short spokes and equal parts; plus penalties for bad angles.
 */
export function chooseSpokes(rim: readonly RimPoint[], count: 2 | 3): number[] {
  const n = rim.length,
    reach = rim.map(({ x, y }) => Math.hypot(x, y)),
    heading = rim.map(({ x, y }) => Math.atan2(y, x)),
    along = [0];
  const ends = rim.map(({ x, y, penalty }, k) => {
    const before = rim[(k + n - 1) % n],
      after = rim[(k + 1) % n];
    along.push(along[k] + Math.hypot(after.x - x, after.y - y));
    const sharpest = Math.min(...[before, after].map((other) => angleBetween(-x, -y, other.x - x, other.y - y)));
    return penalty + 0.3 * Math.max(0, SHARPEST - sharpest);
  });
  const widest = count === 2 ? 1.08 * Math.PI : 0.9 * Math.PI;
  const part = (i: number, j: number): number => {
    const perimeter = along[j] - along[i] + (j < i ? along[n] : 0) + reach[i] + reach[j];
    const angle = (heading[j] - heading[i] + 2 * Math.PI) % (2 * Math.PI);
    return ends[i] + (perimeter / along[n]) ** 2 + Math.max(0, angle - widest) + 0.3 * Math.max(0, SHARPEST - angle);
  };
  const usable = [...rim.keys()].filter((k) => ends[k] < Infinity);
  let best: number[] = [],
    least = Infinity;
  const consider = (cost: number, ...spokes: number[]): void => {
    if (cost < least) [least, best] = [cost, spokes];
  };
  for (const i of usable) {
    for (const j of usable) {
      if (j <= i) continue;
      const first = part(i, j);
      if (count === 2) consider(first + part(j, i), i, j);
      else for (const k of usable) if (k > j) consider(first + part(j, k) + part(k, i), i, j, k);
    }
  }
  return best;
}
