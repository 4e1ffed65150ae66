/** Published results as data, which the tests check and `npm run validate` prints. Each paper is a `*.paper.ts` here. */

export interface Row {
  readonly result: string;
  /** The figure that is expected, with where it comes from if not from the paper. */
  readonly published: string;
  readonly ours: number;
  readonly holds: boolean;
}

export interface Experiment {
  readonly name: string;
  /** Those that take more than a second run in `npm run test:long`. */
  readonly isSlow?: boolean;
  run(): Row[];
}

export interface Paper {
  /** Authors and year, then the title. */
  readonly citation: string;
  /** Misprints that our code departs from, and other notes on the comparison. */
  readonly notes?: readonly string[];
  readonly experiments: readonly Experiment[];
}

export const show = (value: number) =>
  value !== 0 && (Math.abs(value) < 1e-2 || Math.abs(value) >= 1e6)
    ? Number(value.toPrecision(4)).toExponential()
    : String(Number(value.toPrecision(6)));

const noted = (text: string, note?: string) => (note ? `${text} (${note})` : text);

/** Within a relative tolerance. */
export function near(result: string, ours: number, published: number, tolerance: number, note?: string): Row {
  const margin = tolerance >= 1e-4 ? `${Number((100 * tolerance).toPrecision(3))}%` : `${show(tolerance)} of it`;
  return {
    result,
    published: noted(`${show(published)} ± ${margin}`, note),
    ours,
    holds: Math.abs(ours - published) <= tolerance * Math.abs(published),
  };
}

export function below(result: string, ours: number, bound: number, note?: string): Row {
  return { result, published: noted(`below ${show(bound)}`, note), ours, holds: ours < bound };
}

export function above(result: string, ours: number, bound: number, note?: string): Row {
  return { result, published: noted(`above ${show(bound)}`, note), ours, holds: ours > bound };
}

/** The least-squares slope of log error against log size, within a margin. */
export function rate(result: string, sizes: number[], errors: number[], published: number, margin = 0.15): Row {
  const x = sizes.map(Math.log),
    mean = x.reduce((a, b) => a + b) / x.length;
  const ours =
    x.reduce((sum, each, i) => sum + (each - mean) * Math.log(errors[i]), 0) /
    x.reduce((sum, each) => sum + (each - mean) ** 2, 0);
  return {
    result,
    published: `${published} ± ${margin}`,
    ours: Number(ours.toFixed(3)),
    holds: Math.abs(ours - published) <= margin,
  };
}
