// Evaluates a compiled expression over many points, one instruction for a whole block of them at a time.
import { Doubles, Ints } from "../dense/arrays";
import { scratch } from "../dense/scratch";
import { add, below, div, mul, neg, root, splat, sub, where } from "../dense/simd";

/** In the order of OPERATIONS in src/expression/expression.ts. */
const enum Operation {
  Constant,
  Variable,
  Add,
  Subtract,
  Multiply,
  Divide,
  Negate,
  Sqrt,
  Abs,
  Min,
  Max,
  Floor,
  Ceil,
  Less,
  LessOrEqual,
  Equal,
  Select,
  Power,
  Atan2,
  Exp,
  Log,
  Sin,
  Cos,
  Tan,
  Asin,
  Acos,
  Atan,
  Sinh,
  Cosh,
  Tanh,
}

const BLOCK = 64;
const TIME = 3;

function truth(holds: v128): v128 {
  return v128.and(holds, splat(1));
}

/** @inline */
function onPairs(operation: Operation, a: v128, b: v128, c: v128): v128 {
  switch (operation) {
    case Operation.Subtract:
      return sub(a, b);
    case Operation.Divide:
      return div(a, b);
    case Operation.Negate:
      return neg(a);
    case Operation.Sqrt:
      return root(a);
    case Operation.Abs:
      return f64x2.abs(a);
    case Operation.Min:
      return f64x2.min(a, b);
    case Operation.Max:
      return f64x2.max(a, b);
    case Operation.Floor:
      return f64x2.floor(a);
    case Operation.Ceil:
      return f64x2.ceil(a);
    case Operation.Less:
      return truth(below(a, b));
    case Operation.LessOrEqual:
      return truth(f64x2.le(a, b));
    case Operation.Equal:
      return truth(f64x2.eq(a, b));
    default:
      return where(f64x2.ne(a, splat(0)), b, c);
  }
}

function onNumbers(operation: Operation, a: f64, b: f64): f64 {
  switch (operation) {
    case Operation.Power:
      return Math.pow(a, b);
    case Operation.Atan2:
      return Math.atan2(a, b);
    case Operation.Exp:
      return Math.exp(a);
    case Operation.Log:
      return Math.log(a);
    case Operation.Sin:
      return Math.sin(a);
    case Operation.Cos:
      return Math.cos(a);
    case Operation.Tan:
      return Math.tan(a);
    case Operation.Asin:
      return Math.asin(a);
    case Operation.Acos:
      return Math.acos(a);
    case Operation.Atan:
      return Math.atan(a);
    case Operation.Sinh:
      return Math.sinh(a);
    case Operation.Cosh:
      return Math.cosh(a);
    default:
      return Math.tanh(a);
  }
}

function apply(operation: Operation, result: Doubles, a: Doubles, b: Doubles, c: Doubles, count: i32): void {
  if (operation == Operation.Add) for (let q = 0; q < count; q += 2) result.setPair(q, add(a.pair(q), b.pair(q)));
  else if (operation == Operation.Multiply)
    for (let q = 0; q < count; q += 2) result.setPair(q, mul(a.pair(q), b.pair(q)));
  else if (operation < Operation.Power)
    for (let q = 0; q < count; q += 2) result.setPair(q, onPairs(operation, a.pair(q), b.pair(q), c.pair(q)));
  else for (let q = 0; q < count; q++) result[q] = onNumbers(operation, a[q], b[q]);
}

/**
 * Instruction i is an operation and three operands, and its result is register i; the last one is the answer.
 * Points are [x, y, z][point], in rows of the given length. Returns the first point whose value is not strictly between
 * the bounds, or −1.
 */
export function evaluateProgram(
  code: Ints,
  constants: Doubles,
  length: i32,
  points: Doubles,
  rowLength: i32,
  count: i32,
  time: f64,
  low: f64,
  high: f64,
  values: Doubles,
): i32 {
  const registers = scratch(length * BLOCK),
    answer = registers.from((length - 1) * BLOCK);
  for (let start = 0; start < count; start += BLOCK) {
    const size = min(BLOCK, count - start);
    for (let i = 0; i < length; i++) {
      const operation = code[4 * i],
        operand = code[4 * i + 1],
        result = registers.from(i * BLOCK);
      if (operation == Operation.Constant) {
        if (start == 0) result.fill(BLOCK, constants[i]);
      } else if (operation != Operation.Variable) {
        apply(
          operation,
          result,
          registers.from(operand * BLOCK),
          registers.from(code[4 * i + 2] * BLOCK),
          registers.from(code[4 * i + 3] * BLOCK),
          size,
        );
      } else if (operand == TIME) result.fill(size, time);
      else result.copy(points.from(operand * rowLength + start), size);
    }
    values.from(start).copy(answer, size);
    for (let q = 0; q < size; q++) if (!(answer[q] > low && answer[q] < high)) return start + q;
  }
  return -1;
}
