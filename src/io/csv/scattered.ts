/** Scattered data from a table: two columns of coordinates, and one or more of values. */
import { quote, suggest } from "../../errors.ts";
import { badFile, type FileContent } from "../text.ts";
import { type DecimalMark, decimalMarkOf, isNumber, numberOf } from "./numbers.ts";
import { readRows, type Row } from "./rows.ts";

/** Columns go by their heading, or by their number from 1. */
export interface ColumnChoice {
  readonly x?: string;
  readonly y?: string;
  readonly value?: readonly string[];
  readonly decimal?: DecimalMark;
}

export interface ScatteredData {
  readonly sites: Float64Array;
  /** [site][field] */
  readonly values: Float64Array;
  /** Of x, y and the fields; no two are the same. */
  readonly names: readonly string[];
  /** The line of each site. */
  readonly lines: readonly number[];
  readonly warnings: readonly string[];
}

const MAX_COLUMNS = 1000;
const AXES = [/^(x|east(ing)?|lon(g|gitude)?|lng)(?!\p{L}|\d)/iu, /^(y|north(ing)?|lat(itude)?)(?!\p{L}|\d)/iu];
const COUNTER = /^(|#|f?id|index|no\.?|nr\.?|number|point|station|site|unnamed: 0|.*[ _]id)$/i;
const TOTAL = /^((grand |sub)?totals?|sum|summe|gesamt|mean|average):?$/i;
const MISSING = /^(|-|#?n\/?a|nan|null)$/i;

const namesAxes = ({ cells }: Row): boolean => AXES.every((axis) => cells.some((cell) => axis.test(cell)));
const some = (list: readonly unknown[]): string => `${list.slice(0, 8).join(", ")}${list.length > 8 ? ", …" : ""}`;

/** The header is the nearest row above the data that names both axes, or else the nearest that is wide enough. Titles and units are passed over. */
function splitTable(name: string, rows: readonly Row[]): { header?: Row; body: Row[] } {
  const isWide = ({ cells }: Row): boolean => cells.length >= 3;
  const start = rows.findIndex((row) => !row.isComment && row.cells.filter(isNumber).length >= 2 && !namesAxes(row));
  if (start < 0 || !rows.some(isWide))
    throw badFile(name, undefined, "there are no rows of numbers; each needs x, y and a value");
  const above = rows
      .slice(0, start)
      .filter(
        (row) => isWide(row) && (!row.isComment || (namesAxes(row) && row.cells.length === rows[start].cells.length)),
      ),
    header = above.findLast(namesAxes) ?? above.at(-1);
  const body = rows
    .slice(start)
    .filter(
      ({ cells, isComment }) => !isComment && (cells[0] !== header?.cells[0] || cells.join() !== header.cells.join()),
    );
  const width = (header ?? body[0]).cells.length,
    long = body.find(({ cells }) => cells.slice(width).some(isNumber));
  if (width > MAX_COLUMNS)
    throw badFile(name, (header ?? body[0]).line, `there are ${width} columns, and the most is ${MAX_COLUMNS}`);
  if (long)
    throw badFile(
      name,
      long.line,
      `the row has ${long.cells.length} cells, but line ${(header ?? body[0]).line} has ${width}; a decimal comma needs quotes or semicolons`,
    );
  return { header, body };
}

/** The columns of x, y and the values, and those that are left out unasked. */
function chooseColumns(
  name: string,
  header: Row | undefined,
  body: readonly Row[],
  choice: ColumnChoice,
): [used: number[], unused: number[]] {
  const headings = header?.cells ?? [],
    all = [...(header ?? body[0]).cells.keys()];
  const find = (wanted: string): number => {
    const column = headings.includes(wanted)
      ? headings.indexOf(wanted)
      : headings.findIndex((heading) => heading.toLowerCase() === wanted.toLowerCase());
    if (column >= 0 || all.includes(Number(wanted) - 1)) return column >= 0 ? column : Number(wanted) - 1;
    throw badFile(
      name,
      header?.line,
      `there is no column ${quote(wanted)}; ${suggest(wanted, header ? headings : all.map((k) => String(k + 1)))}`,
    );
  };
  const sample = body.slice(0, 1000),
    filled = (k: number): string[] => sample.map(({ cells }) => cells[k] ?? "").filter((cell) => !MISSING.test(cell));
  const numeric = all.filter((k) => 2 * filled(k).filter(isNumber).length > filled(k).length),
    measured = numeric.filter((k) => !header || !COUNTER.test(headings[k]));
  const values = choice.value?.map(find),
    given = [choice.x, choice.y].map((wanted) => (wanted === undefined ? undefined : find(wanted)));
  const free = (measured.length >= 3 ? measured : numeric).filter((k) => !values?.includes(k) && !given.includes(k));
  const named = given.map(
    (column, axis) =>
      column ?? all.find((k) => AXES[axis].test(headings[k] ?? "") && !given.includes(k) && !values?.includes(k)),
  );
  const rest = free.filter((k) => !named.includes(k)),
    axes = named.map((column) => column ?? rest.shift() ?? -1),
    used = [...axes, ...(values ?? rest)];
  if (axes.includes(-1) || used.length < 3)
    throw badFile(name, body[0].line, `only ${numeric.length} columns hold numbers; x, y and a value are needed`);
  return [used, values ? [] : all.filter((k) => !used.includes(k) && filled(k).length > 0)];
}

function distinctNames(header: Row | undefined, columns: readonly number[]): string[] {
  const names = new Set<string>();
  columns.forEach((column, k) => {
    const base =
      header?.cells[column].replace(/\s+/g, " ") || (k < 2 ? "xy"[k] : columns.length > 3 ? `value${k - 1}` : "value");
    let name = base;
    for (let repeat = 2; names.has(name); repeat++) name = `${base} (${repeat})`;
    names.add(name);
  });
  return [...names];
}

export function readScattered(content: FileContent, name: string, choice: ColumnChoice = {}): ScatteredData {
  const { rows, delimiter } = readRows(content, name),
    { header, body } = splitTable(name, rows);
  const [columns, unused] = chooseColumns(name, header, body, choice),
    names = distinctNames(header, columns);
  const cellsOf = ({ cells }: Row): string[] => columns.map((column) => cells[column] ?? "");
  function* everyCell(): Generator<[number, string]> {
    for (const row of body) for (const cell of cellsOf(row)) yield [row.line, cell];
  }
  const mark = choice.decimal ?? decimalMarkOf(name, everyCell(), delimiter),
    last = body.findLastIndex((row) => cellsOf(row).slice(0, 2).some(isNumber));
  const sites: number[] = [],
    values: number[] = [],
    lines: number[] = [],
    skipped: number[] = [];
  body.forEach((row, r) => {
    if (row.cells.some((cell) => TOTAL.test(cell))) return void skipped.push(row.line);
    const cells = cellsOf(row),
      numbers = cells.map((cell) => numberOf(cell, mark));
    const bad = numbers.findIndex((number, k) => Number.isNaN(number) && !MISSING.test(cells[k]));
    if (bad >= 0 && r <= last)
      throw badFile(
        name,
        row.line,
        `${quote(names[bad])} is ${quote(cells[bad])}, which is no number${isNumber(cells[bad]) ? ` with a decimal ${mark}` : ""}`,
      );
    if (numbers.some(Number.isNaN)) return void skipped.push(row.line);
    sites.push(numbers[0], numbers[1]);
    values.push(...numbers.slice(2));
    lines.push(row.line);
  });
  const warnings = [
    ...(unused.length > 0
      ? [`${name}: left out the columns ${some(unused.map((k) => quote(header?.cells[k] || k + 1)))}`]
      : []),
    ...(skipped.length > 0
      ? [`${name}: left out the rows that lack a number or are totals, ${skipped.length} in all: ${some(skipped)}`]
      : []),
  ];
  return { sites: Float64Array.from(sites), values: Float64Array.from(values), names, lines, warnings };
}
