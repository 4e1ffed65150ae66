import jsepModule from "jsep";
import { PolytopalError, quote, suggest } from "../errors.ts";
import {
  add,
  apply,
  constant,
  divide,
  type Expression,
  multiply,
  negate,
  ONE,
  type Operation,
  power,
  select,
  subtract,
  variable,
  VARIABLES,
  ZERO,
} from "./expression.ts";

const MAX_LENGTH = 20_000;
const MAX_DEPTH = 400;

type Syntax =
  | { type: "Literal"; value: unknown; raw: string }
  | { type: "Identifier"; name: string }
  | { type: "UnaryExpression"; operator: string; argument: Syntax }
  | { type: "BinaryExpression"; operator: string; left: Syntax; right: Syntax }
  | { type: "ConditionalExpression"; test: Syntax; consequent: Syntax; alternate: Syntax }
  | { type: "CallExpression"; callee: Syntax; arguments: Syntax[] }
  | { type: "Compound"; body: Syntax[] };

/** The parts of jsep that are used here. Its own declarations do not load as an ES module. */
interface Scanner {
  index: number;
  readonly expr: string;
  gobbleToken(): Syntax | false;
  gobbleNumericLiteral(): Syntax;
  gobbleSpaces(): void;
  throwError(message: string): never;
}
type Hook = (this: Scanner, state: { node?: Syntax }) => void;
const jsep = jsepModule as unknown as { (text: string): Syntax; hooks: { add(name: string, hook: Hook): void } };

// A power is read as a suffix of its base, so that it binds to the right and tighter than a sign.
jsep.hooks.add("gobble-token", function (state) {
  if (/[\d.]/.test(this.expr.charAt(this.index))) state.node = this.gobbleNumericLiteral();
});
jsep.hooks.add("after-token", function (state) {
  this.gobbleSpaces();
  const operator = ["^", "**"].find((sign) => this.expr.startsWith(sign, this.index));
  if (!operator || !state.node) return;
  this.index += operator.length;
  const right = this.gobbleToken() || this.throwError("Expected an exponent");
  state.node = { type: "BinaryExpression", operator: "^", left: state.node, right };
});

type Builder = (...operands: Expression[]) => Expression;
const not = (a: Expression): Expression => apply("equal", a, ZERO);
const truth = (a: Expression): Expression => select(a, ONE, ZERO);
const square = (a: Expression): Expression => multiply(a, a);
const hypot = (...sides: Expression[]): Expression => apply("sqrt", sides.map(square).reduce(add));
const logarithm =
  (base: number): Builder =>
  (a) =>
    divide(apply("log", a), constant(Math.log(base)));

const UNARY = new Map<string, Builder>([
  ["-", negate],
  ["+", (a) => a],
  ["!", not],
]);

const BINARY = new Map<string, Builder>([
  ["+", add],
  ["-", subtract],
  ["*", multiply],
  ["/", divide],
  ["^", power],
  ["<", (a, b) => apply("less", a, b)],
  [">", (a, b) => apply("less", b, a)],
  ["<=", (a, b) => apply("lessOrEqual", a, b)],
  [">=", (a, b) => apply("lessOrEqual", b, a)],
  ["==", (a, b) => apply("equal", a, b)],
  ["!=", (a, b) => not(apply("equal", a, b))],
  ["&&", (a, b) => select(a, truth(b), ZERO)],
  ["||", (a, b) => select(a, ONE, truth(b))],
]);

const PRIMITIVES: Operation[] = [
  "sqrt",
  "abs",
  "floor",
  "ceil",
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
];

/** Each function's number of arguments, where 0 stands for two or more, and its meaning. */
const FUNCTIONS = new Map<string, [number, Builder]>([
  ...PRIMITIVES.map((name): [string, [number, Builder]] => [name, [1, (a) => apply(name, a)]]),
  ["ln", [1, (a) => apply("log", a)]],
  ["log2", [1, logarithm(2)]],
  ["log10", [1, logarithm(10)]],
  ["sign", [1, (a) => subtract(apply("less", ZERO, a), apply("less", a, ZERO))]],
  ["round", [1, (a) => apply("floor", add(a, constant(0.5)))]],
  ["pow", [2, power]],
  ["atan2", [2, (a, b) => apply("atan2", a, b)]],
  ["mod", [2, (a, b) => subtract(a, multiply(b, apply("floor", divide(a, b))))]],
  ["hypot", [0, hypot]],
  ["min", [0, (...all) => all.reduce((a, b) => apply("min", a, b))]],
  ["max", [0, (...all) => all.reduce((a, b) => apply("max", a, b))]],
]);

function refuse(cause: string): never {
  throw new SyntaxError(cause);
}

function lookUp<T>(table: ReadonlyMap<string, T>, what: string, name: string): T {
  return table.get(name) ?? refuse(`unknown ${what} ${quote(name)}; ${suggest(name, [...table.keys()])}`);
}

const isComparison = (node: Syntax): boolean => node.type === "BinaryExpression" && /^[<>]=?$/.test(node.operator);

function translate(node: Syntax, names: ReadonlyMap<string, Expression>, depth: number): Expression {
  if (depth > MAX_DEPTH) refuse(`it nests or chains more than ${MAX_DEPTH} operations`);
  const inner = (child: Syntax): Expression => translate(child, names, depth + 1);
  switch (node.type) {
    case "Literal":
      return typeof node.value === "number" || typeof node.value === "boolean"
        ? constant(Number(node.value))
        : refuse(`${node.raw} is no number`);
    case "Identifier":
      return lookUp(names, "name", node.name);
    case "UnaryExpression":
      return lookUp(UNARY, "operator", node.operator)(inner(node.argument));
    case "BinaryExpression":
      if (isComparison(node) && isComparison(node.left)) refuse("comparisons do not chain; write a < x && x < b");
      return lookUp(BINARY, "operator", node.operator)(inner(node.left), inner(node.right));
    case "ConditionalExpression":
      return select(inner(node.test), inner(node.consequent), inner(node.alternate));
    case "CallExpression": {
      if (node.callee.type !== "Identifier") refuse("only a function can be called; is a * missing?");
      const [arity, build] = lookUp(FUNCTIONS, "function", node.callee.name);
      const given = node.arguments.length;
      if (arity ? given !== arity : given < 2 || given > 64)
        refuse(`${node.callee.name} takes ${arity || "2 to 64"} argument${arity === 1 ? "" : "s"}, not ${given}`);
      return build(...node.arguments.map(inner));
    }
    case "Compound":
      return refuse(
        node.body.length === 0 ? "it is empty" : "an operator is missing, or a comma stands for a decimal point",
      );
    default:
      return refuse("it holds something other than numbers, names, operators and functions");
  }
}

/** Parses an expression in the given variables. `place` names it in errors. */
export function parseExpression(place: string, text: string, variables: readonly string[] = VARIABLES): Expression {
  const names = new Map(variables.map((name, index) => [name, variable(index)]));
  names.set("pi", constant(Math.PI)).set("e", constant(Math.E));
  try {
    if (text.length > MAX_LENGTH) refuse(`it is longer than ${MAX_LENGTH} characters`);
    return translate(jsep(text.replaceAll("\u2212", "-").replaceAll("\u00a0", " ")), names, 0);
  } catch (error) {
    const cause = error instanceof RangeError ? "it nests too deeply" : (error as Error).message;
    throw new PolytopalError("invalid-expression", `${place}: cannot read ${quote(text)}: ${cause}`);
  }
}
