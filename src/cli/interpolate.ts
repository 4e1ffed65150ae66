import { type Command, InvalidArgumentError, Option } from "commander";
import { PolytopalError, withPlace } from "../errors.ts";
import { csvText } from "../io/csv-writer.ts";
import { type ColumnChoice, readScattered } from "../io/csv/scattered.ts";
import { extensionOf } from "../io/read-mesh.ts";
import type { SampledGrid } from "../natural/grid.ts";
import { Interpolator, type InterpolatorOptions } from "../natural/interpolator.ts";
import { INTERPOLANTS } from "../natural/scheme.ts";
import { readBytes, writeWhole } from "../node/files.ts";
import { protectInput, writerFor } from "../node/output.ts";
import { collect, printable, printLines, warn } from "./terminal.ts";

interface Flags extends ColumnChoice, Pick<InterpolatorOptions, "method" | "outside"> {
  readonly out?: readonly string[];
  readonly divisions: readonly number[];
  readonly min?: readonly number[];
  readonly max?: readonly number[];
}

/** More would not fit in one string. */
const MAX_CSV_CELLS = 2e7;

const numbersOf = (text: string, separator: RegExp): number[] =>
  text.split(separator).map((part) => (part.trim() ? Number(part) : NaN));

function parseDivisions(text: string): number[] {
  const counts = numbersOf(text, /[x,]/);
  if (counts.length <= 2 && counts.every((count) => Number.isInteger(count) && count > 0))
    return [counts[0], counts[counts.length - 1]];
  throw new InvalidArgumentError("It must be a positive whole number, or two as in 200x100.");
}

function parseCorner(text: string): number[] {
  const corner = numbersOf(text, /,/);
  if (corner.length === 2 && corner.every(Number.isFinite)) return corner;
  throw new InvalidArgumentError("It must be two numbers, as in 0,2.5.");
}

function parseOutside(text: string): InterpolatorOptions["outside"] {
  if (text === "nan" || text === "nearest" || text === "error") return text;
  if (Number.isFinite(Number(text)) && text.trim()) return Number(text);
  throw new InvalidArgumentError("It must be nan, nearest, error or a number.");
}

/** A row for every point of the grid, with empty cells where it has no value. */
function gridCsv({ points, values }: SampledGrid, names: readonly string[]): string {
  const fields = names.length - 2,
    lines = [names.map(csvText).join()];
  if (points.length + values.length > MAX_CSV_CELLS)
    throw new PolytopalError(
      "invalid-input",
      `the grid is too large for CSV, with over ${MAX_CSV_CELLS} cells; use fewer divisions`,
    );
  for (let i = 0; 2 * i < points.length; i++) {
    const row = [points[2 * i], points[2 * i + 1], ...values.subarray(i * fields, (i + 1) * fields)];
    lines.push(row.map((value) => (Number.isNaN(value) ? "" : value)).join());
  }
  return lines.join("\n");
}

function interpolateFile(path: string, flags: Flags): void {
  const { out = [], method, outside, divisions, min, max } = flags,
    writers = out.map(writerFor);
  protectInput(path, out);
  const { sites, values, names, lines, warnings } = readScattered(readBytes(path), path, flags);
  warn(warnings);
  const rowsOf = (numbers: number[]): string => `rows ${numbers.map((site) => lines[site]).join(" and ")}`;
  const grid = withPlace(path, () =>
    new Interpolator(sites, values, { method, outside }, rowsOf).grid({ divisions, min, max, names: names.slice(2) }),
  );
  if (out.length === 0) return console.log(printable(gridCsv(grid, names)));
  const contents = writers.map((write, k) =>
    extensionOf(out[k]) === ".csv" ? `${gridCsv(grid, names)}\n` : write(grid),
  );
  contents.forEach((content, k) => writeWhole(out[k], content));
  printLines([
    ["sites", `${lines.length}, at ${names[0]} and ${names[1]}`],
    ["fields", names.slice(2).join(", ")],
    ["grid", `${grid.shape.join(" × ")} points`],
    ...out.map((file) => ["wrote", file] as const),
  ]);
}

export function addInterpolate(program: Command): void {
  program
    .command("interpolate")
    .description("interpolate scattered data onto a grid, by natural neighbours")
    .argument("<data>", "a CSV file with columns of x, y and values")
    .option(
      "--out <file>",
      "write the grid as .csv, .vtu or .svg; may be repeated (default: CSV on standard output)",
      collect,
    )
    .addOption(new Option("--method <name>", "the interpolant").choices(INTERPOLANTS).default("sibson"))
    .addOption(
      new Option("--divisions <n>", "the grid's steps, as 200 or 200x100")
        .argParser(parseDivisions)
        .default([100, 100], "100"),
    )
    .option("--min <x,y>", "the grid's lower corner (default: that of the sites)", parseCorner)
    .option("--max <x,y>", "the grid's upper corner", parseCorner)
    .option(
      "--outside <choice>",
      "outside the sites' hull: nan (left empty; the default), nearest, error or a number",
      parseOutside,
    )
    .option("--x <column>", "the column of x, by heading or number")
    .option("--y <column>", "the column of y")
    .option("--value <column>", "a column to interpolate; may be repeated (default: all other numbers)", collect)
    .addOption(
      new Option("--decimal <mark>", "the decimal mark, where the file leaves it open").choices(["point", "comma"]),
    )
    .action(interpolateFile);
}
