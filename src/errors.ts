/** The stable codes of {@link PolytopalError}. The first five blame the input; the rest, a valid problem that cannot be solved. */
export type ErrorCode =
  | "invalid-input"
  | "invalid-file"
  | "invalid-mesh"
  | "invalid-expression"
  | "unsupported"
  | "singular"
  | "not-converged"
  | "too-large"
  | "aborted"
  | "external"
  | "internal";

/** Every error that the package raises. Its message gives the place, the cause and, where there is one, the remedy. */
export class PolytopalError extends Error {
  override readonly name: string = "PolytopalError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** Stops at input that is wrong. */
export function refuse(message: string): never {
  throw new PolytopalError("invalid-input", message);
}

export function isBadInput(error: PolytopalError): boolean {
  return error.code.startsWith("invalid-") || error.code === "unsupported";
}

/** Runs a step, and puts a place in front of the message of any error of ours. */
export function withPlace<T>(place: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (error instanceof PolytopalError) error.message = `${place}: ${error.message}`;
    throw error;
  }
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++)
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + Number(a[i - 1] !== b[j - 1]));
    above = row;
  }
  return above[b.length];
}

/** The end of a message about an unknown name: the nearest known one, or else the list of them. */
export function suggest(name: string, known: readonly string[]): string {
  if (known.length === 0) return "there are none";
  const distances = known.map((candidate) =>
    editDistance(name.slice(0, 64).toLowerCase(), candidate.slice(0, 64).toLowerCase()),
  );
  const least = distances.reduce((a, b) => Math.min(a, b));
  if (least <= Math.max(1, name.length / 2.5)) return `did you mean ${quote(known[distances.indexOf(least)])}?`;
  return `use one of ${known.slice(0, 24).join(", ")}${known.length > 24 ? ", …" : ""}`;
}

/** A value as a message shows it: short, and with control characters escaped. */
export function quote(value: unknown): string {
  let text: string;
  try {
    text =
      typeof value === "object" || typeof value === "string"
        ? JSON.stringify(value)
        : typeof value === "function"
          ? "a function"
          : String(value);
  } catch {
    text = "an object";
  }
  return text.length > 60 ? `${text.slice(0, 59)}…` : text;
}

export function formatPoint(point: ArrayLike<number>): string {
  return `(${Array.from(point, (x) => Number(x.toPrecision(10))).join(", ")})`;
}
