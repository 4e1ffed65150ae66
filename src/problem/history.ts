/** What an analysis in time gives out as it goes: frames for a series, and the probes' curves. */
import { formatPoint } from "../errors.ts";
import type { Dataset } from "../mesh/dataset.ts";
import { integer, type Option, optional } from "../options.ts";
import type { Chart } from "../plot/chart.ts";
import type { Context } from "./analysis.ts";

export interface HistoryOptions {
  /** A series gets the first step, the last, and every multiple of this. Default 1. */
  readonly every?: number;
}

export const everyOption: Option = optional(integer(1));

/** Longer runs are thinned to this many points a curve, so that memory does not grow with the steps. */
const MOST_POINTS = 4000;

export class History {
  private readonly curves: [time: number, value: number][][];
  private readonly context: Context;
  private readonly names: readonly string[];
  private readonly every: number;

  constructor(context: Context, names: readonly string[], every = 1) {
    this.context = context;
    this.names = names;
    this.every = every;
    this.curves = names.map(() => []);
  }

  /** `values` gives one for each curve. */
  record(step: number, steps: number, time: number, values: () => ArrayLike<number>, dataset: () => Dataset): void {
    const isDue = (stride: number): boolean => step % stride === 0 || step === steps;
    if (this.curves.length > 0 && isDue(Math.ceil(steps / MOST_POINTS)))
      Array.from(values(), (value, k) => this.curves[k].push([time, value]));
    if (isDue(this.every)) this.context.onFrame?.(time, dataset());
  }

  chart(yLabel: string): Chart | undefined {
    if (this.curves.length === 0) return undefined;
    return { xLabel: "time", yLabel, series: this.curves.map((points, k) => ({ name: this.names[k], points })) };
  }
}

/** The names of the probes' curves, with one for each component. */
export function probeNames(probes: Float64Array, dimension: number, components: number): string[] {
  return Array.from({ length: (probes.length / dimension) * components }, (_, k) => {
    const first = Math.floor(k / components) * dimension;
    return `${components > 1 ? `${"xyz"[k % components]} at ` : ""}${formatPoint(probes.subarray(first, first + dimension))}`;
  });
}
