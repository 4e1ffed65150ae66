/** About the origin, counter-clockwise, with no side along an axis. */
export const regularPolygon = (sides: number, radius = 1) =>
  Array.from({ length: sides }, (_, k) => [Math.cos, Math.sin].map((f) => radius * f(0.3 + (2 * Math.PI * k) / sides)));
