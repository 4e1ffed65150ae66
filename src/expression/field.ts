/** Coefficients: what the user gives, and how it is evaluated at many points. */
import { formatPoint, PolytopalError, quote } from "../errors.ts";
import { expressionKernels } from "../wasm/generated/expression.ts";
import { Arena } from "../wasm/heap.ts";
import { type Job, runJob } from "../wasm/kernels.ts";
import { constant, equals, type Expression, OPERATIONS, TIME } from "./expression.ts";
import { parseExpression } from "./parse.ts";

/** A function of position and time. In the plane, z is 0. */
export type PointFunction = (x: number, y: number, z: number, t: number) => number;

/** A number, an expression in `x y z t`, or a function of them. */
export type Coefficient = number | string | PointFunction;

/** Values lie strictly between the bounds. */
export interface Range {
  readonly low: number;
  readonly high: number;
  readonly expected: string;
}

export const FINITE: Range = { low: -Infinity, high: Infinity, expected: "finite" };
export const POSITIVE: Range = { low: 0, high: Infinity, expected: "positive and finite" };
export const NOT_NEGATIVE: Range = { low: -Number.MIN_VALUE, high: Infinity, expected: "finite and not negative" };

export interface Field {
  /** The key that errors name. */
  readonly place: string;
  readonly source: Expression | PointFunction;
  readonly range: Range;
  /** For a function that is much quicker on many points at once: the same at flat points of a dimension. */
  readonly batch?: { readonly dimension: number; evaluate(points: Float64Array): Float64Array };
}

export function field(place: string, value: Coefficient | Expression, range: Range = FINITE): Field {
  const source =
    typeof value === "string" ? parseExpression(place, value) : typeof value === "number" ? constant(value) : value;
  return { place, source, range };
}

export function variesInSpace({ source }: Field): boolean {
  return typeof source === "function" || (source.variables & ~(1 << TIME)) !== 0;
}

/** A function counts as varying. */
export function variesInTime({ source }: Field): boolean {
  return typeof source === "function" || (source.variables & (1 << TIME)) !== 0;
}

export function isZero({ source }: Field): boolean {
  return typeof source !== "function" && equals(source, 0);
}

export function expressionOf({ place, source }: Field, purpose: string): Expression {
  if (typeof source !== "function") return source;
  throw new PolytopalError(
    "unsupported",
    `${place} is a function, which cannot be differentiated for ${purpose}; give an expression`,
  );
}

/** Instructions of four integers, with each repeated subexpression computed once. */
function compile(expression: Expression): { code: number[]; constants: number[] } {
  const code: number[] = [];
  const constants: number[] = [];
  const registers = new Map<Expression | string, number>();
  const emit = (e: Expression): number => {
    const known = registers.get(e);
    if (known !== undefined) return known;
    const [a = 0, b = 0, c = 0] = e.operation === "variable" ? [e.value] : e.operands.map(emit);
    const key = `${e.operation} ${a} ${b} ${c} ${e.value}`;
    const register = registers.get(key) ?? constants.push(e.value) - 1;
    if (!registers.has(key)) code.push(OPERATIONS.indexOf(e.operation), a, b, c);
    registers.set(e, register).set(key, register);
    return register;
  };
  emit(expression);
  return { code, constants };
}

/** Points in the heap, as rows of x, y and z that each take a third of the array. */
export interface PointRows {
  readonly rows: Float64Array;
  readonly count: number;
}

/** A field made ready for repeated evaluation. */
export class FieldEvaluator {
  private readonly program: [code: Int32Array | null, constants: Float64Array | null, length: number] = [null, null, 0];
  readonly field: Field;

  constructor(arena: Arena, field: Field) {
    this.field = field;
    if (typeof field.source === "function") return;
    const { code, constants } = compile(field.source);
    this.program = [arena.intsOf(code), arena.doublesOf(constants), constants.length];
  }

  /** For an expression: the job that evaluates it, whose result goes to {@link verify}. */
  job({ rows, count }: PointRows, time: number, values: Float64Array): Job {
    const { low, high } = this.field.range;
    return expressionKernels().evaluateProgram.job(
      ...this.program,
      rows,
      rows.length / 3,
      count,
      time,
      low,
      high,
      values,
    );
  }

  evaluate(points: PointRows, time: number, values: Float64Array): void {
    const { source, range, batch } = this.field;
    if (typeof source !== "function") return this.verify(runJob(this.job(points, time, values)), points, values);
    const { rows, count } = points;
    const length = rows.length / 3;
    if (batch) {
      const { dimension } = batch;
      const flat = Float64Array.from(
        { length: count * dimension },
        (_, k) => rows[(k % dimension) * length + Math.floor(k / dimension)],
      );
      return values.set(batch.evaluate(flat));
    }
    for (let q = 0; q < count; q++) {
      const result: unknown = source(rows[q], rows[length + q], rows[2 * length + q], time);
      const value = typeof result === "number" || typeof result === "boolean" ? Number(result) : NaN;
      if (!(value > range.low && value < range.high)) this.refuse(result, points, q);
      values[q] = value;
    }
  }

  verify(firstBad: number, points: PointRows, values: Float64Array): void {
    if (firstBad >= 0) this.refuse(values[firstBad], points, firstBad);
  }

  private refuse(value: unknown, { rows }: PointRows, q: number): never {
    const point = [0, 1, 2].map((axis) => rows[(axis * rows.length) / 3 + q]);
    const at = variesInSpace(this.field) ? ` at ${formatPoint(point[2] === 0 ? point.slice(0, 2) : point)}` : "";
    throw new PolytopalError(
      "invalid-input",
      `${this.field.place} is ${quote(value)}${at}, and must be ${this.field.range.expected}`,
    );
  }
}

const CHUNK = 4096;

/** Fields at flat points, as [point][field]. */
export function evaluateFields(
  fields: readonly Field[],
  points: ArrayLike<number>,
  dimension: number,
  time = 0,
): Float64Array {
  const total = points.length / dimension;
  const result = new Float64Array(total * fields.length);
  const length = Math.min(total, CHUNK);
  {
    using arena = new Arena();
    const evaluators = fields.map((each) => new FieldEvaluator(arena, each));
    const rows = arena.doubles(3 * length);
    const values = arena.doubles(length);
    for (let start = 0; start < total; start += length) {
      const count = Math.min(length, total - start);
      for (let q = 0; q < count; q++)
        for (let k = 0; k < dimension; k++) rows[k * length + q] = points[(start + q) * dimension + k];
      evaluators.forEach((evaluator, f) => {
        evaluator.evaluate({ rows, count }, time, values);
        for (let q = 0; q < count; q++) result[(start + q) * fields.length + f] = values[q];
      });
    }
  }
  return result;
}
