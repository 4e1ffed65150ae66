/** Vectors in space, for work that is not done per quadrature point. */
export type Vector = readonly number[];

export const pointAt = (xyz: ArrayLike<number>, i: number): Vector => [xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]];
export const minus = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const times = (factor: number, a: Vector): Vector => [factor * a[0], factor * a[1], factor * a[2]];
/** a + factor b */
export const plus = (a: Vector, b: Vector, factor = 1): Vector => [
  a[0] + factor * b[0],
  a[1] + factor * b[1],
  a[2] + factor * b[2],
];
export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
export const norm = (a: Vector): number => Math.sqrt(dot(a, a));
export const unit = (a: Vector): Vector => times(1 / norm(a), a);
