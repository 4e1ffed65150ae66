/** Splits CSV into cells, as spreadsheets save it. */
import { badFile, decodeText, type FileContent } from "../text.ts";
import { isNumber } from "./numbers.ts";

export interface Row {
  /** Where it starts, from 1. */
  readonly line: number;
  /** Trimmed, and without the empty ones at the end. */
  readonly cells: readonly string[];
  /** Whether it began with a #, which is left out. */
  readonly isComment: boolean;
}

/** Where several fit equally well, the first is taken. A space stands for any run of blanks. */
const DELIMITERS = ["\t", ";", "|", ",", " "];
const SAMPLE_CHARACTERS = 65_536;

/** The rows that are not empty. `onOpenQuote` hears of a quote that never closes. */
function split(text: string, delimiter: string, onOpenQuote: (line: number) => void): Row[] {
  const rows: Row[] = [],
    isBlank = (at: number): boolean => text[at] === " " || (text[at] === "\t" && delimiter !== "\t");
  const isEnd = (at: number): boolean =>
    at >= text.length || text[at] === "\n" || text[at] === delimiter || (delimiter === " " && text[at] === "\t");
  for (let at = 0, line = 1; at < text.length; at++, line++) {
    const isComment = text[at] === "#" && !/^#(N\/A|[A-Z/0]+[!?])/.test(text.slice(at, at + 8)),
      row = { line, cells: [] as string[], isComment };
    for (at -= isComment ? 0 : 1; row.cells.length === 0 || (at < text.length && text[at] !== "\n");) {
      let cell = "";
      for (at++; isBlank(at);) at++;
      while (text[at] === '"' && !isComment) {
        const close = text.indexOf('"', at + 1);
        if (close < 0) {
          onOpenQuote(line);
          break;
        }
        const part = text.slice(at + 1, close);
        line += part.split("\n").length - 1;
        cell += text[(at = close + 1)] === '"' ? `${part}"` : part;
      }
      const start = at;
      while (!isEnd(at)) at++;
      row.cells.push((cell + text.slice(start, at)).trim());
    }
    while (row.cells.at(-1) === "") row.cells.pop();
    if (row.cells.length > 0) rows.push(row);
  }
  return rows;
}

/** The delimiter is the one that a first line `sep=` names, or else the one that gives most rows three numbers. */
export function readRows(content: FileContent, name: string): { rows: Row[]; delimiter: string } {
  const whole = decodeText(content).replace(/\r+\n|\r/g, "\n"),
    declared = /^"?sep=(.)"?\n/i.exec(whole);
  if (whole.includes("\0")) throw badFile(name, undefined, "this is no text; save the sheet as CSV");
  const text = (declared ? whole.slice(declared[0].length - 1) : whole).replace("\x1a", ""),
    sample = text.slice(0, SAMPLE_CHARACTERS);
  const scores = DELIMITERS.map(
    (each) => split(sample, each, () => undefined).filter(({ cells }) => cells.filter(isNumber).length >= 3).length,
  );
  const delimiter = declared?.[1] ?? DELIMITERS[scores.indexOf(Math.max(...scores))];
  const rows = split(text, delimiter, (line) => {
    throw badFile(name, line, "a quote opens here and never closes");
  });
  return { rows, delimiter };
}
