import { formatPoint, PolytopalError, quote, refuse } from "../errors.ts";
import { dimensionOf, flatten, pick, type Points } from "../geometry/points.ts";
import {
  check,
  checked,
  either,
  finite,
  integer,
  oneOf,
  optional,
  points as pointsOption,
  type Shape,
} from "../options.ts";
import { withGradients, withLaplacians } from "./coefficients.ts";
import type { Engine, NaturalWeights } from "./engine.ts";
import { gridShape, type SampledGrid, sampleGrid, type SampleGridOptions } from "./grid.ts";
import { triangulateSites } from "./hull.ts";
import { PlaneEngine } from "./plane.ts";
import { blendOption, type Interpolant, interpolantOption, laplaceShare } from "./scheme.ts";
import { distinctRows, distinctSites, type Sites } from "./sites.ts";
import { SolidEngine } from "./solid.ts";

export interface InterpolatorOptions {
  /** Default `sibson` in the plane. In space there is only `laplace`. */
  readonly method?: Interpolant;
  /** For `sibson`: the share of Laplace coordinates that is mixed in, from 0 to 1. */
  readonly blend?: number;
  /** For `laplace` in the plane: 2 corrects the values by their discrete Laplacian. Default 1. */
  readonly order?: number;
  /** For `farin`: the gradient at each site, [site][field][axis]. By default they are estimated from the values. */
  readonly gradients?: Points;
  /**
   * What a point outside the sites' convex hull gives: an `error`, `nan`, the result at the `nearest` point of the
   * hull, or a number. By default an error, and NaN in a grid.
   */
  readonly outside?: "error" | "nan" | "nearest" | number;
  /** For flat sites. Default 2. */
  readonly dimension?: number;
}

const shape: Shape<InterpolatorOptions> = {
  method: interpolantOption,
  blend: blendOption,
  order: optional(integer(1, 2)),
  gradients: optional(pointsOption),
  outside: optional(either('"error", "nan", "nearest" or a finite number', oneOf("error", "nan", "nearest"), finite)),
  dimension: optional(integer(2, 3)),
};

/** A flat table with a row for each site. */
function tableOf(place: string, given: Points, rows: number): Float64Array {
  check(place, pointsOption, given);
  const width = dimensionOf(given) ?? given.length / rows;
  if (!(width >= 1 && Number.isInteger(width)) || (dimensionOf(given) && given.length !== rows))
    refuse(`${place} has ${given.length} entries, but there are ${rows} sites`);
  const table = new Float64Array(rows * width),
    isNested = dimensionOf(given) !== undefined;
  for (let i = 0; i < table.length; i++) {
    const row = Math.floor(i / width),
      list = (isNested ? given[row] : given) as ArrayLike<number> | undefined,
      value = list?.[isNested ? i % width : i];
    if (isNested && list?.length !== width) refuse(`${place}[${row}] must have ${width} numbers, not ${quote(list)}`);
    if (value === undefined || !Number.isFinite(value))
      refuse(`${place}[${isNested ? row : i}] holds ${quote(value)}, which is no finite number`);
    table[i] = value;
  }
  return table;
}

function checkMethod({ method, order, gradients, outside }: InterpolatorOptions, dimension: number): Interpolant {
  const chosen = method ?? (dimension === 3 ? "laplace" : "sibson");
  if (order !== undefined && chosen !== "laplace") refuse(`interpolator.order applies to laplace, not to ${chosen}`);
  if (gradients && chosen !== "farin") refuse(`interpolator.gradients applies to farin, not to ${chosen}`);
  const planeOnly =
    chosen !== "laplace" ? chosen : order === 2 ? "order 2" : outside === "nearest" && 'outside: "nearest"';
  if (dimension === 3 && planeOnly)
    throw new PolytopalError(
      "unsupported",
      `${planeOnly} needs sites in the plane; in space there is laplace of order 1`,
    );
  return chosen;
}

/** Scattered data as a function. Points go in nested or flat, and results come back flat, point by point. */
export class Interpolator {
  readonly dimension: number;
  /** The number of values at each site. */
  readonly fields: number;
  readonly #sites: Sites;
  readonly #engine: Engine;
  readonly #outside: InterpolatorOptions["outside"];

