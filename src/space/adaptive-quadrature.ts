/** Integrals of the user's data with an error bound, which do not depend on the element or on how fine the mesh is. */
import { evaluateFields, type Field, variesInSpace } from "../expression/field.ts";
import { minus, norm, plus, type Vector } from "../geometry/vector.ts";
import type { Simplex } from "../mesh/simplices.ts";
import { lineRule, triangleRule } from "./rules.ts";
import { tetrahedronRule } from "./solid-rules.ts";

/** A running sum of integrals. */
export interface Integral {
  value: number;
  /** The integral of the absolute value. */
  magnitude: number;
  /** A bound on the error in `value`. */
  error: number;
  /** A simplex with a larger error is split. */
  readonly tolerance: number;
}

export interface Integrand {
  /** Of the simplices. */
  readonly dimension: number;
  readonly fields: readonly Field[];
  /** Returns the value at a point from those of `fields`. By default it is the first of them. */
  combine?(values: Float64Array, normal: Vector): number;
}

export type Summand = readonly [simplex: Simplex, integral: Integral];

/** Simplices are split to at least this resolution, so that a feature far smaller than a cell is found. */
const MIN_SIMPLEX_COUNT = 4096;
const MAX_SPLIT_COUNT = 30_000;
const BATCH_SIZE = 1024;
/** An edge is split off center, so that no new quadrature point hits a singularity at a round coordinate. */
const SPLIT_FRACTION = 0.4817;
/** The control rule's outer points lie at this fraction of the way from the centroid to the vertices. */
const OUTER_FRACTION = 0.9999;
/** At a jump, the error of the Gauss rule is at most about this multiple of its difference from the control rule. */
const SAFETY_FACTOR = 3;

interface RulePoint {
  readonly barycentric: readonly number[];
  readonly weight: number;
  readonly controlWeight: number;
}

/** Returns a Gauss rule of degree 5, and a control rule of degree 2 whose points any straight jump separates. */
function createRule(dimension: number): RulePoint[] {
  const { weights, coordinates } = [lineRule, triangleRule, tetrahedronRule][dimension - 1](5);
  const rule = weights.map((weight, q) => {
    const point = coordinates.map((axis) => axis[q]);
    return { barycentric: [point.reduce((rest, x) => rest - x, 1), ...point], weight, controlWeight: 0 };
  });
  const centroid = new Array<number>(dimension + 1).fill(1 / (dimension + 1));
  const outerWeight = 1 / ((dimension + 2) * OUTER_FRACTION ** 2);
  rule.push({ barycentric: centroid, weight: 0, controlWeight: 1 - outerWeight });
  centroid.forEach((x, vertex) => {
    const barycentric = centroid.map((_, k) => x + OUTER_FRACTION * (Number(k === vertex) - x));
    rule.push({ barycentric, weight: 0, controlWeight: x * outerWeight });
  });
  return rule;
}

/** Returns the two parts of a simplex across its longest edge, or none if that edge is near round-off. */
function bisectSimplex({ points, measure, normal }: Simplex): Simplex[] {
  let longest = { length: 0, start: 0, end: 0 };
  for (let start = 1; start < points.length; start++) {
    for (let end = 0; end < start; end++) {
      const length = norm(minus(points[start], points[end]));
      if (length > longest.length) longest = { length, start, end };
    }
  }
  const { length, start, end } = longest;
  if (length < 1e-9 * norm(points[start])) return [];
  const point = plus(points[start], minus(points[end], points[start]), SPLIT_FRACTION);
  return [
    { points: points.with(end, point), measure: SPLIT_FRACTION * measure, normal },
    { points: points.with(start, point), measure: (1 - SPLIT_FRACTION) * measure, normal },
  ];
}

function evaluateBatch(batch: readonly Summand[], rule: readonly RulePoint[], { fields }: Integrand): Float64Array {
  const coordinates = new Float64Array(3 * batch.length * rule.length);
  let offset = 0;
  for (const [{ points }] of batch) {
    for (const { barycentric } of rule) {
      for (let a = 0; a < points.length; a++)
        for (let k = 0; k < 3; k++) coordinates[offset + k] += barycentric[a] * points[a][k];
      offset += 3;
    }
  }
  return evaluateFields(fields, coordinates, 3);
}

/** Adds the integral over each simplex to the sum that comes with it. `totalMeasure` is that of all of them. */
export function integrateAdaptively(summands: Iterator<Summand>, totalMeasure: number, integrand: Integrand): void {
  const { fields, combine, dimension } = integrand;
  const rule = createRule(dimension);
  const maxMeasure = fields.some(variesInSpace) ? totalMeasure / MIN_SIMPLEX_COUNT : Infinity;
  let splitCount = 0;
  let children: Summand[] = [];
  const addBatch = (batch: readonly Summand[]): void => {
    const data = evaluateBatch(batch, rule, integrand);
    let offset = 0;
    for (const [simplex, integral] of batch) {
      const { measure, normal = [] } = simplex;
      let value = 0;
      let magnitude = 0;
      let control = 0;
      for (const { weight, controlWeight } of rule) {
        const sample = combine ? combine(data.subarray(offset, offset + fields.length), normal) : data[offset];
        offset += fields.length;
        value += measure * weight * sample;
        magnitude += measure * weight * Math.abs(sample);
        control += measure * controlWeight * sample;
      }
      const error = SAFETY_FACTOR * Math.abs(value - control);
      const isResolved = error <= integral.tolerance && Math.abs(measure) <= maxMeasure;
      const parts = isResolved || splitCount >= MAX_SPLIT_COUNT ? [] : bisectSimplex(simplex);
      for (const part of parts) children.push([part, integral]);
      if (parts.length > 0) {
        splitCount++;
      } else {
        integral.value += value;
        integral.magnitude += magnitude;
        integral.error += error;
      }
    }
  };
  // Level by level, so that the splits are spread over all simplices that need them.
  let level = Iterator.from(summands);
  do {
    children = [];
    let batch: Summand[] = [];
    for (const summand of level) {
      batch.push(summand);
      if (batch.length < BATCH_SIZE) continue;
      addBatch(batch);
      batch = [];
    }
    addBatch(batch);
    level = children.values();
  } while (children.length > 0);
}
