import { InvalidArgumentError } from "commander";
import type { Progress } from "../analysis/model.ts";
import { PolytopalError } from "../errors.ts";
import { extensionOf } from "../io/read-mesh.ts";
import { checkWritable } from "../node/files.ts";
import type { Line } from "../problem/report.ts";

/** Names from files must not reach the terminal as control sequences. */
export function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, "\ufffd");
}

export function printLines(lines: readonly Line[]): void {
  const width = Math.max(...lines.map(([label]) => label.length));
  console.log(printable(lines.map(([label, text]) => `${label.padEnd(width)}  ${text}`).join("\n")));
}

export function printTable(rows: readonly (readonly string[])[]): void {
  const widths = rows[0].map((_, k) => Math.max(...rows.map((row) => row[k].length)));
  console.log(rows.map((row) => row.map((entry, k) => entry.padStart(widths[k])).join("  ")).join("\n"));
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}

export function printWarning(message: string): void {
  console.error(`${process.stderr.isTTY ? "\r\x1b[K" : ""}warning: ${printable(message)}`);
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) printWarning(warning);
}

/** Runs a task that reports progress, which shows on standard error if that is a terminal. */
export function withProgress<T>(task: (onProgress: (progress: Progress) => void) => T): T {
  let shown = "";
  const show = (text: string): void => {
    if (process.stderr.isTTY && text !== shown) process.stderr.write(`\r\x1b[K${(shown = text)}`);
  };
  try {
    return task(({ phase, fraction }) => show(`${phase} ${Math.floor(100 * fraction)}%`));
  } finally {
    show("");
  }
}

export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function wholeNumber(low: number, high: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= low && Number(text) <= high) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${low} to ${high}.`);
  };
}

export function checkChartPath(path: string): void {
  if (extensionOf(path) !== ".svg") throw new PolytopalError("invalid-input", `${path}: a chart is written as .svg`);
  checkWritable(path);
}
