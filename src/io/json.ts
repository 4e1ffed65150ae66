import { parse, type ParseError, printParseErrorCode, visit } from "jsonc-parser";
import { quote } from "../errors.ts";
import { badFile, decodeText, type FileContent } from "./text.ts";

export type JsonObject = Readonly<Record<string, unknown>>;

const MAX_NESTING = 64;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function nestsDeeper(value: unknown, depth: number): boolean {
  return (
    typeof value === "object" &&
    value !== null &&
    (depth === 0 || Object.values(value).some((inner) => nestsDeeper(inner, depth - 1)))
  );
}

/** JSON would keep the last of two equal keys, and lose the first in silence. */
function refuseRepeatedKeys(text: string, name: string): void {
  const open: Set<string>[] = [];
  visit(
    text,
    {
      onObjectBegin: () => void open.push(new Set()),
      onObjectEnd: () => void open.pop(),
      onObjectProperty(key, _offset, _length, line) {
        const keys = open[open.length - 1];
        if (keys.has(key))
          throw badFile(name, line + 1, `the key ${quote(key)} is given twice; keep one, or merge them`);
        keys.add(key);
      },
    },
    { allowTrailingComma: true },
  );
}

/** Comments and trailing commas are allowed. `what` says what the file should hold. */
export function parseJsonObject(content: FileContent, name: string, what: string): JsonObject {
  const text = decodeText(content),
    errors: ParseError[] = [],
    tooDeep = badFile(name, undefined, `it nests more than ${MAX_NESTING} levels deep`);
  let value: unknown;
  try {
    value = parse(text, errors, { allowTrailingComma: true });
  } catch {
    throw tooDeep;
  }
  if (errors.length > 0) {
    const [{ offset, length, error }] = errors,
      found = length > 0 ? ` at ${quote(text.slice(offset, offset + length))}` : "",
      cause = printParseErrorCode(error)
        .replace(/\B[A-Z]/g, " $&")
        .toLowerCase();
    throw badFile(
      name,
      text.slice(0, offset).split(/\r\n?|\n/).length,
      `this is not JSON: ${cause}${found}${offset >= text.trimEnd().length ? ", so the file may be cut off" : ""}`,
    );
  }
  if (!isObject(value)) throw badFile(name, 1, `${what} is an object in { }`);
  if (nestsDeeper(value, MAX_NESTING)) throw tooDeep;
  refuseRepeatedKeys(text, name);
  return value;
}
