/** Laplace coordinates in 3D in integer arithmetic, for cavities whose circumcenters cancel in floating point. */

type IntegerVector = readonly bigint[];

/** The bits of a coordinate below the cavity's size. The last bit is the step of the finite differences. */
const COORDINATE_BITS = 128;
/** The fractional bits of a quotient. */
const QUOTIENT_BITS = 192n;

const dot = (a: IntegerVector, b: IntegerVector): bigint => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a: IntegerVector, b: IntegerVector): IntegerVector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** The coordinates of the origin, in fixed point: each Voronoi facet's area over its neighbor's distance, normalized. */
function computeCoordinates(spokes: readonly IntegerVector[], faces: readonly number[]): bigint[] {
  const squares = spokes.map((spoke) => dot(spoke, spoke));
  const areas = spokes.map(() => 0n);
  const circumcenters = new Map<number, IntegerVector>();
  for (let first = 0; first < faces.length; first += 3) {
    const face = faces.slice(first, first + 3);
    const [a, b, c] = face;
    const [bc, ca, ab] = face.map((_, k) => cross(spokes[face[(k + 1) % 3]], spokes[face[(k + 2) % 3]]));
    const volume = dot(spokes[a], bc);
    const center = bc.map((x, k) => ((squares[a] * x + squares[b] * ca[k] + squares[c] * ab[k]) << 64n) / volume);
    face.forEach((from, k) => {
      const to = face[(k + 1) % 3];
      circumcenters.set(from * spokes.length + to, center);
      const adjacent = circumcenters.get(to * spokes.length + from);
      if (!adjacent) return;
      const vectorArea = cross(adjacent, center);
      areas[from] += dot(spokes[from], vectorArea);
      areas[to] -= dot(spokes[to], vectorArea);
    });
  }
  const weights = areas.map((area, i) => (area << 64n) / squares[i]);
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => (weight << QUOTIENT_BITS) / total);
}

/**
 * Returns [site][value, gradient] at `point`, which lies strictly inside the cavity that the triangles `faces` bound.
 * They index the flat `sites`. Without `needsGradients`, the gradients are 0.
 */
export function computeExactLaplace(
  point: Float64Array,
  sites: Float64Array,
  faces: readonly number[],
  needsGradients: boolean,
): Float64Array {
  const radius = sites.reduce((max, x, i) => Math.max(max, Math.abs(x - point[i % 3])), 0);
  const scale = 2 ** (COORDINATE_BITS - Math.ceil(Math.log2(radius)));
  const toInteger = (x: number): bigint => BigInt(Math.round(x * scale));
  const spokes = Array.from({ length: sites.length / 3 }, (_, i) =>
    Array.from(point, (x, k) => toInteger(sites[3 * i + k]) - toInteger(x)),
  );
  const values = computeCoordinates(spokes, faces);
  const unit = 2 ** -Number(QUOTIENT_BITS);
  const entries = new Float64Array(4 * spokes.length);
  values.forEach((value, i) => (entries[4 * i] = Number(value) * unit));
  for (let axis = 0; needsGradients && axis < 3; axis++) {
    const shifted = spokes.map((spoke) => spoke.with(axis, spoke[axis] - 1n));
    computeCoordinates(shifted, faces).forEach((value, i) => {
      entries[4 * i + 1 + axis] = Number(value - values[i]) * unit * scale;
    });
  }
  return entries;
}
