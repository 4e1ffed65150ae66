/** How loads follow the load factor t, and the values that t takes. */
import { formatPoint, PolytopalError } from "../../errors.ts";
import { multiply, TIME, variable } from "../../expression/expression.ts";
import type { Field, PointFunction } from "../../expression/field.ts";
import { subsample } from "../../lists.ts";
import { either, finite, group, integer, listOf, optional, type Shape } from "../../options.ts";
import type { Model } from "../model.ts";
import { changesWithTime, dependsOnTime, type FieldDomain } from "../time-dependence.ts";

/** A part of a load path: on to a load factor, in equal steps. */
export interface LoadLeg {
  readonly to: number;
  /** Default 1. */
  readonly steps?: number;
}

export interface StaticOptions {
  /**
   * For nonlinear solids: the number of equal steps in which the load factor t goes from 0 to 1 (default 10), or the path
   * that it takes from 0, such as `[{ to: 1, steps: 20 }, 0.5, 0]`. A step that fails is cut back.
   */
  readonly steps?: number | readonly (number | LoadLeg)[];
}

const count = integer(1, 100_000),
  leg: Shape<LoadLeg> = { to: finite, steps: optional(count) };
export const staticShape: Shape<StaticOptions> = {
  steps: optional(
    either(
      "a whole number from 1 to 100000, or a list of load factors",
      count,
      listOf(either("a load factor, or { to, steps }", finite, group(leg)), 1),
    ),
  ),
};

/** The load factor at the end of each step. */
export function loadFactors(steps: StaticOptions["steps"] = 10): number[] {
  const legs =
    typeof steps === "number"
      ? [{ to: 1, steps }]
      : steps.map((each): LoadLeg => (typeof each === "number" ? { to: each } : each));
  return legs.flatMap(({ to, steps: n = 1 }, k) => {
    const from = legs[k - 1]?.to ?? 0;
    return Array.from({ length: n }, (_, i) => (i + 1 === n ? to : from + ((to - from) * (i + 1)) / n));
  });
}

/** How many of a path's load factors a function is sampled at. */
const MAX_SAMPLE_TIMES = 16;

/** A function that no sample showed to depend on t, times t. It is an error if it does so elsewhere. */
function rampFunction(optionPath: string, source: PointFunction): PointFunction {
  return (x, y, z, t) => {
    const value = source(x, y, z, t);
    if (value === source(x, y, z, 0) || !changesWithTime(source, [x, y, z], t)) return t * value;
    throw new PolytopalError(
      "invalid-input",
      `${optionPath} depends on t only in places, such as ${formatPoint([x, y, z])}, so it is unclear whether t should scale it; declare it as (x, y, z, t)`,
    );
  };
}

/**
 * The model whose loads and prescribed values are those at the load factor t. A load is multiplied by t unless it has a t
 * of its own, as a function has if it declares four parameters or changes along the path of `factors`.
 */
export function withRampedLoads(model: Model, factors: readonly number[]): Model {
  const times = subsample(factors, MAX_SAMPLE_TIMES).flatMap((t) => [t, 0.618 * t]);
  const ramp = (load: Field, domain: FieldDomain): Field => {
    const { source } = load;
    const isDeclared = typeof source === "function" && source.length >= 4;
    if (isDeclared || dependsOnTime(load, model.basis.mesh, domain, times)) return load;
    return {
      ...load,
      source: typeof source === "function" ? rampFunction(load.place, source) : multiply(variable(TIME), source),
    };
  };
  const {
    equation,
    boundary: { supports, terms, pointLoads },
  } = model;
  return {
    ...model,
    equation: equation.withScaledLoads?.((load, cells) => ramp(load, { cells })) ?? equation,
    boundary: {
      supports: supports.map((support) => ({
        ...support,
        values: support.values.map((value) => value && ramp(value, support)),
      })),
      pointLoads: pointLoads.map((load) => ({ ...load, values: load.values.map((value) => ramp(value, load)) })),
      terms: terms.map((term) => {
        // The first field of an elastic bed is its stiffness.
        const fields = term.form.fields.map((each, k) => (term.isGrounding && k === 0 ? each : ramp(each, term)));
        return { ...term, form: { ...term.form, fields } };
      }),
    },
  };
}
