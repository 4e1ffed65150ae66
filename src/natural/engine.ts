/** The natural neighbours of some points. Point i has the entries from `offsets[i]` to `offsets[i + 1]`; one outside has none. */
export interface NaturalWeights {
  readonly offsets: Int32Array;
  /** The number of each neighbour among the sites. */
  readonly sites: Int32Array;
  /** They are not negative, sum to 1, and average the sites to the point. */
  readonly values: Float64Array;
  /** [entry][axis] */
  readonly gradients: Float64Array;
}

/** What an interpolator asks of its method, in the plane or in space. Points are flat and finite. */
export interface Engine {
  /** Values, gradients or Hessians, with NaN at the points outside, and whether there are any such. */
  evaluate(points: Float64Array, derivative: number): [results: Float64Array, hasOutside: boolean];
  weights(points: Float64Array): NaturalWeights;
}

/** From lists with `width` numbers per entry: a value, then its gradient. */
export function splitEntries(
  offsets: Int32Array,
  sites: Int32Array,
  entries: ArrayLike<number>,
  width: number,
): NaturalWeights {
  const values = new Float64Array(sites.length),
    gradients = new Float64Array((width - 1) * sites.length);
  for (let p = 0; p < sites.length; p++) {
    // Round-off may leave a weight that is 0 just below it.
    values[p] = Math.max(0, entries[width * p]);
    for (let k = 1; k < width; k++) gradients[(width - 1) * p + k - 1] = entries[width * p + k];
  }
  return { offsets, sites, values, gradients };
}
