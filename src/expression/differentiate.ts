import {
  add,
  apply,
  constant,
  divide,
  type Expression,
  multiply,
  negate,
  ONE,
  power,
  select,
  subtract,
  ZERO,
} from "./expression.ts";

const square = (a: Expression): Expression => multiply(a, a);

/** The derivative of e from those of its operands. */
function chainRule(e: Expression, [da, db, dc]: Expression[]): Expression {
  const [a, b] = e.operands;
  switch (e.operation) {
    case "variable":
      return ONE;
    case "add":
      return add(da, db);
    case "subtract":
      return subtract(da, db);
    case "multiply":
      return add(multiply(da, b), multiply(a, db));
    case "divide":
      return divide(subtract(da, multiply(e, db)), b);
    case "negate":
      return negate(da);
    case "sqrt":
      return divide(da, add(e, e));
    case "abs":
      return select(apply("less", a, ZERO), negate(da), da);
    case "min":
      return select(apply("less", b, a), db, da);
    case "max":
      return select(apply("less", a, b), db, da);
    case "select":
      return select(a, db, dc);
    case "power":
      return add(multiply(multiply(b, power(a, subtract(b, ONE))), da), multiply(multiply(e, apply("log", a)), db));
    case "atan2":
      return divide(subtract(multiply(b, da), multiply(a, db)), add(square(a), square(b)));
    case "exp":
      return multiply(e, da);
    case "log":
      return divide(da, a);
    case "sin":
      return multiply(apply("cos", a), da);
    case "cos":
      return negate(multiply(apply("sin", a), da));
    case "tan":
      return multiply(add(ONE, square(e)), da);
    case "asin":
      return divide(da, apply("sqrt", subtract(ONE, square(a))));
    case "acos":
      return negate(divide(da, apply("sqrt", subtract(ONE, square(a)))));
    case "atan":
      return divide(da, add(ONE, square(a)));
    case "sinh":
      return multiply(apply("cosh", a), da);
    case "cosh":
      return multiply(apply("sinh", a), da);
    case "tanh":
      return multiply(subtract(ONE, square(e)), da);
    default:
      return constant(0);
  }
}

/** The derivative by variable 0, 1, 2 or 3, for x, y, z or t. Steps count as flat. */
export function differentiate(expression: Expression, by: number): Expression {
  const known = new Map<Expression, Expression>();
  const derive = (e: Expression): Expression => {
    if (!(e.variables & (1 << by))) return ZERO;
    const derivative = known.get(e) ?? chainRule(e, e.operands.map(derive));
    known.set(e, derivative);
    return derivative;
  };
  return derive(expression);
}
