import { PolytopalError, quote } from "../errors.ts";

/** Points, nested as `[[x, y], …]` or flat as `[x, y, …]`. */
export type Points = ArrayLike<number> | readonly ArrayLike<number>[];

const isList = (value: unknown): value is ArrayLike<unknown> => Array.isArray(value) || ArrayBuffer.isView(value);

/** The number of coordinates of nested points; flat ones do not tell. */
export function dimensionOf(points: Points): number | undefined {
  return isList(points) && isList(points[0]) ? points[0].length : undefined;
}

/** A checked, flat copy. `place` names the points in errors. */
export function flatten(place: string, points: Points, dimension: number): Float64Array {
  const refuse = (cause: string): never => {
    throw new PolytopalError("invalid-input", place + cause);
  };
  if (!isList(points)) refuse(` must be a list of points, not ${quote(points)}`);
  const isNested = dimensionOf(points) !== undefined;
  if (!isNested && points.length % dimension !== 0)
    refuse(` has ${points.length} numbers, which is no multiple of ${dimension}`);
  const flat = new Float64Array(isNested ? points.length * dimension : points.length);
  for (let i = 0; i < flat.length / dimension; i++) {
    const point = (isNested ? points[i] : points) as ArrayLike<number>;
    if (isNested && (!isList(point) || point.length !== dimension))
      refuse(`[${i}] must have ${dimension} coordinates, not ${quote(point)}`);
    for (let k = 0; k < dimension; k++) {
      const value = point[isNested ? k : i * dimension + k];
      if (!Number.isFinite(value)) refuse(`[${i}] has the coordinate ${quote(value)}, which is no finite number`);
      flat[i * dimension + k] = value;
    }
  }
  return flat;
}

export interface Bounds {
  readonly min: readonly number[];
  readonly max: readonly number[];
}

export function boundsOf(points: ArrayLike<number>, dimension: number): Bounds {
  const min = new Array<number>(dimension).fill(Infinity);
  const max = new Array<number>(dimension).fill(-Infinity);
  for (let k = 0; k < dimension; k++) {
    for (let i = k; i < points.length; i += dimension) {
      if (points[i] < min[k]) min[k] = points[i];
      if (points[i] > max[k]) max[k] = points[i];
    }
  }
  return { min, max };
}

export function diagonalOf({ min, max }: Bounds): number {
  return Math.hypot(...min.map((low, k) => max[k] - low));
}

/** How far two points may be apart and still count as one: a share of the size, and the round-off of the coordinates. */
export function toleranceOf(bounds: Bounds, share: number): number {
  return (
    share * diagonalOf(bounds) + 4 * Number.EPSILON * Math.max(...bounds.min.map(Math.abs), ...bounds.max.map(Math.abs))
  );
}

/** The listed points of a flat array. */
export function pick(points: ArrayLike<number>, dimension: number, indices: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(indices.length * dimension);
  for (let i = 0; i < indices.length; i++)
    for (let k = 0; k < dimension; k++) picked[i * dimension + k] = points[indices[i] * dimension + k];
  return picked;
}
