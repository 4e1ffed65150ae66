/** Expressions as graphs of a few primitive operations, simplified as they are built. */

/** In the order of Operation in assembly/expression/machine.ts. */
export const OPERATIONS = [
  "constant",
  "variable",
  "add",
  "subtract",
  "multiply",
  "divide",
  "negate",
  "sqrt",
  "abs",
  "min",
  "max",
  "floor",
  "ceil",
  "less",
  "lessOrEqual",
  "equal",
  "select",
  "power",
  "atan2",
  "exp",
  "log",
  "sin",
  "cos",
  "tan",
  "asin",
  "acos",
  "atan",
  "sinh",
  "cosh",
  "tanh",
] as const;
export type Operation = (typeof OPERATIONS)[number];

export interface Expression {
  readonly operation: Operation;
  readonly operands: readonly Expression[];
  /** A constant's value, or a variable's index. */
  readonly value: number;
  /** Bit i is set if variable i occurs. */
  readonly variables: number;
}

export const VARIABLES = ["x", "y", "z", "t"] as const;
export const TIME = 3;

export function constant(value: number): Expression {
  return { operation: "constant", operands: [], value, variables: 0 };
}

export function variable(index: number): Expression {
  return { operation: "variable", operands: [], value: index, variables: 1 << index };
}

export const ZERO = constant(0);
export const ONE = constant(1);

export function apply(operation: Operation, ...operands: Expression[]): Expression {
  return { operation, operands, value: 0, variables: operands.reduce((bits, operand) => bits | operand.variables, 0) };
}

const isConstant = (e: Expression): boolean => e.operation === "constant";
export const equals = (e: Expression, value: number): boolean => isConstant(e) && e.value === value;

export function add(a: Expression, b: Expression): Expression {
  if (isConstant(a) && isConstant(b)) return constant(a.value + b.value);
  return equals(a, 0) ? b : equals(b, 0) ? a : apply("add", a, b);
}

export function negate(a: Expression): Expression {
  return isConstant(a) ? constant(0 - a.value) : apply("negate", a);
}

export function subtract(a: Expression, b: Expression): Expression {
  return isConstant(b) ? add(a, negate(b)) : equals(a, 0) ? negate(b) : apply("subtract", a, b);
}

export function multiply(a: Expression, b: Expression): Expression {
  if (isConstant(a) && isConstant(b)) return constant(a.value * b.value);
  if (equals(a, 0) || equals(b, 0)) return ZERO;
  return equals(a, 1) ? b : equals(b, 1) ? a : apply("multiply", a, b);
}

export function divide(a: Expression, b: Expression): Expression {
  if (isConstant(a) && isConstant(b)) return constant(a.value / b.value);
  return equals(a, 0) || equals(b, 1) ? a : apply("divide", a, b);
}

/** Small whole exponents become products, which are many times faster. */
export function power(base: Expression, exponent: Expression): Expression {
  const n = exponent.value;
  if (!isConstant(exponent) || !Number.isInteger(n) || Math.abs(n) > 16)
    return equals(exponent, 0.5) ? apply("sqrt", base) : apply("power", base, exponent);
  if (n <= 0) return n === 0 ? ONE : divide(ONE, power(base, constant(-n)));
  const half = power(base, constant(n >> 1));
  return multiply(multiply(half, half), n & 1 ? base : ONE);
}

export function select(condition: Expression, yes: Expression, no: Expression): Expression {
  return isConstant(yes) && equals(no, yes.value) ? yes : apply("select", condition, yes, no);
}

export function sum(terms: readonly Expression[]): Expression {
  return terms.reduce(add, ZERO);
}
