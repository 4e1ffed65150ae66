/** Options are declared once, as a shape that checks a library call and a problem file alike and yields the JSON Schema. */
import * as z from "zod/mini";
import { PolytopalError, quote, suggest } from "./errors.ts";

export type Option = z.ZodMiniType;
/** An option for each key of T. */
export type Shape<T> = { readonly [K in keyof T]-?: Option };

/** A call as a problem file names it: `{ "type": type, ...options }`. */
export interface Kind<Result> {
  readonly type: string;
  readonly shape: Readonly<Record<string, Option>>;
  readonly make: (options: never) => Result;
}

export function kind<Options, Result>(
  type: string,
  shape: Shape<NoInfer<Options>>,
  make: (options: Options) => Result,
): Kind<Result> {
  return { type, shape, make };
}

export interface Progress {
  /** Such as `mesh`, `assemble` or `solve`. */
  readonly phase: string;
  /** From 0 to 1, within the phase. */
  readonly fraction: number;
}

// Each option's error says what it must be.

export const optional = (option: Option): Option => z.optional(option);
export const flag: Option = z.boolean("true or false");
export const text: Option = z.string("a string");
export const finite: Option = z.number("a finite number");
export const positive: Option = z.number("a positive number").check(z.positive("a positive number"));
export const anything: Option = z.unknown();
export const anyObject: Option = z.record(z.string(), z.unknown(), "an object");
export const callback: Option = z.custom((value) => typeof value === "function", "a function");

export function between(low: number, high: number): Option {
  const error = `a number from ${low} to ${high}`;
  return z.number(error).check(z.gte(low, error), z.lte(high, error));
}

export function integer(low: number, high = Infinity): Option {
  const error = high === Infinity ? `a whole number, ${low} or more` : `a whole number from ${low} to ${high}`;
  return z.int(error).check(z.gte(low, error), z.lte(Math.min(high, Number.MAX_SAFE_INTEGER), error));
}

export function oneOf(...names: readonly string[]): Option {
  return z.enum(names, `one of ${names.map((name) => `"${name}"`).join(", ")}`);
}

export function either(expected: string, ...options: readonly Option[]): Option {
  return z.union(options, expected);
}

export function listOf(item: Option, least = 0, most = Infinity): Option {
  const error =
    most === Infinity
      ? least > 0
        ? `a list of ${least} or more`
        : "a list"
      : least === most
        ? `a list of ${least}`
        : `a list of ${least} to ${most}`;
  const list = z.array(item, error).check(z.minLength(least, error));
  return most === Infinity ? list : list.check(z.maxLength(most, error));
}

export function byName(item: Option): Option {
  return z.record(z.string(), item, "an object");
}

/** An object with these keys and no others. */
export function group(shape: Readonly<Record<string, Option>>): Option {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? `unknown key ${quote(issue.keys[0])}; ${suggest(issue.keys[0], Object.keys(shape))}`
        : "an object",
  });
}

export const point: Option = listOf(finite, 2, 3);
export const nothing: Option = z.null();
export const typedNumbers: Option = z.custom((value) => ArrayBuffer.isView(value), "a typed array");
/** Nested or flat. Their entries are checked where they are flattened, which is quicker. */
export const points: Option = either("a list of points", z.array(z.unknown()), typedNumbers);
export const coefficient: Option = either("a number, an expression or a function", finite, text, callback);

const families = new WeakMap<Option, string>();

/** The result of another call, such as a domain, which a problem file spells out in place. */
export function madeBy(family: string, key: string): Option {
  const option = z.custom(
    (value) => typeof value === "object" && value !== null && key in value,
    `${/^[aeiou]/.test(family) ? "an" : "a"} ${family} that one of the package's functions made`,
  );
  families.set(option, family);
  return option;
}

/** The family of an option from {@link madeBy}. */
export function familyOf(option: Option): string | undefined {
  return families.get(option);
}

/** The cause of a failed union is that of the one choice whose type fits, if there is one. */
function causeOf(issue: z.core.$ZodIssue): z.core.$ZodIssue {
  if (issue.code !== "invalid_union") return issue;
  const fitting = issue.errors
    .map(([cause]) => cause)
    .filter((cause) => cause.path.length > 0 || cause.code === "unrecognized_keys");
  return fitting.length === 1 ? causeOf({ ...fitting[0], path: [...issue.path, ...fitting[0].path] }) : issue;
}

/** Throws unless the value fits the option. `place` names it in the message. */
export function check(place: string, option: Option, value: unknown): void {
  const { error } = z.safeParse(option, value, { reportInput: true });
  if (!error) return;
  // A misspelt key also leaves a required one missing, and is the more useful to hear of.
  const issue = causeOf(error.issues.find(({ code }) => code === "unrecognized_keys") ?? error.issues[0]);
  const path = issue.path.reduce<string>(
    (at, key) => (typeof key === "number" ? `${at}[${key}]` : `${at}${at && "."}${String(key)}`),
    place,
  );
  const message =
    issue.code === "unrecognized_keys"
      ? `${path && `${path}: `}${issue.message}`
      : issue.input === undefined
        ? `${path} is missing; it must be ${issue.message}`
        : `${path} must be ${issue.message}, not ${quote(issue.input)}`;
  throw new PolytopalError("invalid-input", message);
}

const groups = new WeakMap<object, Option>();

/** The options of a call, unchanged, once they fit its shape. */
export function checked<T>(call: string, shape: Shape<T>, options: T): T {
  const option = groups.get(shape) ?? group(shape);
  groups.set(shape, option);
  check(call, option, options);
  return options;
}
