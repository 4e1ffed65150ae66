/** Interval arithmetic (Moore 1966): bounds of an expression over a box, up to round-off. */
import type { Expression, Operation } from "./expression.ts";

export type Interval = readonly [low: number, high: number];

const span = (a: number, b: number): Interval => [Math.min(a, b), Math.max(a, b)];
const clamp = ([low, high]: Interval, min: number, max: number): Interval => [Math.max(low, min), Math.min(high, max)];
const containsZero = ([low, high]: Interval): boolean => low <= 0 && high >= 0;
const mapMonotonic = (f: (x: number) => number, [low, high]: Interval): Interval => span(f(low), f(high));
const boundTruth = (isAlways: boolean, isPossible: boolean): Interval => [Number(isAlways), Number(isPossible)];
const boundMagnitude = (a: Interval): Interval =>
  containsZero(a) ? [0, Math.max(-a[0], a[1])] : mapMonotonic(Math.abs, a);
/** Infinity stands for a large finite number, so its product with 0 is 0. */
const multiply = (a: number, b: number): number => a * b || 0;

/** For an f that is monotonic in each argument. */
function mapCorners(f: (a: number, b: number) => number, a: Interval, b: Interval): Interval {
  const corners = [f(a[0], b[0]), f(a[0], b[1]), f(a[1], b[0]), f(a[1], b[1])];
  return [Math.min(...corners), Math.max(...corners)];
}

/** Whether `phase` plus some multiple of `period` lies in the interval. */
function containsPhase([low, high]: Interval, phase: number, period: number): boolean {
  return phase + period * Math.ceil((low - phase) / period) <= high;
}

/** For the sine or cosine, which has a maximum at `peak`. */
function boundWave(f: (x: number) => number, a: Interval, peak: number): Interval {
  const [low, high] = mapMonotonic(f, a);
  return [containsPhase(a, peak + Math.PI, 2 * Math.PI) ? -1 : low, containsPhase(a, peak, 2 * Math.PI) ? 1 : high];
}

function boundPower(base: Interval, exponent: Interval): Interval {
  const [n] = exponent;
  if (n !== exponent[1] || !Number.isInteger(n)) return mapCorners(Math.pow, clamp(base, 0, Infinity), exponent);
  if (n % 2 === 0) return mapCorners(Math.pow, boundMagnitude(base), exponent);
  return n < 0 && containsZero(base) ? [-Infinity, Infinity] : mapCorners(Math.pow, base, exponent);
}

function boundOperation(
  operation: Exclude<Operation, "constant" | "variable">,
  a: Interval,
  b: Interval,
  c: Interval,
): Interval {
  switch (operation) {
    case "add":
      return [a[0] + b[0], a[1] + b[1]];
    case "subtract":
      return [a[0] - b[1], a[1] - b[0]];
    case "multiply": {
      // One interval object stands for one value, whose square is not negative.
      if (a !== b) return mapCorners(multiply, a, b);
      const [low, high] = boundMagnitude(a);
      return [low * low, high * high];
    }
    case "divide":
      return containsZero(b) ? [-Infinity, Infinity] : mapCorners(multiply, a, [1 / b[0], 1 / b[1]]);
    case "negate":
      return [-a[1], -a[0]];
    case "abs":
      return boundMagnitude(a);
    case "min":
    case "max":
      return [Math[operation](a[0], b[0]), Math[operation](a[1], b[1])];
    case "less":
      return boundTruth(a[1] < b[0], a[0] < b[1]);
    case "lessOrEqual":
      return boundTruth(a[1] <= b[0], a[0] <= b[1]);
    case "equal":
      return boundTruth(a[0] === b[1] && a[1] === b[0], a[0] <= b[1] && b[0] <= a[1]);
    case "select":
      if (!containsZero(a)) return b;
      return a[0] === a[1] ? c : [Math.min(b[0], c[0]), Math.max(b[1], c[1])];
    case "power":
      return boundPower(a, b);
    case "atan2":
      return containsZero(a) && b[0] <= 0 ? [-Math.PI, Math.PI] : mapCorners(Math.atan2, a, b);
    case "sqrt":
    case "log":
      return mapMonotonic(Math[operation], clamp(a, 0, Infinity));
    case "asin":
    case "acos":
      return mapMonotonic(Math[operation], clamp(a, -1, 1));
    case "sin":
      return boundWave(Math.sin, a, Math.PI / 2);
    case "cos":
      return boundWave(Math.cos, a, 0);
    case "tan":
      return containsPhase(a, Math.PI / 2, Math.PI) ? [-Infinity, Infinity] : mapMonotonic(Math.tan, a);
    case "cosh":
      return mapMonotonic(Math.cosh, boundMagnitude(a));
    case "floor":
    case "ceil":
    case "exp":
    case "atan":
    case "sinh":
    case "tanh":
      return mapMonotonic(Math[operation], a);
  }
}

/** Returns a function that bounds `expression` wherever it is defined, from the intervals of x, y, z and t. */
export function compileBounds(expression: Expression): (variables: readonly Interval[]) => Interval {
  const registers = new Map<Expression, number>();
  const instructions: [node: Expression, operands: number[]][] = [];
  const emit = (node: Expression): number =>
    registers.get(node) ?? registers.set(node, instructions.push([node, node.operands.map(emit)]) - 1).size - 1;
  const output = emit(expression);
  const results = instructions.map(([{ value }]): Interval => [value, value]);
  return (variables) => {
    for (let register = 0; register <= output; register++) {
      const [{ operation, value }, operands] = instructions[register];
      if (operation === "constant") continue;
      const result =
        operation === "variable"
          ? variables[value]
          : boundOperation(operation, results[operands[0]], results[operands[1] ?? 0], results[operands[2] ?? 0]);
      results[register] = result[0] <= result[1] ? result : [-Infinity, Infinity];
    }
    return results[output];
  };
}