  /** @internal `name` names some sites in errors. */
  constructor(
    sites: Points,
    values: Points,
    options: InterpolatorOptions,
    name = (numbers: number[]): string => `sites ${numbers.join(" and ")}`,
  ) {
    const {
      gradients,
      outside,
      dimension = dimensionOf(sites) === 3 ? 3 : 2,
    } = checked("interpolator", shape, options);
    const method = checkMethod(options, dimension),
      blend = laplaceShare("interpolator", method, options.blend);
    const distinct = (this.#sites = distinctSites(flatten("sites", sites, dimension), dimension)),
      { points, bounds, firsts } = distinct;
    const data = distinctRows(distinct, tableOf("values", values, firsts.length), "values", name);
    const fields = (this.fields = data.length / distinct.numbers.length);
    const slopes =
      gradients && distinctRows(distinct, tableOf("gradients", gradients, firsts.length), "gradients", name);
    if (slopes && slopes.length !== 2 * data.length)
      refuse(`gradients must have ${2 * fields} numbers for each site, not ${(fields * slopes.length) / data.length}`);
    this.dimension = dimension;
    this.#outside = outside;
    if (dimension === 3) {
      this.#engine = new SolidEngine(points, bounds, data, fields);
      return;
    }
    const mesh = triangulateSites(points, bounds),
      functions = method === "farin" ? "farin" : options.order === 2 ? "secondOrder" : "plain";
    const coefficients =
      functions === "plain"
        ? data
        : functions === "farin"
          ? withGradients(mesh, data, fields, slopes)
          : withLaplacians(mesh, data, fields);
    this.#engine = new PlaneEngine({ mesh, functions, blend }, bounds, coefficients, fields, outside === "nearest");
  }

  /** [point][field] */
  evaluate(points: Points): Float64Array {
    return this.#derive(this.#flat(points), 0);
  }

  /** [point][field][axis]. Where the gradient jumps, as at a site unless the method is `farin`, it is a limit from one side. */
  gradient(points: Points): Float64Array {
    return this.#derive(this.#flat(points), 1);
  }

  /** [point][field][xx, yy, xy], in the plane. Only that of `farin` is bounded near the sites. */
  hessian(points: Points): Float64Array {
    if (this.dimension === 3) throw new PolytopalError("unsupported", "Hessians need sites in the plane");
    return this.#derive(this.#flat(points), 2);
  }

  /** The natural-neighbour coordinates of each point; for `farin`, Sibson's. Of repeated sites, the first is named. */
  weights(points: Points): NaturalWeights {
    const flat = this.#flat(points),
      weights = this.#engine.weights(flat),
      { offsets, sites } = weights;
    const outside = offsets.findIndex((offset, i) => offset === offsets[i + 1]);
    if (outside >= 0 && (this.#outside ?? "error") === "error") throw this.#outsideError(flat, outside);
    return { ...weights, sites: sites.map((site) => this.#sites.numbers[site]) };
  }

  /** The values on a whole regular grid. */
  grid(options: SampleGridOptions): SampledGrid {
    return sampleGrid(checked("grid", gridShape, options), this.#sites.bounds, this.fields, (points) =>
      this.#derive(points, 0, "nan"),
    );
  }

  /** A flat array that is fit for use is not copied. */
  #flat(points: Points): Float64Array {
    if (!(points instanceof Float64Array) || points.length % this.dimension !== 0)
      return flatten("points", points, this.dimension);
    for (let i = 0; i < points.length; i++)
      if (!Number.isFinite(points[i])) return flatten("points", points, this.dimension);
    return points;
  }

  #derive(points: Float64Array, derivative: number, fallback: "error" | "nan" = "error"): Float64Array {
    const [results, hasOutside] = this.#engine.evaluate(points, derivative),
      outside = this.#outside ?? fallback;
    if (!hasOutside || outside === "nan") return results;
    if (typeof outside === "number")
      return results.map((value) => (Number.isNaN(value) ? (derivative ? 0 : outside) : value));
    throw this.#outsideError(
      points,
      (results.findIndex(Number.isNaN) * points.length) / (this.dimension * results.length),
    );
  }

  #outsideError(points: Float64Array, i: number): PolytopalError {
    const point = formatPoint(pick(points, this.dimension, [i]));
    return new PolytopalError(
      "invalid-input",
      `points[${i}]: ${point} is outside the convex hull of the sites; choose what it gives with the option outside`,
    );
  }
}

/** Natural-neighbour interpolation of scattered data. `values` has a number for each site, or a list of fields for each. */
export function interpolator(sites: Points, values: Points, options: InterpolatorOptions = {}): Interpolator {
  return new Interpolator(sites, values, options);
}
