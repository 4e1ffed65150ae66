import { parseJsonObject } from "../io/json.ts";
import type { FileContent } from "../io/text.ts";

export { isObject } from "../io/json.ts";

/** A problem as plain data, as docs/problem-file.md describes it. It is checked when it is run. */
export type ProblemFile = Readonly<Record<string, unknown>>;

/** Reads a problem file: JSON, with comments and trailing commas allowed. */
export function parseProblem(content: FileContent, name = "the problem"): ProblemFile {
  return parseJsonObject(content, name, "a problem");
}
