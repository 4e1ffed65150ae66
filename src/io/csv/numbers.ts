/** Numbers as spreadsheets show them: with a decimal point or comma, and perhaps with thousands set apart. */
import { quote } from "../../errors.ts";
import { badFile } from "../text.ts";

export type DecimalMark = "point" | "comma";

const MAX_CHARACTERS = 400;
const PATTERNS: Record<DecimalMark, RegExp> = {
  point: /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[,'’\s]\d{3})+)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i,
  comma: /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[.'’\s]\d{3})+)(?:,\d+)?|,\d+)(?:e[+-]?\d+)?$/i,
};

/** NaN unless the text is a finite number. */
export function numberOf(text: string, mark: DecimalMark): number {
  const signed = text.replaceAll("−", "-");
  if (text.length > MAX_CHARACTERS || !PATTERNS[mark].test(signed)) return NaN;
  const value = Number(
    mark === "point" ? signed.replace(/[,'’\s]/g, "") : signed.replace(/[.'’\s]/g, "").replace(",", "."),
  );
  return Number.isFinite(value) ? value : NaN;
}

export function isNumber(text: string): boolean {
  return !Number.isNaN(numberOf(text, "point")) || !Number.isNaN(numberOf(text, "comma"));
}

/** The mark of the first cell that can be read only one way. Failing that, 1.234 and 1,234 are taken as usual with the delimiter, or refused. */
export function decimalMarkOf(
  name: string,
  cells: Iterable<readonly [line: number, text: string]>,
  delimiter: string,
): DecimalMark {
  let doubtful: readonly [number, string] | undefined;
  for (const cell of cells) {
    const point = numberOf(cell[1], "point"),
      comma = numberOf(cell[1], "comma");
    if (Number.isNaN(point) !== Number.isNaN(comma)) return Number.isNaN(point) ? "comma" : "point";
    if (!Object.is(point, comma) && cell[1].includes(delimiter === ";" ? "." : ",")) doubtful ??= cell;
  }
  if (doubtful)
    throw badFile(
      name,
      doubtful[0],
      `${quote(doubtful[1])} may have a decimal mark or a thousands mark; give --decimal point or --decimal comma`,
    );
  return delimiter === ";" ? "comma" : "point";
}
